namespace FastOracle.Games;

/// <summary>An end of a route: a stored point's id, or any coordinates.</summary>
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

    /// <summary>The stored point with this id.</summary>
    public static implicit operator Place(long id) => new(id, default, isFree: false);

    /// <summary>Any place. In a route and in the veto its id is <see cref="Oracle.NoId"/>.</summary>
    public static Place At(ReadOnlySpan<double> coordinates) => new(Oracle.NoId, coordinates, isFree: true);
}
