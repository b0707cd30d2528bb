using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search.Blocks;
using FastOracle.Simd;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// Finds what can be reached, without lengths. Each point is taken once, and a subtree whose points are all taken is
/// never entered again, so the work follows the points and not the hops. It has memory of its own, and so can run
/// beside a search.
/// </summary>
internal sealed unsafe class Flood(SearchContext context) : IDisposable
{
    private const int FreeBlock = -1;

    /// <summary>A flood soon comes back to a block, if at all. So many surveys take about a megabyte.</summary>
    private const int MostSurveys = 2048;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly Arena _arena = new(context.Memory);
    private readonly Arena _surveys = new(context.Memory);

    private Tree _tree = context.Set.Tree;
    private SparseArray<Visited> _blocks; // by block number plus one: the first is a free source's
    private SparseArray<nint> _surveyed; // likewise, the surroundings of the latest
    private int _surveysLeft;
    private SparseArray<byte> _spent;
    private NativeList<int> _queue;
    private NativeList<ChildRef> _leaves;
    private NativeList<int> _nearNumbers;
    private NativeList<ushort> _nearLanes;
    private Flood? _opposite;
    private int _head;
    private Block* _freeSource;
    private int _sourceId;
    private Stop? _target;
    private bool _isBackward;
    private bool _asksGraph;
    private double _reach;
    private double _limit;
    private double _inner;

    /// <summary>The radius. It may be raised, but blocks already spread from do not hear of it.</summary>
    public double Radius
    {
        get;
        set
        {
            field = value;
            _reach = value;
            _surveysLeft = 0;
            _limit = _metric.OuterLimit(value);
            _inner = _asksGraph || _graph.HasNeighbours ? -1 : _metric.InnerLimit(value);
        }
    }

    public bool HasArrived { get; private set; }

    /// <summary>Hops tested, which are also added to the counters.</summary>
    public long Work { get; private set; }

    /// <summary>If not null, each slot taken gets <see cref="Label"/> here.</summary>
    public int* Labels { get; set; }

    public int Label { get; set; }

    /// <summary>Every block spread from since <see cref="ForgetSpread"/>, some of them more than once.</summary>
    public Span<int> Spread => _queue.Span[.._head];

    /// <summary>Another flood, to run beside this one.</summary>
    public Flood Opposite => _opposite ??= new(context);

    public FloodSight Sight => field ??= new(context, this);

    /// <summary>Memory that lasts until it begins again.</summary>
    public Arena Arena => _arena;

    public ref readonly SparseArray<byte> Spent => ref _spent;

    /// <param name="radius">The radius.</param>
    /// <param name="target">Where to stop, if anywhere.</param>
    /// <param name="isBackward">
    /// Find what may lead to the source: take links backward, and leave out ranges and the veto, so that it takes
    /// every hop within the radius.
    /// </param>
    public void Begin(double radius, Stop? target = null, bool isBackward = false)
    {
        context.Counters.Searches |= Searches.Flood;
        _arena.Reset();
        _tree = context.Set.Tree;
        _blocks = new(_arena);
        _spent = new(_arena);
        _queue = new(_arena);
        _leaves = new(_arena);
        _nearNumbers = new(_arena);
        _nearLanes = new(_arena);
        Sight.Begin(_arena);
        _head = 0;
        _target = target;
        HasArrived = false;
        Work = 0;
        _sourceId = Block.NoId;
        _isBackward = isBackward;
        _asksGraph = !isBackward && !_graph.Has(Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid);
        Labels = null;
        Radius = radius;
    }

    /// <summary>Starts from a point. With <paramref name="isFirstHop"/>, it has the first hop's range.</summary>
    public void AddSource(Stop source, bool isFirstHop = false)
    {
        _surveysLeft = isFirstHop || _sourceId != Block.NoId || source.IsFree ? 0 : _surveysLeft;
        _sourceId = isFirstHop ? source.Id : Block.NoId;
        if (source.IsFree)
        {
            _freeSource = context.BlockOf(source, _arena);
            Take(FreeBlock, 1);
        }
        else
        {
            int slot = _tree.SlotOf(source.Id);
            Take(Block.NumberOf(slot), 1u << Block.LaneOf(slot));
        }
    }

