using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// The distances from or to some ends, found in slices: it searches, clears the result, and fills that in.
/// </summary>
internal sealed unsafe class PausedField(SearchContext context, BlockSearch blocks)
{
    // For the time of one scan, so many ids are cleared, or so many labels written.
    private const int ClearsInScan = 64;
    private const int WritesInScan = 4;

    private long _version;
    private bool _isSearching;
    private int _cleared;
    private int _written; // blocks

    public bool IsPaused { get; private set; }

    /// <summary>The room that its result needs.</summary>
    public int IdBound => blocks.IdBound;

    public void Abandon() => IsPaused = false;

    /// <summary>Starts from a stop, if there is one, and from some ids.</summary>
    public void Start(Stop? end, ReadOnlySpan<long> ids)
    {
        blocks.Begin(context.Settings.Limit, canPause: true);
        if (end is Stop stop)
        {
            blocks.AddSource(stop);
        }

        foreach (long id in ids)
        {
            blocks.AddSource(context.StopAt((int)id));
        }

        _version = context.Set.Version;
        _cleared = _written = 0;
        IsPaused = _isSearching = true;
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
    public RouteProof? Advance(long budget, Span<double> distances, Span<long> stops)
    {
        IsPaused = false;
        long left = budget is 0 or > int.MaxValue ? long.MaxValue / (2 * ClearsInScan) : budget;
        if (_isSearching)
        {
            long first = context.Counters.PointsScanned;
            context.Graph.Resume();
            blocks.Resume();
            _isSearching = !blocks.Run(first + left);
            left = _isSearching ? 0 : Math.Max(left - (context.Counters.PointsScanned - first), 0);
        }

        int clears = (int)Math.Min(IdBound - _cleared, left * ClearsInScan);
        distances.Slice(_cleared, clears).Fill(double.PositiveInfinity);
        (stops.IsEmpty ? stops : stops.Slice(_cleared, clears)).Fill(-1);
        _cleared += clears;
        left -= clears / ClearsInScan;
        for (; left > 0 && _written < blocks.Labels.Count; left -= Block.Size / WritesInScan)
        {
            Write(blocks.Labels.BlockAt(_written++), distances, stops);
        }

        IsPaused = _isSearching || _cleared < IdBound || _written < blocks.Labels.Count;
        return IsPaused ? null : _version == context.Set.Version ? RouteProof.Proven : RouteProof.Stale;
    }

    private void Write(BlockLabels* block, Span<double> distances, Span<long> stops)
    {
        for (uint lanes = block->Scanned; lanes != 0;)
        {
            var label = new Label(block, Bits.Take(ref lanes));
            if (!label.Stop.IsFree && label.Cost <= context.Settings.Limit)
            {
                distances[label.Stop.Id] = label.Cost;
                if (!stops.IsEmpty)
                {
                    stops[label.Stop.Id] = blocks.Labels.PredecessorOf(label);
                }
            }
        }
    }
}
