using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Asks the veto about the hop into a point that is about to be scanned. If the hop is refused, the point falls back on
/// the other offers that it has had, and waits for its turn again.
/// </summary>
internal sealed unsafe class VetoRepair(
    SearchContext context, LabelStore store, HopOffers offers, WaitingOffers waiting, BlockSnapshots snapshots)
{
    /// <summary>Free ends get their labels first: a goal's, then a source's.</summary>
    private const int FreeEnds = 2;

    /// <summary>Going through so many points costs about what a look at the tree does.</summary>
    private const int FewFarPoints = 32;

    /// <summary>Finding a block and testing it costs about what so many points of the list do.</summary>
    private const int PointsForBlock = 4;

    /// <summary>Each time that a point falls back again, it lets so many times as many offers wait.</summary>
    private const int Escalation = 4;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private NativeList<ChildRef> _list;
    private SparseArray<int> _fallbacks; // for each label, how many more offers it lets wait the next time
    private SparseArray<(double Reach, double Toll)> _terms; // of each scanned label: by id they would miss the cache

    // The tree finds the scanned points of the usual reach. Those that reach farther are listed, the shortest on top.
    private BinaryHeap<Keyed<FarPoint>> _far;
    private double _usualReach;
    private int _mostFar;
    private long _passed;
    private long _refused;

    public void Begin()
    {
        _list = new(context.Scratch);
        _fallbacks = new(context.Scratch);
        _terms = new(context.Scratch);
        _far = new(context.Scratch);
        _usualReach = _graph.Has(Guarantees.EqualReach) ? _graph.Radius : 0;
        _mostFar = FewFarPoints;
        _passed = _refused = 0;
    }

    /// <summary>Whether the point may be scanned now.</summary>
    public bool Confirm(Label label)
    {
        // A point that has become a source since it was scanned leaves on other terms.
        if (label.IsScanned && !label.Parent.IsNone)
        {
            return true;
        }

        bool cameByHop = !label.Parent.IsNone && !(_graph.HasLinks && CameByLink(label));
        if (cameByHop && !_graph.AskVeto(store[label.Parent].Stop, label.Stop))
        {
            FallBack(label);
            return false;
        }

        _passed++;
        Trust(label);
        (double reach, double toll) = offers.TermsOf(label.Block, label.Lane);

        // Backward, only the range at a hop's far end bounds it.
        _terms.At(label.Ref.Packed) = (_graph.IsBackward && reach >= 0 ? double.PositiveInfinity : reach, toll);
        if (reach > _usualReach && !_graph.IsBackward)
        {
            NoteFar(label, reach);
        }

        return true;
    }

    /// <summary>Asks about the first of the waiting offers. It returns the block that gained, or null.</summary>
    public BlockLabels* TryWaiting()
    {
        context.Counters.HopsTested++;
        if (!waiting.TryTake(out LabelRef from, out LabelRef end))
        {
            return null;
        }

        Label to = store[end];
        if (!Offer(store[from], to, Ask.Now))
        {
            _refused++;
            return null;
        }

        Trust(to);
        return to.Block;
    }

    /// <summary>Whether the veto has refused more than so many hops for each point so far.</summary>
    public bool RefusesForEachPoint(int refusals) => _refused > refusals * (_passed + Escalation);

    public void NoteRefusal() => _refused++;

    /// <summary>Offers a hop from a point that was scanned.</summary>
    public bool Offer(Label from, Label to, Ask timing) => offers.Offer(
        from, DepartureOf(from), to, _metric.Squared(from.Stop.Point, to.Stop.Point), default, timing);

    public Departure DepartureOf(Label from) => offers.Depart(from.Block, from.Lane, _terms[from.Ref.Packed]);

    // Its other offers are no better, unless labels are too coarse to tell, as they are for fewest hops.
    private void Trust(Label label)
    {
        if (!_graph.Rules.FewestHops)
        {
            waiting.Trust(label);
        }
    }

    private void NoteFar(Label label, double reach)
    {
        Point point = label.Stop.Point;
        _far.Push(new(reach, new(label.Ref, point[0], point[_metric.Dimension - 1])));
        if (_far.Count <= _mostFar)
        {
            return;
        }

        // The list is full. Its shortest reach becomes the usual one, unless the tree would then be the slower.
        double limit = _metric.OuterLimit(_far.TopKey);
        if (!context.Set.Tree.Kernels.FindNear(
            new(label.Stop.Point), limit, _mostFar / PointsForBlock, ref _list, out _))
        {
            _mostFar *= 2;
            return;
        }

        for (_usualReach = _far.TopKey; _far.TopKey <= _usualReach && _far.Count > 0;)
        {
            _far.Pop();
        }
    }

    private void FallBack(Label label)
    {
        label.Block->Labels[label.Lane] = double.PositiveInfinity;
        label.Block->Open &= ~(1u << label.Lane);
        ref int more = ref _fallbacks.At(label.Ref.Packed);
        long count = (2 * ++_refused / (_passed + Escalation)) + more;
        more = (int)Math.Min((Escalation * (count + 1)) - 1, int.MaxValue);
        if (count <= 1)
        {
            OfferAllAgain(label, Ask.AtScan);
        }
        else
        {
            waiting.Doubt(label);
            OfferAllAgain(label, Ask.Later);
            foreach ((double key, LabelRef from) in waiting.Trim(label, count))
            {
                if (key <= label.Block->Labels[label.Lane] + label.Block->Bounds[label.Lane])
                {
                    Offer(store[from], label, Ask.AtScan);
                }
            }
        }

        foreach (LinkStep link in _graph.LinksInto(label.Stop.Id))
        {
            if (snapshots.Find(link.To) is var from && from.Block != null && from.IsScanned)
            {
                offers.OfferLink(from, offers.Depart(from.Block, from.Lane), label, link.Cost);
            }
        }
    }

    private bool CameByLink(Label label)
    {
        Label parent = store[label.Parent];
        return _graph.CheapestLink(parent.Stop.Id, label.Stop.Id) is LinkStep link
            && offers.Depart(parent.Block, parent.Lane).Cost + link.Cost <= label.Cost;
    }

    private void OfferAllAgain(Label label, Ask timing)
    {
        double limit = _metric.LooseLimit(_graph.IsBackward ? _graph.ForwardReach(label.Stop.Id) : _usualReach);
        context.Counters.HopsTested += _far.Count;
        if (_graph.Has(Guarantees.EqualReach) && !snapshots.CanPause && label.Block->NeighbourCount >= 0)
        {
            OfferAgainFromNeighbours(label, limit, timing);
        }
        else
        {
            OfferAgainFromTree(label, limit, timing);
        }

        for (int index = 0; index < Math.Min(FreeEnds, store.Count); index++)
        {
            if (store.BlockAt(index)->StopAt(0).IsFree)
            {
                OfferAgain(store.BlockAt(index), label, limit, timing);
            }
        }

        // Two axes rule most of them out, unless the space is scaled.
        Point point = label.Stop.Point;
        (double x, double y) = (point[0], point[_metric.Dimension - 1]);
        double slack = _metric.Space.IsScaled ? double.PositiveInfinity : _metric.RoundingScale * Margins.Frame;
        foreach (ref readonly Keyed<FarPoint> far in _far.Entries)
        {
            if (double.MaxNative(Math.Abs(far.Value.First - x), Math.Abs(far.Value.Last - y))
                <= (far.Key * (1 + Margins.WithinFrame)) + slack + Metric.Smallest)
            {
                Offer(store[far.Value.Label], label, timing);
            }
        }
    }

    // Where all reach alike, the blocks that a point reaches are those that reach it.
    private void OfferAgainFromNeighbours(Label label, double limit, Ask timing)
    {
        BlockLabels* own = label.Block;
        OfferAgain(own, label, limit, timing);
        foreach (NeighbourBlock neighbour in new Span<NeighbourBlock>(own->Neighbours, own->NeighbourCount))
        {
            if ((neighbour.Lanes & (1u << label.Lane)) != 0 && store.Find(neighbour.Number) is var from && from != null)
            {
                OfferAgain(from, label, limit, timing);
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void OfferAgainFromTree(Label label, double limit, Ask timing)
    {
        Tree tree = context.Set.Tree;
        BlockLabels** found = stackalloc BlockLabels*[Block.Size + 1];
        tree.Kernels.FindNear(new(label.Stop.Point), limit, int.MaxValue, ref _list, out Span<ChildRef> leaves);
        context.Counters.HopsTested += leaves.Length;
        foreach (ChildRef leaf in leaves)
        {
            for (int i = snapshots.FindAll(tree.ChildAt(leaf), found, out _) - 1; i >= 0; i--)
            {
                OfferAgain(found[i], label, limit, timing);
            }
        }
    }

    private void OfferAgain(BlockLabels* from, Label label, double limit, Ask timing)
    {
        if (from->Scanned == 0)
        {
            return;
        }

        double* squared = stackalloc double[Block.Size];
        context.Counters.HopsTested += Block.Size;
        uint lanes = context.Set.Tree.Kernels.Within(from->Points, label.Stop.Point, limit, squared);
        for (lanes &= from->Scanned; lanes != 0;)
        {
            int u = Bits.Take(ref lanes);
            double gain = label.Block->Labels[label.Lane] - from->Labels[u];
            if ((!_graph.Has(Guarantees.CostAtLeastLength) || squared[u] <= gain * Math.Abs(gain))
                && squared[u] <= _metric.LooseLimit(_terms[from->RefOf(u).Packed].Reach))
            {
                offers.Offer(new(from, u), DepartureOf(new(from, u)), label, squared[u], default, timing);
            }
        }
    }

    /// <summary>A scanned point of long reach, with its first and its last coordinate.</summary>
    private readonly record struct FarPoint(LabelRef Label, double First, double Last);
}
