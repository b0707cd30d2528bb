using FastOracle.Formats.Input;

namespace FastOracle.Formats.Results;

/// <summary>GPX 1.1: routes of stops, or else waypoints. Further values are extensions.</summary>
internal sealed class GpxWriter : XmlRowWriter
{
    private const string Extensions = "urn:fastoracle:gpx:1";

    private readonly Queue<RouteLine> _routes;
    private int _stopsLeft; // of the route that is open

    public GpxWriter(Stream output, string[] columns, Layer layer)
        : base(output, columns, layer)
    {
        _routes = new(layer.Routes);
        Xml.WriteStartElement("gpx", "http://www.topografix.com/GPX/1/1");
        Xml.WriteAttributeString("version", "1.1");
        Xml.WriteAttributeString("creator", "FastOracle");
        Xml.WriteAttributeString("xmlns", "fo", null, Extensions);
    }

    protected override void WritePoint(
        string name, double longitude, double latitude, IEnumerable<(string Name, Cell Value)> values)
    {
        if (_stopsLeft == 0 && _routes.TryDequeue(out RouteLine? route))
        {
            Xml.WriteStartElement("rte");
            WriteDetails(Text.Printable(route.Title), route.Totals);
            _stopsLeft = route.Stops.Count;
        }

        Xml.WriteStartElement(_stopsLeft > 0 ? "rtept" : "wpt");
        Xml.WriteAttributeString("lat", Degrees(latitude));
        Xml.WriteAttributeString("lon", Degrees(longitude == 180 ? -180 : longitude)); // GPX stops short of 180.
        WriteDetails(name, values);
        Xml.WriteEndElement();
        if (_stopsLeft > 0 && --_stopsLeft == 0)
        {
            Xml.WriteEndElement();
        }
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
