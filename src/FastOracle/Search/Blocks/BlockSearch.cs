using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// A* over the graph without its edges, or Dijkstra's search where it has no aim. It serves every rule. The queue holds
/// blocks of points, and a visit scans several of a block's points and offers their labels to sixteen others at a time.
/// A point that improves is opened again, so any order is exact, and so is any lower bound.
/// </summary>
/// <remarks>
/// Call <see cref="Begin"/>, then aim it, then add goals and sources, then <see cref="Run"/> as often as need be.
/// <see cref="Labels"/> holds the result.
/// </remarks>
internal sealed unsafe class BlockSearch
{
    private readonly SearchContext _context;
    private readonly BlockQueue _queue;
    private readonly GoalSet _goals;
    private readonly HopOffers _offers;
    private readonly WaitingOffers _waiting;
    private readonly OfferQueue _queued;
    private readonly BlockSnapshots _snapshots;
    private ScanWindow _window;
    private double _closestLeft;
    private bool _hasStarted;

    public BlockSearch(SearchContext context)
    {
        _context = context;
        Labels = new(context.Scratch);
        _queue = new(context.Scratch);
        Bound = new(context);
        Nearest = new(context, Labels);
        _goals = new(context.Scratch, Labels);
        _waiting = new(context.Scratch);
        _queued = new(context.Scratch);
        _offers = new(context, _waiting);
        _snapshots = new(context, Labels);
        Scanner = context.Set.Kind.Create<Parts, BlockScanner>(
            new(context, Labels, _queue, Bound, _goals, _offers, _waiting, _queued, _snapshots));
    }

    public LabelStore Labels { get; }

    public GoalBound Bound { get; }

    public NearestScanned Nearest { get; }

    public BlockScanner Scanner { get; }

    /// <summary>The best goal that was scanned, if any was.</summary>
    public LabelRef Best => _goals.Best;

    /// <summary>In a search that can pause, the scanned point that seems nearest the goal.</summary>
    public LabelRef Closest { get; private set; }

    /// <summary>No route to a goal that was not yet found costs less.</summary>
    public double LowerBound => Math.Min(TopKey, _goals.Cutoff) / Bound.HeuristicWeight;

    /// <summary>Every id that it takes is below this.</summary>
    public int IdBound => _snapshots.IdBound;

    private double TopKey
    {
        [MethodImpl(AggressiveInlining)]
        get => double.MinNative(_queue.TopKey, double.MinNative(_waiting.TopKey, _queued.TopKey));
    }

    /// <summary>Forgets the last search, and takes back all scratch memory.</summary>
    /// <param name="limit">Routes that cost more need not be found.</param>
    /// <param name="isFirstLeg">The sources start the route, and their hops are its first.</param>
    /// <param name="canPause">Points may change between runs, so the search keeps copies of those it touches.</param>
    public void Begin(double limit = double.PositiveInfinity, bool isFirstLeg = true, bool canPause = false)
    {
        _context.BeginPass();
        _context.Counters.Method = Method.Dijkstra;
        var scale = new LabelScale(_context.Graph, _context.Set.Count);
        double cutoff = Math.BitIncrement(Margins.Above(limit, _context.Set.Metric));
        _hasStarted = false;
        Closest = LabelRef.None;
        _closestLeft = double.PositiveInfinity;
        Nearest.Forget();
        _waiting.Begin();
        _queued.Begin();
        Labels.Begin();
        _queue.Begin();
        Bound.Begin(scale.HopWeight);
        _goals.Begin(Math.Min(cutoff, double.MaxValue), scale);
        _offers.Begin(scale, isFirstLeg);
        _snapshots.Begin(canPause);
        Scanner.Begin();
    }

    /// <summary>Aims at one more point: the search heads for the nearest of them.</summary>
    public void AimAt(Point goal, double heuristicWeight = Margins.TieBreak)
    {
        Debug.Assert(Labels.Count == 0, "a block's bounds never change");
        Bound.AimAt(goal, heuristicWeight);
        _context.Counters.Method = Method.AStar;
    }

    /// <summary>
    /// Adds a goal. The search ends at the best or, if each <paramref name="isNeeded"/>, at the last.
    /// </summary>
    public void AddGoal(Stop goal, bool isNeeded = false) => _goals.Add(Scanner.Touch(goal), isNeeded);

