namespace FastOracle.Cli;

/// <summary>The box around the points.</summary>
internal static class PointBounds
{
    /// <summary>The least and the greatest coordinate along each axis; empty if there are no points.</summary>
    public static (double[] Min, double[] Max) Bounds(this Dataset data)
    {
        double[] min = [.. Enumerable.Repeat(double.PositiveInfinity, data.Count > 0 ? data.Dimension : 0)];
        double[] max = [.. min.Select(bound => -bound)];
        Span<double> point = stackalloc double[data.Dimension];
        for (long row = 0; row < data.Rows; row++)
        {
            bool exists = data.TryGetPoint(row, point);
            for (int axis = 0; exists && axis < min.Length; axis++)
            {
                min[axis] = double.MinNative(min[axis], point[axis]);
                max[axis] = double.MaxNative(max[axis], point[axis]);
            }
        }

        return (min, max);
    }
}
