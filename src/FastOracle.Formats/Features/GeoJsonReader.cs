using System.Runtime.InteropServices;
using System.Text.Json;
using FastOracle.Formats.Input;
using static FastOracle.Formats.Features.GeoJson;

namespace FastOracle.Formats.Features;

/// <summary>Reads the points of GeoJSON.</summary>
internal sealed class GeoJsonReader(PointBuilder builder)
{
    private ReferenceSystem? _system;
    private FeatureBuilder? _features;

    // Made at the first feature, when a reference system that comes before it is known.
    private FeatureBuilder Features => _features ??= Start();

    public static void Read(ByteSource source, PointBuilder builder)
    {
        var reader = new GeoJsonReader(builder);
        new GeoJson(source, reader.ReadFeature, reader.TakeSystem).Walk();
        reader.Features.Finish();
    }

    private void TakeSystem(ReferenceSystem system)
    {
        _system = system;
        _features?.SetLateSystem(system);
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
            case var _ when parts.GetArrayLength() == 0:
                Features.AddEmpty();
                break;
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
        if (position.ValueKind == JsonValueKind.Array && position.GetArrayLength() == 0)
        {
            Features.AddEmpty();
        }
        else if (Number(position, 0) is double x && Number(position, 1) is double y)
        {
            Features.Add(x, y, Number(position, 2) ?? double.NaN);
        }
        else
        {
            Features.AddBad($"{Text.Quote(TextOf(position))} is not a position.");
        }
    }
}
