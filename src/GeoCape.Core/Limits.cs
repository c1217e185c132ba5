namespace GeoCape.Core;

/// <summary>The largest input that is accepted.</summary>
internal static class Limits
{
    public const int FileBytes = 64 * 1024 * 1024;
    public const int Scenes = 5_000;

    /// <summary>Slots run from 0 to one less than this. It also limits durations and setups.</summary>
    public const int Slots = 100_000;

    public const int SceneSlots = 20_000_000;
    public const int Modes = 64;

    /// <summary>For a quota and for maxVisits: a visit in every slot.</summary>
    public const int Visits = Slots;

    public const int Separation = 1_000_000_000;
    public const double Value = 1e9;

    public const int Instruments = 64;

    /// <summary>For instruments times slots, and so for the observations of a schedule.</summary>
    public const int InstrumentSlots = 500_000;

    /// <summary>For setups, each counted once for every instrument that it holds for.</summary>
    public const int InstrumentSetups = 5_000_000;

    public const int Resources = 32;
    public const int Budgets = 10_000;
    public const int Requests = 10_000;

    /// <summary>Of one resource by one observation. No schedule's total overflows 64 bits.</summary>
    public const long Use = 1_000_000_000_000;

    /// <summary>For a budget's limit. A double holds it exactly.</summary>
    public const long Budget = 1_000_000_000_000_000;
}
