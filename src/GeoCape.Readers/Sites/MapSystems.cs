using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace GeoCape.Readers.Sites;

/// <summary>
/// Brings a map from its own coordinate system to degrees. A datum is left as it is, as none lies a kilometre from
/// WGS 84 where it is used.
/// </summary>
internal static partial class MapSystems
{
    private const string Remedy = "export the map in WGS 84 (EPSG:4326)";

    /// <summary>Those that ProjNET inverts as PROJ does.</summary>
    private static readonly string[] Trusted =
    [
        "transverse_mercator", "lambert_conformal_conic", "lambert_conformal_conic_2sp", "albers",
        "albers_conic_equal_area", "lambert_azimuthal_equal_area", "mercator_1sp", "oblique_stereographic",
    ];

    /// <param name="features">With x east and y north.</param>
    /// <param name="wkt">The system in well-known text; empty where the file has none.</param>
    /// <param name="source">Names the file.</param>
    public static List<Feature> InDegrees(List<Feature> features, string wkt, string source)
    {
        if (wkt.Count('[') != wkt.Count(']'))
        {
            throw Refusal.Of(source, "its coordinate system is cut off or damaged; fetch it again");
        }

        var (meridian, unit) = (Number(Meridian().Match(wkt)) ?? 0, Number(AngleUnit().Match(wkt)));
        var degrees = Math.Round(double.RadiansToDegrees(unit ?? (Math.PI / 180)), 9);
        if (!wkt.Contains("PROJCS[") && !wkt.Contains("PROJCRS["))
        {
            return wkt.Trim('\ufeff', ' ', '\r', '\n') is not "" && !wkt.Contains("GEOG") && !wkt.Contains("Undefined")
                ? throw Refusal.Of(source, $"its coordinate system is damaged, or is not on the globe; {Remedy}")
                : (meridian, degrees) == (0, 1) ? features
                : Moved(features, (x, y) => ((x * degrees) + meridian, y * degrees), isProjected: false);
        }

        // This one is on a sphere, though its text names an ellipsoid.
        if (WebMercator().IsMatch(wkt))
        {
            return InDegreesByCode(features, "EPSG:3857", source);
        }

        var name = ProjectionName().Match(wkt).Groups[1].Value;
        try
        {
            var system = Trusted.Contains(name.ToLowerInvariant()) && (meridian, degrees) == (0, 1)
                ? Projected(wkt, name)
                : throw new NotSupportedException();
            return Inverted(features, system);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Refusal.Of(source, $"its coordinate system ({TerminalText.Quote(name)}) is not read; {Remedy}");
        }
    }

    /// <summary>The same for a system that is only named, such as EPSG:32618.</summary>
    public static List<Feature> InDegreesByCode(List<Feature> features, string name, string source)
    {
        const double Radius = 6_378_137;
        return (int?)Number(Code().Match(name)) switch
        {
            3857 or 900_913 or 102_100 => Moved(features, (x, y) => (
                double.RadiansToDegrees(x / Radius), double.RadiansToDegrees(Math.Atan(Math.Sinh(y / Radius))))),
            (> 32_600 and <= 32_660) or (> 32_700 and <= 32_760) or (> 26_900 and <= 26_923)
                or (>= 25_828 and <= 25_838) when Number(Code().Match(name)) is { } code =>
                Inverted(features, ProjectedCoordinateSystem.WGS84_UTM((int)code % 100, code < 32_700)),
            null or <= 0 or (>= 4000 and < 5000) or 6318 or 7844 => features,
            _ => throw Refusal.Of(source, $"its coordinate system {TerminalText.Quote(name)} is not read; {Remedy}"),
        };
    }

    /// <summary>ProjNET's own parser never returns from some damaged text.</summary>
    private static ProjectedCoordinateSystem Projected(string wkt, string name)
    {
        var (factory, shape) = (new CoordinateSystemFactory(), Spheroid().Match(wkt));
        var plane = wkt[wkt.IndexOf("PROJECTION[", StringComparison.Ordinal)..];
        var (major, inverse) = (Number(shape)!.Value, Number(shape, 2)!.Value);
        var minor = inverse > 0 ? major - (major / inverse) : major;
        var earth = factory.CreateEllipsoid("earth", major, minor, LinearUnit.Metre);
        var datum = factory.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, earth, null);
        var (east, north) = (new AxisInfo("x", AxisOrientationEnum.East), new AxisInfo("y", AxisOrientationEnum.North));
        return factory.CreateProjectedCoordinateSystem(
            name,
            factory.CreateGeographicCoordinateSystem(
                "globe", AngularUnit.Degrees, datum, PrimeMeridian.Greenwich, east, north),
            factory.CreateProjection(name, name, [.. Parameter().Matches(plane).Select(one =>
                new ProjectionParameter(one.Groups[1].Value, Number(one, 2)!.Value))]),
            new LinearUnit(Number(LengthUnit().Match(plane))!.Value, "unit", "", 0, "", "", ""),
            east,
            north);
    }

    private static List<Feature> Inverted(List<Feature> features, ProjectedCoordinateSystem system) => Moved(
        features,
        new CoordinateTransformationFactory()
            .CreateFromCoordinateSystems(system, system.GeographicCoordinateSystem).MathTransform.Transform);

    private static List<Feature> Moved(
        List<Feature> features, Func<double, double, (double, double)> move, bool isProjected = true) =>
        features.ConvertAll(feature =>
        {
            // A long edge that is straight on the map is a curve in degrees.
            var shape = isProjected && feature.Shape is { Length: > 1e5 and < 1e9 } large
                ? new Densifier(large) { DistanceTolerance = large.Length / 200, Validate = false }.GetResultGeometry()
                : feature.Shape?.Copy();
            shape?.Apply(new Mover(move));
            return feature with { Shape = shape };
        });

    private static double? Number(Match found, int group = 1) =>
        double.TryParse(found.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex("""PRIMEM\["[^"]*", *([-0-9.]+)""")]
    private static partial Regex Meridian();

    [GeneratedRegex("""UNIT\["(?:degree|grad|gon|radian)[^"]*", *([0-9.]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex AngleUnit();

    [GeneratedRegex("""(?:PROJECTION|METHOD)\["([^"]*)""")]
    private static partial Regex ProjectionName();

    [GeneratedRegex("Pseudo.Mercator|Web.Mercator|Mercator.Auxiliary.Sphere|Popular.Visuali|Google.Maps")]
    private static partial Regex WebMercator();

    [GeneratedRegex("""SPHEROID\["[^"]*",\s*([0-9.]+),\s*([0-9.]+)""")]
    private static partial Regex Spheroid();

    [GeneratedRegex("""PARAMETER\["([^"]*)",\s*([-+0-9.eE]+)""")]
    private static partial Regex Parameter();

    [GeneratedRegex("""UNIT\["[^"]*",\s*([0-9.]+)""")]
    private static partial Regex LengthUnit();

    [GeneratedRegex("EPSG.*?[:/](-?[0-9]{1,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    private sealed class Mover(Func<double, double, (double, double)> move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var (x, y) = move(seq.GetX(i), seq.GetY(i));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}
