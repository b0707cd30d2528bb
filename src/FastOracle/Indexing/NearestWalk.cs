using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>Yields a tree's blocks in order of their distance from a box. It is a mutable struct.</summary>
internal unsafe struct NearestWalk(Tree tree, Arena arena)
{
    private BinaryHeap<Keyed<ChildRef>> _children = new(arena);
    private Box _box;

    /// <summary>Starts afresh. The box's memory must outlast the walk.</summary>
    public void Start(Box box, in SparseArray<byte> spent)
    {
        _box = box;
        _children.Clear();
        Open(tree.Root, double.MaxValue, spent);
    }

    /// <summary>
    /// Finds the next block, unless its squared distance is over <paramref name="limit"/>, which may only fall.
    /// It leaves out whatever lies below a place whose bit is set in its node's byte of <paramref name="spent"/>.
    /// </summary>
    public bool Next(double limit, in SparseArray<byte> spent, out ChildRef childRef)
    {
        while (NextChild(limit, out childRef))
        {
            if (tree.NodeAt(childRef.Parent)->Level == 1)
            {
                return true;
            }

            Open(tree.ChildAt(childRef), limit, spent);
        }

        return false;
    }

    /// <summary>The same for a block or a node, whose children come only if the caller opens it.</summary>
    public bool NextChild(double limit, out ChildRef childRef)
    {
        bool isFound = _children.Count > 0 && _children.TopKey <= limit;
        childRef = isFound ? _children.Pop().Value : ChildRef.None;
        return isFound;
    }

    public void Open(int number, double limit, in SparseArray<byte> spent)
    {
        double* gaps = stackalloc double[Node.Size];
        Node* node = tree.NodeAt(number);
        tree.Kernels.Gaps(node, _box, gaps);
        for (uint places = node->Places & ~(uint)spent[number]; places != 0;)
        {
            int place = Bits.Take(ref places);
            if (gaps[place] <= limit)
            {
                _children.Push(new(gaps[place], new ChildRef(number, place)));
            }
        }
    }
}
