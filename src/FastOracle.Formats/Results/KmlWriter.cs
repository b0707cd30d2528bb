using FastOracle.Formats.Input;

namespace FastOracle.Formats.Results;

/// <summary>KML 2.2: a placemark for each route's line and for each point. Further values are extended data.</summary>
internal sealed class KmlWriter : XmlRowWriter
{
    public KmlWriter(Stream output, string[] columns, Layer layer)
        : base(output, columns, layer)
    {
        Xml.WriteStartElement("kml", "http://www.opengis.net/kml/2.2");
        Xml.WriteStartElement("Document");
        Array.ForEach([.. layer.Routes.Where(route => route.Stops.Count > 1)], WriteLine);
    }

    protected override void WritePoint(
        string name, double longitude, double latitude, IEnumerable<(string Name, Cell Value)> values)
    {
        StartPlacemark(name, values);
        Xml.WriteStartElement("Point");
        Xml.WriteElementString("coordinates", Position(longitude, latitude));
        Xml.WriteEndElement();
        Xml.WriteEndElement();
    }

    private static string Position(double longitude, double latitude) => $"{Degrees(longitude)},{Degrees(latitude)}";

    private void WriteLine(RouteLine route)
    {
        StartPlacemark(Text.Printable(route.Title), route.Totals);
        Xml.WriteStartElement("MultiGeometry");
        foreach (List<double[]> line in MapLines.Along(route.Stops))
        {
            Xml.WriteStartElement("LineString");
            Xml.WriteElementString("tessellate", "1");
            Xml.WriteElementString("coordinates", string.Join(' ', line.Select(at => Position(at[0], at[1]))));
            Xml.WriteEndElement();
        }

        Xml.WriteEndElement();
        Xml.WriteEndElement();
    }

    private void StartPlacemark(string name, IEnumerable<(string Name, Cell Value)> values)
    {
        Xml.WriteStartElement("Placemark");
        Xml.WriteElementString("name", name);
        Xml.WriteStartElement("ExtendedData");
        foreach ((string column, Cell value) in values.Where(each => each.Value != default))
        {
            Xml.WriteStartElement("Data");
            Xml.WriteAttributeString("name", column);
            Xml.WriteElementString("value", $"{value}");
            Xml.WriteEndElement();
        }

        Xml.WriteEndElement();
    }
}
