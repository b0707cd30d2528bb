using FastOracle.Formats.Georeferencing;
using FastOracle.Geometry;

namespace FastOracle.Formats.Input;

/// <summary>Where every reader puts its rows. It picks the columns, checks each point and counts the holes.</summary>
internal sealed class PointBuilder(LoadedPoints points, ReadOptions given)
{
    private const int MostCellsDescribed = 8;

    private string[] _fields = [];
    private RowFilter[] _filters = [];
    private GridColumn[] _grids = [];
    private Metric _metric;
    private bool _nanIsHole;
    private string? _firstSkipped;
    private int _id = -1;
    private long _place;

    // While it is open whether the points are on the Earth: the rows that could not be.
    private List<(int Row, long Place)>? _offEarth;

    public ReadOptions Options { get; set; } = given;

    public LoadedPoints Points => points;

    /// <summary>The fields that hold the coordinates, latitude first on the Earth.</summary>
    public int[] Coordinates { get; private set; } = [];

    /// <summary>The fields of <see cref="ReadOptions.ValueColumns"/>.</summary>
    public int[] Values { get; private set; } = [];

    /// <summary>The fields that <see cref="Add"/> takes as numbers.</summary>
    public int[] Numeric => [.. Coordinates.Concat(Values).Distinct()];

    /// <summary>The fields that conditions compare with a number.</summary>
    public IEnumerable<int> Compared => _filters.Where(f => f.Condition.ComparesNumbers).Select(f => f.Field);

    /// <summary>The fields that <see cref="Cell"/> may be asked for.</summary>
    public int[] Textual { get; private set; } = [];

    /// <summary>The reader's way to the text of a field, in the row that it is adding.</summary>
    public Func<int, ReadOnlySpan<byte>> Cell { get; set; } = _ => [];

    /// <summary>Where rows have no fixed fields: the reader's way to the names and texts of this row's.</summary>
    public Func<IEnumerable<(string Name, string Text)>>? Properties { get; set; }

    /// <summary>The decimal mark of numbers in <see cref="Cell"/>.</summary>
    public char DecimalMark { get; set; } = '.';

    /// <summary>Says which part of the file is read: a note, or the end of a refusal that it may explain.</summary>
    public string? Context { get; set; }

    /// <summary>Why an empty cell cannot be taken for a value's default, in a file where it cannot.</summary>
    public string? WhyNoDefaults { get; set; }

    /// <summary>What a message calls the place of a row: a line, unless the reader says otherwise.</summary>
    public string PlaceWord { get; set; } = "Line";

    /// <summary>Starts a file whose records have these fields.</summary>
    /// <param name="format">The format's name.</param>
    /// <param name="fields">The fields' names; empty for those with only a number.</param>
    /// <param name="usual">Gives the coordinates where the options name none.</param>
    /// <param name="nanIsHole">Whether the format marks a missing point by NaN.</param>
    public void Start(string format, IReadOnlyList<string> fields, Func<Axes> usual, bool nanIsHole) =>
        Start(format, fields, Axes.Choose(fields, Options, usual), nanIsHole);

    /// <summary>Starts a file whose coordinates are settled. Properties are fields found by name alone.</summary>
    public void Start(
        string format, IReadOnlyList<string> fields, Axes axes, bool nanIsHole, string[]? properties = null)
    {
        int Find(string name) =>
            properties is null ? Axes.Find(fields, name) : fields.Count + Array.IndexOf(properties, name);
        (_fields, _nanIsHole) = ([.. fields, .. properties ?? []], nanIsHole);
        Coordinates = axes.Fields;
        Values = [.. Options.ValueColumns.Select(column => Find(column.Name))];
        if (Values.Distinct().Count() < Values.Length)
        {
            throw new PointFileException("Costs, ranges and categories each need a column of their own.");
        }

        if (Options.IdColumn is not null)
        {
            _id = Find(Options.IdColumn);
            points.Names = new NameColumn(Title(_id));
        }

        _filters = [.. Options.Conditions.Select(condition => new RowFilter(condition, Find(condition.Column)))];
        _grids = axes.OnEarth || Options.OnEarth is not null ? [] : [.. GridColumn.Find(fields, Coordinates)];
        Textual = Options.RowsToDescribe.Length > 0
            ? [.. Enumerable.Range(0, _fields.Length)]
            : [.. _filters.Select(f => f.Field).Concat(_grids.Select(g => g.Field)).Append(_id).Where(at => at >= 0)];
        (points.Dimension, points.OnEarth) = (Coordinates.Length, axes.OnEarth);
        points.NorthingFirst = !axes.OnEarth && Coordinates is [int first, int second, ..]
            && AxisNames.IsNorthward(_fields[first]) && !AxisNames.IsNorthward(_fields[second]);
        points.MetresPerUnit = AxisUnits.Check([.. Coordinates.Select(Title)], axes.OnEarth, Options);
        _metric = MetricOfPoints();
        points.Facts.Insert(0, "format", format);
        points.Facts["columns"] = string.Join(", ", !WideArrays.IsWide(Coordinates.Length)
            ? Coordinates.Select(Title)
            : ColumnRanges.InRuns(Coordinates, Title));
    }

