using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>The one way in to the methods that follow the papers to the letter. Nothing else needs them.</summary>
internal sealed unsafe class PaperMethods : ISearch
{
    // Each box is twice as wide as the last, until one would hold about as much as the whole graph.
    private const double DetourGrowth = 4;
    private const double MostDetour = 0.5;

    private readonly SearchContext _context;
    private readonly Subgraph _graph;
    private readonly Cells _cells;
    private readonly WangXue _wangXue;
    private readonly CubeDijkstra _dijkstra;
    private RouteBuffer _route = null!;

    public PaperMethods(SearchContext context)
    {
        _context = context;
        _graph = new(_context);
        _cells = new(_context, _graph);
        var needles = Needles.Create(_context, _graph);
        _wangXue = new(_context, _graph, _cells, needles);
        _dijkstra = new(_context, _graph, _cells);
    }

    public Searches Name => Searches.Paper;

    public Coverage Coverage => new(Wanted.Route | Wanted.Field, Demands.Usual, Guarantees.Plain);

    private Method Method { get; set; }

    private int Dimension => _context.Set.Metric.Dimension;

    /// <summary>Above the limit by more than any rounding.</summary>
    private double Ceiling => Margins.Above(_context.Settings.Limit, _context.Set.Metric);

    /// <summary>The paper has Wang and Xue's search in the plane, and Dijkstra's above it.</summary>
    private ICellSearch BoxSearch => Method == Method.WangXue || Dimension == 2 ? _wangXue : _dijkstra;

    public Progress Begin(in Request request, in Plan plan)
    {
        (Method, _route) = (plan.Method, request.Route);
        (Stop from, Stop to, double straight) = (request.From.Only, request.To.Only, request.Straight);
        if (!_graph.CanServe)
        {
            return Progress.GaveUp;
        }

        if (request.Wanted == Wanted.Field)
        {
            return SearchAll(from);
        }

        Progress? progress =
            Method == Method.Paper ? TryPrintedBoxes(from, to, straight) : TryBoxes(from, to, straight);
        ICellSearch whole = Method == Method.Paper ? _dijkstra : _wangXue;
        return progress ?? Search(whole, _graph.ReportWithin(from.Point, Ceiling), from, to, Ceiling)
            ?? Progress.GaveUp;
    }

    public bool ListMore(in Request request, Field field) => _graph.ListMore(request.Limit, field);

    /// <summary>
    /// The detour that Wang and Xue's first box allows: two or three times the mean, as a miss is dear.
    /// </summary>
    private static double FirstBoxDetour(double neighbours, int dimension) =>
        dimension == 2 ? 10 / (neighbours * neighbours) : dimension * dimension / (3 * neighbours);

    private Progress SearchAll(Stop from)
    {
        if (!_cells.TrySort(_graph.ReportWithin(from.Point, Ceiling), BoxSearch.CellsPerRadius, Ceiling))
        {
            return Progress.GaveUp;
        }

        _context.Counters.Method = Method;
        BoxSearch.Run(from, ICellSearch.Everywhere, ICellSearch.Everywhere);
        return Progress.Done;
    }

    // The paper's query algorithm, but for its last step.
    private Progress? TryPrintedBoxes(Stop from, Stop to, double straight)
    {
        var schedule =
            Schedule.For(_context.Set.Tree, _context.Graph.Radius, straight, _context.Settings.PaperConstant);
        for (int pass = 1; pass <= schedule.Passes; pass++)
        {
            if (TryBox(from, to, straight, schedule.Bound(pass)) is Progress progress)
            {
                return progress;
            }
        }

        return null;
    }

    // Boxes that follow the density of the points, from a little above the usual detour.
    private Progress? TryBoxes(Stop from, Stop to, double straight)
    {
        double neighbours = _context.Set.NeighboursNear(from.Id, _context.Graph.Radius);
        double detour = FirstBoxDetour(neighbours, Dimension);
        for (detour = Math.Max(detour, Margins.LeastSlack); detour < MostDetour; detour *= DetourGrowth)
        {
            if (TryBox(from, to, straight, straight * (1 + detour)) is Progress progress)
            {
                return progress;
            }
        }

        return null;
    }

    // Looks for a route of at most the bound, in the box that holds them all. Null if that settles nothing.
    private Progress? TryBox(Stop from, Stop to, double straight, double bound)
    {
        _context.Counters.ThrowIfCancelled();
        Arena arena = _context.BeginPass();
        double ceiling = Math.Min(Math.BitIncrement(bound), Ceiling);
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(_context.Set.Metric, from.Point, to.Point, straight, Math.Max(ceiling - straight, 0));
        var slots = new NativeList<int>(arena);
        _context.Set.BoxIndex.Report(box, int.MaxValue, arena, ref slots);
        _context.Counters.PointsReported += slots.Count;
        Progress? progress = Search(BoxSearch, slots.Span, from, to, ceiling);
        return progress == Progress.Done || ceiling == Ceiling ? progress : null;
    }

    // Null if the points defeat the cells.
    private Progress? Search(ICellSearch search, ReadOnlySpan<int> slots, Stop from, Stop to, double ceiling)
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
        return _graph.TryTraceBack(to.Id, cell, _route) ? Progress.Done : Progress.Unreachable;
    }
}
