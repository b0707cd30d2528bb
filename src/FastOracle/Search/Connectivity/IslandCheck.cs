using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// Floods from a search's target, with a small share of that search's work. If the flood runs out of points before it
/// finds the source, there is no route, and saying so has cost what the target's piece does, however large the
/// source's is. For a partial route it then goes on to the nearest points that are not cut off too.
/// </summary>
internal sealed unsafe class IslandCheck(SearchContext context, Flood flood)
{
    /// <summary>Hops tested by the search between turns of the flood.</summary>
    private const long Turn = 1 << 16;

    /// <summary>What the flood gets at a generous rate: enough for an island of a few hundred points.</summary>
    private const long IslandWork = 24_000;

    /// <summary>
    /// Hops tested for each point scanned, beyond which the flood gets a large share: its own work does not grow with
    /// density, so it is then by far the cheaper way to "no route".
    /// </summary>
    private const long DearScan = 2000;

    // The flood gets one part in so many of the search's work: at first, ever after, and of what dear scans add.
    private const long FirstShare = 8;
    private const long LastingShare = 64;
    private const long DearShare = 4;

    /// <summary>And of long hops among polygons, which are the dearest of all.</summary>
    private const long SightShare = 2;

    /// <summary>The work of an early turn for each radius between the ends: a few hundredths of a search's.</summary>
    private const double EarlyWork = 32;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly WorkCounters _counters = context.Counters;
    private NearestWalk _walk;
    private NativeList<int> _nearest;
    private Stop _from;
    private Stop _to;
    private double _firstReach;
    private long _firstWork;
    private long _firstScan;
    private long _firstInSight;
    private long _granted; // the work that the flood may do, whatever its share
    private bool _hasBegun;
    private bool _isLastTurn;

    /// <summary>The count of hops tested at which the flood wants its next turn.</summary>
    public long NextTurn { get; private set; }

    /// <summary>It takes a full turn at once. Tests set this, to need few points.</summary>
    public bool IsEager { get; set; }

    public void Start(Stop from, Stop to, bool isFirstLeg)
    {
        _from = from;
        _to = to;
        _firstReach = _graph.Reach(from.Id, isFirstLeg);
        _firstWork = _counters.HopsTested;
        _firstScan = _counters.PointsScanned;
        _firstInSight = _counters.HopsInSight;
        _granted = IsEager ? IslandWork : 0;
        _hasBegun = _isLastTurn = false;
        NextTurn = _firstWork + (IsEager ? 1 : Turn);
    }

    /// <summary>
    /// The same for a search of a symmetric graph that starts back from the target, and so would soon run out of points
    /// there by itself. The flood is from the source, and has an early turn.
    /// </summary>
    public void StartAtSource(Stop from, Stop to, double straight)
    {
        Start(from: to, to: from, isFirstLeg: false);
        _granted = Math.Max(_granted, (long)Math.Min(EarlyWork * straight / _graph.Radius, IslandWork));
        NextTurn = _firstWork + 1;
    }

    /// <summary>Wants no more turns.</summary>
    public void Stop() => NextTurn = long.MaxValue;

    /// <summary>
    /// Carries on after a change, with the ends where they are now. A flood does not outlast a change, so it gets just
    /// one more turn, which is enough for a small island.
    /// </summary>
    public void Resume(Stop from, Stop to)
    {
        (_from, _to) = (from, to);
        _hasBegun = false;
        _isLastTurn = true;
        _granted = IslandWork;
    }

    /// <summary>Takes a turn, and returns true if the target has proved to be cut off.</summary>
    public bool TakeTurn()
    {
        // A partial route needs the flood to tell it what is left.
        if (!_hasBegun && !context.Settings.Partial && _graph.AreSeparated(_from.Point, _to.Point))
        {
            return true;
        }

        if (!_hasBegun)
        {
            _hasBegun = true;
            _graph.FindFarPoints();
            flood.Begin(_graph.UsualReach, _from, isBackward: true);
            if (!_graph.IsAvoided(_to.Id))
            {
                flood.AddSource(_to);
            }

            _walk = new(context.Set.Tree, flood.Arena);
            _nearest = new(flood.Arena);
        }

        long work = _counters.HopsTested - _firstWork - flood.Work;
        long dearWork = Math.Max(work - (DearScan * (_counters.PointsScanned - _firstScan)), 0);
        long share = Math.Min(work / FirstShare, IslandWork) + (work / LastingShare) + (dearWork / DearShare)
            + ((_counters.HopsInSight - _firstInSight) / SightShare);
        return RunsOut(_isLastTurn ? _granted : Math.Max(share, _granted));
    }

    /// <summary>
    /// After the target has proved to be cut off: the points nearest it that have not, all equally near. There are none
    /// if the source is as near.
    /// </summary>
    public ReadOnlySpan<int> FindNearestLeft()
    {
        // Small islands are passed over at once, for about as long as a turn of the search takes.
        long until = flood.Work + Turn;
        while (TryListNearest())
        {
            foreach (int id in _nearest.Span)
            {
                flood.AddSource(context.StopAt(id));
            }

            _granted = flood.Work + IslandWork;
            bool isSpent = flood.Work > until && !_isLastTurn;
            if (!RunsOut(isSpent ? 0 : _granted))
            {
                return _nearest.Span;
            }
        }

        Stop();
        return [];
    }

    private bool RunsOut(long untilWork)
    {
        // A budget counts the search's scans alone.
        long scanned = _counters.PointsScanned;
        bool isDone = flood.Run(untilWork);
        while (isDone && !flood.HasArrived && TryAddFarPoint())
        {
            isDone = flood.Run(untilWork);
        }

        _counters.PointsScanned = scanned;
        NextTurn = isDone || _isLastTurn ? long.MaxValue : _counters.HopsTested + Turn;
        return isDone && !flood.HasArrived;
    }

    // The flood takes hops of the usual reach. A longer one into what it has taken starts at a far point or the source.
    private bool TryAddFarPoint()
    {
        bool isAdded = _firstReach > _graph.UsualReach && TryAdd(_from, _firstReach);
        foreach (int id in _graph.FarPoints)
        {
            isAdded |= TryAdd(context.StopAt(id), _graph.ForwardReach(id));
        }

        flood.ForgetSpread();
        return isAdded;
    }

    private bool TryAdd(Stop far, double reach)
    {
        double* squared = stackalloc double[Block.Size];
        double limit = _metric.OuterLimit(reach);
        foreach (int number in flood.Spread)
        {
            uint near = context.Set.Tree.Kernels.Within(flood.BlockAt(number), far.Point, limit, squared);
            if ((near & flood.Taken(number)) != 0)
            {
                return flood.TryTake(far);
            }
        }

        return false;
    }

    private bool TryListNearest()
    {
        Tree tree = context.Set.Tree;
        double least = _metric.Length(_from.Point, _to.Point);
        _nearest.Clear();
        _walk.Start(new(_to.Point), flood.Spent);
        while (_walk.Next(_metric.OuterLimit(least), flood.Spent, out ChildRef leaf))
        {
            Block* block = tree.BlockAt(tree.ChildAt(leaf));
            for (uint lanes = flood.Unvisited(leaf); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double length = _metric.Length((*block)[lane], _to.Point);
                if (length < least)
                {
                    least = length;
                    _nearest.Clear();
                    _nearest.Add(block->Ids[lane]);
                }
                else if (length == least && _nearest.Count > 0)
                {
                    _nearest.Add(block->Ids[lane]);
                }
            }
        }

        return _nearest.Count > 0;
    }
}
