using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>Walks GeoJSON (RFC 7946): a collection, features one after another, or a geometry.</summary>
/// <param name="source">The text.</param>
/// <param name="takeFeature">Takes each feature or bare geometry, as a way to its members.</param>
/// <param name="takeSystem">Takes the reference system, wherever the file names it.</param>
internal sealed class GeoJson(
    ByteSource source, Action<Func<string, JsonElement>> takeFeature, Action<ReferenceSystem> takeSystem)
{
    private readonly JsonStream _json = new(source);
    private string? _lastName;
    private ReferenceSystem? _system;

    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        SkipComments(start) is [(byte)'{' or (byte)'[', .. var rest]
        && SkipComments(rest) is [(byte)'"' or (byte)'{' or (byte)'[' or (byte)'}' or (byte)']', ..];

    public static JsonElement Member(JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object)
        {
            return default;
        }

        return parent.TryGetProperty(name, out JsonElement value) ? value : parent.EnumerateObject()
            .FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
    }

    public static ReadOnlySpan<byte> TextOf(JsonElement value)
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

    public static PointFileException NotGeoJson() =>
        new("The file is JSON, but not GeoJSON: it has no features and no geometry.");

    /// <summary>A number of a position, or null if it has no such.</summary>
    public static double? Number(JsonElement position, int axis) =>
        position.ValueKind == JsonValueKind.Array && axis < position.GetArrayLength()
        && Numbers.TryParse(TextOf(position[axis]), out double value)
            ? value
            : null;

    public void Walk()
    {
        try
        {
            ReadAll();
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
            throw new PointFileException(
                $"The JSON after line {source.Line} has text that is not UTF-8. {Decoding.Cure}", error);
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

    private void ReadAll()
    {
        for (JsonTokenType token; (token = _json.Next()) != JsonTokenType.None;)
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
    }

    private void ReadTopObject(JsonTokenType token)
    {
        var members = new Dictionary<string, JsonElement>();
        bool isCollection = false;
        while (token == JsonTokenType.StartObject && _json.Next() == JsonTokenType.PropertyName)
        {
            string name = _json.PropertyName;
            if (name == "features")
            {
                isCollection = _json.Next() == JsonTokenType.StartArray ? true : throw NotGeoJson();
                ReadFeatures();
                continue;
            }

            JsonElement value = _json.NextValue() ?? default;
            if (name is "type" or "id" or "properties" or "geometry" or "geometries" or "coordinates")
            {
                members[name] = value;
            }
            else if (name == "crs")
            {
                ReadReferenceSystem(value);
            }
        }

        if (!isCollection)
        {
            ReadSystemOf(members.GetValueOrDefault("geometry"));
            takeFeature(name => members.GetValueOrDefault(name));
        }
    }

    // PostGIS names the system in each geometry, and some tools in each feature.
    private void ReadSystemOf(JsonElement item)
    {
        if (item.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        if (item.TryGetProperty("crs"u8, out JsonElement crs))
        {
            ReadReferenceSystem(crs);
        }

        if (item.TryGetProperty("geometry"u8, out JsonElement geometry))
        {
            ReadSystemOf(geometry);
        }
    }

    private void ReadReferenceSystem(JsonElement crs)
    {
        string Value(string key) => TextBytes.Decode(TextOf(Member(Member(crs, "properties"), key)));
        string name = crs.ValueKind == JsonValueKind.String ? TextBytes.Decode(TextOf(crs))
            : Value("code") is [_, ..] code ? $"EPSG:{code}"
            : Value("name") + Value("href");
        if (name != _lastName && ReferenceSystem.Parse(_lastName = name) is ReferenceSystem system)
        {
            takeSystem(_system = _system is null || _system.IsSameAs(system) == true
                ? system
                : throw new PointFileException("The file mixes the reference systems " +
                    $"{Text.Quote(_system.Title)} and {Text.Quote(system.Title)}. Reproject its features to one."));
        }
    }

    private void ReadFeatures()
    {
        while (_json.NextValue() is JsonElement feature)
        {
            ReadSystemOf(feature);
            takeFeature(name => Member(feature, name));
        }
    }
}
