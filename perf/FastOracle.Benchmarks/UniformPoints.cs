using BenchmarkDotNet.Attributes;

namespace FastOracle.Benchmarks;

/// <summary>An oracle over seeded points in the unit cube, in each dimension and at each width this CPU has.</summary>
public abstract class UniformPoints
{
    protected const int Count = 100_000;

    public static IEnumerable<int> Widths => ((int[])[128, 256, 512]).Where(bits => bits <= Oracle.VectorBits);

    [Params(2, 3, Priority = -1)]
    public int Dimension { get; set; }

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    protected double[] Coordinates { get; private set; } = [];

    protected Oracle Oracle { get; private set; } = null!;

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        Coordinates = [.. Enumerable.Range(0, Count * Dimension).Select(_ => random.NextDouble())];
        Oracle = Build(Bits);
        Start();
    }

    [GlobalCleanup]
    public void Cleanup()
    {
        Finish();
        Oracle.Dispose();
    }

    protected static void Expect(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidOperationException(fault);
        }
    }

    /// <summary>Takes what the benchmarks need, and checks their answers.</summary>
    protected abstract void Start();

    protected abstract void Finish();

    protected Oracle Build(int bits) => new(Coordinates, Dimension, new() { Index = IndexKind.Tree }, bits);

    /// <summary>The radius that gives a point this many neighbours on average.</summary>
    protected double RadiusFor(double degree) =>
        Math.Pow(degree / Count / (Dimension == 2 ? Math.PI : 4 * Math.PI / 3), 1.0 / Dimension);
}
