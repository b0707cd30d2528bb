using System.Text;
using System.Text.Json;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using static FastOracle.Formats.Features.GeoJson;

namespace FastOracle.Formats.Maps;

/// <summary>A shape of a map, as a feature of GeoJSON gives it.</summary>
/// <param name="Title">What a message calls the feature.</param>
/// <param name="Type">Point, LineString or Polygon.</param>
/// <param name="Rings">Its positions, x or longitude first. Only a polygon with holes has several lists.</param>
/// <param name="Property">Gives the text of one of the feature's properties; empty if it has none.</param>
internal sealed record MapFeature(string Title, string Type, double[][][] Rings, Func<string, string> Property);

/// <summary>The shapes of a GeoJSON file. The parts of a multiple geometry are shapes of their own.</summary>
internal sealed class MapShapes
{
    private long _count;

    private MapShapes()
    {
    }

    public List<MapFeature> Shapes { get; } = [];

    public ReferenceSystem? System { get; private set; }

    public static MapShapes Read(Stream stream, Encoding? encoding, Action<string> note)
    {
        using ByteSource source = Decoding.OpenFile(stream, encoding);
        if (!Recognizes(source.Peek(1 << 14)))
        {
            throw new PointFileException("The file is not GeoJSON. Convert it with: ogr2ogr shapes.geojson FILE");
        }

        var file = new MapShapes();
        new GeoJson(source, member => file.ReadFeature(member, note), system => file.System = system).Walk();
        return file;
    }

    private static JsonElement[] Items(JsonElement list, string title) => list.ValueKind == JsonValueKind.Array
        ? [.. list.EnumerateArray()]
        : throw new PointFileException($"The coordinates of {title} do not fit its type.");

    private static double[] Position(JsonElement position, string title) =>
        Number(position, 0) is double x && Number(position, 1) is double y && !double.IsNaN(x + y)
            ? Number(position, 2) is double z ? [x, y, z] : [x, y]
            : throw new PointFileException($"In {title}, {Text.Quote(TextOf(position))} is not a position.");

    private void ReadFeature(Func<string, JsonElement> member, Action<string> note)
    {
        JsonElement properties = member("properties");
        string Property(string name) => TextBytes.Decode(TextOf(Member(properties, name))).Trim();
        string title = $"feature {++_count}{(Property("name") is [_, ..] name ? $" ({Text.Quote(name)})" : "")}";
        JsonElement geometry = member("geometry");
        int before = Shapes.Count;
        if (geometry.ValueKind != JsonValueKind.Null)
        {
            ReadGeometry(geometry.ValueKind == JsonValueKind.Object ? key => Member(geometry, key) : member);
        }

        if (Shapes.Count == before)
        {
            note($"Left out {title}, which has no geometry.");
        }

        void ReadGeometry(Func<string, JsonElement> part)
        {
            string type = TextBytes.Decode(TextOf(part("type")));
            if (type == "GeometryCollection")
            {
                Array.ForEach(Items(part("geometries"), title), each => ReadGeometry(key => Member(each, key)));
                return;
            }

            string single = type.Replace("Multi", "");
            double[][] Line(JsonElement line) => [.. Items(line, title).Select(each => Position(each, title))];
            double[][][] Rings(JsonElement shape) => single switch
            {
                "Point" => [[Position(shape, title)]],
                "LineString" => [Line(shape)],
                _ => [.. Items(shape, title).Select(Line)],
            };
            JsonElement[] shapes = single is not ("Point" or "LineString" or "Polygon") ? throw NotGeoJson()
                : single == type ? [part("coordinates")]
                : Items(part("coordinates"), title);
            Shapes.AddRange(shapes.Where(shape => Items(shape, title).Length > 0)
                .Select(shape => new MapFeature(title, single, Rings(shape), Property)));
        }
    }
}
