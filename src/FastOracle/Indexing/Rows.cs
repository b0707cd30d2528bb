using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// A view of points being sorted: packed rows of coordinates, each with a tag (an id, or a child's number). Sixteen
/// rows take exactly the room of a block, so a tree is built where it will lie.
/// </summary>
internal readonly unsafe struct Rows(byte* first, Space space)
{
    /// <summary>Among so many rows, the pivot is found exactly, and one pass parts them.</summary>
    private const int MostRanked = 512;

    // Among more, it is from a sample of this size, whose ranks are mostly off by less than this.
    private const int Samples = 127;
    private const int SampleError = 4;

    private readonly byte* _first = first;

    private int Dimension => space.Dimension;

    private nint Stride => RowBytes(Dimension);

    public Point this[int row] => new(Coordinates(row));

    [MethodImpl(AggressiveInlining)]
    public static int RowBytes(int dimension) => (dimension * sizeof(double)) + sizeof(int);

    [MethodImpl(AggressiveInlining)]
    public double* Coordinates(int row) => (double*)(_first + (row * Stride));

    [MethodImpl(AggressiveInlining)]
    public ref int Tag(int row) => ref *(int*)(Coordinates(row) + Dimension);

    public Rows From(int row) => new((byte*)Coordinates(row), space);

    public void Set(int row, int tag, Point point)
    {
        point.CopyTo(Coordinates(row), Dimension);
        Tag(row) = tag;
    }

    /// <summary>
    /// Reorders the first <paramref name="count"/> rows so that a plane across their longest side parts the first
    /// <paramref name="at"/> from the rest. Rows on that plane are parted by the next axis, which keeps lattices tidy.
    /// </summary>
    public void Cut(int count, int at)
    {
        int axis = LongestAxis(count);
        int low = 0;
        int high = count;
        for (int axesLeft = Dimension; low < at && at < high && axesLeft > 0;)
        {
            double pivot = Pivot(low, high, at, axis);
            int split = Partition(low, high, axis, pivot);
            if (split == low)
            {
                // The pivot was the least value. Take the rows that equal it.
                split = Partition(low, high, axis, Math.Max(Math.BitIncrement(pivot), pivot + 1e-300));
                if (at < split)
                {
                    axis = (axis + 1) % Dimension;
                    axesLeft--;
                }
            }

            (low, high) = at < split ? (low, split) : (split, high);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Swap<T>(byte* a, byte* b) where T : unmanaged
    {
        T held = Unsafe.ReadUnaligned<T>(a);
        Unsafe.WriteUnaligned(a, Unsafe.ReadUnaligned<T>(b));
        Unsafe.WriteUnaligned(b, held);
    }

    private int LongestAxis(int count)
    {
        // A sample tells the sides well enough.
        nint step = ((count / (count > 256 ? 31 : 15)) + 1) * Stride;
        byte* end = _first + (count * Stride);
        int longest = 0;
        double length = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            double low = this[0][axis];
            double high = low;
            for (byte* row = _first + step; row < end; row += step)
            {
                low = double.MinNative(low, ((double*)row)[axis]);
                high = double.MaxNative(high, ((double*)row)[axis]);
            }

            if ((high - low) * space.WeightOf(axis) is double side && side > length)
            {
                longest = axis;
                length = side;
            }
        }

        return longest;
    }

    // A value near the wanted rank. Of many rows it takes some that a hash scatters: no order of the input is slow, and
    // builds repeat.
    private double Pivot(int low, int high, int at, int axis)
    {
        double* values = stackalloc double[MostRanked + Selection.Few];
        byte* column = (byte*)(Coordinates(low) + axis);
        (nint stride, int count) = (Stride, high - low);
        if (count <= MostRanked)
        {
            for (nint i = 0; i < count; i++, column += stride)
            {
                values[i] = *(double*)column;
            }

            return Selection.Near(values, count, at - low);
        }

        ulong state = ((ulong)low << 32) + (ulong)high;
        for (int i = 0; i < Samples; i++)
        {
            state = (state + 1) * Hashing.Multiplier;
            values[i] = *(double*)(column + ((nint)((state >> 32) * (ulong)count >> 32) * stride));
        }

        // It errs toward the middle, so that the wanted rank is left in the smaller part.
        int rank = (int)((long)(at - low) * Samples / count);
        return Selection.Near(values, Samples, rank + (SampleError * Math.Sign((Samples / 2) - rank)));
    }

    private int Partition(int low, int high, int axis, double pivot) => Dimension switch
    {
        2 => Partition<TwoAxes>(low, high, axis, pivot),
        3 => Partition<ThreeAxes>(low, high, axis, pivot),
        _ => Partition<AnyAxes>(low, high, axis, pivot),
    };

    // Every row is swapped, and only the boundary's step depends on the comparison: there is no branch to mispredict.
    private int Partition<TDim>(int low, int high, int axis, double pivot) where TDim : struct, IDimension
    {
        int axes = TDim.Fixed == 0 ? Dimension : TDim.Fixed;
        nint stride = RowBytes(axes);
        byte* boundary = _first + (low * stride);
        byte* end = _first + (high * stride);
        for (byte* row = boundary; row < end; row += stride)
        {
            bool below = ((double*)row)[axis] < pivot;
            if (TDim.Fixed != 0)
            {
                Swap<Vector128<byte>>(row, boundary);
            }

            for (int i = TDim.Fixed == 0 ? 0 : 2; i < axes; i++)
            {
                Swap<long>(row + (i * sizeof(double)), boundary + (i * sizeof(double)));
            }

            Swap<int>(row + (axes * sizeof(double)), boundary + (axes * sizeof(double)));
            boundary += stride & -Unsafe.BitCast<bool, byte>(below);
        }

        return (int)((boundary - _first) / stride);
    }
}
