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

        foreach (var set in sets.Where(set => set.Days.Count > days.Count))
        {
            warn($"{set.Name}: left out, as another set lacks them: {Wording.Some([.. set.Days.Keys.Except(days)])}");
        }

        Names = [.. sets.Select(set => set.Name)];
        IsChecked = sets.All(set => days.TrueForAll(day => set.Days[day].IsChecked));
        Total = Row("all", days);
        Days = days.ConvertAll(day => Row(day, [day]));
        var months = days.ToLookup(
            day => sets.Select(set => set.Days[day].Month).FirstOrDefault(month => month is not null));
        Months = months.All(month => month.Key is null)
            ? []
            : [.. months.Select(month => Row(month.Key ?? "no date", month))
                .OrderBy(row => row.Name, StringComparer.Ordinal)];
        Scenes =
        [
            .. sets.SelectMany(set => days.SelectMany(day => set.Days[day].Scenes.Keys)).Distinct().Select(scene =>
                new StudyRow(scene, [.. sets.Select(set => OfScene(scene, days.Select(day => set.Days[day])))])),
        ];

        StudyRow Row(string name, IEnumerable<string> some) =>
            new(name, [.. sets.Select(set => Share.Sum(some.Select(day => set.Days[day].Share)))]);
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Whether every result passed the check against its instance.</summary>
    public bool IsChecked { get; }

    public StudyRow Total { get; }

    public IReadOnlyList<StudyRow> Months { get; }

    public IReadOnlyList<StudyRow> Days { get; }

    /// <summary>
    /// These have no bounds: a bound is on a whole day, and plans as good may share it out otherwise.
    /// </summary>
    public IReadOnlyList<StudyRow> Scenes { get; }

    private static Share OfScene(string scene, IEnumerable<DayResult> days) => Share.Sum(days.Select(day =>
        day.Scenes.GetValueOrDefault(scene) ?? new Share(day.IsChecked ? 0 : null, null, 0)));
}
