using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>The blocks that a wave has touched, and their neighbours.</summary>
internal sealed unsafe class WaveBlocks<TV, TDim>(SearchContext context, GoalBound bound)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>
    /// A wave tests every pair, so with more neighbours than this the block search is far faster. It also bounds what
    /// a pile of copies can cost, and lets a place in a list, free ends included, fit in a byte.
    /// </summary>
    private const int MostNeighbours = 250;

    /// <summary>The least keys are read this many at a time.</summary>
    private const int Padding = Block.Size;

    private readonly HopGraph _graph = context.Graph;
    private readonly Arena _arena = context.Scratch;
    private readonly NearBlocks<TV, TDim> _near = new(context);
    private FixedPoint _fixed;
    private NativeList<nint> _blocks;
    private NativeList<uint> _leastKeys;
    private int _firstFree; // the number of the first free end's block
    private int _freeEnds;
    private double _squaredLimit;

    public ref readonly FixedPoint Fixed => ref _fixed;

    public BlockDirectory Directory { get; private set; }

    /// <summary>No block that was listed has more neighbours.</summary>
    public int LongestList { get; private set; }

    public int Count => _blocks.Count;

    /// <summary>
    /// For each block, no open lane's key is less. It is padded with <see cref="WaveBlock.Unreached"/>, and moves when
    /// a block is touched.
    /// </summary>
    public uint* LeastKeys => _leastKeys.Items;

    public WaveBlock* this[int index] => (WaveBlock*)_blocks[index];

    public void Begin(in FixedPoint scale)
    {
        _fixed = scale;
        _blocks = new(_arena);
        _leastKeys = new(_arena);
        _firstFree = context.Set.Tree.Blocks.Count;
        _freeEnds = LongestList = 0;
        Directory = new(_arena, _firstFree + 2);
        _squaredLimit = context.Set.Metric.OuterLimit(_graph.Radius);
        _near.Begin();
    }

    /// <summary>A block, or null if the wave has not touched it.</summary>
    [MethodImpl(AggressiveInlining)]
    public WaveBlock* Find(int number) => Directory[number];

    /// <summary>A point's place in the wave. Free ends must come before any block is visited.</summary>
    public WavePoint Touch(Stop stop)
    {
        if (stop.IsFree)
        {
            return new(Add(context.BlockOf(stop, _arena), _firstFree + _freeEnds++), 0);
        }

        int slot = context.Set.Tree.SlotOf(stop.Id);
        return new(Touch(Block.NumberOf(slot)), Block.LaneOf(slot));
    }

    [MethodImpl(NoInlining)]
    public WaveBlock* Touch(int number)
    {
        WaveBlock* block = Find(number);
        if (block != null)
        {
            return block;
        }

        _near.Prefetch(number);
        return Add(context.Set.Tree.BlockAt(number), number);
    }

    /// <summary>
    /// Touches the neighbours that some of a block's lanes reach. It returns false if the block has too many.
    /// </summary>
    [MethodImpl(NoInlining)]
    public bool TryConnect(WaveBlock* block, uint lanes)
    {
        bool isNew = block->Scanned == 0;
        if (isNew && !TryList(block))
        {
            return false;
        }

        NearList near = block->Near;
        WaveBlock** neighbours = block->Neighbours;
        BlockDirectory directory = Directory;
        uint waiting = 0;
        for (int first = 0; first < near.Count; first += 64)
        {
            ulong missing = 0;
            ulong reached = 0;
            for (int i = Math.Min(near.Count, first + 64) - 1; i >= first; i--)
            {
                uint isMissing = Unsafe.BitCast<bool, byte>((neighbours[i] = directory[near.Numbers[i]]) == null);
                uint isReached = (uint)Bits.OneIfAny(near.Lanes[i] & lanes);
                missing += missing + isMissing;
                reached += reached + isReached;
                waiting |= near.Lanes[i] & (0 - (isMissing & ~isReached));
            }

            for (ulong ahead = isNew ? missing : 0; ahead != 0; ahead &= ahead - 1)
            {
                Prefetch(near.Numbers[first + BitOperations.TrailingZeroCount(ahead)]);
            }

            for (missing &= reached; missing != 0; missing &= missing - 1)
            {
                int i = first + BitOperations.TrailingZeroCount(missing);
                neighbours[i] = Touch(near.Numbers[i]);
            }
        }

        block->Waiting = (ushort)waiting;
        return true;
    }

    // Lists a block's neighbours and looks up the shapes near it.
    [MethodImpl(NoInlining)]
    private bool TryList(WaveBlock* block)
    {
        int number = NumberInTree(block);
        if (!_near.TryFind(block->Points, number, _squaredLimit, MostNeighbours, lasts: true, out block->Near))
        {
            return false;
        }

        for (int free = _firstFree; free < _firstFree + _freeEnds; free++)
        {
            uint lanes = context.Set.Tree.Kernels.Near(block->Points, new((*Find(free)->Points)[0]), _squaredLimit);
            if (lanes != 0)
            {
                block->Near = block->Near.With(free, lanes, _arena);
            }
        }

        block->Neighbours = (WaveBlock**)_arena.Allocate<nint>(block->Near.Count);
        LongestList = Math.Max(LongestList, block->Near.Count);
        if (!_graph.IsPlain)
        {
            FindRuled(block);
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private int NumberInTree(WaveBlock* block) => block->Number < _firstFree ? block->Number : -1;

    [MethodImpl(AggressiveInlining)]
    private void Prefetch(int number)
    {
        context.Set.Tree.BlockAt(number)->Prefetch(TDim.Fixed);
        _near.PrefetchPlace(number);
        bound.Prefetch(number);
    }

    private WaveBlock* Add(Block* points, int number)
    {
        var block = (WaveBlock*)_arena.Allocate(sizeof(WaveBlock) + (TDim.Fixed * Block.Size * sizeof(uint)));
        block->Index = Count;
        block->Number = number;
        block->Points = points;
        block->Surroundings = null;
        block->Ruled = block->Scanned = block->Traced = 0;
        block->Waiting = ushort.MaxValue;
        if (Count == _leastKeys.Count)
        {
            _leastKeys.Resize(Count + Padding);
            Unsafe.InitBlockUnaligned(_leastKeys.Items + Count, byte.MaxValue, Padding * sizeof(uint));
        }

        _blocks.Add((nint)block);
        Directory.Add(block, _arena);

        // The labels follow those offered.
        Unsafe.InitBlockUnaligned(block->Offered, byte.MaxValue, 2 * Block.Size * sizeof(uint));
        uint open = Fill(block);
        for (uint closed = (ushort)~(_graph.HasAvoided ? _graph.OpenLanes(points) : open); closed != 0;)
        {
            block->Close(Bits.Take(ref closed));
        }

        context.Counters.PointsReported += Block.Size;
        return block;
    }

    // Writes the coordinates and the bounds, and returns the lanes in use.
    [MethodImpl(NoInlining)]
    private uint Fill(WaveBlock* block)
    {
        for (int axis = 0; axis < TDim.Fixed; axis++)
        {
            _fixed.Place<TV>(block->Points, axis, block->Columns + (axis * Block.Size));
        }

        BlockOfDoubles bounds;
        bound.Fill<TV, TDim>(block->Points, NumberInTree(block), bounds.Values);

        // The bounds break ties by exceeding the truth a little, which a wave may not.
        TV scale = TV.Of(_fixed.PerCost * (1 - Margins.WithinFrame));
        TV most = TV.Of(FixedPoint.MostAddend);
        uint used = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV quanta = TV.Load(bounds.Values + lane) * scale;
            TV.Store(block->Bounds + lane, TV.IfBelow(quanta, most, quanta, most));
            used |= TV.Below(TV.Load(block->Points->Columns + lane), TV.Of(double.PositiveInfinity)) << lane;
        }

        return used;
    }

    private void FindRuled(WaveBlock* block)
    {
        bool hasShapes = _graph.HasObstacles || _graph.HasZones;
        block->Surroundings = hasShapes ? _near.Survey(block->Points, NumberInTree(block)) : null;
        uint nearShapes = block->Surroundings == null ? 0 : block->Surroundings->LanesNearShapes;
        block->Ruled = _graph.Has(Guarantees.NoTolls) ? (ushort)nearShapes : ushort.MaxValue;
        for (int lane = 0; lane < (_graph.HasLinks ? Block.Size : 0); lane++)
        {
            block->Ruled |= (ushort)(_graph.LinksFrom(block->Points->Ids[lane]).IsEmpty ? 0 : 1 << lane);
        }
    }

    private struct BlockOfDoubles
    {
        public fixed double Values[Block.Size];
    }
}
