using System.Globalization;
using System.Text;
using System.Xml;

namespace FastOracle.Formats.Results;

/// <summary>What GPX and KML share: a document of points, each with a name, a position and further values.</summary>
internal abstract class XmlRowWriter(Stream output, string[] columns, Layer layer) : RowWriter
{
    protected XmlWriter Xml { get; } = XmlWriter.Create(output, new XmlWriterSettings
    {
        Encoding = new UTF8Encoding(false),
        Indent = true,
        NewLineChars = "\n",
        WriteEndDocumentOnClose = false,
    });

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        Cell[] cells = row.ToArray();
        (string Name, Cell Value)[] values = [.. columns.Zip(cells).Where((_, at) => !layer.Position.Contains(at))];
        Cell name = Array.Find(values, value => value is { Name: "name", Value.Text: [_, ..] }).Value;
        WritePoint(
            $"{(name == default ? cells[0] : name)}", cells[layer.Position[0]].Real!.Value,
            cells[layer.Position[1]].Real!.Value, values.Where(value => value.Name != "name"));
    }

    public override void Flush() => Xml.Flush();

    public override void Finish()
    {
        Xml.WriteEndDocument();
        Flush();
        output.Write("\n"u8);
    }

    public override void Dispose() => Xml.Dispose();

    /// <summary>An angle with every digit and no exponent, which GPX does not allow.</summary>
    protected static string Degrees(double angle)
    {
        string text = angle.ToString(CultureInfo.InvariantCulture);
        return text.Split('E') is [string digits, ['-', .. string places]]
            ? $"{(angle < 0 ? "-" : "")}0.{new string('0', int.Parse(places, CultureInfo.InvariantCulture) - 1)}" +
                digits.TrimStart('-').Replace(".", "")
            : text;
    }

    protected abstract void WritePoint(
        string name, double longitude, double latitude, IEnumerable<(string Name, Cell Value)> values);
}
