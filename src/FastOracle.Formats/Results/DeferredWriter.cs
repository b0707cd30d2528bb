namespace FastOracle.Formats.Results;

/// <summary>Holds a result's header back until its first row, so that a refused question leaves no output.</summary>
internal sealed class DeferredWriter(ResultFormat format, Stream output, string[] columns) : RowWriter
{
    private RowWriter? _rows;

    private RowWriter Rows => _rows ??= Create(format, output, columns);

    public override void Write(params ReadOnlySpan<Cell> row) => Rows.Write(row);

    public override void Flush() => _rows?.Flush();

    public override void Finish() => Rows.Finish();

    public override void Dispose() => _rows?.Dispose();
}
