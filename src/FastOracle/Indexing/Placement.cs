using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>Where a change goes: a new point's block, a thin node's sibling, a full node's split.</summary>
internal static unsafe class Placement
{
    public const int None = -1;

    /// <summary>
    /// The block nearest a point, which keeps blocks from overlapping even where nodes do. The search is
    /// depth-first, nearest child first, and settles for the best so far after a bounded number of nodes.
    /// </summary>
    public static ChildRef NearestBlock(this Tree tree, Point point)
    {
        int height = tree.Height;
        double* gaps = stackalloc double[(height + 1) * Node.Size];
        int* path = stackalloc int[height + 1];
        uint* untried = stackalloc uint[height + 1];
        ChildRef best = ChildRef.None;
        double bestGap = double.PositiveInfinity;
        int visits = 12 * height;
        for (int level = height, entered = tree.Root; level <= height && (visits > 0 || best == ChildRef.None);)
        {
            double* own = gaps + (level * Node.Size);
            if (entered != None)
            {
                tree.NodeAt(entered)->Prefetch(tree.Dimension);
                tree.Kernels.Gaps(tree.NodeAt(entered), new(point), own);
                path[level] = entered;
                untried[level] = tree.NodeAt(entered)->Places;
                entered = None;
                visits--;
            }

            int place = Least(own, untried[level]);
            if (place == None || (own[place] >= bestGap && best != ChildRef.None))
            {
                level++;
            }
            else if (level == 1)
            {
                best = new ChildRef(path[level++], place);
                bestGap = own[place];
                Specialization.Prefetch(tree.BlockAt(tree.ChildAt(best)), Block.Bytes(tree.Dimension));
                visits = IsBeside(tree, best, bestGap) ? 0 : visits;
            }
            else
            {
                untried[level] &= ~(1u << place);
                entered = tree.NodeAt(path[level--])->Children[place];
            }
        }

        return best;
    }

    // Tight boxes leave narrow lanes between them, and any block beside such a lane will do.
    private static bool IsBeside(Tree tree, ChildRef childRef, double gap)
    {
        Box box = tree.BoxAt(childRef);
        double side = double.PositiveInfinity;
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            side = double.MinNative(side, box.High[axis] - box.Low[axis]);
        }

        return 16 * gap <= side * side;
    }

    [MethodImpl(AggressiveInlining)]
    private static int Least(double* values, uint places)
    {
        // Doubles that are not negative sort as their bits do, and integers compare without a branch.
        long least = long.MaxValue;
        while (places != 0)
        {
            int place = Bits.Take(ref places);
            long other = ((((long*)values)[place] & -Node.Size) | (uint)place) - least;
            least += other & (other >> 63);
        }

        return least == long.MaxValue ? None : (int)(least & (Node.Size - 1));
    }

    public static int NearestSibling(this Tree tree, int number)
    {
        ChildRef childRef = tree.NodeAt(number)->Ref;
        if (childRef == ChildRef.None)
        {
            return None;
        }

        double* centre = stackalloc double[tree.Dimension + Node.Size];
        double* gaps = centre + tree.Dimension;
        Node* parent = tree.NodeAt(childRef.Parent);
        tree.WriteCentre(number, centre);
        tree.Kernels.Gaps(parent, new(new(centre)), gaps);
        int place = Least(gaps, parent->Places & ~(1u << childRef.Place));
        return place == None ? None : parent->Children[place];
    }

    /// <summary>
    /// Orders more nodes than one parent holds, and returns how many of them go to the first of two. It takes the plane
    /// that boxes reach least far across, and among such, one that is even and crosses a long side.
    /// </summary>
    public static int Part(this Tree tree, Span<int> nodes)
    {
        int dimension = tree.Dimension;
        double* onStack = stackalloc double[tree.Space.IsWide ? 0 : 2 * dimension * nodes.Length];
        double* boxes = tree.Space.IsWide ? (double*)tree.Room : onStack;
        for (int i = 0; i < nodes.Length; i++)
        {
            tree.Kernels.Bound(tree.NodeAt(nodes[i]), boxes + (2 * dimension * i), boxes + (dimension * ((2 * i) + 1)));
        }

        Span<Extent> extents = stackalloc Extent[nodes.Length];
        Span<int> given = stackalloc int[nodes.Length];
        nodes.CopyTo(given);
        int best = nodes.Length / 2;
        double bestWorth = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                double* low = boxes + (2 * dimension * i) + axis;
                extents[i] = new(*low, low[dimension], given[i]);
            }

            extents.SortAscending();
            int fewest = Math.Max(3, nodes.Length - Node.Size);
            for (int at = fewest; at <= nodes.Length - fewest; at++)
            {
                Extent left = Extent.Of(extents[..at]);
                Extent right = Extent.Of(extents[at..]);
                double side = Math.Max(left.High, right.High) - Math.Min(left.Low, right.Low);
                double worth = side * tree.Space.WeightOf(axis) * (1 - (0.04 * Math.Abs((2 * at) - nodes.Length)))
                    / (1 + (12 * Math.Max(0, left.High - right.Low) / side));
                if (worth > bestWorth)
                {
                    best = at;
                    bestWorth = worth;
                    for (int i = 0; i < nodes.Length; i++)
                    {
                        nodes[i] = extents[i].Node;
                    }
                }
            }
        }

        return best;
    }

    private static void WriteCentre(this Tree tree, int node, double* centre)
    {
        double* high = stackalloc double[tree.Dimension];
        tree.Kernels.Bound(tree.NodeAt(node), centre, high);
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            centre[axis] = centre[axis] <= high[axis] ? 0.5 * (centre[axis] + high[axis]) : 0;
        }
    }

    /// <summary>A node's box along one axis. Extents sort by their middles, empty ones first.</summary>
    private readonly record struct Extent(double Low, double High, int Node) : IComparable<Extent>
    {
        public static Extent Of(ReadOnlySpan<Extent> parts)
        {
            Extent whole = parts[0];
            foreach (Extent part in parts)
            {
                whole = new(Math.Min(whole.Low, part.Low), Math.Max(whole.High, part.High), None);
            }

            return whole;
        }

        public int CompareTo(Extent other) => (Low + High).CompareTo(other.Low + other.High);
    }
}
