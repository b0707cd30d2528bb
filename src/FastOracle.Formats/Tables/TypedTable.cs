using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Rows of typed cells as tab-separated text, so that they are understood as any table is.</summary>
internal sealed class TypedTable : ForwardStream
{
    private readonly IEnumerator<IEnumerable<object?>> _rows;
    private readonly char _mark;
    private ReadOnlyMemory<byte> _line;

    private TypedTable(IEnumerable<IEnumerable<object?>> rows, char mark) =>
        (_rows, _mark) = (rows.GetEnumerator(), mark);

    public static void Read(
        IEnumerable<IEnumerable<object?>> rows, string format, PointBuilder builder, bool? hasHeader)
    {
        using var text = new TypedTable(rows, builder.Options.DecimalMark ?? '.');
        builder.PlaceWord = "Row";

        // A typed table has no comments, so a row that holds a point is one, whatever its name starts with.
        builder.Options = builder.Options with { HasComments = builder.Options.HasComments ?? false };
        TableReader.Read(
            new ByteSource(text), builder, builder.Options with { Separator = '\t', HasHeader = hasHeader }, format);
        builder.Points.Facts.Remove("separator");
        builder.Points.Facts.Remove("encoding");
    }

    public override int Read(Span<byte> buffer)
    {
        if (_line.IsEmpty && _rows.MoveNext())
        {
            _line = TextBytes.Encode(string.Join('\t', _rows.Current.Select(Spell)) + "\n");
        }

        int count = Math.Min(buffer.Length, _line.Length);
        _line.Span[..count].CopyTo(buffer);
        _line = _line[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _rows.Dispose();
        base.Dispose(disposing);
    }

    // A row stays on one line, so that messages give its own number.
    private string Spell(object? cell)
    {
        string text = Text.Of(cell).ReplaceLineEndings(" ").Replace('\t', ' ');
        return cell is double or decimal ? text.Replace('.', _mark)
            : text.Contains('"') ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
    }
}
