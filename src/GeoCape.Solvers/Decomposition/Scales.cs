using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition;

/// <summary>
/// The units that a search may count in. Its steps, penalties and floats are all made for gains near 1.
/// </summary>
internal static class Scales
{
    /// <summary>A scene this many times heavier than most is left out of the usual scale.</summary>
    public const double Spread = 16;

    /// <summary>The largest gain of the scenes that are not far heavier than most.</summary>
    public static double Usual(Problem problem)
    {
        double[] worths =
        [
            .. problem.Worth.OfScene.Select((worth, scene) => Math.Min(worth, problem.Scenes[scene].UsualValue))
                .Where(worth => worth > 0).Order(),
        ];
        return worths.Length == 0
            ? Largest(problem) : Array.FindLast(worths, worth => worth <= Spread * worths[(worths.Length - 1) / 2]);
    }

    /// <summary>The largest gain of any scene, penalty of any request, or cost of a change.</summary>
    public static double Largest(Problem problem) =>
        problem.Worth.OfScene.Concat(problem.Losses).DefaultIfEmpty().Max() is > 0 and var most ? most : 1;

    /// <summary>A power of two above all that one observation can add or displace.</summary>
    public static double Overwhelming(Problem problem, double scale) =>
        Math.ScaleB(1, Math.ILogB(Largest(problem) / scale) + 4);
}
