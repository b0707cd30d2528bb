using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>
/// Some shapes under a tree of their boxes. It is one piece of native memory: this, then the shapes' addresses, then
/// the tree. A shape that was removed leaves a null.
/// </summary>
internal unsafe struct ShapeTree
{
    /// <summary>The next tree of an index, which is larger; or null.</summary>
    public ShapeTree* Next;

    public BoxTree Boxes;

    public readonly Shape** Shapes => (Shape**)((ShapeTree*)Unsafe.AsPointer(in this) + 1);

    public readonly long Bytes => BytesFor(Boxes.Count, Boxes.HasStrips);

    /// <summary>Builds a tree, and tells each shape its entry.</summary>
    /// <param name="shapes">The shapes' addresses.</param>
    /// <param name="memory">Where the tree goes.</param>
    /// <param name="scratch">Memory for this call.</param>
    public static ShapeTree* Create(ReadOnlySpan<nint> shapes, MemorySource memory, Arena scratch)
    {
        var centres =
            new Rows(scratch.Allocate<byte>((long)shapes.Length * Rows.RowBytes(Extent.Axes)), new(Extent.Axes));
        bool hasStrips = false;
        for (int i = 0; i < shapes.Length; i++)
        {
            ref Extent bounds = ref ((Shape*)shapes[i])->Bounds;
            hasStrips |= ((Shape*)shapes[i])->Strip.IsNarrow;
            centres.Tag(i) = i;
            for (int axis = 0; axis < Extent.Axes; axis++)
            {
                centres.Coordinates(i)[axis] =
                    double.IsFinite(bounds.Low[axis]) ? 0.5 * (bounds.Low[axis] + bounds.High[axis]) : 0;
            }
        }

        BoxTree.Order(centres, shapes.Length);
        var tree = (ShapeTree*)memory.Allocate(BytesFor(shapes.Length, hasStrips));
        tree->Next = null;
        tree->Boxes = new(tree->Shapes + shapes.Length, shapes.Length, hasStrips);
        for (int i = 0; i < shapes.Length; i++)
        {
            Shape* shape = tree->Shapes[i] = (Shape*)shapes[centres.Tag(i)];
            shape->Entry = tree->Shapes + i;
            tree->Boxes.Set(i, shape->Bounds, shape->Strip);
        }

        tree->Boxes.Finish();
        return tree;
    }

    private static long BytesFor(int count, bool hasStrips) =>
        sizeof(ShapeTree) + ((long)count * sizeof(nint)) + BoxTree.BytesFor(count, hasStrips);
}

/// <summary>
/// Shapes that come and go, in a chain of trees that never change. Each tree is at least twice as large as the one
/// before it, and a new shape is merged with the small ones. So a shape is sorted a few times for each digit of the
/// count, and most shapes lie in one well-packed tree.
/// </summary>
internal sealed unsafe class ShapeIndex(NativeHeap heap) : IDisposable
{
    /// <summary>A larger ratio makes searches quicker and adding slower.</summary>
    private const int Ratio = 8;

    /// <summary>
    /// Trees of this size need only double. Sorting them is what adding costs, and few maps have more than one.
    /// </summary>
    private const int LargeTree = 4096;

    private int _removed;
    private nint _addresses; // the exclusive or of all the shapes'

    /// <summary>The smallest tree, or null.</summary>
    public ShapeTree* First { get; private set; }

    public int Count { get; private set; }

    /// <summary>If it holds just one shape and that is a grid, which needs no index, that; otherwise null.</summary>
    public Shape* OnlyGrid => Count == 1 && ((Shape*)_addresses)->Kind == ShapeKind.Grid ? (Shape*)_addresses : null;

    public LayerCounts Layers { get; } = new();

    /// <summary>Takes a shape in. If that fails, nothing has changed.</summary>
    public void Add(Shape* shape, Arena scratch)
    {
        var shapes = new NativeList<nint>(scratch);
        shapes.Add((nint)shape);
        int dropped = 0;
        ShapeTree* kept = First;
        for (; kept != null && (_removed > Count || IsDue(kept->Boxes.Count, shapes.Count)); kept = kept->Next)
        {
            foreach (nint entry in new ReadOnlySpan<nint>(kept->Shapes, kept->Boxes.Count))
            {
                if (entry == 0)
                {
                    dropped++;
                }
                else
                {
                    shapes.Add(entry);
                }
            }
        }

        ShapeTree* merged = ShapeTree.Create(shapes.Span, heap, scratch);
        FreeUpTo(kept);
        merged->Next = kept;
        First = merged;
        _removed -= dropped;
        _addresses ^= (nint)shape;
        Count++;
    }

    /// <summary>Leaves a shape out from now on. It needs no memory.</summary>
    public void Remove(Shape* shape)
    {
        *shape->Entry = null;
        _addresses ^= (nint)shape;
        _removed++;
        if (--Count == 0)
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        FreeUpTo(null);
        _removed = 0;
    }

    // Whether a tree is merged with the shapes of those before it.
    private static bool IsDue(int inTree, long before) =>
        inTree < LargeTree ? inTree <= Ratio * before : inTree < 2 * before;

    private void FreeUpTo(ShapeTree* kept)
    {
        while (First != kept)
        {
            ShapeTree* tree = First;
            First = tree->Next;
            heap.Free(tree, tree->Bytes);
        }
    }
}
