namespace GeoCape.Grains.Contracts;

/// <summary>The one grain that knows every campaign, and shares the cores among them. Its key is 0.</summary>
[Alias("geocape.IScheduler")]
internal interface ISchedulerGrain : IGrainWithIntegerKey
{
    /// <summary>Stores a campaign's name and priority, and sends idle cores to it.</summary>
    [Alias("Wake")]
    Task Wake(string campaign, int priority);

    [Alias("Remove")]
    Task Remove(string campaign);

    /// <summary>The campaigns' names; with <paramref name="openOnly"/>, less those known to be over.</summary>
    [Alias("List")]
    Task<string[]> List(bool openOnly);

    /// <summary>Waits for a campaign that has work for a core; null when a short wait brought none.</summary>
    /// <param name="core">The core that asks.</param>
    /// <param name="siloCores">How many cores its silo has, which may not all have asked yet.</param>
    /// <param name="spent">Its last grant, if that campaign had nothing more for it.</param>
    [Alias("Choose")]
    Task<Grant?> Choose(string core, int siloCores, Grant? spent);

    [Alias("Renew")]
    Task<Recall> Renew(string core, string campaign);

    /// <summary>The core is gone; a <see cref="Choose"/> of its own returns at once.</summary>
    [Alias("Retire")]
    Task Retire(string core);

    [Alias("GetLoad")]
    Task<ClusterLoad> GetLoad();
}

/// <summary>Leave to work for a campaign. The waking tells a stale "no work" from a current one.</summary>
[GenerateSerializer, Immutable, Alias("geocape.Grant")]
internal sealed record Grant(string Campaign, long Waking, int ClusterCores);

[GenerateSerializer, Immutable, Alias("geocape.ClusterLoad")]
internal sealed record ClusterLoad(int Cores, int BusyCores);

/// <summary>Whether a core is wanted elsewhere, in order of urgency.</summary>
internal enum Recall
{
    None,
    AfterRound,
    Now,
}
