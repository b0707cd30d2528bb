using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>Estimates from the tree's boxes. They choose among searches, so only speed depends on them.</summary>
internal static unsafe class Density
{
    /// <summary>In radii: a flat box counts as this thick, so that it has a volume.</summary>
    private const double ThinnestSide = 1e-6;

    /// <summary>Densities within this factor of each other differ by noise alone.</summary>
    private const double Alike = 1.25;

    /// <summary>About how many points lie within a radius of a stored point, from the nodes above it.</summary>
    public static double NeighboursNear(this PointSet set, int id, double radius)
    {
        Tree tree = set.Tree;
        Node* node = NodeAbove(tree, id);
        double near = Neighbours(set.Metric, node->CountPoints(), FilledVolume(set, node, radius));
        if (node->Ref == ChildRef.None)
        {
            return near;
        }

        // Its parent has eight times the points, and so a third of the noise, where the two are alike.
        Node* parent = tree.NodeAt(node->Ref.Parent);
        int points = 0;
        double filled = 0;
        bool wasChanged = WasChanged(node);
        for (int place = 0; place < parent->Count; place++)
        {
            Node* sibling = tree.NodeAt(parent->Children[place]);
            points += sibling->CountPoints();
            filled += wasChanged ? FilledVolume(set, sibling, radius) : 0;
        }

        double volume = Volume(set, parent, radius);
        double around = Neighbours(set.Metric, points, wasChanged ? Math.Min(filled, volume) : volume);
        return Math.Max(near, around) < Alike * Math.Min(near, around) ? around : near;
    }

    /// <summary>The same from the point's own block: rougher, and far quicker. For two or three stored axes.</summary>
    public static double NeighboursInBlock(this PointSet set, int id, double radius)
    {
        Box box = set.Tree.BoxAt(set.Tree.RefOf(Block.NumberOf(set.Tree.SlotOf(id))));
        double x = box.High[0] - box.Low[0];
        double y = box.High[1] - box.Low[1];
        double z = set.Metric.Dimension == 3 ? box.High[2] - box.Low[2] : 0;

        // Points in space may lie on a surface, which the box's largest face then measures.
        double discs = double.MaxNative(x * y, z * double.MaxNative(x, y)) / (Math.PI * radius * radius);
        double balls = x / radius * (y / radius) * (z / radius) / (4 * Math.PI / 3);
        return Block.Size / double.MaxNative(discs, balls);
    }

    /// <summary>Whether the points of a point's block repeat their coordinates, as those of a lattice do.</summary>
    public static bool LiesOnLattice(this PointSet set, int id)
    {
        const int RepeatsOnLattice = 4;
        double* column = set.Tree.BlockAt(Block.NumberOf(set.Tree.SlotOf(id)))->Columns;
        int repeats = 0;
        for (int lane = 0; lane < RepeatsOnLattice; lane++)
        {
            repeats += new ReadOnlySpan<long>(column, Block.Size).Count(((long*)column)[lane]) - 1;
        }

        return repeats >= RepeatsOnLattice;
    }

    /// <summary>The factor by which that estimate can differ from another among even points.</summary>
    public static double DensityErrorNear(this PointSet set, int id) => WasChanged(NodeAbove(set.Tree, id)) ? 4 : 2;

    private static Node* NodeAbove(Tree tree, int id) =>
        tree.NodeAt(tree.RefOf(Block.NumberOf(tree.SlotOf(id))).Parent);

    // Building leaves blocks full.
    private static bool WasChanged(Node* node) => node->CountPoints() < node->Count * Block.Size;

    private static double Neighbours(in Metric metric, int points, double volume)
    {
        // The volume of the unit ball grows by 2π/d with every second dimension.
        double ball = (metric.GivenDimension & 1) == 1 ? 2 : 1;
        for (int dimension = metric.GivenDimension; dimension > 1; dimension -= 2)
        {
            ball *= 2 * Math.PI / dimension;
        }

        return Math.Max(points * ball / volume, 1);
    }

    // Changes can stretch a node's box over its neighbours' points, while blocks still keep apart.
    private static double FilledVolume(PointSet set, Node* node, double radius)
    {
        if (!WasChanged(node))
        {
            return Volume(set, node, radius);
        }

        double* sides = stackalloc double[set.Metric.Dimension];
        double filled = 0;
        for (int place = 0; place < node->Count; place++)
        {
            // The box around m even points is (m - 1) / (m + 1) as wide as their cell. Blocks overlap a little, so
            // half of that is made good.
            int points = BitOperations.PopCount(node->Lanes[place]);
            Box box = node->BoxOf(place);
            for (int axis = 0; axis < set.Tree.Dimension; axis++)
            {
                sides[axis] = (box.High[axis] - box.Low[axis]) * points / (points - 1);
            }

            filled += points > 1 ? Volume(set.Metric, sides, radius) : double.PositiveInfinity;
        }

        return Math.Min(filled, Volume(set, node, radius));
    }

    private static double Volume(PointSet set, Node* node, double radius)
    {
        double* low = stackalloc double[2 * set.Metric.Dimension];
        double* sides = low + set.Metric.Dimension;
        set.Tree.Kernels.Bound(node, low, sides);
        for (int axis = 0; axis < set.Tree.Dimension; axis++)
        {
            sides[axis] -= low[axis];
        }

        return Volume(set.Metric, sides, radius);
    }

    // In radii. It overwrites the sides.
    private static double Volume(in Metric metric, double* sides, double radius)
    {
        for (int axis = 0; axis < metric.Dimension; axis++)
        {
            sides[axis] = Math.Max(sides[axis] * metric.Space.WeightOf(axis) / radius, ThinnestSide);
        }

        if (metric.IsSphere)
        {
            // A patch of the surface casts the box's two longest sides as its shadow.
            new Span<double>(sides, 3).SortAscending();
            return sides[2] * Math.Sqrt((sides[0] * sides[0]) + (sides[1] * sides[1]));
        }

        double volume = 1;
        for (int axis = 0; axis < metric.Dimension; axis++)
        {
            volume *= sides[axis];
        }

        return volume;
    }
}
