using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core;
using GeoCape.Core.Formats;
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

    private static readonly Option<bool> OtherRules = new("--other-rules")
    {
        Description = "Score the plan although the true day was built with other options or values",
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
            Actual, Plan, Forecast, OtherRules, Json, TimeLimit, Gap, Threads,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var (actualPath, planPath) = (parsed.GetRequiredValue(Actual), parsed.GetRequiredValue(Plan));
        var (actual, plan) = (InstanceFile.Read(actualPath), ResultFile.ReadClaims(planPath));
        var forecastPath = parsed.GetValue(Forecast);
        var forecast = forecastPath is not null ? InstanceFile.Read(forecastPath)
            : plan.Result.Provenance?.InstanceHash == InstanceFile.Hash(actual) ? actual
            : ReplanFiles.InstanceOf(planPath, plan.Result);
        var mismatch = RuleMismatch.InOptions(plan.BuiltWith ?? forecast?.BuiltWith, actual.BuiltWith)
            ?? (forecast is null ? null : RuleMismatch.InScenes(forecast, actual));
        if (mismatch is not null && !parsed.GetValue(OtherRules))
        {
            throw Refusal.Of(actualPath, $"{mismatch}; build both in the same way, or give {OtherRules.Name}");
        }

        var scorer = new Scorer(actual, plan, planPath);
        var planned = forecast is null ? scorer.PlannedUnderClearSky() : scorer.PlannedOn(forecast);
        if (planned is null && forecastPath is not null)
        {
            throw Refusal.Of(forecastPath, $"{planPath} is not a plan for this instance; 'geocape check' says why");
        }

        if (planned is null)
        {
            Errors.Warn($"give --forecast the instance that {planPath} was solved for, to see each scene's planned "
                + "gain and to make sure that both days have the same values");
        }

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
}
