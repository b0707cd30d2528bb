using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// Finds what can be reached, without lengths. Each point is taken once, and a subtree whose points are all taken is
/// never entered again, so the work follows the points and not the hops. It uses scratch memory without resetting it,
/// and so can run beside a search.
/// </summary>
internal sealed unsafe class Flood(Workspace space)
{
    private const int FreeBlock = -1;

    private readonly Metric _metric = space.Set.Metric;
    private readonly Rules _rules = space.Rules;

    private Tree _tree = space.Set.Tree;
    private SparseArray<Wet> _blocks; // by block number plus one: the first is a free source's
    private SparseArray<byte> _spent;
    private NativeList<int> _queue;
    private NativeList<int> _seats;
    private int _head;
    private Block* _freeSource;
    private int _sourceId;
    private Stop? _target;
    private bool _isRuled;
    private double _limit;
    private double _inner;

    /// <summary>The radius. It may be raised, but blocks already spread from do not hear of it.</summary>
    public double Radius
    {
        get;
        set
        {
            field = value;
            _limit = _metric.OuterLimit(_isRuled ? Rules.Scaled(value, _rules.MaxRange) : value);
            _inner = _isRuled ? -1 : _metric.InnerLimit(value);
        }
    }

    public bool HasArrived { get; private set; }

    /// <summary>Hops tested, which are also added to the meter.</summary>
    public long Work { get; private set; }

    /// <summary>If not null, each slot taken gets <see cref="Label"/> here.</summary>
    public int* Labels { get; set; }

    public int Label { get; set; }

    /// <summary>Every block spread from since the queue was last emptied, some of them more than once.</summary>
    public Span<int> Spread => _queue.Span[.._head];

    public ref readonly SparseArray<byte> Spent => ref _spent;

    /// <param name="radius">The radius.</param>
    /// <param name="obeysRules">Ranges, avoided points, shapes and the veto count.</param>
    /// <param name="target">Where to stop, if anywhere.</param>
    public void Begin(double radius, bool obeysRules, Stop? target = null)
    {
        Arena arena = space.Scratch;
        (_tree, _blocks, _spent, _queue, _seats) = (space.Set.Tree, new(arena), new(arena), new(arena), new(arena));
        (_head, _target, HasArrived, Work, _sourceId) = (0, target, false, 0, Block.NoId);
        _isRuled = obeysRules && (!_rules.IsSymmetric || _rules.HasShapes);
        Labels = null;
        Radius = radius;
    }

    /// <summary>Starts from a point. With <paramref name="isFirstHop"/>, it has the first hop's range.</summary>
    public void AddSource(Stop source, bool isFirstHop = false)
    {
        _sourceId = isFirstHop ? source.Id : Block.NoId;
        if (source.IsFree)
        {
            _freeSource = space.BlockOf(source);
            Take(FreeBlock, 1);
        }
        else
        {
            int slot = _tree.SlotOf(source.Id);
            Take(slot >> Block.Shift, 1u << (slot & (Block.Size - 1)));
        }
    }

    public Block* BlockAt(int block) => block == FreeBlock ? _freeSource : _tree.BlockAt(block);

    public uint Taken(int block) => _blocks[block + 1].Taken;

    /// <summary>The lanes of the block in a seat that could still be taken.</summary>
    public uint Dry(int seat)
    {
        int block = _tree.ChildAt(seat);
        uint dry = _tree.LanesAt(seat) & ~Taken(block);
        if (_isRuled && dry != 0 && _rules.HasAvoided)
        {
            dry &= _rules.OpenLanes(BlockAt(block));
        }

        return dry;
    }

    public double RangeOf(int id) => _isRuled ? _rules.Range(id, id == _sourceId) : 1;

    /// <summary>Whether a hop is allowed, its length aside.</summary>
    public bool IsOpen(Stop from, Stop to) =>
        !_isRuled || (!_rules.IsKeptOut(from.Point, to.Point) && _rules.Passes(from, to));

    public void ForgetSpread()
    {
        Debug.Assert(_head == _queue.Count);
        _queue.Clear();
        _head = 0;
    }

