namespace FastOracle;

/// <summary>An end of a query: a point's id, which converts by itself, or any coordinates.</summary>
public readonly ref struct Place
{
    private Place(long id, ReadOnlySpan<double> coordinates, bool isFree)
    {
        Id = id;
        Coordinates = coordinates;
        IsFree = isFree;
    }

    internal long Id { get; }

    internal ReadOnlySpan<double> Coordinates { get; }

    internal bool IsFree { get; }

    /// <summary>The point with this id.</summary>
    public static implicit operator Place(long id) => new(id, default, isFree: false);

    /// <summary>A place that need not be one of the points. Its id is <see cref="Oracle.NoId"/>.</summary>
    public static Place At(ReadOnlySpan<double> coordinates) => new(Oracle.NoId, coordinates, isFree: true);
}
