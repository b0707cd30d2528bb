using FastOracle.Formats.Input;

namespace FastOracle.Formats.Results;

/// <summary>GPX 1.1: a route of stops, or else waypoints. Further values are extensions.</summary>
internal sealed class GpxWriter : XmlRowWriter
{
    private const string Extensions = "urn:fastoracle:gpx:1";

    private readonly string _point;

    public GpxWriter(Stream output, string[] columns, Layer layer)
        : base(output, columns, layer)
    {
        _point = layer.Route is null ? "wpt" : "rtept";
        Xml.WriteStartElement("gpx", "http://www.topografix.com/GPX/1/1");
        Xml.WriteAttributeString("version", "1.1");
        Xml.WriteAttributeString("creator", "FastOracle");
        Xml.WriteAttributeString("xmlns", "fo", null, Extensions);
        if (layer.Route is { Stops.Count: > 0 } route)
        {
            Xml.WriteStartElement("rte");
            WriteDetails(Text.Printable(route.Title), route.Totals);
        }
    }

    protected override void WritePoint(
        string name, double longitude, double latitude, IEnumerable<(string Name, Cell Value)> values)
    {
        Xml.WriteStartElement(_point);
        Xml.WriteAttributeString("lat", Degrees(latitude));
        Xml.WriteAttributeString("lon", Degrees(longitude == 180 ? -180 : longitude)); // GPX stops short of 180.
        WriteDetails(name, values);
        Xml.WriteEndElement();
    }

    private void WriteDetails(string name, IEnumerable<(string Name, Cell Value)> values)
    {
        Xml.WriteElementString("name", name);
        Xml.WriteStartElement("extensions");
        foreach ((string column, Cell value) in values.Where(each => each.Value != default))
        {
            Xml.WriteElementString(column, Extensions, $"{value}");
        }

        Xml.WriteEndElement();
    }
}
