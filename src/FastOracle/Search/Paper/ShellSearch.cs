using FastOracle.Geometry;
using FastOracle.Indexing;

namespace FastOracle.Search.Paper;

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
internal sealed unsafe class ShellSearch(Workspace space, Subgraph graph, Needles needles)
{
    /// <summary>No hop goes further than this many shells.</summary>
    private const int Reach = 2;

    private double _thickness;
    private double _settledExcess;
    private int* _stragglers;

    /// <summary>Whether the points are more than one hop across, and fill few enough shells.</summary>
    public bool Fits(double ceiling)
    {
        double hops = Math.Min(space.Set.Tree.Diagonal(), ceiling) / space.Rules.Radius;
        return hops > 1 && hops < space.Set.Count / 16;
    }

    /// <summary>
    /// Labels some points, which hold the source. It returns false as soon as it has tested more than
    /// <paramref name="hopsPerPoint"/> hops for each point it has come to, or has left too many stragglers.
    /// </summary>
    public bool TryRun(ReadOnlySpan<int> slots, Stop from, double ceiling, long hopsPerPoint)
    {
        Meter meter = space.Meter;
        double radius = space.Rules.Radius;
        (_thickness, _settledExcess) = (radius / Reach * (1 + 1e-6), 0.49 * radius);
        Sort(slots, from.Point, ceiling);
        needles.Begin(from, 0);
        needles.MostHops = meter.HopsTested + (hopsPerPoint * (graph.Count / 16));
        _stragglers = space.Scratch.Allocate<int>(graph.Groups);
        for (int shell = 0, stragglers = 0; shell < graph.Groups; shell++)
        {
            needles.MostHops += hopsPerPoint * graph.SizeOf(shell);
            Settle(shell);
            stragglers += _stragglers[shell];
            meter.PointsScanned += graph.SizeOf(shell);
            meter.Fraction = (double)graph.EndOf(shell) / graph.Count;
            if (meter.HopsTested > needles.MostHops || stragglers > 64 + (graph.Count / 32))
            {
                return false;
            }
        }

        return CorrectStragglers();
    }

    private void Sort(ReadOnlySpan<int> slots, Point source, double ceiling)
    {
        (Tree tree, Metric metric) = (space.Set.Tree, space.Set.Metric);
        double* shellOf = space.Scratch.Allocate<double>(slots.Length);
        (double last, double scale) = (0, 1 / _thickness);
        for (int i = 0; i < slots.Length; i++)
        {
            shellOf[i] = Math.Sqrt(metric.Squared(source, tree.PointAt(slots[i]))) * scale;
            last = double.MaxNative(last, shellOf[i]);
        }

        graph.Sort(slots, shellOf, (int)last + 1, ceiling);
    }

    private void Settle(int shell)
    {
        for (int inner = shell - 1; inner >= Math.Max(shell - Reach, 0); inner--)
        {
            needles.Offer(inner, shell);
        }

        needles.Offer(shell, shell);

        // A stop outside the shell is no further out than the excess of the point that it helps.
        double excess = Survey(shell);
        if (shell > 0 && shell + 1 < graph.Groups)
        {
            double farthest = ((shell + 1 + 1e-6) * _thickness) + Math.Min(excess, _settledExcess);
            if (needles.Offer(shell - 1, shell + 1, farthest) < double.PositiveInfinity)
            {
                needles.Offer(shell + 1, shell);
            }
        }
    }

    // Counts a shell's stragglers so far, and returns its greatest excess.
    private double Survey(int shell)
    {
        (double most, int stragglers) = (0, 0);
        for (int at = graph.StartOf(shell), end = graph.EndOf(shell); at < end; at++)
        {
            double excess = graph.Labels[at] - needles.Ranges[at];
            most = double.MaxNative(most, excess);
            stragglers += excess > _settledExcess ? 1 : 0;
        }

        _stragglers[shell] = stragglers;
        return most;
    }

    // Every shell before the present one has heard its neighbours' present labels.
    private bool CorrectStragglers()
    {
        for (int shell = 0; shell < graph.Groups && space.Meter.HopsTested <= needles.MostHops;)
        {
            bool hasImproved = false;
            (int first, int last) = (Math.Max(shell - Reach, 0), Math.Min(shell + Reach, graph.Groups - 1));
            for (int other = first; _stragglers[shell] > 0 && other <= last; other++)
            {
                hasImproved |= needles.Offer(other, shell, settledExcess: _settledExcess) < double.PositiveInfinity;
            }

            shell = hasImproved ? first : shell + 1;
        }

        return space.Meter.HopsTested <= needles.MostHops;
    }
}
