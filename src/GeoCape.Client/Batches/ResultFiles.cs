using System.Diagnostics;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Batches;

/// <summary>Writes a campaign's stored results as files, never losing what is better in one that is there.</summary>
/// <param name="campaigns">Has the results.</param>
/// <param name="folder">Takes them.</param>
/// <param name="isFresh">Replace earlier files, whatever they hold.</param>
/// <param name="batch">The instances, where this command has read them.</param>
internal sealed class ResultFiles(
    CampaignClient campaigns, string folder, bool isFresh = false, InstanceBatch? batch = null)
{
    public string Folder => folder;

    /// <summary>The result in a file, unless it cannot be read or says that it is of another instance.</summary>
    public static ResultClaims? Earlier(string path, string instanceHash)
    {
        try
        {
            return File.Exists(path) && ResultFile.ReadClaims(path) is var claims
                && (claims.Result.Provenance?.InstanceHash ?? instanceHash) == instanceHash
                    ? claims
                    : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    public static void NoteKept(int count)
    {
        if (count > 0)
        {
            Console.Error.WriteLine(
                $"note: kept {Wording.Count(count, "earlier result")}, which nothing here improves on; "
                + "--fresh replaces earlier results");
        }
    }

    public string PathOf(InstanceStatus instance) => CampaignRules.IsFileStem(instance.Name)
        ? Path.Combine(folder, instance.Name + ResultFile.Suffix)
        : throw new InvalidDataException($"the instance name '{instance.Name}' cannot name a file");

    /// <returns>What the file now holds; null when the instance has no result.</returns>
    public async Task<(Instance Instance, BetterResult Best)?> WriteAsync(
        CampaignStatus campaign, InstanceStatus status, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        if (await campaigns.ResultAsync(campaign, status, cancellation) is not { } result)
        {
            return null;
        }

        var (path, read) = (PathOf(status), batch?.Readings.GetValueOrDefault(status.Name));
        var instance = read?.Instance ?? await campaigns.DefinitionAsync(campaign.Name, status, cancellation);

        // The result may be newer than the status, whose certificate is then for another bound.
        var best = new BetterResult(result, status.IsCertified && status.Bound == result.Bound);
        if (!isFresh && Earlier(path, status.Hash) is { } earlier)
        {
            if (IsWrittenAlready(path, instance, result, earlier.Result))
            {
                return (instance, best);
            }

            best = BetterResult.Of(new Problem(instance), earlier, best);
        }

        if (!best.IsEarlier)
        {
            var written = read is null
                ? best.Result
                : WithTimes(best.Result, read.Seconds, Stopwatch.GetElapsedTime(started).TotalSeconds);
            ResultFile.Write(path, instance, written);
        }

        return (instance, best);
    }

    private static bool IsWrittenAlready(string path, Instance instance, SolveResult result, SolveResult earlier) =>
        earlier.Seconds == result.Seconds && File.ReadAllText(path) == ResultFile.ToJson(
            instance, WithTimes(result, earlier.Provenance?.ReadSeconds, earlier.Provenance?.WriteSeconds));

    private static SolveResult WithTimes(SolveResult result, double? reading, double? writing) =>
        result with { Provenance = result.Provenance! with { ReadSeconds = reading, WriteSeconds = writing } };
}
