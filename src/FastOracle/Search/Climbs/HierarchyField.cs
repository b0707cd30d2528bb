using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search.Corridor;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>
/// The costs of all points by a <see cref="Hierarchy"/>: one climb, and a sweep down through every table. A point's
/// predecessor is the other end of a hop whose cost their labels differ by.
/// </summary>
internal sealed unsafe class HierarchyField(SearchContext context) : IPartSearch
{
    /// <summary>So many ids are listed at a time.</summary>
    private const int IdsAtOnce = 1024;

    /// <summary>Taking off a cost of over so many times the rest would leave too few of its digits.</summary>
    private const double MostCancelling = 256;

    // In place of a predecessor: none is known yet, or the point starts a route.
    private const int Unknown = -2;
    private const int Start = -1;

    private readonly HopGraph _graph = context.Graph;
    private readonly Seeds _seeds = new(context);
    private readonly Climb _climb = new(context.Counters);
    private readonly LastHops _lastHops = LastHops.Create(context.Set.Kind);
    private Hierarchy _hierarchy = null!;
    private bool _isBackward;
    private NativeList<double> _labels; // of the nodes from the root down to the present one
    private NativeList<(int From, int To)> _level; // hops on best routes that cost next to nothing
    private Label* _labelOf; // by id
    private bool _hasPredecessors;
    private (int Hops, int Source)* _origins;
    private int _listed;

    public Searches Name => Searches.Hierarchy;

    /// <summary>Within a limit, a search that stays near its sources is the quicker.</summary>
    public Coverage Coverage => new(
        Wanted.Field | Wanted.Row,
        Demands.FreeEnd | Demands.ManyEnds | Demands.Tolerance | Demands.HopCounts | Demands.Predecessors);

    public IPreparedPart? PartOf(PreparedRadius prepared) => prepared.Hierarchy;

    public Progress Begin(in Request request, in Plan plan)
    {
        if (plan.Fit != Fit.Exact)
        {
            return Progress.GaveUp;
        }

        Arena arena = context.BeginPass();
        int ids = context.Set.IdBound;
        (_hierarchy, _isBackward, _listed) = ((Hierarchy)plan.Part!, _graph.IsBackward, 0);
        (_labels, _level) = (new(arena), new(arena));
        _lastHops.Start(arena);
        _labelOf = arena.Allocate(ids, new Label { Cost = double.PositiveInfinity, Before = Unknown });
        _hasPredecessors = !request.OnlyCosts || request.CountsHops;
        _origins = null;
        Span<Seed> seeds =
            _isBackward ? _seeds.OfTargets(request.From, arena) : _seeds.OfSources(request.From, true, arena);
        _climb.Begin(_hierarchy, arena);
        foreach (Seed seed in seeds)
        {
            _climb.Add(seed, _isBackward);
        }

        _climb.Run();
        Sweep(Hierarchy.Root, _climb.Root, 0);
        return (!_hasPredecessors || TryJoinUp(seeds, request, arena)) && TryFreeStarts()
            ? Progress.Done
            : Progress.GaveUp;
    }

    public bool ListMore(in Request request, Field field)
    {
        bool isRow = request.Wanted == Wanted.Row;
        int count = isRow ? request.To.Count : context.Set.IdBound;
        int end = Math.Min(count, _listed + IdsAtOnce);
        Arrival* first = field.Arrivals.Room(IdsAtOnce);
        Arrival* next = first;
        for (int i = _listed; i < end; i++)
        {
            int id = isRow ? request.To.IdAt(i) : i;
            (int hops, int source) = _origins == null ? (-1, -1) : _origins[id];
            *next = new(_labelOf[id].Cost, id, Math.Max(_labelOf[id].Before, Start), hops, source);
            next += Unsafe.BitCast<bool, byte>(_labelOf[id].Cost < double.PositiveInfinity);
        }

        field.Arrivals.Resize(field.Arrivals.Count + (int)(next - first));
        return (_listed = end) < count;
    }

