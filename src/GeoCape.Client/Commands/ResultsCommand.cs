using System.CommandLine;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core.Files;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Commands;

internal sealed class ResultsCommand
{
    private readonly Argument<string> name = CampaignCommand.NameArgument();

    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the results",
        HelpName = "dir",
        DefaultValueFactory = _ => "results",
    };

    private readonly Option<string?> zip =
        File("--zip", "Write one zip instead, with the schedules and a summary as CSV");

    private readonly Option<string?> history =
        File("--history", "Also write gain, bound and gap against time and core-seconds, as CSV");

    private readonly Option<string?> plot = File("--plot", "Also draw them, as SVG");
    private readonly Option<bool> fresh = new("--fresh") { Description = "Replace earlier results, even better ones" };

    public static Command Create()
    {
        var own = new ResultsCommand();
        var command = new Command("results", "Write a campaign's best results so far as files.")
        {
            own.name, own.output, own.zip, own.history, own.plot, own.fresh,
        };
        command.Validators.Add(given =>
        {
            if (given.GetResult(own.zip) is not null && given.GetResult(own.output) is { Implicit: false })
            {
                given.AddError("give either --out or --zip");
            }
        });
        return command.Connected(own.RunAsync);
    }

    private static Option<string?> File(string name, string description) =>
        new(name) { Description = description, HelpName = "file" };

    /// <returns>How many files there are, and how many of them are optimal.</returns>
    private static async Task<(int Written, int Optimal)> WriteFolderAsync(
        ResultFiles folder, CampaignStatus status, List<InstanceStatus> instances, CancellationToken cancellation)
    {
        var (written, optimal, kept) = (0, 0, 0);
        var limits = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation };
        await Parallel.ForEachAsync(instances, limits, async (instance, token) =>
        {
            if (await folder.WriteAsync(status, instance, token) is (_, var best))
            {
                Interlocked.Increment(ref written);
                Interlocked.Add(ref optimal, best.Result.IsOptimal ? 1 : 0);
                Interlocked.Add(ref kept, best.IsEarlier ? 1 : 0);
            }
        });
        ResultFiles.NoteKept(kept);
        return (written, optimal);
    }

    private static int WriteZip(ResultsZip zip, string path, CancellationToken cancellation)
    {
        var written = 0;
        AtomicFile.WriteBytes(path, file => written = zip.WriteAsync(file, cancellation).GetAwaiter().GetResult());
        return written;
    }

    private async Task<int> RunAsync(CampaignClient campaigns, ParseResult parsed, CancellationToken cancellation)
    {
        var status = await campaigns.StatusAsync(parsed.GetRequiredValue(name), cancellation);
        var instances = await campaigns.AllInstancesAsync(status.Name, cancellation);
        var path = parsed.GetValue(zip) ?? parsed.GetRequiredValue(output);
        var (written, optimal) = parsed.GetValue(zip) is null
            ? await WriteFolderAsync(new(campaigns, path, parsed.GetValue(fresh)), status, instances, cancellation)
            : (WriteZip(new ResultsZip(campaigns, status, instances), path, cancellation), status.Optimal);

        var failed = instances.FindAll(instance => instance.State == InstanceState.Failed);
        failed.ForEach(instance => Errors.Report($"{instance.Name}: {instance.Error}"));
        var unstarted = instances.Count - written - failed.Count;
        Console.WriteLine(
            $"{Figures.Count(written, "result")} in {path}, {optimal} optimal"
            + (unstarted > 0 ? $"; {unstarted} not started" : "")
            + (status.IsOver() ? "" : "; the campaign is still running"));
        if (parsed.GetValue(history) is not null || parsed.GetValue(plot) is not null)
        {
            var histories = await InstanceHistory.FetchAsync(campaigns, status, instances, cancellation);
            WriteHistories(parsed, status, histories);
        }

        return failed.Count > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    private void WriteHistories(ParseResult parsed, CampaignStatus status, List<InstanceHistory> histories)
    {
        if (parsed.GetValue(history) is { } table)
        {
            Destination.Write(table, [], writer => InstanceHistory.WriteCsv(writer, histories));
            Destination.Announce(table, $"the history of {Figures.Count(histories.Count, "instance")}");
        }

        if (parsed.GetValue(plot) is { } picture)
        {
            var shown = HistoryPlot.Choose(histories);
            Destination.Write(picture, [], writer => writer.Write(HistoryPlot.Draw(status.Name, shown)));
            Destination.Announce(
                picture,
                Figures.Count(shown.Count, "instance")
                + (shown.Count < histories.Count ? $" of {histories.Count}, those with the widest gaps" : ""));
        }
    }
}
