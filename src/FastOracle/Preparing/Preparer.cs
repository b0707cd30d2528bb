using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Preparing.Dissection;
using FastOracle.Search;
using FastOracle.Search.Connectivity;
using FastOracle.Workers;

namespace FastOracle.Preparing;

/// <summary>Builds a prepared radius: its pieces, and then what serves its points best within a budget.</summary>
internal sealed unsafe class Preparer : IDisposable
{
    // The default budget: this much for each point, and never less than small worlds can use.
    private const long DefaultBytesOfPoint = 512;
    private const long LeastDefaultBytes = 256_000_000;

    // Without a hierarchy, more of a default budget than this gains too little for the time that it takes to fill.
    private const long UsualBytesOfPoint = 160;
    private const long LeastUsualBytes = 64_000_000;

    /// <summary>Neighbours take at most one part in so many of the budget: landmarks do more for a search.</summary>
    private const int NeighbourShare = 6;

    /// <summary>From this many dimensions, a block's neighbours far outnumber those of its points.</summary>
    private const int ListedDimension = 5;

    /// <summary>The hops that building a table of routes may test: about a quarter of a second on one core.</summary>
    private const long MostTableWork = 200_000_000;

    // How far the work has come when the pieces are known, and when all is done but a table of routes.
    private const double AfterPieces = 0.05;
    private const double BeforeTable = 0.2;

    private readonly PointSet _set;
    private readonly PreparedRadii _radii = new();
    private readonly Attributes _nothingStored;
    private readonly Worker _worker;
    private readonly Repair _repair;
    private HierarchyEditor? _editor;

    public Preparer(PointSet set, Map map)
    {
        _set = set;
        _nothingStored = new(set.Heap);
        _worker = new(set, map, _radii);
        _repair = new(Context, _worker.Pool);
    }

    /// <summary>If it is set, the build calls it often, and runs on one thread. The map may change in it.</summary>
    public Action? Pause { get; init; }

    private SearchContext Context => _worker.Context;

    private int Slots => _set.Tree.Blocks.Count * Block.Size;

    public static long DefaultBudget(PointSet set) => Math.Max(DefaultBytesOfPoint * set.Count, LeastDefaultBytes);

    /// <summary>Checks the options, and names the graph that they ask for.</summary>
    public static PreparedKey KeyOf(PointSet set, double radius, in PrepareOptions options)
    {
        QueryChecks.Radius(radius);
        QueryChecks.Neighbours(options.Neighbors);
        if (options is { Keep: true, Neighbors: > 0 })
        {
            throw new NotSupportedException("Nearest neighbours cannot be kept: a change may alter any point's.");
        }

        int neighbours = options.Neighbors > 0 && options.Neighbors < set.Count ? (int)options.Neighbors : 0;
        var key = new PreparedKey(radius, neighbours)
        {
            Clearance = options.Clearance,
            Power = options.Power,
            HopCost = options.HopCost,
            IgnoredLayers = options.IgnoreLayers,
            LayerWeights = [.. options.LayerWeights ?? []],
        };
        QueryChecks.Options(set, key.Options);
        return key;
    }

    /// <summary>Builds what a radius holds. It can do without a table of routes, which takes longest.</summary>
    public PreparedRadius Build(PreparedKey key, in PrepareOptions options, bool wantsRoutes = true)
    {
        int neighbours = key.Neighbours;
        long pieceBytes = ((long)Slots * sizeof(int) * (options.Keep ? 2 : 1))
            + (neighbours > 0 ? Neighbourhoods.BytesFor(Slots) : 0);
        long budget = options.MemoryBudget > 0 ? options.MemoryBudget : DefaultBudget(_set) * (options.Keep ? 2 : 1);
        if (options.MemoryBudget < 0 || budget < pieceBytes)
        {
            throw new ArgumentException(
                $"The memory budget is {options.MemoryBudget}, but the pieces alone take {pieceBytes} bytes.");
        }

        _set.Changes.KeepDetails();
        var prepared = new PreparedRadius(Context.Map, _set.Heap, key)
        {
            PointCount = _set.Count,
            MapTime = Pause is null ? long.MaxValue : Context.Map.Clock,
            IsKept = options.Keep,
            Neighbourhoods = neighbours > 0 ? new(_set.Heap, neighbours) : null,
            Options = options.Keep ? (options.MemoryBudget, options.Threads) : default,
        };
        try
        {
            TurnTo(prepared, options);
            Fill(prepared, budget, options, wantsRoutes);
            return prepared;
        }
        catch
        {
            prepared.Dispose();
            throw;
        }
    }