    /// <summary>Spreads until it arrives or nothing is left, and returns true; or until so much work is done.</summary>
    public bool Run(long untilWork = long.MaxValue)
    {
        while (_head < _queue.Count && !HasArrived)
        {
            if (Work >= untilWork)
            {
                return false;
            }

            long work = SpreadFrom(_queue[_head++]);
            Work += work;
            space.Meter.HopsTested += work;
            space.Meter.Poll();
        }

        return true;
    }

    /// <summary>Takes some dry lanes of a block.</summary>
    public void Take(int block, uint lanes)
    {
        ref Wet wet = ref _blocks.At(block + 1);
        if (wet.Fresh == 0)
        {
            _queue.Add(block);
        }

        wet.Taken |= (ushort)lanes;
        wet.Fresh |= (ushort)lanes;
        while (Labels != null && lanes != 0)
        {
            Labels[(block << Block.Shift) + Bits.Take(ref lanes)] = Label;
        }

        if (block != FreeBlock && Dry(_tree.SeatOf(block)) == 0)
        {
            Spend(_tree.SeatOf(block));
        }

        if (_target is { IsFree: false, Id: int id } && _tree.SlotOf(id) >> Block.Shift == block)
        {
            HasArrived = (wet.Taken & (1 << (_tree.SlotOf(id) & (Block.Size - 1)))) != 0;
        }
    }

    private void Spend(int seat)
    {
        while (seat != Node.NoSeat)
        {
            Node* node = _tree.NodeAt(seat >> Node.Shift);
            byte spent = _spent.At(seat >> Node.Shift) |= (byte)(1 << (seat & (Node.Size - 1)));
            seat = spent == node->Places ? node->Seat : Node.NoSeat;
        }
    }

    private long SpreadFrom(int number)
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* high = low + Point.MaxDimension;
        Block* block = BlockAt(number);
        ref Wet wet = ref _blocks.At(number + 1);
        long work = 2 * Block.Size * _tree.Height;

        // Within the block first, so that its neighbours are looked for once.
        for (uint done = 0; number != FreeBlock && wet.Fresh != done;)
        {
            uint lanes = wet.Fresh & ~done;
            done = wet.Fresh;
            work += Cross(block, lanes, _tree.SeatOf(number));
        }

        uint fresh = wet.Fresh;
        wet.Fresh = 0;
        space.Meter.PointsScanned += BitOperations.PopCount(fresh);
        _tree.Kernels.Bound(block, fresh, low, high);
        foreach (int seat in _tree.Kernels.FindNear(new(new(low), new(high)), _limit, _spent, ref _seats))
        {
            if (_tree.ChildAt(seat) != number)
            {
                work += Block.Size + Cross(block, fresh & _tree.Kernels.Near(block, _tree.BoxAt(seat), _limit), seat);
            }
        }

        while (_target is { IsFree: true } target && fresh != 0 && !HasArrived)
        {
            HasArrived = Allows(block, Bits.Take(ref fresh), target);
        }

        return work;
    }

    private int Cross(Block* from, uint lanes, int seat)
    {
        double* squared = stackalloc double[Block.Size];
        int number = _tree.ChildAt(seat);
        Block* to = _tree.BlockAt(number);
        uint dry = Dry(seat);
        uint found = 0;
        int work = 0;
        for (; lanes != 0 && found != dry; work += Block.Size)
        {
            int u = Bits.Take(ref lanes);
            uint hits = _tree.Kernels.Within(to, (*from)[u], _limit, squared) & dry & ~found;
            found |= hits;
            while (_inner != _limit && hits != 0)
            {
                int v = Bits.Take(ref hits);
                found &= squared[v] <= _inner || Allows(from, u, new(to->Ids[v], (*to)[v])) ? ~0u : ~(1u << v);
            }
        }

        if (found != 0)
        {
            Take(number, found);
        }

        return work;
    }

    private bool Allows(Block* from, int lane, Stop to) =>
        _metric.Length((*from)[lane], to.Point) <= Rules.Scaled(Radius, RangeOf(from->Ids[lane]))
        && IsOpen(new(from->Ids[lane], (*from)[lane]), to);

    private struct Wet
    {
        public ushort Taken;

        /// <summary>Taken, and not yet spread from.</summary>
        public ushort Fresh;
    }
}
