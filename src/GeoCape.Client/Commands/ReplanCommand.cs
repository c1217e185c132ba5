using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Replanning;

namespace GeoCape.Client.Commands;

internal static class ReplanCommand
{
    private static readonly Argument<string> Forecast =
        new("instance") { Description = "The instance of the new forecast" };

    private static readonly Option<string> Previous =
        new("--previous") { Description = "The result that was being followed", HelpName = "result", Required = true };

    private static readonly Option<string> Now =
        new("--now") { Description = "What began before this slot or time stays", HelpName = "when", Required = true };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Folder for the result and the derived instance",
        HelpName = "dir",
        DefaultValueFactory = _ => "results",
    };

    private static readonly Option<string[]> Failed =
        Repeatable("--failed", "scene@when", "A past observation that yielded nothing");

    private static readonly Option<string[]> Pins =
        Repeatable("--pin", "scene@when[,mode]", "An observation that the plan must hold");

    private static readonly Option<string[]> Blocks =
        Repeatable("--block", "when..when", "A stretch without the instrument");

    private static readonly Option<bool> Release =
        new("--release") { Description = "Forget the previous replan's pins and blocks" };

    private static readonly Option<TimeSpan?> TimeLimit =
        Options.Duration("--time-limit", "Solving time [default: 60s]");

    private static readonly Option<double?> Gap =
        Options.Gap("--gap", "Stop at this gap, such as 0.01 or 1% [default: 0]");

    private static readonly Option<bool> Certify = Options.Certify();

    private static readonly Option<int?> Threads =
        Options.Integer("--threads", "Solver threads [default: all cores]", 1, 4096);

    private static readonly Option<int?> Seed =
        Options.Integer("--seed", "Seed of the random choices [default: 0]", int.MinValue);

    private static readonly Option<string[]> Strategies = Options.List("--strategies", "Run only these, as for solve");

    public static Command Create()
    {
        var command = new Command("replan", "Keep the past of a plan, and solve the rest on a new forecast.")
        {
            Forecast, Previous, Now, Out, Failed, Pins, Blocks, Release, TimeLimit, Gap, Certify, Threads, Seed,
            Strategies,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static Option<string[]> Repeatable(string name, string valueName, string description) =>
        new(name) { Description = $"{description}; may be repeated", HelpName = valueName };

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var folder = parsed.GetRequiredValue(Out);
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new BadInputException($"--out needs a folder, and {TerminalText.Quote(folder)} is not one");
        }

        await ReplanAsync(parsed, InstanceFile.Read(parsed.GetRequiredValue(Forecast)), interruption);
        return interruption.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }

    /// <summary>Replans a forecast that need not be on disk: its path only names the files that are written.</summary>
    public static async Task<(string Instance, string Result)> ReplanAsync(
        ParseResult parsed, Instance forecast, CancellationToken interruption)
    {
        var (forecastPath, previousPath) = (parsed.GetRequiredValue(Forecast), parsed.GetRequiredValue(Previous));
        var (folder, previous) = (parsed.GetRequiredValue(Out), ResultFile.ReadClaims(previousPath));
        Derivation.CheckPrevious(forecast, previous, previousPath);
        var request = ReadRequest(parsed, forecast);
        if (ReplanFiles.InstanceOf(previousPath, previous.Result) is { } earlier)
        {
            forecast = CarryOver(forecast, earlier, request.Now, parsed.GetValue(Release));
        }

        var problem = new Problem(Derivation.Derive(forecast, previous.Result.Observations, request, forecastPath));
        WarnOfOddities(problem, request);
        var options = ReadOptions(parsed);
        var replanner = new Replanner(problem, previous.Result, options);
        Console.Error.WriteLine($"replanning from {Wording.Slot(forecast, request.Now)} "
            + $"for at most {Wording.Seconds(options.TimeLimit.TotalSeconds)}; Ctrl-C keeps the best plan so far");
        var result = await Task.Run(() => replanner.Solve(interruption), CancellationToken.None);
        foreach (var note in result.Provenance?.Notes ?? [])
        {
            Errors.Warn(note);
        }

        var paths = ReplanFiles.Choose(folder, forecastPath, previousPath, request.Now);
        InstanceFile.Write(paths.Instance, problem.Instance);
        ResultFile.Write(paths.Result, problem.Instance, result);
        var changes = PlanChanges.Lines(problem, request.Now, previous.Result, result, replanner.SalvagedGain);
        Console.WriteLine(string.Join(Environment.NewLine, changes));
        Console.WriteLine(TerminalText.Safe($"Wrote {paths.Result} and its instance, {paths.Instance}"));
        return paths;
    }

    private static ReplanRequest ReadRequest(ParseResult parsed, Instance forecast)
    {
        var syntax = new ReplanSyntax(forecast, Warnings.Once());
        return new ReplanRequest(syntax.Now(parsed.GetRequiredValue(Now)))
        {
            Failed = [.. parsed.GetValue(Failed)!.Select(text => syntax.Observation(Failed.Name, text))],
            Pins = [.. parsed.GetValue(Pins)!.Select(text => syntax.Observation(Pins.Name, text))],
            Blocks = [.. parsed.GetValue(Blocks)!.Select(syntax.Block)],
        };
    }

    private static SolveOptions ReadOptions(ParseResult parsed) => new()
    {
        TimeLimit = parsed.GetValue(TimeLimit) ?? new SolveOptions().TimeLimit,
        Gap = parsed.GetValue(Gap) ?? 0,
        Certify = parsed.GetValue(Certify),
        Threads = parsed.GetValue(Threads),
        Seed = parsed.GetValue(Seed) ?? 0,
        Strategies = parsed.GetValue(Strategies) ?? [],
    };

    private static Instance CarryOver(Instance forecast, Instance earlier, int now, bool isReleased)
    {
        var carried = Derivation.CarryOver(forecast, earlier, isReleased ? int.MaxValue : now);
        (int Count, string Noun)[] marks =
        [
            (carried.Fixed.Except(forecast.Fixed).Count(), "pin"),
            (carried.Blocked.Except(forecast.Blocked).Count(), "block"),
        ];
        var kept = marks.Where(mark => mark.Count > 0).Select(mark => Wording.Count(mark.Count, mark.Noun)).ToList();
        if (kept.Count > 0)
        {
            Console.Error.WriteLine(
                $"keeping {string.Join(" and ", kept)} of the previous replan, as --release is not given");
        }

        return carried;
    }

    private static void WarnOfOddities(Problem problem, ReplanRequest request)
    {
        if (request.Now > 0 && Array.TrueForAll(problem.Scenes, scene => scene.Open.Length == 0))
        {
            Errors.Warn($"no scene can be observed from slot {request.Now} on, so there is nothing left to plan");
        }

        foreach (var pin in request.Pins.Select(pin => problem.ToPlacement(pin)!.Value))
        {
            if (problem.Scenes[pin.Scene] is var scene && !scene.Fits(pin.Slot, pin.Mode))
            {
                Errors.Warn($"{TerminalText.Quote(scene.Id)} is pinned at slot {pin.Slot}, "
                    + "which is outside its windows or blocked");
            }
        }
    }
}