    /// <summary>Has it arrive at a stored point too. Call it before adding sources.</summary>
    public void AddTarget(int id) =>
        _blocks.At(Block.NumberOf(_tree.SlotOf(id)) + 1).Targets |= (ushort)(1 << Block.LaneOf(_tree.SlotOf(id)));

    /// <summary>Takes a stored point, or arrives at a free target. It returns false if it has, or may not.</summary>
    public bool TryTake(Stop stop)
    {
        if (stop.IsFree)
        {
            return HasArrived = true;
        }

        int slot = _tree.SlotOf(stop.Id);
        uint lane = Unvisited(_tree.RefOf(Block.NumberOf(slot))) & (1u << Block.LaneOf(slot));
        if (lane != 0)
        {
            Take(Block.NumberOf(slot), lane);
        }

        return lane != 0;
    }

    public Block* BlockAt(int block) => block == FreeBlock ? _freeSource : _tree.BlockAt(block);

    [MethodImpl(AggressiveInlining)]
    public uint Taken(int block) => _blocks[block + 1].Taken;

    /// <summary>The lanes of a block that could still be taken.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint Unvisited(ChildRef childRef)
    {
        int block = _tree.ChildAt(childRef);
        uint unvisited = _tree.LanesAt(childRef) & ~Taken(block);
        if (unvisited != 0 && _graph.HasAvoided)
        {
            // Backward, the target is where a route starts, and it may leave a point that is switched off.
            unvisited &= _graph.OpenLanes(BlockAt(block)) | (_isBackward ? LaneOfTarget(block) : 0);
        }

        return unvisited;
    }

    public double RangeOf(int id) => _asksGraph ? _graph.Range(id, id == _sourceId) : 1;

    /// <summary>Whether a hop is allowed, its length aside.</summary>
    public bool IsOpen(Stop from, Stop to, Locale locale = default)
    {
        bool isOpen = _asksGraph ? _graph.IsOpen(from, to, locale) : !_graph.IsForbidden(from, to, locale);
        if (!isOpen)
        {
            Sight.NoteRefusal(from.Point, to.Point);
        }

        return isOpen;
    }

    public void Dispose()
    {
        _arena.Dispose();
        _surveys.Dispose();
        _opposite?.Dispose();
    }

    public void ForgetSpread()
    {
        _queue.Span[_head..].CopyTo(_queue.Span);
        _queue.Resize(_queue.Count - _head);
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
            context.Counters.HopsTested += work;
            context.Counters.Poll();
        }

