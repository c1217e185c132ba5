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

    private static readonly Option<string> Scene =
        new("--scene") { Description = "The scene to explain in full [default: a line for each]", HelpName = "id" };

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
        return Array.IndexOf(ids, id) is >= 0 and var index
            ? Explanation.Lines(plan.Problem, new Explainer(plan).Account(index))
            : throw Refusal.Of(path, $"unknown scene {TerminalText.Quote(id)}{Refusal.Suggest(id, ids)}");
    }

    private static IEnumerable<string> AllScenes(CheckedPlan plan)
    {
        var ids = Array.ConvertAll(plan.Problem.Scenes, scene => TerminalText.Safe(scene.Id));
        var width = Math.Min(32, ids.Append("scene").Max(id => id.Length));
        yield return $"{"scene".PadRight(width)}  {"gain",8}  {"alone",8}  why it gets no more";
        foreach (var account in new Explainer(plan).Accounts())
        {
            yield return $"{ids[account.Scene].PadRight(width)}  {account.Gain,8:0.000}  {account.Alone,8:0.000}  "
                + Explanation.Reason(plan.Problem, account);
        }
    }
}
