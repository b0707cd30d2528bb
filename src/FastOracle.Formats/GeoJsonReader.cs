using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FastOracle.Formats.Input;

namespace FastOracle.Formats;

/// <summary>Reads the points of GeoJSON (RFC 7946): a collection, features one after another, or a geometry.</summary>
internal sealed class GeoJsonReader(JsonStream json, PointBuilder builder)
{
    private readonly HashSet<string> _unseen = [];
    private string[] _fields = [];
    private double[] _record = [];
    private bool _projected;
    private bool _hasHeights;
    private long _feature;

    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        SkipComments(start) is [(byte)'{' or (byte)'[', .. var rest]
        && SkipComments(rest) is [(byte)'"' or (byte)'{' or (byte)'[' or (byte)'}' or (byte)']', ..];

    public static void Read(ByteSource source, PointBuilder builder)
    {
        try
        {
            new GeoJsonReader(new JsonStream(source), builder).ReadAll();
        }
        catch (JsonException error)
        {
            throw new PointFileException(
                $"Line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}: the JSON is not valid, is cut " +
                $"short, or is nested past the limit of {JsonStream.MaxDepth}.",
                error);
        }
        catch (InvalidOperationException error)
        {
            throw new PointFileException($"The JSON after line {source.Line} has text that is not UTF-8.", error);
        }
    }

    private static ReadOnlySpan<byte> SkipComments(ReadOnlySpan<byte> text)
    {
        while (true)
        {
            text = text.TrimStart(" \t\r\n"u8);
            int end = text.StartsWith("/*"u8) ? text.IndexOf("*/"u8) + 1
                : text.StartsWith("//"u8) || text.StartsWith("#"u8) ? text.IndexOfAny("\r\n"u8)
                : 0;
            if (end <= 0)
            {
                return text;
            }

            text = text[(end + 1)..];
        }
    }

    private static JsonElement Member(JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object)
        {
            return default;
        }

