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

    /// <param name="file">The document.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="isUtf8">Whether it has been made UTF-8, whatever it declares.</param>
    public static void Read(ByteSource file, PointBuilder builder, bool isUtf8) =>
        Read([(file, _ => false)], builder, isUtf8);

    /// <summary>Reads documents that make one whole, as the files of a KMZ archive do.</summary>
    /// <param name="documents">Each, with a way to have the target of a link come later, if it is to be had.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="isUtf8">Whether they have been made UTF-8, whatever they declare.</param>
    public static void Read(
        IEnumerable<(ByteSource Text, Func<string, bool> Follow)> documents, PointBuilder builder, bool isUtf8)
    {
        FeatureBuilder? features = null;
        try
        {
            foreach ((ByteSource source, Func<string, bool> follow) in documents)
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
                features ??= new FeatureBuilder(builder, isGpx ? "GPX" : "KML", ReferenceSystem.Wgs84, onEarth: true);
                if (isGpx)
                {
                    ReadGpx(xml, features, builder);
                }
                else
                {
                    ReadKml(xml, features, builder, follow);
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
            string point = xml.Name;
            List<XmlPart> parts = [.. xml.Parts()
                .Where(part => part.Text is not null && (part.Parent == point || IsExtension(part)))
                .OrderBy(part => part.Parent != point)];
            if (features.Begin([.. parts.Select(part => (part.Name, part.Text!)), ("kind", kind)]))
            {
                features.Add(parts.Find(part => part.Name == "ele")?.Text is string height
                    && Numbers.TryParse(TextBytes.Encode(height), out _) ? [.. position, height] : position);
            }
        }
    }

    // A link has a type and a text of its own, and an extension may have a name: none of these is the point's.
    private static bool IsExtension(XmlPart part) =>
        part is { Parent: not "link", Name: not ("name" or "type" or "desc" or "cmt" or "sym" or "ele" or "time") };

    private static void ReadKml(XmlWalker xml, FeatureBuilder features, PointBuilder builder, Func<string, bool> follow)
    {
        while (xml.NextElement())
        {
            if (xml.Name == "NetworkLink")
            {
                string target = xml.Parts().Find(part => part is { Name: "href", Parent: "Link" or "Url" })?.Text ?? "";
                if (target.Length > 0 && !follow(target))
                {
                    builder.LeaveOut($"The file links to {Text.Quote(target)}, whose points are not in it.");
                }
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
