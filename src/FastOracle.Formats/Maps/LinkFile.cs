using System.Text;
using FastOracle.Formats.Input;
using FastOracle.Formats.Tables;

namespace FastOracle.Formats.Maps;

/// <summary>A hop that leads one way, between two points as the file names them.</summary>
internal sealed record Link(long Line, string From, string To, Measure Cost, string Layer);

/// <summary>Reads a table of links. Without a header its rows are from,to,cost.</summary>
internal static class LinkFile
{
    private const int UsualWidth = 3;

    /// <param name="stream">The table.</param>
    /// <param name="encoding">Its encoding, if that is given.</param>
    /// <param name="isPoint">Whether a cell names a point.</param>
    /// <param name="chosen">The columns of from, to, cost and perhaps the reverse cost, if the user names them.</param>
    public static List<Link> Read(Stream stream, Encoding? encoding, Func<string, bool> isPoint, string[]? chosen)
    {
        using ByteSource source = Decoding.OpenFile(stream, encoding);
        List<(long Line, string[] Cells)> rows =
            [.. new ListReader(isPoint, _ => { }, encoding).Rows(source, wholeLines: false)];
        if (rows.Count == 0)
        {
            throw new PointFileException("The file is empty. To say that there are no links, give it a header.");
        }

        // A header may follow titles. Every link has a cost, so a row without a number is no link with a misspelling.
        int top = rows.FindIndex(row => row.Cells.Count(cell => cell.Length > 0) >= UsualWidth);
        bool hasHeader = top >= 0 && !rows.Take(top).Any(row => row.Cells.Any(isPoint))
            && !rows[top].Cells.Any(cell => cell is [>= '0' and <= '9' or '-' or '+' or '.', ..])
            && (!rows[top].Cells.Take(2).Any(isPoint) || rows[top].Cells.Any(cell => new Heading(cell).Key == "cost"));
        string[] header = hasHeader ? rows[top].Cells
            : [.. Enumerable.Repeat("", chosen is null ? UsualWidth : rows[0].Cells.Length)];
        rows.RemoveRange(0, hasHeader ? top + 1 : 0);
        var columns = new LinkColumns(header, chosen);
        bool hasDecimalComma = rows.Any(row => Measure.ShowsDecimalComma(Cell(row.Cells, columns.Cost)));
        var links = new List<Link>();
        foreach ((long line, string[] cells) in rows)
        {
            if (cells.Length <= Math.Max(columns.Cost, Math.Max(columns.From, columns.To))
                || cells.Skip(header.Length).Any(cell => cell.Length > 0))
            {
                throw new PointFileException(
                    $"Line {line} has {Text.Counted(cells.Length, "cell")}, not {header.Length}. " +
                    "A link is from,to,cost, and any further column needs a header.");
            }

            Array.ForEach([columns.From, columns.To, columns.Cost], column => ListReader.Decoded(cells[column], line));
            try
            {
                links.AddRange(LinksOf(line, cells, columns, hasDecimalComma));
            }
            catch (PointFileException error)
            {
                throw new PointFileException($"Line {line}: {error.Message}", error);
            }
        }

        return links;
    }

    private static string Cell(string[] cells, int column) => cells.ElementAtOrDefault(column) ?? "";

    private static IEnumerable<Link> LinksOf(long line, string[] cells, LinkColumns columns, bool hasDecimalComma)
    {
        LengthUnit? ofRow = LengthUnit.Stated(Cell(cells, columns.Unit));
        Measure CostIn(int column) =>
            Measure.Parse(Cell(cells, column), "cost", [columns.HeadingOf(column).Unit, ofRow], hasDecimalComma);
        Ways? ways = columns.Directions
            .Select(column => LinkDirections.Parse(columns.HeadingOf(column), Cell(cells, column)))
            .FirstOrDefault(said => said is not null);
        (string from, string to, string layer) = (cells[columns.From], cells[columns.To], Cell(cells, columns.Layer));

        // Beside a reverse cost, a negative one says that there is no link that way.
        bool Leads(int column) => columns.ReverseCost < 0 || CostIn(column).Value is not < 0;
        if (ways != Ways.Backward && Leads(columns.Cost))
        {
            yield return new(line, from, to, CostIn(columns.Cost), layer);
        }

        int back = Cell(cells, columns.ReverseCost).Length > 0 ? columns.ReverseCost : columns.Cost;
        if ((ways?.HasFlag(Ways.Backward) ?? back == columns.ReverseCost) && Leads(back))
        {
            yield return new(line, to, from, CostIn(back), layer);
        }
    }
}
