using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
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
        if (parsed.GetValue(Scene) is { } id)
        {
            Console.WriteLine(string.Join(Environment.NewLine, OneScene(plan, id, path)));
        }
        else
        {
            AllScenes(plan).Print();
            foreach (var line in MissionWords.Lines(new MissionAccount(plan), plan.Gain))
            {
                Console.WriteLine(line);
            }
        }
    }

    private static IEnumerable<string> OneScene(CheckedPlan plan, string id, string path)
    {
        var ids = Array.ConvertAll(plan.Problem.Scenes, scene => scene.Id);
        var account = Array.IndexOf(ids, id) is >= 0 and var index
            ? new Explainer(plan).Account(index)
            : throw Refusal.Of(path, $"unknown scene {TerminalText.Quote(id)}{Refusal.Suggest(id, ids)}");
        return
        [
            .. Explanation.Lines(plan.Problem, account), .. MissionWords.Lines(new MissionAccount(plan), account), "",
            .. ExtraVisitWords.Lines(plan, account),
        ];
    }

    private static TextTable AllScenes(CheckedPlan plan)
    {
        var rows = new Explainer(plan).Accounts().Select(account => new[]
        {
            plan.Problem.Scenes[account.Scene].Id, Rounding.InColumn(account.Gain, 3).PadLeft(8),
            Rounding.InColumn(account.Alone, 3).PadLeft(8), Reasons.Of(plan.Problem, account),
        });
        return new(1, ["scene", "gain", "alone", "why it gets no more"], rows) { EndsInProse = true, WidestName = 32 };
    }
}