    private void Sweep(int number, Visit* visit, int above)
    {
        Separator* node = _hierarchy[number];
        int start = _labels.Count;
        _labels.Resize(start + Descent.RoomFor(node));
        double* labels = _labels.Items + start;
        for (int own = 0; own < node->Own; own++)
        {
            Specialization.Prefetch(_labelOf + node->Ids[own]);
        }

        double* climbed = visit == null ? null : visit->Labels(_isBackward);
        Descent.Settle(_hierarchy.Math, node, climbed, _isBackward, _labels.Items + above, labels);
        for (int own = 0; own < node->Own; own++)
        {
            _labelOf[node->Ids[own]].Cost = labels[own];
        }

        if (_hasPredecessors)
        {
            FindPredecessors(node, labels);
        }

        context.Counters.PointsScanned += node->Own;
        context.Counters.HopsTested += node->Entries / MinPlus.Step;
        context.Counters.Poll();
        for (int side = 0; side < 2; side++)
        {
            if (node->Children[side] != Separator.None)
            {
                Sweep(node->Children[side], visit == null ? null : visit->Child(side), start);
            }
        }

        _labels.Resize(start);
    }

    // A point of the rim has been given its own node's hops before, and keeps the last that it is given.
    [MethodImpl(NoInlining)]
    private void FindPredecessors(Separator* node, double* labels)
    {
        int* ids = node->Ids;
        Label* labelOf = _labelOf;
        _lastHops.Find(node, labels, _isBackward);
        foreach (int row in _lastHops.BeforeOwn.Span[..node->Own])
        {
            int none = row >> 31;
            labelOf[*ids++].Before = (node->Ids[row & ~none] & ~none) | (Unknown & none);
        }

        ids = node->Ids;
        foreach ((int from, int to) in _lastHops.ToRim.Span)
        {
            labelOf[ids[to]].Before = ids[from];
        }

        foreach ((int from, int to) in _lastHops.Level.Span)
        {
            _level.Add((ids[from], ids[to]));
        }
    }

    // Gives the seeds their predecessors, and the points that only hops of no cost lead to.
    private bool TryJoinUp(Span<Seed> seeds, in Request request, Arena arena)
    {
        foreach (Seed seed in seeds)
        {
            int end = request.From.IdAt(seed.End);
            if (seed.Id == end || (seed.Cost <= _labelOf[seed.Id].Cost && _labelOf[seed.Id].Before != Start))
            {
                _labelOf[seed.Id].Before = seed.Id == end ? Start : Math.Max(end, Start);
            }
        }

        for (bool hasGrown = true; hasGrown; context.Counters.PollAfter(_level.Count))
        {
            hasGrown = false;
            foreach ((int from, int to) in _level.Span)
            {
                if (_labelOf[to].Before == Unknown && _labelOf[from].Before != Unknown)
                {
                    (_labelOf[to].Before, hasGrown) = (from, true);
                }
            }
        }

        bool areAllKnown = true;
        for (int id = 0; id < context.Set.IdBound; id++)
        {
            areAllKnown &= (_labelOf[id].Before != Unknown) | double.IsPositiveInfinity(_labelOf[id].Cost);
        }

        return areAllKnown && ((_level.Count == 0 && !request.CountsHops) || TryCountHops(request.From.IsFree, arena));
    }

    // It fails if the predecessors go round in a circle, which only rounding among hops of no cost can bring about.
    private bool TryCountHops(bool isFree, Arena arena)
    {
        int ids = context.Set.IdBound;
        var way = new NativeList<int>(arena);
        _origins = arena.Allocate(ids, (-1, -1));
        for (int id = 0; id < ids; id++)
        {
            int at = double.IsFinite(_labelOf[id].Cost) ? id : Start;
            for (way.Clear(); at != Start && _origins[at].Hops < 0; at = _labelOf[at].Before)
            {
                way.Add(at);
                if (way.Count > ids)
                {
                    return false;
                }
            }

            (int hops, int source) =
                at != Start ? _origins[at] : isFree || way.Count == 0 ? (0, -1) : (-1, way.Span[^1]);
            for (int i = way.Count - 1; i >= 0; i--)
            {
                _origins[way[i]] = (++hops, source);
            }
        }

        return true;
    }

    // Toward a target each point starts its own route, so it does not pay the cost of stopping that the tables hold.
    private bool TryFreeStarts()
    {
        Column<double> stops = _graph.Rules.Attributes.Costs;
        for (int id = 0; _isBackward && stops.InUse > 0 && id < context.Set.IdBound; id++)
        {
            if (stops[id] > 0 && _labelOf[id].Cost > 0 && (_labelOf[id].Cost -= stops[id]) * MostCancelling < stops[id])
            {
                return false;
            }
        }

        return true;
    }

    private struct Label
    {
        public double Cost;
        public int Before;
    }
}
