using System.Text.Json;
using static FastOracle.Formats.Features.GeoJson;

namespace FastOracle.Formats.Georeferencing;

/// <summary>Reads a reference system in PROJJSON, as Parquet files hold it.</summary>
internal static class ProjJson
{
    /// <summary>The system. If the text is not valid, that is one of which nothing is known.</summary>
    public static ReferenceSystem Parse(string text)
    {
        try
        {
            return Parse(JsonElement.Parse(text));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return new ReferenceSystem(text, default);
        }
    }

    private static ReferenceSystem Parse(JsonElement system)
    {
        JsonElement own = Member(system, "source_crs") is { ValueKind: JsonValueKind.Object } source ? source : system;
        JsonElement[] parts = Items(Member(own, "components")) is [_, ..] components ? components : [own];
        JsonElement[] axes = [.. parts.SelectMany(part => Items(Member(Member(part, "coordinate_system"), "axis")))];
        double? Unit(int axis) => axis < axes.Length ? Size(Member(axes[axis], "unit")) : null;
        bool isAngular = $"{Member(parts[0], "type")}" == "GeographicCRS"
            || $"{Member(Member(parts[0], "coordinate_system"), "subtype")}" is "ellipsoidal" or "spherical";
        SystemUnits units =
            isAngular ? new(Unit(0) ?? SystemUnits.Degree, null, Unit(2)) : new(null, Unit(0), Unit(2));
        JsonElement id = Member(system, "id");
        string name = id.ValueKind == JsonValueKind.Object
            ? ReferenceSystem.NameOfCode($"{Member(id, "authority")}", $"{Member(id, "code")}")
            : system.GetRawText();
        double? Radius(string datum, string key) => Size(Member(Member(Member(parts[0], datum), "ellipsoid"), key));
        return new ReferenceSystem(name, units == default ? ReferenceSystem.UnitsOfCode(name) : units)
        {
            Title = $"{Member(parts[0], "name")}" is [_, ..] title ? title : name,
            BodyRadius = Radius("datum", "semi_major_axis") ?? Radius("datum", "radius"),
        };
    }

    private static JsonElement[] Items(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    // A length or a unit, in metres or radians.
    private static double? Size(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.String => value.GetString() switch { "metre" => 1, "degree" => SystemUnits.Degree, _ => null },
        JsonValueKind.Object =>
            Size(Member(value, "conversion_factor")) ?? (Size(Member(value, "value")) * Size(Member(value, "unit"))),
        _ => null,
    };
}
