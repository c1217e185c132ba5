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
}