    /// <summary>What an empty cell means in one of the <see cref="Values"/>.</summary>
    public double DefaultOf(int field) => WhyNoDefaults is null
        ? Options.ValueColumns[Array.IndexOf(Values, field)].Default
        : throw new PointFileException($"Column {Text.Quote(Title(field))} has an empty cell. {WhyNoDefaults}");

    /// <summary>Adds a note, unless it is there already.</summary>
    public void Note(string note)
    {
        if (!points.Notes.Contains(note))
        {
            points.Notes.Add(note);
        }
    }

    /// <summary>Refuses a file that lacks some of its points, or notes that if bad rows are to be skipped.</summary>
    public void LeaveOut(string problem) => Note(Options.SkipBadRows
        ? problem
        : throw new PointFileException($"{problem} To read what is there, give --skip-bad-rows."));

    /// <summary>Adds a record, of which the <see cref="Numeric"/> fields are set.</summary>
    public void Add(ReadOnlySpan<double> record, long place)
    {
        _place = place;
        int[] coordinates = Coordinates;
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            double value = record[coordinates[axis]];
            if (_metric.Fault(value, axis) is not null && !PutsOff(value, place))
            {
                AddUnusable(value, axis, place);
                return;
            }
        }

        if ((Values.Length > 0 && !CheckValues(record, place)) || (Textual.Length > 0 && !CheckText(record, place)))
        {
            return;
        }

