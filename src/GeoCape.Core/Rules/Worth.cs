namespace GeoCape.Core.Rules;

/// <summary>How much each scene of an instance can earn, which sets its scale and its first bound.</summary>
internal sealed class Worth
{
    /// <summary>Takes a tenth of a second at most: on a larger instance it counts observations instead.</summary>
    public Worth(Problem problem)
    {
        var (units, total) = (problem.Units, Int128.Zero);
        var chain = problem.ChainWork <= Certificate.QuickWork ? new BestChain(problem, [], null, default) : null;
        Int128[][] free = [.. Enumerable.Repeat(units.Totals([], problem.Slots), problem.Setups.GroupCount)];
        var (noTails, dearest) = (new int[free.Length], Int128.Zero);
        var earlier = (problem.Changes?.From.Select(seen => seen.Scene) ?? []).ToHashSet();
        (OfScene, Unit) = (new double[problem.Scenes.Length], problem.Losses.Append(1).Min());
        for (var index = 0; index < OfScene.Length; index++)
        {
            var scene = problem.Scenes[index];
            var each = (scene.Capacity > 1 ? units.Up(scene.Gain.LargestValue, scene.Faintness) : 0)
                + units.Up(scene.VisitValue, scene.Faintness);
            var quota = units.Up(scene.Quota.Value);
            var alone = chain?.Profit(index, free, noTails)
                ?? ((each * scene.Capacity) + (quota * Math.Min(scene.Capacity, scene.Quota.Visits)));
            var shortest = scene.Modes.Min(mode => mode.Duration);
            (total, dearest) = (total + alone, Int128.Max(dearest, (each + quota + shortest - 1) / shortest));
            var earns = Math.Min(scene.LargestValue, units.ToBound(alone));
            Unit = alone > 0 ? Math.Min(Unit, Math.Min(earns, scene.UsualValue)) : Unit;
            OfScene[index] = problem.RequestsOf[index].Select(request => problem.Requests[request])
                .Select(request => request.Wanted > 0 ? request.Penalty : 0)
                .Append(earlier.Contains(index) ? problem.Changes!.Cost : 0).Append(earns).Max();
        }

        // Losses only lower a gain, so a bound may leave them out. The certificate counts changes at any prices.
        IsExact = chain is not null;
        Bound = IsExact && problem.Changes is not null
            ? Certificate.UnroundedBound(problem, [[]], [])
            : units.ToBound(IsExact ? total : Int128.Min(total, dearest * problem.Slots * problem.InstrumentCount));
    }

    /// <summary>
    /// By scene: no pair, visit or quota value that it can earn is more, nor any penalty or cost of a change that it
    /// can save. 0 where observing it gains nothing.
    /// </summary>
    public double[] OfScene { get; }

    /// <summary>The worth of the lightest scene that can earn anything, or the least loss; 1 at most.</summary>
    public double Unit { get; }

    /// <summary>Whether the bound is the certificate's with no prices.</summary>
    public bool IsExact { get; }

    /// <summary>No schedule gains more. Not rounded.</summary>
    public double Bound { get; }
}
