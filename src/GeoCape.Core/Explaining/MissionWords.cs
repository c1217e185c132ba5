using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Explaining;

/// <summary>A mission's account as lines for a terminal.</summary>
internal static class MissionWords
{
    /// <summary>Each part begins with an empty line. A day that is no mission has none.</summary>
    public static IEnumerable<string> Lines(MissionAccount mission, double gain)
    {
        string[] budgets =
        [
            .. mission.Budgets.Select(budget =>
                $"{Safe(budget.Rules.Resource)}, {mission.When(budget.Rules.First, budget.Rules.Last)}: "
                + $"{budget.Used:N0} of {budget.Rules.Limit:N0} used; the worth of one more unit is {budget.Worth}"),
        ];
        var hasChanges = mission.Added.Length + mission.Dropped.Length > 0;
        return
        [
            .. Part("Budgets", budgets),
            .. Part("Requests", [.. mission.Requests.Select(Line)]),
            .. Part("Changes", hasChanges ? [mission.ChangeSummary] : []),
            .. Sentence(mission.Balance is { } balance ? $"The gain of {Amount(gain)} is {balance}." : null),
            .. Sentence(budgets.Length + mission.Requests.Length > 0 ? MissionAccount.Estimates : null),
        ];
    }

    /// <summary>Only the requests of one scene.</summary>
    public static IEnumerable<string> Lines(MissionAccount mission, SceneAccount scene) =>
        mission.Requests.Where(request => request.Rules.Scene == scene.Scene).Select(Line).ToArray() is [_, ..] lines
            ? [.. Part("Requests", lines), .. Sentence(MissionAccount.Estimates)]
            : [];

    private static string Line(RequestAccount request) =>
        $"{Safe(request.Rules.Id)}: {request.State} ({request.Visits}); {request.Outcome}";

    private static string[] Part(string title, string[] lines) =>
        lines.Length == 0 ? [] : ["", title, .. lines.Select(line => $"  {line}")];

    private static string[] Sentence(string? text) => text is null ? [] : ["", text];
}
