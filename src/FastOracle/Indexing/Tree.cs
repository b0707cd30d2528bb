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

    public RecordArray Blocks;
    public RecordArray Nodes;

    /// <summary>Each block's seat.</summary>
    public RecordArray Seats;

    /// <summary>Each id's slot, or <see cref="NoSlot"/>.</summary>
    public RecordArray Slots;

    /// <summary>Takes the memory of a tree. Its builder fills it in; a blank one's slots too.</summary>
    public Tree(NativeHeap heap, Specialization kind, int blocks, int nodes, int idBound, bool isBlank = false)
    {
        Dimension = kind.Dimension;
        Kernels = TreeKernels.Create(kind, this);
        try
        {
            Blocks = new(heap, Block.Bytes(Dimension), blocks);
            Nodes = new(heap, Node.Bytes(Dimension), nodes);
            Seats = new(heap, sizeof(int), blocks);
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

    public int Dimension { get; }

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
    public ref int SeatOf(int block) => ref *(int*)Seats[block];

    [MethodImpl(AggressiveInlining)]
    public ref int SlotOf(int id) => ref *(int*)Slots[id];

    [MethodImpl(AggressiveInlining)]
    public int ChildAt(int seat) => NodeAt(seat >> Node.Shift)->Children[seat & (Node.Size - 1)];

    [MethodImpl(AggressiveInlining)]
    public Box BoxAt(int seat) => NodeAt(seat >> Node.Shift)->BoxOf(seat & (Node.Size - 1));

    /// <summary>The lanes in use of the block in a seat.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref ushort LanesAt(int seat) => ref NodeAt(seat >> Node.Shift)->Lanes[seat & (Node.Size - 1)];

    [MethodImpl(AggressiveInlining)]
    public Point PointAt(int slot) => (*BlockAt(slot >> Block.Shift))[slot & (Block.Size - 1)];

    [MethodImpl(AggressiveInlining)]
    public int IdAt(int slot) => BlockAt(slot >> Block.Shift)->Ids[slot & (Block.Size - 1)];

    /// <summary>The corners of the box around all points.</summary>
    public void GetBounds(double* low, double* high) => Kernels.Bound(NodeAt(Root), low, high);

    /// <summary>The length of the diagonal of that box; 0 without points.</summary>
    public double Diagonal()
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* high = low + Point.MaxDimension;
        GetBounds(low, high);
        return Count == 0 ? 0 : new Metric(Dimension, 0).Length(new(low), new(high));
    }

    public bool Report(RotatedBox* box, int most, Arena scratch, ref NativeList<int> slots)
    {
        const int Run = 512;
        var list = new NativeList<int>(scratch);
        list.Room(Run);
        if (!Kernels.FindInside(box, most, ref list, out Span<int> blocks))
        {
            return false;
        }

        foreach (ref int seat in blocks)
        {
            seat = ChildAt(seat);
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
        int seat = (parent << Node.Shift) + node->Count;
        node->Children[node->Count++] = child;
        (node->Level == 1 ? ref SeatOf(child) : ref NodeAt(child)->Seat) = seat;
        Fit(seat);
    }

    /// <summary>Makes the box and the lanes in a seat right, and says whether the box changed.</summary>
    public bool Fit(int seat)
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* high = low + Point.MaxDimension;
        Node* node = NodeAt(seat >> Node.Shift);
        int place = seat & (Node.Size - 1);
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

    /// <summary>Fits a seat, and those above it as far as their boxes change.</summary>
    public void FitUpward(int seat)
    {
        while (seat != Node.NoSeat && Fit(seat))
        {
            seat = NodeAt(seat >> Node.Shift)->Seat;
        }
    }

    /// <summary>Fills a block from rows that lie elsewhere, and records where each id went.</summary>
    public void Fill(int number, Rows rows, int count)
    {
        Block* block = BlockAt(number);
        for (int lane = 0; lane < count; lane++)
        {
            block->Set(lane, rows.Tag(lane), rows[lane], Dimension);
            SlotOf(rows.Tag(lane)) = (number << Block.Shift) + lane;
        }

        block->ClearFrom(count, Dimension);
    }

    /// <summary>Drops a block that has no seat. The last block takes its number.</summary>
    public void DropBlock(int number)
    {
        Blocks.ReplaceWithLast(number);
        Seats.ReplaceWithLast(number);
        if (number == Blocks.Count)
        {
            return;
        }

        int seat = SeatOf(number);
        NodeAt(seat >> Node.Shift)->Children[seat & (Node.Size - 1)] = number;
        for (uint lanes = LanesAt(seat); lanes != 0;)
        {
            int slot = (number << Block.Shift) + Bits.Take(ref lanes);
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
        if (node->Seat == Node.NoSeat)
        {
            Root = number;
        }
        else
        {
            NodeAt(node->Seat >> Node.Shift)->Children[node->Seat & (Node.Size - 1)] = number;
        }

        for (int place = 0; place < node->Count; place++)
        {
            int child = node->Children[place];
            (node->Level == 1 ? ref SeatOf(child) : ref NodeAt(child)->Seat) = (number << Node.Shift) + place;
        }
    }

    public void Dispose()
    {
        Blocks.Dispose();
        Nodes.Dispose();
        Seats.Dispose();
        Slots.Dispose();
    }
}
