using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search;
using FastOracle.Workers;

namespace FastOracle.Preparing.Dissection;

/// <summary>
/// Builds the hierarchy of a worker's graph: it lists the hops, cuts from the root down, and fills from the leaves up.
/// The top nodes are shared among threads level by level, and the rest as whole subtrees.
/// </summary>
internal sealed unsafe class HierarchyBuilder : IJob, IDisposable
{
    /// <summary>Smaller leaves save memory and larger ones steps. Here a route is quickest.</summary>
    public const int UsualLeafSize = 24;

    /// <summary>Up to so many points, a table of routes or landmarks are as quick.</summary>
    public const int FewestPoints = RouteTable.MostSlots;

    /// <summary>One part is so many blocks' hops, or a subtree of up to so many points.</summary>
    private const int BlocksInPart = 64;
    private const int PointsInPart = 4096;

    /// <summary>If a climb passes more entries than this for each point of all, a search is quicker.</summary>
    private const int MostClimbedForPoint = 16;

    /// <summary>If a climb passes more entries than this, landmarks spare it more time than they take.</summary>
    private const int ClimbedForLandmarks = 60_000;

    // How far the work has come when the hops are listed, and when all is cut.
    private const double AfterListing = 0.15;
    private const double AfterCutting = 0.55;

    private readonly Worker _leader;
    private readonly PointSet _set;
    private readonly Hierarchy _hierarchy;
    private readonly Arena _arena;
    private readonly List<Tools> _tools = [];
    private readonly bool _isOneWay;
    private readonly int _threads;
    private readonly (double Start, double End) _share;
    private NativeList<nint> _regions; // the top ones level by level, with the subtrees' roots among them
    private NativeList<int> _levels;
    private LocalGraph _graph;
    private int[] _axes = [];
    private Stage _stage;
    private int _firstRegion;

    private HierarchyBuilder(Worker leader, Hierarchy hierarchy, int threads, (double, double) share)
    {
        (_leader, _set, _hierarchy, _threads, _share) = (leader, leader.Context.Set, hierarchy, threads, share);
        _arena = new(_set.Heap);
        _regions = new(_arena);
        _levels = new(_arena);
        _isOneWay = HasOneWayHops(leader.Context);
    }

    private enum Stage
    {
        Listing,
        Measuring,
        Cutting,
        Filling,
    }

    private int Slots => _set.Tree.Blocks.Count * Block.Size;

    /// <summary>Whether a hierarchy of the context's graph is likely to pay, and to fit a budget.</summary>
    public static bool IsPromising(SearchContext context, long budget, out Survey survey)
    {
        survey = default;
        if (context.Set.Count <= FewestPoints || (context.Graph.HasNeighbours && context.Prepared.Listed is null))
        {
            return false;
        }

        survey = Survey.Of(context);
        return survey.Pays && survey.BytesOfPoint * context.Set.Count * (HasOneWayHops(context) ? 2 : 1) <= budget;
    }

    /// <summary>The hierarchy; or null if it turns out too large or too slow, or there is no memory for it.</summary>
    /// <param name="worker">Its graph has no veto, and takes hops forward.</param>
    /// <param name="prepared">The radius that will hold it.</param>
    /// <param name="options">With other leaves than the usual, it is built however slow it will be.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="share">The fractions of the whole call at which this starts and ends.</param>
    public static Hierarchy? TryBuild(
        Worker worker, PreparedRadius prepared, HierarchyOptions options, int threads, (double, double) share)
    {
        Hierarchy? hierarchy = new(worker.Context.Set, worker.Context.Map, prepared, options);
        try
        {
            using var builder = new HierarchyBuilder(worker, hierarchy, threads, share);
            Hierarchy? built = builder.TryRun(mayRefill: !prepared.IsForOneCall) ? hierarchy : null;
            hierarchy = built is null ? hierarchy : null;
            return built;
        }
        catch (InsufficientMemoryException)
        {
            worker.Context.Counters.IsAbandoned = false;
            return null;
        }
        finally
        {
            hierarchy?.Dispose();
        }
    }

    public void Do(Worker worker, int part)
    {
        Tools tools = ToolsOf(worker);
        Region* region = _stage < Stage.Cutting ? null : (Region*)_regions[_firstRegion + part];
        int end = Math.Min((part + 1) * BlocksInPart * Block.Size, Slots);
        for (int slot = part * BlocksInPart * Block.Size; region == null && slot < end; slot++)
        {
            if (_stage == Stage.Listing)
            {
                List(slot, tools, worker.Context.Counters);
            }
            else
            {
                _graph.Measure(slot);
            }
        }

        if (_stage == Stage.Cutting)
        {
            tools.Cutter ??= new(_graph, _hierarchy.Options.LeafSize, tools.Arena, worker.Context.Counters);
            Cut(region, tools.Cutter);
        }
        else if (_stage == Stage.Filling)
        {
            Fill(region, tools.Filler, worker.Context.Counters, isWhole: region->Count <= PointsInPart);
        }
    }