        Span<double> point = points.CoordinateList.Append(coordinates.Length);
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            point[axis] = record[coordinates[axis]];
        }

        foreach (int field in Values)
        {
            points.ValueList.Append(1)[0] = record[field];
        }

        if (Textual.Length > 0)
        {
            KeepText();
        }

        points.Rows++;
    }

    /// <summary>Adds a row that the file marks as having no point.</summary>
    public void AddEmpty(long place)
    {
        _place = place;
        AddHole();
        points.EmptyRows++;
    }

    /// <summary>Throws, or adds a hole if bad rows are to be skipped.</summary>
    public void AddBad(long place, int field, string problem)
    {
        _place = place;
        CountBad(place, field, problem);
        AddHole();
    }

    /// <summary>Puts off the check of latitudes and longitudes, for a file that may yet call them flat.</summary>
    public void DoubtEarth() => _offEarth = points.OnEarth && Options.OnEarth is null ? [] : null;

    /// <summary>Ends the doubt: what was read as longitude and latitude is x and y.</summary>
    public void LeaveEarth()
    {
        for (int row = 0; row < points.Rows; row++)
        {
            points.CoordinateList.Span.Slice(2 * row, 2).Reverse();
        }

        (Coordinates, points.OnEarth, _offEarth) = ([Coordinates[1], Coordinates[0]], false, null);
        (_metric, points.Facts["columns"]) = (MetricOfPoints(), "x, y");
    }

    public void Finish()
    {
        _offEarth?.ForEach(doubted => CheckOnEarth(doubted.Row, doubted.Place));
        if (Context is not null)
        {
            points.Notes.Insert(0, Context);
        }

        if (points.SkippedRows > 0)
        {
            points.Notes.Add($"Skipped {Text.Counted(points.SkippedRows, "bad row")}. The first: {_firstSkipped}");
        }

        if (points.EmptyRows > 0)
        {
            points.Notes.Add($"No point in {Text.Counted(points.EmptyRows, "row")}; the others keep their numbers.");
        }

        if (points.Doubt is not null)
        {
            points.Facts["doubt"] = points.Doubt;
        }

        Array.ForEach(_filters, filter => filter.Finish(points.Notes));
    }

    private Metric MetricOfPoints() => new(points.Dimension, points.SphereRadius);

    private string Title(int field) => _fields[field].Length > 0 ? _fields[field] : $"{field + 1}";

    private bool PutsOff(double value, long place)
    {
        if (_offEarth is null || !(Math.Abs(value) <= Metric.Largest))
        {
            return false;
        }

        _offEarth.Add((points.Rows, place));
        return true;
    }

    private void CheckOnEarth(int row, long place)
    {
        Span<double> point = points.CoordinateList.Span.Slice(2 * row, 2);
        if (!double.IsNaN(point[0]))
        {
            int axis = _metric.Fault(point[0], 0) is null ? 1 : 0;
            CountBad(place, Coordinates[axis], OutOfRange(point[axis], axis));
            point.Fill(double.NaN);
            points.ValueList.Span.Slice(row * Values.Length, Values.Length).Fill(double.NaN);
            points.SwitchedOff.Remove(row);
        }
    }

    private void CountBad(long place, int field, string problem)
    {
        string message = field < 0
            ? $"{PlaceWord} {place}: {problem}"
            : $"{PlaceWord} {place}, column {field + 1}" +
                $"{(_fields[field].Length > 0 ? $" ({Text.Printable(_fields[field])})" : "")}: {problem}";
        if (!Options.SkipBadRows)
        {
            throw new PointFileException($"{message} To leave such rows out, give --skip-bad-rows.");
        }

        _firstSkipped ??= message;
        points.SkippedRows++;
    }

    // False if the row has been reported as bad.
    private bool CheckValues(ReadOnlySpan<double> record, long place)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            double value = record[Values[i]];
            if (Options.ValueColumns[i].Fault(value) is string fault)
            {
                AddBad(place, Values[i], $"{Text.Number(value)} is out of range: {fault}.");
                return false;
            }
        }

        return true;
    }

    private void AddUnusable(double value, int axis, long place)
    {
        if (_nanIsHole && double.IsNaN(value))
        {
            AddEmpty(place);
        }
        else
        {
            AddBad(place, Coordinates[axis], OutOfRange(value, axis));
        }
    }

    private string OutOfRange(double value, int axis) =>
        $"{Text.Number(value)} is out of range: {_metric.Fault(value, axis)}." +
        (points.OnEarth && double.IsFinite(value) ? " See --columns and --flat." : "");

    private void AddHole()
    {
        points.CoordinateList.Append(Coordinates.Length).Fill(double.NaN);
        points.ValueList.Append(Values.Length).Fill(double.NaN);
        KeepText();
        points.Rows++;
    }

    // Tries the conditions, and keeps the points that pass on one grid. False if the row has been reported as bad.
    private bool CheckText(ReadOnlySpan<double> record, long place)
    {
        bool isOn = true;
        foreach (RowFilter filter in _filters)
        {
            if (filter.Passes(TextOf(filter.Field), DecimalMark, Options.DecimalMark is not null) is not bool passes)
            {
                AddBad(place, filter.Field, $"--where needs a plain number, not {Text.Quote(Cell(filter.Field))}. " +
                    "See --decimal, or put the condition's value in quotes to compare text.");
                return false;
            }

            isOn &= passes;
        }

        foreach (GridColumn grid in _grids)
        {
            if (isOn && grid.Fault(Cell(grid.Field), record[Coordinates[0]]) is string fault)
            {
                throw new PointFileException($"{PlaceWord} {place}: {fault}");
            }
        }

        if (!isOn)
        {
            points.SwitchedOff.Add(points.Rows);
        }

        return true;
    }

    private void KeepText()
    {
        points.Names?.Add(TextOf(_id));
        if (Options.RowsToDescribe.Length > 0 && Options.RowsToDescribe.Contains(points.Rows))
        {
            points.Descriptions[points.Rows] = Describe();
        }
    }

    private ReadOnlySpan<byte> TextOf(int field)
    {
        ReadOnlySpan<byte> cell = Cell(field);
        Cells.Check(cell, _place, PlaceWord);
        return cell;
    }

    private string Describe()
    {
        IEnumerable<(string Name, string Text)> cells = Properties?.Invoke()
            ?? Textual.Except(Coordinates).Select(field => (Title(field), TextBytes.Decode(Cell(field))));
        return Text.List(
            cells.Where(cell => cell.Text.Length > 0 && cell.Name != points.Names?.Title)
                .Select(cell => $"{Text.Shorten(cell.Name, 30)} {Text.Quote(cell.Text)}"),
            MostCellsDescribed);
    }
}
