using System.Xml;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>Reads GPX and KML, in any of their versions.</summary>
internal static class XmlFormats
{
    public static bool Recognizes(ReadOnlySpan<byte> start)
    {
        start = start.TrimStart(" \t\r\n"u8);
        return start.StartsWith("<?xml"u8) || start.StartsWith("<!"u8) || start.StartsWith("<gpx"u8)
            || start.StartsWith("<kml"u8);
    }

    /// <param name="documents">One file, or the several KML files of a KMZ archive.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="isUtf8">Whether they have been made UTF-8, whatever they declare.</param>
    public static void Read(ByteSource[] documents, PointBuilder builder, bool isUtf8)
    {
        FeatureBuilder? features = null;
        try
        {
            foreach (ByteSource source in documents)
            {
                // XML allows no blanks before its declaration, but devices write them.
                source.Consume(Math.Max(0, source.Peek(1 << 10).IndexOfAnyExcept(" \t\r\n"u8)));
                using var xml = new XmlWalker(source, isUtf8);
                xml.NextElement();
                bool isGpx = xml.Name switch
                {
                    "gpx" => true,
                    "kml" or "Document" => false,
                    _ => throw ForeignFormats.OtherXml(xml.Name),
                };
                features ??= new FeatureBuilder(builder, isGpx ? "GPX" : "KML", null, onEarth: true);
                if (isGpx)
                {
                    ReadGpx(xml, features, builder);
                }
                else
                {
                    ReadKml(xml, features, builder, isAlone: documents.Length == 1);
                }
            }
        }
        catch (XmlException error)
        {
            throw new PointFileException($"The XML is not valid, or needs --encoding: {error.Message}", error);
        }

        features?.Finish();
    }

    private static void ReadGpx(XmlWalker xml, FeatureBuilder features, PointBuilder builder)
    {
        string? firstKind = null;
        while (xml.NextElement())
        {
            if (xml.Name switch { "wpt" => "waypoint", "rtept" => "route", "trkpt" => "track", _ => null }
                is not string kind)
            {
                continue;
            }

            if (kind != (firstKind ??= kind))
            {
                builder.Note("Read the points of waypoints, routes and tracks alike. --where 'kind = track' chooses.");
            }

            string[] position = [xml.Attribute("lon") ?? "", xml.Attribute("lat") ?? ""];
            List<XmlPart> parts = xml.Parts().FindAll(part => part.Text is not null);
            if (features.Begin([.. parts.Select(part => (part.Name, part.Text!)), ("kind", kind)]))
            {
                features.Add(parts.Find(part => part.Name == "ele")?.Text is string height
                    && Numbers.TryParse(TextBytes.Encode(height), out _) ? [.. position, height] : position);
            }
        }
    }

    private static void ReadKml(XmlWalker xml, FeatureBuilder features, PointBuilder builder, bool isAlone)
    {
        while (xml.NextElement())
        {
            if (xml.Name == "NetworkLink" && (isAlone || xml.Parts().Exists(part => part.Text?.Contains(':') == true)))
            {
                builder.Note("Left out what the file's network links point to.");
            }
            else if (xml.Name == "Placemark")
            {
                ReadPlacemark(xml.Attribute("id"), xml.Parts(), features);
            }
        }
    }

    private static void ReadPlacemark(string? id, List<XmlPart> parts, FeatureBuilder features)
    {
        List<(string, string)> properties =
        [
            .. parts.Where(part => part is { Parent: "Placemark", Text: not null }).Select(p => (p.Name, p.Text!)),
            .. parts.Where(part => part is { Name: "SimpleData" or "value", Label: not null, Text: not null })
                .Select(part => (part.Label!, part.Text!)),
            .. id is null ? [] : new[] { ("id", id) },
        ];
        if (!features.Begin(properties))
        {
            return;
        }

        List<XmlPart> positions = parts.FindAll(part =>
            part is { Name: "coordinates", Parent: "Point", Text: [_, ..] } or { Name: "coord", Text: [_, ..] });
        if (positions.Count > 0)
        {
            // A track has blanks between its numbers, and a point has commas.
            positions.ForEach(position => features.Add(position.Name == "coord"
                ? TextBytes.Words(TextBytes.Encode(position.Text!))
                : position.Text!.Split(',')));
        }
        else if (parts.FindLast(part => part.Name is "LineString" or "LinearRing" or "Polygon" or "Model") is { } shape)
        {
            features.AddOtherShape(shape.Name);
        }
        else
        {
            features.AddEmpty();
        }
    }
}
