using FastOracle.Simd;

namespace FastOracle.Tests.Simd;

/// <summary>Each operation of each width against scalar code, on numbers that often tie.</summary>
public unsafe class VectorTests
{
    private const int Lanes = 8;

    private static readonly double[] Numbers =
        [0, 1, -1, 0.1, Math.BitIncrement(0.1), 2.5, 1e150, 5e-324, double.PositiveInfinity, double.NaN];

    [Test]
    public void At_128_bits() => Check<Lanes128>();

    [Test]
    public void At_256_bits() => Check<Lanes256>();

    [Test]
    public void At_512_bits() => Check<Lanes512>();

    private static void Check<TV>() where TV : struct, IVector<TV>
    {
        var random = new Random(1);
        double* rows = stackalloc double[5 * Lanes];
        float* floats = stackalloc float[Lanes];
        double* a = rows, b = a + Lanes, c = b + Lanes, d = c + Lanes, got = d + Lanes;
        void Gives(TV vector, Func<int, double> lane, string name)
        {
            TV.Store(got, vector);
            double[] truth = [.. Enumerable.Range(0, TV.Count).Select(lane)];
            Assert.That(new Span<double>(got, TV.Count).SequenceEqual(truth), name);
        }

        void Picks(uint bits, Func<int, bool> lane, string name) =>
            Assert.That(bits, Is.EqualTo(Enumerable.Range(0, TV.Count).Sum(i => lane(i) ? 1 << i : 0)), name);

        for (int round = 0; round < 400; round++)
        {
            // The least and the greatest of NaN differ between CPUs, so every other round has none.
            bool hasNaN = round % 2 == 0;
            random.GetItems(Numbers.AsSpan(hasNaN ? .. : ..^1), new Span<double>(rows, 4 * Lanes));
            for (int i = 0; i < Lanes; i++)
            {
                floats[i] = (float)a[i];
            }

            (TV va, TV vb, TV vc, TV vd) = (TV.Load(a), TV.Load(b), TV.Load(c), TV.Load(d));
            uint bits = (uint)random.Next();
            Gives(va + vb, i => a[i] + b[i], "+");
            Gives(va - vb, i => a[i] - b[i], "-");
            Gives(va * vb, i => a[i] * b[i], "*");
            Gives(va / vb, i => a[i] / b[i], "/");
            Gives(TV.Minus(va, b), i => a[i] - b[i], "Minus");
            Gives(TV.Of(*a), _ => *a, "Of");
            Gives(TV.Load(floats), i => floats[i], "Load");
            Gives(TV.Sqrt(va), i => Math.Sqrt(a[i]), "Sqrt");
            Gives(TV.Abs(va), i => Math.Abs(a[i]), "Abs");
            Gives(TV.Ceiling(va), i => Math.Ceiling(a[i]), "Ceiling");
            Gives(TV.IfBelow(va, vb, vc, vd), i => a[i] < b[i] ? c[i] : d[i], "IfBelow");
            Gives(TV.IfAtMost(va, vb, vc, vd), i => a[i] <= b[i] ? c[i] : d[i], "IfAtMost");
            Gives(TV.IfSet(bits, vc, vd), i => ((bits >> i) & 1) == 1 ? c[i] : d[i], "IfSet");
            Picks(TV.Below(va, vb), i => a[i] < b[i], "Below");
            Picks(TV.AtMost(va, vb), i => a[i] <= b[i], "AtMost");
            Picks(TV.AtMostAndBelow(va, vb, vc, vd), i => a[i] <= b[i] && c[i] < d[i], "AtMostAndBelow");
            if (!hasNaN)
            {
                double[] all = new Span<double>(a, TV.Count).ToArray();
                Gives(TV.Min(va, vb), i => Math.Min(a[i], b[i]), "Min");
                Gives(TV.Max(va, vb), i => Math.Max(a[i], b[i]), "Max");
                Assert.That((TV.MinAcross(va), TV.MaxAcross(va)), Is.EqualTo((all.Min(), all.Max())));
            }
        }
    }
}
