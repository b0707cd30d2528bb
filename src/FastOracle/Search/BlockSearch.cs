using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Preparation;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// A* over the implicit graph, or Dijkstra's search where it has no aim. The heap holds blocks, keyed by their least
/// open label plus bound; a visit scans several of a block's points and offers their labels to sixteen neighbours at a
/// time. A point that improves is opened again, so any order is exact, and so is any lower bound.
/// </summary>
/// <remarks>
/// Call <see cref="Begin"/>, then aim it, then add goals and sources, then <see cref="Run"/> as often as need be. This
/// file holds the state and the loop; <c>BlockScan</c> has the vector kernels, <c>BlockSearch.Rules</c> what
/// differs from a plain query, and <c>BlockSearch.Slices</c> what pauses need.
/// </remarks>
internal abstract unsafe partial class BlockSearch(Workspace space)
{
    /// <summary>Bounds are raised by this much, which breaks ties toward the target and is within rounding.</summary>
    public const double TieBreak = 1 + 5e-13;

    protected readonly Metric Metric = space.Set.Metric;
    protected readonly Rules Rules = space.Rules;
    protected readonly Meter Meter = space.Meter;
    protected readonly Arena Arena = space.Scratch;

    protected Tree Tree = space.Set.Tree;
    protected Guide Guide;
    protected Pace Pace;
    protected BinaryHeap<QueuedTile> Queue;
    protected NativeList<int> Seats;

    /// <summary>The box that holds every goal, in rows; null for a search without an aim.</summary>
    protected double* Aim;

    /// <summary>What bounds are multiplied by.</summary>
    protected double Greed;

    /// <summary>The search ends at this key.</summary>
    protected double Cutoff;

    /// <summary>A goal that the tree does not lead to: a free end, or a point that may have moved.</summary>
    protected Tile* LooseGoal;

    /// <summary>No tile's largest label is taken to be less: infinity under a veto, which raises labels.</summary>
    protected double LeastMaxLabel;

    protected double Radius;
    protected double SquaredLimit;
    protected bool IsPlain;

    private SparseArray<nint> _tileOfBlock;
    private NativeList<nint> _tiles;
    private NativeList<int> _goals;
    private int _goalsSettled;
    private bool _needsAllGoals;
    private bool _hasStarted;

    /// <summary>A block with more neighbours does not list them. Tests lower it, to need few points.</summary>
    public int MostLinks { get; set; } = 512;

    /// <summary>The mark of the best goal scanned; <see cref="Tile.NoParent"/> if none was.</summary>
    public int Best { get; private set; }

    public int TileCount => _tiles.Count;

    /// <summary>No route to a goal that was not yet found costs less.</summary>
    public double LowerBound => Math.Min(Queue.TopKey, Cutoff) / Greed;

    public static BlockSearch Create(Workspace space) => space.Set.Kind.Create<Factory, BlockSearch>(new(space));

    public Tile* TileAt(int index) => (Tile*)_tiles[index];

    /// <summary>A block's tile, or null if the search has not touched it.</summary>
    public Tile* Touched(int block) => (Tile*)_tileOfBlock[block];

    /// <summary>Forgets the last search, and takes back all scratch memory.</summary>
    /// <param name="limit">Routes that cost more need not be found.</param>
    /// <param name="isFirstLeg">The sources start the route, and their hops are its first.</param>
    /// <param name="isSliced">Points may change between runs, so the search keeps copies of those it touches.</param>
    public void Begin(double limit = double.PositiveInfinity, bool isFirstLeg = true, bool isSliced = false)
    {
        Arena.Reset();
        (Queue, Seats, _tileOfBlock, _tiles, _goals) = (new(Arena), new(Arena), new(Arena), new(Arena), new(Arena));
        Tree = space.Set.Tree;
        (Radius, SquaredLimit) = (Rules.Radius, Metric.OuterLimit(Rules.MaxReach));
        (Greed, Best, _goalsSettled) = (TieBreak, Tile.NoParent, 0);
        (_hasStarted, _needsAllGoals) = (false, false);
        Cutoff = Math.BitIncrement((limit * (1 + 2e-12)) + (1e-13 * Metric.SphereRadius) + Metric.Smallest);
        Cutoff = Math.Min(Cutoff, double.MaxValue);
        IsPlain = Rules.IsPlain && Metric.IsShort(Radius);
        LeastMaxLabel = Rules.HasVeto ? double.PositiveInfinity : double.NegativeInfinity;
        Aim = null;
        LooseGoal = null;
        Guide.Clear();
        BeginSlices(isSliced);
        BeginRules(isFirstLeg);
        BeginScan();
        Meter.Method = Method.Dijkstra;
        Meter.Passes++;
    }

