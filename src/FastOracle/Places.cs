namespace FastOracle;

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

    /// <summary>Places that need not be points, row after row.</summary>
    public static Places At(ReadOnlySpan<double> coordinates) => new(default, coordinates);
}
