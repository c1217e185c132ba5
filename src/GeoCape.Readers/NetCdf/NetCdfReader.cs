using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Native;
using GeoCape.Readers.NetCdf.Cf;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.NetCdf;

/// <summary>Reads the cloud of a NetCDF file by the CF conventions.</summary>
internal sealed class NetCdfReader(Content content, CloudCollector collector)
{
    /// <summary>Of a variable that claims the unit 1, so many values are looked at for a sign of percent.</summary>
    private const int SampledValues = 4_000_000;

    private readonly string source = content.Name;
    private readonly ReadSettings settings = collector.Settings;

    /// <exception cref="NoCloudException">No variable holds the cloud that is wanted.</exception>
    public void Read()
    {
        try
        {
            using var hdf5 = content.Kind == ContentKind.Hdf5 ? new Hdf5File(content.Stream) : null;
            Read(hdf5?.Variables() ?? new ClassicFile(content.Stream).Variables());
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            throw Damaged(error);
        }
        catch (Exception error) when (content.Kind == ContentKind.Hdf5
            && error is not (BadInputException or NoCloudException))
        {
            // PureHDF meets damage, and what it does not know, with exceptions of every kind.
            ReadByLibrary(error, error is RareStorageException ? error.Message
                : error.Message.Contains("data layout message") ? "it has the layout of HDF5 2"
                : error.Message.Contains("Byte order") ? "its numbers are big-endian"
                : null);
        }
    }

    /// <param name="first">What stopped the built-in reader.</param>
    /// <param name="rarity">Why a sound file would have done so; null where it may as well be damaged.</param>
    private void ReadByLibrary(Exception first, string? rarity)
    {
        var child = ChildProcess.Start(LibNetCdf.Library, source);
        using var file = child is not null ? new LibraryFile(child, content.Stream)
            : rarity is null ? throw Damaged(first) : throw Refusal.Of(
                source,
                $"{rarity}, so it needs libnetcdf; install the package netcdf-bin (Debian, Ubuntu), netcdf (Fedora, "
                    + $"Homebrew) or libnetcdf (conda), or set {LibNetCdf.Variable} to the library's file");
        try
        {
            Read(file.Variables());
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException)
        {
            throw rarity is null ? Damaged(first) : Refusal.Of(
                source,
                $"{rarity}, and the installed libnetcdf cannot read it ({error.Message}); unless the file is damaged, "
                    + $"a newer one can, and {LibNetCdf.Variable} names its file");
        }
    }

    private BadInputException Damaged(Exception error) => new(
        TerminalText.Safe(
            $"{source}: this NetCDF file is {(error is EndOfStreamException ? "cut off" : "damaged")}; fetch it again"),
        error);

    private void Read(List<Variable> variables)
    {
        var fields = CloudVariable.Choose(variables, settings, source);
        CloudCollector.Expect(source, fields.Sum(field => field.Count) * collector.Sites.Count);

        // Nothing is handed on until all is read, as the library may yet have to start over.
        fields.ConvertAll(field => Read(field, fields.Count > 1)).ForEach(offer => offer());
    }

    private Action Read(CloudField field, bool isOneOfSeveral)
    {
        var (cloud, sites) = (field.Variable, collector.Sites.Count);
        var place = $"{source}: variable {TerminalText.Quote(cloud.Path)}";
        try
        {
            var times = cloud.Length > 0
                ? field.Fields(source, isOneOfSeveral)
                : throw new NotSupportedException("it holds no values");
            var (key, grid) = field.Place.Grid(settings.MaxDistanceKm);
            var (footprints, blocks) = (collector.Place(key, grid), new BlockReader(field));
            var scale = new CoverScale(UnitOf(cloud), settings, source);
            var coverOf = field.Mask is { } mask ? Classes(cloud, mask) : Amounts(cloud, scale, blocks, place);
            var tallies = blocks.Read(footprints, sites, coverOf);
            return () =>
            {
                foreach (var (index, known) in times.Index().Where(time => time.Item is not null))
                {
                    var (time, origin) = known!.Value;
                    collector.Offer(footprints, tallies.AsSpan(index * sites, sites), time, origin);
                }

                scale.WarnIfMislabelled();
                collector.Chose($"the NetCDF variable {TerminalText.Quote(MemberNames.WithoutMember(cloud.Path))} "
                    + (field.Mask is null ? $"in {scale.Unit}" : "as a mask"));
            };
        }
        catch (NotSupportedException unknown)
        {
            throw Refusal.Of(place, unknown.Message);
        }
    }

    /// <summary>Converters may leave the unit in another attribute, or at the end of the title.</summary>
    private static string UnitOf(Variable cloud) =>
        ((string[])[cloud.Text("units"), cloud.Text("GRIB_units"), Tables.Heading.Of(cloud.Text("long_name")).Unit])
            .FirstOrDefault(unit => unit != "" && CoverScale.IsUnit(unit)) ?? "";

    private static Func<double, double?> Classes(Variable cloud, CloudMask mask)
    {
        var (numbers, covers) = (new StoredNumbers(cloud), new Dictionary<double, double?>());
        return stored => covers.TryGetValue(stored, out var cover) ? cover
            : covers[stored] = double.IsNaN(numbers.Value(stored)) ? null : mask.Cover(numbers.Unsigned(stored));
    }

    private static Func<double, double?> Amounts(Variable cloud, CoverScale scale, BlockReader blocks, string place)
    {
        var numbers = new StoredNumbers(cloud);

        // The sites' own cells may all be below 1 in a field of percent.
        var left = scale.HasUnit ? 0 : UnitOf(cloud) == "1" ? SampledValues : long.MaxValue;
        foreach (var block in left > 0 ? blocks.Blocks() : [])
        {
            Array.ForEach(block, stored => _ = numbers.Value(stored) > 1 ? CoverOf(stored) : null);
            if ((left -= block.Length) <= 0)
            {
                break;
            }
        }

        return CoverOf;

        // A byte's default fill value counts as one only where it cannot be a cover.
        double? CoverOf(double stored) => numbers.Value(stored) is var value
            && (double.IsNaN(value) || (stored == cloud.Type.DefaultFill && !scale.IsCover(value)))
            ? null
            : scale.Fraction(value, cause => Refusal.Of(place, $"{value:G6} {cause}"));
    }
}