    /// <summary>Aims at one more point: the search heads for the box around them all.</summary>
    public void AimAt(Point goal, double tolerance = 0)
    {
        Debug.Assert(TileCount == 0, "a tile's bounds never change");
        int dimension = Metric.Dimension;
        bool isFirst = Aim == null;
        Aim = isFirst ? Arena.Allocate<double>(2 * dimension) : Aim;
        for (int axis = 0; axis < dimension; axis++)
        {
            Aim[axis] = isFirst ? goal[axis] : Math.Min(Aim[axis], goal[axis]);
            Aim[dimension + axis] = isFirst ? goal[axis] : Math.Max(Aim[dimension + axis], goal[axis]);
        }

        Greed = tolerance == 0 ? TieBreak : 1 + tolerance;
        Meter.Method = Method.AStar;
    }

    /// <summary>Adds landmarks to the aim at a single stored goal.</summary>
    public void GuideBy(PreparedRadius prepared, int sourceSlot, int targetSlot) =>
        Guide.Choose(prepared, sourceSlot, targetSlot);

    /// <summary>
    /// Adds a goal. The search ends at the best goal or, with <paramref name="isNeeded"/>, once it has all.
    /// </summary>
    public void AddGoal(Stop goal, bool isNeeded = false)
    {
        Tile* tile = TileOf(goal, out int lane);
        LooseGoal = goal.IsFree ? tile : LooseGoal;
        _needsAllGoals = isNeeded;
        _goals.Add(tile->MarkOf(lane));
        tile->Goals |= (ushort)(isNeeded ? 0 : 1 << lane);
    }

    public void AddSource(Stop source)
    {
        Tile* tile = TileOf(source, out int lane);
        tile->Labels[lane] = 0;
        tile->Parents[lane] = Tile.NoParent;
        tile->Open |= 1u << lane;
        if (tile->Exact != null)
        {
            tile->Exact[lane] = tile->Exact[Block.Size + lane] = 0;
        }

        Lower(tile, tile->Bounds[lane]);
    }

    /// <summary>Searches until it is done, and returns true; or until a count of the meter's is reached.</summary>
    public bool Run(long untilScanned = long.MaxValue, long untilTested = long.MaxValue)
    {
        if (!_hasStarted)
        {
            _hasStarted = true;
            Pace = new(Rules.HasVeto ? 0 : Math.Min(Rules.MaxReach, Metric.Largest), Queue.TopKey, Aim != null);
        }

        while (Queue.TopKey < Cutoff && !(_needsAllGoals && HasAllGoals()))
        {
            if (Meter.PointsScanned >= untilScanned || Meter.HopsTested >= untilTested)
            {
                return false;
            }

            Tile* tile = Queue.Top.Tile;
            if (tile->Index < _oldTiles)
            {
                Renew(tile);
            }

            uint scanned = Visit(tile);
            for (uint goals = scanned & tile->Goals; goals != 0;)
            {
                Arrive(tile, Bits.Take(ref goals));
            }

            while (_isSliced && scanned != 0)
            {
                NoteScanned(tile, Bits.Take(ref scanned));
            }

            Meter.Poll();
        }

        return true;
    }

