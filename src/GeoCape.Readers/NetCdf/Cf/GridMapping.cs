using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>The map on which a variable's rows and columns lie, by the attributes of CF's appendix F.</summary>
internal sealed partial class GridMapping(IReadOnlyDictionary<string, Tag> attributes)
{
    public string Name => Text("grid_mapping_name");

    public bool IsRotated => Name == "rotated_latitude_longitude";

    public bool IsGeostationary => Name == "geostationary";

    /// <summary>Equal for two mappings that place cells alike.</summary>
    public string Key => string.Join(' ', attributes.Select(one =>
        $"{one.Key}={one.Value.Text}{string.Join(',', one.Value.Numbers)}"));

    /// <summary>Null where the variable lies on plain latitudes and longitudes.</summary>
    public static GridMapping? Of(Variable cloud, Coordinates coordinates)
    {
        // The long form is "mapping: x y other: lat lon".
        var named = cloud.Text("grid_mapping").Split(' ')
            .Select(name => coordinates.Find(cloud, name.TrimEnd(':'))).OfType<Variable>()
            .Select(variable => new GridMapping(variable.Attributes))
            .FirstOrDefault(mapping => mapping.Name is not ("" or "latitude_longitude"));

        // The European nowcasting software gives a PROJ string instead.
        var terms = Term().Matches(cloud.Globals.GetValueOrDefault("gdal_projection")?.Text ?? "")
            .DistinctBy(term => term.Groups[1].Value).ToDictionary(t => t.Groups[1].Value, t => t.Groups[2].Value);
        (string Cf, string Term, string Default)[] twins =
        [
            ("grid_mapping_name", "", "geostationary"), ("semi_major_axis", "a", ""), ("semi_minor_axis", "b", ""),
            ("perspective_point_height", "h", ""), ("longitude_of_projection_origin", "lon_0", "0"),
            ("sweep_angle_axis", "sweep", "y"),
        ];
        return named ?? (terms.GetValueOrDefault("proj") != "geos" ? null : new GridMapping(twins.ToDictionary(
            twin => twin.Cf, twin => new Tag(terms.GetValueOrDefault(twin.Term, twin.Default), []))));
    }

    /// <summary>An axis's values on the plane that <see cref="Projection"/> gives.</summary>
    public double[] Positions(Variable axis, bool isX)
    {
        var units = axis.Text("units").ToLowerInvariant();
        var factor = IsRotated ? (units.StartsWith("rad", StringComparison.Ordinal) ? 180 / Math.PI : 1) : units switch
        {
            "m" or "meter" or "meters" or "metre" or "metres" => 1,
            "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => 1000,
            "rad" or "radian" or "radians" when IsGeostationary => Height,
            "urad" or "microradian" or "microradians" when IsGeostationary => Height / 1e6,
            "degree" or "degrees" when IsGeostationary => double.DegreesToRadians(Height),
            _ => throw new NotSupportedException(
                $"the unit {TerminalText.Quote(units)} of its axis {TerminalText.Quote(axis.Name)} is not known"),
        };
        var shift = Number(isX ? "false_easting" : "false_northing") ?? 0;
        return Array.ConvertAll(StoredNumbers.ReadAll(axis), value => (value - shift) * factor);
    }

    public Projection Projection()
    {
        // Some servers give the radius in kilometres.
        var major = (Number("semi_major_axis") ?? Number("earth_radius")) is { } given ? Metres(given) : 6_378_137;
        var inverse = Number("inverse_flattening") ?? (major == 6_378_137 && Number("earth_radius") is null
            ? 298.257223563
            : 0);
        var earth = new Projections(
            major,
            Number("semi_minor_axis") is { } minor ? Metres(minor) : inverse > 0 ? major - (major / inverse) : major);
        var (parallel, factor) = (Number("standard_parallel"), Number("scale_factor_at_projection_origin"));
        return Name switch
        {
            "geostationary" => earth.Geostationary(Height, Needed("longitude_of_projection_origin"), SweepsX()),
            "rotated_latitude_longitude" => Projections.Rotated(
                Needed("grid_north_pole_latitude"),
                Needed("grid_north_pole_longitude"),
                Number("north_pole_grid_longitude") ?? 0),
            "lambert_conformal_conic" => earth.Lambert(
                Needed("standard_parallel"),
                attributes["standard_parallel"].Values[^1],
                Needed("latitude_of_projection_origin"),
                Needed("longitude_of_central_meridian")),
            "polar_stereographic" => earth.Stereographic(
                Math.CopySign(parallel ?? 90, Number("latitude_of_projection_origin") ?? Needed("standard_parallel")),
                Number("straight_vertical_longitude_from_pole") ?? Needed("longitude_of_projection_origin"),
                parallel is null ? Needed("scale_factor_at_projection_origin") : 1),
            "mercator" => earth.Mercator(
                parallel ?? 0, Needed("longitude_of_projection_origin"), parallel is null ? factor ?? 1 : 1),
            "lambert_azimuthal_equal_area" =>
                earth.EqualArea(Needed("latitude_of_projection_origin"), Needed("longitude_of_projection_origin")),
            _ => throw new NotSupportedException(
                $"its projection {TerminalText.Quote(Name)} needs a latitude and a longitude for each cell"),
        };

        static double Metres(double radius) => radius < 1e4 ? 1000 * radius : radius;
    }

    private double Height => Needed("perspective_point_height");

    [GeneratedRegex(@"\+(\w+)=(\S+)")]
    private static partial Regex Term();

    private bool SweepsX() => (Text("sweep_angle_axis"), Text("fixed_angle_axis")) switch
    {
        ("x", not "x") or ("", "y") => true,
        ("y", not "y") or ("", "x") => false,
        _ => throw new NotSupportedException("its grid mapping does not say whether sweep_angle_axis is x or y"),
    };

    private string Text(string name) =>
        attributes.GetValueOrDefault(name)?.Text.Trim('\0', ' ').ToLowerInvariant() ?? "";

    private double? Number(string name) => attributes.GetValueOrDefault(name)?.Values is [var first, ..] ? first : null;

    private double Needed(string name) =>
        Number(name) ?? throw new NotSupportedException($"its grid mapping has no {name}");
}
