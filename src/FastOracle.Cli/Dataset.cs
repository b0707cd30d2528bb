using System.Text;
using FastOracle.Cli.Host;
using FastOracle.Formats;

namespace FastOracle.Cli;

/// <summary>The points that a verb works on, and their names. The oracle is built when it is first needed.</summary>
internal sealed class Dataset : IDisposable
{
    private readonly Lazy<Oracle> _oracle;

    /// <param name="points">The rows of a file, which this takes over.</param>
    /// <param name="columns">The columns that their values came from.</param>
    /// <param name="options">The index to build, and the periods and weights.</param>
    public Dataset(LoadedPoints points, IReadOnlyList<ValueColumn> columns, OracleOptions options)
    {
        (File, Names, SphereRadius) = (points, points.Names, points.SphereRadius);
        Dimension = points.Dimension;
        (System, NorthingFirst, MetresPerUnit) = (points.ReferenceSystem, points.NorthingFirst, points.MetresPerUnit);
        Periods = options.Periods ?? new double[Dimension];
        Weights = options.Weights ?? [.. Enumerable.Repeat(1.0, Dimension)];
        _oracle = new(() => points.Doubt is null
            ? OracleBuilder.Build(points, columns, options)
            : throw new UsageException(points.Doubt));
    }

    public Dataset(Oracle saved, NameColumn? names)
    {
        (_oracle, Names, Periods, Weights) = (new(saved), names, saved.Periods, saved.Weights);
        (Dimension, SphereRadius) = (saved.Dimension, saved.SphereRadius);
    }

    /// <summary>What was read, unless the oracle was saved. Its coordinates go once the oracle is built.</summary>
    public LoadedPoints? File { get; }

    public Oracle Oracle => _oracle.Value;

    public NameColumn? Names { get; }

    /// <inheritdoc cref="LoadedPoints.ReferenceSystem"/>
    public ReferenceSystem? System { get; init; }

    /// <inheritdoc cref="LoadedPoints.NorthingFirst"/>
    public bool NorthingFirst { get; init; }

    /// <inheritdoc cref="LoadedPoints.MetresPerUnit"/>
    public double? MetresPerUnit { get; init; }

    /// <summary>The encoding that was given, which lists of these points are in too.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The points came from a file that has its other columns, and not from a pipe.</summary>
    public bool CanBeReadAgain { get; init; }

    /// <summary>Gives the other columns of some rows, where the file can be read again.</summary>
    public Func<int[], Dictionary<int, string>> Describe { get; init; } = _ => [];

    /// <summary>The points that fail --where.</summary>
    public IReadOnlyList<long> SwitchedOff => File?.SwitchedOff ?? [];

    /// <summary>The obstacles, zones and links. A file's points have none until their oracle is built.</summary>
    public IEnumerable<MapItem> Map => _oracle.IsValueCreated ? Oracle.GetMapIds().Select(Oracle.GetMapItem) : [];

    /// <summary>What a message calls each obstacle that came from a file.</summary>
    public Dictionary<long, string> ObstacleTitles { get; } = [];

    /// <summary>The four corners of each grid that came from a file.</summary>
    public List<double[][]> GridOutlines { get; } = [];

    /// <summary>The points were made to fill a map, so their rows mean nothing to the user.</summary>
    public bool IsFilled { get; init; }

    public int Dimension { get; }

    public long Rows => File?.Rows ?? Oracle.IdBound;

    public long Count => File?.Count ?? Oracle.Count;

    public double SphereRadius { get; }

    public IReadOnlyList<double> Periods { get; }

    public IReadOnlyList<double> Weights { get; }

    public bool Wraps => Periods.Any(period => period != 0);

    public bool HasWeights => Weights.Any(weight => weight != 1);

    /// <summary>Whether a point has too many coordinates for shapes, or for a line that people read.</summary>
    public bool IsWide => Dimension > Oracle.MaxDimension;

    public bool OnEarth => SphereRadius == Oracle.EarthRadiusKm;

    public string[] AxisNames => SphereRadius > 0 ? ["latitude", "longitude"]
        : NorthingFirst && Dimension <= 3 ? ["y", "x", .. FlatAxisNames(Dimension)[2..]]
        : FlatAxisNames(Dimension);

    /// <summary>The rows that hold a point.</summary>
    public IEnumerable<long> Ids =>
        Enumerable.Range(0, checked((int)Rows)).Select(row => (long)row).Where(Oracle.Contains);

    /// <summary>Whether a point is in any category.</summary>
    public bool HasCategories => Ids.Any(id => CategoriesOf(id) != 0);

    public static string[] FlatAxisNames(int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(axis => dimension <= 3 ? $"{"xyz"[axis]}" : $"x{axis + 1}")];

    /// <summary>Does what --where asks for the verbs that do not search, and so cannot avoid points.</summary>
    public void RemoveSwitchedOff()
    {
        foreach (long id in SwitchedOff)
        {
            Oracle.Remove(id);
        }
    }

    /// <summary>Refuses an option that brings shapes, where the engine has none, in the command's own words.</summary>
    public void CheckTakesShapes(string option)
    {
        if (Wraps || HasWeights || IsWide)
        {
            throw new UsageException($"{option} cannot go with " + (IsWide
                ? $"{Dimension} coordinates: shapes have at most {Oracle.MaxDimension}."
                : "periods or weights: shapes do not wrap or stretch with the space."));
        }
    }

    public uint CategoriesOf(long id) => Oracle.Set.Attributes.Categories[(int)id];

    public double[] Point(long id)
    {
        double[] point = new double[Dimension];
        Oracle.GetPoint(id, point);
        return point;
    }

    public bool TryGetPoint(long id, Span<double> point)
    {
        if (!_oracle.IsValueCreated)
        {
            File!.Coordinates.Slice((int)id * Dimension, Dimension).CopyTo(point);
            return !double.IsNaN(point[0]);
        }

        bool exists = Oracle.Contains(id);
        if (exists)
        {
            Oracle.GetPoint(id, point);
        }

        return exists;
    }

    public void Dispose()
    {
        File?.Dispose();
        if (_oracle.IsValueCreated)
        {
            Oracle.Dispose();
        }
    }
}
