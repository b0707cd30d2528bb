using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>A matrix in memory, or its transpose: the doubles from one row to the next, and from one column.</summary>
internal readonly unsafe struct Strided(double* first, nint rowStep, nint columnStep = 1)
{
    public double* First => first;

    public nint RowStep => rowStep;

    public nint ColumnStep => columnStep;
}

/// <summary>
/// The arithmetic of the hierarchy: products in which sums are minima, and products are sums. A minimum does not depend
/// on its order, and no kernel reads what it writes, so every vector width gives the same bits.
/// </summary>
/// <remarks>Every run of columns may be read and written up to the next multiple of <see cref="Step"/>.</remarks>
internal abstract unsafe class MinPlus
{
    /// <summary>The doubles in the widest vector.</summary>
    public const int Step = 8;

    public static MinPlus Create(Specialization kind) => kind.Create<Factory, MinPlus>(default);

    [MethodImpl(AggressiveInlining)]
    public static int Padded(int count) => (count + Step - 1) & -Step;

    /// <summary>Lowers c[i][j] to the least a[i][k] + b[k][j].</summary>
    /// <param name="c">The result. It shares no memory with the others.</param>
    /// <param name="a">The left factor, which alone may be a transpose.</param>
    /// <param name="b">The right factor.</param>
    /// <param name="size">The counts of i, k and j.</param>
    /// <param name="isLower">Only the entries below the diagonal are wanted.</param>
    public abstract void Multiply(
        Strided c, Strided a, Strided b, (int Rows, int Inner, int Columns) size, bool isLower = false);

    /// <summary>Floyd and Warshall's closure of a small square whose diagonal is 0.</summary>
    public abstract void Close(Strided square, int count);

    /// <summary>For each listed row of a table: the least x[j] + row[j]. The x are padded with infinities.</summary>
    public abstract void Dots(double* x, int count, Strided table, ReadOnlySpan<int> rows, double* results);

    /// <summary>Lowers y[j] to the least x[i] + table[i][j].</summary>
    public abstract void Spread(double* y, int count, double* x, Strided table, int rows);

    /// <summary>Writes each j at which a[j] + b[j] is at most a limit, and returns how many.</summary>
    public abstract int SumsUpTo(double* a, double* b, int count, double limit, int* found);

    /// <summary>Writes each j at which x[j] is below a limit, and returns how many.</summary>
    public abstract int Below(double* x, int count, double limit, int* found);

    /// <summary>The same for whole numbers.</summary>
    public abstract int Below(ushort* x, int count, double limit, int* found);

    /// <summary>Copies each x[j] for which x[j] + unit · left[j] is below a limit, and infinity for the rest.</summary>
    public abstract void Keep(double* x, ushort* left, double unit, int count, double limit, double* kept);

    /// <summary>The least marks[j] + x[j] · scale, and the greatest marks[j] - x[j] · scale.</summary>
    public abstract (double Low, double High) Range(ushort* marks, double* x, double scale, int count);

    private readonly struct Factory : ISpecializable<MinPlus>
    {
        public MinPlus Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new MinPlus<TV>();
    }
}

internal sealed unsafe class MinPlus<TV> : MinPlus where TV : struct, IVector<TV>
{
    // So many rows and columns of the right factor stay in the second cache while the left one passes.
    private const int InnerAtOnce = 128;
    private const int ColumnsAtOnce = 256;

    /// <summary>Rows that are worked on together, which is as many as the registers hold.</summary>
    private const int Tile = 4;

    /// <summary>How many rows ahead of their use scattered rows are asked for.</summary>
    private const int RowsAhead = 6;

    /// <summary>The next node's tables mostly follow, so a sweep asks for the memory this far on.</summary>
    private const int DoublesAhead = 512;

    public override void Multiply(
        Strided c, Strided a, Strided b, (int Rows, int Inner, int Columns) size, bool isLower = false)
    {
        for (int k = 0; k < size.Inner; k += InnerAtOnce)
        {
            for (int j = 0; j < size.Columns; j += ColumnsAtOnce)
            {
                for (int i = isLower ? j : 0; i < size.Rows; i += Tile)
                {
                    int end = Math.Min(j + ColumnsAtOnce, isLower ? Math.Min(i + Tile, size.Columns) : size.Columns);
                    MultiplyTiles(
                        new(c.First + (i * c.RowStep) + j, c.RowStep),
                        new(a.First + (i * a.RowStep) + (k * a.ColumnStep), a.RowStep, a.ColumnStep),
                        new(b.First + (k * b.RowStep) + j, b.RowStep),
                        Math.Min(Tile, size.Rows - i),
                        Math.Min(InnerAtOnce, size.Inner - k),
                        end - j);
                }
            }
        }
    }

