using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;

namespace GeoCape.Client.Commands;

internal static class ExplainCommand
{
    private static readonly Argument<string> InstancePath = new("instance") { Description = "An instance file" };
    private static readonly Argument<string> ResultPath = new("result") { Description = "Its result file" };

    private static readonly Option<string> Scene = new("--scene")
    {
        Description = "The scene to explain in full, with what one more visit would cost [default: a line for each]",
        HelpName = "id",
    };

    public static Command Create()
    {
        var command = new Command("explain", "Say what a scene earns, what it could alone, and why it gets no more.")
        {
            InstancePath, ResultPath, Scene,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(InstancePath);
        var plan = Warnings.ReadPlan(path, parsed.GetRequiredValue(ResultPath));
        var lines = parsed.GetValue(Scene) is { } id ? OneScene(plan, id, path) : AllScenes(plan);
        Console.WriteLine(string.Join(Environment.NewLine, lines));
    }

    private static IEnumerable<string> OneScene(CheckedPlan plan, string id, string path)
    {
        var ids = Array.ConvertAll(plan.Problem.Scenes, scene => scene.Id);
        var account = Array.IndexOf(ids, id) is >= 0 and var index
            ? new Explainer(plan).Account(index)
            : throw Refusal.Of(path, $"unknown scene {TerminalText.Quote(id)}{Refusal.Suggest(id, ids)}");
        return [.. Explanation.Lines(plan.Problem, account), "", .. ExtraVisitWords.Lines(plan, account)];
    }

    private static IEnumerable<string> AllScenes(CheckedPlan plan)
    {
        var ids = Array.ConvertAll(plan.Problem.Scenes, scene => TerminalText.Safe(scene.Id));
        var width = Math.Min(32, ids.Append("scene").Max(id => id.Length));
        var rows = new Explainer(plan).Accounts()
            .Select(account => (Id: ids[account.Scene], Gain: Rounding.InColumn(account.Gain, 3),
                Alone: Rounding.InColumn(account.Alone, 3), Reason: Reasons.Of(plan.Problem, account)))
            .Prepend((Id: "scene", Gain: "gain", Alone: "alone", Reason: "why it gets no more"))
            .ToList();
        var digits = rows.Max(row => Math.Max(8, Math.Max(row.Gain.Length, row.Alone.Length)));
        return rows.Select(row =>
            $"{row.Id.PadRight(width)}  {row.Gain.PadLeft(digits)}  {row.Alone.PadLeft(digits)}  {row.Reason}");
    }
}
