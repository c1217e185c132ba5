using GeoCape.Core.Model;

namespace GeoCape.Core.Generation;

/// <summary>The instrument sets how many scenes there are and how long one takes.</summary>
internal sealed record Instrument(string Name, int Scenes, int SlotSeconds)
{
    public static Instrument[] All { get; } = [new("coedi", 28, 288), new("fr", 18, 157)];
}

/// <summary>The experiment sets how often a scene should be revisited: between this and twice this.</summary>
internal sealed record Experiment(string Name, int RevisitSeconds)
{
    public static Experiment Survey { get; } = new("survey", 3600);

    public static Experiment Targeted { get; } = new("targeted", 1800);

    public static Experiment[] All { get; } = [Survey, Targeted];
}

/// <summary>All that a generated instance depends on.</summary>
internal sealed record Recipe(Instrument Instrument, Experiment Experiment, int Month, int Seed)
{
    /// <summary>The talk's benchmark has eleven weather scenarios.</summary>
    public const int BenchmarkMonths = 11;

    /// <summary>Which of the month's weathers to draw, from 1.</summary>
    public int Draw { get; init; } = 1;

    /// <summary>Whether some scenes are targets, with shorter revisits and higher values of their own.</summary>
    public bool IsMixed { get; init; }

    /// <summary>Whether cloud is a share, which becomes the slots' quality, instead of yes or no.</summary>
    public bool IsGraded { get; init; }

    public double VisitValue { get; init; }

    public Quota? Quota { get; init; }

    public int? MaxVisits { get; init; }

    /// <summary>The seed in it keeps a day apart from those of other seeds, and from the benchmark's.</summary>
    public string Name => $"{Instrument.Name}-{Experiment.Name}{Variant}-{Month:00}-seed{Seed}"
        + (Draw > 1 ? $"-{Draw}" : "");

    private string Variant => (IsMixed ? "-mixed" : "") + (IsGraded ? "-graded" : "")
        + (VisitValue > 0 ? $"-visit{VisitValue}" : "")
        + (Quota is { } quota ? $"-quota{quota.Visits}x{quota.Value}" : "")
        + (MaxVisits is { } most ? $"-max{most}" : "");

    /// <summary>Every combination, month by month, and then again and again under new weather.</summary>
    public static IEnumerable<Recipe> Series(
        Instrument[] instruments, Experiment[] experiments, int[] months, int seed) =>
        from draw in Enumerable.Range(1, int.MaxValue)
        from month in months
        from instrument in instruments
        from experiment in experiments
        select new Recipe(instrument, experiment, month, seed) { Draw = draw };
}
