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
internal sealed record InstanceBatch(List<SubmittedInstance> Instances, bool HasBadInput)
{
    /// <param name="paths">Instance files, and folders of them.</param>
    /// <param name="from">
    /// A result to start the one instance from, or a folder of results named after the instances.
    /// </param>
    /// <param name="cancellation">Ends the reading.</param>
    /// <exception cref="BadInputException">
    /// Two files would share a result file, or the start cannot be meant for them.
    /// </exception>
    public static InstanceBatch Read(string[] paths, string? from, CancellationToken cancellation)
    {
        var (instances, hasBadInput) = (new List<SubmittedInstance>(), false);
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
            Attempt(() => instances.Add(Load(file, from)));
        }

        if (from is not null && instances.Count > 0 && instances.TrueForAll(instance => instance.WarmStart is null))
        {
            Errors.Warn($"{from} holds no result for any of these instances");
        }

        return new InstanceBatch(instances, hasBadInput);

        void Attempt(Action read)
        {
            try
            {
                read();
            }
            catch (BadInputException bad)
            {
                Errors.Report(bad.Message);
                hasBadInput = true;
            }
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

    private static SubmittedInstance Load(string file, string? from)
    {
        var (instance, stem) = (InstanceFile.Read(file), Path.GetFileNameWithoutExtension(file));
        if (!CampaignRules.IsFileStem(stem))
        {
            throw new BadInputException($"{file}: the name is too long for a result file");
        }

        var start = Directory.Exists(from) ? Path.Combine(from, stem + ResultFile.Suffix) : from;
        return start is null || (start != from && !File.Exists(start))
            ? SubmittedInstance.Of(stem, instance)
            : LoadWithStart(stem, instance, start);
    }

    private static SubmittedInstance LoadWithStart(string stem, Instance instance, string start)
    {
        var result = ResultFile.Read(start);
        try
        {
            var submitted = SubmittedInstance.Of(stem, instance, result);
            var gain = ScheduleRules.Gain(new Problem(instance), submitted.WarmStart!.Schedule!);
            if (!Tolerance.AreEqual(gain, result.Gain))
            {
                Errors.Warn(
                    $"{start} states a gain of {Wording.Amount(result.Gain)}, "
                    + $"but its schedule gains {Wording.Amount(gain)} here");
            }

            return submitted;
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{start}: cannot start {stem} from it: {fault.Message}", fault);
        }
    }
}
