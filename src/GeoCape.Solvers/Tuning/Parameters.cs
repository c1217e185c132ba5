namespace GeoCape.Solvers.Tuning;

/// <summary>
/// Every setting that steers the search, each with its reason. None of them can make a bound false. Gains, penalties
/// and temperatures are in units of a usual pair's gain. The switches are what <c>bench --ablate</c> turns off.
/// </summary>
internal sealed record Parameters
{
    public static Parameters Default { get; } = new();

    // Mechanisms

    /// <summary>Alike scenes crowd into the same cheap slots, which a first negotiation spreads out at once.</summary>
    public bool WarmUp { get; init; } = true;

    /// <summary>The volume algorithm jams short of the best prices; a slow negotiation moves them all.</summary>
    public bool Perturbation { get; init; } = true;

    /// <summary>On a small day a slow negotiation keeps ending in the same place, and many short ones do not.</summary>
    public bool ShortRuns { get; init; } = true;

    /// <summary>Newton's method crosses in a few steps the ties on which the simplex method pivots for long.</summary>
    public bool Smoothing { get; init; } = true;

    /// <summary>It gives exact prices whatever the gains' sizes, and ends where smoothing finds no split.</summary>
    public bool ColumnGeneration { get; init; } = true;

    /// <summary>With setups, prices by group leave a gap that no tree closes.</summary>
    public bool ToursInTree { get; init; } = true;

    /// <summary>Most fractional spans are ties, and only pricing both sides tells.</summary>
    public bool StrongBranching { get; init; } = true;

    /// <summary>Annealing mends a day's details, but only a new draft changes its cycle of scenes.</summary>
    public bool BeamSearch { get; init; } = true;

    /// <summary>A strategy whose latest rounds moved the gain or the bound is likely to do so again.</summary>
    public bool SharesFollowProgress { get; init; } = true;

    /// <summary>A strategy of the default portfolio to do without.</summary>
    public string LeftOut { get; init; } = "";

    // Sizes, in starts unless they say otherwise. Tests lower them, so that tiny instances meet all code.

    /// <summary>Up to this, any gap is worth a tree, and prices by group are quick enough to close it.</summary>
    public long TinyStarts { get; init; } = 500;

    /// <summary>Up to this, a short negotiation takes milliseconds.</summary>
    public long SmallStarts { get; init; } = 10_000;

    /// <summary>Above this, the volume algorithm jams and a step of the tree takes seconds.</summary>
    public long LargeStarts { get; init; } = 20_000;

    /// <summary>Above this, planning every track once takes milliseconds, and most tracks are priced out.</summary>
    public long HugeStarts { get; init; } = 1_000_000;

    /// <summary>Newton's method factors a dense matrix of this many rows in about half a second.</summary>
    public int NewtonRows { get; init; } = 2500;

    /// <summary>Above this, the chains' networks would not fit in a few hundred megabytes.</summary>
    public double NewtonArcs { get; init; } = 5e7;

    /// <summary>Up to this, whole networks are kept; above it they are reduced anew for each set of prices.</summary>
    public double KeptArcs { get; init; } = 4e5;

    /// <summary>The simplex method keeps a dense inverse, and a pivot on more rows takes over a millisecond.</summary>
    public int SimplexRows { get; init; } = 1400;

    /// <summary>Prices by group take thousands of routes, so one of more steps than this is of no use.</summary>
    public double RouteSteps { get; init; } = 2e7;

    /// <summary>With more slots in use, a node's negotiation is long, and keeps to what could be better.</summary>
    public int ReducedSlots { get; init; } = 600;

    /// <summary>With more scenes, a sweep has too many states on all but the emptiest days.</summary>
    public int SweepScenes { get; init; } = 8;

    /// <summary>A sweep takes so many starts with setups, where prices are weakest.</summary>
    public long SweepStarts { get; init; } = 5000;

    /// <summary>Without setups, prices are good enough for all but a rare instance of a few slots.</summary>
    public long SweepStartsWithoutSetups { get; init; } = 200;

    // Prices

    /// <summary>Further passes of the warm-up gain less than the volume algorithm does in their time.</summary>
    public int WarmUpPasses { get; init; } = 200;

    /// <summary>After so many descents, another one has not been seen to lower a bound.</summary>
    public int Descents { get; init; } = 8;

    /// <summary>The passes of a perturbation double from this, since each starts from better prices.</summary>
    public int PerturbationPasses { get; init; } = 500;

    /// <summary>Smoothed prices move almost in a straight line, so the temperature may fall in long steps.</summary>
    public double Cooling { get; init; } = 0.4;

