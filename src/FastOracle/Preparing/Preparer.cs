using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Prepared;
using FastOracle.Queries;
using FastOracle.Search;
using FastOracle.Search.Connectivity;

namespace FastOracle.Preparing;

/// <summary>Builds a prepared radius: its pieces, and then what serves its points best within a budget.</summary>
internal static unsafe class Preparer
{
    private const int DefaultLandmarks = 36;

    // The default budget: this much for each point, and never less than small worlds can use.
    private const long DefaultBytesOfPoint = 160;
    private const long LeastDefaultBytes = 64_000_000;

    public static PreparedRadius Build(PointSet set, Map map, double radius, in PrepareOptions options)
    {
        QueryChecks.Radius(radius);
        int slots = set.Tree.Blocks.Count * Block.Size;
        long pieceBytes = (long)slots * sizeof(int);
        long budget = options.MemoryBudget > 0
            ? options.MemoryBudget
            : Math.Max(DefaultBytesOfPoint * set.Count, LeastDefaultBytes);
        if (options.MemoryBudget < 0 || budget < pieceBytes)
        {
            throw new ArgumentException(
                $"The memory budget is {options.MemoryBudget}, but the pieces alone take {pieceBytes} bytes.");
        }

        // The map counts, but not what is stored with the points: without their costs and ranges, the bounds serve
        // every query.
        using var worker = new Worker(set, map, new PreparedRadii());
        using var pool = new WorkerPool(worker);
        worker.Start(radius, new()
        {
            Threads = options.Threads,
            Progress = options.Progress,
            Cancellation = options.Cancellation,
            CancelFlag = options.CancelFlag,
        });
        using var nothingStored = new Attributes(set.Heap);
        HopGraph graph = worker.Context.Graph;
        graph.Start(
            graph.Rules with { Attributes = nothingStored, Direction = Direction.BothWays }, worker.Context.CallMemory);
        var prepared = new PreparedRadius(set.Heap, radius)
        {
            PointCount = set.Count,
            ObstacleLayers = graph.HasObstacles ? map.Obstacles.Layers.InUse : 0,
            ZoneLayers = graph.HasZones ? map.Zones.Layers.InUse : 0,
            HadLinks = graph.HasLinks,
        };
        try
        {
            worker.Context.Counters.Report();
            prepared.Pieces.Resize(slots);
            prepared.PieceCount = Pieces.LabelSlots(worker.Context, worker.Flood, prepared.Pieces.Span);
            budget -= pieceBytes;
            if (graph.IsPlain && MethodChoice.ListsHops(set.Metric.Dimension))
            {
                prepared.Edges = EdgeBuilder.TryBuild(worker, pool, budget, options.Threads, (0.1, 1));
            }

            if (prepared.Edges is null && radius > Metric.Smallest)
            {
                int most = options.MemoryBudget > 0 ? Landmarks.MaxCount : DefaultLandmarks;
                new LandmarkBuilder(worker, prepared).Build(pool, most, budget, options.Threads);
            }

            worker.Context.Counters.Fraction = 1;
            worker.Context.Counters.Report();
            return prepared;
        }
        catch
        {
            prepared.Dispose();
            throw;
        }
    }
}
