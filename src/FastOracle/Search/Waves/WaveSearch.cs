using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>
/// The search for points with few neighbours, in two or three dimensions. A wave of A* in <see cref="FixedPoint"/>
/// finds a lower bound on the cost to every point that could matter. An exact search then runs back from the target
/// along those bounds, and proves its route the best. So the answer never rests on fixed point, and only the time does.
/// </summary>
internal abstract unsafe class WaveSearch : ISearch
{
    /// <summary>A wave that finds more blocks than this around its points, on average, is the slower search.</summary>
    public const int MostPairs = 40;

    /// <summary>Every hop within the radius must cost at least its length.</summary>
    private const Guarantees Needs = Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid | Guarantees.CostByLength
        | Guarantees.CostAtLeastLength;

    public Searches Name => Searches.Wave;

    public Coverage Coverage => new(Wanted.Route, (Demands.Usual | Demands.FreeEnd) & ~Demands.Tolerance, Needs);

    /// <summary>How many blocks it has touched.</summary>
    public abstract int BlockCount { get; }

    /// <summary>Null in dimensions that it does not serve.</summary>
    public static WaveSearch? Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, WaveSearch?>(new(context));

    /// <summary>Whether it can search a graph, and count its hops in fixed point.</summary>
    public static bool Serves(HopGraph graph, in Metric metric) =>
        graph.Has(Needs) && graph.Radius > Math.Max(Metric.Smallest, Margins.FramableArc * metric.SphereRadius)
        && graph.Radius < Metric.Largest && metric.IsShort(graph.Radius);

    public abstract Progress Begin(in Request request, in Plan plan);

    public abstract Progress Run(in Request request, long untilScanned, long untilTested);

    /// <summary>Searches from some stored points to all the others; or gives up, and returns false.</summary>
    public abstract bool TrySearchAll(ReadOnlySpan<int> sources);

    /// <summary>
    /// After a search toward all points: a block's labels, with infinity where there is no route. They are a little
    /// short, and no two differ by more than a hop between their points costs.
    /// </summary>
    public abstract void CopyLabels(int number, Span<double> labels);

    /// <summary>
    /// Searches from a stop toward a place, up to the key of some cost; or gives up, and returns false.
    /// </summary>
    public abstract bool TrySearchToward(Stop from, Point goal, double cost);

    /// <summary>
    /// After that: writes the labels of a block that it has touched, and returns the lanes that are still open. The
    /// block's number is negative if it holds a free end.
    /// </summary>
    public abstract uint CopyBlock(int index, double* labels, out int number);

    public abstract void ListReached(ref NativeList<long> ids);

