using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>
/// The loop of a wave. It has no heap. It is given a threshold a little above the least key, and scans in rounds until
/// no open key is under it. A round is a few flat loops with no branch on the data, so the CPU overlaps their steps:
/// take the due lanes of some blocks, pair each with the blocks that it reaches, and relax each pair in one vector.
/// The blocks that gained are the next round's. No parent is recorded.
/// </summary>
internal sealed unsafe class WaveFront<TV, TW, TDim>(SearchContext context, WaveBlocks<TV, TDim> blocks)
    where TV : struct, IVector<TV>
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
{
    private const int Half = Block.Size / 2;

    /// <summary>The blocks that are taken together: few enough for their pairs to stay in the first cache.</summary>
    private const int Batch = 64;

    /// <summary>The pairs beyond its own that a turn of the relaxing loop reads.</summary>
    private const int Lookahead = 3;

    /// <summary>
    /// Fixed point makes each hop a little short, so of routes that tie, the one with most hops wins. Along a line a
    /// wave would find ever more of those. So it may make this many rescans for each first scan, and some more: rounded
    /// landmarks among dense points bring a few.
    /// </summary>
    private const int RescansForScan = 4;
    private const int SpareRescans = 8192;

    private readonly WorkCounters _counters = context.Counters;
    private readonly WaveRules<TV, TW, TDim> _rules = new(context, blocks);
    private NativeList<nint> _due; // blocks, some of them more than once
    private NativeList<nint> _next;
    private NativeList<int> _places;
    private NativeList<WaveSource> _sources;
    private Visit* _visits;
    private int* _points; // sixteen times a visit's place, plus a lane
    private int _firstOpen; // no block before this one has an open lane
    private int _scans; // under this threshold
    private int _rescans;
    private long _rescansLeft;

    /// <summary>The blocks whose least keys are read to raise the threshold.</summary>
    public int KeysInUse => blocks.Count - _firstOpen;

    /// <summary>The pairs of a point and a block that it has relaxed.</summary>
    public long Pairs { get; private set; }

    public void Begin()
    {
        Arena arena = context.Scratch;
        _due = new(arena);
        _next = new(arena);
        _places = new(arena);
        _sources = new(arena);
        _visits = arena.Allocate<Visit>(Batch + 1);
        _points = arena.Allocate<int>((Batch + 1) * Block.Size);
        Pairs = _firstOpen = 0;
        _rescansLeft = SpareRescans;
        _rules.Begin();
    }

    public void AddSource(WavePoint source)
    {
        _rules.Start = source;
        source.Block->Offered[source.Lane] = WaveBlock.Unreached;
        source.Block->Labels[source.Lane] = 0;
        uint key = source.Block->Bounds[source.Lane];
        blocks.LeastKeys[source.Block->Index] = Math.Min(blocks.LeastKeys[source.Block->Index], key);
    }

    /// <summary>No open lane's key is less; <see cref="WaveBlock.Unreached"/> if none is open.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint LeastKey()
    {
        uint* keys = blocks.LeastKeys;
        int index = _firstOpen & -Block.Size;
        while (index < blocks.Count && AtMost(keys + index, TW.Of(WaveBlock.Unreached - 1)) == 0)
        {
            index += Block.Size;
        }

        TW least = TW.Of(WaveBlock.Unreached);
        for (_firstOpen = index; index < blocks.Count; index += Block.Size)
        {
            least = TW.Min(least, TW.Min(TW.Load(keys + index), TW.Load(keys + index + Block.Size - TW.Count)));
        }

        return TW.MinAcross(least);
    }

    /// <summary>
    /// Scans until no open key is at most a threshold. It returns false if the wave should give up.
    /// </summary>
    [MethodImpl(NoInlining)]
    public bool TryScanUpTo(uint threshold, ref ScanWindow window)
    {
        _scans = _rescans = 0;
        for (ListDue(threshold); _next.Count > 0;)
        {
            (_due, _next) = (_next, _due);
            _next.Clear();
            for (int first = 0; first < _due.Count; first += Batch)
            {
                int visits = TakeDue(_due.Items + first, Math.Min(Batch, _due.Count - first), threshold);
                if (!TryScan(visits) || _rescansLeft < 0)
                {
                    return false;
                }

                _counters.Poll();
            }
        }

        window.Record(_scans, _rescans);
        return true;
    }

    // A bit for each of sixteen numbers that is at most another.
    [MethodImpl(AggressiveInlining)]
    private static uint AtMost(uint* values, TW most) => TW.AtMost(TW.Load(values), most)
        | (TW.Count == Block.Size ? 0 : TW.AtMost(TW.Load(values + Half), most) << Half);

    [MethodImpl(AggressiveInlining)]
    private void ListDue(uint threshold)
    {
        int* first = _places.Room(KeysInUse + (2 * Block.Size));
        int* end = first;
        for (int index = _firstOpen, count = blocks.Count; index < count; index += Block.Size)
        {
            end += Bits.ExpandSixteen(AtMost(blocks.LeastKeys + index, TW.Of(threshold)), index, end);
        }

        _next.Resize((int)(end - first));
        for (int i = 0; i < _next.Count; i++)
        {
            _next[i] = (nint)blocks[first[i]];
        }
    }

    // Closes the open lanes that are under the threshold, and returns the number of blocks that had any.
    [MethodImpl(NoInlining)]
    private int TakeDue(nint* due, int count, uint threshold)
    {
        uint* leastKeys = blocks.LeastKeys;
        TW most = TW.Of(threshold);
        int firstOpen = _firstOpen;
        Visit* visit = _visits;
        for (nint* end = due + count; due < end; due++)
        {
            var block = (WaveBlock*)*due;
            uint lanes = Take(block, 0, most, out TW least);
            if (TW.Count < Block.Size)
            {
                lanes |= Take(block, Half, most, out TW other) << Half;
                least = TW.Min(least, other);
            }

            leastKeys[block->Index] = TW.MinAcross(least);
            firstOpen += (block->Index - firstOpen) & ((block->Index - firstOpen) >> 31);
            visit->Block = block;
            visit++->Lanes = lanes;
        }

        _firstOpen = firstOpen;
        Visit* kept = _visits;
        for (Visit* next = _visits; next < visit; next++)
        {
            Visit taken = *kept = *next;
            kept += Bits.OneIfAny(taken.Lanes);
        }

        return (int)(kept - _visits);
    }

    // What it leaves is the keys that are still open, and all ones in the other lanes.
    [MethodImpl(AggressiveInlining)]
    private static uint Take(WaveBlock* block, int lane, TW most, out TW left)
    {
        TW labels = TW.Load(block->Labels + lane);
        TW offered = TW.Load(block->Offered + lane);
        TW open = TW.IfBelow(labels, offered, labels + TW.Load(block->Bounds + lane), TW.Of(WaveBlock.Unreached));
        TW.Store(block->Offered + lane, TW.IfBelow(most, open, offered, labels));
        left = TW.IfBelow(most, open, open, TW.Of(WaveBlock.Unreached));
        return TW.AtMost(open, most);
    }

    [MethodImpl(AggressiveInlining)]
    private bool TryScan(int visits)
    {
        int scans = 0;
        int rescans = 0;
        uint ruled = 0;
        int* points = _points;
        for (int i = 0; i < visits; i++)
        {
            WaveBlock* block = _visits[i].Block;
            uint lanes = _visits[i].Lanes;
            if ((lanes & block->Waiting) != 0 && !blocks.TryConnect(block, lanes))
            {
                return false;
            }

            scans += BitOperations.PopCount(lanes);
            rescans += BitOperations.PopCount(lanes & block->Scanned);
            block->Scanned |= (ushort)lanes;
            ruled |= lanes & block->Ruled;
            points += Bits.ExpandSixteen(lanes & ~(uint)block->Ruled, Block.SlotOf(i, 0), points);
        }

        _counters.PointsScanned += scans;
        _scans += scans;
        _rescans += rescans;
        _rescansLeft += (RescansForScan * (scans - rescans)) - rescans;
        if (points > _points && Pair((int)(points - _points)) is { IsEmpty: false } pairs)
        {
            if (TDim.Fixed == 3 && blocks.Fixed.Curvature > 0)
            {
                RelaxCurved(pairs);
            }
            else
            {
                RelaxFlat(pairs);
            }
        }

        if (ruled != 0)
        {
            ScanByRules(visits);
        }

        return true;
    }

    [MethodImpl(NoInlining)]
    private void ScanByRules(int visits)
    {
        int* points = _points;
        for (int i = 0; i < visits; i++)
        {
            points += Bits.ExpandSixteen(_visits[i].Lanes & _visits[i].Block->Ruled, Block.SlotOf(i, 0), points);
        }

        Span<WavePair> pairs = Pair((int)(points - _points));
        _rules.Relax(_sources.Items, pairs, ref _next);
        for (int* point = _points; context.Graph.HasLinks && point < points; point++)
        {
            _rules.FollowLinks(new(_visits[Block.NumberOf(*point)].Block, Block.LaneOf(*point)), ref _next);
        }
    }

    // Pairs each point with the blocks that it may reach.
    [MethodImpl(NoInlining)]
    private Span<WavePair> Pair(int count)
    {
        Visit* visits = _visits;
        int* points = _points;
        WaveSource* source = _sources.Room(count);
        int* first = _places.Room((count * blocks.LongestList) + NearList.Group + Lookahead);
        int* end = first;
        for (int i = 0; i < count; i++, source++)
        {
            WaveBlock* block = visits[(uint)points[i] >> Block.Shift].Block;
            nint lane = (nint)((uint)points[i] & (Block.Size - 1));
            source->Place[0] = block->Columns[lane];
            source->Place[1] = block->Columns[Block.Size + lane];
            if (TDim.Fixed == 3)
            {
                source->Place[2] = block->Columns[(2 * Block.Size) + lane];
            }

            source->Floor = block->Offered[lane] - FixedPoint.HopMargin;
            source->Neighbours = block->Neighbours;
            source->Packed = (nint)block + lane;
            int place = 0;
            do
            {
                uint reached = block->Near.ReachedBy((int)lane, place);
                end += Bits.ExpandSixteen(reached, WavePair.Pack(i, place), end);
            }
            while ((place += NearList.Group) < block->Near.Count);
        }

        Pairs += end - first;
        _counters.HopsTested += (end - first) * Block.Size;
        return new(first, (int)(end - first));
    }

    [MethodImpl(NoInlining)]
    private void RelaxFlat(Span<WavePair> pairs) => Relax(pairs, new(blocks.Fixed, isCurved: false));

    [MethodImpl(NoInlining)]
    private void RelaxCurved(Span<WavePair> pairs) => Relax(pairs, new(blocks.Fixed, isCurved: true));

    // A hop's length takes so long to come that the CPU's queue would fill with steps that wait for it. So each turn
    // makes one pair's offers, takes the roots of the next, squares the hops of the third, and looks up the fourth.
    [MethodImpl(AggressiveInlining)]
    private void Relax(Span<WavePair> pairs, FixedRuler<TW, TDim> ruler)
    {
        nint* first = _next.Room(pairs.Length + 1);
        nint* gained = first;
        WaveSource* sources = _sources.Items;
        var pair = (WavePair*)Unsafe.AsPointer(ref pairs[0]);
        WavePair* end = pair + pairs.Length;
        end[0] = end[1] = end[2] = *pair;
        var offering = new PairEnds(sources, pair);
        var rooting = new PairEnds(sources, pair + 1);
        var squaring = new PairEnds(sources, pair + 2);
        (TW low, TW high) = offering.Squares();
        (TW lowLengths, TW highLengths) = (ruler.Lengths(low), ruler.Lengths(high));
        for ((low, high) = rooting.Squares(); pair < end; pair++)
        {
            var next = new PairEnds(sources, pair + Lookahead);
            TW floor = TW.Of(offering.From->Floor);
            TW falls = Lower(offering.To, 0, ruler.Offers(lowLengths, floor));
            lowLengths = ruler.Lengths(low);
            if (TW.Count < Block.Size)
            {
                falls = TW.Max(falls, Lower(offering.To, Half, ruler.Offers(highLengths, floor)));
                highLengths = ruler.Lengths(high);
            }

            (low, high) = squaring.Squares();
            *gained = (nint)offering.To;
            gained += Unsafe.BitCast<bool, byte>(TW.IsAny(falls));
            offering = rooting;
            rooting = squaring;
            squaring = next;
        }

        _next.Resize(_next.Count + (int)(gained - first));
    }

    // Returns what each label fell by.
    [MethodImpl(AggressiveInlining)]
    private static TW Lower(WaveBlock* block, int lane, TW offers)
    {
        TW old = TW.Load(block->Labels + lane);
        TW least = TW.Min(offers, old);
        TW.Store(block->Labels + lane, least);
        return old - least;
    }

    /// <summary>What a pair stands for.</summary>
    private readonly struct PairEnds
    {
        public readonly WaveSource* From;
        public readonly WaveBlock* To;

        [MethodImpl(AggressiveInlining)]
        public PairEnds(WaveSource* sources, WavePair* pair) => To = pair->To(From = pair->From(sources));

        [MethodImpl(AggressiveInlining)]
        public (TW Low, TW High) Squares()
        {
            var probe = new FixedProbe<TW, TDim>(From->Place, 1);
            return (probe.Squares(To, 0), TW.Count == Block.Size ? default : probe.Squares(To, Half));
        }
    }

    private struct Visit
    {
        public WaveBlock* Block;
        public uint Lanes;
    }
}
