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

    [Test]
    public void Words_at_256_bits() => CheckWords<Words256>();

    [Test]
    public void Words_at_512_bits() => CheckWords<Words512>();

    private static double WithLastByte(double value, long last) =>
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) & ~0xFFL) | last);

    private static void CheckWords<TW>() where TW : struct, IWords<TW>
    {
        var random = new Random(1);
        uint* a = stackalloc uint[4 * TW.Count];
        uint* b = a + TW.Count, c = b + TW.Count, got = c + TW.Count;
        void Gives(TW vector, Func<int, uint> lane, string name)
        {
            TW.Store(got, vector);
            uint[] truth = [.. Enumerable.Range(0, TW.Count).Select(lane)];
            Assert.That(new Span<uint>(got, TW.Count).SequenceEqual(truth), name);
        }

        void GivesFloats(TW vector, Func<int, float> lane, string name) =>
            Gives(vector, i => BitConverter.SingleToUInt32Bits(lane(i)), name);

        void Picks(uint bits, Func<int, bool> lane, string name) =>
            Assert.That(bits, Is.EqualTo(Enumerable.Range(0, TW.Count).Sum(i => lane(i) ? 1 << i : 0)), name);

        uint[] numbers = [0, 1, 3, 16_777_217, int.MaxValue, 1u << 31, uint.MaxValue];
        for (int round = 0; round < 200; round++)
        {
            random.GetItems(numbers, new Span<uint>(a, 3 * TW.Count));
            (TW va, TW vb, TW vc) = (TW.Load(a), TW.Load(b), TW.Load(c));
            Gives(TW.Indices, i => (uint)i, "Indices");
            Gives(va + vb, i => a[i] + b[i], "+");
            Gives(va - vb, i => a[i] - b[i], "-");
            Gives(TW.Min(va, vb), i => Math.Min(a[i], b[i]), "Min");
            Gives(TW.Max(va, vb), i => Math.Max(a[i], b[i]), "Max");
            Gives(TW.IfBelow(va, vb, vc, TW.Of(7)), i => a[i] < b[i] ? c[i] : 7, "IfBelow");
            Picks(TW.Below(va, vb), i => a[i] < b[i], "Below");
            Picks(TW.AtMost(va, vb), i => a[i] <= b[i], "AtMost");
            Assert.That(TW.MinAcross(va), Is.EqualTo(new Span<uint>(a, TW.Count).ToArray().Min()));

            (TW x, TW y) = (TW.ToFloats(va), TW.ToFloats(vb));
            float X(int i) => (int)a[i];
            float Y(int i) => (int)b[i];
            GivesFloats(TW.AddFloats(x, y), i => X(i) + Y(i), "AddFloats");
            GivesFloats(TW.SubtractFloats(x, y), i => X(i) - Y(i), "SubtractFloats");
            GivesFloats(TW.SqrtOfFloats(TW.MultiplyFloats(x, x)), i => MathF.Sqrt(X(i) * X(i)), "SqrtOfFloats");
            Gives(TW.OnesIfAbove(x, y, vc), i => X(i) > Y(i) ? uint.MaxValue : c[i], "OnesIfAbove");
            Gives(TW.Truncate(TW.MultiplyFloats(x, TW.OfFloat(0.3f))), i => (uint)(int)(X(i) * 0.3f), "Truncate");
        }
    }

    private static void Check<TV>() where TV : struct, IVector<TV>
    {
        var random = new Random(1);
        double* rows = stackalloc double[5 * Lanes];
        ushort* wholes = stackalloc ushort[Lanes];
        uint* truncated = stackalloc uint[Lanes];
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
                wholes[i] = (ushort)random.Next();
            }

            (TV va, TV vb, TV vc, TV vd) = (TV.Load(a), TV.Load(b), TV.Load(c), TV.Load(d));
            uint bits = (uint)random.Next();
            Gives(va + vb, i => a[i] + b[i], "+");
            Gives(va - vb, i => a[i] - b[i], "-");
            Gives(va * vb, i => a[i] * b[i], "*");
            Gives(va / vb, i => a[i] / b[i], "/");
            Gives(TV.Minus(va, b), i => a[i] - b[i], "Minus");
            Gives(TV.Of(*a), _ => *a, "Of");
            Gives(TV.Load(wholes), i => wholes[i], "Load");
            Gives(TV.Places, i => (1L << 52) + i, "Places");
            Gives(TV.WithPlaces(TV.Of(1.1), TV.Places), i => WithLastByte(1.1, i), "WithPlaces");
            TV.Store(truncated, TV.Load(wholes) * TV.Of(1.75));
            Picks((1u << TV.Count) - 1, i => truncated[i] == wholes[i] * 7 / 4, "Store");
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
