using FastOracle.Geometry;

namespace FastOracle.Maps;

/// <summary>A box of a grid's cells, with both its first and its last. A grid of two axes has one layer.</summary>
internal struct CellRange
{
    public Triple<int> First;
    public Triple<int> Last;

    public CellRange((int X, int Y, int Z) first, (int X, int Y, int Z) last)
    {
        (First[0], First[1], First[2]) = first;
        (Last[0], Last[1], Last[2]) = last;
    }

    /// <summary>It holds no cell, until one is included.</summary>
    public static CellRange None => new((int.MaxValue, int.MaxValue, int.MaxValue), (-1, -1, -1));

    public readonly bool IsEmpty => Last[0] < First[0] || Last[1] < First[1] || Last[2] < First[2];

    public readonly int CountAlong(int axis) => Last[axis] - First[axis] + 1;

    public void Include(int x, int y, int z) => this = new(
        (Math.Min(First[0], x), Math.Min(First[1], y), Math.Min(First[2], z)),
        (Math.Max(Last[0], x), Math.Max(Last[1], y), Math.Max(Last[2], z)));

    /// <summary>With so many more cells on each side, as far as those lie in another range.</summary>
    public readonly CellRange Grown(int cells, in CellRange within)
    {
        Unsafe.SkipInit(out CellRange grown);
        for (int axis = 0; axis < Extent.Axes; axis++)
        {
            grown.First[axis] = Math.Max(First[axis] - cells, within.First[axis]);
            grown.Last[axis] = (int)Math.Min((long)Last[axis] + cells, within.Last[axis]);
        }

        return grown;
    }
}
