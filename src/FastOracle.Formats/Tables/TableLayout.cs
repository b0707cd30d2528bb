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

    // What programs call the axes that they number, as against a series such as phone1 and phone2.
    private static readonly string[] AxisStems =
    [
        "x", "dim", "dimension", "axis", "coord", "coordinate", "pos", "pc", "pca", "umap", "tsne",
        "component", "feature", "joint", "theta",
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

        _data = rows[first..];
        _titles = [.. sample.Rows.Where(row =>
            !row.IsMarked && !IsDeclaration(row) && row.Line < (Header ?? _data.FirstOrDefault())?.Line)];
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

    /// <summary>Whether the first rows have data that does not start as a comment does.</summary>
    public bool HasUnmarkedRows => _data.Length > 0;

    /// <summary>The most cells that a row may fill.</summary>
    public int MostFilled => Header is null || _data.Count(row => row.Filled > Header.Filled) > _data.Length / 2
        ? Names.Length
        : Header.Filled;

    /// <summary>The fewest cells in a row: only text may be left off its end, or a lost cell would go unseen.</summary>
    public int FewestCells => Separator == ' ' && Header is null
        ? Names.Length
        : Enumerable.Range(0, Names.Length).LastOrDefault(HoldsNumbers, -1) + 1;

    private IEnumerable<int> TextColumns => Enumerable.Range(0, Names.Length).Where(column =>
        _data.Any(row => !Cells.IsMissing(row.Cell(column))) && !_data.Any(row => row.HasNumber(column)));

    /// <summary>Refuses a height beside flat positions that have none, unless their column was chosen.</summary>
    public void CheckBesidePositions(Axes axes)
    {
        int[] others = [.. Axes.Claimed(Names, _options), .. TextColumns, Positions!.Column];
        if (axes is { OnEarth: false, Fields.Length: 2 } && _options.Columns is null
            && Names.Where((_, column) => !others.Contains(column)).FirstOrDefault(LeftOutColumns.IsHeight) is { } name)
        {
            throw new PointFileException($"Column {Text.Quote(name)} may be a further coordinate. To leave it out, " +
                $"give --columns {Positions.Column + 1}, or --earth if the positions are degrees.");
        }
    }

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
            AxisNames.NoteChoice(Names, named, notes);
            CheckSeries(named.Fields, taken);
            IEnumerable<int> others = named.OnEarth ? angles.SelectMany(angle => angle.All) : TextColumns;
            LeftOutColumns.Check(Names, named, taken.Concat(others), _options);
            return named;
        }

        int[] columns = Unclaimed(taken);
        if (isScan && columns.Length >= 3 && (columns.Length == 3 || !new UnnamedColumns(_data).NumbersRows(columns)))
        {
            return new Axes(columns[..3], false);
        }

        int[][] orders = columns is [int one, int other] ? [[one, other], [other, one]] : [];
        if (Array.Find(orders, pair => AngleColumns.Find(Names, _data, pair, false).All(a => a.Side is not null))
            is int[] besideHemispheres)
        {
            return new Axes(besideHemispheres, true);
        }

        string? doubt = Header is null ? DoubtWithoutHeader(columns)
            : AreHeadedAsAxes(columns) ? new UnnamedColumns(_data).Doubt(columns) is string cause
                ? $"No columns are named as coordinates, and {cause}."
                : null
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
            notes.Add(Axes.Note(Names, columns));
        }

        return new Axes(columns, false);
    }

    /// <summary>Those of the coordinates that are angles, and need more than one cell to be read.</summary>
    public AngleColumns[] SpreadAngles(int[] coordinates, bool onEarth, List<string> notes)
    {
        int[] degrees =
            onEarth ? coordinates : [.. coordinates.OrderBy(column => AxisNames.RoleOf(Names[column]).Role)];
        if (!onEarth && !degrees.Select(column => AxisNames.RoleOf(Names[column]).Role)
            .SequenceEqual([AxisRole.Latitude, AxisRole.Longitude]))
        {
            return [];
        }

        AngleColumns[] angles =
            AngleColumns.Find(Names, _data, degrees, withMinutes: _options.Columns is null, Headings);
        foreach (AngleColumns angle in angles)
        {
            string what = angle.IsLatitude ? "latitude" : "longitude";
            if (angle.All.Length > 1)
            {
                notes.Add($"Took the {what} from {Text.Columns(Names, angle.All)}.");
            }

            bool isSigned = (angle.Side ?? angle.HeadedSign) is not null
                || _data.Any(row => row.Cell(angle.Parts[0]).StartsWith('-'));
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
                string named = Text.Columns(Names, [.. unused.Distinct()]);
                notes.Add(_options.Columns is not null ? $"Left out {named}." : throw new PointFileException(
                    $"The minutes or the hemisphere of the {what} may be in {named}, in a form that is not read. " +
                    $"To read the degrees alone, give --columns {ColumnRanges.Spell(Names, degrees)}."));
            }
        }

        return Array.FindAll(angles, angle => angle.IsSpread);
    }

    /// <summary>The decimal mark of these columns.</summary>
    public char DecimalMark(int[] columns) => DecimalMarks.Judge(_data, columns, Separator);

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

    private bool HoldsNumbers(int column) =>
        _data.Count(row => row.HasNumber(column)) is > 0 and int numbers
        && 2 * numbers >= _data.Count(row => row.Cell(column).Length > 0);

    // Letters or numbers. A long row of numbers must count the columns: others are years, wavelengths or the like.
    private bool AreHeadedAsAxes(int[] columns) => !WideArrays.IsWide(columns.Length)
        ? columns.Length > 0 && columns.All(column => Names[column].Length == 1 || Header!.HasNumber(column))
        : columns.Index().All(column => Names[column.Item] == $"{column.Index + (Names[columns[0]] == "0" ? 0 : 1)}");

    // The columns of numbers that have no other use.
    private int[] Unclaimed(int[] taken) => [.. Enumerable.Range(0, Names.Length).Where(column =>
        (HoldsNumbers(column) || _data.Length == 0) && !taken.Contains(column)
        && (Header is null || !Labels.Contains(Names[column].ToLowerInvariant())))];

    // A short series of any name may be something else, where other columns could be the coordinates.
    private void CheckSeries(int[] series, int[] taken)
    {
        string name = Names[series[0]];
        if (!WideArrays.IsWide(series.Length) && char.IsAsciiDigit(name[^1])
            && AxisNames.RoleOf(name).Role == AxisRole.None && !AxisNames.Split(name).Exists(AxisStems.Contains)
            && Unclaimed(taken).Except(series).Count() >= 2)
        {
            throw new PointFileException($"No columns are named as coordinates. {Axes.Describe(Names)} " +
                $"Say which they are, as in --columns {ColumnRanges.Spell(Names, series)}.");
        }
    }

    private string? DoubtWithoutHeader(int[] columns)
    {
        bool hasText = Enumerable.Range(0, Names.Length)
            .Any(column => !HoldsNumbers(column) && _data.Any(row => row.Cell(column).Length > 0));
        bool isAlone = columns.Length == 1 && Names.Length > 1 + _options.ClaimedColumns.Count();
        if (columns.Length is 0 or > Oracle.MaxWideDimension || isAlone || (hasText && columns.Length is not (2 or 3)))
        {
            return $"The table has no header, and numbers in {Text.Counted(columns.Length, "column")}.";
        }

        string? doubt = new UnnamedColumns(_data).Doubt(columns) ?? WideArrays.Doubt(_data.Length, columns.Length);
        return doubt is null ? null : $"The table has no header, and {doubt}.";
    }
}
