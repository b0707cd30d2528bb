using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>The blocks that a wave has touched, and their neighbours.</summary>
internal sealed unsafe class WaveBlocks<TV, TDim>(SearchContext context, WaveBounds bounds)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>
    /// A wave tests every pair, so with more neighbours than this the block search is far faster. It also bounds what
    /// a pile of copies can cost.
    /// </summary>
    private const int MostNeighbours = 250;

    /// <summary>So many neighbours are touched only when a scan reaches them. Among more, nearly all will be.</summary>
    private const int MostMissing = 2 * NearList.Group;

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

    /// <summary>The blocks' addresses. The list outlasts <see cref="Begin"/>.</summary>
    public NativeList<nint> All => _blocks;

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

    [MethodImpl(AggressiveInlining)]
    public WaveBlock* Touch(int number) => Find(number) is var block && block != null ? block : Add(number);

    /// <summary>
    /// Touches the neighbours that some of a block's lanes reach. It returns false if the block has too many.
    /// </summary>
    [MethodImpl(NoInlining)]
    public bool TryConnect(WaveBlock* block, uint lanes)
    {
        if (block->Scanned == 0 && !TryList(block))
        {
            return false;
        }

        NearList near = block->Near;
        WaveBlock** neighbours = block->Neighbours;
        uint reached = near.ReachedByAny(lanes, 0)
            | (near.Count > NearList.Group ? near.ReachedByAny(lanes, NearList.Group) << NearList.Group : 0);
        uint missing = block->Missing;
        BlockDirectory directory = Directory;
        for (uint places = block->Scanned == 0 ? 0 : missing; places != 0;)
        {
            // Another block's scans may have touched it since.
            int i = Bits.Take(ref places);
            missing ^= (uint)Unsafe.BitCast<bool, byte>((neighbours[i] = directory[near.Numbers[i]]) != null) << i;
        }

        for (uint places = missing & reached; places != 0;)
        {
            int i = Bits.Take(ref places);
            neighbours[i] = Add(near.Numbers[i]);
        }

        uint waiting = 0;
        for (uint places = block->Missing = missing & ~reached; places != 0;)
        {
            waiting |= near.Lanes[Bits.Take(ref places)];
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

        FindNeighbours(block);
        LongestList = Math.Max(LongestList, block->Near.Count);
        if (!_graph.IsPlain)
        {
            FindRuled(block);
        }

        return true;
    }

    [MethodImpl(NoInlining)]
    private void FindNeighbours(WaveBlock* block)
    {
        int* numbers = block->Near.Numbers;
        int count = block->Near.Count;
        WaveBlock** neighbours = block->Neighbours = (WaveBlock**)_arena.Allocate<nint>(count);
        BlockDirectory directory = Directory;
        uint missing = 0;
        for (nint i = Math.Min(count, MostMissing) - 1; i >= 0; i--)
        {
            missing += missing + Unsafe.BitCast<bool, byte>((neighbours[i] = directory[numbers[i]]) == null);
        }

        for (block->Missing = missing; missing != 0;)
        {
            Prefetch(numbers[Bits.Take(ref missing)]);
        }

        for (int i = MostMissing; i < count; i++)
        {
            neighbours[i] = Touch(numbers[i]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private int NumberInTree(WaveBlock* block) => block->Number < _firstFree ? block->Number : -1;

    [MethodImpl(AggressiveInlining)]
    private void Prefetch(int number)
    {
        context.Set.Tree.BlockAt(number)->Prefetch(TDim.Fixed);
        _near.PrefetchPlace(number);
        bounds.ToTarget.Prefetch(number);
    }

    [MethodImpl(NoInlining)]
    private WaveBlock* Add(int number)
    {
        _near.Prefetch(number);
        return Add(context.Set.Tree.BlockAt(number), number);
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

        bounds.Fill<TV, TDim>(block, NumberInTree(block), _fixed.PerCost);
        uint used = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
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
}
