using BenchmarkDotNet.Attributes;

namespace FastOracle.Benchmarks;

/// <summary>The public queries, whose time is that of the search kernels. A warm one must allocate nothing.</summary>
public class Queries : UniformPoints
{
    private const int Pairs = 16;

    private Searcher _searcher = null!;
    private double[] _distances = [];

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double SparseRoute() => Routes(_searcher, 12, Method.Auto);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double DenseRoute() => Routes(_searcher, 500, Method.Auto);

    [Benchmark]
    public void FromOneSource() => _searcher.DistancesFrom(0, RadiusFor(50), _distances);

    protected override void Start()
    {
        _searcher = Oracle.CreateSearcher();
        _distances = new double[Count];

        using Oracle narrow = Build(128);
        using Searcher plain = narrow.CreateSearcher();
        FromOneSource();
        ExpectClose(_distances[1], plain.Distance(0, 1, RadiusFor(50)));
        ExpectClose(SparseRoute(), Routes(plain, 12, Method.AStar));
        ExpectClose(DenseRoute(), Routes(plain, 500, Method.AStar));

        long before = GC.GetAllocatedBytesForCurrentThread();
        SparseRoute();
        DenseRoute();
        FromOneSource();
        Expect(GC.GetAllocatedBytesForCurrentThread() == before, "A warm query allocated managed memory.");
    }

    protected override void Finish() => _searcher.Dispose();

    private static void ExpectClose(double got, double truth) =>
        Expect(Math.Abs(got - truth) <= 1e-11 * truth, $"The length is {got}, but at 128 bits it is {truth}.");

    /// <summary>The total length of the routes that exist.</summary>
    private double Routes(Searcher searcher, double degree, Method method)
    {
        double radius = RadiusFor(degree);
        double total = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            double length = searcher.Route(2 * pair, (2 * pair) + 1, radius, new() { Method = method }).Length;
            total += double.IsFinite(length) ? length : 0;
        }

        return total;
    }
}
