using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Preparation;

namespace FastOracle.Planning;

/// <summary>Builds a prepared radius: its pieces, and then what serves its points best within a budget.</summary>
internal static unsafe class Preparer
{
    private const int DefaultLandmarks = 36;

    /// <summary>From this many dimensions, a block's neighbours far outnumber those of its points.</summary>
    private const int EdgeDimension = 5;

    public static PreparedRadius Build(PointSet set, double radius, in PrepareOptions options)
    {
        QueryChecks.Radius(radius);
        int slots = set.Tree.Blocks.Count * Block.Size;
        long pieceBytes = (long)slots * sizeof(int);
        long budget = options.MemoryBudget > 0 ? options.MemoryBudget : Math.Max(160L * set.Count, 64_000_000);
        if (options.MemoryBudget < 0 || budget < pieceBytes)
        {
            throw new ArgumentException(
                $"The memory budget is {options.MemoryBudget}, but the pieces alone take {pieceBytes} bytes.");
        }

        // The rules are those of a plain query, whatever is stored with the points: bounds on length serve every query.
        using var planner = new Planner(set, new PreparedRadii());
        using var crew = new Crew(planner);
        planner.Start(radius, new()
        {
            Threads = options.Threads,
            Progress = options.Progress,
            Cancellation = options.Cancellation,
            CancelFlag = options.CancelFlag,
        });
        using var nothingStored = new Attributes(set.Heap);
        planner.Space.Rules.Use(nothingStored);
        var prepared = new PreparedRadius(set.Heap, radius) { PointCount = set.Count };
        try
        {
            planner.Space.Meter.Report();
            prepared.Pieces.Resize(slots);
            prepared.PieceCount = Pieces.LabelSlots(planner, prepared.Pieces.Span);
            budget -= pieceBytes;
            if (set.Metric.Dimension >= EdgeDimension)
            {
                prepared.Edges = EdgeBuilder.TryBuild(planner, crew, budget, options.Threads, (0.1, 1));
            }

            if (prepared.Edges is null && radius > Metric.Smallest)
            {
                int most = options.MemoryBudget > 0 ? Landmarks.MaxCount : DefaultLandmarks;
                new LandmarkBuilder(planner, prepared).Build(crew, most, budget, options.Threads);
            }

            planner.Space.Meter.Fraction = 1;
            planner.Space.Meter.Report();
            return prepared;
        }
        catch
        {
            prepared.Dispose();
            throw;
        }
    }
}
