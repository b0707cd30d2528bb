using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>
/// Fills one node's tables from its hops and its children's rims, as a multifrontal factorization does: one closure and
/// two products in a square of all its rows, the <em>front</em>.
/// </summary>
/// <remarks>Call <see cref="Begin"/>, then add the hops of each own point, then <see cref="Finish"/>.</remarks>
internal sealed unsafe class Filler(Hierarchy hierarchy, MemorySource memory) : IDisposable
{
    /// <summary>
    /// A larger square is closed by so many rows at a time, which turns most of the work into products.
    /// </summary>
    private const int Pivots = 32;

    private readonly MinPlus _math = hierarchy.Math;
    private readonly Arena _arena = new(memory);
    private NativeList<Entry> _hops = new(memory);
    private Separator* _node;
    private (int Id, int Row)* _rows; // open addressing
    private int _shift;
    private double* _front;
    private int _stride;
    private int _gap; // between the own rows and the rim's, which start on a whole vector

    /// <param name="number">The node.</param>
    /// <param name="isAsBefore">It has the rows and the links that it had, and will take only its old hops.</param>
    public void Begin(int number, bool isAsBefore = false)
    {
        Separator* node = _node = hierarchy[number];
        _arena.Reset();
        if (!isAsBefore && !TryLink(node))
        {
            throw new UnreachableException("A child's rim lies among its parent's rows.");
        }

        _gap = MinPlus.Padded(node->Own) - node->Own;
        int side = node->Own + _gap + node->Rim;

        // Rows a multiple of 512 bytes apart would share few sets of the cache.
        _stride = MinPlus.Padded(side) | (side >= 64 ? MinPlus.Step : 0);
        _front = _arena.Allocate(side * _stride, double.PositiveInfinity);
        _hops.Clear();
        for (int own = 0; own < node->Own; own++)
        {
            _front[own * (_stride + 1)] = 0;
        }
    }

    /// <summary>
    /// Takes the costs from an own point to an id and back. It leaves a hop into the region to a child.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void AddHop(int own, int id, double costOut, double costBack)
    {
        int row = RowOf(id);
        *_hops.Room(1) = new(row, own, costOut, costBack);
        _hops.Resize(_hops.Count + 1 + (row >> 31));
    }

    /// <summary>Takes the hops of some own points from the node's old tables, which must hold them.</summary>
    /// <param name="points">A bit for each of those points, as in a row of the node's hops.</param>
    public void AddOldHops(byte* points)
    {
        Separator* node = _node;
        (int own, int bytes, int all) = (node->Own, node->HopBytes, node->Rows * node->HopBytes);
        byte* hopsIn = node->HopsIn;
        byte* hopsOut = node->HopsOut;
        double* inward = node->Inward;
        double* outward = node->Outward;
        Debug.Assert(node->HoldsItsHops);

        // The bits of all rows are taken as one run, which the node's tables follow.
        long reciprocal = Separator.ReciprocalOf(bytes);
        for (int first = 0; first < all; first += sizeof(ulong))
        {
            (ulong ins, ulong outs) = (*(ulong*)(hopsIn + first), *(ulong*)(hopsOut + first));
            ulong hops = (ins | outs) & (ulong.MaxValue >> (8 * Math.Max(first + sizeof(ulong) - all, 0)));
            Entry* start = _hops.Room(64);
            Entry* next = start;
            for (; hops != 0; hops &= hops - 1)
            {
                int bit = BitOperations.TrailingZeroCount(hops);
                int row = Separator.Divide(first + (bit >> 3), reciprocal);
                int point = (8 * (first - (row * bytes))) + bit;
                *next = new(
                    row,
                    point,
                    ((outs >> bit) & 1) != 0 ? outward[(row * own) + point] : double.PositiveInfinity,
                    ((ins >> bit) & 1) != 0 ? inward[(row * own) + point] : double.PositiveInfinity);
                next += (points[point >> 3] >> (point & 7)) & 1;
            }

            _hops.Resize(_hops.Count + (int)(next - start));
        }
    }

