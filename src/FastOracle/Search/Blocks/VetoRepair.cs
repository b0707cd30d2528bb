using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Asks the veto about the hop into a point that is about to be scanned. If the hop is refused, the point falls back on
/// the best of the other offers that it has had, and waits for its turn again.
/// </summary>
internal sealed unsafe class VetoRepair(
    SearchContext context, LabelStore store, HopOffers offers, BlockSnapshots snapshots)
{
    /// <summary>Free ends get their labels first: a goal's, then a source's.</summary>
    private const int FreeEnds = 2;

    private readonly HopGraph _graph = context.Graph;
    private NativeList<ChildRef> _list;

    public void Begin() => _list = new(context.Scratch);

    /// <summary>Whether the point may be scanned now.</summary>
    public bool Confirm(Label label)
    {
        if (label.Parent.IsNone || label.IsScanned || CameByLink(label)
            || _graph.AskVeto(store[label.Parent].Stop, label.Stop))
        {
            return true;
        }

        label.Block->Labels[label.Lane] = double.PositiveInfinity;
        label.Block->Open &= ~(1u << label.Lane);
        Tree tree = context.Set.Tree;
        tree.Kernels.FindNear(new(label.Stop.Point), offers.SquaredLimit, int.MaxValue, ref _list, out var leaves);
        foreach (ChildRef leaf in leaves)
        {
            OfferAgain(store.Find(tree.ChildAt(leaf)), label);
            if (snapshots.OldBlocks > 0)
            {
                OfferAgainFromOldBlocks(tree.BlockAt(tree.ChildAt(leaf)), label);
            }
        }

        for (int index = 0; index < Math.Min(FreeEnds, store.Count); index++)
        {
            if (store.BlockAt(index)->Number == BlockLabels.NotInTree)
            {
                OfferAgain(store.BlockAt(index), label);
            }
        }

        OfferLinksAgain(label);
        return false;
    }

    private bool CameByLink(Label label)
    {
        Label parent = store[label.Parent];
        return _graph.CheapestLink(parent.Stop.Id, label.Stop.Id) is LinkStep link
            && offers.Depart(parent.Block, parent.Lane).Cost + link.Cost <= label.Cost;
    }

    private void OfferLinksAgain(Label label)
    {
        foreach (LinkStep link in _graph.LinksInto(label.Stop.Id))
        {
            if (snapshots.TryGetOld(link.To, out Label from)
                || store.TryGetScanned(context.Set.Tree.SlotOf(link.To), out from))
            {
                offers.OfferLink(from, offers.Depart(from.Block, from.Lane), label, link.Cost);
            }
        }
    }

    // After a change, a block's scanned points may lie in old copies, which only their ids lead to.
    private void OfferAgainFromOldBlocks(Block* points, Label label)
    {
        BlockLabels* last = null;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (snapshots.TryGetOld(points->Ids[lane], out Label old) && old.Block != last)
            {
                OfferAgain(old.Block, label);
                last = old.Block;
            }
        }
    }

    private void OfferAgain(BlockLabels* from, Label label)
    {
        if (from == null || from->Scanned == 0)
        {
            return;
        }

        double* squared = stackalloc double[Block.Size];
        context.Counters.HopsTested += Block.Size;
        uint lanes = context.Set.Tree.Kernels.Within(from->Points, label.Stop.Point, offers.SquaredLimit, squared);
        for (lanes &= from->Scanned; lanes != 0;)
        {
            int u = Bits.Take(ref lanes);
            double gain = label.Block->Labels[label.Lane] - from->Labels[u];
            if (!_graph.Has(Guarantees.CostAtLeastLength) || squared[u] <= gain * Math.Abs(gain))
            {
                offers.Offer(new(from, u), offers.Depart(from, u), label, squared[u]);
            }
        }
    }
}
