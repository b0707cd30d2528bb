using FastOracle.Geometry;
using FastOracle.Monitoring;

namespace FastOracle.Search.Corridor;

/// <summary>The labels of a <see cref="Sweep"/>, and how they are offered.</summary>
internal interface ISweepKernel
{
    /// <summary>In a sweep from the source, no route through a group's labels has more slack left than this.</summary>
    double SlackIn(int group);

    /// <summary>The lanes of a group whose labels have improved since they were last offered.</summary>
    uint Dirty(int group);

    /// <summary>Offers some of a group's labels to a run of groups.</summary>
    void Spread(int group, uint lanes, int first, int end);
}

/// <summary>
/// Corrects labels along a <see cref="CorridorPoints"/>: always the first group with a dirty lane next, and no heap.
/// Labels start at the most that a route within the bound could have, so relaxing prunes by itself.
/// </summary>
internal static class Sweep
{
    /// <summary>
    /// What <see cref="Run"/> returns when correcting labels takes too long, as it can in the worst case.
    /// </summary>
    public const int GaveUp = -1;

    // Points are scanned about once each where the order suits them. Far more than that, and a heap would be faster.
    private const long MostScansOfPoint = 6;
    private const long SpareScans = 64;

    /// <summary>
    /// Sweeps from the source, or <paramref name="backward"/> from the target. It returns the last place reached.
    /// </summary>
    public static int Run<TKernel>(
        SearchContext context, in CorridorPoints points, ref TKernel kernel, bool backward = false)
        where TKernel : struct, ISweepKernel
    {
        WorkCounters counters = context.Counters;
        Metric metric = context.Set.Metric;
        int groups = points.Groups;
        int start = backward ? points.Target : points.Source;

        // A hop gains at most a radius on the target, and can lose at most half the slack.
        double margin = (Margins.Frame * points.Bound) + (Margins.Length * metric.SphereRadius);
        double gain = context.Graph.Radius + margin;
        double loss = Math.Min(gain, (0.5 * (points.Bound - points.LeftAt(points.Source))) + margin);
        (double behind, double ahead, int step) = backward ? (gain, loss, -1) : (loss, gain, 1);
        long mostScans = counters.PointsScanned + (MostScansOfPoint * points.Count) + SpareScans;
        int last = start;
        for (int group = start / CorridorPoints.Group; (uint)group < (uint)groups;)
        {
            uint lanes = kernel.Dirty(group);
            if (lanes == 0)
            {
                group += step;
                continue;
            }

            behind = backward ? behind : double.MinNative(loss, (0.5 * kernel.SlackIn(group)) + margin);
            (int first, int end) = points.Window(group, lanes, behind, ahead);
            kernel.Spread(group, lanes, first, end);
            last = Math.Max(last, (group * CorridorPoints.Group) + BitOperations.Log2(lanes));
            group = backward ? end - 1 : first;
            counters.HopsTested += (long)(end - first) * CorridorPoints.Group * BitOperations.PopCount(lanes);
            counters.Poll();
            if ((counters.PointsScanned += BitOperations.PopCount(lanes)) > mostScans)
            {
                return GaveUp;
            }
        }

        return last;
    }
}
