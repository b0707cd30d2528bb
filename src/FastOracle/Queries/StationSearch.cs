using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Guided;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// Where a route burns just what it costs, it is made of best routes from station to station. This is A* over those
/// <em>legs</em>. Each waits in the queue under the straight line, and is searched for only when its turn comes.
/// </summary>
internal sealed unsafe class StationSearch(SearchContext context, Runner runner, Guide guide, Arena arena)
{
    /// <summary>Where more than one point in so many is a station, the legs are too many.</summary>
    private const int PointsForStation = 16;

    /// <summary>After so many scans for each point, the search over states of fuel would have been quicker.</summary>
    private const int MostScansOfPoint = 8;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private NativeList<Visit> _visits; // the source's, the target's, and then the stations'
    private HashTable<int> _visitOfSlot;
    private NativeList<int> _ids; // between the ends of the legs that were found
    private NativeList<ChildRef> _leaves;
    private BinaryHeap<Keyed<(int From, int To)>> _queue; // a leg; or with equal ends, an arrival

    private double Tank => context.Settings.Tank;

    public bool Serves(in Stations stations) =>
        _graph.Has(Guarantees.StraightLineBounds) && _graph.Rules.Attributes.Costs.InUse == 0
        && _graph.Rules.FirstHopRange == 1 && context.Settings.Forced != Searches.Fuel
        && stations.Count <= context.Set.Count / PointsForStation;

    /// <summary>Adds the stops of the cheapest route that never runs dry, if it is done.</summary>
    public Progress Find(Stop from, Stop to, in Stations stations, ref NativeList<Stop> stops)
    {
        const int Source = 0;
        const int Target = 1;
        context.Counters.Searches |= Searches.Fuel;
        (_visits, _visitOfSlot, _ids, _leaves, _queue) = (new(arena), new(arena), new(arena), new(arena), new(arena));
        _visits.Add(new() { Stop = from });
        _visits.Add(new() { Stop = to, Cost = double.PositiveInfinity });
        _queue.Push(new(0, (Source, Source)));
        double cutoff = Margins.Above(context.Settings.Limit, _metric);
        long mostScans = context.Counters.PointsScanned + ((long)MostScansOfPoint * context.Set.Count);
        while (_queue.Count > 0 && _queue.TopKey <= cutoff)
        {
            (int start, int end) = _queue.Pop().Value;
            if (_visits[end].IsSettled)
            {
                continue;
            }

            if (start == Target)
            {
                List(Target, ref stops);
                return Progress.Done;
            }

            if (start == end)
            {
                _visits[end].IsSettled = true;
                Offer(start, Target);
                OfferStations(start, stations);
            }
            else if (!TrySearchLeg(start, end) || context.Counters.PointsScanned > mostScans)
            {
                return Progress.GaveUp;
            }
        }

        return Progress.Unreachable;
    }

    private void OfferStations(int start, in Stations stations)
    {
        Tree tree = context.Set.Tree;
        double* squared = stackalloc double[Block.Size];
        Point place = _visits[start].Stop.Point;
        double limit = _metric.LooseLimit(Margins.Above(Tank, _metric));
        tree.Kernels.FindNear(new(place), limit, int.MaxValue, ref _leaves, out Span<ChildRef> leaves);
        foreach (ChildRef leaf in leaves)
        {
            int number = tree.ChildAt(leaf);
            uint lanes = stations.LanesOf(number);
            lanes &= lanes == 0 ? 0 : tree.Kernels.Within(tree.BlockAt(number), place, limit, squared);
            while (lanes != 0)
            {
                Offer(start, VisitOf(Block.SlotOf(number, Bits.Take(ref lanes))));
            }
        }

        context.Counters.HopsTested += leaves.Length;
        context.Counters.Poll();
    }

    private int VisitOf(int slot)
    {
        ref int index = ref _visitOfSlot.At(slot);
        if (index == 0)
        {
            var stop = new Stop(context.Set.Tree.IdAt(slot), context.Set.Tree.PointAt(slot));
            bool isShut = _graph.IsAvoided(stop.Id) || stop.Id == _visits[0].Stop.Id || stop.Id == _visits[1].Stop.Id
                || _graph.FindBlocker(stop.Point, stop.Point) != null;
            index = _visits.Count;
            double bound = guide.At(stop, slot);
            _visits.Add(new() { Stop = stop, Cost = double.PositiveInfinity, Bound = bound, IsSettled = isShut });
        }

        return index;
    }

    private void Offer(int start, int end)
    {
        (Visit from, Visit to) = (_visits[start], _visits[end]);
        double straight = guide.Straight(from.Stop.Point, to.Stop.Point);
        double key = from.Cost + double.MaxNative(straight + to.Bound, from.Bound);
        context.Counters.PointsScanned++;
        if (!to.IsSettled && straight <= Margins.Above(Tank, _metric) && key < double.PositiveInfinity)
        {
            _queue.Push(new(key, (start, end)));
        }
    }

    // It returns false if only rounding puts the best route over the tank, since one that ties with it may fit.
    private bool TrySearchLeg(int start, int end)
    {
        Visit from = _visits[start];
        ref Visit to = ref _visits[end];
        if (from.Cost + guide.Straight(from.Stop.Point, to.Stop.Point) >= to.Cost)
        {
            return true;
        }

        RouteBuffer route = runner.Routes.Route;
        double most = Margins.Above(Tank, _metric);
        route.Truncate(0);
        runner.Ask(from.Stop, to.Stop, onlyCosts: false).Limit = Math.Clamp(to.Cost - from.Cost, 0, most);
        if (runner.Advance() != Progress.Done)
        {
            return true;
        }

        route.ReverseFrom(0);
        double cost = runner.Routes.Finisher.Measure().Cost;
        if (cost <= Tank && from.Cost + cost < to.Cost)
        {
            (to.Cost, to.Parent, to.FirstId, to.IdCount) = (from.Cost + cost, start, _ids.Count, route.Count - 2);
            for (int i = route.Count - 2; i > 0; i--)
            {
                _ids.Add(route[i].Id);
            }

            _queue.Push(new(to.Cost + to.Bound, (end, end)));
        }

        return cost <= Tank || cost > most;
    }

    private void List(int last, ref NativeList<Stop> stops)
    {
        for (int index = last; index != 0; index = _visits[index].Parent)
        {
            stops.Add(_visits[index].Stop);
            foreach (int id in _ids.Span.Slice(_visits[index].FirstId, _visits[index].IdCount))
            {
                stops.Add(context.StopAt(id));
            }
        }

        stops.Add(_visits[0].Stop);
        stops.Span.Reverse();
    }

    /// <summary>An end or a station, and the best leg to it so far, whose ids are kept backward.</summary>
    private struct Visit
    {
        public Stop Stop;
        public double Cost;
        public double Bound;
        public int Parent;
        public int FirstId;
        public int IdCount;
        public bool IsSettled;
    }
}
