using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Guided;
using FastOracle.Simd;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>
/// Where only stations have a cost of stopping, a route with a tank is made of best routes from station to station.
/// This is A* over those <em>legs</em>. Each waits in the queue under the straight line, then under the guides' bounds,
/// and is searched for only when its turn comes after that.
/// </summary>
internal sealed unsafe class StationSearch(Worker worker, Runner runner, Guide guide, Arena arena)
{
    /// <summary>Where more than one point in so many is a station, the legs are too many.</summary>
    private const int PointsForStation = 16;

    /// <summary>After so many scans for each point, the search over states of fuel would have been quicker.</summary>
    private const int MostScansOfPoint = 8;

    /// <summary>
    /// With so many stations in a tank's reach, a route costs little more than the best. Then bounds from both ends
    /// rule out nearly all of the legs, if they reach the share below of the best route's cost.
    /// </summary>
    private const int ManyInReach = 40;

    private const double VeryNearlyRight = 0.997;

    // The first two visits.
    private const int Source = 0;
    private const int Target = 1;

    private readonly SearchContext _context = worker.Context;
    private readonly Metric _metric = worker.Context.Set.Metric;
    private readonly HopGraph _graph = worker.Context.Graph;
    private readonly Guide _fromSource = new(worker.Context, worker.Blocks, worker.Wave, isFromSource: true);
    private NativeList<Visit> _visits;
    private HashTable<int> _visitOfSlot;
    private NativeList<int> _ids; // between the ends of the legs that were found
    private NativeList<ChildRef> _leaves;
    private BinaryHeap<Keyed<(int From, int To)>> _queue; // a leg; or with equal ends, an arrival

    private double Tank => _context.Settings.Tank;

    public bool Serves(in Stations stations) =>
        _graph.Has(Guarantees.StraightLineBounds) && _graph.Rules.Attributes.Costs.InUse == stations.WithCosts
        && _graph.Rules.FirstHopRange == 1 && _context.Settings.Forced != Searches.Fuel
        && stations.Count <= _context.Set.Count / PointsForStation;

    /// <summary>
    /// Sharpens the guide, and adds the stops of the cheapest route that never runs dry if it is done.
    /// </summary>
    public Progress Find(Stop from, Stop to, in Stations stations, double bestCost, ref NativeList<Stop> stops)
    {
        _context.Counters.Searches |= Searches.Fuel;
        (_visits, _visitOfSlot, _ids, _leaves, _queue) = (new(arena), new(arena), new(arena), new(arena), new(arena));
        _visits.Add(new() { Stop = from, Slot = Tree.NoSlot });
        _visits.Add(new() { Stop = to, Slot = Tree.NoSlot, Cost = double.PositiveInfinity });
        Settle(Source, stations);
        bool areMany = _queue.Count >= ManyInReach;
        guide.Sharpen(bestCost, areMany ? VeryNearlyRight : Guide.NearlyRight, arena);
        _fromSource.Begin(from, to);
        if (areMany)
        {
            _fromSource.Sharpen(bestCost, VeryNearlyRight, arena);
        }

        double cutoff = Margins.Above(_context.Settings.Limit, _metric);
        long mostScans = _context.Counters.PointsScanned + ((long)MostScansOfPoint * _context.Set.Count);
        while (_queue.Count > 0 && _queue.TopKey <= cutoff)
        {
            (double key, (int start, int end)) = _queue.Pop();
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
                Settle(start, stations);
            }
            else if (KeyOf(start, end) is double sharper && sharper > key)
            {
                Queue(sharper, start, end);
            }
            else if (!TrySearchLeg(start, end) || _context.Counters.PointsScanned > mostScans)
            {
                return Progress.GaveUp;
            }
        }

