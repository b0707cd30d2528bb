using FastOracle.Indexing;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Indexing;

/// <summary>Everything that the tree promises of itself, checked in plain scalar code.</summary>
public static unsafe class TreeChecks
{
    /// <summary>Checks the whole tree, and that it holds just the model's points.</summary>
    public static void CheckTree(this World world)
    {
        (Oracle oracle, Tree tree) = (world.Oracle, world.Oracle.Set.Tree);
        var tally = new Tally();
        Require(tree.NodeAt(tree.Root)->Ref == ChildRef.None, "the root has a parent");
        CheckNode(tree, tree.Root, tally);
        Assert.That(
            (tally.Nodes, tally.Blocks, tally.Points, oracle.Count, oracle.IdBound),
            Is.EqualTo((tree.Nodes.Count, tree.Blocks.Count, world.Ids.Length, world.Ids.Length, world.Points.Count)));
        double[] point = new double[oracle.Dimension];
        for (int id = 0; id < world.Points.Count; id++)
        {
            Require(oracle.Contains(id) == world.Points[id] is not null, "an id is wrongly free or taken");
            if (world.Points[id] is double[] truth)
            {
                oracle.GetPoint(id, point);
                Require(point.AsSpan().SequenceEqual(truth), "a point is not where it was put");
            }
        }
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            Assert.Fail($"In the tree, {fault}.");
        }
    }

    // Each returns the low edges of the box around its points, and then the high ones.
    private static double[] CheckNode(Tree tree, int number, Tally tally)
    {
        Node* node = tree.NodeAt(number);
        double[] whole = EmptyBox(tree);
        tally.Nodes++;
        Require(node->Count > 0 || (number == tree.Root && node->Level == 1), "a node is empty");
        for (int place = 0; place < Node.Size; place++)
        {
            (ChildRef self, int child) = (new(number, place), node->Children[place]);
            double[] box = EmptyBox(tree);
            if (place < node->Count && node->Level == 1)
            {
                Require(tree.RefOf(child) == self, "a block does not know its parent");
                box = CheckBlock(tree, child, node->Lanes[place], tally);
            }
            else if (place < node->Count)
            {
                Require(tree.NodeAt(child)->Ref == self, "a node does not know its parent");
                Require(tree.NodeAt(child)->Level == node->Level - 1, "a level is skipped");
                box = CheckNode(tree, child, tally);
            }

            for (int axis = 0; axis < tree.Dimension; axis++)
            {
                (double low, double high) = (node->BoxOf(place).Low[axis], node->BoxOf(place).High[axis]);
                Require(low == box[axis] && high == box[tree.Dimension + axis], "a box is not tight");
                Widen(whole, axis, low, high);
            }
        }

        return whole;
    }

    private static double[] CheckBlock(Tree tree, int number, uint lanes, Tally tally)
    {
        double[] box = EmptyBox(tree);
        tally.Blocks++;
        for (int lane = 0, slot = number * Block.Size; lane < Block.Size; lane++, slot++)
        {
            bool isUsed = (lanes >> lane & 1) == 1;
            tally.Points += isUsed ? 1 : 0;
            Require(isUsed ? tree.SlotOf(tree.IdAt(slot)) == slot : tree.IdAt(slot) == Block.NoId, "an id is astray");
            for (int axis = 0; axis < tree.Dimension; axis++)
            {
                double x = tree.PointAt(slot)[axis];
                Require(isUsed != double.IsNaN(x), "a lane is half used");
                Widen(box, axis, x, x);
            }
        }

        return box;
    }

    private static double[] EmptyBox(Tree tree) =>
    [
        .. Enumerable.Repeat(double.PositiveInfinity, tree.Dimension),
        .. Enumerable.Repeat(double.NegativeInfinity, tree.Dimension),
    ];

    private static void Widen(double[] box, int axis, double low, double high)
    {
        box[axis] = double.MinNumber(box[axis], low);
        box[(box.Length / 2) + axis] = double.MaxNumber(box[(box.Length / 2) + axis], high);
    }

    private sealed class Tally
    {
        public int Nodes { get; set; }

        public int Blocks { get; set; }

        public int Points { get; set; }
    }
}