    /// <summary>The mean difference between a row's supply and its use at which smoothed prices are good.</summary>
    public double Imbalance { get; init; } = 0.002;

    /// <summary>One factorisation is worth so many quasi-Newton steps.</summary>
    public int NewtonSteps { get; init; } = 8;

    /// <summary>Tours have no second derivatives to follow, so their temperature falls more slowly.</summary>
    public double TourCooling { get; init; } = 0.7;

    /// <summary>Tours and chains may differ in this share of the observations before the temperature falls.</summary>
    public double TourImbalance { get; init; } = 0.06;

    /// <summary>Choosing a tour's likely arcs anew costs about as much as so many steps.</summary>
    public int TourSteps { get; init; } = 15;

    /// <summary>The first tour is priced in about a second at this size. Later rounds' are larger.</summary>
    public int TourArcs { get; init; } = 400_000;

    /// <summary>Longer memories gain less and less, and four tours of this size take half a gibibyte.</summary>
    public int MostTourArcs { get; init; } = 4_000_000;

    // Schedules

    /// <summary>Most days of the classic size are solved by a first negotiation of this length.</summary>
    public int Passes { get; init; } = 400;

    /// <summary>With so few conflicts left, a repair often gives the optimum.</summary>
    public int FewConflicts { get; init; } = 3;

    /// <summary>A repair costs three passes, so it is rare while there are many conflicts.</summary>
    public int PassesBetweenRepairs { get; init; } = 50;

    /// <summary>A huge day has few conflicts, so a pass replans those and only this share of the rest.</summary>
    public double Sample { get; init; } = 0.03;

    /// <summary>Sampled passes are cheap, and their conflicts have far to travel to a free slot.</summary>
    public int SampledPasses { get; init; } = 2000;

    /// <summary>A row's penalty as a share of a slot's. A stiffer row keeps whole chains from moving.</summary>
    public double RowStiffness { get; init; } = 0.25;

    /// <summary>A smaller neighbourhood is nearly always at its best already.</summary>
    public double LeastNeighbourhood { get; init; } = 0.15;

    /// <summary>A neighbourhood is a smaller problem, but is asked for more than the whole day was.</summary>
    public int NeighbourhoodPasses { get; init; } = 500;

    /// <summary>For each observation: enough moves to mend a draft's details.</summary>
    public int DraftMoves { get; init; } = 400;

    /// <summary>For each observation: an incumbent has had those, and needs a hotter and longer run.</summary>
    public int PolishMoves { get; init; } = 1500;

    /// <summary>
    /// Parts of the day get so many times the time that its whole does, where no tour has to be priced.
    /// </summary>
    public double PartShare { get; init; } = 4;

    /// <summary>The widest beam of a first round. Many narrow beams find more than one wide one.</summary>
    public int BeamWidth { get; init; } = 100;

    // The tree

    /// <summary>Most fractional spans are ties, so the best split may be far down their list.</summary>
    public int Trials { get; init; } = 12;

    /// <summary>Where the Hessian has ranked them, more trials cost more than their better splits save.</summary>
    public int RankedTrials { get; init; } = 3;

    /// <summary>A side that closes adds nothing to the tree, so it counts as so many times its slack.</summary>
    public double ClosingWorth { get; init; } = 3;

    /// <summary>A long span decides more, so it counts up to this much more than a short one.</summary>
    public double LengthBias { get; init; } = 0.2;

    /// <summary>Splits are chosen at this share of the gains that matter: colder is slower, warmer blurs.</summary>
    public double SplitTemperature { get; init; } = 0.125;

    /// <summary>A smoothed bound falls by about so many temperatures even on a tie, since choices are lost.</summary>
    public double TieTemperatures { get; init; } = 6;

    /// <summary>A gap of more than so many of the largest gains takes too many splits to close.</summary>
    public double WidestGapToSplit { get; init; } = 1;

    // Shares of time

    /// <summary>A strategy that improves something in every round gets this many times its usual share.</summary>
    public double ProgressBoost { get; init; } = 4;

    /// <summary>Finding out that it is too early for a strategy must take only a small part of its share.</summary>
    public double DeferralCharge { get; init; } = 50;

    /// <summary>A model with more variables for each second at hand would not get through its first LP.</summary>
    public int VariablesPerSecond { get; init; } = 2500;

    /// <summary>This, and the length of its rounds, keep a native solver within about half a gibibyte.</summary>
    public int LargestModel { get; init; } = 250_000;
}
