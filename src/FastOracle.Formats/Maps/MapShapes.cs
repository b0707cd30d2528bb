using System.Text;
using System.Text.Json;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using static FastOracle.Formats.Features.GeoJson;
using Nts = NetTopologySuite.Geometries;

namespace FastOracle.Formats.Maps;

/// <summary>The features of a file of shapes, and their reference system if it names one.</summary>
internal sealed record MapShapes(List<MapFeature> Features, ReferenceSystem? System)
{
    /// <param name="stream">GeoJSON, a shapefile or a GeoPackage.</param>
    /// <param name="path">Where it lies on the disk, if it does.</param>
    /// <param name="encoding">Its encoding, if that is given.</param>
    public static MapShapes Read(Stream stream, string? path, Encoding? encoding)
    {
        using var source = new ByteSource(stream);
        MapShapes? shapes = null;
        return FeatureTable.TryReadShapes(
            source, new ReadOptions { FileName = path, Encoding = encoding }, table => shapes = OfTable(table))
            ? shapes!
            : OfGeoJson(source, encoding);
    }

    private static MapShapes OfTable(FeatureTable table)
    {
        MapFeature Of(Feature row, int index)
        {
            IEnumerable<(string, string Value)> cells =
                table.Columns.Select(name => (name, TextBytes.Decode(row.Cell(name)).Trim()));
            var feature = new MapFeature(
                index + 1, [.. PartsOf(row.Geometry)], [.. cells.Where(cell => cell.Value.Length > 0)]);
            return !row.IsUnreadable && feature.Positions.All(at => at.All(double.IsFinite)) ? feature
                : throw new PointFileException($"The geometry of {feature.Title} is damaged, or has curves. " +
                    "Straighten those with: ogr2ogr -nlt CONVERT_TO_LINEAR shapes.gpkg FILE");
        }

        var features = new List<MapFeature>();
        try
        {
            features.AddRange(table.Rows.Select(Of));
        }
        catch (NetTopologySuite.IO.Esri.ShapefileException error)
        {
            // A shapefile does not say which rings are holes of which, so only valid polygons can be put together.
            throw new PointFileException($"Feature {features.Count + 1}: {error.Message} If its rings cross " +
                "or are out of order, convert the file with: ogr2ogr shapes.geojson FILE", error);
        }

        return new(features, table.System);
    }

    private static IEnumerable<MapPart> PartsOf(Nts.Geometry? geometry)
    {
        static double[][] Line(Nts.Geometry line) =>
            [.. line.Coordinates.Select(at => double.IsNaN(at.Z) ? [at.X, at.Y] : new[] { at.X, at.Y, at.Z })];
        return geometry switch
        {
            null or { IsEmpty: true } => [],
            Nts.GeometryCollection parts => parts.Geometries.SelectMany(PartsOf),
            Nts.Polygon polygon => [new(PartKind.Polygon, [Line(polygon.Shell), .. polygon.Holes.Select(Line)])],
            _ => [new(geometry is Nts.Point ? PartKind.Point : PartKind.Line, [Line(geometry)])],
        };
    }

    private static MapShapes OfGeoJson(Stream stream, Encoding? encoding)
    {
        using ByteSource source = Decoding.OpenFile(stream, encoding);
        if (!Recognizes(source.Peek(1 << 14)))
        {
            throw new PointFileException(
                "The file is not GeoJSON, a shapefile or a GeoPackage. Convert it with: ogr2ogr shapes.geojson FILE");
        }

        var features = new List<MapFeature>();
        ReferenceSystem? system = null;
        void Take(Func<string, JsonElement> member) => features.Add(FeatureOf(features.Count + 1, member));
        new GeoJson(source, Take, named => system = named).Walk();
        return new(features, system);
    }

    private static MapFeature FeatureOf(long number, Func<string, JsonElement> member)
    {
        JsonElement properties = member("properties");
        var feature = new MapFeature(number, [], properties.ValueKind != JsonValueKind.Object ? [] :
        [
            .. properties.EnumerateObject()
                .Select(property => (property.Name, Value: TextBytes.Decode(TextOf(property.Value)).Trim()))
                .Where(property => property.Value.Length > 0),
        ]);
        JsonElement geometry = member("geometry");
        if (geometry.ValueKind != JsonValueKind.Null)
        {
            AddParts(feature, geometry.ValueKind == JsonValueKind.Object ? key => Member(geometry, key) : member);
        }

        return feature;
    }

    private static void AddParts(MapFeature feature, Func<string, JsonElement> geometry)
    {
        JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array
            ? [.. list.EnumerateArray()]
            : throw new PointFileException($"The coordinates of {feature.Title} do not fit its type.");
        double[] Position(JsonElement at) =>
            Number(at, 0) is double x && Number(at, 1) is double y && double.IsFinite(x) && double.IsFinite(y)
                ? Number(at, 2) is double z ? [x, y, z] : [x, y]
                : throw new PointFileException($"In {feature.Title}, {Text.Quote(TextOf(at))} is not a position.");
        double[][] Line(JsonElement line) => [.. Items(line).Select(Position)];

        string type = TextBytes.Decode(TextOf(geometry("type")));
        if (type == "GeometryCollection")
        {
            Array.ForEach(Items(geometry("geometries")), each => AddParts(feature, key => Member(each, key)));
            return;
        }

        Func<JsonElement, MapPart> read = type switch
        {
            "Point" or "MultiPoint" => part => new(PartKind.Point, [[Position(part)]]),
            "LineString" or "MultiLineString" => part => new(PartKind.Line, [Line(part)]),
            "Polygon" or "MultiPolygon" => part => new(PartKind.Polygon, [.. Items(part).Select(Line)]),
            _ => throw NotGeoJson(),
        };
        JsonElement coordinates = geometry("coordinates");
        JsonElement[] parts = type.StartsWith("Multi", StringComparison.Ordinal) ? Items(coordinates) : [coordinates];
        feature.Parts.AddRange(parts.Where(part => Items(part).Length > 0).Select(read));
    }
}
