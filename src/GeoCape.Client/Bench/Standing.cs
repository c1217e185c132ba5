using GeoCape.Core.Results;

namespace GeoCape.Client.Bench;

/// <summary>One portfolio's figures over all its instances and seeds.</summary>
internal sealed class Standing
{
    private Standing(Trial[] trials, Dictionary<string, double> bestGains)
    {
        Trials = trials;
        MeanShortfall = trials.Average(trial => SolveResult.GapOf(trial.Result.Gain, bestGains[trial.Instance]));
    }

    public IReadOnlyList<Trial> Trials { get; }

    public Contender Contender => Trials[0].Contender;

    public int Instances => Trials.DistinctBy(trial => trial.Instance).Count();

    public int Seeds => Trials.DistinctBy(trial => trial.Seed).Count();

    /// <summary>The instances proved, as a mean over the seeds.</summary>
    public double Proved => Trials.Count(trial => trial.Result.IsOptimal) / (double)Seeds;

    /// <summary>The solving time of all instances, as a mean over the seeds.</summary>
    public double TotalSeconds => Trials.Sum(trial => trial.Result.Seconds) / Seeds;

    /// <summary>The same for counted work; null without a work limit.</summary>
    public double? TotalWork =>
        Contender.WorkLimit is null ? null : Trials.Sum(trial => trial.Result.Provenance?.Work) / Seeds;

    public double MeanGap => Trials.Average(trial => trial.Gap);

    public double WorstGap => Trials.Max(trial => trial.Gap);

    /// <summary>How far its gains are below the best known, which tells weak schedules from weak bounds.</summary>
    public double MeanShortfall { get; }

    public long? PeakBytes => Trials.Max(trial => trial.PeakBytes);

    /// <summary>In the order in which the portfolios first ran.</summary>
    public static Standing[] Of(IReadOnlyList<Trial> trials)
    {
        var bestGains = trials.GroupBy(trial => trial.Instance)
            .ToDictionary(same => same.Key, same => same.Max(trial => trial.BestKnown));
        return [.. trials.GroupBy(trial => trial.Contender.Name).Select(same => new Standing([.. same], bestGains))];
    }

    /// <summary>Trials that never reach the gap count as the slowest, so that giving up cannot look fast.</summary>
    /// <returns>Null unless more than half of them reach it.</returns>
    public double? MedianSecondsTo(double gap)
    {
        double[] times = [.. Trials.Select(trial => trial.SecondsTo(gap) ?? double.PositiveInfinity).Order()];
        var median = (times[(times.Length - 1) / 2] + times[times.Length / 2]) / 2;
        return double.IsFinite(median) ? median : null;
    }

    /// <summary>The peer's median time over this one's; null where either is missing.</summary>
    public double? SpeedupOver(Standing? peer, double gap) =>
        MedianSecondsTo(gap) is > 0 and var own ? peer?.MedianSecondsTo(gap) / own : null;

    public double? MemoryRatioTo(Standing? peer) => PeakBytes / (double?)peer?.PeakBytes;

    public static Standing? PeerAmong(IEnumerable<Standing> standings) =>
        standings.FirstOrDefault(standing => standing.Contender.Name == Contender.Peer);
}
