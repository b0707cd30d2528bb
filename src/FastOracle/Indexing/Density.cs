using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>Estimates from the tree's boxes. They choose among searches, so only speed depends on them.</summary>
internal static unsafe class Density
{
    /// <summary>About how many points lie within a radius of a stored point, from the nodes above it.</summary>
    public static double NeighboursNear(this PointSet set, int id, double radius)
    {
        Tree tree = set.Tree;
        Node* node = tree.NodeAt(tree.SeatOf(tree.SlotOf(id) >> Block.Shift) >> Node.Shift);
        double near = NeighboursIn(set, node, node->CountPoints(), radius);
        if (node->Seat == Node.NoSeat)
        {
            return near;
        }

        // Its parent has eight times the points, and so a third of the noise, where the two are alike.
        Node* parent = tree.NodeAt(node->Seat >> Node.Shift);
        int points = 0;
        for (int place = 0; place < parent->Count; place++)
        {
            points += tree.NodeAt(parent->Children[place])->CountPoints();
        }

        double around = NeighboursIn(set, parent, points, radius);
        return Math.Max(near, around) < 1.25 * Math.Min(near, around) ? around : near;
    }

    // A node's points, over the volume of its box in radii.
    private static double NeighboursIn(PointSet set, Node* node, int points, double radius)
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* sides = low + Point.MaxDimension;
        Tree tree = set.Tree;
        tree.Kernels.Bound(node, low, sides);
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            sides[axis] = Math.Max((sides[axis] - low[axis]) / radius, 1e-6);
        }

        if (set.Metric.IsSphere)
        {
            // A patch of the surface casts the box's two longest sides as its shadow.
            new Span<double>(sides, 3).SortAscending();
            (sides[0], sides[1]) = (sides[2], Math.Sqrt((sides[0] * sides[0]) + (sides[1] * sides[1])));
        }

        // The volume of the unit ball grows by 2π/d with every second dimension.
        int dimension = set.Metric.GivenDimension;
        double neighbours = points * ((dimension & 1) == 1 ? 2 : 1);
        for (int axis = dimension; axis > 0; axis--)
        {
            neighbours *= (axis > 1 && ((dimension - axis) & 1) == 0 ? 2 * Math.PI / axis : 1) / sides[axis - 1];
        }

        return Math.Max(neighbours, 1);
    }
}
