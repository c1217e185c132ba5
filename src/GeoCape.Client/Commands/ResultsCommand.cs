using System.CommandLine;
using GeoCape.Client.Batches;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Grains.Contracts;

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
        var command = new Command("results", "Write a campaign's best results so far as files.") { name, output };
        return command.Connected(async (campaigns, parsed, cancellation) =>
        {
            var status = await campaigns.StatusAsync(parsed.GetRequiredValue(name), cancellation);
            var instances = await campaigns.AllInstancesAsync(status.Name, cancellation);
            var (folder, written) = (new ResultFiles(campaigns, parsed.GetRequiredValue(output)), 0);
            var limits = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation };
            await Parallel.ForEachAsync(instances, limits, async (instance, token) =>
                Interlocked.Add(ref written, await folder.WriteAsync(status, instance, token) is null ? 0 : 1));

            var failed = instances.FindAll(instance => instance.State == InstanceState.Failed);
            failed.ForEach(instance => Errors.Report($"{instance.Name}: {instance.Error}"));
            var unstarted = instances.Count - written - failed.Count;
            Console.WriteLine(
                $"{Figures.Count(written, "result")} in {parsed.GetRequiredValue(output)}, {status.Optimal} optimal"
                + (unstarted > 0 ? $"; {unstarted} not started" : "")
                + (status.IsOver() ? "" : "; the campaign is still running"));
            return failed.Count > 0 ? ExitCode.Failed : ExitCode.Done;
        });
    }
}
