using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Simd;
using FastOracle.Workers;

namespace FastOracle.Preparing;

/// <summary>A hop between two slots, which can be taken either way.</summary>
internal readonly record struct NewHop(int From, int To, double Cost);

/// <summary>
/// Brings a kept radius up to date after a change. Hops that are gone leave its bounds true, so it lists the hops that
/// may be new or cheaper. It joins the pieces of their ends, and has the landmarks' distances lowered through them.
/// </summary>
internal sealed unsafe class Repair(SearchContext context, WorkerPool pool) : IJob
{
    /// <summary>One thread takes so many landmarks at a time, as their distances share cache lines.</summary>
    private const int LandmarksInPart = 4;

    /// <summary>The piece of points that have arrived with no neighbour. Sharing one only costs a search.</summary>
    private const int Strays = int.MaxValue;

    /// <summary>With this many more new hops than there are points, preparing afresh is quicker.</summary>
    private const int SpareHops = 256;

    private readonly PointSet _set = context.Set;
    private readonly HopGraph _graph = context.Graph;
    private Landmarks? _landmarks;
    private NativeList<NewHop> _hops;
    private NativeList<ChildRef> _leaves;

    private bool IsTooLarge => _hops.Count > _set.Count + SpareHops;

    /// <summary>Repairs the radius whose graph the context has. After false, that must be prepared afresh.</summary>
    /// <param name="prepared">The radius.</param>
    /// <param name="arrived">The points that were inserted or moved.</param>
    /// <param name="opened">The link that has come on or the shape that has gone off, or null.</param>
    public bool TryRun(PreparedRadius prepared, ReadOnlySpan<long> arrived, ItemHeader* opened)
    {
        _hops = new(context.CallMemory);
        _leaves = new(context.CallMemory);
        if (opened == null)
        {
            new Relayout(context, prepared).Run(arrived);
            for (int i = 0; i < arrived.Length && !IsTooLarge; i++)
            {
                ListHopsOf(_set.Tree.SlotOf((int)arrived[i]), null);
            }
        }
        else if (opened->Kind == MapItemKind.Link)
        {
            var link = (Link*)opened;
            _hops.Add(new(_set.Tree.SlotOf(link->From.Id), _set.Tree.SlotOf(link->To.Id), link->Cost));
            prepared.HadLinks = true;
        }
        else
        {
            ListHopsThrough(((Shape*)opened)->Bounds.Grown(prepared.Key.Clearance));
        }

        if (IsTooLarge)
        {
            return false;
        }

        if (opened != null || !arrived.IsEmpty)
        {
            prepared.Routes = null;
        }

        JoinPieces(prepared.Pieces.Span, arrived);
        if ((_landmarks = prepared.Landmarks) is not null && _hops.Count > 0)
        {
            pool.Run(this, ((_landmarks.Count - 1) / LandmarksInPart) + 1, prepared.Options.Threads, (0, 1));
        }

        return true;
    }

    public void Do(Worker worker, int part)
    {
        int end = Math.Min((part + 1) * LandmarksInPart, _landmarks!.Count);
        LandmarkRepair.Create(worker.Context).Run(_landmarks, part * LandmarksInPart, end, _hops.Span);
    }

    private void ListHopsThrough(Extent shape)
    {
        var slots = new NativeList<int>(context.CallMemory);
        _set.ListNear(shape, _graph.Radius, context.CallMemory, ref slots);
        for (int i = 0; i < slots.Count && !IsTooLarge; i++)
        {
            ListHopsOf(slots[i], &shape);
        }
    }

    // Lists a point's hops and links or, given a box, just the hops that may meet that.
    private void ListHopsOf(int slot, Extent* box)
    {
        Tree tree = _set.Tree;
        Point from = tree.PointAt(slot);
        double limit = _set.Metric.OuterLimit(_graph.Radius);
        double* squared = stackalloc double[Block.Size];
        tree.Kernels.FindNear(new(from), limit, int.MaxValue, ref _leaves, out Span<ChildRef> leaves);
        foreach (ChildRef leaf in leaves)
        {
            int block = tree.ChildAt(leaf);
            for (uint lanes = tree.Kernels.Within(tree.BlockAt(block), from, limit, squared); lanes != 0;)
            {
                int other = Block.SlotOf(block, Bits.Take(ref lanes));
                Point to = tree.PointAt(other);
                double length = _set.Metric.Length(from, to);
                if (other != slot && length <= _graph.Radius
                    && (box == null || box->Meets(Extent.OfHop(_set.Metric, from, to)))
                    && _graph.FindBlocker(from, to) == null)
                {
                    _hops.Add(new(slot, other, _graph.TravelCost(from, to, length)));
                }
            }
        }

        foreach (LinkStep link in box == null ? _graph.LinksFrom(tree.IdAt(slot)) : default)
        {
            _hops.Add(new(slot, tree.SlotOf(link.To), link.Cost));
        }
    }

    private void JoinPieces(Span<int> pieces, ReadOnlySpan<long> arrived)
    {
        foreach (NewHop hop in _hops.Span)
        {
            int low = Math.Min(pieces[hop.From], pieces[hop.To]);
            int high = Math.Max(pieces[hop.From], pieces[hop.To]);
            if (low == Relayout.NoPiece)
            {
                pieces[hop.From] = pieces[hop.To] = high == Relayout.NoPiece ? Strays : high;
            }
            else if (low != high)
            {
                pieces.Replace(high, low);
            }
        }

        foreach (long id in arrived)
        {
            ref int piece = ref pieces[_set.Tree.SlotOf((int)id)];
            piece = piece == Relayout.NoPiece ? Strays : piece;
        }
    }
}