    public void Dispose()
    {
        _tools.ForEach(tools => tools.Dispose());
        _arena.Dispose();
    }

    private static bool HasOneWayHops(SearchContext context)
    {
        HopGraph graph = context.Graph;
        bool isOneWay = graph.HasAvoided || graph.Rules.Attributes is not { Costs.InUse: 0, Ranges.InUse: 0 };
        foreach (nint link in graph.HasLinks ? context.Map.Links.All : [])
        {
            (int from, int to) = (((Link*)link)->From.Id, ((Link*)link)->To.Id);
            isOneWay = isOneWay || graph.CheapestLink(from, to)?.Cost != graph.CheapestLink(to, from)?.Cost;
        }

        return isOneWay;
    }

    private static void Cut(Region* region, Cutter cutter)
    {
        if (region->Count <= PointsInPart)
        {
            cutter.CutAll(region);
        }
        else
        {
            cutter.Cut(region);
        }
    }

    private bool TryRun(bool mayRefill)
    {
        _graph = new(Slots, _arena);
        _axes = LocalGraph.AxesOf(_set, _arena);
        int parts = (_set.Tree.Blocks.Count + BlocksInPart - 1) / BlocksInPart;
        Run(Stage.Listing, parts, 0, AfterListing);
        Run(Stage.Measuring, parts, AfterListing, AfterListing);
        Region* root = CutAll();
        Size size = default;
        size.Add(root, _isOneWay);
        HierarchyOptions options = _hierarchy.Options;
        double climbed = size.ClimbedEntries / Math.Max(_set.Count, 1);
        long spare = options.MostBytes - size.Bytes - ((long)_set.IdBound * sizeof(Position));
        bool isUsual = options.LeafSize == UsualLeafSize;
        bool hasLandmarks = !_isOneWay && (isUsual ? climbed > ClimbedForLandmarks : options.LeafSize % 2 == 0);
        spare -= hasLandmarks ? MarkBytes(root) : 0;
        _hierarchy.CanRefill = mayRefill && size.RimBytes <= spare;
        if (size.MostRows > Separator.MostRows || spare < 0 || (options.IsKept && !_hierarchy.CanRefill)
            || (isUsual && climbed > (double)MostClimbedForPoint * _set.Count))
        {
            return false;
        }

        FillAll(root);
        if (hasLandmarks)
        {
            _hierarchy.Marks.Choose(_arena);
        }

        return true;
    }

    private long MarkBytes(Region* region) => region == null || !_hierarchy.Marks.IsLarge(region->Count)
        ? 0
        : (LandmarkMarks.Padded(region->Own) * LandmarkMarks.Count * sizeof(ushort))
            + MarkBytes(region->Left) + MarkBytes(region->Right);

    private Region* CutAll()
    {
        int count = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            if (_graph.Vertices[slot].Id != Block.NoId)
            {
                _graph.Order[count++] = slot;
            }
        }

        Region* root = _arena.Allocate(1, new Region { Count = count });
        _regions.Add((nint)root);
        double perLevel = (AfterCutting - AfterListing) / (Math.Log2(1 + ((double)count / PointsInPart)) + 2);
        for (_firstRegion = 0; _firstRegion < _regions.Count;)
        {
            int end = _regions.Count;
            double done = Math.Min(AfterListing + (_levels.Count * perLevel), AfterCutting);
            _levels.Add(_firstRegion);
            Run(Stage.Cutting, end - _firstRegion, done, Math.Min(done + perLevel, AfterCutting));
            for (; _firstRegion < end; _firstRegion++)
            {
                var region = (Region*)_regions[_firstRegion];
                for (int side = 0; side < 2 && region->Count > PointsInPart; side++)
                {
                    _regions.AddRange(region->Child(side) == null ? [] : [(nint)region->Child(side)]);
                }
            }
        }

        Tools tools = ToolsOf(_leader);
        var cutter = new Cutter(_graph, _hierarchy.Options.LeafSize, tools.Arena, _leader.Context.Counters);
        for (int i = _regions.Count - 1; i >= 0; i--)
        {
            if (((Region*)_regions[i])->Count > PointsInPart)
            {
                cutter.ListRim((Region*)_regions[i]);
            }
        }

