using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.NetCdf;

/// <summary>Reads the cloud of a NetCDF file by the CF conventions.</summary>
internal static class NetCdfReader
{
    /// <exception cref="NoCloudException">No variable holds the cloud that is wanted.</exception>
    public static void Read(Content content, CloudCollector collector)
    {
        var place = content.Name;
        try
        {
            using var hdf5 = content.Kind == ContentKind.Hdf5 ? new Hdf5File(content.Stream) : null;
            var variables = hdf5?.Variables() ?? new ClassicFile(content.Stream).Variables();
            var cloud = CloudVariable.Choose(variables, collector.Settings.Variable, content.Name);
            place = $"{content.Name}: variable {TerminalText.Quote(cloud.Name)}";
            Read(cloud, new CfAxes(cloud, variables), content.Name, place, collector);
        }
        catch (NotSupportedException unknown)
        {
            throw Refusal.Of(place, unknown.Message);
        }
        catch (Exception error) when (error.Message.StartsWith("Byte order conversion", StringComparison.Ordinal))
        {
            throw Refusal.Of(content.Name, "big-endian NetCDF-4 is not read; convert it with 'nccopy -k cdf5'");
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException
            || (content.Kind == ContentKind.Hdf5 && error is not (BadInputException or NoCloudException)))
        {
            // The HDF5 library meets damage with exceptions of every kind.
            throw new BadInputException(
                TerminalText.Safe($"{content.Name}: this NetCDF file is "
                    + (error is EndOfStreamException
                        ? "cut off; fetch it again"
                        : "damaged, or packed by a filter that is not read")),
                error);
        }
    }

    private static void Read(Variable cloud, CfAxes axes, string source, string place, CloudCollector collector)
    {
        var (settings, sites) = (collector.Settings, collector.Sites.Count);
        var count = axes.Others.Aggregate(1.0, (product, dimension) => product * cloud.Shape[dimension]);
        if (cloud.Length == 0 || count * sites > CloudCollector.MostReadingsInFile)
        {
            throw Refusal.Of(place, cloud.Length == 0
                ? "it holds no values"
                : $"more readings for these scenes than the limit of {CloudCollector.MostReadingsInFile:N0}");
        }

        var (fields, footprints) = (axes.Fields(source), collector.Place(axes.Grid(settings.MaxDistanceKm)));
        var (numbers, scale) = (new StoredNumbers(cloud), new CoverScale(cloud.Text("units"), settings, source));
        var tallies = new BlockReader(cloud, axes, footprints).Read(fields.Length, sites, stored =>
            numbers.Value(stored) is var value && double.IsNaN(value)
                ? null
                : scale.Fraction(value, cause => Refusal.Of(place, $"{value:G6} {cause}")));
        foreach (var (index, field) in fields.Index())
        {
            if (field is var (time, origin))
            {
                collector.Offer(footprints, tallies.AsSpan(index * sites, sites), time, origin);
            }
        }

        scale.WarnIfMislabelled();
        collector.Chose($"the NetCDF variable {TerminalText.Quote(cloud.Name)} in {scale.Unit}");
    }
}
