using FastOracle.Indexing;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>
/// The distances from or to some ends, at once or in slices: it searches, clears the result, and fills that in.
/// </summary>
internal sealed unsafe class FieldQuery(SearchContext context, Runner runner)
{
    // For the time of one scan, so many ids are cleared, or so many labels written.
    private const int ClearsInScan = 64;
    private const int WritesInScan = 4;

    private Ends _ends;
    private long _version;
    private bool _isSearching;
    private bool _isListing;
    private int _cleared;

    public bool IsPaused { get; private set; }

    /// <summary>The room that its result needs.</summary>
    public int IdBound { get; private set; }

    public void Abandon() => IsPaused = false;

    /// <summary>Every point within the limit of the nearest end, in no order.</summary>
    public void List(in Ends ends, Field field)
    {
        Start(ends, hasPredecessors: true, countsHops: true);
        IsPaused = false;
        field.Arrivals.Clear();
        while (runner.ListMore(field))
        {
        }
    }

    /// <summary>Fills in the whole result.</summary>
    public void Find(in Ends ends, in FieldColumns columns)
    {
        bool countsHops = !columns.Hops.IsEmpty || !columns.Sources.IsEmpty;
        if (!columns.Predecessors.IsEmpty && !countsHops && runner.Planner.FinderOfStops is { } tiles)
        {
            Find(ends, new(columns.Costs, default));
            if (tiles.TryFindStops(columns))
            {
                return;
            }
        }

        Start(ends, !columns.Predecessors.IsEmpty, countsHops);
        Advance(0, columns);
    }

    /// <summary>Begins. Unless the query can pause, that does all of the searching.</summary>
    public void Start(in Ends ends, bool hasPredecessors = true, bool countsHops = false)
    {
        runner.Ask(Wanted.Field, _ends = ends, default, onlyCosts: !hasPredecessors).CountsHops = countsHops;
        _isSearching = runner.Advance(context.Settings.CanPause ? 0 : long.MaxValue) == Progress.Working;
        _version = context.Set.Version;
        IdBound = context.Set.IdBound;
        _cleared = 0;
        IsPaused = _isListing = true;
    }

    /// <summary>Takes note that the veto may no longer say what it did.</summary>
    public void ForgetVerdicts()
    {
        if (IsPaused && context.Graph.HasVeto)
        {
            context.Graph.ForgetVerdicts();
            _version = -1;
        }
    }

    /// <summary>Works for as long as so many scans take, or to the end if that is 0. Null if it is not done.</summary>
    public RouteProof? Advance(long budget, in FieldColumns columns)
    {
        IsPaused = false;
        long left = budget is 0 or > int.MaxValue ? long.MaxValue / (2 * ClearsInScan) : budget;
        if (_isSearching)
        {
            long first = context.Counters.PointsScanned;
            context.Graph.Resume();
            runner.Resume(_ends, default);
            _isSearching = runner.Advance(first + left) == Progress.Working;
            left = _isSearching ? 0 : Math.Max(left - (context.Counters.PointsScanned - first), 0);
        }

        int clears = (int)Math.Min(IdBound - _cleared, left * ClearsInScan);
        columns.Clear(_cleared, clears);
        _cleared += clears;
        for (left -= clears / ClearsInScan; left > 0 && _isListing; left -= Block.Size / WritesInScan)
        {
            runner.Field.Arrivals.Clear();
            _isListing = runner.ListMore(runner.Field);
            runner.Field.CopyTo(columns);
        }

        IsPaused = _isSearching || _cleared < IdBound || _isListing;
        return IsPaused ? null : _version == context.Set.Version ? RouteProof.Proven : RouteProof.Stale;
    }
}