    /// <inheritdoc cref="Repair.TryRun"/>
    public bool TryRepair(PreparedRadius prepared, ReadOnlySpan<long> arrived, ItemHeader* opened)
    {
        TurnTo(prepared);
        if (!_repair.TryRun(prepared, arrived, opened))
        {
            return false;
        }

        if (prepared.Hierarchy is not Hierarchy hierarchy || opened == null)
        {
            return prepared.Hierarchy is null || TrySettle(prepared, arrived);
        }

        TurnToCosts(prepared);
        var ids = new NativeList<long>(Context.CallMemory);
        var slots = new NativeList<int>(Context.CallMemory);
        if (opened->Kind == MapItemKind.Link)
        {
            ids.Add(((Link*)opened)->From.Id);
        }
        else if (opened->Kind == MapItemKind.Obstacle)
        {
            Extent box = ((Shape*)opened)->Bounds.Grown(prepared.Key.Clearance);
            _set.ListNear(box, Context.Graph.MaxReach, Context.CallMemory, ref slots);
        }

        // The points that lay in the obstacle go last.
        var freed = new NativeList<long>(Context.CallMemory);
        foreach (int slot in slots.Span)
        {
            Point point = _set.Tree.PointAt(slot);
            bool wasInside = ((Shape*)opened)->Touches(_set.Metric, point, point, prepared.Key.Clearance);
            (wasInside ? ref freed : ref ids).Add(_set.Tree.IdAt(slot));
        }

        ids.AddRange(freed.Span);
        return (_editor ??= new(Context)).TryRun(hierarchy, ids.Span, staying: ids.Count - freed.Count);
    }

    /// <summary>Works points that have arrived into the hierarchy. It fails past the budget.</summary>
    public bool TrySettle(PreparedRadius prepared, ReadOnlySpan<long> ids)
    {
        TurnTo(prepared);
        TurnToCosts(prepared);
        return (_editor ??= new(Context)).TryRun(prepared.Hierarchy!, ids, staying: 0);
    }

    public void Dispose()
    {
        _editor?.Dispose();
        _worker.Dispose();
        _nothingStored.Dispose();
    }

    // Starts the graph that a radius bounds. The map counts as it was when the radius was prepared, with links taken
    // both ways. Hops cost their length, and what is stored with points does not count, so bounds serve any query.
    private void TurnTo(PreparedRadius prepared, in PrepareOptions options = default)
    {
        _radii.Live.Clear();
        _radii.Live.Add(prepared);
        _worker.Start(prepared.Radius, prepared.Key.Options with
        {
            Power = 1,
            HopCost = 0,
            Threads = options.Threads,
            Progress = options.Progress,
            Cancellation = options.Cancellation,
            CancelFlag = options.CancelFlag,
        });
        Context.Counters.Interrupts = Context.Counters.Interrupts with { Pause = Pause };
        HopRules rules = Context.Graph.Rules with
        {
            Attributes = _nothingStored,
            Direction = Direction.BothWays,
            Map = Context.Graph.Rules.Map with { AsOf = prepared.MapTime },
        };
        Context.Graph.Start(rules, Context.CallMemory);
    }

    // From that graph to the one that the radius is named for, with the true costs and directions.
    private void TurnToCosts(PreparedRadius prepared, Attributes? stored = null)
    {
        HopRules rules = Context.Graph.Rules with
        {
            Attributes = stored ?? _set.Attributes,
            Direction = Direction.Forward,
            Power = prepared.Key.Power,
            HopCost = prepared.Key.HopCost,
        };
        Context.Graph.Start(rules, Context.CallMemory);
    }

    private bool TryAddHierarchy(PreparedRadius prepared, long budget, int leafSize, int threads, double start)
    {
        HopRules bounds = Context.Graph.Rules;
        TurnToCosts(prepared);
        if (leafSize > 0 ? !Context.Graph.HasNeighbours || prepared.Edges is not null
            : HierarchyBuilder.IsPromising(Context, budget, out _))
        {
            var options = new HierarchyOptions(
                leafSize > 0 ? leafSize : HierarchyBuilder.UsualLeafSize, budget, prepared.IsKept);
            prepared.Hierarchy = HierarchyBuilder.TryBuild(_worker, prepared, options, threads, (start, 1));
        }

        Context.Graph.Start(bounds, Context.CallMemory);
        return prepared.Hierarchy is not null;
    }

