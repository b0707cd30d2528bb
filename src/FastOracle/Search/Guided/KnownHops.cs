using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search.Pointwise;

namespace FastOracle.Search.Guided;

/// <summary>A hop or a link out of a point.</summary>
internal struct KnownHop
{
    /// <summary>What it costs besides that point's toll; infinity once it has proved to be forbidden.</summary>
    public double Travel;

    public int Slot;
    public bool IsJudged;
}

/// <summary>
/// The hops out of each point, for a search that comes to a point many times. It finds them once, and has the graph
/// judge each only when the search is about to rely on it.
/// </summary>
internal sealed unsafe class KnownHops(SearchContext context)
{
    /// <summary>Beyond so many hops, which take 64 MB, those of a point are found again each time.</summary>
    private const int MostKept = 1 << 22;

    private readonly HopFinder _finder = new(context);
    private SparseArray<Row> _rows;
    private NativeList<KnownHop> _unkept;
    private int _kept;

    public int Source { get; private set; }

    public int Target { get; private set; }

    /// <summary>Starts afresh in the scratch memory, and gives the ends their slots.</summary>
    public void Begin(Stop from, Stop to)
    {
        _finder.Begin(context.Scratch);
        (_rows, _unkept, _kept) = (new(context.Scratch), new(context.Scratch), 0);
        (Source, Target) = (_finder.AddEnd(from, isGoal: false), _finder.AddEnd(to, isGoal: true));
    }

    [MethodImpl(AggressiveInlining)]
    public Stop StopAt(int slot) => _finder.StopAt(slot);

    /// <summary>The hops from a slot, until the next call. A link comes after a hop to the same point.</summary>
    public Span<KnownHop> From(int slot, bool isFirstHop)
    {
        Row row = isFirstHop ? default : _rows[slot];
        if (row.Hops != null)
        {
            context.Counters.PointsScanned++;
            context.Counters.HopsTested += row.Count + 1;
            context.Counters.Poll();
            return new(row.Hops, row.Count);
        }

        Span<Hop> hops = _finder.From(slot, isFirstHop);
        bool isKept = !isFirstHop && hops.Length <= MostKept - _kept;
        row.Hops = isKept ? context.Scratch.Allocate<KnownHop>(hops.Length) : _unkept.Room(hops.Length);
        bool areOpen = context.Graph.Has(Guarantees.Unobstructed);
        foreach (Hop hop in hops)
        {
            row.Hops[row.Count++] = new() { Travel = hop.Cost, Slot = hop.Slot, IsJudged = areOpen | hop.IsLink };
        }

        if (isKept)
        {
            _rows.At(slot) = row;
            _kept += row.Count;
        }

        return new(row.Hops, row.Count);
    }

    [MethodImpl(AggressiveInlining)]
    public bool IsOpen(int from, ref KnownHop hop)
    {
        if (!hop.IsJudged)
        {
            hop.IsJudged = true;
            hop.Travel = context.Graph.IsOpen(StopAt(from), StopAt(hop.Slot)) ? hop.Travel : double.PositiveInfinity;
        }

        return hop.Travel < double.PositiveInfinity;
    }

    private struct Row
    {
        public KnownHop* Hops;
        public int Count;
    }
}
