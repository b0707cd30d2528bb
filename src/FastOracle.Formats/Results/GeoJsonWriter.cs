using System.Text.Json;

namespace FastOracle.Formats.Results;

/// <summary>The geometry of GeoJSON (RFC 7946) results.</summary>
internal static class GeoJsonWriter
{
    /// <summary>Writes the "crs" member that keeps flat points from being read as longitude and latitude.</summary>
    public static void MarkAsFlat(Utf8JsonWriter json)
    {
        json.WriteStartObject("crs");
        json.WriteString("type", "name");
        json.WriteStartObject("properties");
        json.WriteString("name", ReferenceSystems.Flat);
        json.WriteEndObject();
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

    /// <summary>Writes the "geometry" member for a route: null without one, and cut at the date line.</summary>
    public static void WriteRoute(Utf8JsonWriter json, IReadOnlyList<double[]> stops, bool onEarth)
    {
        if (stops.Count == 0)
        {
            json.WriteNull("geometry");
            return;
        }

        // A line needs two positions, even if it goes nowhere.
        stops = stops.Count == 1 ? [stops[0], stops[0]] : stops;
        List<List<double[]>> lines = onEarth ? CutAtDateLine(stops) : [[.. stops]];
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

    /// <summary>The same longitude, within ±180.</summary>
    public static double Wrap(double longitude) =>
        longitude > 180 ? longitude - 360 : longitude < -180 ? longitude + 360 : longitude;

    // Takes latitude and longitude, and gives lines of longitude and latitude.
    private static List<List<double[]>> CutAtDateLine(IReadOnlyList<double[]> stops)
    {
        List<List<double[]>> lines = [[[Wrap(stops[0][1]), stops[0][0]]]];
        foreach (double[] stop in stops.Skip(1))
        {
            double[] from = lines[^1][^1];
            double[] to = [Wrap(stop[1]), stop[0]];
            double side = Math.CopySign(180, from[0]);
            if (Math.Abs(to[0] - from[0]) > 180 && to[0] == -side)
            {
                to[0] = side;
            }
            else if (Math.Abs(to[0] - from[0]) > 180)
            {
                double latitude = from[0] == side ? from[1] : CrossingLatitude(from, to);
                if (from[0] != side)
                {
                    lines[^1].Add([side, latitude]);
                }

                lines.Add([[-side, latitude]]);
            }

            lines[^1].Add(to);
        }

        lines.RemoveAll(line => line.Count < 2);
        return lines;
    }

    // The chord meets the plane of the date line right below the place where the arc does.
    private static double CrossingLatitude(double[] from, double[] to)
    {
        (Direction a, Direction b) = (Direction.Of(from[1], from[0]), Direction.Of(to[1], to[0]));
        Direction crossing = (a * Math.Abs(b.Y)) + (b * Math.Abs(a.Y));
        return double.RadiansToDegrees(Math.Atan2(crossing.Z, Math.Abs(crossing.X)));
    }
}
