using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Preparation;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Planning;

/// <summary>
/// Lists every hop at the planner's radius. Each part is a run of blocks, listed apart and then joined.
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
        (_edges, _limit, _mostEdges) = (edges, limit, mostEdges);
        _parts = parts;
    }

    /// <summary>The edges, or null if they would take more than the budget.</summary>
    public static EdgeList? TryBuild(Planner planner, Crew crew, long budget, int threads, (double, double) share)
    {
        (PointSet set, Tree tree) = (planner.Space.Set, planner.Space.Set.Tree);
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
            double limit = set.Metric.OuterLimit(planner.Space.Rules.Radius);
            var builder = new EdgeBuilder(edges, limit, most, (int**)planner.Space.Session.Allocate<nint>(parts));
            crew.Run(builder, parts, threads, share);
            if (builder._count > most)
            {
                return null;
            }

            builder.Join(slots);
            edges.CopyPoints(tree);
            (EdgeList built, edges) = (edges, null);
            return built;
        }
        finally
        {
            edges?.Dispose();
        }
    }

    public void Do(Planner planner, int part)
    {
        Workspace space = planner.Space;
        Tree tree = space.Set.Tree;
        space.Scratch.Reset();
        (NativeList<int> heads, NativeList<int> list) = (new(space.Scratch), new(space.Scratch));
        int end = Math.Min((part + 1) * BlocksInPart, tree.Blocks.Count) * Block.Size;
        for (int slot = part * BlocksInPart * Block.Size; slot < end; slot++)
        {
            int before = heads.Count;
            if (tree.IdAt(slot) != Block.NoId && Interlocked.Read(ref _count) + before <= _mostEdges)
            {
                AddNeighbours(space, slot, ref heads, ref list);
            }

            _edges.Starts[slot + 1] = heads.Count - before;
            space.Meter.Poll();
        }

        if (Interlocked.Add(ref _count, heads.Count) <= _mostEdges)
        {
            _parts[part] = space.Session.Copy<int>(heads.Span);
        }
    }

    private void AddNeighbours(Workspace space, int slot, ref NativeList<int> heads, ref NativeList<int> list)
    {
        (Tree tree, Metric metric) = (space.Set.Tree, space.Set.Metric);
        double* squared = stackalloc double[Block.Size];
        Point point = tree.PointAt(slot);
        tree.Kernels.FindNear(new(point), _limit, int.MaxValue, ref list, out Span<int> seats);
        space.Meter.HopsTested += (seats.Length + 1) * Block.Size;
        foreach (int seat in seats)
        {
            Block* block = tree.BlockAt(tree.ChildAt(seat));
            for (uint lanes = tree.Kernels.Within(block, point, _limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                int other = (tree.ChildAt(seat) << Block.Shift) + lane;
                if (other != slot && metric.Length(squared[lane], point, (*block)[lane]) <= space.Rules.Radius)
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
