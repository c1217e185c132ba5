using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Commands;

internal sealed class ResumeCommand
{
    private readonly Argument<string> name = CampaignCommand.NameArgument();
    private readonly Option<TimeSpan?> more = Options.Duration("--more", "Add this to each instance's time limit");

    private readonly Option<TimeSpan?> timeLimit =
        Options.Duration("--time-limit", "New solving time for each instance, counting what it has used");

    private readonly Option<double?> workLimit = SearchOptions.WorkLimit();
    private readonly Option<double?> gap = Options.Gap("--gap", "New target gap");
    private readonly Option<int?> seed = Options.Integer("--seed", "New seed of the random choices", int.MinValue);
    private readonly Option<string[]> strategies = Options.List("--strategies", "Go on with these strategies alone");
    private readonly Option<bool> certify = Options.Certify();

    private readonly Option<int?> priority =
        Options.Integer("--priority", "New priority", 1, CampaignSettings.HighestPriority);

    private readonly Option<TimeSpan?> deadline =
        Options.Duration("--deadline", "New deadline, from now; one that has passed is dropped");

    public static Command Create()
    {
        var own = new ResumeCommand();
        var command = new Command("resume", "Go on with a campaign's open instances, for longer or in another way.")
        {
            own.name, own.more, own.timeLimit, own.workLimit, own.gap, own.seed, own.strategies, own.certify,
            own.priority, own.deadline,
        };
        return command.Connected(own.RunAsync);
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private async Task<int> RunAsync(CampaignClient campaigns, ParseResult parsed, CancellationToken cancellation)
    {
        var campaign = parsed.GetRequiredValue(name);
        var before = await campaigns.StatusAsync(campaign, cancellation);
        await campaigns.ResumeAsync(campaign, ReadChanges(parsed), cancellation);
        var after = await campaigns.StatusAsync(campaign, cancellation);
        CampaignCommand.Warn(Notices.ForTerminal.OfResumed(before, after));
        if (after.TimeLimitSeconds > before.TimeLimitSeconds)
        {
            Console.Error.WriteLine($"the time limit is now {Figures.Time(after.TimeLimitSeconds)}");
        }

        CampaignCommand.Report(after);
        return ExitCode.Done;
    }

    private CampaignChanges ReadChanges(ParseResult parsed)
    {
        var changes = new CampaignChanges(
            parsed.GetValue(timeLimit),
            parsed.GetValue(gap),
            parsed.GetValue(priority),
            parsed.GetValue(deadline),
            parsed.GetValue(seed),
            IsGiven(parsed, strategies) ? parsed.GetValue(strategies) : null,
            IsGiven(parsed, certify) ? parsed.GetValue(certify) : null,
            parsed.GetValue(workLimit))
        {
            More = parsed.GetValue(more),
        };
        return changes.ReadingPlusAsMore(parsed.GetResult(timeLimit)?.Tokens[0].Value);
    }
}
