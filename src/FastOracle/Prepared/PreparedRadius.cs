using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// What is known about one radius. It is laid out by slot, so it must be dropped or repaired when a point changes slot.
/// </summary>
internal sealed class PreparedRadius(NativeHeap heap, double radius) : IDisposable
{
    /// <summary>
    /// Each slot's connected piece. Slots in different pieces have no route, at this radius or a smaller.
    /// </summary>
    public NativeList<int> Pieces = new(heap);

    /// <summary>If it is kept, the id that each slot had when it was last brought up to date.</summary>
    public NativeList<int> Ids = new(heap);

    public double Radius => radius;

    /// <summary>Whether changes repair it.</summary>
    public bool IsKept { get; init; }

    /// <summary>If it is kept, the options to prepare it afresh with.</summary>
    public (long MemoryBudget, int Threads) Options { get; init; }

    /// <summary>The changes that it was repaired after.</summary>
    public long Repairs { get; set; }

    public PreparedState State { get; set; } = PreparedState.Current;

    public int PieceCount { get; set; }

    /// <summary>How many points there were.</summary>
    public int PointCount { get; set; }

    /// <summary>The map's clock when it was prepared.</summary>
    public long MapTime { get; set; }

    /// <summary>
    /// The layers that had an obstacle on then. A query that ignores one of them has hops that this lacks.
    /// </summary>
    public uint ObstacleLayers { get; set; }

    /// <summary>The layers that had a zone then.</summary>
    public uint ZoneLayers { get; set; }

    /// <summary>
    /// Whether a link was on then. Links were taken both ways, so that one table bounds both directions.
    /// </summary>
    public bool HadLinks { get; set; }

    /// <summary>Whether its landmarks bound the length of a route, and not only its cost.</summary>
    public bool MeasuresLength => ZoneLayers == 0 && !HadLinks;

    public Landmarks? Landmarks { get; set; }

    public NeighbourLists? Neighbours { get; set; }

    /// <summary>
    /// If it serves only a rule of nearest neighbours, theirs. Its edges are then all that the rule allows.
    /// </summary>
    public Neighbourhoods? Neighbourhoods { get; set; }

    /// <summary>The count of that rule, or 0.</summary>
    public int NearestNeighbours => Neighbourhoods?.Count ?? 0;

    public EdgeList? Edges { get; set; }

    public RouteTable? Routes { get; set; }

    /// <summary>Whether no point has changed since it was built.</summary>
    public bool IsUntouched => State == PreparedState.Current && Repairs == 0;

    public PreparedInfo Info => new()
    {
        State = State,
        Pieces = PieceCount,
        Landmarks = Landmarks?.Count ?? 0,
        Edges = Edges?.Heads.Count ?? 0,
        Bytes = (((long)Pieces.Count + Ids.Count) * sizeof(int))
            + (Landmarks?.Bytes ?? 0) + (Edges?.Bytes ?? 0) + (Neighbours?.Bytes ?? 0) + (Routes?.Bytes ?? 0)
            + (Neighbourhoods?.Bytes ?? 0),
    };

    /// <summary>No hop costs a query less than this share of what it cost here.</summary>
    public double ShareOfCost(in MapRules rules)
    {
        double share = 1;
        for (uint layers = ZoneLayers; layers != 0;)
        {
            share = Math.Min(share, rules.WeightOf(Bits.Take(ref layers)));
        }

        return share;
    }

    /// <summary>Notes which id each slot has now.</summary>
    public unsafe void NoteIds(Tree tree)
    {
        Ids.Resize(tree.Blocks.Count * Block.Size);
        for (int block = 0; block < tree.Blocks.Count; block++)
        {
            new Span<int>(tree.BlockAt(block)->Ids, Block.Size).CopyTo(IdsOf(block));
        }
    }

    public Span<int> IdsOf(int block) => Ids.Span.Slice(block * Block.Size, Block.Size);

    public void DropRoutes()
    {
        Routes?.Dispose();
        Routes = null;
    }

    public void Dispose()
    {
        DropRoutes();
        Ids.Dispose();
        Pieces.Dispose();
        Landmarks?.Dispose();
        Edges?.Dispose();
        Neighbours?.Dispose();
        Neighbourhoods?.Dispose();
        Neighbourhoods = null;
        Neighbours = null;
        Landmarks = null;
        Edges = null;
        PieceCount = 0;
        State = PreparedState.Dropped;
    }
}
