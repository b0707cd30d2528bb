using System.Text;
using System.Text.Json;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using static FastOracle.Formats.Features.GeoJson;

namespace FastOracle.Formats.Maps;

/// <summary>The features of a GeoJSON file, and their reference system if it names one.</summary>
internal sealed record MapShapes(List<MapFeature> Features, ReferenceSystem? System)
{
    public static MapShapes Read(Stream stream, Encoding? encoding)
    {
        using ByteSource source = Decoding.OpenFile(stream, encoding);
        if (!Recognizes(source.Peek(1 << 14)))
        {
            throw new PointFileException("The file is not GeoJSON. Convert it with: ogr2ogr shapes.geojson FILE");
        }

        var features = new List<MapFeature>();
        ReferenceSystem? system = null;
        void Take(Func<string, JsonElement> member) => features.Add(Feature(features.Count + 1, member));
        new GeoJson(source, Take, named => system = named).Walk();
        return new(features, system);
    }

    private static MapFeature Feature(long number, Func<string, JsonElement> member)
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