    public override void Close(Strided square, int count)
    {
        double* end = square.First + (count * square.RowStep);
        nint step = square.RowStep;
        for (int k = 0; k < count; k++)
        {
            double* pivot = square.First + (k * step);
            for (double* row = square.First; row < end; row += step)
            {
                TV via = TV.Of(row[k]);
                for (nint j = 0; j < count; j += TV.Count)
                {
                    TV.Store(row + j, TV.Min(TV.Load(row + j), via + TV.Load(pivot + j)));
                }
            }
        }
    }

    public override void Dots(double* x, int count, Strided table, ReadOnlySpan<int> rows, double* results)
    {
        (nint step, int last) = (table.RowStep, rows.Length - 1);
        double* first = table.First;
        for (int i = 0; i <= last; i += 2)
        {
            double* a = first + (rows[i] * step);
            double* b = first + (rows[Math.Min(i + 1, last)] * step);
            double* ahead = first + (rows[Math.Min(i + RowsAhead, last)] * step);
            double* after = first + (rows[Math.Min(i + RowsAhead + 1, last)] * step);
            TV leastA = TV.Of(double.PositiveInfinity);
            TV leastB = leastA;
            for (nint j = 0; j < count; j += TV.Count)
            {
                TV label = TV.Load(x + j);
                Specialization.Prefetch(ahead + j);
                Specialization.Prefetch(after + j);
                leastA = TV.Min(leastA, label + TV.Load(a + j));
                leastB = TV.Min(leastB, label + TV.Load(b + j));
            }

            Specialization.Prefetch(ahead + count);
            Specialization.Prefetch(after + count);
            results[i] = TV.MinAcross(leastA);
            results[i + 1] = TV.MinAcross(leastB);
        }
    }

    public override void Spread(double* y, int count, double* x, Strided table, int rows)
    {
        nint step = table.RowStep;
        double* first = table.First;
        for (int i = 0, last = rows - 1; i < rows; i += Tile)
        {
            (int i1, int i2, int i3) = (Math.Min(i + 1, last), Math.Min(i + 2, last), Math.Min(i + 3, last));
            (TV x0, TV x1, TV x2, TV x3) = (TV.Of(x[i]), TV.Of(x[i1]), TV.Of(x[i2]), TV.Of(x[i3]));
            double* r0 = first + (i * step);
            double* r1 = first + (i1 * step);
            double* r2 = first + (i2 * step);
            double* r3 = first + (i3 * step);
            Specialization.Prefetch(r0 + DoublesAhead, Tile * count * sizeof(double));
            for (nint j = 0; j < count; j += TV.Count)
            {
                TV near = TV.Min(x0 + TV.Load(r0 + j), x1 + TV.Load(r1 + j));
                TV far = TV.Min(x2 + TV.Load(r2 + j), x3 + TV.Load(r3 + j));
                TV.Store(y + j, TV.Min(TV.Load(y + j), TV.Min(near, far)));
            }
        }
    }

    public override int SumsUpTo(double* a, double* b, int count, double limit, int* found)
    {
        var test = new SumTest(a, b, TV.Of(limit));
        return Find(ref test, count, found);
    }

    public override int Below(double* x, int count, double limit, int* found)
    {
        var test = new BelowTest(x, TV.Of(limit));
        return Find(ref test, count, found);
    }

    public override int Below(ushort* x, int count, double limit, int* found)
    {
        var test = new WholeTest(x, TV.Of(limit));
        return Find(ref test, count, found);
    }

    public override void Keep(double* x, ushort* left, double unit, int count, double limit, double* kept)
    {
        for (nint j = 0; j < count; j += TV.Count)
        {
            TV label = TV.Load(x + j);
            TV least = label + (TV.Load(left + j) * TV.Of(unit));
            TV.Store(kept + j, TV.IfBelow(least, TV.Of(limit), label, TV.Of(double.PositiveInfinity)));
        }
    }

