using GeoCape.Core;
using GeoCape.Core.Operating;
using GeoCape.Readers.Reading;

namespace GeoCape.Client.Operating;

/// <summary>All that <c>operate</c> and <c>simulate</c> are both given.</summary>
/// <param name="Mission">What to fly.</param>
/// <param name="Reading">How to read files, and whom to warn.</param>
/// <param name="Solver">How and where to solve.</param>
/// <param name="Folder">Takes all that is written.</param>
/// <param name="Options">The command's name, a space, and a hash of its options and its inputs.</param>
internal sealed record MissionSetup(
    Mission Mission, ReadSettings Reading, DaySolver Solver, string Folder, string Options)
{
    public string StateFolder => Path.Combine(Folder, Ledger.StateFolder);

    /// <summary>The state of a mission that has done nothing yet.</summary>
    public MissionState Fresh => new()
    {
        Start = Mission.StartOf(0),
        SlotSeconds = Mission.Build.SlotSeconds,
        Options = Options,
    };

    /// <summary>Opens the folder, which the caller must have locked, and completes what a killed run left.</summary>
    /// <exception cref="BadInputException">It is the other command's folder, or is damaged.</exception>
    public Ledger Open(MissionState first)
    {
        var ledger = new Ledger(Folder, first);
        var owner = ledger.State.Options.Split(' ')[0];
        return owner == Options.Split(' ')[0]
            ? ledger
            : throw Refusal.Of(Folder, $"this is a folder of 'geocape {owner}'; name another with --out");
    }
}
