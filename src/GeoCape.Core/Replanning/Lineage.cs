using System.Text.RegularExpressions;
using GeoCape.Core.Formats;

namespace GeoCape.Core.Replanning;

/// <summary>Which of a day's results follows which. File times say nothing of that: copying sets them.</summary>
internal static partial class Lineage
{
    /// <summary>The day's result in a folder that was planned furthest into the day.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public static string Latest(string folder, string day, Action<string> warn) =>
        FolderFiles.Results(folder).Where(path => Suffix().Replace(FolderFiles.StemOf(path), "") == day)
            .MaxBy(PlaceInDay) ?? throw Refusal.Of(folder, $"the folder holds no result for {day}");

    private static (int Now, int Attempt) PlaceInDay(string path)
    {
        var parts = Suffix().Match(FolderFiles.StemOf(path)).Groups;
        return (
            int.TryParse(parts["now"].ValueSpan, out var now) ? now : -1,
            int.TryParse(parts["attempt"].ValueSpan, out var attempt) ? attempt : 1);
    }

    [GeneratedRegex("-replan-(?<now>[0-9]+)(-(?<attempt>[0-9]+))?$")]
    private static partial Regex Suffix();
}
