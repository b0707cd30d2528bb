using FastOracle.Geometry;

namespace FastOracle.Search.Corridor;

/// <summary>
/// How wide a corridor is from pass to pass. Its <em>slack</em> is how much longer than the straight line a route may
/// be and still lie inside. It starts a little above the usual detour, and grows by what each miss shows. Only speed
/// depends on it.
/// </summary>
internal struct CorridorWidth
{
    /// <summary>With a slack of more than this many straight lines, a corridor leaves out little.</summary>
    public const double MostSlack = 4;

    /// <summary>
    /// A count of fewer points than this is too noisy to tell the density. It also damps a larger one.
    /// </summary>
    private const double FewestToCount = 100;

    // A count outside these multiples of what was expected shows uneven points, not a wrong estimate.
    private const double LeastRatio = 0.5;
    private const double MostRatio = 3;

    /// <summary>Gathering again pays if the slack should be this many times larger.</summary>
    private const double WorthRegathering = 1.15;

    // How much of the way a pass got: under the first an obstacle is likely, and over the second the end is near.
    private const double Early = 0.25;
    private const double Late = 0.75;

    // The most that the slack grows by after a pass that got further, and what it grows by after one that did not.
    private const double MostGrowth = 4;
    private const double GrowthWhenStuck = 6;

    private readonly double _straight;
    private readonly double _radius;
    private readonly int _dimension;
    private double _neighbours;
    private double _progress = -1;

    public CorridorWidth(double straight, double radius, double neighbours, int dimension)
    {
        _straight = straight;
        _radius = radius;
        _neighbours = neighbours;
        _dimension = dimension;

        // The fewer the hops, the more a route's detour varies. These fit its spread among even points.
        (double perRoot, double perHop) = dimension == 2 ? (1.4, 8) : (1.2, 1.5);
        double detourFactor = 1 + (perRoot / Math.Sqrt(Hops)) + (perHop / Hops);
        double slack = Detour(neighbours, dimension) * detourFactor * straight;
        Slack = Math.Clamp(slack, Margins.LeastSlack * straight, straight);
    }

    public double Slack { get; private set; }

    /// <summary>The straight line, in radii.</summary>
    public readonly double Hops => _straight / _radius;

    public readonly double Neighbours => _neighbours;

    /// <summary>The points that the ellipsoid holds if they are even.</summary>
    public readonly double ExpectedPoints
    {
        get
        {
            double slack = Slack / _radius;
            double points = _neighbours * (Hops + slack) / 2;
            for (int axis = 1; axis < _dimension; axis++)
            {
                points *= Math.Sqrt(slack * ((2 * Hops) + slack)) / 2;
            }

            return points;
        }
    }

    /// <summary>
    /// Corrects the density, which the tree's boxes tell only roughly, by the points that the ellipsoid holds. It
    /// returns false if the corridor has had to grow, and so needs its points gathered again.
    /// </summary>
    public bool Calibrate(int count)
    {
        double expected = ExpectedPoints;
        double ratio = (count + FewestToCount) / (expected + FewestToCount);
        if (expected <= FewestToCount || ratio is not (> LeastRatio and < MostRatio))
        {
            return true;
        }

        double better = Slack * Detour(_neighbours * ratio, _dimension)
            / Detour(_neighbours, _dimension);
        bool isTooNarrow = better > WorthRegathering * Slack;
        _neighbours *= ratio;
        Slack = Math.Max(isTooNarrow ? better : Math.Min(Slack, better), Margins.LeastSlack * _straight);
        return !isTooNarrow;
    }

    /// <summary>Grows after a pass that got a share of the way. It returns whether that pass met an obstacle.</summary>
    public bool WidenAfterMiss(double progress)
    {
        // Slack runs out evenly along an open way. A pass that ends early or where the last did, in a corridor as wide
        // as a hop, has met an obstacle.
        bool isStuck = progress <= _progress + (0.5 / Hops);
        bool metObstacle = (isStuck || progress < Early) && Slack * _straight > 0.5 * _radius * _radius;
        _progress = progress;

        // In space a pass costs the square of its slack, so it pays to raise that by little more than was missing.
        double margin = _dimension == 2 ? 1.5 : 1.15;
        if (isStuck)
        {
            Slack *= progress > Late ? 2 * margin : GrowthWhenStuck;
        }
        else
        {
            Slack *= progress > margin / MostGrowth ? margin / progress : MostGrowth;
        }

        return metObstacle;
    }

    /// <summary>A route's mean length over the straight line's, less 1, among even points.</summary>
    private static double Detour(double neighbours, int dimension) => dimension switch
    {
        1 => 0,
        2 => 5.6 / (neighbours * neighbours),
        3 => 1.22 / neighbours,
        _ => 1 / Math.Sqrt(neighbours), // Near enough from four dimensions up, and Math.Pow differs between machines.
    };
}
