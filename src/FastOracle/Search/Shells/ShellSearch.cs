using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Monitoring;

namespace FastOracle.Search.Shells;

/// <summary>
/// Distances from one source among dense points, in time that does not grow with the density. It settles shells around
/// the source, half a radius thick, from the inside out, and <see cref="Needles"/> find each point's best offer.
/// </summary>
/// <remarks>
/// A route's excess over the straight line never falls along it. Two hops in a row span more than a radius, so a route
/// that has them both beyond a shell's inner edge, and ends in that shell, has an excess of half a radius. With less,
/// it therefore comes from an inner shell either directly or through one stop, in this shell or just outside it, and a
/// fixed round of offers finds it. The other points are <em>stragglers</em>, and take offers until none improves.
/// </remarks>
internal sealed unsafe class ShellSearch : ISearch
{
    /// <summary>No hop goes further than this many shells.</summary>
    private const int Reach = 2;

    /// <summary>In radii, a little under the half that the remarks prove.</summary>
    private const double SettledExcess = 0.49;

    // With more stragglers than this share of the points, and a few, obstacles have spoilt the order of the shells.
    private const int PointsForStraggler = 32;
    private const int SpareStragglers = 64;

    private readonly SearchContext _context;
    private readonly Subgraph _graph;
    private readonly Needles _needles;
    private double _thickness;
    private double _settledExcess;
    private int* _stragglers;

    public ShellSearch(SearchContext context)
    {
        _context = context;
        _graph = new(context);
        _needles = Needles.Create(context, _graph);
    }

    public Searches Name => Searches.Shells;

    public Coverage Coverage => new(Wanted.Field, Demands.Usual, Guarantees.Plain);

    public Progress Begin(in Request request, in Plan plan)
    {
        // Each shell takes memory, though it may be empty.
        PointSet set = _context.Set;
        if (!_graph.CanServe || !(Math.Min(set.Tree.Diagonal(), request.Limit) / _context.Graph.Radius < 1 + set.Count))
        {
            return Progress.GaveUp;
        }

        Stop from = request.From.Only;
        double ceiling = Margins.Above(request.Limit, set.Metric);
        _context.Counters.Method = Method.Corridor;
        return TryRun(_graph.ReportWithin(from.Point, ceiling), from, ceiling, plan.HopsPerPoint)
            ? Progress.Done
            : Progress.GaveUp;
    }

    public bool ListMore(in Request request, Field field) => _graph.ListMore(request.Limit, field);

    // Gives up once it has tested too many hops for each point that it has come to, or has left too many stragglers.
    private bool TryRun(ReadOnlySpan<int> slots, Stop from, double ceiling, long hopsPerPoint)
    {
        WorkCounters counters = _context.Counters;
        double radius = _context.Graph.Radius;
        _thickness = radius / Reach * (1 + Margins.Count);
        _settledExcess = SettledExcess * radius;
        Sort(slots, from.Point, ceiling);
        _needles.Begin(from, 0);
        _needles.MostHops = counters.HopsTested + (hopsPerPoint * (_graph.Count / Block.Size));
        _stragglers = _context.Scratch.Allocate<int>(_graph.Groups);
        for (int shell = 0, stragglers = 0; shell < _graph.Groups; shell++)
        {
            _needles.MostHops += hopsPerPoint * _graph.SizeOf(shell);
            Settle(shell);
            stragglers += _stragglers[shell];
            counters.PointsScanned += _graph.SizeOf(shell);
            counters.Fraction = (double)_graph.EndOf(shell) / _graph.Count;
            if (counters.HopsTested > _needles.MostHops
                || stragglers > SpareStragglers + (_graph.Count / PointsForStraggler))
            {
                return false;
            }
        }

        return CorrectStragglers();
    }

    private void Sort(ReadOnlySpan<int> slots, Point source, double ceiling)
    {
        Tree tree = _context.Set.Tree;
        Metric metric = _context.Set.Metric;
        double* shellOf = _context.Scratch.Allocate<double>(slots.Length);
        double last = 0;
        double scale = 1 / _thickness;
        for (int i = 0; i < slots.Length; i++)
        {
            shellOf[i] = Math.Sqrt(metric.Squared(source, tree.PointAt(slots[i]))) * scale;
            last = double.MaxNative(last, shellOf[i]);
        }

        _graph.Sort(slots, shellOf, (int)last + 1, ceiling);
    }

    private void Settle(int shell)
    {
        for (int inner = shell - 1; inner >= Math.Max(shell - Reach, 0); inner--)
        {
            _needles.Offer(inner, shell);
        }

        _needles.Offer(shell, shell);

        // A stop outside the shell is no further out than the excess of the point that it helps.
        double excess = Survey(shell);
        if (shell > 0 && shell + 1 < _graph.Groups)
        {
            double farthest = ((shell + 1 + Margins.Count) * _thickness) + Math.Min(excess, _settledExcess);
            if (_needles.Offer(shell - 1, shell + 1, farthest) < double.PositiveInfinity)
            {
                _needles.Offer(shell + 1, shell);
            }
        }
    }

    // Counts a shell's stragglers so far, and returns its greatest excess.
    private double Survey(int shell)
    {
        double most = 0;
        int stragglers = 0;
        for (int at = _graph.StartOf(shell), end = _graph.EndOf(shell); at < end; at++)
        {
            double excess = _graph.Labels[at] - _needles.Ranges[at];
            most = double.MaxNative(most, excess);
            stragglers += excess > _settledExcess ? 1 : 0;
        }

        _stragglers[shell] = stragglers;
        return most;
    }

    // Every shell before the present one has heard its neighbours' present labels.
    private bool CorrectStragglers()
    {
        for (int shell = 0; shell < _graph.Groups && _context.Counters.HopsTested <= _needles.MostHops;)
        {
            bool hasImproved = false;
            int first = Math.Max(shell - Reach, 0);
            int last = Math.Min(shell + Reach, _graph.Groups - 1);
            for (int other = first; _stragglers[shell] > 0 && other <= last; other++)
            {
                hasImproved |= _needles.Offer(other, shell, settledExcess: _settledExcess) < double.PositiveInfinity;
            }

            shell = hasImproved ? first : shell + 1;
        }

        return _context.Counters.HopsTested <= _needles.MostHops;
    }
}
