using System.Globalization;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Where a table's data starts, what its columns are and how it writes numbers, from its first rows.</summary>
internal sealed class TableLayout
{
    private static readonly string[] Units =
    [
        "", "-", "°", "°n", "°e", "deg", "degree", "degrees", "degrees_north", "degrees_east", "decimal degrees", "m",
        "km", "cm", "mm", "ft", "in", "mi", "meters", "metres", "feet", "pc", "ly", "px", "unit", "units",
    ];

    private static readonly string[] Labels = ["", "id", "index", "no", "row", "name", "label"];

    private readonly ReadOptions _options;
    private readonly SampleRow[] _titles;
    private readonly SampleRow[] _data;
    private readonly bool _headerIsGuessed;
    private readonly bool _hasRowNames;

    public TableLayout(TableSample sample, ReadOptions options)
    {
        _options = options;
        (Separator, Positions, _hasRowNames) = (sample.Separator, sample.Positions, sample.HasRowNames);
        Header = sample.NamedHeader;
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

        if (Header is not null && first < rows.Length && IsUnits(rows[first]))
        {
            UnitsLine = rows[first++].Line;
        }

        _data = rows[first..];
        _titles = [.. sample.Rows.Where(row =>
            !row.IsMarked && !IsDeclaration(row) && row.Line < (Header ?? _data.FirstOrDefault())?.Line)];
        _headerIsGuessed = Header is not null && sample.NamedHeader is null && options.HasHeader is null;
        LastLineAbove = UnitsLine ?? Header?.Line ?? (first > 0 ? rows[first - 1].Line : 0);
        Names = Header?.Cells ?? [.. Enumerable.Repeat("", Math.Max(1, sample.Width))];
    }

    public char Separator { get; }

    public SampleRow? Header { get; }

    public PositionColumn? Positions { get; }

    public long? UnitsLine { get; }

    /// <summary>The data starts after this line.</summary>
    public long LastLineAbove { get; }

    /// <summary>The columns' names, empty where there is no header.</summary>
    public string[] Names { get; }

    /// <summary>The most cells that a row may fill.</summary>
    public int MostFilled => Header is null || _data.Count(row => row.Filled > Header.Filled) > _data.Length / 2
        ? Names.Length
        : Header.Filled;

    /// <summary>The fewest cells in a row: only text may be left off its end, or a lost cell would go unseen.</summary>
    public int FewestCells => Separator == ' ' && Header is null
        ? Names.Length
        : Enumerable.Range(0, Names.Length).LastOrDefault(HoldsNumbers, -1) + 1;

