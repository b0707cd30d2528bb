using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>Reads the points of GeoJSON (RFC 7946): a collection, features one after another, or a geometry.</summary>
internal sealed class GeoJsonReader(JsonStream json, PointBuilder builder)
{
    private ReferenceSystem? _system;
    private FeatureBuilder? _features;

    // Made at the first feature, when a reference system that comes before it is known.
    private FeatureBuilder Features => _features ??= Start();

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
            text = text.TrimStart(" \t\r\n\u001E"u8);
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
        return Ascii.Equals(raw, JsonStream.NaN) ? "NaN"u8
            : value.ValueKind != JsonValueKind.String ? raw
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

        Features.Finish();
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
        _system = ReferenceSystem.Parse(name) ?? _system;
        if (_system is not null)
        {
            _features?.SetLateSystem(_system);
        }
    }

    private FeatureBuilder Start()
    {
        var features = new FeatureBuilder(builder, "GeoJSON", _system, onEarth: true);
        if (_system is null)
        {
            builder.DoubtEarth();
        }

        return features;
    }

    private void ReadFeatures()
    {
        while (json.NextValue() is JsonElement feature)
        {
            ReadFeature(name => Member(feature, name));
        }
    }

    private void ReadFeature(Func<string, JsonElement> member)
    {
        byte[]? Property(string name)
        {
            JsonElement value = Member(member("properties"), name);
            value = value.ValueKind == JsonValueKind.Undefined && name == "id" ? member("id") : value;
            return value.ValueKind == JsonValueKind.Undefined ? null : TextOf(value).ToArray();
        }

        IEnumerable<string> Names() => member("properties") is { ValueKind: JsonValueKind.Object } properties
            ? properties.EnumerateObject().Select(each => TextBytes.Decode(JsonMarshal.GetRawUtf8PropertyName(each)))
            : [];
        if (!Features.Begin(Property, Names))
        {
            return;
        }

        JsonElement geometry = member("geometry");
        if (geometry.ValueKind == JsonValueKind.Null)
        {
            Features.AddEmpty();
        }
        else
        {
            ReadGeometry(geometry.ValueKind == JsonValueKind.Object ? key => Member(geometry, key) : member);
        }
    }

    private void ReadGeometry(Func<string, JsonElement> member)
    {
        string type = TextBytes.Decode(TextOf(member("type")));
        JsonElement parts = member(type == "GeometryCollection" ? "geometries" : "coordinates");
        if (type is "" or "Topology" && Features.Number == 1)
        {
            throw NotGeoJson();
        }

        if (parts.ValueKind != JsonValueKind.Array)
        {
            Features.AddBad("it has no coordinates.");
            return;
        }

        switch (type)
        {
            case "Point":
                ReadPosition(parts);
                break;
            case "MultiPoint":
                parts.EnumerateArray().ToList().ForEach(ReadPosition);
                break;
            case "GeometryCollection":
                parts.EnumerateArray().ToList().ForEach(part => ReadGeometry(key => Member(part, key)));
                break;
            default:
                Features.AddOtherShape(type);
                break;
        }
    }

    private void ReadPosition(JsonElement position)
    {
        int count = position.ValueKind == JsonValueKind.Array ? position.GetArrayLength() : -1;
        double? Number(int axis) =>
            axis < count && Numbers.TryParse(TextOf(position[axis]), out double value) ? value : null;
        if (count == 0)
        {
            Features.AddEmpty();
        }
        else if (Number(0) is double x && Number(1) is double y)
        {
            Features.Add(x, y, Number(2) ?? double.NaN);
        }
        else
        {
            Features.AddBad($"{Text.Quote(TextOf(position))} is not a position.");
        }
    }
}
