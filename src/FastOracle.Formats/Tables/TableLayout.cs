using System.Globalization;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Where a table's data starts, what its columns are and how it writes numbers, from its first rows.</summary>
internal sealed class TableLayout
{
    // Besides the units of length.
    private static readonly string[] Units =
    [
        "", "-", "°", "°n", "°e", "°s", "°w", "deg", "degree", "degrees", "degrees_north", "degrees_east",
        "degrees_south", "degrees_west", "decimal degrees", "px", "unit", "units",
    ];

    private readonly ReadOptions _options;
    private readonly SampleRow[] _titles;
    private readonly bool _headerIsGuessed;
    private readonly bool _hasRowNames;

    public TableLayout(TableSample sample, ReadOptions options)
    {
        _options = options;
        (Separator, Positions, _hasRowNames) = (sample.Separator, sample.Positions, sample.HasRowNames);
        Header = sample.Doubt is null ? sample.NamedHeader : throw new PointFileException(sample.Doubt);
        SampleRow[] rows = [.. sample.Rows.Where(row => !row.IsMarked && row.Line > (Header?.Line ?? 0))];
        bool IsDeclaration(SampleRow row) => row.Line == 1 && sample.DeclaresSeparator;
        int first = 0;
        if (Header is null)
        {
            if (sample.Width == 0 && options.Columns is null)
            {
                throw sample.Fault ?? new PointFileException(
                    "No points were found: no row near the top holds numbers or names coordinates. " +
                    "If this is a table, see --separator and --columns.");
            }

            first = Math.Max(0, Array.FindIndex(rows, row => CouldBeData(row, sample.Width)));
            while (options.HasHeader == false && first > 0 && sample.Width > 1
                && rows[first - 1].Cells.Length == sample.Width && !IsDeclaration(rows[first - 1]))
            {
                first--; // It is as wide as the data and is no header, so it is a bad row.
            }

            bool named = options.HasHeader != false && first > 0 && !IsDeclaration(rows[first - 1])
                && rows[first - 1].Filled <= sample.Width
                && (rows[first - 1].Cells.Length >= sample.Width || rows[first - 1].Filled > 1);
            first += rows.Length > 0 && !named && StartsWithHeader(rows[first..]) ? 1 : 0;
            Header = named || (first > 0 && StartsWithHeader(rows[(first - 1)..])) ? rows[first - 1] : null;
        }

        SampleRow? units = Header is not null && first < rows.Length && IsUnits(rows[first]) ? rows[first++] : null;
        UnitsLine = units?.Line;
        Data = rows[first..];
        _titles = [.. sample.Rows.Where(row =>
            !row.IsMarked && !IsDeclaration(row) && row.Line < (Header ?? Data.FirstOrDefault())?.Line)];
        _headerIsGuessed = Header is not null && sample.NamedHeader is null && options.HasHeader is null;
        LastLineAbove = UnitsLine ?? Header?.Line ?? (first > 0 ? rows[first - 1].Line : 0);
        Names = Header?.Cells ?? [.. Enumerable.Repeat("", Math.Max(1, sample.Width))];
        Headings = [.. Names.Select((name, column) => $"{name} {units?.Cell(column)}".Trim())];
    }

    public char Separator { get; }

    public SampleRow? Header { get; }

    public PositionColumn? Positions { get; }

    public long? UnitsLine { get; }

    /// <summary>The data starts after this line.</summary>
    public long LastLineAbove { get; }

    /// <summary>The columns' names, empty where there is no header.</summary>
    public string[] Names { get; }

    /// <summary>The columns' names, each with its unit if there is a row of units.</summary>
    public string[] Headings { get; }

    /// <summary>The first rows of data, without those that start as a comment does.</summary>
    public SampleRow[] Data { get; }

    /// <summary>The most cells that a row may fill.</summary>
    public int MostFilled => Header is null || Data.Count(row => row.Filled > Header.Filled) > Data.Length / 2
        ? Names.Length
        : Header.Filled;

    /// <summary>The fewest cells in a row: only text may be left off its end, or a lost cell would go unseen.</summary>
    public int FewestCells => Separator == ' ' && Header is null
        ? Names.Length
        : Enumerable.Range(0, Names.Length).LastOrDefault(HoldsNumbers, -1) + 1;

