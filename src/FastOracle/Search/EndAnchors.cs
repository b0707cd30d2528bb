using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// What a prepared radius knows of a pair, free ends included. It holds nothing about a free end itself, but a route
/// must enter or leave the stored points at one that is within reach of that end: its <em>anchors</em>.
/// </summary>
internal static unsafe class EndAnchors
{
    /// <summary>
    /// Lists the anchors of both ends in scratch memory, but for those that have no partner in their piece. A stored
    /// end is its own anchor. If none is left, no route passes through a stored point.
    /// </summary>
    public static bool TryFind(
        SearchContext context,
        PreparedRadius prepared,
        Stop from,
        Stop to,
        out Anchor source,
        out ReadOnlySpan<Anchor> targets)
    {
        Span<Anchor> starts = AnchorsOf(context, from);
        Span<Anchor> ends = AnchorsOf(context, to);
        source = default;
        int kept = 0;
        int lastPiece = -1;
        int partner = -1;
        foreach (Anchor end in ends)
        {
            // Neighbours are nearly always in one piece.
            if (prepared.Pieces[end.Slot] != lastPiece)
            {
                lastPiece = prepared.Pieces[end.Slot];
                partner = IndexOfPiece(prepared, starts, lastPiece);
            }

            if (partner >= 0)
            {
                source = starts[partner];
                ends[kept++] = end;
            }
        }

        targets = ends[..kept];
        return kept > 0;
    }

    private static int IndexOfPiece(PreparedRadius prepared, Span<Anchor> anchors, int piece)
    {
        for (int i = 0; i < anchors.Length; i++)
        {
            if (prepared.Pieces[anchors[i].Slot] == piece)
            {
                return i;
            }
        }

        return -1;
    }

    private static Span<Anchor> AnchorsOf(SearchContext context, Stop end)
    {
        Tree tree = context.Set.Tree;
        if (!end.IsFree)
        {
            return new(context.Scratch.Allocate(1, new Anchor(tree.SlotOf(end.Id), 0)), 1);
        }

        var anchors = new NativeList<Anchor>(context.Scratch);
        var list = new NativeList<ChildRef>(context.Scratch);
        double limit = context.Set.Metric.OuterLimit(context.Graph.MaxReach);
        double* squared = stackalloc double[Block.Size];
        tree.Kernels.FindNear(new(end.Point), limit, int.MaxValue, ref list, out Span<ChildRef> leaves);
        foreach (ChildRef leaf in leaves)
        {
            Block* block = tree.BlockAt(tree.ChildAt(leaf));
            for (uint lanes = tree.Kernels.Within(block, end.Point, limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                if (context.Graph.FindBlocker((*block)[lane], end.Point) == null)
                {
                    double length = context.Set.Metric.Length(squared[lane], (*block)[lane], end.Point);
                    anchors.Add(new(Block.SlotOf(tree.ChildAt(leaf), lane), length));
                }
            }
        }

        return anchors.Span;
    }
}
