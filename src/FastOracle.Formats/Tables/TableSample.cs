using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>A row of a sample, and which of its cells are numbers under either decimal mark.</summary>
internal sealed record SampleRow(long Line, string[] Cells, bool[] IsNumber, int Filled, bool IsMarked)
{
    public int Numbers { get; } = IsNumber.Count(isNumber => isNumber);

    /// <summary>As <see cref="RowSplitter.Quoted"/>.</summary>
    public (bool First, int Count) Quoted { get; init; }

    public string Cell(int column) => column < Cells.Length ? Cells[column] : "";

    public bool HasNumber(int column) => column < Cells.Length && IsNumber[column];
}

/// <summary>The first rows of a table, split by one separator, and how much like a table of points they look.</summary>
internal sealed class TableSample
{
    public const int MaxRowsAboveHeader = 100;

    private const int MaxRows = 400;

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

        Measure();
        HasRowNames = options.HasHeader != false && HeadRowNames(options);
        NamedHeader = options.HasHeader == false ? null : FindNamedHeader(options);
    }

    public char Separator { get; }

    /// <summary>Whether the first line only names the separator.</summary>
    public bool DeclaresSeparator { get; }

    public List<SampleRow> Rows { get; } = [];

    /// <summary>What ended the sample early, if anything did.</summary>
    public PointFileException? Fault { get; }

    /// <summary>Why the header cannot be matched to the columns, if it cannot.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The commonest number of cells in a row with numbers.</summary>
    public int Width { get; private set; }

    /// <summary>The rows with numbers that have the commonest width.</summary>
    public SampleRow[] Typical { get; private set; } = [];

    /// <summary>The row that names the coordinates, if one does.</summary>
    public SampleRow? NamedHeader { get; private set; }

    /// <summary>Whether the header leaves the first column out, as R writes a table with row names.</summary>
    public bool HasRowNames { get; }

    /// <summary>The column that holds whole positions, if the coordinates have none of their own.</summary>
    public PositionColumn? Positions { get; private set; }

    /// <summary>Splits the text by each possible separator, and takes the one that gives the best table.</summary>
    public static TableSample Best(byte[] text, ReadOptions options)
    {
        string separators = (options.Separator ?? RowSplitter.DeclaredSeparator(text))?.ToString()
            ?? string.Concat("\t;|, ".Where(c => c is ',' or ' ' || text.Contains((byte)c)));
        TableSample[] samples = [.. separators.Select(separator => new TableSample(text, separator, options))];
        TableSample best = samples.MaxBy(sample => sample.Merit())!;
        bool isNamed = best.NamedHeader is not null && AxisNames.Suggest(best.NamedHeader.Cells, withSeries: false);
        return (options.Columns is [string only] ? best.HoldsNumbers(only) : isNamed && best.Separator != ' ')
            ? best
            : samples.OrderBy(sample => sample.Rows.DistinctBy(row => row.Cells.Length).Count())
                .FirstOrDefault(sample => sample.TakePositions(options, best, isNamed), best);
    }

    private static SampleRow Describe(RowSplitter reader)
    {
        bool[] isNumber = new bool[reader.Count];
        for (int i = 0; i < isNumber.Length; i++)
        {
            isNumber[i] = Numbers.TryParseGrouped(reader[i], '.', markIsCertain: true, out _)
                || Numbers.TryParseGrouped(reader[i], ',', markIsCertain: true, out _);
        }

        return new SampleRow(reader.Line, reader.ToStrings(), isNumber, reader.Filled, reader.IsMarked)
        {
            Quoted = reader.Quoted,
        };
    }

    private bool HoldsNumbers(string name)
    {
        int column = int.TryParse(name, out int number) ? number - 1
            : Axes.Matches(NamedHeader?.Cells ?? [], name).FirstOrDefault(-1);
        return column >= 0 && 2 * Typical.Count(row => row.HasNumber(column)) > Typical.Length;
    }

    private void Measure()
    {
        SampleRow[] numeric = [.. Rows.Where(row => row.Numbers > 0 && !row.IsMarked)];
        Width = numeric.CountBy(row => row.Cells.Length).OrderBy(width => (width.Value, width.Key))
            .LastOrDefault().Key;
        Typical = [.. numeric.Where(row => row.Cells.Length == Width)];
    }

    // From here on, a position counts as a number.
    private bool TakePositions(ReadOptions options, TableSample rival, bool rivalIsNamed)
    {
        SampleRow[] rows = [.. Rows.Where(row => !row.IsMarked && !(DeclaresSeparator && row.Line == 1))];

        // Any table is one column of positions to a separator that it does not have.
        bool isOneColumn = 2 * rows.Count(row => row.Filled == 1) > rows.Length;
        if ((isOneColumn && (rivalIsNamed || rival.Typical.Any(row => row.Numbers > 1)))
            || PositionColumn.Find(rows, options) is not PositionColumn found)
        {
            return false;
        }

        (Positions, NamedHeader) = (found, found.Header);
        foreach ((int at, SampleRow row) in Rows.Index().ToArray())
        {
            bool[] isNumber = [.. row.IsNumber.Select((was, column) =>
                was || (column == found.Column && Position.Parse(row.Cells[column]) is not null))];
            Rows[at] = new SampleRow(row.Line, row.Cells, isNumber, row.Filled, row.IsMarked);
        }

        Measure();
        return true;
    }

    // A header that is one name short may as well lack its last, so something must show that it lacks its first.
    private bool HeadRowNames(ReadOptions options)
    {
        int at = Typical.Length == 0 ? -1 : Rows.FindLastIndex(row => row.Line < Typical[0].Line && !row.IsMarked);
        if (at < 0 || Rows[at] is not { Numbers: 0, Cells: [[_, ..], _, ..] names } header || names.Length != Width - 1)
        {
            return false;
        }

        int[] chosen = [.. (options.Columns ?? []).SelectMany(name => Axes.Matches(names, name))];
        int[] axes = chosen.Length > 0 ? chosen
            : [.. Enumerable.Range(0, names.Length).Where(i => AxisNames.RoleOf(names[i]) is ( > 0, ""))];
        bool Fits(int shift) => axes.Length > 1
            && Typical.Count(row => axes.All(axis => row.HasNumber(axis + shift))) > Typical.Length / 2;
        bool hasRowNames;
        if (Typical.Any(row => row.Filled == Width))
        {
            bool isQuotedAsByR = header.Quoted.Count == names.Length
                && Typical.All(row => row.Quoted is (true, int count) && count < Width);
            bool countsRows = Typical.Length > 2 && Typical.Index().All(row => row.Item.Cells[0] == $"{row.Index + 1}");
            hasRowNames = isQuotedAsByR || (Fits(1) && (!Fits(0) || (countsRows && axes[0] == 0)));
        }
        else if (Fits(0) && Fits(1))
        {
            // The empty cell that ends each row is a column without values, or only a separator too many.
            string Spell(int shift) => string.Join(',', axes.Select(axis => axis + shift + 1));
            bool isNumbered = options.Columns is not null && chosen.Length == 0;
            hasRowNames = isNumbered && ColumnRanges.Expand(["", .. names], options.Columns!).Min() == axes.Min() + 1;
            Doubt = isNumbered ? null : $"Line {header.Line} has one name fewer than the rows have cells, so its " +
                $"names may start at column 1 or at column 2. Give --columns {Spell(0)} or --columns {Spell(1)}.";
        }
        else
        {
            hasRowNames = Fits(1);
        }

        if (hasRowNames)
        {
            Rows[at] = new SampleRow(header.Line, ["", .. names], [false, .. header.IsNumber], Width, false);
        }

        return hasRowNames;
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
        bool IsByNumber(string name) => name.All(char.IsAsciiDigit)
            || (ColumnRanges.IsNumbered(name) && !Rows.Exists(row => ColumnRanges.Names(Unmarked(row).Cells, name)));
        string[] wanted = [.. (options.Columns ?? []).Where(name => !IsByNumber(name))];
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
                ? wanted.All(name => ColumnRanges.Names(row.Cells, name))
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
