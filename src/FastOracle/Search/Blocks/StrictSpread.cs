using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// For a veto that refuses most hops. A label that it has not passed would nearly always be taken back, so every offer
/// waits in the <see cref="OfferQueue"/> until its key comes up, and becomes a label only once it has passed.
/// </summary>
internal sealed unsafe class StrictSpread<TV, TDim>(
    SearchContext context,
    in BlockSearch.Parts parts,
    VetoRepair veto,
    BlockLoader<TV, TDim> loader,
    BlockRelaxer<TV, TDim> relaxer)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>With fewer refusals than this for each point, falling back on other offers costs less.</summary>
    private const int FewestRefusals = 2;

    /// <summary>Queueing the offers to so many blocks costs about what one refusal does without the queue.</summary>
    private const int BlocksForRefusal = 8;

    /// <summary>So many offers may wait in any case, which is 16 MB.</summary>
    private const int FreeRoom = 1 << 20;

    /// <summary>Beyond those, so many may for each block, so that memory never follows the hops.</summary>
    private const int RoomOfBlock = 4 * Block.Size;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly LabelStore _store = parts.Store;
    private readonly HopOffers _offers = parts.Offers;
    private readonly OfferQueue _queue = parts.Queued;
    private readonly BlockSnapshots _snapshots = parts.Snapshots;
    private double _longestHop; // 0 if it does not serve this search

    public void Begin()
    {
        bool serves = _graph.HasVeto && _graph.Has(Guarantees.CostAtLeastLength) && !_graph.Rules.FewestHops
            && !(_graph.IsBackward && _graph.HasRanges) && !_snapshots.CanPause && _metric.IsShort(_graph.MaxReach);
        _longestHop = serves ? Math.Min(_graph.Radius, _graph.LongestHop) : 0;
    }

    /// <summary>Whether it serves a block that is being visited.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Serves(BlockLabels* block) =>
        _longestHop > Metric.Smallest && block->NeighbourCount >= 0
        && veto.RefusesForEachPoint(Math.Max(FewestRefusals, block->NeighbourCount / BlocksForRefusal));

    /// <summary>Queues the offers of a point that was scanned, within its own block too.</summary>
    [MethodImpl(NoInlining)]
    public void Spread(Label from)
    {
        BlockLabels* block = from.Block;
        Departure departure = veto.DepartureOf(from);
        _queue.Expect(block->Labels[from.Lane] + block->Bounds[from.Lane], _longestHop);
        _queue.Room = FreeRoom + ((long)RoomOfBlock * _store.Count);
        Queue(from, departure, block);
        foreach (ref NeighbourBlock neighbour in new Span<NeighbourBlock>(block->Neighbours, block->NeighbourCount))
        {
            if ((neighbour.Lanes & (1u << from.Lane)) != 0)
            {
                neighbour.Labels = neighbour.Labels != null ? neighbour.Labels : loader.Touch(neighbour.Number);
                Queue(from, departure, neighbour.Labels);
            }
        }
    }

    /// <summary>Asks the veto about some of the first offers.</summary>
    [MethodImpl(NoInlining)]
    public void AskFirst()
    {
        Span<QueuedOffer> offers = _queue.Take();
        context.Counters.HopsTested += offers.Length + 1;
        int kept = 0;
        foreach (QueuedOffer offer in offers)
        {
            offers[kept] = offer;
            kept += Gains(offer) ? 1 : 0;
        }

        foreach (QueuedOffer offer in offers[..kept])
        {
            _graph.Prefetch(_store[offer.From].Stop, _store[offer.To].Stop);
        }

        foreach (QueuedOffer offer in offers[..kept])
        {
            (Label from, Label to) = (_store[offer.From], _store[offer.To]);
            if (!Gains(offer) || (_offers.IsScanFinal && to.IsScanned))
            {
                continue;
            }

            if (!_graph.IsOpen(from.Stop, to.Stop, new Locale(from.Block->Surroundings, from.Lane)))
            {
                veto.NoteRefusal();
            }
            else if (veto.Offer(from, to, Ask.Now))
            {
                relaxer.Enqueue(to.Block);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private bool Gains(in QueuedOffer offer) => offer.Label < _store.BlockAt(offer.To.Index)->Labels[offer.To.Lane];

    [MethodImpl(NoInlining)]
    private void Queue(Label from, in Departure departure, BlockLabels* to)
    {
        Unsafe.SkipInit(out Offers found);
        var probe = new Probe<TV, TDim>(from.Stop.Point, _metric.Space);
        (TV cost, TV reach) = (TV.Of(departure.Cost), TV.Of(departure.Reach));
        (TV start, TV scale) = (TV.Of(_queue.Start), TV.Of(_queue.BucketsForKey));
        double* columns = to->Points->Columns;
        uint gains = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV squared = probe.Squared(columns + lane, Block.Size);
            TV length = TV.Sqrt(squared);
            if (TDim.Fixed == 3 && _metric.IsSphere)
            {
                length *= Trigonometry.ArcOverChord(squared * TV.Of(_metric.Curvature));
            }

            TV label = cost + length;
            gains |= TV.AtMostAndBelow(length, reach, label, TV.Load(to->Labels + lane)) << lane;
            TV ahead = (label + TV.Load(to->Bounds + lane) - start) * scale;
            TV.Store(found.Labels + lane, label);
            ahead = TV.IfBelow(TV.Of(0), ahead, TV.Min(ahead, TV.Of(OfferQueue.Farthest)), TV.Of(0));
            TV.Store(found.Ahead + lane, ahead);
        }

        context.Counters.HopsTested += Block.Size;
        LabelRef source = from.Ref;
        for (int first = to->RefOf(0).Packed; gains != 0;)
        {
            int lane = Bits.Take(ref gains);
            _queue.Add(found.Ahead[lane], new(source, new(first + lane), found.Labels[lane]));
        }
    }

    private struct Offers
    {
        public fixed double Labels[Block.Size];
        public fixed uint Ahead[Block.Size];
    }
}
