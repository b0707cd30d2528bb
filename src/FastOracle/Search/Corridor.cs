using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>
/// The paper's search. A route of at most W stays inside an ellipsoid around its ends, so it reports the points in
/// that ellipsoid's box and searches those alone. A result of at most W is the true distance; otherwise it raises W.
/// It takes W from the density of the points, and gives up, for a search of the whole graph, once that looks cheaper.
/// </summary>
internal sealed unsafe class Corridor(Workspace space)
{
    private readonly Metric _metric = space.Set.Metric;
    private readonly CorridorPass _pass = CorridorPass.Create(space);
    private NativeList<int> _slots;

    /// <summary>The slots of the last pass's points.</summary>
    public ReadOnlySpan<int> Searched => _slots.Span;

    /// <summary>Adds the shortest route, backward, to the trail; or returns false, having learnt nothing.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target, more than a radius away.</param>
    /// <param name="straight">Their distance.</param>
    /// <param name="neighbours">About how many points lie within a radius of one near the ends.</param>
    /// <param name="patience">1 against plain A*; less where this is less likely to win, and more to insist.</param>
    public bool TryRoute(Stop from, Stop to, double straight, double neighbours, double patience)
    {
        double radius = space.Rules.Radius;
        if (!Suits(straight, radius))
        {
            return false;
        }

        // The fewer the hops, the more a route's detour varies.
        int dimension = _metric.GivenDimension;
        double hops = straight / radius;
        double luck = 1 + ((dimension == 2 ? 1.4 : 1.2) / Math.Sqrt(hops)) + ((dimension == 2 ? 8 : 1.5) / hops);
        double slack = Detour(neighbours, dimension) * luck * straight;
        slack = Math.Clamp(slack, 1e-11 * straight, straight);
        bool insists = patience > 1;
        double mostWork = patience * MostPerRadius(neighbours, dimension);
        bool isGuess = !_metric.IsSphere && dimension is 2 or 3 && space.Set.Index != IndexKind.Grid;
        double progress = -1;
        while (Suits(straight + slack, radius) && slack < 4 * straight)
        {
            // Far more points than expected are a cluster on the way, where a bound from the ends is much too loose.
            double expected = ExpectedPoints(neighbours, hops, slack / radius, dimension);
            double most = Math.Min(mostWork * (hops + 1), insists ? int.MaxValue : (2 * expected) + 500);
            if (!insists && (neighbours < 16 || expected > most))
            {
                return false;
            }

            if (!Gather(from, to, straight, slack, (int)Math.Min(most, int.MaxValue / 2)))
            {
                return false;
            }

            // Boxes tell density roughly, and worse once points have changed. The ellipsoid's count tells it well.
            if (isGuess && expected > 100 && (_slots.Count + 100) / (expected + 100) is double ratio and > 0.5 and < 3)
            {
                double better = slack * Detour(neighbours * ratio, dimension) / Detour(neighbours, dimension);
                bool isTooNarrow = better > 1.15 * slack;
                (neighbours, isGuess) = (neighbours * ratio, false);
                slack = Math.Max(isTooNarrow ? better : Math.Min(slack, better), 1e-11 * straight);
                if (isTooNarrow)
                {
                    continue;
                }
            }

            isGuess = false;
            PassResult result = _pass.Run(_slots.Span, from, to, straight + slack, 1.5 * mostWork);
            if (result != PassResult.Missed)
            {
                space.Meter.Method = Method.Corridor;
                return result == PassResult.Found;
            }

            // Slack runs out evenly along an open way. A sweep that ends where the last did, in a corridor as wide as a
            // hop, has met an obstacle.
            bool isStuck = _pass.Progress <= progress + (0.5 / hops);
            progress = _pass.Progress;
            if (!insists && (isStuck || progress < 0.25) && slack * straight > 0.5 * radius * radius)
            {
                return false;
            }

            // In space a pass costs the square of its slack, so it pays to raise that by little more than was missing.
            double margin = dimension == 2 ? 1.5 : 1.15;
            slack *= !isStuck ? Math.Min(margin / Math.Max(progress, 0.01), 4) : progress > 0.75 ? 2 * margin : 6;
        }

        return false;
    }

    /// <summary>A route's mean length over the straight line's, less 1, among even points.</summary>
    private static double Detour(double neighbours, int dimension) => dimension switch
    {
        1 => 0,
        2 => 5.6 / (neighbours * neighbours),
        3 => 1.22 / neighbours,
        _ => 1 / Math.Sqrt(neighbours), // Near enough from four dimensions up, and Math.Pow differs between machines.
    };

    /// <summary>With more points than this in each radius of its length, the corridor is slower than A*.</summary>
    private static double MostPerRadius(double neighbours, int dimension) => dimension switch
    {
        2 => Math.Min(6 * neighbours, 200),
        3 => 800,
        _ => 200,
    } + ((dimension <= 3 ? 2 : 1) * Math.Min(neighbours, 1000));

    private static double ExpectedPoints(double neighbours, double hops, double slack, int dimension)
    {
        double points = neighbours * (hops + slack) / 2;
        for (int axis = 1; axis < dimension; axis++)
        {
            points *= Math.Sqrt(slack * ((2 * hops) + slack)) / 2;
        }

        return points;
    }

    private bool Suits(double length, double radius) =>
        radius > Math.Max(Metric.Smallest, 1e-7 * _metric.SphereRadius)
        && _metric.IsShort(radius)
        && !(_metric.IsSphere && length > 2 * _metric.SphereRadius);

    private bool Gather(Stop from, Stop to, double straight, double slack, int most)
    {
        Arena arena = space.Scratch;
        arena.Reset();
        _slots = new(arena);
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(_metric, from.Point, to.Point, straight, slack);
        box->IsRound = !_metric.IsSphere;
        space.Meter.Passes++;
        bool fits = space.Set.BoxIndex.Report(box, 2 * most, arena, ref _slots);
        space.Meter.PointsReported += _slots.Count;
        return fits;
    }
}
