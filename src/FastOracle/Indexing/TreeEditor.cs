using System.Runtime.InteropServices;
using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// Inserts, removes and moves points. The tree stays balanced as a B-tree does: a full block has its node's points cut
/// afresh, a full node splits, and a thin one merges with its nearest sibling. So no change handles more than two
/// nodes' children at a level. After <see cref="Reserve"/> nothing here can fail, and removal needs no memory.
/// </summary>
internal unsafe ref struct TreeEditor(Tree tree)
{
    private const int None = Placement.None;

    /// <summary>Points in a block after a recut: the rest is room for those to come.</summary>
    private const int Filled = 14;

    private const int ThinBlock = 7;
    private const int ThinNodePoints = 32;
    private const int ThinNodeChildren = 3;

    // Nodes unlinked by the change at hand. They are dropped at its end, since dropping one renumbers another.
    private fixed int _unlinked[Tree.MaxHeight + 1];
    private int _unlinkedCount;

    /// <summary>Takes the memory that so many inserts or moves can need.</summary>
    public void Reserve(int inserts)
    {
        // A recut adds at most two blocks, and then not again until its node has gained several points.
        long nodes = tree.Nodes.Count;
        long blocks = Math.Min(2L * inserts, (3 * nodes) + (inserts / 4) + 4);
        tree.Blocks.Reserve(blocks);
        tree.BlockRefs.Reserve(blocks);
        tree.Nodes.Reserve(Math.Min((long)inserts * (tree.Height + 2), (2 * nodes) + (inserts / 8)) + Tree.MaxHeight);
    }

    public void Trim()
    {
        tree.Blocks.Trim();
        tree.BlockRefs.Trim();
        tree.Nodes.Trim();
    }

    public void Insert(int id, Point point)
    {
        tree.Count++;
        ChildRef childRef = tree.NearestBlock(point);
        uint free = childRef == ChildRef.None ? 0u : (ushort)~tree.LanesAt(childRef);
        if (free == 0)
        {
            Recut(childRef == ChildRef.None ? tree.Root : childRef.Parent, None, id, point);
            return;
        }

        int block = tree.ChildAt(childRef);
        int lane = Bits.Take(ref free);
        tree.BlockAt(block)->Set(lane, id, point, tree.Dimension);
        tree.SlotOf(id) = Block.SlotOf(block, lane);
        tree.LanesAt(childRef) |= (ushort)(1 << lane);
        while (childRef != ChildRef.None && tree.NodeAt(childRef.Parent)->Widen(childRef.Place, point))
        {
            childRef = tree.NodeAt(childRef.Parent)->Ref;
        }
    }

    /// <summary>Removes a point. With <paramref name="keepSlots"/>, every other point stays in its slot.</summary>
    public void Remove(int id, bool keepSlots)
    {
        int slot = tree.SlotOf(id);
        Specialization.Prefetch(tree.BlockAt(Block.NumberOf(slot)), Block.Bytes(tree.Dimension));
        ChildRef childRef = tree.RefOf(Block.NumberOf(slot));
        tree.NodeAt(childRef.Parent)->Prefetch(tree.Dimension);
        tree.Count--;
        tree.SlotOf(id) = Tree.NoSlot;
        tree.BlockAt(Block.NumberOf(slot))->Clear(Block.LaneOf(slot), tree.Dimension);
        tree.FitUpward(childRef);
        int left = BitOperations.PopCount(tree.LanesAt(childRef));
        if (keepSlots || left > ThinBlock)
        {
            return;
        }

        int number = childRef.Parent;
        Node* node = tree.NodeAt(number);
        int points = node->CountPoints();
        int sibling = points < ThinNodePoints ? tree.NearestSibling(number) : None;
        if (sibling != None || left == 0 || BlocksFor(points) < node->Count)
        {
            Recut(number, sibling, Block.NoId, default);
        }
    }

    public void Move(int id, Point point)
    {
        int slot = tree.SlotOf(id);
        ChildRef childRef = tree.RefOf(Block.NumberOf(slot));
        Box box = tree.BoxAt(childRef);
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            if (point[axis] < box.Low[axis] || point[axis] > box.High[axis])
            {
                Remove(id, keepSlots: false);
                Insert(id, point);
                return;
            }
        }

        tree.BlockAt(Block.NumberOf(slot))->Set(Block.LaneOf(slot), id, point, tree.Dimension);
        tree.FitUpward(childRef);
    }

    private static int BlocksFor(int points) => (points + Filled - 1) / Filled;

    // Cuts the points of one or two level-1 nodes, and perhaps a new point, into blocks afresh.
    private void Recut(int first, int second, int newId, Point newPoint)
    {
        int* blocks = stackalloc int[2 * Node.Size];
        int had = ListChildren(first, second, blocks);
        byte* onStack =
            stackalloc byte[tree.Space.IsWide ? 0 : ((had * Block.Size) + 1) * Rows.RowBytes(tree.Dimension)];
        var rows = new Rows(tree.Space.IsWide ? tree.Room : onStack, tree.Space);
        for (int i = 0; i < had; i++)
        {
            Specialization.Prefetch(tree.BlockAt(blocks[i]), Block.Bytes(tree.Dimension));
        }

        int count = 0;
        for (int i = 0; i < had; i++)
        {
            Block* block = tree.BlockAt(blocks[i]);
            for (uint lanes = tree.LanesAt(tree.RefOf(blocks[i])); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                Specialization.Prefetch(tree.Slots[block->Ids[lane]]);
                rows.Set(count++, block->Ids[lane], (*block)[lane]);
            }
        }

        if (newId != Block.NoId)
        {
            rows.Set(count++, newId, newPoint);
        }

        // A node that takes in its sibling stays, so it keeps a block even if both were empty.
        int wanted = newId != Block.NoId ? BlocksFor(count) : Math.Clamp(BlocksFor(count), second == None ? 0 : 1, had);
        for (int i = had; i < wanted; i++)
        {
            blocks[i] = tree.Blocks.Add();
            tree.BlockRefs.Add();
        }

        // Numbers are dropped from the highest down, so the one that fills a gap is never waiting to be dropped too.
        new Span<int>(blocks, had).SortAscending();
        FillBlocks(rows, count, blocks, wanted);
        Distribute(first, second, blocks, wanted, wanted > Node.Size ? wanted / 2 : wanted);
        for (int i = had - 1; i >= wanted; i--)
        {
            tree.DropBlock(blocks[i]);
        }

        Span<int> unlinked = MemoryMarshal.CreateSpan(ref _unlinked[0], _unlinkedCount);
        unlinked.SortAscending();
        while (_unlinkedCount > 0)
        {
            tree.DropNode(unlinked[--_unlinkedCount]);
        }
    }

    private void FillBlocks(Rows rows, int count, int* blocks, int parts)
    {
        if (parts == 1)
        {
            tree.Fill(blocks[0], rows, count);
        }
        else if (parts > 1)
        {
            int half = parts / 2;
            int at = count * half / parts;
            rows.Cut(count, at);
            FillBlocks(rows, at, blocks, half);
            FillBlocks(rows.From(at), count - at, blocks + half, parts - half);
        }
    }

    // Shares out the children of one or two higher nodes, with one more or one fewer.
    private void Regroup(int first, int second, int added, int removed)
    {
        int* children = stackalloc int[2 * Node.Size];
        int count = ListChildren(first, second, children);
        if (added != None)
        {
            children[count++] = added;
        }

        if (removed != None)
        {
            children[new Span<int>(children, count).IndexOf(removed)] = children[count - 1];
            count--;
        }

        Distribute(first, second, children, count, count > Node.Size ? tree.Part(new(children, count)) : count);
    }

    private int ListChildren(int first, int second, int* children)
    {
        Node* node = tree.NodeAt(first);
        new Span<int>(node->Children, node->Count).CopyTo(new(children, Node.Size));
        return node->Count + (second == None ? 0 : ListChildren(second, None, children + node->Count));
    }

    // Puts `kept` children in the first node and the rest in the second, which is made or unlinked as need be.
    private void Distribute(int first, int second, int* children, int count, int kept)
    {
        bool splits = count > Node.Size && second == None;
        Node* node = tree.NodeAt(first);
        if (splits)
        {
            second = NewNode(node->Level);
        }

        SetChildren(first, children, kept);
        if (second != None)
        {
            SetChildren(second, children + kept, count - kept);
        }

        if (splits)
        {
            if (node->Ref == ChildRef.None)
            {
                tree.Root = NewNode(node->Level + 1);
                tree.Adopt(tree.Root, first);
            }

            Regroup(node->Ref.Parent, None, second, None);
        }
        else if (second != None && count == kept)
        {
            Unlink(second);
        }
        else if (count == 0 && node->Ref != ChildRef.None)
        {
            Unlink(first);
        }
        else if (count <= 1 && node->Ref == ChildRef.None && node->Level > 1)
        {
            Uproot(node);
        }
    }

    private void SetChildren(int parent, int* children, int count)
    {
        tree.NodeAt(parent)->Truncate(0);
        for (int i = 0; i < count; i++)
        {
            tree.Adopt(parent, children[i]);
        }

        tree.FitUpward(tree.NodeAt(parent)->Ref);
    }

    private int NewNode(int level)
    {
        int number = tree.Nodes.Add();
        tree.NodeAt(number)->Initialize(level, tree.Dimension);
        return number;
    }

    private void Unlink(int number)
    {
        int parent = tree.NodeAt(number)->Ref.Parent;
        bool isThin = tree.NodeAt(parent)->Count <= ThinNodeChildren;
        Regroup(parent, isThin ? tree.NearestSibling(parent) : None, None, number);
        _unlinked[_unlinkedCount++] = number;
    }

    private void Uproot(Node* root)
    {
        if (root->Count == 0)
        {
            root->Level = 1;
            return;
        }

        _unlinked[_unlinkedCount++] = tree.Root;
        tree.Root = root->Children[0];
        tree.NodeAt(tree.Root)->Ref = ChildRef.None;
    }
}
