using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;

namespace FastOracle.Cli;

/// <summary>The points that a verb works on, and their names. The oracle is built when it is first needed.</summary>
internal sealed class Dataset : IDisposable
{
    private readonly IndexKind _index;
    private readonly string?[] _attributes = [];
    private Oracle? _oracle;

    /// <param name="points">The rows of a file, which this takes over.</param>
    /// <param name="index">The index to build.</param>
    /// <param name="attributes">The columns of cost, range and mask; the points hold values for those not null.</param>
    public Dataset(LoadedPoints points, IndexKind index, string?[] attributes)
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
    public LoadedPoints? File { get; }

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

    public void Dispose()
    {
        File?.Dispose();
        _oracle?.Dispose();
    }

    private Oracle Build(LoadedPoints points)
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
    private (long[] Ids, double[] Values) Column(LoadedPoints points, int column, string name, bool isMask)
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
