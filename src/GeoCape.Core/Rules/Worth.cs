namespace GeoCape.Core.Rules;

/// <summary>How much each scene of an instance can earn, which sets its scale and its first bound.</summary>
internal sealed class Worth
{
    /// <summary>Takes a tenth of a second at most: on a larger instance it counts observations instead.</summary>
    public Worth(Problem problem)
    {
        var (units, total) = (problem.Units, Int128.Zero);
        var chain = problem.ChainWork <= Certificate.QuickWork ? new BestChain(problem, [], default) : null;
        var (free, dearest) = (units.Totals([], problem.Slots), Int128.Zero);
        (OfScene, Unit) = (new double[problem.Scenes.Length], 1);
        for (var index = 0; index < OfScene.Length; index++)
        {
            var scene = problem.Scenes[index];
            var each = (scene.Capacity > 1 ? units.Up(scene.Gain.LargestValue) : 0) + units.Up(scene.VisitValue);
            var quota = units.Up(scene.Quota.Value);
            var alone = chain?.Profit(index, free)
                ?? ((each * scene.Capacity) + (quota * Math.Min(scene.Capacity, scene.Quota.Visits)));
            var shortest = scene.Modes.Min(mode => mode.Duration);
            (total, dearest) = (total + alone, Int128.Max(dearest, (each + quota + shortest - 1) / shortest));
            OfScene[index] = Math.Min(scene.LargestValue, units.ToBound(alone));
            Unit = alone > 0 ? Math.Min(Unit, Math.Min(OfScene[index], scene.UsualValue)) : Unit;
        }

        IsExact = chain is not null;
        Bound = units.ToBound(IsExact ? total : Int128.Min(total, dearest * problem.Slots));
    }

    /// <summary>
    /// By scene: no pair, visit or quota value that it can earn is more. 0 where it can earn nothing.
    /// </summary>
    public double[] OfScene { get; }

    /// <summary>The worth of the lightest scene that can earn anything, and 1 at most.</summary>
    public double Unit { get; }

    /// <summary>Whether the bound is the certificate's with no prices.</summary>
    public bool IsExact { get; }

    /// <summary>No schedule gains more. Not rounded.</summary>
    public double Bound { get; }
}