        return root;
    }

    private void FillAll(Region* root)
    {
        Attributes stored = _leader.Context.Graph.Rules.Attributes;
        _hierarchy.HadValues = stored.Costs.InUse + stored.Ranges.InUse > 0;
        _hierarchy.TypicalCost = _leader.Context.Graph.CostScale;
        _hierarchy.Positions.Resize(_set.IdBound);
        _hierarchy.Positions.Span.Fill(Position.None);
        root->Number = _hierarchy.Add(Nodes.Of(root, Separator.None, _isOneWay));
        Nodes.AddChildren(_hierarchy, root);
        _hierarchy.AllocateAll();
        double perLevel = (1 - AfterCutting) / _levels.Count;
        for (int level = _levels.Count - 1, end = _regions.Count; level >= 0; end = _levels[level--])
        {
            _firstRegion = _levels[level];
            Run(Stage.Filling, end - _firstRegion, 1 - ((level + 1) * perLevel), 1 - (level * perLevel));
        }

        if (!_hierarchy.CanRefill)
        {
            _hierarchy.FreeRim(_hierarchy[Hierarchy.Root]);
        }
    }

    private void Run(Stage stage, int parts, double start, double end)
    {
        double Whole(double fraction) => _share.Start + (fraction * (_share.End - _share.Start));
        _stage = stage;
        _leader.Pool.Run(this, parts, _threads, (Whole(start), Whole(end)), partsAreLong: _set.Count > FewestPoints);
        _leader.Context.Counters.Fraction = Whole(end);
        _leader.Context.Counters.Report();
    }

    private Tools ToolsOf(Worker worker)
    {
        lock (_tools)
        {
            if (_tools.Find(tools => tools.Worker == worker) is not Tools own)
            {
                _tools.Add(own = new(worker, _hierarchy));
            }

            return own;
        }
    }

    private void List(int slot, Tools tools, WorkCounters counters)
    {
        int id = _set.Tree.IdAt(slot);
        ReadOnlySpan<ListedHop> hops = id == Block.NoId ? [] : tools.Lister.At(slot);
        var vertex = new Vertex { Count = hops.Length, Id = id };
        vertex.Heads = tools.Take(((hops.Length + 1) / 2) + (hops.Length * (_isOneWay ? 2 : 1)));
        double* costs = vertex.Costs;
        for (int i = 0; i < hops.Length; i++)
        {
            vertex.Heads[i] = hops[i].Slot;
            costs[i] = _isOneWay ? hops[i].Out : double.MinNative(hops[i].Out, hops[i].Back);
        }

        for (int i = 0; _isOneWay && i < hops.Length; i++)
        {
            costs[hops.Length + i] = hops[i].Back;
        }

        _graph.Vertices[slot] = vertex;
        _graph.Locate(slot, _set.Tree.PointAt(slot), _set.Metric.Space, _axes);
        counters.HopsTested += hops.Length;

        // The map may change in a pause, so that must not fall among the points of a block.
        if (Block.LaneOf(slot) == Block.Size - 1)
        {
            counters.PollAfter(Block.Size * Block.Size * Block.Size);
        }
    }

    private void Fill(Region* region, Filler filler, WorkCounters counters, bool isWhole)
    {
        for (int side = 0; isWhole && side < 2; side++)
        {
            if (region->Child(side) != null)
            {
                Fill(region->Child(side), filler, counters, isWhole);
            }
        }

        Nodes.Name(_hierarchy, region, _graph);
        filler.Begin(region->Number);
        for (int own = 0; own < region->Own; own++)
        {
            Vertex vertex = _graph.Vertices[_graph.Order[region->First + own]];
            double* costs = vertex.Costs;
            double* back = costs + (_isOneWay ? vertex.Count : 0);
            for (int i = 0; i < vertex.Count; i++)
            {
                filler.AddHop(own, _graph.Vertices[vertex.Heads[i]].Id, costs[i], back[i]);
            }
        }

        filler.Finish();
        for (int side = 0; !_hierarchy.CanRefill && side < 2; side++)
        {
            if (region->Child(side) != null)
            {
                _hierarchy.FreeRim(_hierarchy[region->Child(side)->Number]);
            }
        }

        counters.PollAfter(_hierarchy[region->Number]->Entries * _hierarchy[region->Number]->Rows / MinPlus.Step);
    }

    /// <summary>What one thread builds with. All its memory goes back when the building ends.</summary>
    private sealed class Tools : IDisposable
    {
        /// <summary>
        /// Hops are kept in runs of so many doubles, as each piece of an arena takes a whole cache line.
        /// </summary>
        private const int Run = 4096;

        private double* _next;
        private int _left;

        public Tools(Worker worker, Hierarchy hierarchy)
        {
            Worker = worker;
            Arena = new(worker.Context.Set.Heap);
            Filler = new(hierarchy, worker.Context.Set.Heap);
            Lister = HopLister.Create(worker.Context.Set, worker.Context.Graph);
            Lister.Begin(worker.Context.Prepared.Listed);
        }

        public Worker Worker { get; }

        public Arena Arena { get; }

        public Filler Filler { get; }

        public HopLister Lister { get; }

        public Cutter? Cutter { get; set; }

        /// <summary>Room for so many doubles.</summary>
        public int* Take(int count)
        {
            if (count > _left)
            {
                _next = Arena.Allocate<double>(Math.Max(count, Run));
                _left = Math.Max(count, Run);
            }

            _left -= count;
            _next += count;
            return (int*)(_next - count);
        }

        public void Dispose()
        {
            Arena.Dispose();
            Filler.Dispose();
            Lister.Dispose();
        }
    }
}
