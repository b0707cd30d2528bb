using System.Text.Json;

namespace FastOracle.Formats.Results;

/// <summary>The geometry of GeoJSON (RFC 7946) results.</summary>
internal static class GeoJsonWriter
{
    /// <summary>Opens a collection, up to its first feature. Routes are features of their own.</summary>
    public static void StartCollection(Utf8JsonWriter json, Layer layer)
    {
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if ((layer.System ?? (layer.SphereRadius > 0 ? null : ReferenceSystem.Flat)) is { IsWgs84: false } system)
        {
            json.WriteStartObject("crs");
            json.WriteString("type", "name");
            json.WriteStartObject("properties");
            json.WriteString("name", system.Name);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        json.WriteStartArray("features");
        foreach (RouteLine route in layer.Routes)
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            WriteRoute(json, route.Stops, layer.SphereRadius > 0, route.Seams);
            WriteMembers(json, route);
            json.WriteEndObject();
        }
    }

    public static void EndCollection(Utf8JsonWriter json)
    {
        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>Writes the "geometry" member for a position that is already in GeoJSON's order.</summary>
    public static void WritePoint(Utf8JsonWriter json, IEnumerable<double> position)
    {
        json.WriteStartObject("geometry");
        json.WriteString("type", "Point");
        json.WriteArray("coordinates", position);
        json.WriteEndObject();
    }

    /// <summary>Writes the "geometry" member for a route: null without one.</summary>
    public static void WriteRoute(Utf8JsonWriter json, IReadOnlyList<double[]> stops, bool onEarth, Seams? seams = null)
    {
        if (stops.Count == 0)
        {
            json.WriteNull("geometry");
            return;
        }

        // A line needs two positions, even if it goes nowhere.
        stops = stops.Count == 1 ? [stops[0], stops[0]] : stops;
        List<List<double[]>> lines = onEarth ? MapLines.Along(stops) : (seams ?? Seams.None).Cut(stops);
        json.WriteStartObject("geometry");
        json.WriteString("type", lines.Count == 1 ? "LineString" : "MultiLineString");
        json.WriteStartArray("coordinates");
        foreach (List<double[]> line in lines)
        {
            if (lines.Count > 1)
            {
                json.WriteStartArray();
            }

            line.ForEach(position => json.WriteArray(null, position));
            if (lines.Count > 1)
            {
                json.WriteEndArray();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    // The table of a GIS holds only single values, so lists and objects stand beside the properties.
    private static void WriteMembers(Utf8JsonWriter json, RouteLine route)
    {
        using var text = new MemoryStream();
        Json.WriteObject(text, route.WriteMembers);
        ILookup<bool, JsonProperty> members = JsonElement.Parse(text.ToArray()).EnumerateObject()
            .ToLookup(member => member.Value.ValueKind is JsonValueKind.Array or JsonValueKind.Object);
        json.WriteStartObject("properties");
        members[false].ToList().ForEach(member => member.WriteTo(json));
        json.WriteEndObject();
        members[true].ToList().ForEach(member => member.WriteTo(json));
    }
}
