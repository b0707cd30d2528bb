using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Streams a list of points' names, or of pairs of them, in any of a table's dialects.</summary>
/// <param name="isPoint">Whether a cell names a point. The first row is a header if it names none.</param>
/// <param name="note">Is told what was assumed or left out.</param>
/// <param name="encoding">The encoding of a list that has no byte-order mark, if it is given.</param>
internal sealed class ListReader(Func<string, bool> isPoint, Action<string> note, Encoding? encoding)
{
    // Enough lines to judge a list by.
    private const int StartBytes = 1 << 14;

    private static readonly char[] Separators = ['\t', ';', ',', '|'];
    private static readonly (string From, string To)[] Ends =
        [("from", "to"), ("source", "target"), ("origin", "destination"), ("start", "end"), ("src", "dst")];

    private static readonly string[] Headings =
        ["id", "name", "row", "point", .. Ends.SelectMany(ends => new[] { ends.From, ends.To })];

    private static readonly string[] ResultHeaders = ["row,name,", "row,x", "row,y,", "row,latitude,"];

    /// <summary>
    /// A name from each line, which may hold separators itself; or each point of a result in CSV, or of a table that
    /// has the names' column.
    /// </summary>
    /// <param name="stream">The list.</param>
    /// <param name="title">A heading that the list may have, besides the usual ones.</param>
    public IEnumerable<(long Line, string[] Cells)> Names(Stream stream, string? title)
    {
        using ByteSource source = Decoding.OpenFile(stream, encoding);
        bool isResult = ResultHeaders.Any(header => source.Peek(header.Length).SequenceEqual(TextBytes.Encode(header)));
        bool hasNames = title is not null && source.Peek(9).SequenceEqual("row,name,"u8);
        int column = isResult || title is null ? -1 : ColumnOf(title, source.Peek(StartBytes));
        foreach ((int index, (long line, string[] cells)) in Rows(source, wholeLines: !isResult && column < 0).Index())
        {
            if (column >= 0)
            {
                if (index > 0 && cells.Any(cell => cell.Length > 0))
                {
                    yield return (line, [Decoded(cells.ElementAtOrDefault(column) ?? "", line)]);
                }

                continue;
            }

            if (isResult)
            {
                if (index > 0)
                {
                    yield return (line, [hasNames && cells is [_, [_, ..] known, ..]
                        ? Decoded(known, line)
                        : $"row:{cells[0]}"]);
                }

                continue;
            }

            string name = isPoint(Decoded(cells[0], line)) ? cells[0] : cells[0].TrimEnd(Separators);
            if (!isPoint(name) && name.Split([.. Separators, ' ']).Any(part => isPoint(part.Trim('"'))))
            {
                throw new PointFileException(
                    $"Line {line}: {Text.Quote(name)} is not one point. Give each point a line of its own.");
            }

            // Any other first line may be a misspelt name, and is reported as one.
            bool IsHeading(string text) => Headings.Append(title).Contains(text, StringComparer.OrdinalIgnoreCase);
            if (index > 0 || isPoint(name) || !(IsHeading(name) || IsHeading(name.TrimEnd('s', 'S'))))
            {
                yield return (line, [name]);
            }
        }
    }

    /// <summary>From each row, the cells headed from and to or the like, or else the first two.</summary>
    public IEnumerable<(long Line, string[] Cells)> Pairs(Stream stream)
    {
        (int from, int to, bool isSettled) = (0, 1, false);
        using ByteSource source = Decoding.OpenFile(stream, encoding);
        foreach ((int index, (long line, string[] cells)) in Rows(source, wholeLines: false).Index())
        {
            if (index == 0 && !cells.Take(2).Any(isPoint))
            {
                (int, int)? named =
                    Ends.Select(ends => Columns(cells, ends.From, ends.To)).FirstOrDefault(pair => pair is not null);
                ((from, to), isSettled) = (named ?? (0, 1), named is not null);
                if (named is null)
                {
                    note($"took the row that starts {Text.Quote(Decoded(cells[0], line))} for a header.");
                }

                continue;
            }

            if (cells.Length <= Math.Max(from, to))
            {
                throw new PointFileException($"Line {line} has {Text.Counted(cells.Length, "cell")}, " +
                    $"where a pair needs {Math.Max(from, to) + 1}.");
            }

            if (!isSettled && cells.Skip(2).Any(isPoint))
            {
                throw new PointFileException($"Line {line} names more than two points. " +
                    "Add a header that calls the pair's columns from and to.");
            }

            isSettled = true;
            yield return (line, [Decoded(cells[from], line), Decoded(cells[to], line)]);
        }
    }

    /// <summary>The cell, unless it has bytes that did not decode.</summary>
    public static string Decoded(string cell, long line)
    {
        if (cell.Contains(Decoding.Undecoded))
        {
            Decoding.Check(TextBytes.Encode(cell), line);
        }

        return cell;
    }

    // Where the first line has this heading among others; otherwise -1. Separators inside quotes leave that in doubt.
    private int ColumnOf(string title, ReadOnlySpan<byte> start)
    {
        string first = TextBytes.Decode(start).Split('\n', '\r')[0];
        string[] cells = first.Split(Separator(start), StringSplitOptions.TrimEntries);
        bool isHeader = cells.Count(cell => cell.Length > 0) > 1 && !isPoint(first) && !first.StartsWith('#')
            && Array.TrueForAll(cells, cell => cell.Count('"') % 2 == 0) && Separator(start) != ' ';
        return isHeader
            ? Array.FindIndex(cells, cell => cell.Trim('"').Equals(title, StringComparison.OrdinalIgnoreCase))
            : -1;
    }

    private static (int, int)? Columns(string[] header, string from, string to) =>
        Axes.Matches(header, from).Length > 0 && Axes.Matches(header, to).Length > 0
            ? (Axes.Find(header, from), Axes.Find(header, to))
            : null;

    // The separator that the most lines hold outside quotes.
    private static char Separator(ReadOnlySpan<byte> start)
    {
        string[] lines = [.. TextBytes.Decode(start).Split('\n', '\r')
            .Where(line => !line.StartsWith('#'))
            .Select(line => string.Concat(line.Split('"').Where((_, part) => part % 2 == 0)))];
        char best = Separators.MaxBy(separator => lines.Count(line => line.Contains(separator)));
        return lines.Any(line => line.Contains(best)) ? best : ' ';
    }

    /// <summary>The rows that are not comments. Check each cell that is used with <see cref="Decoded"/>.</summary>
    public IEnumerable<(long Line, string[] Cells)> Rows(ByteSource source, bool wholeLines)
    {
        if (Decoding.HasZeros(source.Peek(StartBytes)))
        {
            throw new PointFileException($"The file is binary, and no list. {Decoding.CureOfZeros}");
        }

        Func<string[], bool> isRow = cells => cells.Count(isPoint) > 1;
        char? declared = RowSplitter.DeclaredSeparator(source.Peek(6));
        var row = new RowSplitter(source, wholeLines ? '\n' : declared ?? Separator(source.Peek(StartBytes)));
        while (row.Read())
        {
            if (row.SwallowsRows(isRow))
            {
                throw new PointFileException($"Line {row.Line} opens a quote that takes in the rows after it.");
            }

            string[] cells = row.ToStrings();
            bool isComment = (row.IsMarked && !isPoint(cells[0])) || (row.Line == 1 && declared is not null);
            if (!isComment && !(wholeLines && cells[0].Trim(Separators).Length == 0))
            {
                yield return (row.Line, cells);
            }
        }
    }
}
