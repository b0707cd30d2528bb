namespace FastOracle.Experiments;

/// <summary>The time of a query against n and against r, for pairs half the cube's side apart.</summary>
internal static class QueryTime
{
    /// <summary>The seconds for one method at one size. Above the plane, a slower one stops at three sizes.</summary>
    private const double Budget = 0.15;

    private static readonly string[] Methods = ["paper, printed c'", "paper, least c'", "A*, stored edges", "default"];

    public static void AgainstCount(Page page) => Run(page, "n", dimension =>
        from power in Enumerable.Range(13, 8)
        select new Size(1 << power, _ => dimension switch { 2 => 0.05, 3 => 0.12, _ => 0.2 }));

    public static void AgainstRadius(Page page) => Run(page, "r", _ =>
        from power in Enumerable.Range(6, 8)
        select new Size(1 << 17, cloud => cloud.RadiusFor(1 << power)));

    private static void Run(Page page, string variable, Func<int, IEnumerable<Size>> sizes)
    {
        (List<string[]> rows, List<Panel> panels) = ([], []);
        foreach (int dimension in Cloud.Dimensions)
        {
            List<(double X, double Y)>[] curves = Curves(dimension, variable, sizes(dimension));
            panels.Add(new($"d = {dimension}", variable, "microseconds a query"));
            for (int method = 0; method < Methods.Length; method++)
            {
                panels[^1].Measured(Methods[method], method, curves[method]);
            }

            // In the plane, the printed constant tries boxes at the four largest sizes, and those are fitted.
            curves[0] = dimension == 2 ? curves[0][^4..] : curves[0];
            string theorem = variable == "n"
                ? dimension == 2 ? "0 to 0.5" : $"1, then 0 to {1 - (1.0 / dimension):0.##}"
                : dimension == 2 ? "-2" : $"0, then {1 - (2 * dimension)}";
            string[] fits = [.. curves.Select(curve => $"{Measure.Exponent(curve):F2}")];
            string classic = dimension != 2 ? "none" : variable == "n" ? "1" : "0";
            rows.Add([$"{dimension}", theorem, .. fits[..2], classic, .. fits[2..]]);
        }

        page.Write(["d", "the paper's bound", .. Methods[..2], "Sedgewick and Vitter's", .. Methods[2..]], rows);
        page.Draw(panels);
    }

    private static List<(double X, double Y)>[] Curves(int dimension, string variable, IEnumerable<Size> sizes)
    {
        double least = new Passes(dimension, 300).LeastConstant();
        List<(double X, double Y)>[] curves = [.. Methods.Select(_ => new List<(double, double)>())];
        foreach (Size size in sizes)
        {
            using var cloud = new Cloud(dimension, size.Count);
            double radius = size.Radius(cloud);
            Pair[] pairs = cloud.Pairs(300, 0.49, 0.51);
            double Query(Pair pair, Method method, double constant = 0) => cloud.Searcher.Distance(
                pair.From, pair.To, radius, new() { Method = method, PaperConstant = constant });
            Func<Pair, double>[] queries =
            [
                pair => Query(pair, Method.Paper),
                pair => Query(pair, Method.Paper, least),
                new StoredAStar(cloud, radius).Distance,
                pair => Query(pair, Method.Auto),
            ];
            for (int method = 0; method < queries.Length; method++)
            {
                if (dimension == 2 || curves[method].Count < 3 || curves[method][^1].Y < 1e6 * Budget)
                {
                    double seconds = MeanSeconds(pairs, queries[method], queries[^1]);
                    curves[method].Add((variable == "n" ? size.Count : radius, 1e6 * seconds));
                }
            }
        }

        return curves;
    }

    // A pair's first run checks the answer, and makes the edges that A* is allowed to have stored. Its second is timed.
    private static double MeanSeconds(Pair[] pairs, Func<Pair, double> query, Func<Pair, double> check)
    {
        List<double> times = [];
        for (double spent = 0; times.Count < pairs.Length && spent < Budget; spent += times[^1])
        {
            Pair pair = pairs[times.Count];
            spent += Measure.Seconds(() => Measure.Agree(check(pair), query(pair))) / 4;
            times.Add(Measure.Seconds(() => query(pair)));
        }

        return times.Average();
    }

    private sealed record Size(int Count, Func<Cloud, double> Radius);
}
