using System.Buffers;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>
/// Splits text into rows of trimmed, unquoted cells. A quote counts only where it starts a cell, as in a spreadsheet:
/// readers that toggle at every quote let one inch mark in a name swallow the rows after it.
/// </summary>
/// <param name="source">The text.</param>
/// <param name="separator">What separates cells. A space stands for any run of spaces and tabs.</param>
internal sealed class RowSplitter(ByteSource source, char separator)
{
    public const int MaxColumns = 1 << 16;

    private const byte Quote = (byte)'"';

    private static readonly SearchValues<byte> ErrorLetters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0"u8);

    private (int Start, int Length, bool HasQuotes)[] _cells = new (int, int, bool)[16];
    private int _length;
    private int _breaks;

    /// <summary>The number of cells in this row.</summary>
    public int Count { get; private set; }

    /// <summary>The line on which this row starts.</summary>
    public long Line { get; private set; }

    /// <summary>Whether this row's first cell is in quotes, and how many of its cells are.</summary>
    public (bool First, int Count) Quoted { get; private set; }

    /// <summary>Whether this row starts as a comment does.</summary>
    public bool IsMarked { get; private set; }

    /// <summary>Whether this row's mark stands apart, as in "# text".</summary>
    public bool MarkStandsApart => IsMarked && source.Buffered.TrimStart(" \t"u8).TrimStart("#%/"u8) is [32 or 9, ..];

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Filled
    {
        get
        {
            int count = Count;
            while (count > 0 && _cells[count - 1].Length == 0)
            {
                count--;
            }

            return count;
        }
    }

    /// <summary>A cell, valid until the next row is read. It is empty past the row's end.</summary>
    public ReadOnlySpan<byte> this[int cell] =>
        cell < Count ? source.Buffered.Slice(_cells[cell].Start, _cells[cell].Length) : [];

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read()
    {
        do
        {
            Release();
            if (source.Peek(1).IsEmpty)
            {
                return false;
            }

            Line = source.Line + 1;
            while (!TrySplit(source.Buffered))
            {
                source.Extend();
            }

            source.Line = Line + _breaks;
            Unescape();
        }
        while (Filled == 0);
        return true;
    }

    /// <summary>Consumes this row, so that the source stands at the next.</summary>
    public void Release()
    {
        source.Consume(_length);
        _length = 0;
    }

    public string[] ToStrings()
    {
        string[] cells = new string[Count];
        for (int i = 0; i < Count; i++)
        {
            cells[i] = TextBytes.Decode(this[i]);
        }

        return cells;
    }

    /// <summary>
    /// Whether a stray quote has joined several rows into this one: more than one of its lines, with quotes taken for
    /// ordinary characters, is a row by itself.
    /// </summary>
    public bool SwallowsRows(Func<string[], bool> isRow) => _breaks > 0
        && TextBytes.Decode(source.Buffered[.._length]).Split('\n', '\r').Count(line => isRow(separator == ' '
            ? line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            : [.. line.Split(separator).Select(cell => cell.Trim(' ', '"'))])) > 1;

    /// <summary>The separator that a first line such as "sep=;" declares, as Excel reads it.</summary>
    public static char? DeclaredSeparator(ReadOnlySpan<byte> start) =>
        start.StartsWith("sep="u8) && start[4..] is [> 8 and < 127, 10 or 13, ..] ? (char)start[4] : null;