        return Progress.Unreachable;
    }

    private void Settle(int start, in Stations stations)
    {
        _visits[start].IsSettled = true;
        Offer(start, Target);
        Tree tree = _context.Set.Tree;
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

        _context.Counters.HopsTested += leaves.Length;
        _context.Counters.Poll();
    }

    private int VisitOf(int slot)
    {
        ref int index = ref _visitOfSlot.At(slot);
        if (index == 0)
        {
            var stop = new Stop(_context.Set.Tree.IdAt(slot), _context.Set.Tree.PointAt(slot));
            bool isShut = stop.Id == _visits[Source].Stop.Id || stop.Id == _visits[Target].Stop.Id
                || _graph.IsAvoided(stop.Id) || _graph.FindBlocker(stop.Point, stop.Point) != null;
            index = _visits.Count;
            _visits.Add(new()
            {
                Stop = stop,
                Slot = slot,
                Cost = double.PositiveInfinity,
                Stopping = _graph.Rules.Attributes.Costs[stop.Id],
                IsSettled = isShut,
            });
        }

        return index;
    }

    private void Offer(int start, int end)
    {
        ref Visit from = ref _visits[start];
        ref Visit to = ref _visits[end];
        double straight = guide.Straight(from.Stop.Point, to.Stop.Point);
        _context.Counters.PointsScanned++;
        if (!to.IsSettled && straight <= Margins.Above(Tank, _metric))
        {
            double rest = double.MaxNative(to.After, guide.Straight(to.Stop.Point, _visits[Target].Stop.Point));
            Queue(from.Cost + double.MaxNative(from.Stopping + straight + rest, from.After), start, end);
        }
    }

    private void Queue(double key, int start, int end)
    {
        if (key < double.PositiveInfinity)
        {
            _queue.Push(new(key, (start, end)));
        }
    }

    // No route by way of a leg costs less. A hierarchy works out a point's bounds only when they are asked for.
    private double KeyOf(int start, int end)
    {
        ref Visit from = ref _visits[start];
        ref Visit to = ref _visits[end];
        if (to.Slot != Tree.NoSlot)
        {
            (to.Before, to.After) = (_fromSource.At(to.Stop, to.Slot), guide.At(to.Stop, to.Slot));
            to.Slot = Tree.NoSlot;
        }

        double leg = Math.Max(from.Stopping + guide.Straight(from.Stop.Point, to.Stop.Point), to.Before - from.Before);
        return from.Cost + leg >= to.Cost ? double.PositiveInfinity : from.Cost + Math.Max(leg + to.After, from.After);
    }

    // It returns false if only rounding puts the best route over the tank, since one that ties with it may fit.
    private bool TrySearchLeg(int start, int end)
    {
        ref Visit from = ref _visits[start];
        ref Visit to = ref _visits[end];
        double paid = from.Cost + from.Stopping;
        RouteBuffer route = runner.Routes.Route;
        double most = Margins.Above(Tank, _metric);
        route.Truncate(0);
        runner.Ask(from.Stop, to.Stop, onlyCosts: false).Limit = Math.Clamp(to.Cost - paid, 0, most);
        if (runner.Advance() != Progress.Done)
        {
            return true;
        }

        route.ReverseFrom(0);
        double cost = runner.Routes.Finisher.Measure().Cost;
        if (cost <= Tank && paid + cost < to.Cost)
        {
            (to.Cost, to.Parent, to.FirstId, to.IdCount) = (paid + cost, start, _ids.Count, route.Count - 2);
            for (int i = route.Count - 2; i > 0; i--)
            {
                _ids.Add(route[i].Id);
            }

            Queue(to.Cost + to.After, end, end);
        }

        return cost <= Tank || cost > most;
    }

    private void List(int last, ref NativeList<Stop> stops)
    {
        for (int index = last; index != Source; index = _visits[index].Parent)
        {
            stops.Add(_visits[index].Stop);
            foreach (int id in _ids.Span.Slice(_visits[index].FirstId, _visits[index].IdCount))
            {
                stops.Add(_context.StopAt(id));
            }
        }

        stops.Add(_visits[Source].Stop);
        stops.Span.Reverse();
    }

    /// <summary>An end or a station, and the best leg to it so far, whose ids are kept backward.</summary>
    private struct Visit
    {
        public Stop Stop;

        /// <summary>A station's, until it has its bounds.</summary>
        public int Slot;

        /// <summary>On arrival.</summary>
        public double Cost;

        public double Stopping;

        /// <summary>Bounds on the cost from the source, and to the target.</summary>
        public double Before;
        public double After;

        public int Parent;
        public int FirstId;
        public int IdCount;
        public bool IsSettled;
    }
}
