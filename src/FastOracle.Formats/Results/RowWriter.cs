using System.Text;

namespace FastOracle.Formats.Results;

internal enum ResultFormat
{
    Table,
    Csv,
    Json,
    GeoJson,
    Gpx,
    Kml,
    Ply,
}

/// <summary>Streams rows of results. Disposing it writes what is left, and leaves the stream open.</summary>
internal abstract class RowWriter : IDisposable
{
    /// <param name="format">How to write the rows.</param>
    /// <param name="output">Where to write them.</param>
    /// <param name="columns">Their columns' names.</param>
    /// <param name="layer">For the formats of maps and scans, how the rows hold points.</param>
    public static RowWriter Create(ResultFormat format, Stream output, string[] columns, Layer? layer = null) =>
        format switch
        {
            ResultFormat.Table => new AlignedWriter(TextOn(output), columns),
            ResultFormat.Csv => new CsvWriter(TextOn(output), columns),
            ResultFormat.Gpx => new GpxWriter(output, columns, layer!),
            ResultFormat.Kml => new KmlWriter(output, columns, layer!),
            ResultFormat.Ply => new PlyWriter(output, columns, layer!),
            _ => new JsonRowWriter(output, columns, format == ResultFormat.GeoJson ? layer : null),
        };

    /// <summary>UTF-8 text with line feeds, which leaves the stream open.</summary>
    public static StreamWriter TextOn(Stream output) =>
        new(output, new UTF8Encoding(false), 1 << 15, leaveOpen: true) { NewLine = "\n" };

    public abstract void Write(params ReadOnlySpan<Cell> row);

    /// <summary>Passes on the rows so far, where the format allows it.</summary>
    public abstract void Flush();

    /// <summary>Ends a whole result. One that failed midway is left without its closing brackets.</summary>
    public virtual void Finish() => Flush();

    public abstract void Dispose();
}
