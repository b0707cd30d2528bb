using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Search;
using FastOracle.Simd;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>What single hops cost, each taken as a route of its own. It needs no search.</summary>
internal sealed unsafe class HopCostBatch : IJob
{
    /// <summary>Some hundreds of microseconds of work, which is worth handing to a thread.</summary>
    private const int HopsInPart = 2048;

    private Side _sources;
    private Side _targets;
    private double* _costs;
    private int _count;

    /// <summary>Checks the ends of a hop, and finds its cost. The graph must take free ends anywhere.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double CostOf(SearchContext context, in Place from, in Place to) =>
        context.Graph.SightGrid != null
        && TryPlace(context, from, out Vector3d start) && TryPlace(context, to, out Vector3d end)
            ? CostInSight(context, start, end)
            : CostByRules(context, from, to);

    // It fails for an end that is not valid, and for a point that may have a link or be switched off.
    [MethodImpl(AggressiveInlining)]
    private static bool TryPlace(SearchContext context, in Place place, out Vector3d at)
    {
        if (place.Coordinates is [double x, double y])
        {
            at = new(x, y, 0);
            return Math.Abs(x) + Math.Abs(y) <= Metric.Largest;
        }

        bool isPlain = !place.IsFree && context.Graph.Has(Guarantees.Symmetric) && context.Set.Contains(place.Id);
        at = isPlain ? Vector3d.InPlane(context.Set.PointOf((int)place.Id)) : default;
        return isPlain;
    }

    // A game's line of sight takes some tens of nanoseconds, so asking about each rule in turn would double it.
    [MethodImpl(AggressiveInlining)]
    private static double CostInSight(SearchContext context, Vector3d from, Vector3d to)
    {
        HopGraph graph = context.Graph;
        context.Counters.HopsTested++;
        double length = GridFrame.LengthOf<TwoAxes>(from - to);
        return length <= graph.Radius && length <= context.Settings.Limit && context.Settings.MaxHops > 0
            && !graph.SightGrid->Touches(new((double*)&from), new((double*)&to), graph.Rules.Map.Clearance)
            ? length
            : double.PositiveInfinity;
    }

    [MethodImpl(NoInlining)]
    private static double CostByRules(SearchContext context, in Place from, in Place to)
    {
        int dimension = context.Set.Metric.Dimension;
        double* room = stackalloc double[2 * dimension];
        Stop source = Locate(context, from, Stop.FreeSource, nameof(from), room);
        Stop target = Locate(context, to, Stop.FreeTarget, nameof(to), room + dimension);
        HopGraph graph = context.Graph;
        context.Counters.HopsTested++;
        if (context.Settings.MaxHops == 0 || (graph.HasAvoided && graph.IsAvoided(target.Id)))
        {
            return double.PositiveInfinity;
        }

        double travel = graph.TravelWithin(graph.Radius, source, target, isFirstHop: true);
        if (graph.HasLinks && graph.CheapestLink(source.Id, target.Id) is LinkStep link)
        {
            travel = Math.Min(travel, link.Cost);
        }

        double cost = graph.Toll(source.Id, isStart: true) + travel;
        return cost <= context.Settings.Limit ? cost : double.PositiveInfinity;
    }

    public void Run(Worker worker, Places sources, Places targets, Span<double> costs)
    {
        PointSet set = worker.Context.Set;
        (int starts, int ends) = (Check(set, sources, nameof(sources)), Check(set, targets, nameof(targets)));
        if (starts != ends && starts != 1 && ends != 1)
        {
            throw new ArgumentException(
                $"There are {starts} sources and {ends} targets. Give as many of each, or just one of either.");
        }

        _count = starts == 1 ? ends : starts;
        QueryChecks.Length(costs.Length, _count, nameof(costs));
        fixed (long* sourceIds = sources.Ids, targetIds = targets.Ids)
        fixed (double* sourceRows = sources.Coordinates, targetRows = targets.Coordinates, results = costs)
        {
            _sources = new(sourceIds, sourceRows, starts, set.Metric.GivenDimension);
            _targets = new(targetIds, targetRows, ends, set.Metric.GivenDimension);
            _costs = results;
            int parts = (int)((_count + (HopsInPart - 1L)) / HopsInPart);
            worker.Pool.Run(this, parts, worker.Context.Settings.Threads, (0, 1));
        }
    }

    public void Do(Worker worker, int part)
    {
        worker.Context.Graph.TakeFreeEndsAnywhere();
        int first = part * HopsInPart;
        for (int hop = first; hop < _count && hop - first < HopsInPart; hop++)
        {
            _costs[hop] = CostOf(worker.Context, _sources[hop], _targets[hop]);
            worker.Context.Counters.PollAfter(Block.Size);
        }
    }

    // Returns how many there are.
    private static int Check(PointSet set, Places places, string name)
    {
        int rows = places.Coordinates.Length / set.Metric.GivenDimension;
        set.CheckIds(places.Ids, name);
        set.CheckPoints(places.Coordinates, rows, name);
        return places.Ids.Length + rows;
    }

    [MethodImpl(AggressiveInlining)]
    private static Stop Locate(SearchContext context, Place place, int freeId, string name, double* room)
    {
        Point point = Lookups.Locate(context.Set, place, name, room);
        var stop = new Stop(place.IsFree ? freeId : (int)place.Id, point);
        if (place.IsFree && (context.Graph.HasVeto || context.Graph.HasNeighbours))
        {
            context.FreshScratch();
            context.Graph.MoveFreeEnd(stop, place.Coordinates, Lookups.NeighbourRadius(context, point));
        }

        return stop;
    }

    /// <summary>The caller's sources or targets, which are pinned. A single one serves every hop.</summary>
    private readonly struct Side(long* ids, double* rows, int count, int dimension)
    {
        public Place this[int hop] => ids != null
            ? ids[Math.Min(hop, count - 1)]
            : Place.At(new(rows + ((long)Math.Min(hop, count - 1) * dimension), dimension));
    }
}
