using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

internal enum WaveResult
{
    /// <summary>It has tested as many hops as it was told to, and can go on.</summary>
    Interrupted,

    /// <summary>The best route is in the route buffer, backward; or without a goal, every label is final.</summary>
    Done,

    Unreachable,

    /// <summary>
    /// The block search must answer: the points are too dense, or the route too long or too close a call.
    /// </summary>
    GaveUp,
}

/// <summary>
/// The search for points with few neighbours, in two or three dimensions. A wave of A* in <see cref="FixedPoint"/>
/// finds a lower bound on the cost to every point that could matter. An exact search then runs back from the target
/// along those bounds, and proves its route the best. So the answer never rests on fixed point, and only the time does.
/// </summary>
/// <remarks>Call <see cref="Begin"/>, then aim <see cref="Bound"/>, then start it, then run it.</remarks>
internal abstract unsafe class WaveSearch(GoalBound bound)
{
    public GoalBound Bound { get; } = bound;

    /// <summary>Null in dimensions that it does not serve.</summary>
    public static WaveSearch? Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, WaveSearch?>(new(context));

    /// <summary>Whether it can search a graph: every hop within the radius costs at least its length.</summary>
    public static bool Serves(HopGraph graph, in Metric metric) =>
        graph.Has(Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid)
        && graph.Has(Guarantees.CostByLength | Guarantees.CostAtLeastLength)
        && graph.Radius > Math.Max(Metric.Smallest, Margins.FramableArc * metric.SphereRadius)
        && graph.Radius < Metric.Largest
        && metric.IsShort(graph.Radius);

    /// <summary>Forgets the last search, and takes back all scratch memory.</summary>
    public abstract void Begin();

    /// <summary>Starts toward a target. It returns false if the route is too long to count in fixed point.</summary>
    public abstract bool TryStart(Stop from, Stop to, double straight, double limit);

    /// <summary>Starts from some stored points toward all the others.</summary>
    public abstract bool TryStart(ReadOnlySpan<int> sources);

    public abstract WaveResult Run(long untilTested = long.MaxValue);

    /// <summary>
    /// After a search toward all points: a block's labels, with infinity where there is no route. They are a little
    /// short, and no two differ by more than a hop between their points costs.
    /// </summary>
    public abstract void CopyLabels(int number, Span<double> labels);

    /// <summary>Adds the ids of the points that it reached.</summary>
    public abstract void ListReached(ref NativeList<long> ids);

    private readonly struct Factory(SearchContext context) : ISpecializable<WaveSearch?>
    {
        public WaveSearch? Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            TDim.Fixed == 0 ? null
            : TV.Count == Lanes512.Count ? new WaveSearch<TV, Words512, TDim>(context, new(context))
            : new WaveSearch<TV, Words256, TDim>(context, new(context));
    }
}