    /// <summary>The id of the stop before a lane that was reached; -1 at a source, or after a free one.</summary>
    public int PredecessorOf(Tile* tile, int lane) =>
        tile->Parents[lane] == Tile.NoParent ? -1 : Math.Max(StopAt(tile->Parents[lane]).Id, -1);

    public Stop StopAt(int mark) => TileAt(mark >> Block.Shift)->StopAt(mark & (Block.Size - 1));

    /// <summary>Adds the stops from a mark back to its source, in that order.</summary>
    public void TraceBack(int mark, Trail trail)
    {
        for (; mark != Tile.NoParent; mark = TileAt(mark >> Block.Shift)->Parents[mark & (Block.Size - 1)])
        {
            trail.Add(StopAt(mark));
        }
    }

    /// <summary>Scans some lanes of the tile on top of the queue, and returns them.</summary>
    protected abstract uint Visit(Tile* tile);

    protected abstract void BeginScan();

    /// <summary>Fills in a new tile's labels and bounds.</summary>
    protected abstract void Initialize(Tile* tile);

    [MethodImpl(AggressiveInlining)]
    protected Tile* TileOf(int block)
    {
        Tile* tile = Touched(block);
        return tile != null ? tile : Touch(block);
    }

    /// <summary>Lowers a tile's key, if this is lower.</summary>
    [MethodImpl(AggressiveInlining)]
    protected void Lower(Tile* tile, double key)
    {
        if (key < tile->Key)
        {
            tile->Key = key;
            if (tile->HeapIndex == Tile.NotQueued)
            {
                Queue.Push(new(key, tile));
            }
            else
            {
                Queue.Lower(tile->HeapIndex, new(key, tile));
            }
        }
    }

    [MethodImpl(NoInlining)]
    private Tile* Touch(int number)
    {
        Block* block = Tree.BlockAt(number);
        return (Tile*)(_tileOfBlock.At(number) = (nint)NewTile(_isSliced ? CopyOf(block) : block, number));
    }

    private Tile* TileOf(Stop stop, out int lane)
    {
        int slot = stop.IsFree ? 0 : Tree.SlotOf(stop.Id);
        lane = slot & (Block.Size - 1);
        return stop.IsFree ? NewTile(space.BlockOf(stop), -1) : TileOf(slot >> Block.Shift);
    }

    [MethodImpl(AggressiveInlining)]
    private Tile* NewTile(Block* block, int number)
    {
        var tile = (Tile*)Arena.Allocate(sizeof(Tile));
        tile->Block = block;
        tile->Exact = null;
        tile->Key = tile->MaxLabel = double.PositiveInfinity;
        (tile->Index, tile->Number, tile->HeapIndex) = (_tiles.Count, number, Tile.NotQueued);
        (tile->Open, tile->Scanned, tile->Goals, tile->LinkCount) = (0, 0, 0, Tile.Unlinked);
        _tiles.Add((nint)tile);
        Initialize(tile);
        if (!IsPlain)
        {
            ApplyRules(tile);
        }

        Meter.PointsReported += Block.Size;
        return tile;
    }

    private void Arrive(Tile* tile, int lane)
    {
        if (Best == Tile.NoParent || Best == tile->MarkOf(lane)
            || tile->Beats(lane, TileAt(Best >> Block.Shift), Best & (Block.Size - 1)))
        {
            Best = tile->MarkOf(lane);
            Cutoff = Math.Min(Cutoff, tile->Labels[lane] * _coarseness);
        }
    }

    private bool HasAllGoals()
    {
        for (; _goalsSettled < _goals.Count; _goalsSettled++)
        {
            Tile* tile = TileAt(_goals[_goalsSettled] >> Block.Shift);
            int lane = _goals[_goalsSettled] & (Block.Size - 1);
            if (tile->Labels[lane] * _coarseness > Queue.TopKey || (tile->Open & (1u << lane)) != 0)
            {
                return false;
            }
        }

        return true;
    }

    private readonly struct Factory(Workspace space) : ISpecializable<BlockSearch>
    {
        public BlockSearch Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new BlockScan<TV, TDim>(space);
    }
}
