using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Paper;
using FastOracle.Simd;

namespace FastOracle.Planning;

/// <summary>The methods that serve plain queries on flat points in 2 to 4 dimensions alone.</summary>
internal sealed unsafe class PaperMethods
{
    private readonly Planner _planner;
    private readonly Workspace _space;
    private readonly Subgraph _graph;
    private readonly Cells _cells;
    private readonly WangXue _wangXue;
    private readonly CubeDijkstra _dijkstra;
    private readonly ShellSearch _shells;

    public PaperMethods(Planner planner)
    {
        (_planner, _space) = (planner, planner.Space);
        _graph = new(_space);
        _cells = new(_space, _graph);
        var needles = Needles.Create(_space, _graph);
        _wangXue = new(_space, _graph, _cells, needles);
        _dijkstra = new(_space, _graph, _cells);
        _shells = new(_space, _graph, needles);
    }

    private Method Method => _planner.Settings.Method;

    private int Dimension => _space.Set.Metric.Dimension;

    /// <summary>Above the limit by more than any rounding.</summary>
    private double Ceiling => (_planner.Settings.Limit * (1 + 2e-12)) + Metric.Smallest;

    /// <summary>The paper has Wang and Xue's search in the plane, and Dijkstra's above it.</summary>
    private ICellSearch BoxSearch => Method == Method.WangXue || Dimension == 2 ? _wangXue : _dijkstra;

    private bool CanServe => _space.Rules.IsPlain && _space.Rules.Radius >= Needles.SmallestRadius
        && !_space.Set.Metric.IsSphere && Dimension is >= 2 and <= Cells.MaxDimension;

    /// <summary>Adds the route, backward, to the trail. Null leaves the pair to the search over blocks.</summary>
    public RouteStatus? TryRoute(Stop from, Stop to, double straight)
    {
        if (!CanServe)
        {
            return null;
        }

        RouteStatus? status =
            Method == Method.Paper ? TryPrintedBoxes(from, to, straight) : TryBoxes(from, to, straight);
        return status ?? Search(Method == Method.Paper ? _dijkstra : _wangXue, ReportAll(from), from, to, Ceiling);
    }

    /// <summary>Fills in distances, and predecessors if asked. False leaves that to the search over blocks.</summary>
    public bool TryToAll(Stop from, Span<double> distances, Span<long> predecessors)
    {
        if (!CanServe || from.IsFree || !(Method == Method.Auto ? TryShells(from) : TryCells(from)))
        {
            return false;
        }

        _graph.Publish(_planner.Settings.Limit, distances, predecessors);
        return true;
    }

    private bool TryCells(Stop from)
    {
        if (Method is not (Method.WangXue or Method.Paper)
            || !_cells.TrySort(ReportAll(from), BoxSearch.CellsPerRadius, Ceiling))
        {
            return false;
        }

        _space.Meter.Method = Method;
        BoxSearch.Run(from, ICellSearch.Everywhere, ICellSearch.Everywhere);
        return true;
    }

    private bool TryShells(Stop from)
    {
        double neighbours = Math.Min(_space.Set.NeighboursNear(from.Id, _space.Rules.Radius), _space.Set.Count);
        if (neighbours < (Dimension == 2 ? 400 : 200) || !_shells.Fits(Ceiling))
        {
            return false;
        }

        _space.Meter.Method = Method.Corridor;
        long hopsPerPoint = (200 * Dimension) + (long)(neighbours / 16);
        return _shells.TryRun(ReportAll(from), from, Ceiling, hopsPerPoint);
    }

    // The paper's query algorithm, but for its last step.
    private RouteStatus? TryPrintedBoxes(Stop from, Stop to, double straight)
    {
        var schedule = Schedule.For(_space.Set.Tree, _space.Rules.Radius, straight, _planner.Settings.PaperConstant);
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
        double neighbours = _space.Set.NeighboursNear(from.Id, _space.Rules.Radius);
        double detour = Dimension == 2 ? 10 / (neighbours * neighbours) : Dimension * Dimension / (3 * neighbours);
        for (detour = Math.Max(detour, 1e-11); detour < 0.5; detour *= 4)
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
        Arena arena = StartPass();
        double ceiling = Math.Min(Math.BitIncrement(bound), Ceiling);
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(_space.Set.Metric, from.Point, to.Point, straight, Math.Max(ceiling - straight, 0));
        var slots = new NativeList<int>(arena);
        _space.Set.BoxIndex.Report(box, int.MaxValue, arena, ref slots);
        _space.Meter.PointsReported += slots.Count;
        RouteStatus? status = Search(BoxSearch, slots.Span, from, to, ceiling);
        return status == RouteStatus.Found || ceiling == Ceiling ? status : null;
    }

    // Null if the points defeat the cells.
    private RouteStatus? Search(ICellSearch search, ReadOnlySpan<int> slots, Stop from, Stop to, double ceiling)
    {
        Debug.Assert(slots.Contains(_space.Set.Tree.SlotOf(from.Id)) && slots.Contains(_space.Set.Tree.SlotOf(to.Id)));
        if (!_cells.TrySort(slots, search.CellsPerRadius, ceiling))
        {
            return null;
        }

        int cell = _cells.CellOf(to.Point);
        _space.Meter.Method = Method;
        search.Run(from, to.Id, cell);
        return _graph.TryTraceBack(to.Id, cell) ? RouteStatus.Found : RouteStatus.Unreachable;
    }

    // The whole graph, as far as the limit lets a route go.
    private ReadOnlySpan<int> ReportAll(Stop from)
    {
        (Arena arena, Tree tree) = (StartPass(), _space.Set.Tree);
        (Box source, double limit) = (new(from.Point), _space.Set.Metric.OuterLimit(Ceiling));
        var list = new NativeList<int>(arena);
        tree.Kernels.FindNear(source, limit, int.MaxValue, ref list, out Span<int> seats);
        int* slots = arena.Allocate<int>((long)seats.Length * Block.Size);
        int count = 0;
        foreach (int seat in seats)
        {
            int block = tree.ChildAt(seat);
            for (uint lanes = tree.LanesAt(seat) & tree.Kernels.Near(tree.BlockAt(block), source, limit); lanes != 0;)
            {
                slots[count++] = (block << Block.Shift) + Bits.Take(ref lanes);
            }
        }

        _space.Meter.PointsReported += count;
        return new(slots, count);
    }

    private Arena StartPass()
    {
        _space.Meter.ThrowIfCancelled();
        _space.Meter.Passes++;
        _space.Scratch.Reset();
        return _space.Scratch;
    }
}
