using FastOracle.Geometry;

namespace FastOracle.Formats.Input;

/// <summary>Where every reader puts its rows. It picks the columns, checks each point and counts the holes.</summary>
internal sealed class PointBuilder(LoadedPoints points, ReadOptions options)
{
    private string[] _fields = [];
    private Metric _metric;
    private bool _nanIsHole;
    private string? _firstSkipped;

    public ReadOptions Options => options;

    public LoadedPoints Points => points;

    /// <summary>The fields that hold the coordinates, latitude first on the Earth.</summary>
    public int[] Coordinates { get; private set; } = [];

    /// <summary>The fields of <see cref="ReadOptions.ValueColumns"/>.</summary>
    public int[] Values { get; private set; } = [];

    /// <summary>The field that holds the name, or -1.</summary>
    public int Id { get; private set; } = -1;

    /// <summary>The fields that <see cref="Add"/> looks at.</summary>
    public int[] Numeric => [.. Coordinates.Concat(Values).Distinct()];

    /// <summary>What a message calls the place of a row: a line, unless the reader says otherwise.</summary>
    public string PlaceWord { get; set; } = "Line";

    /// <summary>Starts a file whose records have these fields.</summary>
    /// <param name="format">The format's name.</param>
    /// <param name="fields">The fields' names; empty for those with only a number.</param>
    /// <param name="usual">Gives the coordinates where the options name none.</param>
    /// <param name="nanIsHole">Whether the format marks a missing point by NaN.</param>
    /// <param name="properties">Where names and values are kept apart from coordinates: the further fields.</param>
    public void Start(
        string format, IReadOnlyList<string> fields, Func<Axes> usual, bool nanIsHole, string[]? properties = null)
    {
        int Find(string name) =>
            properties is null ? Axes.Find(fields, name) : fields.Count + Array.IndexOf(properties, name);
        (_fields, _nanIsHole) = ([.. fields, .. properties ?? []], nanIsHole);
        Axes axes = Axes.Choose(fields, options, usual, points.Notes);
        Coordinates = axes.Fields;
        Values = [.. options.ValueColumns.Select(column => Find(column.Name))];
        if (Values.Distinct().Count() < Values.Length)
        {
            throw new PointFileException("Costs, ranges and categories each need a column of their own.");
        }

        if (options.IdColumn is not null)
        {
            Id = Find(options.IdColumn);
            points.Names = new NameColumn(Title(Id));
        }

        (points.Dimension, points.OnEarth) = (Coordinates.Length, axes.OnEarth);
        _metric = new Metric(points.Dimension, points.SphereRadius);
        points.Facts.Insert(0, "format", format);
        points.Facts["columns"] = string.Join(", ", Coordinates.Select(Title));
    }

    /// <summary>What an empty cell means in one of the <see cref="Values"/>.</summary>
    public double DefaultOf(int field) => options.ValueColumns[Array.IndexOf(Values, field)].Default;

    /// <summary>Adds a record, of which the <see cref="Numeric"/> fields are set.</summary>
    public void Add(ReadOnlySpan<double> record, ReadOnlySpan<byte> name, long place)
    {
        int[] coordinates = Coordinates;
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            if (_metric.Fault(record[coordinates[axis]], axis) is not null)
            {
                AddUnusable(record[coordinates[axis]], axis, name, place);
                return;
            }
        }

        if (Values.Length > 0 && !CheckValues(record, name, place))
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

        points.Names?.Add(name);
        points.Rows++;
    }

    /// <summary>Adds a row that the file marks as having no point.</summary>
    public void AddEmpty(ReadOnlySpan<byte> name)
    {
        AddHole(name);
        points.EmptyRows++;
    }

    /// <summary>Throws, or adds a hole if bad rows are to be skipped.</summary>
    public void AddBad(long place, int field, string problem, ReadOnlySpan<byte> name = default)
    {
        string message = field < 0
            ? $"{PlaceWord} {place}: {problem}"
            : $"{PlaceWord} {place}, column {field + 1}" +
                $"{(_fields[field].Length > 0 ? $" ({Text.Printable(_fields[field])})" : "")}: {problem}";
        if (!options.SkipBadRows)
        {
            throw new PointFileException($"{message} To leave such rows out, give --skip-bad-rows.");
        }

        _firstSkipped ??= message;
        AddHole(name);
        points.SkippedRows++;
    }

    public void Finish()
    {
        if (points.SkippedRows > 0)
        {
            points.Notes.Add($"Skipped {Text.Counted(points.SkippedRows, "bad row")}. The first: {_firstSkipped}");
        }

        if (points.EmptyRows > 0)
        {
            points.Notes.Add($"No point in {Text.Counted(points.EmptyRows, "row")}; the others keep their numbers.");
        }
    }

    private string Title(int field) => _fields[field].Length > 0 ? _fields[field] : $"{field + 1}";

    // False if the row has been reported as bad.
    private bool CheckValues(ReadOnlySpan<double> record, ReadOnlySpan<byte> name, long place)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            double value = record[Values[i]];
            if (options.ValueColumns[i].Fault(value) is string fault)
            {
                AddBad(place, Values[i], $"{Text.Number(value)} is out of range: {fault}.", name);
                return false;
            }
        }

        return true;
    }

    private void AddUnusable(double value, int axis, ReadOnlySpan<byte> name, long place)
    {
        if (_nanIsHole && double.IsNaN(value))
        {
            AddEmpty(name);
            return;
        }

        string cure = points.OnEarth && double.IsFinite(value) ? " See --columns and --flat." : "";
        string problem = $"{Text.Number(value)} is out of range: {_metric.Fault(value, axis)}.{cure}";
        AddBad(place, Coordinates[axis], problem, name);
    }

    private void AddHole(ReadOnlySpan<byte> name)
    {
        points.CoordinateList.Append(Coordinates.Length).Fill(double.NaN);
        points.ValueList.Append(Values.Length).Fill(double.NaN);
        points.Names?.Add(name);
        points.Rows++;
    }
}