    /// <summary>Writes the tables and the rim's costs, and returns whether those costs have changed.</summary>
    public bool Finish()
    {
        Separator* node = _node;
        (int own, int rim, int start) = (node->Own, node->Rim, node->Own + _gap);
        node->HoldsItsHops = false;
        EnterHops();
        AddChild(node->Children[0]);
        AddChild(node->Children[1]);
        if (!node->IsOneWay)
        {
            Transpose(new(_front + start, _stride), new(_front + (start * _stride), _stride), own, rim);
            MirrorOwn();
        }

        var square = new Strided(_front, _stride);
        var leaving = new Strided(_front + start, _stride);
        var across = new Strided(_front + (start * (_stride + 1)), _stride);
        var inward = new Strided(_arena.Allocate(rim * start, double.PositiveInfinity), start);
        Close(square, own);
        _math.Multiply(inward, new(_front + (start * _stride), _stride), square, (rim, own, own));
        _math.Multiply(across, inward, leaving, (rim, own, rim), isLower: !node->IsOneWay);
        Copy(new(node->Inward, own), square, own, own);
        Copy(new(node->Inward + (own * own), own), inward, rim, own);
        if (node->IsOneWay)
        {
            int width = MinPlus.Padded(rim);
            var outward = new Strided(_arena.Allocate(own * width, double.PositiveInfinity), width);
            _math.Multiply(outward, square, leaving, (own, own, rim));
            Transpose(new(node->Outward, own), square, own, own);
            Transpose(new(node->Outward + (own * own), own), outward, rim, own);
        }

        node->PadTables();
        MarkHops();
        return StoreRim(across);
    }