    public override (double Low, double High) Range(ushort* marks, double* x, double scale, int count)
    {
        (TV low, TV high) = (TV.Of(double.PositiveInfinity), TV.Of(double.NegativeInfinity));
        for (nint j = 0; j < count; j += TV.Count)
        {
            (TV mark, TV label) = (TV.Load(marks + j), TV.Load(x + j) * TV.Of(scale));
            (low, high) = (TV.Min(low, mark + label), TV.Max(high, mark - label));
        }

        return (TV.MinAcross(low), TV.MaxAcross(high));
    }

    [MethodImpl(AggressiveInlining)]
    private static int Find<TTest>(ref TTest test, int count, int* found) where TTest : struct, ILaneTest
    {
        int* next = found;
        int j = 0;
        for (; j + Step < count; j += Step)
        {
            next += Bits.Expand(Bits.Of8<TV, TTest>(ref test, j), j, next);
        }

        next += Bits.Expand(Bits.Of8<TV, TTest>(ref test, j) & ((1u << (count - j)) - 1), j, next);
        return (int)(next - found);
    }

    // With fewer rows than a tile, the last stands in for those that are missing.
    [MethodImpl(NoInlining)]
    private static void MultiplyTiles(Strided c, Strided a, Strided b, int rows, int inner, int columns)
    {
        (nint i1, nint i2, nint i3) = (Math.Min(1, rows - 1), Math.Min(2, rows - 1), Math.Min(3, rows - 1));
        (nint a1, nint a2, nint a3) = (i1 * a.RowStep, i2 * a.RowStep, i3 * a.RowStep);
        (nint c1, nint c2, nint c3) = (i1 * c.RowStep, i2 * c.RowStep, i3 * c.RowStep);
        (nint leftStep, nint rightStep) = (a.ColumnStep, b.RowStep);
        nint j = 0;
        for (; j + TV.Count < columns; j += 2 * TV.Count)
        {
            double* at = c.First + j;
            double* beside = at + TV.Count;
            (TV p0, TV p1, TV p2, TV p3) = (TV.Load(at), TV.Load(at + c1), TV.Load(at + c2), TV.Load(at + c3));
            TV q0 = TV.Load(beside);
            (TV q1, TV q2, TV q3) = (TV.Load(beside + c1), TV.Load(beside + c2), TV.Load(beside + c3));
            double* left = a.First;
            double* right = b.First + j;
            for (int k = inner; k > 0; k--, left += leftStep, right += rightStep)
            {
                (TV first, TV second) = (TV.Load(right), TV.Load(right + TV.Count));
                Lower(ref p0, ref q0, TV.Of(*left), first, second);
                Lower(ref p1, ref q1, TV.Of(left[a1]), first, second);
                Lower(ref p2, ref q2, TV.Of(left[a2]), first, second);
                Lower(ref p3, ref q3, TV.Of(left[a3]), first, second);
            }

            Store(at, c1, c2, c3, p0, p1, p2, p3);
            Store(beside, c1, c2, c3, q0, q1, q2, q3);
        }

        if (j < columns)
        {
            double* at = c.First + j;
            (TV p0, TV p1, TV p2, TV p3) = (TV.Load(at), TV.Load(at + c1), TV.Load(at + c2), TV.Load(at + c3));
            double* left = a.First;
            double* right = b.First + j;
            for (int k = inner; k > 0; k--, left += leftStep, right += rightStep)
            {
                TV first = TV.Load(right);
                p0 = TV.Min(p0, first + TV.Of(*left));
                p1 = TV.Min(p1, first + TV.Of(left[a1]));
                p2 = TV.Min(p2, first + TV.Of(left[a2]));
                p3 = TV.Min(p3, first + TV.Of(left[a3]));
            }

            Store(at, c1, c2, c3, p0, p1, p2, p3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Lower(ref TV p, ref TV q, TV via, TV first, TV second)
    {
        p = TV.Min(p, via + first);
        q = TV.Min(q, via + second);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(double* at, nint c1, nint c2, nint c3, TV p0, TV p1, TV p2, TV p3)
    {
        TV.Store(at, p0);
        TV.Store(at + c1, p1);
        TV.Store(at + c2, p2);
        TV.Store(at + c3, p3);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct SumTest(double* a, double* b, TV limit) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane) => TV.AtMost(TV.Load(a + lane) + TV.Load(b + lane), limit);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct BelowTest(double* x, TV limit) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane) => TV.Below(TV.Load(x + lane), limit);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct WholeTest(ushort* x, TV limit) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane) => TV.Below(TV.Load(x + lane), limit);
    }
}
