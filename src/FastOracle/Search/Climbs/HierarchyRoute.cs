using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>
/// The best route by a <see cref="Hierarchy"/>. A query that is stricter than its graph takes that route if it can, and
/// at the same cost; otherwise this gives up, and the block search gets the hierarchy's costs as its bounds.
/// </summary>
internal sealed unsafe class HierarchyRoute(SearchContext context) : IPartSearch
{
    private readonly HopGraph _graph = context.Graph;
    private readonly Seeds _seeds = new(context);
    private readonly Climb _climb = new(context.Counters);
    private readonly Unpacker _unpacker = new();

    public Searches Name => Searches.Hierarchy;

    public Coverage Coverage => new(Wanted.Route, Demands.All & ~Demands.LimitOnHops);

    public double Cost { get; private set; }

    public IPreparedPart? PartOf(PreparedRadius prepared) => prepared.Hierarchy;

    public Progress Begin(in Request request, in Plan plan)
    {
        bool isExact = plan.Fit == Fit.Exact;
        if (!isExact && (_graph.Rules.FewestHops || plan.Prepared?.Key.PricesLike(_graph.Rules) == false))
        {
            return Progress.GaveUp;
        }

        Arena arena = context.BeginPass();
        double direct = DirectCost(request);
        double cutoff = Math.BitIncrement(Margins.Above(request.Limit, context.Set.Metric));
        Span<Seed> sources = _seeds.OfSources(request.From, !request.IsLaterLeg, arena);
        Span<Seed> targets = _seeds.OfTargets(request.To, arena);
        _climb.Begin((Hierarchy)plan.Part!, arena, Math.Min(direct, cutoff));
        foreach (Seed seed in sources)
        {
            _climb.Add(seed, isBackward: false);
        }

        foreach (Seed seed in targets)
        {
            _climb.Add(seed, isBackward: true);
        }

        _climb.Run();
        context.Counters.Poll();
        Cost = _climb.Best.Cost;
        if (_climb.Best.Visit == null && !(direct < cutoff))
        {
            return context.Settings.Partial ? Progress.GaveUp : Progress.Unreachable;
        }

        // Whether a route is within a limit is told by the sum of its hops in order.
        if (request.OnlyCosts && isExact && double.IsPositiveInfinity(request.Limit))
        {
            return Progress.Done;
        }

        int first = request.Route.Count;
        if (_climb.Best.Visit == null)
        {
            request.Route.Add(request.To.Only);
            request.Route.Add(request.From.Only);
        }
        else if (!TryAddStops(request, (Hierarchy)plan.Part!, sources, arena))
        {
            return Progress.GaveUp;
        }

        return isExact || Holds(request, first) ? Progress.Done : Progress.GaveUp;
    }

    // The one route to a free target that passes no seed of it, or passes one by a first hop's rules.
    private double DirectCost(in Request request)
    {
        if (!request.To.IsFree)
        {
            return double.PositiveInfinity;
        }

        (Stop from, Stop to) = (request.From.Only, request.To.Only);
        return request.Straight <= _graph.Reach(from.Id, !request.IsLaterLeg)
            && _graph.Judge(from, to) != Verdict.Refused
            ? _graph.Rules.HopCost + _graph.TravelCost(from.Point, to.Point, request.Straight)
            : double.PositiveInfinity;
    }

    private bool TryAddStops(in Request request, Hierarchy hierarchy, Span<Seed> sources, Arena arena)
    {
        var ids = new NativeList<int>(arena);
        ids.Add(Block.NoId);
        if (!_unpacker.TryRun(hierarchy, _climb.Best, arena, ref ids))
        {
            return false;
        }

        // A source that is its own seed goes before one that leads to it for nothing.
        foreach (Seed seed in sources)
        {
            if (seed.Id == ids[1] && seed.Cost == _unpacker.SeedCosts.First && ids[0] != ids[1])
            {
                ids[0] = request.From.IdAt(seed.End);
            }
        }
        Span<int> stops = ids.Span[(ids[0] == ids[1] ? 1 : 0)..];
        stops = _unpacker.HasFreeHops || ids[0] != ids[1] ? WithoutCircles(stops, arena) : stops;
        if (request.To.IsFree)
        {
            request.Route.Add(request.To.Only);
        }

        return TryAdd(stops, request);
    }

    // The stops lie all over memory, so each look-up is asked for before any is needed.
    private bool TryAdd(Span<int> stops, in Request request)
    {
        Tree tree = context.Set.Tree;
        Span<int> stored = stops[(stops[0] < 0 ? 1 : 0)..];
        foreach (int id in stored)
        {
            Specialization.Prefetch(tree.Slots[id]);
        }

        foreach (int id in stored)
        {
            if (tree.SlotOf(id) == Tree.NoSlot)
            {
                return false;
            }

            double* point = tree.BlockAt(Block.NumberOf(tree.SlotOf(id)))->Columns + Block.LaneOf(tree.SlotOf(id));
            for (int axis = 0; axis < Math.Min(tree.Dimension, Extent.Axes); axis++)
            {
                Specialization.Prefetch(point + (axis * Block.Size));
            }
        }

        for (int i = stops.Length - 1; i >= 0; i--)
        {
            request.Route.Add(stops[i] < 0 ? request.From.Only : context.StopAt(stops[i]));
        }

        return true;
    }

    private static Span<int> WithoutCircles(Span<int> stops, Arena arena)
    {
        var places = new HashTable<int>(arena); // each id's place, plus one
        int count = stops[0] < 0 ? 1 : 0;
        foreach (int id in stops[count..])
        {
            ref int place = ref places.At(id);
            count = place > 0 && place <= count && stops[place - 1] == id ? place - 1 : count;
            stops[count++] = id;
            place = count;
        }

        return stops[..count];
    }

    // Whether the query allows each hop, and pays no more for them. The veto is asked only if all else holds.
    private bool Holds(in Request request, int first) =>
        Holds(request, first, asksVeto: false) && (!_graph.HasVeto || Holds(request, first, asksVeto: true));

    private bool Holds(in Request request, int first, bool asksVeto)
    {
        RouteBuffer route = request.Route;
        double cost = 0;
        for (int i = route.Count - 1; i > first; i--)
        {
            (Stop from, Stop to, bool isStart) = (route[i], route[i - 1], i == route.Count - 1);
            double length = context.Set.Metric.Length(from.Point, to.Point);
            double link = _graph.CheapestLink(from.Id, to.Id)?.Cost ?? double.PositiveInfinity;
            double travel = _graph.TravelCost(from.Point, to.Point, length);
            bool isTravelled = travel < link && length <= _graph.Reach(from.Id, isStart && !request.IsLaterLeg)
                && (asksVeto ? _graph.IsOpen(from, to) : _graph.Judge(from, to) != Verdict.Refused);
            cost += _graph.Toll(from.Id, isStart) + (isTravelled ? travel : link);
            if (_graph.IsAvoided(to.Id) || !(cost <= Cost * Margins.TieBreak))
            {
                return false;
            }
        }

        return true;
    }
}
