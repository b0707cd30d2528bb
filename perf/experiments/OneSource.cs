namespace FastOracle.Experiments;

/// <summary>Distances from one source on a million points, as the edges grow 200 times more numerous.</summary>
internal static class OneSource
{
    private static readonly int[] Neighbours = [50, 200, 500, 2000, 10_000];
    private static readonly (string Name, Method Method)[] Methods =
        [("default", Method.Auto), ("wang-xue", Method.WangXue)];

    public static void Run(Page page)
    {
        (List<string[]> rows, List<Panel> panels) = ([], []);
        foreach (int dimension in Cloud.Dimensions[..2])
        {
            using var cloud = new Cloud(dimension, 1_000_000);
            panels.Add(new($"d = {dimension}", "k, neighbours of a point", "nanoseconds a point"));
            double[][] times = [.. Neighbours.Select(neighbours => Time(cloud, cloud.RadiusFor(neighbours)))];
            for (int method = 0; method < Methods.Length; method++)
            {
                double[] own = [.. times.Select(row => row[method])];
                string[] cells = [.. own.Select(time => $"{time:N0}"), $"{own[^1] / own[0]:F1}"];
                rows.Add([$"{dimension}", Methods[method].Name, .. cells]);
                panels[^1].Measured(Methods[method].Name, method, Neighbours.Select(k => (double)k).Zip(own));
            }
        }

        page.Write(["d", "method", .. Neighbours.Select(k => $"k = {k:N0}"), "last over first"], rows);
        page.Draw(panels);
    }

    // Each method's nanoseconds a point. The default's is the least of three runs, the first of which takes its memory.
    private static double[] Time(Cloud cloud, double radius)
    {
        double[][] distances = [.. Methods.Select(_ => new double[cloud.Count])];
        double Run(int i) => Measure.Seconds(() =>
            cloud.Searcher.DistancesFrom(0, radius, distances[i], new() { Method = Methods[i].Method }));
        double[] times = [new[] { Run(0), Run(0), Run(0) }.Min(), Run(1)];
        foreach ((double a, double b) in distances[0].Zip(distances[1]))
        {
            Measure.Agree(a, b);
        }

        return [.. times.Select(seconds => 1e9 * seconds / cloud.Count)];
    }
}