        return parent.TryGetProperty(name, out JsonElement value) ? value : parent.EnumerateObject()
            .FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
    }

    private static ReadOnlySpan<byte> TextOf(JsonElement value)
    {
        if (value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
        {
            return [];
        }

        ReadOnlySpan<byte> raw = JsonMarshal.GetRawUtf8Value(value);
        return value.ValueKind != JsonValueKind.String ? raw
            : raw.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(value.GetString()!)
            : raw[1..^1];
    }

    private static PointFileException NotGeoJson() =>
        new("The file is JSON, but not GeoJSON: it has no features and no geometry. Save the points as CSV.");

    private void ReadAll()
    {
        for (JsonTokenType token; (token = json.Next()) != JsonTokenType.None;)
        {
            if (token == JsonTokenType.StartArray)
            {
                ReadFeatures();
            }
            else
            {
                ReadTopObject(token);
            }
        }

        if (_unseen.Count > 0 && builder.Points.Rows > 0)
        {
            throw new PointFileException($"No feature has the property {Text.Quote(_unseen.First())}.");
        }

        if (_projected && _hasHeights && builder.Options is { Columns: null, OnEarth: null })
        {
            builder.Points.Notes.Add("Left out z. To route in three dimensions, give --columns x,y,z.");
        }
    }

    private void ReadTopObject(JsonTokenType token)
    {
        var members = new Dictionary<string, JsonElement>();
        bool isCollection = false;
        while (token == JsonTokenType.StartObject && json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.PropertyName;
            if (name == "features")
            {
                isCollection = json.Next() == JsonTokenType.StartArray ? true : throw NotGeoJson();
                ReadFeatures();
                continue;
            }

            JsonElement value = json.NextValue() ?? default;
            if (name is "type" or "id" or "properties" or "geometry" or "geometries" or "coordinates")
            {
                members[name] = value;
            }
            else if (name == "crs")
            {
                ReadReferenceSystem(Member(value, "properties"));
            }
        }

        if (!isCollection)
        {
            ReadFeature(name => members.GetValueOrDefault(name));
        }
    }

    private void ReadReferenceSystem(JsonElement properties)
    {
        string Value(string key) => TextBytes.Decode(TextOf(Member(properties, key)));
        string name = Value("code") is [_, ..] code ? $"EPSG:{code}" : Value("name") + Value("href");
        if (name.Length == 0 || ReferenceSystems.IsInDegrees(name))
        {
            return;
        }

        _projected = _fields.Length == 0 || builder.Options.OnEarth is not null ? true : throw new PointFileException(
            $"The file ends by naming the reference system {Text.Quote(name)}. Give --flat or --earth.");
        builder.Points.Facts["crs"] = name;
        if (name != ReferenceSystems.Flat && builder.Options.OnEarth is null)
        {
            builder.Points.Notes.Add(
                $"Took the reference system {Text.Quote(name)} for a flat one. If it is in degrees, give --earth.");
        }
    }

    private void Start()
    {
        if (_fields.Length > 0)
        {
            return;
        }

        string[] axes = _projected ? ["x", "y", "z"] : ["longitude", "latitude", "altitude"];
        _unseen.UnionWith(builder.Options.ClaimedColumns);
        _fields = [.. axes, .. _unseen];
        _record = new double[_fields.Length];
        builder.Start(
            "GeoJSON", axes, () => _projected ? Axes.First(2) : new Axes([1, 0], true), false, [.. _unseen]);
        builder.PlaceWord = "Feature";
    }

    private void ReadFeatures()
    {
        Start();
        while (json.NextValue() is JsonElement feature)
        {
            ReadFeature(name => Member(feature, name));
        }
    }

    private void ReadFeature(Func<string, JsonElement> member)
    {
        Start();
        _feature++;
        JsonElement Property(int field)
        {
            JsonElement value = Member(member("properties"), _fields[field]);
            value = value.ValueKind == JsonValueKind.Undefined && _fields[field] == "id" ? member("id") : value;
            _ = value.ValueKind != JsonValueKind.Undefined && _unseen.Remove(_fields[field]);
            return value;
        }

        ReadOnlySpan<byte> name = builder.Id < 0 ? [] : TextOf(Property(builder.Id));
        foreach (int field in builder.Values)
        {
            ReadOnlySpan<byte> text = TextOf(Property(field));
            _record[field] = builder.DefaultOf(field);
            if (!text.IsEmpty && !Numbers.TryParse(text, out _record[field]))
            {
                builder.AddBad(_feature, -1, $"{Text.Quote(text)} is not a number.", name);
                return;
            }
        }

        JsonElement geometry = member("geometry");
        if (geometry.ValueKind == JsonValueKind.Null)
        {
            builder.AddEmpty(name);
        }
        else
        {
            ReadGeometry(geometry.ValueKind == JsonValueKind.Object ? key => Member(geometry, key) : member, name);
        }
    }

    private void ReadGeometry(Func<string, JsonElement> member, ReadOnlySpan<byte> name)
    {
        string type = TextBytes.Decode(TextOf(member("type")));
        JsonElement parts = member(type == "GeometryCollection" ? "geometries" : "coordinates");
        if (type is not ("Point" or "MultiPoint" or "GeometryCollection") || parts.ValueKind != JsonValueKind.Array)
        {
            string problem = type is "" or "Topology" && _feature == 1 ? throw NotGeoJson()
                : parts.ValueKind == JsonValueKind.Array ? $"its geometry is a {Text.Quote(type)}, not a point."
                : "it has no coordinates.";
            builder.AddBad(_feature, -1, problem, name);
        }
        else if (type == "Point")
        {
            ReadPosition(parts, name);
        }
        else
        {
            foreach (JsonElement part in parts.EnumerateArray())
            {
                if (type == "MultiPoint")
                {
                    ReadPosition(part, name);
                }
                else
                {
                    ReadGeometry(key => Member(part, key), name);
                }
            }
        }
    }

    private void ReadPosition(JsonElement position, ReadOnlySpan<byte> name)
    {
        int count = position.ValueKind == JsonValueKind.Array ? position.GetArrayLength() : -1;
        for (int axis = 0; axis < 3; axis++)
        {
            _record[axis] =
                axis < count && Numbers.TryParse(TextOf(position[axis]), out double value) ? value : double.NaN;
        }

        _hasHeights |= count > 2;
        if (count == 0)
        {
            builder.AddEmpty(name);
        }
        else if (double.IsNaN(_record[0]) || double.IsNaN(_record[1]))
        {
            builder.AddBad(_feature, -1, $"{Text.Quote(TextOf(position))} is not a position.", name);
        }
        else
        {
            builder.Add(_record, name, _feature);
        }
    }
}
