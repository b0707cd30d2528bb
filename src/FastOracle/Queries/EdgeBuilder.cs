using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// Lists every hop at the worker's radius. Each part is a run of blocks, listed apart and then joined.
/// </summary>
internal sealed unsafe class EdgeBuilder : IJob
{
    private const int BlocksInPart = 32;

    private readonly EdgeList _edges;
    private readonly double _limit;
    private readonly long _mostEdges;
    private readonly int** _parts;
    private long _count;

    private EdgeBuilder(EdgeList edges, double limit, long mostEdges, int** parts)
    {
        _edges = edges;
        _limit = limit;
        _mostEdges = mostEdges;
        _parts = parts;
    }

    /// <summary>The edges, or null if they would take more than the budget.</summary>
    public static EdgeList? TryBuild(Worker worker, WorkerPool pool, long budget, int threads, (double, double) share)
    {
        PointSet set = worker.Context.Set;
        Tree tree = worker.Context.Set.Tree;
        int slots = tree.Blocks.Count * Block.Size;
        long most = Math.Min((budget - EdgeList.BytesFor(slots, 0, tree.Dimension)) / sizeof(int), int.MaxValue);
        if (most < 0 || (long)slots * Point.MaxDimension > int.MaxValue)
        {
            return null;
        }

        int parts = (tree.Blocks.Count + BlocksInPart - 1) / BlocksInPart;
        EdgeList? edges = new(set.Heap, tree.Dimension);
        try
        {
            edges.Starts.Resize(slots + 1);
            double limit = set.Metric.OuterLimit(worker.Context.Graph.Radius);
            var builder = new EdgeBuilder(edges, limit, most, (int**)worker.Context.CallMemory.Allocate<nint>(parts));
            pool.Run(builder, parts, threads, share);
            if (builder._count > most)
            {
                return null;
            }

            builder.Join(slots);
            edges.CopyPoints(tree);
            EdgeList built = edges;
            edges = null;
            return built;
        }
        finally
        {
            edges?.Dispose();
        }
    }

    public void Do(Worker worker, int part)
    {
        SearchContext context = worker.Context;
        Tree tree = context.Set.Tree;
        context.FreshScratch();
        NativeList<int> heads = new(context.Scratch);
        NativeList<ChildRef> list = new(context.Scratch);
        int end = Math.Min((part + 1) * BlocksInPart, tree.Blocks.Count) * Block.Size;
        for (int slot = part * BlocksInPart * Block.Size; slot < end; slot++)
        {
            int before = heads.Count;
            if (tree.IdAt(slot) != Block.NoId && Interlocked.Read(ref _count) + before <= _mostEdges)
            {
                AddNeighbours(context, slot, ref heads, ref list);
            }

            _edges.Starts[slot + 1] = heads.Count - before;
            context.Counters.Poll();
        }

        if (Interlocked.Add(ref _count, heads.Count) <= _mostEdges)
        {
            _parts[part] = context.CallMemory.Copy<int>(heads.Span);
        }
    }

    private void AddNeighbours(
        SearchContext context, int slot, ref NativeList<int> heads, ref NativeList<ChildRef> list)
    {
        Tree tree = context.Set.Tree;
        Metric metric = context.Set.Metric;
        double* squared = stackalloc double[Block.Size];
        Point point = tree.PointAt(slot);
        tree.Kernels.FindNear(new(point), _limit, int.MaxValue, ref list, out Span<ChildRef> leaves);
        context.Counters.HopsTested += (leaves.Length + 1) * Block.Size;
        foreach (ChildRef childRef in leaves)
        {
            Block* block = tree.BlockAt(tree.ChildAt(childRef));
            for (uint lanes = tree.Kernels.Within(block, point, _limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                int other = Block.SlotOf(tree.ChildAt(childRef), lane);
                if (other != slot && metric.Length(squared[lane], point, (*block)[lane]) <= context.Graph.Radius)
                {
                    heads.Add(other);
                }
            }
        }
    }

    private void Join(int slots)
    {
        _edges.Starts[0] = 0;
        for (int slot = 0; slot < slots; slot++)
        {
            _edges.Starts[slot + 1] += _edges.Starts[slot];
        }

        _edges.Heads.Room(_count);
        for (int part = 0, first = 0; first < slots; part++, first += BlocksInPart * Block.Size)
        {
            int count = _edges.Starts[Math.Min(first + (BlocksInPart * Block.Size), slots)] - _edges.Starts[first];
            _edges.Heads.AddRange(new(_parts[part], count));
        }
    }
}
