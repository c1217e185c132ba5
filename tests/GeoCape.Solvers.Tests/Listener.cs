using GeoCape.Core.Results;

namespace GeoCape.Solvers.Tests;

/// <summary>Unlike <see cref="Progress{T}"/>, it is called at once and on the reporting thread.</summary>
internal sealed class Listener(Action<Improvement> hear) : IProgress<Improvement>
{
    public void Report(Improvement value) => hear(value);
}