internal sealed unsafe class WaveSearch<TV, TW, TDim> : WaveSearch
    where TV : struct, IVector<TV>
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
{
    /// <summary>
    /// The exact route may exceed the wave's by this many quanta for each radius of its cost: the margins of four hops.
    /// If it exceeds it by more, the block search answers.
    /// </summary>
    private const double SlackInRadius = 4 * (FixedPoint.HopMargin + 2);

    /// <summary>A short route gets the slack of one that is this many radii longer.</summary>
    private const double SpareRadii = 8;

    /// <summary>
    /// Where it reads the keys of more blocks than this for each point that it scans, a heap is faster.
    /// </summary>
    private const int MostKeysForScan = 1024;

    /// <summary>A wave is judged as if it had made so many more scans, since its first few say little.</summary>
    private const int SpareScans = 64;

    private readonly SearchContext _context;
    private readonly WaveBlocks<TV, TDim> _blocks;
    private readonly WaveFront<TV, TW, TDim> _front;
    private readonly WaveTrace<TV, TW, TDim> _trace;
    private ScanWindow _window;
    private WavePoint _source;
    private WavePoint _target;
    private double _limit; // the caller's, in quanta
    private long _firstScan;
    private long _keysRead;

    public WaveSearch(SearchContext context, GoalBound bound)
        : base(bound)
    {
        _context = context;
        _blocks = new(context, bound);
        _front = new(context, _blocks);
        _trace = new(context, _blocks);
    }

    public override void Begin()
    {
        _context.BeginPass();
        Bound.Begin(hopWeight: 0);
    }

    public override bool TryStart(Stop from, Stop to, double straight, double limit)
    {
        HopGraph graph = _context.Graph;
        double expected = straight + (graph.Rules.HopCost * ((straight / graph.Radius) + 1));
        if (!TryStart(from.Point, expected, Margins.Above(limit, _context.Set.Metric)))
        {
            return false;
        }

        _target = _blocks.Touch(to);
        _source = _blocks.Touch(from);
        _front.AddSource(_source);
        _window = new(_blocks.Fixed.InRadius, _front.LeastKey(), followsRise: true);
        _context.Counters.Method = Method.AStar;
        return true;
    }

    public override bool TryStart(ReadOnlySpan<int> sources)
    {
        if (!TryStart(_context.Set.PointOf(sources[0]), _context.Set.Tree.Diagonal(), double.PositiveInfinity))
        {
            return false;
        }

        foreach (int source in sources)
        {
            _front.AddSource(_blocks.Touch(_context.StopAt(source)));
        }

        _target = default;
        _window = new(_blocks.Fixed.InRadius, 0, followsRise: false);
        return true;
    }

    public override WaveResult Run(long untilTested)
    {
        WorkCounters counters = _context.Counters;
        while (counters.HopsTested < untilTested)
        {
            uint least = _front.LeastKey();
            bool hasArrived = _target.Block != null && _target.Label <= FixedPoint.Range;
            double last = hasArrived ? Math.Min(WithSlack(_target.Label), _limit) : _limit;
            if (least > last || least == WaveBlock.Unreached)
            {
                return Conclude(hasArrived, last);
            }

            _keysRead += _front.KeysInUse;
            double threshold = double.MinNative(_window.Threshold(least), last);
            long scans = counters.PointsScanned - _firstScan + SpareScans;
            if (threshold >= FixedPoint.Range || _keysRead > MostKeysForScan * scans
                || _front.Pairs > MethodChoice.MostWavePairs * scans
                || !_front.TryScanUpTo((uint)double.ConvertToIntegerNative<int>(threshold), ref _window))
            {
                return WaveResult.GaveUp;
            }
        }

        return WaveResult.Interrupted;
    }

    public override void CopyLabels(int number, Span<double> labels)
    {
        WaveBlock* ahead = _blocks.Find(Math.Min(number + Tree.BlocksAhead, _context.Set.Tree.Blocks.Count));
        Specialization.Prefetch((byte*)ahead + (2 * MemorySource.Alignment), 1);
        WaveBlock* block = _blocks.Find(number);
        double quantum = _blocks.Fixed.Quantum;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            uint label = block == null ? WaveBlock.Unreached : block->Labels[lane];
            labels[lane] = label > FixedPoint.Range ? double.PositiveInfinity : label * quantum;
        }
    }

    public override void ListReached(ref NativeList<long> ids)
    {
        for (int index = 0; index < _blocks.Count; index++)
        {
            WaveBlock* block = _blocks[index];
            for (int lane = 0; lane < Block.Size; lane++)
            {
                if (block->Points->Ids[lane] >= 0
                    && ((block->Scanned & (1u << lane)) != 0 || block->Labels[lane] < block->Offered[lane]))
                {
                    ids.Add(block->Points->Ids[lane]);
                }
            }
        }
    }

    private bool TryStart(Point origin, double expected, double limit)
    {
        _blocks.Begin(new(_context.Set.Metric, _context.Graph.Radius, origin, expected));
        _front.Begin();
        _limit = limit * _blocks.Fixed.PerCost;
        _firstScan = _context.Counters.PointsScanned;
        _keysRead = 0;
        return _blocks.Fixed.IsFineEnough;
    }

    private double WithSlack(uint label) => label + (SlackInRadius * ((label / _blocks.Fixed.InRadius) + SpareRadii));

    private WaveResult Conclude(bool hasArrived, double last)
    {
        if (_target.Block == null)
        {
            return WaveResult.Done;
        }

        if (!hasArrived || _target.Label > last)
        {
            return WaveResult.Unreachable;
        }

        // Scanning a point exactly costs several of the wave's scans, so beyond this the block search is faster.
        long mostScans = ((_context.Counters.PointsScanned - _firstScan) / 2)
            + (long)(4 * (last / _blocks.Fixed.InRadius + SpareRadii));
        return last < FixedPoint.Range && _trace.TryRoute(_source, _target, (uint)last, mostScans)
            ? WaveResult.Done : WaveResult.GaveUp;
    }
}
