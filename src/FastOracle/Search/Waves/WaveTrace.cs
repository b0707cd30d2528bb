using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>
/// The exact half of a wave: A* in doubles from the target back to the source, which asks the graph about each hop. Its
/// bounds are the wave's labels. They are so nearly right that it scans little more than the route.
/// </summary>
internal sealed unsafe class WaveTrace<TV, TW, TDim>(SearchContext context, WaveBlocks<TV, TDim> blocks)
    where TV : struct, IVector<TV>
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private NativeList<Visit> _visits;
    private BinaryHeap<Keyed<int>> _queue;
    private WavePoint _source;
    private double _limit;

    /// <summary>
    /// Adds the best route, backward, to the route buffer; or returns false if none is within a limit, or if it would
    /// take too long to tell. The wave must have scanned every point whose key is within that limit.
    /// </summary>
    /// <param name="source">Where the wave started.</param>
    /// <param name="target">The target.</param>
    /// <param name="limit">The limit, in quanta.</param>
    /// <param name="mostScans">The points that it may scan. Routes that tie can take many.</param>
    /// <param name="route">Where it adds the stops.</param>
    public bool TryRoute(WavePoint source, WavePoint target, uint limit, long mostScans, RouteBuffer route)
    {
        _visits = new(context.Scratch);
        _queue = new(context.Scratch);
        _source = source;
        _limit = limit * blocks.Fixed.Quantum;
        Offer(target, 0, -1);
        while (_queue.Count > 0 && mostScans-- > 0)
        {
            int index = _queue.Pop().Value;
            WavePoint point = _visits[index].Point;
            if (point.Is(source))
            {
                AddRoute(index, route);
                return true;
            }

            // A point that was met again at a lower cost has a later record.
            if (point.Block->Offered[point.Lane] == index)
            {
                Scan(index, limit);
            }
        }

        return false;
    }

    private void Scan(int index, uint limit)
    {
        (WavePoint point, double cost, _) = _visits[index];
        WaveBlock* block = point.Block;
        ref readonly FixedPoint scale = ref blocks.Fixed;
        var probe = new FixedProbe<TW, TDim>(block->Columns + point.Lane, Block.Size);
        var ruler = new FixedRuler<TW, TDim>(scale);

        // What is left of the limit for a hop and the label at its start, in quanta and rounded up.
        TW room = TW.Of(limit - Math.Min(limit, (uint)double.ConvertToIntegerNative<long>(cost * scale.PerCost)) + 1);
        context.Counters.PointsScanned++;
        for (int first = 0; first < block->Near.Count; first += NearList.Group)
        {
            uint reached = block->Near.ReachedBy(point.Lane, first);
            context.Counters.HopsTested += BitOperations.PopCount(reached) * Block.Size;
            while (reached != 0)
            {
                WaveBlock* other = block->Neighbours[first + Bits.Take(ref reached)];
                uint lanes = 0;
                for (int lane = 0; lane < Block.Size; lane += TW.Count)
                {
                    TW lengths = ruler.Lengths(probe.Squares(other, lane));
                    TW hop = FixedRuler<TW, TDim>.Whole(lengths) - TW.Of(FixedPoint.HopMargin);
                    TW label = TW.Load(other->Labels + lane);
                    lanes |= TW.AtMost(ruler.IfNear(lengths, TW.Max(label, label + hop)), room) << lane;
                }

                for (lanes &= other->Scanned & ~(other == block ? 1u << point.Lane : 0); lanes != 0;)
                {
                    OfferHop(new(other, Bits.Take(ref lanes)), index);
                }
            }
        }

        if (_graph.HasLinks)
        {
            OfferLinks(index);
        }
    }

    private void OfferHop(WavePoint from, int onward)
    {
        (WavePoint to, double cost, _) = _visits[onward];
        Point start = from.Stop.Point;
        Point end = to.Stop.Point;
        double length = _metric.Length(start, end);
        if (length > _graph.Radius)
        {
            return;
        }

        var locale = new Locale(to.Block->Surroundings, to.Lane);
        if (locale.Surroundings == null)
        {
            Offer(from, cost + length + TollAt(from), onward);
        }
        else if (_graph.FindBlocker(start, end, locale) == null)
        {
            Offer(from, cost + _graph.TravelCost(start, end, length, locale) + TollAt(from), onward);
        }
    }

    private void OfferLinks(int onward)
    {
        (WavePoint to, double cost, _) = _visits[onward];
        foreach (LinkStep link in _graph.LinksInto(to.Stop.Id))
        {
            int slot = context.Set.Tree.SlotOf(link.To);
            var from = new WavePoint(blocks.Find(Block.NumberOf(slot)), Block.LaneOf(slot));
            if (from.Block != null)
            {
                Offer(from, cost + link.Cost + TollAt(from), onward);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private double TollAt(WavePoint from) =>
        _graph.Has(Guarantees.NoTolls) ? 0 : _graph.Toll(from.Stop.Id, from.Is(_source));

    private void Offer(WavePoint point, double cost, int onward)
    {
        // The wave has scanned every point of a route that is within the limit.
        WaveBlock* block = point.Block;
        uint lane = 1u << point.Lane;
        double key = cost + (point.Label * blocks.Fixed.Quantum);
        if ((block->Scanned & lane) == 0 || key > _limit
            || ((block->Traced & lane) != 0 && _visits[(int)block->Offered[point.Lane]].Cost <= cost))
        {
            return;
        }

        block->Traced |= (ushort)lane;
        block->Offered[point.Lane] = (uint)_visits.Count;
        _queue.Push(new(key, _visits.Count));
        _visits.Add(new(point, cost, onward));
    }

    private void AddRoute(int index, RouteBuffer route)
    {
        int start = route.Count;
        for (; index >= 0; index = _visits[index].Onward)
        {
            route.Add(_visits[index].Point.Stop);
        }

        route.ReverseFrom(start);
    }

    /// <summary>A point, the cost from it to the target, and the record of the next stop.</summary>
    private readonly record struct Visit(WavePoint Point, double Cost, int Onward);
}