    /// <summary>Joins a node's rows to its children's, or returns false if a child's rim is not among them.</summary>
    public bool TryLink(Separator* node)
    {
        _arena.Reset();
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)((4 * node->Rows) + 2));
        _shift = 64 - BitOperations.Log2((uint)size);
        _rows = _arena.Allocate(size, (Block.NoId, -1));
        for (int row = 0; row < node->Rows; row++)
        {
            *Find(node->Ids[row]) = (node->Ids[row], row);
        }

        ushort* down = node->Down;
        new Span<ushort>(down, node->IsLeaf ? 0 : 2 * node->Rows).Fill(Separator.NoRow);
        for (int side = 0; side < 2; side++)
        {
            Separator* child = node->Children[side] == Separator.None ? null : hierarchy[node->Children[side]];
            for (int i = 0; child != null && i < child->Rim; i++)
            {
                int row = RowOf(child->Ids[child->Own + i]);
                if (row < 0)
                {
                    return false;
                }

                child->Up[i] = (ushort)row;
                down[(2 * row) + side] = (ushort)(child->Own + i);
            }
        }

        return true;
    }

    public void Dispose()
    {
        _arena.Dispose();
        _hops.Dispose();
    }

    private static void Copy(Strided target, Strided source, int rows, int columns)
    {
        for (int i = 0; i < rows; i++)
        {
            new Span<double>(source.First + (i * source.RowStep), columns)
                .CopyTo(new(target.First + (i * target.RowStep), columns));
        }
    }

    // The counts are the target's. It goes by strips, so that the source's lines are used up while they are near.
    private static void Transpose(Strided target, Strided source, int rows, int columns)
    {
        for (int first = 0; first < columns; first += Pivots)
        {
            int count = Math.Min(Pivots, columns - first);
            for (int i = 0; i < rows; i++)
            {
                double* from = source.First + (first * source.RowStep) + i;
                for (double* to = target.First + (i * target.RowStep) + first, end = to + count; to < end; to++)
                {
                    *to = *from;
                    from += source.RowStep;
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private (int Id, int Row)* Find(int id)
    {
        ulong at = ((ulong)id * Hashing.Multiplier) >> _shift;
        while (_rows[at].Id != id && _rows[at].Id != Block.NoId)
        {
            at = (at + 1) & (ulong.MaxValue >> _shift);
        }

        return _rows + at;
    }

    [MethodImpl(AggressiveInlining)]
    private int RowOf(int id) => Find(id)->Row;

    [MethodImpl(AggressiveInlining)]
    private int PlaceOf(int row) => row + (_gap & ((_node->Own - 1 - row) >> 31));

    [MethodImpl(AggressiveInlining)]
    private static void Lower(double* entry, double cost) => *entry = double.MinNative(*entry, cost);

    // Where hops are the same both ways, the front is put together below its diagonal.
    [MethodImpl(NoInlining)]
    private void EnterHops()
    {
        (nint stride, bool isOneWay) = (_stride, _node->IsOneWay);
        foreach (ref Entry hop in _hops.Span)
        {
            (nint own, nint place) = (hop.Own, PlaceOf(hop.Row));
            if (isOneWay)
            {
                Lower(_front + (own * stride) + place, hop.Out);
                Lower(_front + (place * stride) + own, hop.Back);
            }
            else
            {
                nint above = (place - own) & ((place - own) >> 31);
                Lower(_front + ((place - above) * stride) + own + above, double.MinNative(hop.Out, hop.Back));
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void AddChild(int number)
    {
        if (number == Separator.None)
        {
            return;
        }

        Separator* child = hierarchy[number];
        (int rim, nint stride) = (child->Rim, _stride);
        int* places = _arena.Allocate<int>(rim);
        double* front = _front;
        double* cost = child->RimCosts;
        for (int i = 0; i < rim; i++)
        {
            places[i] = PlaceOf(child->Up[i]);
        }

        for (int i = 0; i < rim; i++)
        {
            (nint from, nint mayTurn) = (places[i], child->IsOneWay ? 0 : -1);
            for (int* place = places, end = places + (child->IsOneWay ? rim : i); place < end; place++)
            {
                nint above = (from - *place) & ((from - *place) >> 31) & mayTurn;
                Lower(front + ((from - above) * stride) + *place + above, *cost++);
            }
        }
    }

    private void MirrorOwn()
    {
        for (int i = 1; i < _node->Own; i++)
        {
            double* mirror = _front + i;
            for (double* entry = _front + (i * _stride), end = entry + i; entry < end; entry++, mirror += _stride)
            {
                *mirror = *entry;
            }
        }
    }

    private void Close(Strided square, int count)
    {
        if (count <= Pivots)
        {
            _math.Close(square, count);
            return;
        }

        (nint step, int width) = (square.RowStep, MinPlus.Padded(count));
        var rows = new Strided(_arena.Allocate<double>(Pivots * width), width);
        var columns = new Strided(_arena.Allocate<double>(count * Pivots), Pivots);
        for (int first = 0; first < count; first += Pivots)
        {
            int pivots = Math.Min(Pivots, count - first);
            int after = first + pivots;
            var panel = new Strided(square.First + (first * step), step);
            _math.Close(new(panel.First + first, step), pivots);
            Copy(rows, panel, pivots, width);
            Copy(columns, new(square.First + first, step), count, pivots);
            _math.Multiply(panel, new(columns.First + (first * Pivots), Pivots), rows, (pivots, pivots, count));
            _math.Multiply(square, columns, panel, (first, pivots, count));
            _math.Multiply(
                new(square.First + (after * step), step),
                new(columns.First + (after * Pivots), Pivots),
                panel,
                (count - after, pivots, count));
        }
    }

    [MethodImpl(NoInlining)]
    private void MarkHops()
    {
        Separator* node = _node;
        (int own, int bytes, int beaten) = (node->Own, node->HopBytes, 0);
        byte* hopsIn = node->HopsIn;
        byte* hopsOut = node->HopsOut;
        double* inward = node->Inward;
        double* outward = node->Outward;
        new Span<byte>(hopsIn, node->Tables * node->Rows * bytes).Clear();
        foreach (ref Entry hop in _hops.Span)
        {
            (int entry, int at, int bit) = ((hop.Row * own) + hop.Own, (hop.Row * bytes) + (hop.Own >> 3), hop.Own & 7);
            if (hopsIn == hopsOut)
            {
                beaten |= Mark(hopsIn + at, bit, double.MinNative(hop.Out, hop.Back), inward[entry]);
            }
            else
            {
                beaten |= Mark(hopsIn + at, bit, hop.Back, inward[entry])
                    | Mark(hopsOut + at, bit, hop.Out, outward[entry]);
            }
        }

        node->HoldsItsHops = beaten == 0;
    }

    // Sets a hop's bit if it is the best way, and returns 1 if there is a better.
    [MethodImpl(AggressiveInlining)]
    private static int Mark(byte* hops, int bit, double cost, double best)
    {
        int isHop = Unsafe.BitCast<bool, byte>(cost < double.PositiveInfinity);
        int isBeaten = Unsafe.BitCast<bool, byte>(cost > best);
        *hops |= (byte)((isHop & ~isBeaten) << bit);
        return isHop & isBeaten;
    }

    private bool StoreRim(Strided across)
    {
        Separator* node = _node;
        bool hasChanged = node->RimCosts == null;
        double* stored = hierarchy.RoomForRim(node);
        for (int i = 0; i < node->Rim; i++)
        {
            var row = new ReadOnlySpan<double>(across.First + (i * across.RowStep), node->IsOneWay ? node->Rim : i);
            hasChanged = hasChanged || !row.SequenceEqual(new(stored, row.Length));
            row.CopyTo(new(stored, row.Length));
            stored += row.Length;
        }

        return hasChanged;
    }

    private readonly record struct Entry(int Row, int Own, double Out, double Back);
}
