using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>
/// Says when each of a variable's fields is valid, and of which run it is. A field is the values that share all their
/// indices but those of place. Whatever cannot be settled throws <see cref="NotSupportedException"/>.
/// </summary>
internal sealed partial class CfClock
{
    private readonly Variable cloud;
    private readonly Coordinates coordinates;
    private readonly int[] along;
    private readonly ReadSettings settings;
    private readonly Variable? valid, run, lead;

    /// <summary>The one time of an image that has no coordinate for it.</summary>
    private readonly DateTimeOffset? stamp;

    /// <param name="cloud">The variable.</param>
    /// <param name="coordinates">Its coordinates.</param>
    /// <param name="along">Its dimensions other than those of place.</param>
    /// <param name="settings">May say what a time beside a lead is.</param>
    public CfClock(Variable cloud, Coordinates coordinates, int[] along, ReadSettings settings)
    {
        (this.cloud, this.coordinates, this.along, this.settings) = (cloud, coordinates, along, settings);
        var inTime = coordinates.All.FindAll(one =>
            Enumerable.Range(0, cloud.Shape.Length).Except(along).All(place => !coordinates.Has(one, place)));
        var clocks = inTime.FindAll(CfTimes.IsTime);
        (run, lead) = (clocks.Find(IsOfRun), inTime.Find(IsCalledLead) ?? inTime.Find(IsLength));
        valid = Likeliest(clocks.FindAll(clock => !IsOfRun(clock)));
        if (valid is not null && Heading.KeyOf(valid.Name) == "validtime")
        {
            run ??= clocks.Find(clock => clock.Name == "time");
        }
        else if (valid is not null && lead is not null && run is null && (settings.IsTimeOfRun ?? IsRun(valid, lead)))
        {
            (run, valid) = (valid, null);
        }

        if (valid is null && run is null)
        {
            stamp = Stamp() ?? throw new NotSupportedException(coordinates.All.Exists(CfTimes.IsTime)
                ? "its time varies with its place, as along a track; only grids and fixed stations are read"
                : "it has no time with a unit such as 'hours since 2026-05-12'");
        }
    }

    public bool IsForecast => lead is not null || (run is not null && valid is not null);

    public bool IsValidAlong(int dimension) => coordinates.Has(valid, dimension) || coordinates.Has(lead, dimension);

    public bool IsRunAlong(int dimension) => coordinates.Has(run, dimension);

    /// <summary>Each field's start, period and run; null with no time.</summary>
    public (DateTimeOffset Time, TimeSpan Period, DateTimeOffset? Run)?[] Fields(string source, bool isObserved)
    {
        if ((valid ?? run) is not { } clock)
        {
            var count = along.Aggregate(1, (product, dimension) => product * cloud.Shape[dimension]);
            return [.. Enumerable.Repeat((stamp!.Value, TimeSpan.Zero, (DateTimeOffset?)null), count)];
        }

        var times = Spread(clock, CfTimes.Read(clock));
        var leads = lead is null ? null : Spread(lead, Leads(lead));
        var runs = run is not null ? Spread(run, CfTimes.Read(run))
            : leads is not null ? [.. times.Zip(leads, (time, step) => time - step)]
            : Array.ConvertAll(times, _ => StatedRun(clock));
        times = valid is null && leads is not null ? [.. times.Zip(leads, (time, step) => time + step)] : times;
        var periods = CellMethods.IsAtPoint(cloud) && !isObserved ? null : Periods(clock, runs) ?? Means(source, times);
        return
        [
            .. times.Select((time, field) => (periods?[field] ?? (time, time)) is ({ } one, { } other)
                ? (one < other ? one : other, (other - one).Duration(), runs[field])
                : default((DateTimeOffset, TimeSpan, DateTimeOffset?)?)),
        ];
    }

    private static bool IsOfRun(Variable clock) => clock.Text("standard_name") == "forecast_reference_time"
        || RunName().IsMatch(Heading.KeyOf(clock.Name))
        || (clock.Text("standard_name") != "time" && RunTitle().IsMatch(clock.Text("long_name")));

    private static bool IsCalledLead(Variable variable) => !CfTimes.IsTime(variable)
        && (variable.Text("standard_name") == "forecast_period" || LeadName().IsMatch(Heading.KeyOf(variable.Name)));

    /// <summary>wgrib2 keeps the run as an attribute, in Unix time.</summary>
    private static DateTimeOffset? StatedRun(Variable clock) =>
        clock.Number("reference_time") is >= 0 and < 7e9 and var unix && clock.Number("reference_time_type") != 1
            ? DateTimeOffset.FromUnixTimeSeconds((long)unix)
            : null;

    [GeneratedRegex(
        "^((forecast)?ref(erence)?|init(ial|iali[sz]ation)?|issued?|run|base|analysis)(time|date|at)?[0-9]?$")]
    private static partial Regex RunName();

    [GeneratedRegex(
        @"\b(initial|initiali[sz]ation|issue|issuance|forecast reference) time|\bissued\b", RegexOptions.IgnoreCase)]
    private static partial Regex RunTitle();

