using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Storage;

/// <summary>
/// Checks that loaded nodes, blocks and slots make a tree, and derives its parents and boxes. Each step returns false
/// at the first fault, and the next may be taken only if it did not.
/// </summary>
internal unsafe ref struct TreeAudit(Tree tree, Metric metric)
{
    private const int Ahead = 4;

    // A tree that was just made holds its slots side by side.
    private readonly int* _slots = tree.Slots.Count == 0 ? null : (int*)tree.Slots[0];
    private readonly int _idBound = tree.Slots.Count;
    private int _nodes;
    private int _blocks;
    private int _points;

    /// <summary>Tells every node and block its parent: there must be just one for each.</summary>
    public bool Link()
    {
        for (int block = 0; block < tree.Blocks.Count; block++)
        {
            tree.RefOf(block) = ChildRef.None;
        }

        return (uint)tree.Root < tree.Nodes.Count && Link(tree.Root)
            && _nodes == tree.Nodes.Count && _blocks == tree.Blocks.Count;
    }

    public bool FitBlocks(int first, int count)
    {
        bool isSound = true;
        for (int number = first; number < first + count; number++)
        {
            // Neighbouring points have ids far apart, so each one's slot would be a miss of the cache.
            if (number + Ahead < first + count)
            {
                PrefetchSlots(tree.BlockAt(number + Ahead));
            }

            Block* block = tree.BlockAt(number);
            isSound &= AreInTheirSlots(block, number, out uint used) && tree.Kernels.Holds(block, used);
            for (uint lanes = metric.IsSphere ? used : 0; lanes != 0;)
            {
                isSound &= IsOnSphere((*block)[Bits.Take(ref lanes)]);
            }

            _points += BitOperations.PopCount(used);
            tree.Fit(tree.RefOf(number));
        }

        return isSound;
    }

    public readonly bool Finish()
    {
        FitNodes(tree.Root);
        int free = new Span<int>(_slots, _idBound).Count(Tree.NoSlot);
        return _points == tree.Count && _points + free == _idBound;
    }

    // Asking for an address that is out of range does no harm.
    private readonly void PrefetchSlots(Block* block)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Specialization.Prefetch(_slots + block->Ids[lane]);
        }
    }

    private readonly bool AreInTheirSlots(Block* block, int number, out uint used)
    {
        uint lanes = used = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            int id = block->Ids[lane];
            if ((uint)id < (uint)_idBound && _slots[id] == Block.SlotOf(number, lane))
            {
                lanes |= 1u << lane;
            }
            else if (id != Block.NoId)
            {
                return false;
            }
        }

        used = lanes;
        return true;
    }

    private readonly bool IsOnSphere(Point point)
    {
        double squared = (point[0] * point[0]) + (point[1] * point[1]) + (point[2] * point[2]);
        return Math.Abs((4 * metric.Curvature * squared) - 1) < 2 * Margins.Length;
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

            ref ChildRef childRef = ref node->Level == 1 ? ref tree.RefOf(child) : ref tree.NodeAt(child)->Ref;
            if (childRef != ChildRef.None
                || (node->Level > 1 && (tree.NodeAt(child)->Level != node->Level - 1 || !Link(child))))
            {
                return false;
            }

            childRef = new ChildRef(number, place);
        }

        return node->Count > 0 || (number == tree.Root && node->Level == 1);
    }

    private readonly void FitNodes(int number)
    {
        Node* node = tree.NodeAt(number);
        for (int place = 0; node->Level > 1 && place < node->Count; place++)
        {
            FitNodes(node->Children[place]);
            tree.Fit(new ChildRef(number, place));
        }
    }
}