    private void Fill(PreparedRadius prepared, long budget, in PrepareOptions options, bool wantsRoutes)
    {
        int threads = Pause is null ? options.Threads : 1;
        HopGraph graph = Context.Graph;
        Context.Counters.Report();
        long Left() => budget - prepared.Bytes;

        // Listed hops cannot be repaired. Where the tree is slow to find hops, they are all that is of use.
        bool onlyListsHops = prepared.Neighbourhoods is not null || _set.Metric.Space.IsWide;
        if (onlyListsHops && !prepared.IsKept)
        {
            ListHopsFirst(prepared, options.MemoryBudget, threads);
        }

        FindPieces(prepared);
        double start = onlyListsHops ? 1 - AfterPieces : AfterPieces;
        bool needsNoMore = TryAddHierarchy(prepared, Left(), options.LeafSize, threads, start) || onlyListsHops;
        if (options.MemoryBudget == 0)
        {
            budget = Math.Max(UsualBytesOfPoint * _set.Count, LeastUsualBytes);
        }

        if (!needsNoMore && graph.Has(Guarantees.Plain & ~Guarantees.PlainSpace) && !prepared.IsKept
            && _set.Metric.Dimension >= ListedDimension)
        {
            long most = EdgeList.HopsIn(Left(), _set.Tree, withLengths: false);
            var plan = new EdgePlan(prepared.Radius, Nearest: null, most, WithLengths: false, _set.Heap);
            prepared.Edges = EdgeBuilder.TryBuild(_worker, plan, threads, (AfterPieces, 1));
        }

        if (prepared.Edges is null && !needsNoMore)
        {
            Context.FreshScratch();
            var neighbours = new NeighbourBuilder(Context);
            prepared.Neighbours = neighbours.TryBuild(Left() / NeighbourShare);
            long pairs = prepared.Neighbours is null ? (long)_set.Count * _set.Tree.Blocks.Count : neighbours.Pairs;
            wantsRoutes &= Slots is > 0 and <= RouteTable.MostSlots
                && (double)pairs * Block.Size * _set.Count * WorkOfHop(graph) <= MostTableWork;
            // Under a power a hop may cost less than its length, so bounds on lengths are of no use.
            if (prepared.Radius > Metric.Smallest && prepared.Key.Power == 1)
            {
                (double, double) share = (AfterPieces, wantsRoutes ? BeforeTable : 1);
                new LandmarkBuilder(_worker, prepared, options.MemoryBudget > 0)
                    .Build(_worker.Pool, Left(), pairs, threads, share);
            }

            if (wantsRoutes && RouteTable.BytesFor(Slots) <= Left())
            {
                TurnToCosts(prepared, _nothingStored);
                prepared.Routes = new(_set.Heap, Slots);
                _worker.Pool.Run(
                    new RouteTableBuilder(prepared.Routes), _set.Tree.Blocks.Count, threads, (BeforeTable, 1));
            }
        }

        Context.Counters.Fraction = 1;
        Context.Counters.Report();
    }

    private void ListHopsFirst(PreparedRadius prepared, long ownBudget, int threads)
    {
        Neighbourhoods? nearest = prepared.Neighbourhoods;
        long left = ownBudget - ((long)Slots * sizeof(int)) - (nearest is null ? 0 : Neighbourhoods.BytesFor(Slots));
        long most = ownBudget > 0
            ? EdgeList.HopsIn(left, _set.Tree, withLengths: true)
            : EdgeList.MostHops(_set.Count, prepared.Key.Neighbours);
        double radius = nearest is null ? prepared.Radius : double.PositiveInfinity;
        var plan = new EdgePlan(radius, nearest, most, WithLengths: true, _set.Heap);
        Context.Prepared.Listed = prepared.Edges = EdgeBuilder.TryBuild(_worker, plan, threads, (0, 1 - AfterPieces));
        if (nearest is not null)
        {
            Context.Graph.Limit(nearest);
        }
    }

    // How many times a plain hop's time one takes among shapes. Only obstacles among flat points are tested in vectors.
    private int WorkOfHop(HopGraph graph) =>
        !graph.HasObstacles && !graph.HasZones ? 1
        : _set.Metric.IsSphere || _set.Metric.Dimension > Extent.Axes ? 16
        : graph.HasZones ? 4
        : 2;

    private void FindPieces(PreparedRadius prepared)
    {
        // A shape that no hop meets now may concern a point that a repair brings.
        Map map = Context.Map;
        prepared.ObstacleLayers = Context.Graph.HasObstacles || prepared.IsKept ? map.Obstacles.Layers.InUse : 0;
        prepared.ZoneLayers = Context.Graph.HasZones || prepared.IsKept ? map.Zones.Layers.InUse : 0;
        prepared.ObstacleLayers &= ~prepared.Key.IgnoredLayers;
        prepared.ZoneLayers &= ~prepared.Key.IgnoredLayers;
        prepared.HadLinks = Context.Graph.HasLinks;
        prepared.Pieces.Resize(Slots);
        prepared.PieceCount = Pieces.LabelSlots(Context, _worker.Flood, prepared.Pieces.Span);
        if (prepared.IsKept)
        {
            prepared.NoteIds(_set.Tree);
        }
    }
}
