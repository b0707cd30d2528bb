using FastOracle.Geometry;
using FastOracle.Indexing;

namespace FastOracle.Storage;

/// <summary>
/// Checks that loaded nodes, blocks and slots make a tree, and derives its seats and boxes. Each step returns false at
/// the first fault, and the next may be taken only if it did not.
/// </summary>
internal unsafe ref struct TreeAudit(Tree tree, Metric metric)
{
    private int _nodes;
    private int _blocks;
    private int _points;

    /// <summary>Gives every node and block its seat: there must be just one for each.</summary>
    public bool Link()
    {
        for (int block = 0; block < tree.Blocks.Count; block++)
        {
            tree.SeatOf(block) = Node.NoSeat;
        }

        return (uint)tree.Root < tree.Nodes.Count && Link(tree.Root)
            && _nodes == tree.Nodes.Count && _blocks == tree.Blocks.Count;
    }

    public bool FitBlocks(int first, int count)
    {
        bool isSound = true;
        for (int number = first; number < first + count; number++)
        {
            Block* block = tree.BlockAt(number);
            uint used = 0;
            for (int lane = 0; lane < Block.Size; lane++)
            {
                int id = block->Ids[lane];
                if (id != Block.NoId)
                {
                    used |= 1u << lane;
                    isSound &= (uint)id < tree.Slots.Count && tree.SlotOf(id) == (number << Block.Shift) + lane;
                    isSound &= !metric.IsSphere || IsOnSphere((*block)[lane]);
                }
            }

            _points += BitOperations.PopCount(used);
            isSound &= tree.Kernels.Holds(block, used);
            tree.Fit(tree.SeatOf(number));
        }

        return isSound;
    }

    public readonly bool Finish()
    {
        FitNodes(tree.Root);
        int free = tree.Slots.Count == 0 ? 0 : new Span<int>(tree.Slots[0], tree.Slots.Count).Count(Tree.NoSlot);
        return _points == tree.Count && _points + free == tree.Slots.Count;
    }

    private readonly bool IsOnSphere(Point point)
    {
        double squared = (point[0] * point[0]) + (point[1] * point[1]) + (point[2] * point[2]);
        return Math.Abs((4 * metric.Curvature * squared) - 1) < 4e-15;
    }

    private bool Link(int number)
    {
        Node* node = tree.NodeAt(number);
        _nodes++;
        _blocks += node->Level == 1 ? node->Count : 0;
        for (int place = 0; place < node->Count; place++)
        {
            int child = node->Children[place];
            if ((uint)child >= (node->Level == 1 ? tree.Blocks.Count : tree.Nodes.Count))
            {
                return false;
            }

            ref int seat = ref node->Level == 1 ? ref tree.SeatOf(child) : ref tree.NodeAt(child)->Seat;
            if (seat != Node.NoSeat
                || (node->Level > 1 && (tree.NodeAt(child)->Level != node->Level - 1 || !Link(child))))
            {
                return false;
            }

            seat = (number << Node.Shift) + place;
        }

        return node->Count > 0 || (number == tree.Root && node->Level == 1);
    }

    private readonly void FitNodes(int number)
    {
        Node* node = tree.NodeAt(number);
        for (int place = 0; node->Level > 1 && place < node->Count; place++)
        {
            FitNodes(node->Children[place]);
            tree.Fit((number << Node.Shift) + place);
        }
    }
}
