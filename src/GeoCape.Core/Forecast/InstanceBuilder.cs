using GeoCape.Core.Files;
using GeoCape.Core.Formats.Csv;
using GeoCape.Core.Model;
using GeoCape.Core.Sky;
using GeoCape.Core.Validation;

namespace GeoCape.Core.Forecast;

/// <summary>Makes an instance of a list of scenes and a cloud forecast.</summary>
/// <param name="settings">The day, the limits and the gain.</param>
/// <param name="warn">Told of whatever was assumed or left out, possibly more than once.</param>
internal sealed class InstanceBuilder(BuildSettings settings, Action<string> warn)
{
    /// <exception cref="BadInputException">
    /// A table or a setting is at fault, or the instance is past a limit.
    /// </exception>
    public Instance Build(string scenesPath, string cloudsPath)
    {
        var slots = settings.SlotsWithin(settings.Hours * 3600);
        if (slots is < 1 or > Limits.Slots)
        {
            throw new BadInputException(
                $"--hours {settings.Hours} in slots of {settings.SlotSeconds} s must make from 1 to "
                    + $"{Limits.Slots:N0} slots");
        }

        var instance = new Instance
        {
            Name = settings.Name,
            Start = settings.Start,
            SlotSeconds = settings.SlotSeconds,
            Gain = SceneTable.SharedGain(settings),
            Scenes = new SceneTable(Open(scenesPath, SceneTable.Columns), settings, warn).Read(),
        };
        var clouds = new CloudTable(Open(cloudsPath, CloudTable.Columns), settings, warn).Read();
        var ids = instance.Scenes.Select(scene => scene.Id).ToList();
        if (clouds.Keys.Except(ids).ToList() is [var stranger, ..] strangers)
        {
            var suggestion = Refusal.Suggest(stranger, ids.Except(clouds.Keys));
            warn($"{cloudsPath}: readings for {Some(strangers)} are ignored, "
                + $"as {scenesPath} has no such scene{suggestion}");
        }

        instance = instance with
        {
            Scenes = WithWindows(instance, slots, clouds, cloudsPath),
            Setups = SlewSetups.Of(instance.Scenes, settings),
        };
        InstanceValidator.Validate(instance, scenesPath);
        return instance;
    }

    private static string Some(List<string> ids) => Wording.Some(ids.ConvertAll(TerminalText.Quote));

    private CsvTable Open(string path, CsvColumn[] columns) =>
        CsvTable.Parse(
            CsvDecoder.Decode(InputFile.ReadBytes(path).Span, path, settings.Encoding, warn), path, columns, warn);

    private List<Scene> WithWindows(
        Instance instance, int slots, Dictionary<string, CloudSeries> clouds, string cloudsPath)
    {
        var day = Enumerable.Range(0, slots).Select(slot => instance.TimeOf(slot)!.Value)
            .Select(time => (Time: time, Overhead: Sun.Overhead(time))).ToArray();
        var (scenes, outOfSight, unread) = (new List<Scene>(), new List<string>(), new List<(string Id, int Slot)>());
        var observable = 0L;
        foreach (var scene in instance.Scenes)
        {
            var (lat, lon) = (scene.Lat!.Value, scene.Lon!.Value);
            if (Satellite.ViewAngleDegrees(settings.SatelliteLon, lat, lon) > settings.MaxViewAngle)
            {
                outOfSight.Add(scene.Id);
                scenes.Add(scene);
                continue;
            }

            var series = clouds.GetValueOrDefault(scene.Id) ?? new CloudSeries([]);
            if (Array.FindIndex(day, slot => series.CoverAt(slot.Time) is null) is >= 0 and var firstUnread)
            {
                unread.Add((scene.Id, firstUnread));
            }

            // The margin lets 60% meet a limit of 0.6 however each was rounded.
            var windows = SlotRange.Merge(Enumerable.Range(0, slots)
                .Where(slot => series.CoverAt(day[slot].Time) <= settings.MaxCloud + 1e-9
                    && Sun.ZenithDegrees(day[slot].Overhead, lat, lon) < settings.MaxZenith)
                .Select(slot => new SlotRange(slot, slot)));
            observable += windows.Sum(window => window.Length);
            scenes.Add(observable <= Limits.SceneSlots
                ? scene with { Windows = windows }
                : throw new BadInputException(
                    $"more observable scene-slots than the limit of {Limits.SceneSlots:N0}; "
                        + "use longer slots or fewer hours"));
        }

        if (outOfSight.Count > 0)
        {
            warn($"{Some(outOfSight)} cannot be observed: the view angle from longitude {settings.SatelliteLon} "
                + $"is above {settings.MaxViewAngle} degrees (--satellite-lon, --max-view-angle)");
        }

        if (unread.Count > 0)
        {
            warn($"{cloudsPath}: time without a reading is unobservable: {Some([.. unread.Select(gap => gap.Id)])}, "
                + $"the first of them from {IsoTime.Format(day[unread[0].Slot].Time)}");
        }

        return scenes;
    }
}
