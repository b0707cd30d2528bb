using FastOracle.Graphs;
using FastOracle.Monitoring;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// Floods from a search's target, with a small share of that search's work. If the flood runs out of points before it
/// finds the source, there is no route, and saying so has cost what the target's piece does, however large the
/// source's is.
/// </summary>
internal sealed class IslandCheck(SearchContext context, Flood flood)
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

    private readonly WorkCounters _counters = context.Counters;
    private Stop _from;
    private Stop _to;
    private long _firstWork;
    private long _firstScan;
    private bool _hasBegun;

    /// <summary>The count of hops tested at which the flood wants its next turn.</summary>
    public long NextTurn { get; private set; }

    public void Start(Stop from, Stop to)
    {
        _from = from;
        _to = to;
        _firstWork = _counters.HopsTested;
        _firstScan = _counters.PointsScanned;
        _hasBegun = false;
        NextTurn = _firstWork + Turn;
    }

    /// <summary>Wants no more turns.</summary>
    public void Stop() => NextTurn = long.MaxValue;

    /// <summary>Takes a turn, and returns true if the target has proved to be cut off.</summary>
    public bool TakeTurn()
    {
        if (!_hasBegun)
        {
            _hasBegun = true;
            flood.Begin(context.Graph.MaxReach, _from, isBackward: true);
            flood.AddSource(_to);
        }

        long work = _counters.HopsTested - _firstWork - flood.Work;
        long scanned = _counters.PointsScanned;
        long dearWork = Math.Max(work - (DearScan * (scanned - _firstScan)), 0);
        bool isDone =
            flood.Run(Math.Min(work / FirstShare, IslandWork) + (work / LastingShare) + (dearWork / DearShare));

        // A budget counts the search's scans alone.
        _counters.PointsScanned = scanned;
        NextTurn = isDone ? long.MaxValue : _counters.HopsTested + Turn;
        return isDone && !flood.HasArrived;
    }
}