    private readonly struct Factory(SearchContext context) : ISpecializable<WaveSearch?>
    {
        public WaveSearch? Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            TDim.Fixed == 0 ? null
            : TV.Count == Lanes512.Count ? new WaveSearch<TV, Words512, TDim>(context)
            : new WaveSearch<TV, Words256, TDim>(context);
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

    /// <summary>
    /// A short search that has tested this many hops has met a detour, and starts again with landmarks.
    /// </summary>
    private const long WorkBeforeLandmarks = 6000;

    /// <summary>
    /// The wave from the target goes half the way, but stops sooner at a detour of this share of the way. Even points
    /// force none so large, and one wave goes round an obstacle quicker than two.
    /// </summary>
    private const double MostBackwardDetour = 0.1;

    private readonly SearchContext _context;
    private readonly WaveBounds _bounds;
    private readonly WaveBlocks<TV, TDim> _blocks;
    private readonly WaveFront<TV, TW, TDim> _front;
    private readonly WaveTrace<TV, TW, TDim> _trace;
    private NativeList<nint> _backward; // the blocks of a wave from the target
    private ScanWindow _window;
    private WavePoint _source;
    private WavePoint _target;
    private double _limit; // the caller's, in quanta
    private long _firstScan;
    private long _keysRead;

    public WaveSearch(SearchContext context)
    {
        _context = context;
        _bounds = new(context);
        _blocks = new(context, _bounds);
        _front = new(context, _blocks);
        _trace = new(context, _blocks);
    }

    public override int BlockCount => _blocks.Count;

    public override Progress Begin(in Request request, in Plan plan)
    {
        if (!Serves(_context.Graph, _context.Set.Metric))
        {
            return Progress.GaveUp;
        }

        // Choosing landmarks costs as much as a short search does, so that is first tried without them.
        if (plan.IsShort && plan.Prepared?.Landmarks is not null)
        {
            long until = _context.Counters.HopsTested + WorkBeforeLandmarks;
            Progress progress = Start(request, null, fromBothEnds: false);
            if ((progress = progress == Progress.Working ? Run(request, 0, until) : progress) != Progress.Working)
            {
                return progress;
            }
        }

        return Start(request, plan.Prepared, plan.FromBothEnds);
    }

    public override bool TrySearchAll(ReadOnlySpan<int> sources)
    {
        _context.BeginPass();
        _bounds.Begin();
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
        return Run(default, 0, long.MaxValue) == Progress.Done;
    }

    public override bool TrySearchToward(Stop from, Point goal, double cost)
    {
        _context.BeginPass();
        _bounds.Begin();
        _bounds.ToTarget.AimAt(goal, heuristicWeight: 1);
        if (!TryStart(from.Point, cost, cost))
        {
            return false;
        }

        _target = default;
        _front.AddSource(_blocks.Touch(from));
        _window = new(_blocks.Fixed.InRadius, _front.LeastKey(), followsRise: true);
        return Run(default, 0, long.MaxValue) == Progress.Done;
    }

    public override Progress Run(in Request request, long untilScanned, long untilTested)
    {
        WorkCounters counters = _context.Counters;
        while (counters.HopsTested < untilTested)
        {
            uint least = _front.LeastKey();
            bool hasArrived = _target.Block != null && _target.Label <= FixedPoint.Range;
            double last = hasArrived ? Math.Min(WithSlack(_target.Label), _limit) : _limit;
            bool hasEnded = least > last || least == WaveBlock.Unreached;
            if (_bounds.IsBackward && (hasArrived || (!hasEnded && IsFarEnoughBack(least, request.Straight))))
            {
                TurnForward(request, least);
                continue;
            }

            if (hasEnded)
            {
                return Conclude(hasArrived, last, request.Route);
            }

            _keysRead += _front.KeysInUse;
            double threshold = double.MinNative(_window.Threshold(least), last);
            long scans = counters.PointsScanned - _firstScan + SpareScans;
            if (threshold >= FixedPoint.Range || _keysRead > MostKeysForScan * scans
                || _front.Pairs > MostPairs * scans
                || !_front.TryScanUpTo((uint)double.ConvertToIntegerNative<int>(threshold), ref _window))
            {
                return Progress.GaveUp;
            }
        }

        return Progress.Working;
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

    public override uint CopyBlock(int index, double* labels, out int number)
    {
        WaveBlock* block = _blocks[index];
        number = block->Number < _context.Set.Tree.Blocks.Count ? block->Number : -1;
        double quantum = _blocks.Fixed.Quantum;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            uint label = block->Labels[lane];
            labels[lane] = label == WaveBlock.Unreached ? double.PositiveInfinity : label * quantum;
        }

        return block->Open;
    }

    public override void ListReached(ref NativeList<long> ids)
    {
        foreach (WaveBlock* block in _blocks.All.Span)
        {
            List(block, block->Reached, ref ids);
        }

        foreach (WaveBlock* block in _backward.Span)
        {
            WaveBlock* forward = _blocks.Find(block->Number);
            List(block, block->Reached & (forward == null ? uint.MaxValue : ~forward->Reached), ref ids);
        }

        static void List(WaveBlock* block, uint lanes, ref NativeList<long> ids)
        {
            while (lanes != 0)
            {
                if (block->Points->Ids[Bits.Take(ref lanes)] is >= 0 and int id)
                {
                    ids.Add(id);
                }
            }
        }
    }

    private Progress Start(in Request request, PreparedRadius? prepared, bool fromBothEnds)
    {
        (Stop from, Stop to, HopGraph graph) = (request.From.Only, request.To.Only, _context.Graph);
        _context.BeginPass();
        _bounds.Begin();
        _bounds.ToTarget.AimAt(to.Point, heuristicWeight: 1);
        double expected = request.Straight + (graph.Rules.HopCost * ((request.Straight / graph.Radius) + 1));
        bool isFineEnough = TryStart(from.Point, expected, Margins.Above(request.Limit, _context.Set.Metric));
        if (!_bounds.ToTarget.TryUse(prepared, share: 1, request))
        {
            return Progress.Unreachable;
        }

        if (!isFineEnough)
        {
            return Progress.GaveUp;
        }

        if (fromBothEnds)
        {
            _bounds.TurnBack(from.Point, request.Straight);
        }

        SetOut(request);
        _context.Counters.Method = Method.AStar;
        return Progress.Working;
    }

    // Free ends are numbered as they come, so both waves touch them in one order.
    private void SetOut(in Request request)
    {
        (WavePoint to, WavePoint from) = (_blocks.Touch(request.To.Only), _blocks.Touch(request.From.Only));
        _bounds.Nearest = uint.MaxValue;
        (_source, _target) = _bounds.IsBackward ? (to, from) : (from, to);
        _front.AddSource(_source);
        _window = new(_blocks.Fixed.InRadius, _front.LeastKey(), followsRise: true);
    }

    private bool IsFarEnoughBack(uint least, double straight)
    {
        straight *= _blocks.Fixed.PerCost;
        return _bounds.Nearest < straight / 2
            || least > ((1 + MostBackwardDetour) * straight) + _blocks.Fixed.InRadius;
    }

    private void TurnForward(in Request request, uint frontier)
    {
        _backward = _blocks.All;
        _bounds.TurnForward(_blocks.Directory, frontier);
        _blocks.Begin(_blocks.Fixed);
        _front.Begin();
        SetOut(request);
    }

    private bool TryStart(Point origin, double expected, double limit)
    {
        _blocks.Begin(new(_context.Set.Metric, _context.Graph.Radius, origin, expected));
        _front.Begin();
        _backward = default;
        _limit = limit * _blocks.Fixed.PerCost;
        _firstScan = _context.Counters.PointsScanned;
        _keysRead = 0;
        return _blocks.Fixed.IsFineEnough;
    }

    private double WithSlack(uint label) => label + (SlackInRadius * ((label / _blocks.Fixed.InRadius) + SpareRadii));

    private Progress Conclude(bool hasArrived, double last, RouteBuffer route)
    {
        if (_target.Block == null)
        {
            return Progress.Done;
        }

        if (!hasArrived || _target.Label > last)
        {
            return Progress.Unreachable;
        }

        // Scanning a point exactly costs several of the wave's scans, so beyond this the block search is faster.
        long mostScans = ((_context.Counters.PointsScanned - _firstScan) / 2)
            + (long)(4 * (last / _blocks.Fixed.InRadius + SpareRadii));
        return last < FixedPoint.Range && _trace.TryRoute(_source, _target, (uint)last, mostScans, route)
            ? Progress.Done : Progress.GaveUp;
    }
}
