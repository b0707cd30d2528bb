using System.Buffers;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>
/// The short cut for rows with no quotes, no padding and plain numbers, which it splits and parses in one pass. It
/// stops before any other row, and so never decides that one is bad.
/// </summary>
internal sealed class PlainRows(PointBuilder builder, int columns, char separator, char mark)
{
    private readonly bool[] _isNumeric = [.. Enumerable.Range(0, columns).Select(builder.Numeric.ToHashSet().Contains)];
    private readonly SearchValues<byte> _stops = SearchValues.Create((byte)separator, 0, 9, 10, 13, 0x1A, (byte)'"');
    private readonly double[] _record = new double[columns];
    private readonly (int Start, int Length)[] _cells = new (int, int)[columns];
    private Func<int, ReadOnlySpan<byte>>? _cell;

    /// <summary>Adds the plain rows at the start of what is buffered, and consumes them.</summary>
    public void Read(ByteSource source)
    {
        ReadOnlySpan<byte> text = source.Buffered;
        builder.Cell = _cell ??= CellIn(source);
        while (mark != separator && ParseRow(text) is > 0 and int length)
        {
            builder.Add(_record, ++source.Line);
            source.Consume(length);
            text = text[length..];
        }
    }

    private Func<int, ReadOnlySpan<byte>> CellIn(ByteSource source) =>
        column => column < _cells.Length ? source.Buffered.Slice(_cells[column].Start, _cells[column].Length) : [];

    // The row's length with its line end, or 0 if it is not plain or may not be whole.
    private int ParseRow(ReadOnlySpan<byte> text)
    {
        bool[] isNumeric = _isNumeric;
        int at = 0;
        for (int column = 0; column < isNumeric.Length; column++)
        {
            ReadOnlySpan<byte> rest = text[at..];

            // The cell above tells how long this one is likely to be.
            ref (int Start, int Length) cell = ref _cells[column];
            int length = !isNumeric[column] ? TextLength(rest, column)
                : cell.Length <= Numbers.ExactDigits ? Numbers.ParseShort(rest, mark, out _record[column])
                : Numbers.ParseStart(rest, mark, out _record[column]);
            if (length < 0 || length + 1 >= rest.Length)
            {
                return 0;
            }

            cell = (at, length);
            at += length + 1;
            if (column + 1 == isNumeric.Length)
            {
                return rest[length] == '\n' ? at : rest[length] != '\r' ? 0 : rest[length + 1] == '\n' ? at + 1 : at;
            }

            if (rest[length] != separator)
            {
                return 0;
            }
        }

        return 0;
    }

    private int TextLength(ReadOnlySpan<byte> text, int column)
    {
        int length = text.IndexOfAny(_stops);
        if (length <= 0)
        {
            return separator == ' ' ? -1 : length;
        }

        bool mayBeSpecial = column == 0 && (RowSplitter.StartsComment(text) || TableReader.NamesTotal(text[..length]));
        return mayBeSpecial || text[0] == ' ' || text[length - 1] == ' ' ? -1 : length;
    }
}
