using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search;

// A visit offers few labels to each of many neighbours, so it works in stages, each one flat loop without a branch on
// the data: list the pairs of a lane and a neighbour, keep those that gain, relax them, and queue what they opened.
internal sealed unsafe partial class BlockScan<TV, TDim>
{
    /// <summary>Offers the labels of some scanned lanes to a tile's neighbours.</summary>
    private void Spread(Tile* tile, uint scanned, Link* links, int count)
    {
        for (; count > 0; links += Round, count -= Round)
        {
            int hits = KeepGains(tile, links, ListPairs(tile, scanned, links, Math.Min(count, Round)));
            for (uint opened = IsPlain ? Relax(tile, links, hits) : RelaxByRules(tile, links, hits); opened != 0;)
            {
                Enqueue(links[Bits.Take(ref opened)].Tile);
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void Enqueue(Tile* tile) => Lower(tile, Summarize(tile));

    [MethodImpl(NoInlining)]
    private int ListPairs(Tile* tile, uint scanned, Link* links, int count)
    {
        TV least = TV.Of(double.PositiveInfinity);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            least = TV.IfSet(scanned >> lane, TV.Min(least, TV.Load(tile->Labels + lane)), least);
        }

        double floor = TV.MinAcross(least);
        (uint wanted, uint missing) = (0, 0);
        for (Link* link = links + count - 1; link >= links; link--)
        {
            wanted += wanted + ((0 - (scanned & link->Lanes)) >> 31);
            missing += missing + Unsafe.BitCast<bool, byte>(link->Tile == null);
        }

        for (missing &= wanted; missing != 0;)
        {
            Link* link = links + Bits.Take(ref missing);
            link->Tile = TileOf(link->Block);
        }

        ushort* pairs = _pairs;
        while (wanted != 0)
        {
            int i = Bits.Take(ref wanted);
            Link* link = links + i;
            uint lanes = scanned & link->Lanes;
            lanes &= 0u - Unsafe.BitCast<bool, byte>(floor < link->Tile->MaxLabel);
            pairs += Bits.Expand(lanes & 0xFF, i << Block.Shift, pairs);
            pairs += Bits.Expand(lanes >> Half, (i << Block.Shift) + Half, pairs);
        }

        return (int)(pairs - _pairs);
    }

    // A hop gains if it is in reach and shorter than the difference of the labels, and squares tell both.
    [MethodImpl(NoInlining)]
    private int KeepGains(Tile* tile, Link* links, int count)
    {
        Meter.HopsTested += count * Block.Size;
        double* sources = tile->Block->Columns;
        double* floors = IsPlain ? tile->Labels : _floors;
        double* limits = _limits;
        int* hits = _hits;
        for (ushort* next = _pairs, end = next + count; next < end; next++)
        {
            nint pair = *next;
            nint u = pair & (Block.Size - 1);
            Tile* to = links[pair >> Block.Shift].Tile;
            var probe = new Probe<TV, TDim>(new(sources + u, Block.Size), Dimension);
            var test = new GainTest(probe, TV.Of(floors[u]), TV.Of(limits[u]), to->Block->Columns, to->Labels);
            uint first = Bits.Of8<TV, GainTest>(ref test);
            uint second = Bits.Of8<TV, GainTest>(ref test, Half);
            *hits = ((int)pair << 9) + (int)first;
            hits += (0 - first) >> 31;
            *hits = ((int)pair << 9) + 256 + (int)second;
            hits += (0 - second) >> 31;
        }

        return (int)(hits - _hits);
    }

    /// <summary>Relaxes the hits, and returns a bit for each link that they were of.</summary>
    [MethodImpl(NoInlining)]
    private uint Relax(Tile* tile, Link* links, int count)
    {
        double* sources = tile->Block->Columns;
        int firstMark = tile->MarkOf(0);
        uint opened = 0;
        for (int* next = _hits, end = next + count; next < end; next++)
        {
            int hit = *next;
            int u = (hit >> 9) & (Block.Size - 1);
            Tile* to = links[hit >> 13].Tile;
            to->Open |= Relax(sources + u, tile->Labels[u], firstMark + u, to, (hit >> 5) & Half);
            opened |= 1u << (hit >> 13);
        }

        return opened;
    }

    /// <summary>Offers one label to half a tile, and returns the lanes that it improved.</summary>
    [MethodImpl(AggressiveInlining)]
    private uint Relax(double* point, double label, int mark, Tile* to, int half)
    {
        var relaxation = new Relaxation<TV, TDim>(
            new(new(point, Block.Size), Dimension),
            TV.Of(label),
            TV.Of(Radius),
            Metric.Curvature,
            to->Block->Columns + half,
            Block.Size,
            to->Labels + half);
        uint improved = Bits.Of8<TV, Relaxation<TV, TDim>>(ref relaxation);
        Bits.Mark(improved, to->Parents + half, mark);
        return improved << half;
    }

    [MethodImpl(NoInlining)]
    private uint RelaxByRules(Tile* tile, Link* links, int count)
    {
        uint opened = 0;
        foreach (int hit in new ReadOnlySpan<int>(_hits, count))
        {
            int u = (hit >> 9) & (Block.Size - 1);
            Tile* to = links[hit >> 13].Tile;
            for (uint lanes = ((uint)hit & 0xFF) << ((hit >> 5) & Half); lanes != 0;)
            {
                int v = Bits.Take(ref lanes);
                Offer(tile, u, Departures[u], to, v, Metric.Squared((*tile->Block)[u], (*to->Block)[v]));
            }

            opened |= 1u << (hit >> 13);
        }

        return opened;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct GainTest(
        Probe<TV, TDim> probe, TV label, TV limit, double* columns, double* labels) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV hop = probe.Squared(columns + lane, Block.Size);
            TV gain = TV.Min(TV.Minus(label, labels + lane), TV.Of(0));
            return TV.Below(hop, TV.Min(gain * gain, limit));
        }
    }
}
