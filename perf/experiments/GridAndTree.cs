using FastOracle.Memory;

namespace FastOracle.Experiments;

/// <summary>The paper's grid beside the tree, on the points that suit it best.</summary>
internal static class GridAndTree
{
    private const int Moves = 100_000;

    public static void Run(Page page)
    {
        List<string[]> rows = [];
        using var arena = new Arena(new NativeHeap());
        foreach ((int dimension, int count) in Cloud.Dimensions.SelectMany(d => new[] { (d, 10_000), (d, 1_000_000) }))
        {
            using Cloud tree = new(dimension, count), grid = new(dimension, count, index: IndexKind.Grid);
            Pair[] pairs = tree.Pairs(100, above: 0.1);
            double Report(Cloud cloud, double detour) =>
                pairs.Average(pair => Boxes.PointsIn(cloud, pair, pair.Straight * (1 + detour), arena));
            string Compare(double detour)
            {
                Measure.Agree(Report(grid, detour), Report(tree, detour));
                double ratio =
                    Measure.Seconds(() => Report(grid, detour)) / Measure.Seconds(() => Report(tree, detour));
                return $"{ratio:F1} ({Report(tree, detour):N0} points)";
            }

            string[] reports = [Compare(1e-8), Compare(1e-5), Compare(1e-2)];
            rows.Add([$"{dimension}", $"{count:N0}", .. reports, $"{MoveSeconds(grid) / MoveSeconds(tree):F1}"]);
        }

        page.Write(["d", "n", "box with W/w - 1 = 1e-8", "1e-5", "1e-2", "a move"], rows);
    }

    private static double MoveSeconds(Cloud cloud)
    {
        var random = new Random(2);
        double[] places = [.. Enumerable.Range(0, Moves * cloud.Dimension).Select(_ => random.NextDouble())];
        return Measure.Seconds(() =>
        {
            for (int i = 0; i < Moves; i++)
            {
                cloud.Oracle.Move(random.Next(cloud.Count), places.AsSpan(i * cloud.Dimension, cloud.Dimension));
            }
        });
    }
}
