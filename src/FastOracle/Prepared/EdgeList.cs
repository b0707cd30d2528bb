using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Prepared;

/// <summary>
/// The graph itself, for where a block's neighbours are far more than its points' are: each slot's neighbours, at four
/// bytes each, and the points again in rows, so that a neighbour costs one cache line. Lengths are not stored.
/// </summary>
internal sealed unsafe class EdgeList(NativeHeap heap, int dimension) : IDisposable
{
    /// <summary>A row is one or two cache lines of this many doubles.</summary>
    public const int RowStep = 8;

    /// <summary>Where each slot's neighbours start in <see cref="Heads"/>, and then where the last one's end.</summary>
    public NativeList<int> Starts = new(heap);

    public NativeList<int> Heads = new(heap);

    private NativeList<double> _rows = new(heap);

    /// <summary>Doubles from one row to the next; those past the dimension are 0.</summary>
    public int RowSize { get; } = RowSizeFor(dimension);

    public long Bytes => (((long)Starts.Count + Heads.Count) * sizeof(int)) + ((long)_rows.Count * sizeof(double));

    public static long BytesFor(long slots, long edges, int dimension) =>
        ((slots + 1 + edges) * sizeof(int)) + (slots * RowSizeFor(dimension) * sizeof(double));

    [MethodImpl(AggressiveInlining)]
    public double* Row(int slot) => _rows.Items + ((nint)slot * RowSize);

    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<int> Of(int slot) => new(Heads.Items + Starts[slot], Starts[slot + 1] - Starts[slot]);

    /// <summary>The number of two-hop ways out of a slot, which says how dense the points are around it.</summary>
    public long WaysFrom(int slot)
    {
        long ways = 0;
        foreach (int head in Of(slot))
        {
            ways += Starts[head + 1] - Starts[head];
        }

        return ways;
    }

    public void CopyPoints(Tree tree)
    {
        int slots = tree.Blocks.Count * Block.Size;
        _rows.Resize(slots * RowSize);
        _rows.Span.Clear();
        for (int slot = 0; slot < slots; slot++)
        {
            tree.PointAt(slot).CopyTo(Row(slot), dimension);
        }
    }

    /// <summary>Makes every hop to a removed point NaN long, which no search takes.</summary>
    public void Remove(int slot) => Row(slot)[0] = double.NaN;

    public void Dispose()
    {
        Starts.Dispose();
        Heads.Dispose();
        _rows.Dispose();
    }

    private static int RowSizeFor(int dimension) => dimension <= RowStep ? RowStep : Point.MaxDimension;
}
