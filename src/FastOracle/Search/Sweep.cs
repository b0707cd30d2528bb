using FastOracle.Geometry;

namespace FastOracle.Search;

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
/// Corrects labels along a <see cref="Lineup"/>: always the first group with a dirty lane next, and no heap. Labels
/// start at the most that a route within the bound could have, so relaxing prunes by itself.
/// </summary>
internal static class Sweep
{
    /// <summary>
    /// What <see cref="Run"/> returns when correcting labels takes too long, as it can in the worst case.
    /// </summary>
    public const int GaveUp = -1;

    /// <summary>
    /// Sweeps from the source, or <paramref name="backward"/> from the target. It returns the last place reached.
    /// </summary>
    public static int Run<TKernel>(Workspace space, in Lineup lineup, ref TKernel kernel, bool backward = false)
        where TKernel : struct, ISweepKernel
    {
        (Meter meter, Metric metric, int groups) = (space.Meter, space.Set.Metric, lineup.Groups);
        int start = backward ? lineup.Target : lineup.Source;

        // A hop gains at most a radius on the target, and can lose at most half the slack.
        double margin = (1e-13 * lineup.Bound) + (1e-14 * metric.SphereRadius);
        double gain = space.Rules.Radius + margin;
        double loss = Math.Min(gain, (0.5 * (lineup.Bound - lineup.LeftAt(lineup.Source))) + margin);
        (double behind, double ahead, int step) = backward ? (gain, loss, -1) : (loss, gain, 1);
        long mostScans = meter.PointsScanned + (6L * lineup.Count) + 64;
        int last = start;
        for (int group = start / Lineup.Group; (uint)group < (uint)groups;)
        {
            uint lanes = kernel.Dirty(group);
            if (lanes == 0)
            {
                group += step;
                continue;
            }

            behind = backward ? behind : double.MinNative(loss, (0.5 * kernel.SlackIn(group)) + margin);
            (int first, int end) = lineup.Window(group, lanes, behind, ahead);
            kernel.Spread(group, lanes, first, end);
            last = Math.Max(last, (group * Lineup.Group) + BitOperations.Log2(lanes));
            group = backward ? end - 1 : first;
            meter.HopsTested += (long)(end - first) * Lineup.Group * BitOperations.PopCount(lanes);
            meter.Poll();
            if ((meter.PointsScanned += BitOperations.PopCount(lanes)) > mostScans)
            {
                return GaveUp;
            }
        }

        return last;
    }
}
