using FastOracle.Formats;

namespace FastOracle.Cli;

/// <summary>Hands the rows of a file to the engine.</summary>
internal static class OracleBuilder
{
    /// <summary>The oracle of these points and their values, whose memory is then freed.</summary>
    public static Oracle Build(LoadedPoints points, IReadOnlyList<ValueColumn> columns, OracleOptions options)
    {
        using (points)
        {
            var oracle = new Oracle(points.Coordinates, points.Dimension, options with
            {
                SphereRadius = points.SphereRadius,
                AllowHoles = points.Count < points.Rows,
            });
            foreach ((int at, ValueColumn column) in columns.Index())
            {
                double Value(long row) => points.Values[((int)row * columns.Count) + at];
                long[] ids = [.. Enumerable.Range(0, points.Rows).Select(row => (long)row)
                    .Where(row => Value(row) != column.Default && !double.IsNaN(Value(row)))];
                Store(oracle, column.Role, ids, [.. ids.Select(Value)]);
            }

            return oracle;
        }
    }

    private static void Store(Oracle oracle, ValueRole role, long[] ids, double[] values)
    {
        switch (role)
        {
            case ValueRole.Cost:
                oracle.SetCosts(ids, values);
                break;
            case ValueRole.Range:
                oracle.SetRanges(ids, values);
                break;
            case ValueRole.Categories:
                oracle.SetCategories(ids, [.. values.Select(value => (uint)value)]);
                break;
        }
    }
}
