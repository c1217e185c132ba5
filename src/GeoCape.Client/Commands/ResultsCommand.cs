using System.CommandLine;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core.Files;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Commands;

internal static class ResultsCommand
{
    public static Command Create()
    {
        var name = CampaignCommand.NameArgument();
        var output = new Option<string>("--out")
        {
            Description = "Folder for the results",
            HelpName = "dir",
            DefaultValueFactory = _ => "results",
        };
        var zip = new Option<string?>("--zip")
        {
            Description = "Write one zip instead, with the schedules and a summary as CSV",
            HelpName = "file",
        };
        var command = new Command("results", "Write a campaign's best results so far as files.") { name, output, zip };
        command.Validators.Add(given =>
        {
            if (given.GetResult(zip) is not null && given.GetResult(output) is { Implicit: false })
            {
                given.AddError("give either --out or --zip");
            }
        });
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            var status = await campaigns.StatusAsync(parsed.GetRequiredValue(name), cancellation);
            var instances = await campaigns.AllInstancesAsync(status.Name, cancellation);
            var path = parsed.GetValue(zip) ?? parsed.GetRequiredValue(output);
            var written = parsed.GetValue(zip) is null
                ? await WriteFolderAsync(new ResultFiles(campaigns, path), status, instances, cancellation)
                : WriteZip(new ResultsZip(campaigns, status, instances), path, cancellation);

            var failed = instances.FindAll(instance => instance.State == InstanceState.Failed);
            failed.ForEach(instance => Errors.Report($"{instance.Name}: {instance.Error}"));
            var unstarted = instances.Count - written - failed.Count;
            Console.WriteLine(
                $"{Figures.Count(written, "result")} in {path}, {status.Optimal} optimal"
                + (unstarted > 0 ? $"; {unstarted} not started" : "")
                + (status.IsOver() ? "" : "; the campaign is still running"));
            return failed.Count > 0 ? ExitCode.Failed : ExitCode.Done;
        });
    }

    private static async Task<int> WriteFolderAsync(
        ResultFiles folder, CampaignStatus status, List<InstanceStatus> instances, CancellationToken cancellation)
    {
        var written = 0;
        var limits = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation };
        await Parallel.ForEachAsync(instances, limits, async (instance, token) =>
            Interlocked.Add(ref written, await folder.WriteAsync(status, instance, token) is null ? 0 : 1));
        return written;
    }

    private static int WriteZip(ResultsZip zip, string path, CancellationToken cancellation)
    {
        var written = 0;
        AtomicFile.WriteBytes(path, file => written = zip.WriteAsync(file, cancellation).GetAwaiter().GetResult());
        return written;
    }
}
