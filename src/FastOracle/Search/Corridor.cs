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
    /// <summary>With more points than this in each radius of its length, the corridor is slower than A*.</summary>
    private static readonly double MostPerRadius = Tune.Get("PERRADIUS", 250);
    private static readonly double First = Tune.Get("FIRST", 1);

    private readonly Metric _metric = space.Set.Metric;

    public Sweep Sweep { get; } = Sweep.Create(space);

    /// <summary>Adds the shortest route, backward, to the trail; or returns false, having learnt nothing.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target, more than a radius away.</param>
    /// <param name="straight">Their distance.</param>
    /// <param name="insists">The caller asked for this method, so it goes on where A* would be faster.</param>
    /// <param name="isLenient">A* may return a longer route, which makes it much faster.</param>
    public bool TryRoute(Stop from, Stop to, double straight, bool insists, bool isLenient)
    {
        double radius = space.Rules.Radius;
        if (!Suits(straight, radius))
        {
            return false;
        }

        int dimension = _metric.GivenDimension;
        double hops = straight / radius;
        double neighbours = EstimateNeighbours(from, to, radius);
        double slack = First * Detour(neighbours, dimension) * straight * (1 + Math.Sqrt(1 / hops));
        slack = Math.Clamp(slack, 1e-11 * straight, straight);
        double most = Math.Min((insists ? 16 : isLenient ? 0.15 : 1) * MostPerRadius * (hops + 1), int.MaxValue / 2);
        if (!insists && (neighbours < 16 || ExpectedPoints(neighbours, hops, slack / radius, dimension) > most))
        {
            return false;
        }

        double progress = 0;
        for (int pass = 0; Suits(straight + slack, radius) && (insists ? slack < 4 * straight : pass < 4); pass++)
        {
            if (!TryPass(from, to, straight, slack, (int)most))
            {
                return false;
            }

            if (Sweep.HasArrived)
            {
                Sweep.TraceBack(space.Trail);
                space.Meter.Method = Method.Corridor;
                return true;
            }

            // Slack runs out evenly along an open way. A sweep that died early, or where the last did, met an obstacle.
            double last = progress;
            progress = Sweep.Progress;
            if (!insists && hops * (1 - progress) > 3 && progress <= (pass == 0 ? 0.05 : Math.Max(last, 0.25)))
            {
                return false;
            }

            slack *= insists ? 2 << Math.Min(pass, 3) : Math.Clamp(1.4 / progress, 1.5 + pass, 6);
        }

        return false;
    }

    /// <summary>A route's mean length over the straight line's, less 1, among even points.</summary>
    private static double Detour(double neighbours, int dimension) => dimension switch
    {
        1 => 0,
        2 => 5 / (neighbours * neighbours),
        3 => 1.4 / neighbours,
        _ => 1 / Math.Sqrt(neighbours), // Near enough from four dimensions up, and Math.Pow differs between machines.
    };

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

    private bool TryPass(Stop from, Stop to, double straight, double slack, int most)
    {
        Arena arena = space.Scratch;
        arena.Reset();
        var slots = new NativeList<int>(arena);
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(_metric, from.Point, to.Point, straight, slack);
        space.Meter.Passes++;
        bool fits = space.Set.BoxIndex.Report(box, 2 * most, arena, ref slots);
        space.Meter.PointsReported += slots.Count;
        return fits && Sweep.Run(slots.Span, from, to, straight + slack);
    }

    private double EstimateNeighbours(Stop from, Stop to, double radius)
    {
        double a = NeighboursNear(from.Id, radius);
        double b = NeighboursNear(to.Id, radius);
        return 2 / ((1 / a) + (1 / b));
    }

    /// <summary>About how many points lie within a radius of a stored point, from those in its level-1 node.</summary>
    public double NeighboursNear(int id, double radius)
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* sides = low + Point.MaxDimension;
        Tree tree = space.Set.Tree;
        Node* node = tree.NodeAt(tree.SeatOf(tree.SlotOf(id) >> Block.Shift) >> Node.Shift);
        tree.Kernels.Bound(node, low, sides);
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            sides[axis] = Math.Max((sides[axis] - low[axis]) / radius, 1e-6);
        }

        if (_metric.IsSphere)
        {
            // A patch of the surface casts the box's two longest sides as its shadow.
            new Span<double>(sides, 3).Sort();
            (sides[0], sides[1]) = (sides[2], Math.Sqrt((sides[0] * sides[0]) + (sides[1] * sides[1])));
        }

        // The volume of the unit ball grows by 2π/d with every second dimension.
        int dimension = _metric.GivenDimension;
        double neighbours = node->CountPoints() * ((dimension & 1) == 1 ? 2 : 1);
        for (int axis = dimension; axis > 0; axis--)
        {
            neighbours *= (axis > 1 && ((dimension - axis) & 1) == 0 ? 2 * Math.PI / axis : 1) / sides[axis - 1];
        }

        return Math.Max(neighbours, 1);
    }
}