        return true;
    }

    private void Take(int block, uint lanes)
    {
        ref Visited visited = ref _blocks.At(block + 1);
        if (visited.Fresh == 0)
        {
            _queue.Add(block);
        }

        visited.Taken |= (ushort)lanes;
        visited.Fresh |= (ushort)lanes;
        while (Labels != null && lanes != 0)
        {
            Labels[Block.SlotOf(block, Bits.Take(ref lanes))] = Label;
        }

        if (block != FreeBlock && Unvisited(_tree.RefOf(block)) == 0)
        {
            Spend(_tree.RefOf(block));
        }

        HasArrived |= (visited.Taken & (visited.Targets | LaneOfTarget(block))) != 0;
    }

    private uint LaneOfTarget(int block) =>
        _target is { IsFree: false, Id: int id } && Block.NumberOf(_tree.SlotOf(id)) == block
            ? 1u << Block.LaneOf(_tree.SlotOf(id))
            : 0;

    private void Spend(ChildRef childRef)
    {
        while (childRef != ChildRef.None)
        {
            Node* node = _tree.NodeAt(childRef.Parent);
            byte spent = _spent.At(childRef.Parent) |= (byte)(1 << childRef.Place);
            childRef = spent == node->Places ? node->Ref : ChildRef.None;
        }
    }

    private long SpreadFrom(int number)
    {
        Block* block = BlockAt(number);
        ref Visited visited = ref _blocks.At(number + 1);
        long work = 2 * Block.Size * _tree.Height;
        if ((_asksGraph && _graph.HasRanges) || _graph.HasNeighbours)
        {
            _reach = ReachOf(block);
            _limit = _metric.OuterLimit(_reach);
        }

        Surroundings nothing = default;
        Surroundings* near = _graph.HasObstacles && (visited.Fresh & ~visited.ShutIn) != 0 ? Survey(number) : &nothing;
        uint shutIn = visited.ShutIn;

        // Within the block first, so that its neighbours are looked for once.
        for (uint done = 0; number != FreeBlock && visited.Fresh != done;)
        {
            uint lanes = visited.Fresh & ~done;
            done = visited.Fresh;
            work += Cross(block, near, lanes & ~shutIn, _tree.RefOf(number));
        }

        uint fresh = visited.Fresh;
        visited.Fresh = 0;
        context.Counters.PointsScanned += BitOperations.PopCount(fresh);
        work += number != FreeBlock && context.Prepared.Listed is EdgeList edges
            ? CrossToListed(edges, number, near, fresh & ~shutIn)
            : CrossToOthers(number, near, fresh & ~shutIn);
        for (uint lanes = _graph.HasLinks ? fresh : 0; lanes != 0;)
        {
            work += FollowLinks(block->Ids[Bits.Take(ref lanes)]);
        }

        for (fresh &= ~shutIn; _target is { IsFree: true } target && fresh != 0 && !HasArrived;)
        {
            HasArrived = Allows(block, new(near, Bits.Take(ref fresh)), target);
        }

        return work;
    }

    private Surroundings* Survey(int number)
    {
        if (_surveysLeft == 0)
        {
            _surveys.Reset();
            (_surveyed, _surveysLeft) = (new(_surveys), MostSurveys);
        }

        ref nint near = ref _surveyed.At(number + 1);
        if (near == 0)
        {
            Block* block = BlockAt(number);
            near = (nint)_surveys.Allocate(1, _graph.Survey(block, _reach, withZones: false, _surveys));
            uint used = number == FreeBlock ? 1u : _tree.LanesAt(_tree.RefOf(number));
            _blocks.At(number + 1).ShutIn = (ushort)Graphs.Sight.ShutIn(_graph, block, (Surroundings*)near, used);
            _surveysLeft--;
        }

        return (Surroundings*)near;
    }

    private long CrossToOthers(int number, Surroundings* near, uint lanes)
    {
        double* low = stackalloc double[2 * _metric.Dimension];
        double* high = low + _metric.Dimension;
        Block* block = BlockAt(number);
        lanes = _tree.Kernels.Bound(block, lanes, low, high);
        var box = new Box(new(low), new(high));
        long work = 0;
        Sight.NextBlock();
        foreach (ChildRef childRef in lanes == 0 ? [] : _tree.Kernels.FindNear(box, _limit, _spent, ref _leaves))
        {
            // It would come to refused hops again, which a veto may not have remembered.
            if (Sight.IsDue && !_graph.HasVeto)
            {
                return work + CrossInSight(block, lanes);
            }

            work += Block.Size;
            if (_tree.ChildAt(childRef) != number && Enterable(childRef) != 0)
            {
                work += Cross(block, near, lanes & _tree.Kernels.Near(block, _tree.BoxAt(childRef), _limit), childRef);
            }
        }

        return work;
    }

    private long CrossInSight(Block* block, uint lanes)
    {
        long before = context.Counters.HopsTested;
        while (lanes != 0)
        {
            int u = Bits.Take(ref lanes);
            for (Sight.LookFrom((*block)[u]); Sight.Next(_limit, out int number, out uint seen);)
            {
                Block* to = _tree.BlockAt(number);
                uint found = 0;
                while (seen != 0)
                {
                    int v = Bits.Take(ref seen);
                    found |= Allows(block, Sight.InTheClear(u), new(to->Ids[v], (*to)[v])) ? 1u << v : 0;
                }

                if (found != 0)
                {
                    Take(number, found);
                }
            }
        }

        // The caller adds it to the counters.
        long work = context.Counters.HopsTested - before;
        context.Counters.HopsTested = before;
        return work;
    }

    private long CrossToListed(EdgeList edges, int number, Surroundings* near, uint lanes)
    {
        NearList others = edges.BlocksNear(number, ref _nearNumbers, ref _nearLanes);
        long work = 0;
        for (int i = 0; i < others.Count; i++)
        {
            if (others.Numbers[i] != number)
            {
                work += Block.Size + Cross(
                    BlockAt(number), near, lanes & others.Lanes[i], _tree.RefOf(others.Numbers[i]));
            }
        }

        return work;
    }

    private double ReachOf(Block* block)
    {
        double reach = 0;
        foreach (int id in new ReadOnlySpan<int>(block->Ids, Block.Size))
        {
            reach = id == Block.NoId
                ? reach
                : Math.Max(reach, Math.Min(HopGraph.Scaled(Radius, RangeOf(id)), _graph.NeighbourReach(id)));
        }

        return reach;
    }

    private int FollowLinks(int id)
    {
        int work = 0;
        foreach (LinkStep link in _isBackward ? _graph.LinksInto(id) : _graph.LinksFrom(id))
        {
            TryTake(context.StopAt(link.To));
            work += Block.Size;
        }

        return work;
    }

    [MethodImpl(AggressiveInlining)]
    private uint Enterable(ChildRef childRef) =>
        Unvisited(childRef) & ~(uint)_blocks[_tree.ChildAt(childRef) + 1].ShutIn;

    private int Cross(Block* from, Surroundings* near, uint lanes, ChildRef childRef)
    {
        double* squared = stackalloc double[Block.Size];
        int number = _tree.ChildAt(childRef);
        Block* to = _tree.BlockAt(number);
        uint unvisited = Enterable(childRef);
        uint plain = _inner == _limit ? lanes & ~near->ObstacleLanes : 0;
        uint found = _tree.Kernels.Reached(to, unvisited, from, plain, _limit);
        int work = BitOperations.PopCount(plain) * Block.Size / 2;
        for (lanes &= ~plain; lanes != 0 && found != unvisited; work += Block.Size)
        {
            int u = Bits.Take(ref lanes);
            uint hits = _tree.Kernels.Within(to, (*from)[u], _limit, squared) & unvisited & ~found;
            found |= hits;
            var locale = new Locale(near, u);
            while (hits != 0)
            {
                int v = Bits.Take(ref hits);
                bool isOpen = squared[v] > _inner
                    ? Allows(from, locale, new(to->Ids[v], (*to)[v]))
                    : !locale.IsIn(near->ObstacleLanes) || IsClear((*from)[u], (*to)[v], locale);
                found &= ~((uint)Unsafe.BitCast<bool, byte>(!isOpen) << v);
            }
        }

        if (found != 0)
        {
            Take(number, found);
        }

        return work;
    }

    [MethodImpl(AggressiveInlining)]
    private bool IsClear(Point from, Point to, Locale locale)
    {
        bool isClear = _graph.FindBlocker(from, to, locale) == null;
        if (!isClear)
        {
            Sight.NoteRefusal(from, to);
        }

        return isClear;
    }

    private bool Allows(Block* block, Locale locale, Stop to)
    {
        var from = new Stop(block->Ids[locale.Lane], (*block)[locale.Lane]);
        return _metric.Length(from.Point, to.Point) <= HopGraph.Scaled(Radius, RangeOf(from.Id))
            && IsOpen(from, to, locale);
    }

    private struct Visited
    {
        public ushort Taken;

        /// <summary>Taken, and not yet spread from.</summary>
        public ushort Fresh;

        public ushort Targets;

        /// <summary>Once it is surveyed, those in an obstacle. No hop reaches them, so none need be tried.</summary>
        public ushort ShutIn;
    }
}
