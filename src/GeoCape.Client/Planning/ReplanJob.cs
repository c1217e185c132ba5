using GeoCape.Core.Replanning;
using GeoCape.Core.Results;

namespace GeoCape.Client.Planning;

/// <summary>A replan whose previous plan is read from a file, and whose own is written to a folder.</summary>
/// <param name="ForecastPath">Names the forecast in messages, and the files that are written. It is not read.</param>
/// <param name="PreviousPath">The result that was being followed.</param>
/// <param name="Folder">For the result and the derived instance.</param>
/// <param name="Request">The moment, and the user's marks.</param>
/// <param name="Options">How to solve.</param>
internal sealed record ReplanJob(
    string ForecastPath, string PreviousPath, string Folder, ReplanRequest Request, SolveOptions Options);
