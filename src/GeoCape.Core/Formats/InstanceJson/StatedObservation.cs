using GeoCape.Core.Model;

namespace GeoCape.Core.Formats.InstanceJson;

/// <summary>An observation with what a result says of it besides, all of which follows from the instance.</summary>
internal readonly record struct StatedObservation(Observation Observation, DateTimeOffset? Time, string? Instrument);
