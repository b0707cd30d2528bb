using System.Runtime.InteropServices;
using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// The points, in blocks under a balanced tree of boxes. It knows no radius. Blocks and nodes are numbered without
/// gaps, every block is at the same depth, and every box is tight, so the boxes follow from the rest.
/// </summary>
internal sealed unsafe class Tree : IBoxIndex, IDisposable
{
    public const int NoSlot = -1;

    /// <summary>No tree is higher: a node splits only when it is full, and merges when it is nearly empty.</summary>
    public const int MaxHeight = 32;

    /// <summary>How far ahead of its use a block's memory is asked for.</summary>
    public const int BlocksAhead = 12;

    /// <summary>A change sorts the points of two nodes, and one more.</summary>
    private const int MostRowsAtOnce = (2 * Node.Size * Block.Size) + 1;

    public RecordArray Blocks;
    public RecordArray Nodes;

    /// <summary>Where each block hangs, as a <see cref="ChildRef"/>.</summary>
    public RecordArray BlockRefs;

    /// <summary>Each id's slot, or <see cref="NoSlot"/>.</summary>
    public RecordArray Slots;

    private NativeList<byte> _room;

    /// <summary>Takes the memory of a tree. Its builder fills it in; a blank one's slots too.</summary>
    public Tree(PointSet set, int blocks, int nodes, int idBound, bool isBlank = false)
    {
        NativeHeap heap = set.Heap;
        Space = set.Metric.Space;
        Kernels = TreeKernels.Create(set.Kind, this);
        _room = new(heap);
        try
        {
            _room.Room(Space.IsWide ? MostRowsAtOnce * Rows.RowBytes(Dimension) : 0);
            Blocks = new(heap, Block.Bytes(Dimension), blocks);
            Nodes = new(heap, Node.Bytes(Dimension), nodes);
            BlockRefs = new(heap, sizeof(int), blocks);
            Slots = new(heap, sizeof(int), idBound);
        }
        catch
        {
            Dispose();
            throw;
        }

        if (idBound > 0 && !isBlank)
        {
            new Span<int>(Slots[0], idBound).Fill(NoSlot);
        }
    }

    public Space Space { get; }

