using System.Diagnostics;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Silo.Campaigns;

namespace GeoCape.Client.Batches;

/// <summary>
/// The valid instances among some paths. Each bad file is reported as it is met, and the rest are kept.
/// </summary>
internal sealed class InstanceBatch
{
    /// <summary>A batch of so few files keeps them parsed, which spares reading each twice more.</summary>
    private const int MostKept = 4;

    public List<SubmittedInstance> Instances { get; } = [];

    public bool HasBadInput { get; private set; }

    /// <summary>By the instances' names.</summary>
    public Dictionary<string, Reading> Readings { get; } = [];

    /// <param name="paths">Instance files, and folders of them.</param>
    /// <param name="from">
    /// A result to start the one instance from, or a folder of results named after the instances.
    /// </param>
    /// <param name="cancellation">Ends the reading.</param>
    /// <param name="results">A folder whose results for these very instances are to be gone on from.</param>
    /// <exception cref="BadInputException">
    /// Two files would share a result file, or the start cannot be meant for them.
    /// </exception>
    public static InstanceBatch Read(
        string[] paths, string? from, CancellationToken cancellation, string? results = null)
    {
        var batch = new InstanceBatch();
        var files = new List<string>();
        Array.ForEach(paths, path => Attempt(() => files.AddRange(FilesIn(path))));
        files = [.. files.DistinctBy(Path.GetFullPath)];
        RefuseSharedStems(files);
        if (from is not null && files.Count > 1 && !Directory.Exists(from))
        {
            throw new BadInputException(
                $"--from {from} must be a folder of results, as there are {files.Count} instances");
        }

        foreach (var file in files)
        {
            cancellation.ThrowIfCancellationRequested();
            Attempt(() => batch.Add(file, StartOf(file, from), results, isKept: files.Count <= MostKept));
        }

        if (from is not null && batch.Instances.Count > 0 && files.TrueForAll(file => StartOf(file, from) is null))
        {
            Errors.Warn($"{from} holds no result for any of these instances");
        }

        return batch;

        void Attempt(Action read)
        {
            try
            {
                read();
            }
            catch (BadInputException bad)
            {
                Errors.Report(bad.Message);
                batch.HasBadInput = true;
            }
        }
    }

    /// <summary>The instance that was submitted as this text, if it is still at hand.</summary>
    public Instance? Parsed(string json) =>
        Instances.Count <= MostKept && Instances.Find(one => one.Json == json) is { } submitted
            ? Readings[submitted.Item.Name].Instance
            : null;

    /// <summary>Counts the time that storing the batch took as reading, shared out by the instances' sizes.</summary>
    public void AddStoringTime(TimeSpan took)
    {
        var perCharacter = took.TotalSeconds / Instances.Sum(one => (double)one.Json.Length);
        foreach (var (item, json) in Instances)
        {
            var reading = Readings[item.Name];
            Readings[item.Name] = reading with { Seconds = reading.Seconds + (perCharacter * json.Length) };
        }
    }

    private static List<string> FilesIn(string path)
    {
        if (!Directory.Exists(path))
        {
            return path.Length > 0 ? [path] : throw new BadInputException("an instance's path is empty");
        }

        return FolderFiles.Instances(path);
    }

    private static void RefuseSharedStems(List<string> files)
    {
        var names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var stems = files.GroupBy(Path.GetFileNameWithoutExtension, names);
        if (stems.FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new BadInputException(
                $"{clash.First()} and {clash.Last()} would both be written to {clash.Key}{ResultFile.Suffix}; "
                + "rename one");
        }
    }

    private static string? StartOf(string file, string? from) => !Directory.Exists(from) ? from
        : FolderFiles.ResultFor(file, from) is var start && File.Exists(start) ? start
        : null;

    private static SubmittedInstance StartFrom(SubmittedInstance submitted, Problem problem, string path)
    {
        var result = ResultFile.Read(path);
        try
        {
            submitted = submitted.StartingFrom(problem, result);
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{path}: cannot start {submitted.Item.Name} from it: {fault.Message}", fault);
        }

        if (submitted.Starts[^1].Gain is var gain && !Tolerance.AreEqual(gain, result.Gain))
        {
            Errors.Warn(
                $"{path} states a gain of {Wording.Amount(result.Gain)}, "
                + $"but its schedule gains {Wording.Amount(gain)} here");
        }

        return submitted;
    }

    private static SubmittedInstance GoOnFromEarlier(SubmittedInstance submitted, Instance instance, string path)
    {
        try
        {
            return ResultFiles.Earlier(path, submitted.Item.Hash) is { } earlier
                ? submitted.StartingFrom(new Problem(instance), earlier.Result)
                : submitted;
        }
        catch (BadInputException)
        {
            // Nobody asked to start from it, and it is about to be replaced.
            return submitted;
        }
    }

    private void Add(string file, string? start, string? results, bool isKept)
    {
        var started = Stopwatch.GetTimestamp();
        var (instance, stem) = (InstanceFile.Read(file), Path.GetFileNameWithoutExtension(file));
        if (!CampaignRules.IsFileStem(stem))
        {
            throw new BadInputException($"{file}: the name is too long for a result file");
        }

        var submitted = SubmittedInstance.Of(stem, instance);
        if (start is not null)
        {
            submitted = StartFrom(submitted, new Problem(instance), start);
        }

        if (results is not null)
        {
            submitted = GoOnFromEarlier(submitted, instance, FolderFiles.ResultFor(file, results));
        }

        Instances.Add(submitted);
        Readings[stem] = new Reading(Stopwatch.GetElapsedTime(started).TotalSeconds, isKept ? instance : null);
    }

    /// <summary>How long a file took to read and store, and in a small batch what it held.</summary>
    internal sealed record Reading(double Seconds, Instance? Instance);
}
