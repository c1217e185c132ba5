using System.Globalization;
using GeoCape.Core;
using GeoCape.Readers.Reading;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace GeoCape.Readers.Sites;

/// <summary>Reads one layer of a GeoPackage, which is an SQLite database.</summary>
internal static class GeoPackageFeatures
{
    public static List<Feature> Read(Content content, ReadSettings settings)
    {
        // SQLite needs a file with a name, and may write beside it.
        var folder = Directory.CreateTempSubdirectory("geocape-");
        try
        {
            var path = Path.Combine(folder.FullName, "sites.gpkg");
            using (var copy = File.Create(path))
            {
                content.Stream.CopyTo(copy);
            }

            using var database = new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
            database.Open();
            return Read(database, content.Name, settings);
        }
        catch (Exception error) when (error is not (BadInputException or IOException) or EndOfStreamException)
        {
            throw Refusal.Of(content.Name, "this GeoPackage is cut off or damaged; fetch it again");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static List<Feature> Read(SqliteConnection database, string source, ReadSettings settings)
    {
        if (Rows(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'") is [])
        {
            throw Refusal.Of(source, "this database is not a GeoPackage of features; export its sites as CSV");
        }

        var layers = Rows(database, """
            SELECT table_name, column_name, definition, organization, organization_coordsys_id
            FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
            """).ConvertAll(row => row.ConvertAll(cell => Text(cell.Value)));
        var layer = layers[MapLayers.Choose(layers.ConvertAll(one => one[0]), source, settings)];
        var reader = new GeoPackageGeoReader();
        var features = Rows(database, $"SELECT * FROM \"{layer[0].Replace("\"", "\"\"")}\" LIMIT {Limits.Scenes + 1}")
            .ConvertAll(row => new Feature(
                row.Find(IsShape).Value is byte[] shape ? reader.Read(shape) : null,
                [.. row.Where(cell => !IsShape(cell) && cell is not ({ Name: "fid" } or { Value: byte[] }))
                    .Select(cell => (cell.Name, Text(cell.Value)))]));

        // The system -1 and 0 are defined as unknown, and others may be given by their number alone.
        return layer[2].Contains('[') ? MapSystems.InDegrees(features, layer[2], source)
            : MapSystems.InDegreesByCode(features, $"{layer[3]}:{layer[4]}", source);

        bool IsShape((string Name, object Value) cell) =>
            cell.Name.Equals(layer[1], StringComparison.OrdinalIgnoreCase);
    }

    private static string Text(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static List<List<(string Name, object Value)>> Rows(SqliteConnection database, string query)
    {
        using var command = new SqliteCommand(query, database);
        using var reader = command.ExecuteReader();
        var rows = new List<List<(string, object)>>();
        while (reader.Read())
        {
            rows.Add(
                [.. Enumerable.Range(0, reader.FieldCount).Select(at => (reader.GetName(at), reader.GetValue(at)))]);
        }

        return rows;
    }
}