    [GeneratedRegex("^(step|lead(time|hours?)?|forecast(period|hours?|step)|fhr|predictiontimedelta)[0-9]?$")]
    private static partial Regex LeadName();

    /// <summary>A coordinate in hours or the like can only be a lead. In UDUNITS, m is metres.</summary>
    private bool IsLength(Variable variable) => coordinates.IsOwn(variable)
        && variable.Text("units") is not "m" and var units && Lengths.SecondsIn(units) is not null;

    private Variable? Likeliest(List<Variable> clocks)
    {
        var best = clocks.GroupBy(clock => (
            Heading.KeyOf(clock.Name) == "validtime",
            coordinates.IsOwn(clock) || clock.Length > 1,
            clock.Text("standard_name") == "time",
            clock.Text("axis") == "T",
            clock.Dimensions is [var only] && only.Name == clock.Name,
            coordinates.IsOwn(clock),
            clock.Name == "time",
            clock.Group.Length)).MaxBy(alike => alike.Key)?.ToList();
        return best is [var first, var second, ..] && !CfTimes.Read(first).SequenceEqual(CfTimes.Read(second))
            ? throw new NotSupportedException($"its valid time may be {TerminalText.Quote(first.Name)} or "
                + $"{TerminalText.Quote(second.Name)}; give one of them the standard_name 'time'")
            : best?[0];
    }

    /// <summary>Whether the only time of a file that has a lead is that of the run.</summary>
    private bool IsRun(Variable time, Variable step)
    {
        var leads = Spread(step, Leads(step));
        if (time.Text("standard_name") == "time" || Array.TrueForAll(leads, one => one == TimeSpan.Zero))
        {
            return false;
        }

        // Runs are fewer than valid times, and a time that has steps along another dimension is a run's.
        var times = Spread(time, CfTimes.Read(time));
        var (asRuns, asValid) = (times.Distinct().Count(), times.Zip(leads, (a, b) => a - b).Distinct().Count());
        return (step.Length > 1 && !step.Dimensions.Intersect(time.Dimensions).Any()) || (asRuns != asValid
            ? asRuns < asValid
            : throw new NotSupportedException($"beside {TerminalText.Quote(step.Name)}, the time may be that of the "
                + "run or the valid time; settle it with --time-is run or valid"));
    }

    private TimeSpan?[] Leads(Variable values)
    {
        var units = lead!.Text("units") is "" && lead.Name.Contains("hour") ? "h" : lead.Text("units");
        var unit = Lengths.SecondsIn(units);
        return Array.ConvertAll(StoredNumbers.ReadAll(values), value =>
            unit is null && valid is not null && run is not null ? TimeSpan.Zero
            : unit is null && value != 0
                ? throw new NotSupportedException($"its lead {TerminalText.Quote(lead.Name)} has no unit of time")
            : value * (unit ?? 0) is > -1e8 and < 1e8 and var seconds ? TimeSpan.FromSeconds(Math.Round(seconds))
            : (TimeSpan?)null);
    }

    /// <summary>By the bounds of the valid time, or else of the lead; null where there are none.</summary>
    private (DateTimeOffset?, DateTimeOffset?)[]? Periods(Variable clock, DateTimeOffset?[] runs)
    {
        if ((valid is not null || lead is null) && coordinates.BoundsOf(clock) is { } bounds)
        {
            return Spread(clock, Pairs(CfTimes.Read(bounds, CfTimes.IsTime(bounds) ? bounds : clock)));
        }

        return lead is not null && coordinates.BoundsOf(lead) is { } steps
            ? [.. Spread(lead, Pairs(Leads(steps))).Zip(runs, (ends, at) => (at + ends.Item1, at + ends.Item2))]
            : null;

        static (T, T)[] Pairs<T>(T[] ends) => [.. ends.Chunk(2).Select(pair => (pair[0], pair[1]))];
    }

    /// <summary>Converters from GRIB drop a mean's period, but it is known to end at the valid time.</summary>
    private (DateTimeOffset?, DateTimeOffset?)[]? Means(string source, DateTimeOffset?[] times)
    {
        var ends = times.Where(time => time is not null).Distinct().Order().ToList();
        var endsAtTime = cloud.Text("GRIB_stepType") == "avg" && ends.Count > 1;
        if (CellMethods.IsMean(cloud))
        {
            settings.Warn($"{source}: {TerminalText.Quote(cloud.Name)} is a mean whose times have no bounds; each is "
                + $"taken to hold for the step {(endsAtTime ? "before" : "after")} its time");
        }

        return !endsAtTime ? null : Array.ConvertAll(times, time =>
            (ends.BinarySearch(time) is > 0 and var at ? ends[at - 1] : time - (ends[1] - ends[0]), time));
    }

    private DateTimeOffset? Stamp() => ((string[])["start_time", "time_coverage_start", "nominal_product_time"])
        .Select(name => (cloud.Attributes.GetValueOrDefault(name) ?? cloud.Globals.GetValueOrDefault(name))?.Text)
        .Select(text => TypedTimes.ParseUnambiguous(text?.Trim() ?? "")?.Time)
        .FirstOrDefault(time => time is not null);

    private T[] Spread<T>(Variable coordinate, T[] values) => coordinates.Spread(coordinate, values, along);
}