    /// <summary>Whether a line starts as a comment. A spreadsheet's errors start with '#' too, but are cells.</summary>
    public static bool StartsComment(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'#', .. var rest] => !rest.StartsWith("N/A"u8)
            && !(rest.IndexOfAnyExcept(ErrorLetters) is > 1 and int end && rest[end] is (byte)'!' or (byte)'?'),
        [(byte)'%', ..] or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', (byte)'`', ..] => true,
        _ => false,
    };

    // False if the row may go on past the bytes at hand.
    private bool TrySplit(ReadOnlySpan<byte> text)
    {
        (Count, _breaks, Quoted) = (0, 0, default);
        int at = SkipBlanks(text, 0);
        IsMarked = StartsComment(text[at..]);
        while (true)
        {
            int start = at;
            int close = at < text.Length && text[at] == Quote ? FindClosingQuote(text, at) : at;
            if (close < 0)
            {
                return source.Drained
                    ? throw new PointFileException($"Line {Line + _breaks} opens a quote that is never closed.")
                    : false;
            }

            int length = separator == ' '
                ? text[close..].IndexOfAny(" \t\r\n"u8)
                : text[close..].IndexOfAny((byte)separator, (byte)'\n', (byte)'\r');
            at = length < 0 ? text.Length : close + length;
            if (at + 1 >= text.Length && !source.Drained)
            {
                return false;
            }

            AddCell(text, start, close, at);
            bool more = at < text.Length && text[at] is not ((byte)'\n' or (byte)'\r');
            at = more ? SkipBlanks(text, at + 1) : at;
            if (at + 1 >= text.Length && !source.Drained)
            {
                return false;
            }

            if (!more || (separator == ' ' && (at == text.Length || text[at] is (byte)'\n' or (byte)'\r')))
            {
                _length = at == text.Length ? at : at + (text[at..] is [13, 10, ..] ? 2 : 1);
                return true;
            }
        }
    }

    private bool IsBlank(byte value) => value is (byte)' ' or 0x1A or 0 || (value == '\t' && separator != '\t');

    private int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] <= ' ' && IsBlank(text[at]))
        {
            at++;
        }

        return at;
    }

    // The closing quote; or the opening one, if it is only a character of a comment; or -1 if more text is needed.
    private int FindClosingQuote(ReadOnlySpan<byte> text, int open)
    {
        for (int at = open + 1; ; at += 2)
        {
            int length = IsMarked ? text[at..].IndexOfAny(Quote, (byte)'\n', (byte)'\r') : text[at..].IndexOf(Quote);
            if (length < 0)
            {
                return IsMarked && source.Drained ? open : -1;
            }

            at += length;
            if (text[at] != Quote || at + 1 == text.Length || text[at + 1] != Quote)
            {
                return text[at] == Quote ? at : open;
            }
        }
    }

    private void AddCell(ReadOnlySpan<byte> text, int start, int close, int end)
    {
        while (end > start && text[end - 1] <= ' ' && IsBlank(text[end - 1]))
        {
            end--;
        }

        bool quoted = close > start && end == close + 1;
        if (close > start && text[start..close].ContainsAny((byte)'\n', (byte)'\r'))
        {
            if (!quoted)
            {
                throw new PointFileException($"Line {Line + _breaks} opens a quote that its cell does not close.");
            }

            ReadOnlySpan<byte> inside = text[start..close];
            _breaks += inside.Count((byte)'\n') + inside.Count((byte)'\r') - inside.Count("\r\n"u8);
        }

        if (Count == _cells.Length)
        {
            if (Count >= MaxColumns)
            {
                throw new PointFileException($"Line {Line} is past the limit of {MaxColumns:N0} columns.");
            }

            Array.Resize(ref _cells, 2 * Count);
        }

        if (quoted)
        {
            Quoted = (Quoted.First || Count == 0, Quoted.Count + 1);
            start = SkipBlanks(text, start + 1);
            end = start + text[start..close].TrimEnd(" \t"u8).Length;
        }

        _cells[Count++] = (start, end - start, quoted && text[start..end].Contains(Quote));
    }

    // Turns each doubled quote into one, in place.
    private void Unescape()
    {
        foreach (ref (int Start, int Length, bool HasQuotes) cell in _cells.AsSpan(0, Count))
        {
            if (cell.HasQuotes)
            {
                Span<byte> text = source.Buffered.Slice(cell.Start, cell.Length);
                cell.Length = 0;
                for (int at = 0; at < text.Length; at += text[at] == Quote ? 2 : 1)
                {
                    text[cell.Length++] = text[at];
                }
            }
        }
    }
}
