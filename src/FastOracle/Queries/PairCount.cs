using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// Counts the pairs of points within a radius without listing them. Each block goes down the tree, and takes whole
/// whatever lies wholly within reach of it.
/// </summary>
internal readonly unsafe ref struct PairCount
{
    private readonly SearchContext _context;
    private readonly Tree _tree;
    private readonly double _outer;
    private readonly double _inner;
    private readonly int* _sizes; // the points below each node

    public PairCount(SearchContext context)
    {
        (_context, _tree) = (context, context.Set.Tree);
        _outer = context.Set.Metric.OuterLimit(context.Graph.Radius);
        _inner = context.Set.Metric.InnerLimit(context.Graph.Radius);
        _sizes = context.FreshScratch().Allocate<int>(_tree.Nodes.Count);
    }

    /// <summary>How many other points are within the query's radius of a point, on average.</summary>
    public double MeanNeighbours()
    {
        int points = Measure(_tree.Root);
        long pairs = 0;
        for (int block = 0; block < _tree.Blocks.Count; block++)
        {
            _context.Counters.Fraction = (double)block / _tree.Blocks.Count;
            pairs += Count(_tree.RefOf(block), _tree.Root);
        }

        return points == 0 ? 0 : (double)(pairs - points) / points;
    }

    private int Measure(int number)
    {
        Node* node = _tree.NodeAt(number);
        int size = 0;
        for (int place = 0; place < node->Count; place++)
        {
            size += node->Level == 1 ? BitOperations.PopCount(node->Lanes[place]) : Measure(node->Children[place]);
        }

        return _sizes[number] = size;
    }

    private long Count(ChildRef own, int number)
    {
        double* gaps = stackalloc double[Node.Size];
        Node* node = _tree.NodeAt(number);
        Box box = _tree.BoxAt(own);
        _tree.Kernels.Gaps(node, box, gaps);
        long pairs = 0;
        for (int place = 0; place < node->Count; place++)
        {
            int child = node->Children[place];
            if (gaps[place] <= _outer && IsWhollyWithin(box, node->BoxOf(place)))
            {
                int size = node->Level == 1 ? BitOperations.PopCount(node->Lanes[place]) : _sizes[child];
                pairs += (long)size * BitOperations.PopCount(_tree.LanesAt(own));
            }
            else if (gaps[place] <= _outer)
            {
                pairs += node->Level == 1
                    ? Count(_tree.BlockAt(_tree.ChildAt(own)), new(number, place))
                    : Count(own, child);
            }
        }

        _context.Counters.Poll();
        return pairs;
    }

    private int Count(Block* block, ChildRef childRef)
    {
        double* squared = stackalloc double[Block.Size];
        Block* other = _tree.BlockAt(_tree.ChildAt(childRef));
        int pairs = 0;
        for (uint lanes = _tree.Kernels.Near(block, _tree.BoxAt(childRef), _outer); lanes != 0;)
        {
            Point point = (*block)[Bits.Take(ref lanes)];
            uint hits = _tree.Kernels.Within(other, point, _outer, squared);
            pairs += BitOperations.PopCount(hits);
            _context.Counters.HopsTested += Block.Size;
            while (_inner != _outer && hits != 0)
            {
                int lane = Bits.Take(ref hits);
                bool isBeyond =
                    squared[lane] > _inner && _context.Set.Metric.Length(point, (*other)[lane]) > _context.Graph.Radius;
                pairs -= isBeyond ? 1 : 0;
            }
        }

        return pairs;
    }

    // Rounding is monotone, and going round a period only shortens a step, so no hop's square is above this sum.
    private bool IsWhollyWithin(Box box, Box other)
    {
        double sum = 0;
        for (int axis = 0; axis < _tree.Dimension; axis++)
        {
            double step = double.MaxNative(box.High[axis] - other.Low[axis], other.High[axis] - box.Low[axis])
                * _tree.Space.WeightOf(axis);
            sum += step * step;
        }

        return sum <= _inner;
    }
}
