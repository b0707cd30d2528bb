using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Planning;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// Routes that go other ways, each by way of one point that is far from those before. The distances from the source and
/// to the target give every point's route at once. They are found within a limit, which grows until there are enough.
/// </summary>
internal sealed unsafe class Alternatives(SearchContext context, Runner runner)
{
    /// <summary>Unless the caller says, routes lie apart by this share of the best one's length.</summary>
    private const double UsualShareApart = 0.1;

    /// <summary>Beyond this share of the points' diagonal, a hierarchy's sweep of them all beats a search.</summary>
    private const double ReachOfSearch = 1.0 / 6;

    /// <summary>Once a search has reached one point in so many, the next has no limit of its own.</summary>
    private const int LastShare = 4;

    /// <summary>
    /// A hierarchy sweeps far faster without predecessors, and finds a point's route quickly by itself. But only they
    /// show at a glance which routes turn back, so they are found after so many routes were tried in vain.
    /// </summary>
    private const int MostBlindTrials = 16;

    private readonly Metric _metric = context.Set.Metric;
    private RouteSet _found;
    private SparseArray<Ways> _ways;
    private SparseArray<ushort> _near; // each block's lanes that are too near a route
    private BinaryHeap<Keyed<int>> _candidates;
    private NativeList<Stop> _stops;
    private NativeList<ChildRef> _leaves;
    private double _apart;
    private int _trial;
    private bool _sweeps;
    private bool _hasWays; // the fields have predecessors

    private bool IsInVain => _trial - _found.Routes.Count >= MostBlindTrials;

    public RouteSet Find(Stop from, Stop to, int count, double? apart)
    {
        Arena arena = context.CallMemory;
        _found = new(arena);
        Outcome best = runner.Routes.Find(from, [], to);
        if (best.Status != RouteStatus.Found)
        {
            return _found;
        }

        _ways = new(arena, new() { Cost = double.PositiveInfinity });
        (_near, _candidates, _stops, _leaves) = (new(arena), new(arena), new(arena), new(arena));
        (_apart, _trial) = (apart ?? (UsualShareApart * best.Length), 0);
        Accept();

        // Going out to a point and back from it adds about twice its distance.
        double stretch = 1 + (2 * _apart / Math.Max(best.Length, Metric.Smallest));
        _sweeps = MethodChoice.ExactHierarchy(context) is not null
            && stretch * best.Length > ReachOfSearch * context.Set.Tree.Diagonal();
        _hasWays = !_sweeps;
        double limit = best.Cost == 0
            ? double.PositiveInfinity
            : Math.Min((stretch * best.Cost) + (2 * context.Graph.CostScale), context.Settings.Limit);
        for (int before = 0; _found.Routes.Count < count && from.Id != to.Id;)
        {
            int reached = FindCandidates(from, to, limit);
            while (_found.Routes.Count < count && _candidates.Count > 0 && (_hasWays || !IsInVain))
            {
                Try(from, _candidates.Pop().Value, to);
            }

            if (_candidates.Count > 0)
            {
                _hasWays = true;
                continue;
            }

            if (limit >= context.Settings.Limit)
            {
                break;
            }

            bool isLocal = reached > 2 * before && reached < context.Set.Count / LastShare;
            limit = Math.Min(isLocal ? 2 * limit : double.PositiveInfinity, context.Settings.Limit);
            before = reached;
        }

        return _found;
    }

    // Queues the points whose routes are within a limit, and returns how many the source reaches.
    private int FindCandidates(Stop from, Stop to, double limit)
    {
        int reached = 0;
        double most = Math.Min(Margins.Above(limit, _metric), double.MaxValue);
        _candidates.Clear();
        StartField(from, limit);
        for (bool hasMore = true; hasMore;)
        {
            foreach (ref Arrival arrival in NextArrivals(out hasMore))
            {
                WaysOf(arrival.Id) = new() { Cost = arrival.Cost, Before = arrival.Predecessor };
                reached++;
            }
        }

        context.Graph.Turn(Direction.Backward);
        StartField(to, limit);
        Column<double> stopping = context.Graph.Rules.Attributes.Costs;
        for (bool hasMore = true; hasMore;)
        {
            foreach (ref Arrival arrival in NextArrivals(out hasMore))
            {
                ref Ways ways = ref WaysOf(arrival.Id);
                ways.After = arrival.Predecessor;
                double cost = ways.Cost + stopping[arrival.Id] + arrival.Cost;
                if (cost <= most && (!_hasWays || ways.Before != ways.After || ways.After < 0) && !IsNear(arrival.Id))
                {
                    _candidates.Push(new(cost, arrival.Id));
                }
            }
        }

        context.Graph.Turn(Direction.Forward);
        return reached;
    }