    /// <summary>Says what the rows above the data were taken for.</summary>
    /// <param name="points">The rows that were read, which take the notes.</param>
    /// <param name="isScan">Whether a lone whole number above the points counts them.</param>
    public void NoteRowsAbove(LoadedPoints points, bool isScan)
    {
        int titles = _titles.Length;
        if (isScan && _titles is [{ Filled: 1 } top, ..]
            && long.TryParse(top.Cells[0], NumberStyles.None, CultureInfo.InvariantCulture, out long count))
        {
            titles--;
            if (count != points.Rows)
            {
                points.Notes.Add($"Line {top.Line} counts {Text.Counted(count, "point")}, " +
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
            points.Notes.Add($"Took line {units} for the columns' units, which change no number.");
        }
    }

    /// <summary>The coordinates, where the options name none.</summary>
    public Axes UsualAxes(bool isScan, List<string> notes)
    {
        int[] taken = Axes.Claimed(Names, _options);
        int[] parts =
            [.. Enumerable.Range(0, Names.Length).SelectMany(i => AngleColumns.Subdivisions(Names, _data, i))];
        string[] wholes = [.. Names.Select((name, column) => parts.Contains(column) ? "" : name)];
        if (Header is not null && AxisNames.Find(wholes, HoldsNumbers, _options.OnEarth) is Axes named)
        {
            AngleColumns[] angles = named.OnEarth ? AngleColumns.Find(Names, _data, named.Fields, true) : [];
            AxisNames.NoteGuess(Names, named, notes);
            LeftOutColumns.Check(Names, named, [.. taken, .. angles.SelectMany(angle => angle.All)], notes);
            return named;
        }

        int[] columns = [.. Enumerable.Range(0, Names.Length).Where(column =>
            (HoldsNumbers(column) || _data.Length == 0) && !taken.Contains(column)
            && (Header is null || !Labels.Contains(Names[column].ToLowerInvariant())))];
        if (isScan && columns.Length >= 3 && (columns.Length == 3 || !NumbersRows(columns)))
        {
            if (columns.Length > 3 && _data.All(row => row.Cell(columns[0]).All(char.IsAsciiDigit))
                && _data.DistinctBy(row => row.Cell(columns[0])).Count() == _data.Length)
            {
                notes.Add(Axes.GuessNote(Names, columns[..3]));
            }

            return new Axes(columns[..3], false);
        }

        int[][] orders = columns is [int one, int other] ? [[one, other], [other, one]] : [];
        if (Array.Find(orders, pair => AngleColumns.Find(Names, _data, pair, false).All(a => a.Side is not null))
            is int[] besideHemispheres)
        {
            return new Axes(besideHemispheres, true);
        }

        string? doubt = Header is null ? DoubtWithoutHeader(columns)
            : AreHeadedAsAxes(columns) ? null
            : _options.OnEarth == true && columns.Length == 2 ? null
            : $"No columns are named as coordinates (x and y, or latitude and longitude). {Axes.Describe(Names)}";
        if (doubt is not null)
        {
            throw new PointFileException(
                $"{doubt} Say which are the coordinates with --columns, by name or by number from 1" +
                (columns.Length < 2 ? "" : $", as in --columns {columns[^2] + 1},{columns[^1] + 1}") +
                (WideArrays.IsWide(columns.Length) ? $" or --columns {ColumnRanges.Spell(columns)}" : "") +
                "; add --earth if they are latitude and longitude.");
        }

        if (_data.Length > 0 && (columns.Length > 2 || columns.Length + taken.Length < MostFilled || Header is not null)
            && Names is not ["x" or "X"])
        {
            notes.Add(Axes.GuessNote(Names, columns));
        }

        return new Axes(columns, false);
    }

    /// <summary>Those of the coordinates that are angles and span several columns.</summary>
    public AngleColumns[] SpreadAngles(int[] coordinates, bool onEarth, List<string> notes)
    {
        int[] degrees =
            onEarth ? coordinates : [.. coordinates.OrderBy(column => AxisNames.RoleOf(Names[column]).Role)];
        if (!onEarth && !degrees.Select(column => AxisNames.RoleOf(Names[column]).Role)
            .SequenceEqual([AxisRole.Latitude, AxisRole.Longitude]))
        {
            return [];
        }

        AngleColumns[] angles = AngleColumns.Find(Names, _data, degrees, withMinutes: _options.Columns is null);
        foreach (AngleColumns angle in angles)
        {
            string what = angle.IsLatitude ? "latitude" : "longitude";
            if (angle.All.Length > 1)
            {
                notes.Add($"Took the {what} from {Text.Columns(Names, angle.All)}.");
            }

            bool isSigned = angle.Side is not null || _data.Any(row => row.Cell(angle.Parts[0]).StartsWith('-'));
            int[] unused =
            [
                .. AngleColumns.Subdivisions(Names, _data, angle.Parts[0]).Except(angle.Parts),
                .. AngleColumns.Sides(Names.Length, _data, angle.IsLatitude).Where(column =>
                    !isSigned && _data.Any(row => Angles.Side(row.Cell(column), angle.IsLatitude) < 0)),
                .. Enumerable.Range(0, Names.Length).Where(column => !isSigned
                    && !angles.Any(each => each.All.Contains(column))
                    && AngleColumns.NamesSideOf(Names[column], Names[angle.Parts[0]])),
            ];
            if (unused.Length > 0)
            {
                notes.Add($"Left out {Text.Columns(Names, [.. unused.Distinct()])}, which may hold the minutes or " +
                    $"hemisphere of the {what}.");
            }
        }

        return Array.FindAll(angles, angle => angle.All.Length > 1);
    }

    /// <summary>The decimal mark of these columns.</summary>
    public char DecimalMark(int[] columns) => DecimalMarks.Judge(_data, columns, Separator);

    // A row that is wrong for data must still be taken for data, and so be reported, unless it is plainly a title.
    private static bool CouldBeData(SampleRow row, int width) => row.Numbers > 0 && (
        row.Numbers == row.Filled ? row.Filled > 1 || width < 3 || !row.Cells[0].All(char.IsAsciiDigit)
        : row.IsNumber[0] || (row.Cells.Length == width && !row.Cells[0].EndsWith(':')) || row.Numbers >= width - 1);

    private static bool IsUnits(SampleRow row) => row.Cells.Any(cell => cell.Length > 1 || cell is "m" or "°")
        && row.Cells.All(cell => Units.Contains(cell.Trim('(', ')', '[', ']').ToLowerInvariant()));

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

    private bool HoldsNumbers(int column) =>
        _data.Count(row => row.HasNumber(column)) is > 0 and int numbers
        && 2 * numbers >= _data.Count(row => row.Cell(column).Length > 0);

    // Letters or numbers. A long row of numbers must count the columns: others are years, wavelengths or the like.
    private bool AreHeadedAsAxes(int[] columns) => !WideArrays.IsWide(columns.Length)
        ? columns.Length > 0 && columns.All(column => Names[column].Length == 1 || Header!.HasNumber(column))
        : columns.Index().All(column => Names[column.Item] == $"{column.Index + (Names[columns[0]] == "0" ? 0 : 1)}");

    // Whole numbers at one end of a row of fractions.
    private bool MayBeLabel(int column, int beside) => _data.All(row => row.Cell(column).All(char.IsAsciiDigit))
        && _data.Any(row => row.Cell(beside).AsSpan().ContainsAny('.', ','));

    private string? DoubtWithoutHeader(int[] columns)
    {
        bool hasText = Enumerable.Range(0, Names.Length)
            .Any(column => !HoldsNumbers(column) && _data.Any(row => row.Cell(column).Length > 0));
        if (columns.Length is 0 or > Oracle.MaxWideDimension || (hasText && columns.Length is not (2 or 3)))
        {
            return $"The table has no header, and numbers in {Text.Counted(columns.Length, "column")}.";
        }

        string? doubt = NumbersRows(columns) ? $"column {columns[0] + 1} may only number the rows"
            : !WideArrays.IsWide(columns.Length) ? null
            : MayBeLabel(columns[0], columns[1]) ? $"column {columns[0] + 1} may hold labels"
            : MayBeLabel(columns[^1], columns[^2]) ? $"column {columns[^1] + 1} may hold labels"
            : WideArrays.Doubt(_data.Length, columns.Length);
        return doubt is null ? null : $"The table has no header, and {doubt}.";
    }

    private bool NumbersRows(int[] columns)
    {
        int start = _data.Length > 0 && _data[0].Cell(columns[0]) == "0" ? 0 : 1;
        return columns.Length >= 3 && _data.Length >= 3
            && _data.Index().All(row =>
                row.Item.Cell(columns[0]) == (start + row.Index).ToString(CultureInfo.InvariantCulture))
            && (_data.Length >= 20 || _data.Any(row => row.Cell(columns[1]).AsSpan().ContainsAny('.', ',')));
    }
}
