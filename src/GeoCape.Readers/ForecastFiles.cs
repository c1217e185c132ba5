using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.CloudTables;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Grib;
using GeoCape.Readers.Json;
using GeoCape.Readers.NetCdf;
using GeoCape.Readers.Packing;
using GeoCape.Readers.Points;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers;

/// <summary>Reads the cloud over some sites from files and folders, each told apart by its content.</summary>
internal static partial class ForecastFiles
{
    private static readonly EnumerationOptions Nested = new() { RecurseSubdirectories = true, MaxRecursionDepth = 8 };

    /// <exception cref="BadInputException">A file is damaged or leaves something open, or none holds cloud.</exception>
    public static CloudForecast Read(IReadOnlyList<string> paths, IReadOnlyList<Site> sites, ReadSettings settings) =>
        Collect(paths, sites, settings).Finish(NameOf(paths));

    /// <summary>The same, with the observations and each run kept apart.</summary>
    public static List<CloudRun> ReadRuns(
        IReadOnlyList<string> paths, IReadOnlyList<Site> sites, ReadSettings settings) =>
        Collect(paths, sites, settings).FinishRuns(NameOf(paths));

    /// <summary>The files that paths name, with each folder's in the order of their names.</summary>
    public static List<string> FilesIn(IEnumerable<string> paths) =>
    [
        .. paths.SelectMany(path => !Directory.Exists(path)
                ? [path]
                : Directory.EnumerateFiles(path, "*", Nested)
                    .Where(file => !Unpacker.IsHidden(Path.GetRelativePath(path, file)) && !IsIndex(file))
                    .Order(StringComparer.Ordinal).AsEnumerable())
            .DistinctBy(path => path.Length > 0 ? Path.GetFullPath(path) : ""),
    ];

    private static string NameOf(IReadOnlyList<string> paths) =>
        paths is [var only] ? only : $"{paths[0]} and {paths.Count - 1} more";

    private static CloudCollector Collect(IReadOnlyList<string> paths, IReadOnlyList<Site> sites, ReadSettings settings)
    {
        var collector = new CloudCollector(sites, settings);
        var (cloudless, hasCloud) = (new List<string>(), false);
        using var grib = new GribReader(collector);
        foreach (var file in FilesIn(paths))
        {
            Unpacker.Open(file, content =>
            {
                try
                {
                    Read(content, collector, grib);
                    hasCloud = true;
                }
                catch (NoCloudException none)
                {
                    cloudless.Add(none.Message);
                }
            });
        }

        var others = cloudless.Count > 1
            ? $" (and {Wording.Count(cloudless.Count - 1, "more file")} with no cloud)"
            : "";
        if (!hasCloud)
        {
            throw cloudless.Count > 0
                ? new BadInputException(TerminalText.Safe(cloudless[0] + others))
                : Refusal.Of(NameOf(paths), "it holds no files");
        }

        if (cloudless.Count > 0)
        {
            settings.Warn($"passing over {cloudless[0]}{others}");
        }

        return collector;
    }

    /// <summary>Servers and libraries keep these beside GRIB files.</summary>
    private static bool IsIndex(string path) => Path.GetExtension(path) is ".idx" or ".index" or ".gbx9" or ".ncx4";

    private static void Read(Content content, CloudCollector collector, GribReader grib)
    {
        switch (content.Kind)
        {
            case ContentKind.Grib:
                grib.Read(content);
                break;
            case ContentKind.NetCdf3 or ContentKind.Hdf5:
                new NetCdfReader(content, collector).Read();
                break;
            case ContentKind.Workbook:
                new CloudTable(collector).Read(Workbook.Read(content), content.Name);
                break;
            case ContentKind.Text:
                ReadText(content.ReadText(collector.Settings), content.Name, collector);
                break;
            default:
                throw new NoCloudException(
                    content.Name, content.Advice ?? "this is a map or a database, not a forecast");
        }
    }

    private static void ReadText(string text, string source, CloudCollector collector)
    {
        var kind = XmlNodes.IsXml(text) ? XmlNodes.KindOf(text) : null;
        if (kind == "kml")
        {
            Mosmix.Read(XmlNodes.Parse(text, source), source, collector);
            return;
        }

        if (kind is not null || string.IsNullOrWhiteSpace(text) || RawReport().IsMatch(text))
        {
            throw new NoCloudException(source, kind?.ToLowerInvariant() switch
            {
                null when string.IsNullOrWhiteSpace(text) => "the file is empty",
                null => "these are raw airport reports, which give no month and no position; fetch them as CSV",
                "html" or "head" or "body" or "error" or "" =>
                    "this is a web page, not a forecast; a download may have failed",
                _ => $"this XML ({TerminalText.Quote(kind)}) is not read; fetch the forecast as JSON or CSV",
            });
        }

        if (!JsonNodes.IsJson(text))
        {
            new CloudTable(collector).Read(Sheet.OfText(text, source), source);
            return;
        }

        JsonNodes.Read(text, source, root =>
        {
            if (!new PointForecasts(source, collector).TryRead(root))
            {
                new CloudTable(collector).Read(JsonRows.Of(root, source) ?? throw new NoCloudException(
                    source,
                    "this JSON holds no cloud as Open-Meteo, MET Norway or the Weather Service's gridpoints give it"));
            }
        });
    }

    [GeneratedRegex(@"\A([0-9/: ]{10,20}\r?\n)?((METAR|SPECI|TAF) )?[A-Z][A-Z0-9]{3} [0-9]{6}Z ")]
    private static partial Regex RawReport();
}
