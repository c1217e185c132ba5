using NetTopologySuite.Geometries;

namespace GeoCape.Readers.Sites;

/// <summary>A thing on a map: its shape, which is null where it has none, and its properties by name.</summary>
internal sealed record Feature(Geometry? Shape, List<(string Name, string Value)> Properties);