    public int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => Space.Dimension;
    }

    /// <summary>In a wide space, room for the rows or boxes of one step of a change, which the stack lacks.</summary>
    public byte* Room => _room.Items;

    public TreeKernels Kernels { get; }

    public int Root { get; set; }

    /// <summary>The number of points.</summary>
    public int Count { get; set; }

    public int Height => NodeAt(Root)->Level;

    [MethodImpl(AggressiveInlining)]
    public Block* BlockAt(int block) => (Block*)Blocks[block];

    [MethodImpl(AggressiveInlining)]
    public Node* NodeAt(int node) => (Node*)Nodes[node];

    [MethodImpl(AggressiveInlining)]
    public ref ChildRef RefOf(int block) => ref *(ChildRef*)BlockRefs[block];

    [MethodImpl(AggressiveInlining)]
    public ref int SlotOf(int id) => ref *(int*)Slots[id];

    [MethodImpl(AggressiveInlining)]
    public int ChildAt(ChildRef childRef) => NodeAt(childRef.Parent)->Children[childRef.Place];

    [MethodImpl(AggressiveInlining)]
    public Box BoxAt(ChildRef childRef) => NodeAt(childRef.Parent)->BoxOf(childRef.Place);

    /// <summary>The lanes in use of a block.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref ushort LanesAt(ChildRef childRef) => ref NodeAt(childRef.Parent)->Lanes[childRef.Place];

    [MethodImpl(AggressiveInlining)]
    public Point PointAt(int slot) => (*BlockAt(Block.NumberOf(slot)))[Block.LaneOf(slot)];

    [MethodImpl(AggressiveInlining)]
    public int IdAt(int slot) => BlockAt(Block.NumberOf(slot))->Ids[Block.LaneOf(slot)];

    /// <summary>The corners of the box around all points.</summary>
    public void GetBounds(double* low, double* high) => Kernels.Bound(NodeAt(Root), low, high);

    /// <summary>That box along the first three axes.</summary>
    public Extent GetExtent()
    {
        double* low = stackalloc double[2 * Dimension];
        double* high = low + Dimension;
        GetBounds(low, high);
        return Count == 0 ? Extent.Empty : new(new(low), new(high), Dimension);
    }

    /// <summary>The length of the diagonal of that box; 0 without points.</summary>
    public double Diagonal()
    {
        double* low = stackalloc double[2 * Dimension];
        double* high = low + Dimension;
        GetBounds(low, high);
        double squared = 0;
        for (int axis = 0; Count > 0 && axis < Dimension; axis++)
        {
            double side = high[axis] - low[axis];
            side = Space.IsScaled ? Math.Min(side, Space.Periods[axis]) * Space.Weights[axis] : side;
            squared += side * side;
        }

        return Math.Sqrt(squared);
    }

    public bool Report(RotatedBox* box, int most, Arena scratch, ref NativeList<int> slots)
    {
        const int Run = 512;
        var list = new NativeList<ChildRef>(scratch);
        list.Room(Run);
        if (!Kernels.FindInside(box, most, ref list, out Span<ChildRef> leaves))
        {
            return false;
        }

        Span<int> blocks = MemoryMarshal.Cast<ChildRef, int>(leaves);
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = ChildAt(leaves[i]);
        }

        for (int i = 0; i < Math.Min(BlocksAhead, blocks.Length); i++)
        {
            BlockAt(blocks[i])->Prefetch(Dimension);
        }

        for (; !blocks.IsEmpty && slots.Count <= most; blocks = blocks[Math.Min(Run, blocks.Length)..])
        {
            Span<int> run = blocks[..Math.Min(Run, blocks.Length)];
            int count = Kernels.Report(run, box, slots.Room(run.Length * Block.Size));
            slots.Resize(slots.Count + count);
        }

        return slots.Count <= most;
    }

    /// <summary>Gives a node one more child, and tells the child so.</summary>
    public void Adopt(int parent, int child)
    {
        Node* node = NodeAt(parent);
        Debug.Assert(node->Count < Node.Size);
        ChildRef childRef = new ChildRef(parent, node->Count);
        node->Children[node->Count++] = child;
        (node->Level == 1 ? ref RefOf(child) : ref NodeAt(child)->Ref) = childRef;
        Fit(childRef);
    }

    /// <summary>Makes a child's box and lanes right, and says whether the box changed.</summary>
    public bool Fit(ChildRef childRef)
    {
        double* low = stackalloc double[2 * Dimension];
        double* high = low + Dimension;
        Node* node = NodeAt(childRef.Parent);
        int place = childRef.Place;
        if (node->Level == 1)
        {
            node->Lanes[place] = (ushort)Kernels.Bound(BlockAt(node->Children[place]), ushort.MaxValue, low, high);
        }
        else
        {
            Kernels.Bound(NodeAt(node->Children[place]), low, high);
        }

        return node->SetBox(place, low, high);
    }

    /// <summary>Fits a child, and those above it as far as their boxes change.</summary>
    public void FitUpward(ChildRef childRef)
    {
        while (childRef != ChildRef.None && Fit(childRef))
        {
            childRef = NodeAt(childRef.Parent)->Ref;
        }
    }

    /// <summary>Fills a block from rows that lie elsewhere, and records where each id went.</summary>
    public void Fill(int number, Rows rows, int count)
    {
        Block* block = BlockAt(number);
        for (int lane = 0; lane < count; lane++)
        {
            block->Set(lane, rows.Tag(lane), rows[lane], Dimension);
            SlotOf(rows.Tag(lane)) = Block.SlotOf(number, lane);
        }

        block->ClearFrom(count, Dimension);
    }

    /// <summary>Drops a block that has no parent. The last block takes its number.</summary>
    public void DropBlock(int number)
    {
        Blocks.ReplaceWithLast(number);
        BlockRefs.ReplaceWithLast(number);
        if (number == Blocks.Count)
        {
            return;
        }

        ChildRef childRef = RefOf(number);
        NodeAt(childRef.Parent)->Children[childRef.Place] = number;
        for (uint lanes = LanesAt(childRef); lanes != 0;)
        {
            int slot = Block.SlotOf(number, Bits.Take(ref lanes));
            SlotOf(IdAt(slot)) = slot;
        }
    }

    /// <summary>Drops a node that is no longer linked. The last node takes its number.</summary>
    public void DropNode(int number)
    {
        Nodes.ReplaceWithLast(number);
        if (number == Nodes.Count)
        {
            return;
        }

        Node* node = NodeAt(number);
        if (node->Ref == ChildRef.None)
        {
            Root = number;
        }
        else
        {
            NodeAt(node->Ref.Parent)->Children[node->Ref.Place] = number;
        }

        for (int place = 0; place < node->Count; place++)
        {
            int child = node->Children[place];
            (node->Level == 1 ? ref RefOf(child) : ref NodeAt(child)->Ref) = new ChildRef(number, place);
        }
    }

    public void Dispose()
    {
        Blocks.Dispose();
        Nodes.Dispose();
        BlockRefs.Dispose();
        Slots.Dispose();
        _room.Dispose();
    }
}
