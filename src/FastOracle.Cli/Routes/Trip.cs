namespace FastOracle.Cli.Routes;

/// <summary>A place on a route. Its id is -1 if it is not among the points.</summary>
internal sealed class RouteStop(long id, double[] point)
{
    public long Id => id;

    public double[] Point => point;

    public Place Place => Id >= 0 ? Id : Place.At(Point);
}

/// <summary>A copy of one route, which outlasts the searcher's next call. Without a route it has no stops.</summary>
/// <param name="Stops">Its stops.</param>
/// <param name="HopIsLink">For each hop, whether it is a link.</param>
/// <param name="Fuel">With a tank, what is left on arrival at each stop.</param>
/// <param name="Length">Its length.</param>
/// <param name="Cost">Its cost.</param>
internal sealed record Trip(RouteStop[] Stops, bool[] HopIsLink, double[] Fuel, double Length, double Cost)
{
    /// <summary>The length of each hop.</summary>
    public double[] Hops { get; init; } = [];

    /// <summary>The indexes of the stops between its ends at which the tank is filled.</summary>
    public int[] Refills { get; init; } = [];
}