    /// <summary>Refuses a header that may as well be a row whose coordinates are missing.</summary>
    public void CheckHeader(int[] coordinates)
    {
        if (_headerIsGuessed && coordinates.All(column => column < Names.Length && Cells.IsMissing(Names[column])))
        {
            throw new PointFileException(
                $"Line {Header!.Line} could be a header or a row without a point. Give --header yes or --header no.");
        }
    }

    /// <summary>Says what the rows above the data were taken for.</summary>
    /// <param name="builder">Has the rows that were read, and takes the notes.</param>
    /// <param name="isScan">Whether a lone whole number above the points counts them.</param>
    public void NoteRowsAbove(PointBuilder builder, bool isScan)
    {
        LoadedPoints points = builder.Points;
        int titles = _titles.Length;
        if (isScan && _titles is [{ Filled: 1 } top, ..]
            && long.TryParse(top.Cells[0], NumberStyles.None, CultureInfo.InvariantCulture, out long count))
        {
            titles--;
            if (count != points.Rows)
            {
                builder.LeaveOut($"Line {top.Line} counts {Text.Counted(count, "point")}, " +
                    $"but the file has {Text.Counted(points.Rows, "row")}.");
            }
        }

        if (titles > 0)
        {
            points.Notes.Add(
                $"Took {Text.Counted(titles, "line")} above the {(Header is null ? "first point" : "header")} " +
                "for a title.");
        }

        if (_headerIsGuessed)
        {
            points.Notes.Add($"Took line {Header!.Line} for a header. If it is a row of data, give --header no.");
        }

        if (_hasRowNames)
        {
            points.Notes.Add("The header is one name short. Took column 1 for row names, as R writes them.");
        }

        if (UnitsLine is long units)
        {
            points.Notes.Add($"Took line {units} for the columns' units.");
        }
    }

    /// <summary>Whether most of what a column holds is numbers.</summary>
    public bool HoldsNumbers(int column) =>
        Data.Count(row => row.HasNumber(column)) is > 0 and int numbers
        && 2 * numbers >= Data.Count(row => row.Cell(column).Length > 0);

    /// <summary>The decimal mark of these columns.</summary>
    public char DecimalMark(int[] columns) => DecimalMarks.Judge(Data, columns, Separator);

    // A row that is wrong for data must still be taken for data, and so be reported, unless it is plainly a title.
    private static bool CouldBeData(SampleRow row, int width) => row.Numbers > 0 && (
        row.Numbers == row.Filled ? row.Filled > 1 || width < 3 || !row.Cells[0].All(char.IsAsciiDigit)
        : row.IsNumber[0] || (row.Cells.Length == width && !row.Cells[0].EndsWith(':')) || row.Numbers >= width - 1);

    private static bool IsUnits(SampleRow row) => row.Cells.Any(cell => cell.Length > 1 || cell is "m" or "°")
        && row.Cells.Select(cell => cell.Trim('(', ')', '[', ']').ToLowerInvariant())
            .All(unit => Units.Contains(unit) || AxisUnits.MetresOf(unit) is not null);

    // pandas heads unnamed columns 0, 1, 2, which looks like a point.
    private bool StartsWithHeader(SampleRow[] rows)
    {
        string[] top = rows[0].Cells;
        bool indexed = top[0].Length == 0;
        bool counts = top.Length > 1 && top.Skip(indexed ? 1 : 0).Index().All(cell => cell.Item == $"{cell.Index}");
        bool countsFar = WideArrays.IsWide(top.Index().TakeWhile(cell => cell.Item == $"{cell.Index}").Count());
        if (_options.HasHeader is null && (countsFar || (counts && !indexed && rows.Length > 2
            && rows.Skip(1).All(row => row.Cells.All(cell => cell.Contains('.'))))))
        {
            throw new PointFileException(
                $"Line {rows[0].Line} could be a point or the columns' numbers. Give --header yes or --header no.");
        }

        return _options.HasHeader ?? (counts && indexed);
    }
}