    /// <summary>Goes on past the best goal until those that tie with it are scanned too.</summary>
    public void KeepTies() => _goals.KeepTies();

    public void AddSource(Stop source)
    {
        Label label = Scanner.Touch(source);
        label.Block->Improve(label.Lane, 0, 0, 0, LabelRef.None);
        _queue.Lower(label.Block, label.Block->Bounds[label.Lane]);
    }

    /// <summary>Carries on after a pause in which the points or the prepared radii may have changed.</summary>
    public void Resume()
    {
        _snapshots.Resume();
        Bound.Resume(_snapshots.HasChanged);
        Scanner.Resume();
        if (_snapshots.HasChanged && _goals.HasAny && _goals.First.Stop is { IsFree: false } goal
            && !(_context.Set.Contains(goal.Id)
                && _context.Set.PointOf(goal.Id).SameAs(goal.Point, _context.Set.Metric.Dimension)))
        {
            _goals.OutsideTree = _goals.First.Block;
        }
    }

    /// <summary>Searches until it is done, and returns true; or until one of the counters reaches its mark.</summary>
    public bool Run(long untilScanned = long.MaxValue, long untilTested = long.MaxValue)
    {
        WorkCounters counters = _context.Counters;
        if (!_hasStarted)
        {
            Start();
        }

        while (!_goals.IsDoneAt(TopKey))
        {
            if (counters.PointsScanned >= untilScanned || counters.HopsTested >= untilTested)
            {
                return false;
            }

            if (_queued.Count > 0 && _queued.TopKey == TopKey)
            {
                Scanner.TryQueued();
                continue;
            }

            if (_waiting.TopKey < _queue.TopKey)
            {
                Scanner.TryWaiting();
                continue;
            }

            BlockLabels* block = _queue.Top;
            if (_snapshots.HasChanged)
            {
                _snapshots.Refresh(block);
            }

            double threshold = double.MinNative(_window.Threshold(block->Key), _goals.Cutoff);
            uint scanned = Scanner.Visit(block, threshold, ref _window);
            for (uint goals = scanned & block->Goals; goals != 0;)
            {
                _goals.Arrive(new(block, Bits.Take(ref goals)));
            }

            if (_snapshots.CanPause && _goals.HasAny)
            {
                NoteClosest(block, scanned);
            }

            if (Nearest.IsWatching)
            {
                Nearest.Note(block, scanned);
            }

            counters.Poll();
        }

        return true;
    }

    private void Start()
    {
        HopGraph graph = _context.Graph;
        bool followsRise = Bound.IsAimed || !graph.Has(Guarantees.DirectHopIsBest);
        _window = new(graph.HasVeto ? 0 : graph.CostScale, _queue.TopKey, followsRise);
        _hasStarted = true;
        if (Bound.HeuristicWeight <= Margins.TieBreak)
        {
            return;
        }

        // With weighted bounds, points are scanned before their labels are the best. The proof of the tolerance needs
        // them again only at the weight times their true key; and never, if the order is strict and bounds consistent.
        Scanner.DeferRescans(Bound.HeuristicWeight);
        _offers.IsScanFinal = graph.HasVeto && Bound.IsConsistent;
    }

    private void NoteClosest(BlockLabels* block, uint lanes)
    {
        while (lanes != 0)
        {
            int lane = Bits.Take(ref lanes);
            double left = Bound.FollowsLength
                ? block->Bounds[lane] : _context.Set.Metric.Squared(block->PointAt(lane), _goals.First.Stop.Point);
            if (left < _closestLeft)
            {
                Closest = block->RefOf(lane);
                _closestLeft = left;
            }
        }
    }

    /// <summary>What a scanner is made from.</summary>
    internal readonly record struct Parts(
        SearchContext Context,
        LabelStore Store,
        BlockQueue Queue,
        GoalBound Bound,
        GoalSet Goals,
        HopOffers Offers,
        WaitingOffers Waiting,
        OfferQueue Queued,
        BlockSnapshots Snapshots) : ISpecializable<BlockScanner>
    {
        public BlockScanner Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new BlockScanner<TV, TDim>(Context, this);
    }
}
