using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Tests.Support;

/// <summary>Two scenes that want the same seven slots. Each could gain 3 alone; together they gain 5.</summary>
internal static class Toy
{
    public const double Optimum = 5;

    /// <summary>Gains 1.</summary>
    public static Offer Poor => Schedule((0, 0), (0, 2));

    /// <summary>Gains 3.</summary>
    public static Offer Fair => Schedule((0, 0), (0, 2), (0, 4), (0, 6));

    /// <summary>Gains 5.</summary>
    public static Offer Best => Schedule((0, 0), (1, 1), (0, 2), (1, 3), (0, 4), (1, 5), (0, 6));

    /// <summary>Would gain 6, were it not that both scenes take the same slots.</summary>
    public static Offer Clashing => Schedule((0, 0), (1, 0), (0, 2), (1, 2), (0, 4), (1, 4), (0, 6), (1, 6));

    public static Offer Proof => Best with { Bound = Optimum };

    /// <summary>Copies differ in a scene's name, and so count as different work.</summary>
    public static Instance Instance(int copy = 0) => new()
    {
        Name = $"toy-{copy}",
        Gain = new GainRule(2, 2, 1, 1),
        Scenes =
        [
            new Scene { Id = $"a{copy}", Windows = [new SlotRange(0, 6)] },
            new Scene { Id = "b", Windows = [new SlotRange(0, 6)] },
        ],
    };

    private static Offer Schedule(params (int Scene, int Slot)[] observations) =>
        new() { Schedule = [.. observations.Select(at => new Placement(at.Scene, at.Slot, 0))] };
}
