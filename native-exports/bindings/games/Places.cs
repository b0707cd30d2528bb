namespace FastOracle.Games;

/// <summary>The ends of many hops: ids of points, or rows of coordinates.</summary>
public readonly ref struct Places
{
    private Places(ReadOnlySpan<long> ids, ReadOnlySpan<double> coordinates)
    {
        Ids = ids;
        Coordinates = coordinates;
    }

    internal ReadOnlySpan<long> Ids { get; }

    internal ReadOnlySpan<double> Coordinates { get; }

    /// <summary>The points with these ids.</summary>
    public static Places Of(ReadOnlySpan<long> ids) => new(ids, default);

    /// <summary>Any places, row after row.</summary>
    public static Places At(ReadOnlySpan<double> coordinates) => new(default, coordinates);

    internal int Count(int dimension, string name) =>
        Ids.Length + Errors.CountRows(Coordinates.Length, dimension, name);
}
