using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Scoring;
using GeoCape.Solvers;

namespace GeoCape.Client.Commands;

internal static class ScoreCommand
{
    private static readonly Argument<string> Actual =
        new("actual") { Description = "The instance of the day as it turned out" };

    private static readonly Argument<string> Plan = new("result") { Description = "The plan that was flown" };

    private static readonly Option<string> Forecast = new("--forecast")
    {
        Description = "The instance that was planned on, for each scene's planned gain [default: found by the result]",
        HelpName = "instance",
    };

    private static readonly Option<bool> Json = new("--json") { Description = "Print JSON" };

    private static readonly Option<TimeSpan?> TimeLimit =
        Options.Duration("--time-limit", "Solving time for the hindsight [default: 60s]");

    private static readonly Option<double?> Gap =
        Options.Gap("--gap", "Stop the hindsight at this gap, such as 0.01 or 1% [default: 0]");

    private static readonly Option<int?> Threads =
        Options.Integer("--threads", "Solver threads [default: all cores]", 1, 4096);

    public static Command Create()
    {
        var command = new Command("score", "Say what a plan earned on the day as it turned out, against hindsight.")
        {
            Actual, Plan, Forecast, Json, TimeLimit, Gap, Threads,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var planPath = parsed.GetRequiredValue(Plan);
        var (actual, plan) = (InstanceFile.Read(parsed.GetRequiredValue(Actual)), ResultFile.ReadClaims(planPath));
        var scorer = new Scorer(actual, plan, planPath);
        var planned = parsed.GetValue(Forecast) is { } forecast
            ? scorer.PlannedOn(InstanceFile.Read(forecast))
                ?? throw Refusal.Of(forecast, $"{planPath} is not a plan for this instance; 'geocape check' says why")
            : FindPlanned(scorer, actual, planPath, plan.Result);
        var options = new SolveOptions
        {
            TimeLimit = parsed.GetValue(TimeLimit) ?? new SolveOptions().TimeLimit,
            Gap = parsed.GetValue(Gap) ?? 0,
            Threads = parsed.GetValue(Threads),
        };
        var solving = Task.Run(() => Solver.Solve(actual, options, interruption), CancellationToken.None);
        if (await Task.WhenAny(solving, Task.Delay(TimeSpan.FromSeconds(2), CancellationToken.None)) != solving)
        {
            var limit = Wording.Seconds(options.TimeLimit.TotalSeconds);
            Console.Error.WriteLine($"solving for hindsight for at most {limit}; Ctrl-C takes the best plan so far");
        }

        var score = scorer.Against(await solving, planned);
        if (parsed.GetValue(Json))
        {
            Console.WriteLine(ScoreJson.Write(score));
        }
        else
        {
            ScoreView.Print(score);
        }

        if (!score.IsHindsightProved)
        {
            Errors.Warn("the hindsight is not proved; a longer --time-limit or a smaller --gap may raise it");
        }

        return interruption.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static Dictionary<string, double>? FindPlanned(
        Scorer scorer, Instance actual, string path, SolveResult plan)
    {
        var forecast = plan.Provenance?.InstanceHash == InstanceFile.Hash(actual)
            ? actual
            : ReplanFiles.InstanceOf(path, plan);
        var planned = forecast is null ? scorer.PlannedUnderClearSky() : scorer.PlannedOn(forecast);
        if (planned is null)
        {
            Errors.Warn($"for each scene's planned gain, give --forecast the instance that {path} was solved for");
        }

        return planned;
    }
}
