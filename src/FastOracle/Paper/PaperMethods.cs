using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>The one way in to the methods that follow the papers to the letter. Nothing else needs them.</summary>
internal sealed unsafe class PaperMethods
{
    // Each box is twice as wide as the last, until one would hold about as much as the whole graph.
    private const double DetourGrowth = 4;
    private const double MostDetour = 0.5;

    private readonly SearchContext _context;
    private readonly Subgraph _graph;
    private readonly Cells _cells;
    private readonly WangXue _wangXue;
    private readonly CubeDijkstra _dijkstra;

    public PaperMethods(SearchContext context)
    {
        _context = context;
        _graph = new(_context);
        _cells = new(_context, _graph);
        var needles = Needles.Create(_context, _graph);
        _wangXue = new(_context, _graph, _cells, needles);
        _dijkstra = new(_context, _graph, _cells);
    }

    private Method Method => _context.Settings.Method;

    private int Dimension => _context.Set.Metric.Dimension;

    /// <summary>Above the limit by more than any rounding.</summary>
    private double Ceiling => Margins.Above(_context.Settings.Limit, _context.Set.Metric);

    /// <summary>The paper has Wang and Xue's search in the plane, and Dijkstra's above it.</summary>
    private ICellSearch BoxSearch => Method == Method.WangXue || Dimension == 2 ? _wangXue : _dijkstra;

    /// <summary>Adds the route, backward, to the route buffer. Null leaves the pair to the block search.</summary>
    public RouteStatus? TryRoute(Stop from, Stop to, double straight)
    {
        if (!_graph.CanServe)
        {
            return null;
        }

        RouteStatus? status =
            Method == Method.Paper ? TryPrintedBoxes(from, to, straight) : TryBoxes(from, to, straight);
        ICellSearch whole = Method == Method.Paper ? _dijkstra : _wangXue;
        return status ?? Search(whole, _graph.ReportWithin(from.Point, Ceiling), from, to, Ceiling);
    }

    /// <summary>Fills in distances, and predecessors if asked. False leaves that to the block search.</summary>
    public bool TryToAll(Stop from, Span<double> distances, Span<long> predecessors)
    {
        if (!_graph.CanServe
            || !_cells.TrySort(_graph.ReportWithin(from.Point, Ceiling), BoxSearch.CellsPerRadius, Ceiling))
        {
            return false;
        }

        _context.Counters.Method = Method;
        BoxSearch.Run(from, ICellSearch.Everywhere, ICellSearch.Everywhere);
        _graph.Publish(_context.Settings.Limit, distances, predecessors);
        return true;
    }

    // The paper's query algorithm, but for its last step.
    private RouteStatus? TryPrintedBoxes(Stop from, Stop to, double straight)
    {
        var schedule =
            Schedule.For(_context.Set.Tree, _context.Graph.Radius, straight, _context.Settings.PaperConstant);
        for (int pass = 1; pass <= schedule.Passes; pass++)
        {
            if (TryBox(from, to, straight, schedule.Bound(pass)) is RouteStatus status)
            {
                return status;
            }
        }

        return null;
    }

    // Boxes that follow the density of the points, from a little above the usual detour.
    private RouteStatus? TryBoxes(Stop from, Stop to, double straight)
    {
        double neighbours = _context.Set.NeighboursNear(from.Id, _context.Graph.Radius);
        double detour = MethodChoice.FirstBoxDetour(neighbours, Dimension);
        for (detour = Math.Max(detour, Margins.LeastSlack); detour < MostDetour; detour *= DetourGrowth)
        {
            if (TryBox(from, to, straight, straight * (1 + detour)) is RouteStatus status)
            {
                return status;
            }
        }

        return null;
    }

    // Looks for a route of at most the bound, in the box that holds them all. Null if that settles nothing.
    private RouteStatus? TryBox(Stop from, Stop to, double straight, double bound)
    {
        _context.Counters.ThrowIfCancelled();
        Arena arena = _context.BeginPass();
        double ceiling = Math.Min(Math.BitIncrement(bound), Ceiling);
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(_context.Set.Metric, from.Point, to.Point, straight, Math.Max(ceiling - straight, 0));
        var slots = new NativeList<int>(arena);
        _context.Set.BoxIndex.Report(box, int.MaxValue, arena, ref slots);
        _context.Counters.PointsReported += slots.Count;
        RouteStatus? status = Search(BoxSearch, slots.Span, from, to, ceiling);
        return status == RouteStatus.Found || ceiling == Ceiling ? status : null;
    }

    // Null if the points defeat the cells.
    private RouteStatus? Search(ICellSearch search, ReadOnlySpan<int> slots, Stop from, Stop to, double ceiling)
    {
        Debug.Assert(
            slots.Contains(_context.Set.Tree.SlotOf(from.Id)) && slots.Contains(_context.Set.Tree.SlotOf(to.Id)));
        if (!_cells.TrySort(slots, search.CellsPerRadius, ceiling))
        {
            return null;
        }

        int cell = _cells.CellOf(to.Point);
        _context.Counters.Method = Method;
        search.Run(from, to.Id, cell);
        return _graph.TryTraceBack(to.Id, cell) ? RouteStatus.Found : RouteStatus.Unreachable;
    }
}
