using System.Text;

namespace FastOracle.Formats.Results;

internal enum ResultFormat
{
    Table,
    Csv,
    Json,
    GeoJson,
}

/// <summary>Streams rows of results. Disposing it writes what is left, and leaves the stream open.</summary>
internal abstract class RowWriter : IDisposable
{
    /// <param name="format">How to write the rows.</param>
    /// <param name="output">Where to write them.</param>
    /// <param name="columns">Their columns' names.</param>
    /// <param name="position">For GeoJSON, the columns of a row's position, in GeoJSON's order.</param>
    /// <param name="isFlat">For GeoJSON, whether positions are something other than longitude and latitude.</param>
    public static RowWriter Create(
        ResultFormat format, Stream output, string[] columns, int[]? position = null, bool isFlat = false) =>
        format switch
        {
            ResultFormat.Table => new AlignedWriter(TextOn(output), columns),
            ResultFormat.Csv => new CsvWriter(TextOn(output), columns),
            _ => new JsonRowWriter(output, columns, format == ResultFormat.GeoJson ? position : null, isFlat),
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
