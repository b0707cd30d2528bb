using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Streams a list of points' names, or of pairs of them, in any of a table's dialects.</summary>
internal static class ListReader
{
    /// <summary>The rows, each with at least <paramref name="columns"/> cells; more are ignored.</summary>
    /// <param name="stream">The list.</param>
    /// <param name="columns">1 for names, 2 for pairs.</param>
    /// <param name="isPoint">Whether a cell names a point. The first row is a header if none of its cells does.</param>
    /// <param name="onHeader">Is shown the header, if there is one.</param>
    public static IEnumerable<(long Line, string[] Cells)> Read(
        Stream stream, int columns, Func<string, bool> isPoint, Action<string[]> onHeader)
    {
        using ByteSource source = Decoding.Open(stream, new Dictionary<string, string>());
        var row = new RowSplitter(source, Separator(source.Peek(1 << 14), columns));
        bool first = true;
        while (row.Read())
        {
            string[] cells = row.ToStrings();
            if ((row.IsMarked && !isPoint(cells[0])) || (row.Line == 1 && cells[0] is ['s', 'e', 'p', '=', ..]))
            {
                continue;
            }

            bool isHeader = first && !cells.Take(columns).Any(isPoint);
            first = false;
            if (isHeader)
            {
                onHeader(cells);
            }
            else
            {
                yield return cells.Length >= columns
                    ? (row.Line, cells)
                    : throw new PointFileException($"Line {row.Line} has one cell, where a pair needs two.");
            }
        }
    }

    // The separator that the most lines hold outside quotes. A lone name may hold spaces.
    private static char Separator(ReadOnlySpan<byte> start, int columns)
    {
        string[] lines = [.. TextBytes.Decode(start).Split('\n', '\r')
            .Where(line => !line.StartsWith('#'))
            .Select(line => string.Concat(line.Split('"').Where((_, part) => part % 2 == 0)))];
        char best = "\t;,".MaxBy(separator => lines.Count(line => line.Contains(separator)));
        return columns == 1 || lines.Any(line => line.Contains(best)) ? best : ' ';
    }
}
