using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

internal static unsafe class Surrounding
{
    /// <summary>
    /// Adds the slots of the points from which a hop within a reach may meet a box, in a plain space.
    /// </summary>
    public static void ListNear(
        this PointSet set, in Extent extent, double reach, Arena arena, ref NativeList<int> slots)
    {
        Extent near = extent.Grown(Math.Min(reach, Metric.Largest * Space.MostNarrow));
        double* low = stackalloc double[2 * Space.MostNarrow];
        double* high = low + Space.MostNarrow;
        for (int axis = 0; axis < set.Metric.Dimension; axis++)
        {
            low[axis] = axis < Extent.Axes ? near.Low[axis] : double.NegativeInfinity;
            high[axis] = axis < Extent.Axes ? near.High[axis] : double.PositiveInfinity;
        }

        Tree tree = set.Tree;
        var box = new Box(new(low), new(high));
        double margin = set.Metric.OuterLimit(Margins.WithinFrame * set.Metric.SphereRadius);
        var list = new NativeList<ChildRef>(arena);
        tree.Kernels.FindNear(box, margin, int.MaxValue, ref list, out Span<ChildRef> leaves);
        foreach (ChildRef leaf in leaves)
        {
            int block = tree.ChildAt(leaf);
            for (uint lanes = tree.Kernels.Near(tree.BlockAt(block), box, margin) & tree.LanesAt(leaf); lanes != 0;)
            {
                slots.Add(Block.SlotOf(block, Bits.Take(ref lanes)));
            }
        }
    }
}
