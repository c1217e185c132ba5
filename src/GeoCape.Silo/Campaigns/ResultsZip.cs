using System.IO.Compression;
using System.Text;
using System.Text.Json;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Schedules;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using static GeoCape.Core.Formats.CsvRows;

namespace GeoCape.Silo.Campaigns;

/// <summary>A campaign's best results so far, their schedules and a summary, as one streamed zip.</summary>
internal sealed class ResultsZip(CampaignClient campaigns, CampaignStatus campaign, List<InstanceStatus> instances)
{
    private const int FetchedAtOnce = 8;

    private static readonly string[] Header =
    [
        "instance", "title", "label", "stopReason", "gain", "bound", "gap", "seconds", "observations", "result",
        "schedule", "error",
    ];

    /// <returns>How many results it holds.</returns>
    public async Task<int> WriteAsync(Stream output, CancellationToken cancellation)
    {
        // Disposing it writes the table of contents, which after a failure would make a part look like the whole.
        var zip = await ZipArchive.CreateAsync(output, ZipArchiveMode.Create, leaveOpen: true, null, cancellation);
        var (names, written) = (new PortableNames(), 0);
        using var summary = new StringWriter();
        using (var rows = new CsvRows(summary))
        {
            rows.Write(Header);
            foreach (var batch in instances.Chunk(FetchedAtOnce))
            {
                var plans = await Task.WhenAll(batch.Select(instance => FetchAsync(instance, cancellation)));
                foreach (var (instance, plan) in batch.Zip(plans))
                {
                    var stem = names.Take(instance.Name);
                    var (result, schedule) = ($"results/{stem}{ResultFile.Suffix}", $"schedules/{stem}.csv");
                    rows.Write(Row(instance, plan?.Result, result, schedule));
                    if (plan is not null)
                    {
                        await AddAsync(zip, result, plan.Json, cancellation);
                        await AddAsync(zip, schedule, plan.Csv, cancellation);
                        written++;
                    }
                }
            }
        }

        await AddAsync(zip, "summary.csv", summary.ToString(), cancellation);
        await zip.DisposeAsync();
        return written;
    }

    /// <summary>The figures are the file's, which may be newer than the list's.</summary>
    private static string[] Row(InstanceStatus instance, SolveResult? result, string resultFile, string scheduleFile) =>
    [
        Text(instance.Name), Text(instance.Title), JsonNamingPolicy.CamelCase.ConvertName($"{instance.Label}"),
        instance.StopReason is { } reason ? ResultFile.NameOf(reason) : "",
        Number(result?.Gain), Number(result?.Bound), Number(result is { IsOptimal: true } ? 0 : result?.Gap),
        Number(result is null ? null : Math.Round(result.Seconds, 3)), Number(result?.Observations.Count),
        result is null ? "" : resultFile, result is null ? "" : scheduleFile, Text(instance.Error),
    ];

    private static async Task AddAsync(ZipArchive zip, string path, string text, CancellationToken cancellation)
    {
        await using var entry = await zip.CreateEntry(path).OpenAsync(cancellation);
        await entry.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation);
    }

    private async Task<Plan?> FetchAsync(InstanceStatus instance, CancellationToken cancellation)
    {
        if (instance.Error is not null
            || await campaigns.ResultAsync(campaign, instance, cancellation) is not { } result)
        {
            return null;
        }

        var problem = new Problem(await campaigns.DefinitionAsync(campaign.Name, instance, cancellation));
        if (ResultChecker.Place(problem, result.Observations, out var schedule) is { } fault)
        {
            throw new InvalidDataException($"the stored result of {TerminalText.Quote(instance.Name)}: {fault}");
        }

        using var csv = new StringWriter();
        ScheduleCsv.Write(csv, problem, schedule);
        return new Plan(result, ResultFile.ToJson(problem.Instance, result), csv.ToString());
    }

    private sealed record Plan(SolveResult Result, string Json, string Csv);
}
