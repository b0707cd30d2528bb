using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Prepared;

/// <summary>
/// The graph itself, for where a block's neighbours are far more than its points' are: each slot's neighbours, at four
/// bytes each, and the points again in rows, so that a neighbour costs few cache lines. It knows no map and no veto.
/// </summary>
internal sealed unsafe class EdgeList(MemorySource memory, Space space) : IPreparedPart
{
    /// <summary>Where each slot's neighbours start in <see cref="Heads"/>, and then where the last one's end.</summary>
    public NativeList<int> Starts = new(memory);

    public NativeList<int> Heads = new(memory);

    /// <summary>Each hop's length; or none, where the list serves only searches for a pair.</summary>
    public NativeList<double> Lengths = new(memory);

    private NativeList<double> _rows = new(memory);

    /// <summary>Doubles from one row to the next; those past the dimension are 0.</summary>
    public int RowSize { get; } = space.RowSize;

    /// <summary>No hop is longer.</summary>
    public double Longest { get; set; } = double.PositiveInfinity;

    /// <summary>Whether it may hold hops to points that were removed.</summary>
    public bool HasGaps { get; private set; }

    public long Bytes =>
        (((long)Starts.Count + Heads.Count) * sizeof(int)) + (((long)_rows.Count + Lengths.Count) * sizeof(double));

    /// <summary>
    /// The most hops that are listed for nearest neighbours, or in a wide space: 50 MB, and 1.5 KB for each point or
    /// half as much again as its neighbours can need. With more, as among piles of copies, searches ask the tree.
    /// </summary>
    public static long MostHops(int points, int neighbours) =>
        (1 << 22) + (points * Math.Max(128, 3L * neighbours));

    public static bool CanHold(Tree tree) => (long)tree.Blocks.Count * Block.Size * tree.Space.RowSize < int.MaxValue;

    /// <summary>How many hops fit in some bytes. It is negative if not even the points do.</summary>
    public static long HopsIn(long bytes, Tree tree, bool withLengths)
    {
        long slots = (long)tree.Blocks.Count * Block.Size;
        bytes -= ((slots + 1) * sizeof(int)) + (slots * tree.Space.RowSize * sizeof(double));
        return bytes < 0 ? -1 : bytes / (sizeof(int) + (withLengths ? sizeof(double) : 0));
    }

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

    /// <summary>The blocks that a block's hops lead to. The result lies in the two lists.</summary>
    public NearList BlocksNear(int block, ref NativeList<int> numbers, ref NativeList<ushort> lanes)
    {
        numbers.Clear();
        lanes.Clear();
        for (int lane = 0; lane < Block.Size; lane++)
        {
            int at = -1;
            foreach (int head in Of(Block.SlotOf(block, lane)))
            {
                at = at >= 0 && numbers[at] == Block.NumberOf(head) ? at : numbers.Span.IndexOf(Block.NumberOf(head));
                if (at < 0)
                {
                    at = numbers.Count;
                    numbers.Add(Block.NumberOf(head));
                    lanes.Add(0);
                }

                lanes[at] |= (ushort)(1 << lane);
            }
        }

        lanes.Room(NearList.Group);
        return new(numbers.Items, lanes.Items, numbers.Count);
    }

    public void CopyPoints(Tree tree)
    {
        int slots = tree.Blocks.Count * Block.Size;
        _rows.Resize(slots * RowSize);
        _rows.Span.Clear();
        for (int slot = 0; slot < slots; slot++)
        {
            tree.PointAt(slot).CopyTo(Row(slot), space.Dimension);
        }
    }

    /// <summary>Finds the lengths from the rows.</summary>
    public void Measure(in Metric metric)
    {
        Lengths.Room(Heads.Count);
        for (int slot = 0; slot + 1 < Starts.Count; slot++)
        {
            foreach (int head in Of(slot))
            {
                bool isGone = double.IsNaN(*Row(slot) + *Row(head));
                Lengths.Add(isGone ? double.NaN : metric.Length(new(Row(slot)), new(Row(head))));
                HasGaps |= isGone;
            }
        }
    }

    /// <summary>Makes a removed point's row NaN, so that no search takes a hop to it.</summary>
    public void Remove(int slot)
    {
        Row(slot)[0] = double.NaN;
        HasGaps = true;
    }

    public void Dispose()
    {
        Starts.Dispose();
        Heads.Dispose();
        Lengths.Dispose();
        _rows.Dispose();
    }
}
