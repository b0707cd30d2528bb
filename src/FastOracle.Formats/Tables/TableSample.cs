using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>A row of a sample, and which of its cells are numbers under either decimal mark.</summary>
internal sealed record SampleRow(long Line, string[] Cells, bool[] IsNumber, int Filled, bool IsMarked)
{
    public int Numbers { get; } = IsNumber.Count(isNumber => isNumber);

    public string Cell(int column) => column < Cells.Length ? Cells[column] : "";

    public bool HasNumber(int column) => column < Cells.Length && IsNumber[column];
}

/// <summary>The first rows of a table, split by one separator, and how much like a table of points they look.</summary>
internal sealed class TableSample
{
    private const int MaxRows = 400;
    private const int MaxRowsAboveHeader = 100;

    private TableSample(byte[] text, char separator, ReadOptions options)
    {
        Separator = separator;
        DeclaresSeparator = RowSplitter.DeclaredSeparator(text) is not null;
        using var source = new ByteSource(new MemoryStream(text));
        var reader = new RowSplitter(source, separator);
        try
        {
            for (int plain = 0; plain < MaxRows && reader.Read(); plain += reader.IsMarked ? 0 : 1)
            {
                Rows.Add(Describe(reader));
            }
        }
        catch (PointFileException error)
        {
            // The sample may end inside a quote. If the fault is real, the full reading meets it again.
            Fault = error;
        }

        SampleRow[] numeric = [.. Rows.Where(row => row.Numbers > 0 && !row.IsMarked)];
        Width = numeric.CountBy(row => row.Cells.Length).OrderBy(width => (width.Value, width.Key))
            .LastOrDefault().Key;
        Typical = [.. numeric.Where(row => row.Cells.Length == Width)];
        NamedHeader = options.HasHeader == false ? null : FindNamedHeader(options);
    }

    public char Separator { get; }

    /// <summary>Whether the first line only names the separator.</summary>
    public bool DeclaresSeparator { get; }

    public List<SampleRow> Rows { get; } = [];

    /// <summary>What ended the sample early, if anything did.</summary>
    public PointFileException? Fault { get; }

    /// <summary>The commonest number of cells in a row with numbers.</summary>
    public int Width { get; }

    /// <summary>The rows with numbers that have the commonest width.</summary>
    public SampleRow[] Typical { get; }

    /// <summary>The row that names the coordinates, if one does.</summary>
    public SampleRow? NamedHeader { get; }

    /// <summary>Splits the text by each possible separator, and takes the one that gives the best table.</summary>
    public static TableSample Best(byte[] text, ReadOptions options)
    {
        string separators = (options.Separator ?? RowSplitter.DeclaredSeparator(text))?.ToString()
            ?? string.Concat("\t;|, ".Where(c => c is ',' or ' ' || text.Contains((byte)c)));
        TableSample[] samples = [.. separators.Select(separator => new TableSample(text, separator, options))];
        return samples.MaxBy(sample => sample.Merit())!;
    }

    private static SampleRow Describe(RowSplitter reader)
    {
        bool[] isNumber = new bool[reader.Count];
        for (int i = 0; i < isNumber.Length; i++)
        {
            isNumber[i] = Numbers.TryParseGrouped(reader[i], '.', markIsCertain: true, out _)
                || Numbers.TryParseGrouped(reader[i], ',', markIsCertain: true, out _);
        }

        return new SampleRow(reader.Line, reader.ToStrings(), isNumber, reader.Filled, reader.IsMarked);
    }

    // A header in a comment, as numpy.savetxt and CloudCompare write it, without its mark.
    private SampleRow Unmarked(SampleRow row)
    {
        string first = row.Cells[0].TrimStart('#', '/', '%', ' ');
        int drop = first.Length == 0 && Separator == ' ' ? 1 : 0;
        string[] cells = [first, .. row.Cells[1..]];
        return new SampleRow(row.Line, cells[drop..], row.IsNumber[drop..], row.Filled - drop, true);
    }

    private SampleRow? FindNamedHeader(ReadOptions options)
    {
        string[] wanted = [.. (options.Columns ?? []).Where(name => !name.All(char.IsAsciiDigit))];
        SampleRow? best = null;
        int seen = 0;
        foreach (SampleRow original in Rows)
        {
            SampleRow row = original.IsMarked ? Unmarked(original) : original;
            bool fits = Width == 0 || (row.Filled <= Width && Width <= row.Cells.Length);
            bool isData = !row.IsMarked && fits && row.Numbers >= Math.Min(2, row.Filled);
            seen += row.IsMarked ? 0 : 1;
            if (seen > MaxRowsAboveHeader || (isData && (best is not null || seen > 1 || row.Numbers == row.Filled)))
            {
                break;
            }

            bool names = wanted.Length > 0
                ? wanted.All(name => Axes.Matches(row.Cells, name).Length > 0)
                : AxisNames.Suggest(row.Cells) || row.Cells is ["x" or "X"];
            if (names && (fits || (!row.IsMarked && best is null)))
            {
                best = row;
            }
            else if (best is { IsMarked: true } && !row.IsMarked && fits && row.Numbers == 0)
            {
                best = null; // The comment only spoke of the columns: this row is the header.
            }
        }

        return best;
    }

    private (bool, int, bool, int, int, bool) Merit()
    {
        bool headerFits = NamedHeader is { Filled: > 1 } header
            && (Width == 0 || (header.Filled <= Width && Width <= header.Cells.Length + 1));
        return (
            headerFits && Separator != ' ',
            Typical.Count(row => row.Numbers >= 2),
            headerFits,
            Width > 1 ? Typical.Length : 0,
            -Typical.Sum(row => row.Cells.Count(cell => cell.Length > 0) - row.Numbers),
            Width <= 1 && Separator == ',');
    }
}
