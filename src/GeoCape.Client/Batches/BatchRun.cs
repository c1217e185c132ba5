using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Batches;

/// <summary>Follows a submitted batch to its end, and writes each result as soon as it is final.</summary>
internal sealed class BatchRun(CampaignClient campaigns, string campaign, ResultFiles folder, bool waitsForStore)
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(30);

    /// <summary>By name: the figures that the campaign had when its file was written, and those of the file.</summary>
    private readonly Dictionary<string, (InstanceStatus Stored, InstanceStatus InFile, bool IsKept)> written = [];
    private readonly List<string> notes = [];

    /// <summary>By name, the results that miss a required request.</summary>
    private readonly Dictionary<string, (Instance Instance, SolveResult Result)> unmet = [];

    /// <returns>The exit code.</returns>
    public async Task<int> RunAsync(CancellationToken interruption)
    {
        var wasInterrupted = false;
        try
        {
            await ProgressView.ShowAsync(campaigns.WatchAsync(campaign, interruption), TakeAsync);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            Console.Error.WriteLine("interrupted: writing the best results so far");
            wasInterrupted = true;
            using var patience = new CancellationTokenSource(LongestStop);
            await campaigns.StopAsync(campaign, patience.Token);
        }

        var (status, instances) =
            (await campaigns.StatusAsync(campaign, default), await campaigns.AllInstancesAsync(campaign, default));
        foreach (var instance in instances.Where(instance => !IsWritten(instance)))
        {
            await WriteAsync(status, instance);
        }

        Conclude(instances.ConvertAll(one => written.TryGetValue(one.Name, out var file) ? file.InFile : one));
        var code = unmet.Values.Select(missed => UnmetRequests.Report(missed.Instance, missed.Result))
            .Append(ExitCode.Done).Max();
        return wasInterrupted ? ExitCode.Interrupted : status.Failed > 0 ? ExitCode.Failed : code;
    }

    private async Task TakeAsync(CampaignUpdate update)
    {
        try
        {
            foreach (var instance in update.Changed.Where(one => one.StopReason is not null && !IsWritten(one)))
            {
                await WriteAsync(update.Status, instance);
            }
        }
        catch (StorageException) when (waitsForStore)
        {
            // The cluster rides out an outage of its Redis; these results are fetched at the end.
        }

        if (update.Status.StorageFault is { } fault && !waitsForStore)
        {
            throw new StorageException($"{fault}; run the same command again to go on");
        }
    }

    private bool IsWritten(InstanceStatus instance) => instance.State == InstanceState.Finished
        && written.GetValueOrDefault(instance.Name).Stored is { } known
        && (known.Gain, known.Bound, known.StopReason) == (instance.Gain, instance.Bound, instance.StopReason);

    private async Task WriteAsync(CampaignStatus status, InstanceStatus instance)
    {
        unmet.Remove(instance.Name);
        if (instance.Error is not null && written.Remove(instance.Name))
        {
            // A late offer contradicted what had passed for a proof.
            File.Delete(folder.PathOf(instance));
        }
        else if (await folder.WriteAsync(status, instance, default) is var (definition, best))
        {
            var result = best.Result;
            var inFile = instance with
            {
                StopReason = result.StopReason,
                Gain = result.Gain,
                Bound = result.Bound,
                Gap = result.Gap,
                Seconds = result.Seconds,
                IsCertified = best.IsCertified,
            };
            written[instance.Name] = (instance, inFile, best.IsEarlier);
            if (definition.Requests.Zip(result.Requests).Any(one => one.First.IsRequired && one.Second.Missing > 0))
            {
                unmet[instance.Name] = (definition, result);
            }

            if (result.StopReason != StopReason.Optimal)
            {
                notes.AddRange((result.Provenance?.Notes ?? []).Select(note => $"{instance.Name}: {note}"));
            }
        }
    }

    private void Conclude(List<InstanceStatus> instances)
    {
        InstanceTable.Of(instances).Print();
        var optimal = instances.FindAll(instance => instance.IsOptimal());
        Console.WriteLine(
            $"{optimal.Count} of {instances.Count} optimal{Figures.BySolver(optimal.Count(one => !one.IsCertified))}; "
            + $"{Figures.Count(written.Count, "result")} in {folder.Folder}");
        notes.Distinct().ToList().ForEach(Errors.Warn);
        if (instances.Count(instance => instance.IsReused) is > 0 and var reused)
        {
            Console.Error.WriteLine(
                $"note: {Figures.Count(reused, "result")} from an earlier run; --fresh starts over, "
                + "and a larger --time-limit continues those not proved");
        }

        ResultFiles.NoteKept(written.Values.Count(file => file.IsKept));
        foreach (var failed in instances.Where(instance => instance.Error is not null))
        {
            Errors.Report($"{failed.Name}: {failed.Error}; --fresh discards its stored state");
        }
    }
}
