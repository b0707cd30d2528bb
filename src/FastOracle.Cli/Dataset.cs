using System.CommandLine;
using System.Globalization;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli;

/// <summary>The points that a verb works on, and their names. The oracle is built when it is first needed.</summary>
internal sealed class Dataset : IDisposable
{
    private const string RowPrefix = "row:";

    private readonly IndexKind _index;
    private readonly string?[] _attributes = [];
    private Oracle? _oracle;

    /// <param name="points">The rows of a file, which this takes over.</param>
    /// <param name="index">The index to build.</param>
    /// <param name="attributes">The columns of cost, range and mask; the points hold values for those not null.</param>
    public Dataset(PointSet points, IndexKind index, string?[] attributes)
    {
        (File, _index, _attributes) = (points, index, attributes);
        (Dimension, Rows, Count, Names) = (points.Dimension, points.Rows, points.Count, points.Names);
        SphereRadius = points.OnEarth ? Oracle.EarthRadiusKm : 0;
    }

    public Dataset(Oracle saved, NameColumn? names)
    {
        (_oracle, Names) = (saved, names);
        (Dimension, Rows, Count, SphereRadius) = (saved.Dimension, saved.IdBound, saved.Count, saved.SphereRadius);
    }

    /// <summary>What was read, unless the oracle was saved. Its coordinates go once the oracle is built.</summary>
    public PointSet? File { get; }

    public Oracle Oracle => _oracle ??= Build(File!);

    public NameColumn? Names { get; }

    public int Dimension { get; }

    public long Rows { get; }

    public long Count { get; }

    public double SphereRadius { get; }

    public bool OnEarth => SphereRadius == Oracle.EarthRadiusKm;

    public string[] AxisNames => SphereRadius > 0 ? ["latitude", "longitude"] : FlatAxisNames(Dimension);

    /// <summary>The rows that hold a point.</summary>
    public IEnumerable<long> Ids =>
        Enumerable.Range(0, checked((int)Rows)).Select(row => (long)row).Where(Oracle.Contains);

    public static string[] FlatAxisNames(int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(axis => dimension <= 3 ? $"{"xyz"[axis]}" : $"x{axis + 1}")];

    /// <summary>What the user calls a point: its name, or else its row.</summary>
    public Cell Label(long id) =>
        id < 0 ? default : Names is null ? id : Names[id] is { Length: > 0 } name ? name : RowPrefix + id;

    public double[] Point(long id)
    {
        double[] point = new double[Dimension];
        Oracle.GetPoint(id, point);
        return point;
    }

    public bool TryGetPoint(long id, Span<double> point)
    {
        if (_oracle is null)
        {
            File!.Coordinates.Slice((int)id * Dimension, Dimension).CopyTo(point);
            return !double.IsNaN(point[0]);
        }

        bool exists = _oracle.Contains(id);
        if (exists)
        {
            _oracle.GetPoint(id, point);
        }

        return exists;
    }

    /// <summary>Whether this text is meant as a point, as a header's cell is not.</summary>
    public bool IsName(string text) => Names is null
        ? double.TryParse(text, CultureInfo.InvariantCulture, out _) || ParseRow(text) >= 0
        : Names.Find(text).Count > 0 || ParseRow(text) >= 0;

    /// <summary>The points of a repeated option. A value that is no name may be a list with commas.</summary>
    public long[] FindAll(ParseResult line, Option<string[]> option) =>
    [
        .. line.GetValue(option)!
            .SelectMany(text => IsName(text) && Names is not null ? [text]
                : text.Split(',', StringSplitOptions.TrimEntries) is string[] items && items.All(IsName) ? items
                : [text])
            .Select(text => Find(text, () => option.Name)),
    ];

    /// <summary>The point with this name or row number.</summary>
    /// <param name="text">The name.</param>
    /// <param name="source">Says where it was given, for a message.</param>
    public long Find(string text, Func<string> source)
    {
        List<int>? rows = Names?.Find(text.Trim());
        long row = rows is [int only] ? only : rows?.Count > 1 ? -1 : ParseRow(text);
        if (row >= 0 && Oracle.Contains(row))
        {
            return row;
        }

        throw new UsageException($"{source()}: " + (
            Rows == 0 ? $"there is no point {Text.Quote(text)}: the file has none."
            : row >= Rows ? $"there is no row {row}: the rows are 0 to {Rows - 1}."
            : row >= 0 ? $"row {row} holds no point."
            : rows is null ? $"{Text.Quote(text)} is not a row number from 0. To use names, give --id COLUMN."
            : rows.Count > 1 ? $"{Text.Quote(text)} names {rows.Count:N0} rows. Give one of: " +
                Text.List(rows.Select(Describe), 10)
            : $"no point has the {Names!.Title} {Text.Quote(text)}." + (Names.Nearest(text, 5) is [_, ..] near
                ? $" The nearest are {Text.List(near.Select(name => Text.Quote(name)))}."
                : "")));

        string Describe(int id) =>
            RowPrefix + id + (Oracle.Contains(id) ? $" ({string.Join(' ', Point(id).Select(Text.Number))})" : "");
    }

    public void Dispose()
    {
        File?.Dispose();
        _oracle?.Dispose();
    }

    // Where points have names, a row number needs its prefix.
    private long ParseRow(string text)
    {
        bool prefixed = text.StartsWith(RowPrefix, StringComparison.Ordinal);
        ReadOnlySpan<char> digits = text.AsSpan(prefixed ? RowPrefix.Length : 0);
        return (prefixed || Names is null) && long.TryParse(digits, NumberStyles.Float, null, out long row) ? row : -1;
    }

    private Oracle Build(PointSet points)
    {
        using (points)
        {
            _oracle = new Oracle(
                points.Coordinates,
                Dimension,
                new OracleOptions { SphereRadius = SphereRadius, Index = _index, AllowHoles = Count < Rows });
            if (_attributes is [var cost, var range, var mask])
            {
                int column = 0;
                if (cost is not null && Column(points, column++, cost, false) is var (costIds, costs))
                {
                    _oracle.SetCosts(costIds, costs);
                }

                if (range is not null && Column(points, column++, range, false) is var (rangeIds, ranges))
                {
                    _oracle.SetRanges(rangeIds, ranges);
                }

                if (mask is not null && Column(points, column, mask, true) is var (maskIds, masks))
                {
                    _oracle.SetCategories(maskIds, [.. masks.Select(value => (uint)value)]);
                }
            }

            return _oracle;
        }
    }

    // The rows that have a value in this column. An empty cell leaves the default.
    private (long[] Ids, double[] Values) Column(PointSet points, int column, string name, bool isMask)
    {
        int columns = _attributes.Count(attribute => attribute is not null);
        double Value(long row) => points.Values[((int)row * columns) + column];
        long[] ids = [.. Ids.Where(row => !double.IsNaN(Value(row)))];
        foreach (long row in ids)
        {
            double value = Value(row);
            if (value < 0 || !double.IsFinite(value) || (isMask && (value > uint.MaxValue || !double.IsInteger(value))))
            {
                throw new UsageException($"Row {row}, column {Text.Quote(name)}: {Text.Number(value)} is not " +
                    (isMask ? $"a whole number from 0 to {uint.MaxValue}." : "a finite number of 0 or more."));
            }
        }

        return (ids, [.. ids.Select(Value)]);
    }
}
