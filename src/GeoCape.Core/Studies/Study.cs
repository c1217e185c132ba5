namespace GeoCape.Core.Studies;

/// <summary>Sets of results side by side, over the days that all of them have.</summary>
internal sealed class Study
{
    /// <exception cref="BadInputException">No day is in every set.</exception>
    public Study(IReadOnlyList<ResultSet> sets, Action<string> warn)
    {
        var days = sets[0].Days.Keys.Where(day => sets.All(set => set.Days.ContainsKey(day))).ToList();
        if (days.Count == 0)
        {
            throw new BadInputException("no result has the same name in every folder, so there is nothing to compare");
        }

        LeftOut =
        [
            .. from set in sets
               let extra = set.Days.Keys.Except(days).ToList()
               where extra.Count > 0
               select $"{set.Name}: {Wording.Count(extra.Count, "result")} left out, as another set lacks them: "
                   + Wording.Some(extra),
        ];
        LeftOut.ForEach(warn);
        Names = [.. sets.Select(set => set.Name)];
        IsChecked = sets.All(set => days.TrueForAll(day => set.Days[day].IsChecked));
        Total = Row("all", days);
        Days = days.ConvertAll(day => Row(day, [day]));
        var months = days.ToLookup(
            day => sets.Select(set => set.Days[day].Month).FirstOrDefault(month => month is not null));
        Months = months.All(month => month.Key is null)
            ? []
            : [.. months.Select(month => Row(month.Key ?? "no date", month) with { Note = Part(month) })
                .OrderBy(row => row.Name, StringComparer.Ordinal)];
        Scenes =
        [
            .. sets.SelectMany(set => days.SelectMany(day => set.Days[day].Scenes.Keys)).Distinct().Select(scene =>
                new StudyRow(scene, [.. sets.Select(set => OfScene(scene, days.Select(day => set.Days[day])))])),
        ];
        var dates = days.ConvertAll(DateOf);
        Waits = IsChecked && days.Count > 1 && dates.OfType<DateOnly>().Distinct().Count() == days.Count
            ? WaitsOf(sets, [.. days.OrderBy(DateOf)], dates.Min()!.Value)
            : [];
        Tallies = TalliesOf(sets, days);

        DateOnly? DateOf(string day) => sets.Select(set => set.Days[day].Date).FirstOrDefault(date => date is not null);

        string? Part(IEnumerable<string> month) =>
            month.Select(DateOf).OfType<DateOnly>().Distinct().ToList() is [var first, ..] dated
            && DateTime.DaysInMonth(first.Year, first.Month) is var whole && dated.Count < whole
                ? $"{dated.Count} of {whole} days"
                : null;

        StudyRow Row(string name, IEnumerable<string> some) =>
            new(name, [.. sets.Select(set => Share.Sum(some.Select(day => set.Days[day].Share)))]);
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>A sentence for each set that has days which another lacks.</summary>
    public List<string> LeftOut { get; }

    /// <summary>Whether every result passed the check against its instance.</summary>
    public bool IsChecked { get; }

    public StudyRow Total { get; }

    public IReadOnlyList<StudyRow> Months { get; }

    public IReadOnlyList<StudyRow> Days { get; }

    /// <summary>
    /// These have no bounds: a bound is on a whole day, and plans as good may share it out otherwise.
    /// </summary>
    public IReadOnlyList<StudyRow> Scenes { get; }

    /// <summary>Empty unless the results are checked, and are of several dates with one result for each.</summary>
    public IReadOnlyList<WaitRow> Waits { get; }

    /// <summary>The totals of missions and of simulations, with null for a set that has no such figure.</summary>
    public IReadOnlyList<(string Name, double?[] Totals)> Tallies { get; }

    /// <summary>The outcome in one sentence.</summary>
    public string Headline
    {
        get
        {
            var (leader, shares) = (Total.Leader, Total.Shares);
            var second = shares.Index().Where(share => share.Index != leader).MaxBy(share => share.Item.Gain).Index;
            var (lead, behind) = ((shares[leader].Gain - shares[second].Gain) ?? 0, shares[second].Gain ?? 0);
            var size = behind > 0 ? Wording.Percent(lead / behind) : Wording.Amount(lead);
            return Total.HasWinner ? $"{Names[leader]} gains {size} more than {Names[second]}"
                : Total.IsSettled ? $"{Names[leader]} and {Names[second]} gain the same"
                : $"No winner yet between {Names[leader]} and {Names[second]}";
        }
    }

    private static List<WaitRow> WaitsOf(IReadOnlyList<ResultSet> sets, List<string> days, DateOnly first) =>
    [
        .. from scene in sets.SelectMany(set => days.SelectMany(day => set.Days[day].Goals)).DistinctBy(one => one.Key)
           select new WaitRow(scene.Key, scene.Value.Goal, [.. sets.Select(set => Wait.Of(
               scene.Value.Goal,
               days.Select(day => set.Days[day]).Select((day, index) => (
                   day.Date?.DayNumber - first.DayNumber ?? index, day.Goals.GetValueOrDefault(scene.Key).Day))
                   .ToList()))]),
    ];

    private static List<(string, double?[])> TalliesOf(IReadOnlyList<ResultSet> sets, List<string> days)
    {
        var totals = sets.Select(set => days.SelectMany(day => set.Days[day].Tallies).Concat(Flown(set))
            .ToLookup(tally => tally.Key, tally => tally.Value)).ToList();
        return
        [
            .. from name in totals.SelectMany(set => set.Select(tally => tally.Key)).Distinct()
               select (name, totals.Select(set => set.Contains(name) ? set[name].Sum() : (double?)null).ToArray()),
        ];

        // A summary counts all of its days, so it says nothing of some.
        Dictionary<string, double> Flown(ResultSet set) => set.Simulation is { } flown && flown.Days == days.Count
            ? new() { ["observations flown"] = flown.Observations, ["changes"] = flown.Changes }
            : [];
    }

    private static Share OfScene(string scene, IEnumerable<DayResult> days) => Share.Sum(days.Select(day =>
        day.Scenes.GetValueOrDefault(scene) ?? new Share(day.IsChecked ? 0 : null, null, 0)));
}