    private void StartField(Stop end, double limit)
    {
        runner.Ask(Wanted.Field, new(end), default, onlyCosts: !_hasWays).Limit =
            _sweeps ? double.PositiveInfinity : Margins.Above(limit, _metric);
        runner.Advance();
    }

    private Span<Arrival> NextArrivals(out bool hasMore)
    {
        runner.Field.Arrivals.Clear();
        hasMore = runner.ListMore(runner.Field);
        return runner.Field.Arrivals.Span;
    }

    [MethodImpl(AggressiveInlining)]
    private bool IsNear(int id)
    {
        int slot = context.Set.Tree.SlotOf(id);
        return ((_near[Block.NumberOf(slot)] >> Block.LaneOf(slot)) & 1) != 0;
    }

    // Takes the route by way of a point, unless that is too near a route or it has a stop twice.
    private void Try(Stop from, int id, Stop to)
    {
        if (IsNear(id))
        {
            return;
        }

        _trial++;
        if (_hasWays ? TryJoin(from, id, to) : TrySearch(from, id, to))
        {
            Accept();
        }
    }

    private bool TrySearch(Stop from, int id, Stop to)
    {
        bool isSound = runner.Routes.Find(from, [id], to).Status == RouteStatus.Found;
        for (int i = 0; isSound && i < runner.Routes.Route.Count; i++)
        {
            isSound = runner.Routes.Route[i] is var stop && (stop.IsFree || TryPass(ref WaysOf(stop.Id)));
        }

        return isSound;
    }

    private bool TryJoin(Stop from, int id, Stop to)
    {
        _stops.Clear();
        TryFollow(id, isOnward: false, from);
        _stops.Span.Reverse();
        int middle = _stops.Count - 1;
        context.Counters.PollAfter(_stops.Count);
        if (!TryFollow(WaysOf(id).After, isOnward: true, to))
        {
            return false;
        }

        runner.Routes.Finisher.Take(_stops.Span, [middle]);
        return runner.Routes.Finisher.Measure().Cost <= context.Settings.Limit;
    }

    // They lie in the order in which they are listed: by id after a sweep, and by slot after a search.
    [MethodImpl(AggressiveInlining)]
    private ref Ways WaysOf(int id) => ref _ways.At(_sweeps ? id : context.Set.Tree.SlotOf(id));

    // Returns false if this trial has passed the point before.
    private bool TryPass(ref Ways ways)
    {
        (int last, ways.Trial) = (ways.Trial, _trial);
        return last != _trial;
    }

    private bool TryFollow(int id, bool isOnward, Stop end)
    {
        while (id >= 0)
        {
            ref Ways ways = ref WaysOf(id);
            if (!TryPass(ref ways))
            {
                return false;
            }

            _stops.Add(context.StopAt(id));
            id = isOnward ? ways.After : ways.Before;
        }

        if (end.IsFree)
        {
            _stops.Add(end);
        }

        return true;
    }

    // Keeps the route that is in the buffer, and rules out its stops and the points near them.
    private void Accept()
    {
        _found.Add(runner.Routes);
        Tree tree = context.Set.Tree;
        double* squared = stackalloc double[Block.Size];
        double limit = _metric.LooseLimit(_apart);
        for (int i = 0; i < runner.Routes.Route.Count; i++)
        {
            Stop stop = runner.Routes.Route[i];
            tree.Kernels.FindNear(new(stop.Point), limit, int.MaxValue, ref _leaves, out Span<ChildRef> leaves);
            foreach (ChildRef leaf in leaves)
            {
                Block* block = tree.BlockAt(tree.ChildAt(leaf));
                ref ushort near = ref _near.At(tree.ChildAt(leaf));
                uint lanes = tree.LanesAt(leaf) & ~(uint)near;
                for (lanes &= lanes == 0 ? 0 : tree.Kernels.Within(block, stop.Point, limit, squared); lanes != 0;)
                {
                    int lane = Bits.Take(ref lanes);
                    bool isNear = _metric.Length(squared[lane], stop.Point, (*block)[lane]) < _apart;
                    near |= (ushort)(isNear || block->Ids[lane] == stop.Id ? 1 << lane : 0);
                }
            }

            context.Counters.PollAfter(leaves.Length * Block.Size);
        }
    }

    /// <summary>The best routes to a point and on from it.</summary>
    private struct Ways
    {
        /// <summary>From the source.</summary>
        public double Cost;

        public int Before;
        public int After;

        /// <summary>The last trial whose route passed it.</summary>
        public int Trial;
    }
}
