namespace GeoCape.Solvers.Pricing;

/// <summary>The vector operations of the kernel, so that one text compiles for every register width.</summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf All(float value);

    static abstract TSelf Load(float* from);

    static abstract TSelf Max(TSelf a, TSelf b);

    void Store(float* to);

    float First();

    /// <summary>A bit for each lane that reaches its limit.</summary>
    uint AtLeast(TSelf limit);

    TSelf SpreadFirst();

    TSelf SpreadLast();

    /// <summary>Each lane becomes the maximum of itself and the lanes before it.</summary>
    TSelf PrefixMax();

    /// <summary>Each lane becomes the maximum of itself and the lanes after it.</summary>
    TSelf SuffixMax();
}
