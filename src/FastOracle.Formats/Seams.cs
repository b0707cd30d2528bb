namespace FastOracle.Formats;

/// <summary>Keeps a drawing from joining two stops the long way, where their hop wraps round an axis.</summary>
/// <param name="periods">Each axis's period, or 0 if it does not wrap.</param>
internal sealed class Seams(IReadOnlyList<double> periods)
{
    public static readonly Seams None = new([]);

    public bool AreCrossed(double[] from, double[] to) =>
        Enumerable.Range(0, periods.Count).Any(axis => Step(from, to, axis) != to[axis] - from[axis]);

    /// <summary>
    /// The lines of a route. A hop that wraps is cut in half: one half leaves, and the other arrives.
    /// </summary>
    public List<List<double[]>> Cut(IReadOnlyList<double[]> stops)
    {
        List<List<double[]>> lines = [[stops[0]]];
        foreach ((double[] from, double[] to) in stops.Zip(stops.Skip(1)))
        {
            if (AreCrossed(from, to))
            {
                lines[^1].Add([.. from.Select((at, axis) => at + (Step(from, to, axis) / 2))]);
                lines.Add([[.. to.Select((at, axis) => at - (Step(from, to, axis) / 2))]]);
            }

            lines[^1].Add(to);
        }

        return lines;
    }

    private double Step(double[] from, double[] to, int axis) =>
        periods[axis] > 0 ? Math.IEEERemainder(to[axis] - from[axis], periods[axis]) : to[axis] - from[axis];
}
