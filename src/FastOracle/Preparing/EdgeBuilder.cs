using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Listed;
using FastOracle.Workers;

namespace FastOracle.Preparing;

/// <summary>Which hops to list, and how.</summary>
/// <param name="Radius">The longest hop.</param>
/// <param name="Nearest">If not null, the hops are those of nearest neighbours, and this is filled in too.</param>
/// <param name="MostHops">With more hops than this there is no list.</param>
/// <param name="WithLengths">The list holds their lengths.</param>
/// <param name="Memory">Where the list goes.</param>
internal readonly record struct EdgePlan(
    double Radius, Neighbourhoods? Nearest, long MostHops, bool WithLengths, MemorySource Memory);

/// <summary>
/// Lists the hops among the stored points. Each part is a run of blocks, listed apart and then joined.
/// </summary>
internal sealed unsafe class EdgeBuilder : IJob
{
    /// <summary>Enough to repay handing out a part. In a wide space one block is.</summary>
    private const int BlocksInNarrowPart = 32;

    private readonly EdgePlan _plan;
    private readonly EdgeList _edges;
    private readonly Tree _tree;
    private readonly int _blocksInPart;
    private readonly Found* _blocks;
    private long _count;

    private EdgeBuilder(SearchContext context, in EdgePlan plan, EdgeList edges)
    {
        _tree = context.Set.Tree;
        _plan = plan with { MostHops = EdgeList.CanHold(_tree) ? Math.Min(plan.MostHops, int.MaxValue) : -1 };
        _edges = edges;
        _blocksInPart = _tree.Space.IsWide ? 1 : BlocksInNarrowPart;
        _blocks = context.CallMemory.Allocate<Found>(_tree.Blocks.Count);
    }

    public bool AsksVeto => false;

    private int Slots => _tree.Blocks.Count * Block.Size;

    private int Parts => (_tree.Blocks.Count + _blocksInPart - 1) / _blocksInPart;

    private bool AreTooMany => Interlocked.Read(ref _count) > _plan.MostHops;

    /// <summary>The edges, or null if they are too many.</summary>
    public static EdgeList? TryBuild(Worker worker, in EdgePlan plan, int threads, (double, double) share)
    {
        EdgeList? edges = new(plan.Memory, worker.Context.Set.Metric.Space);
        try
        {
            var builder = new EdgeBuilder(worker.Context, plan, edges);
            plan.Nearest?.Clear(builder.Slots);
            edges.Starts.Resize(builder.Slots + 1);
            worker.Pool.Run(builder, builder.Parts, threads, share);
            plan.Nearest?.Finish();
            if (builder.AreTooMany || !builder.TryJoin(worker.Context.FreshScratch()))
            {
                return null;
            }

            edges.CopyPoints(builder._tree);
            edges.Longest = plan.Nearest?.Longest ?? plan.Radius;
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
        BlockHops hops = worker.BlockHops;
        Neighbourhoods? nearest = _plan.Nearest;
        int end = Math.Min((part + 1) * _blocksInPart, _tree.Blocks.Count);
        for (int block = part * _blocksInPart; block < end && !(AreTooMany && nearest is null); block++)
        {
            hops.Find(_tree.BlockAt(block), block, _plan.Radius, nearest?.Count ?? 0, skipsPiles: AreTooMany);
            int count = 0;
            for (int lane = 0; lane < Block.Size; lane++)
            {
                count += _edges.Starts[Block.SlotOf(block, lane) + 1] = hops[lane].Length;
                if (nearest is not null)
                {
                    Note(nearest, Block.SlotOf(block, lane), hops[lane]);
                }
            }

            if (Interlocked.Add(ref _count, count) <= _plan.MostHops)
            {
                _blocks[block] = Keep(hops, count, worker.Context.CallMemory);
            }
        }
    }

    private static void Note(Neighbourhoods nearest, int slot, Span<Neighbour> neighbours)
    {
        double radius = 0;
        foreach (Neighbour neighbour in neighbours)
        {
            radius = double.MaxNative(radius, neighbour.Length);
            nearest.Extend(neighbour.Slot, neighbour.Length);
        }

        nearest.Radii[slot] = radius;
        nearest.Extend(slot, radius);
    }

    private Found Keep(BlockHops hops, int count, Arena arena)
    {
        int* heads = arena.Allocate<int>(count);
        double* lengths = _plan.WithLengths ? arena.Allocate<double>(count) : null;
        for (int lane = 0, at = 0; lane < Block.Size; lane++)
        {
            foreach (Neighbour neighbour in hops[lane])
            {
                if (lengths != null)
                {
                    lengths[at] = neighbour.Length;
                }

                heads[at++] = neighbour.Slot;
            }
        }

        return new() { Heads = heads, Lengths = lengths, Count = count };
    }

    // A point's nearest neighbours come first in its list, and then the points that have it as theirs.
    private bool TryJoin(Arena arena)
    {
        Debug.Assert(_plan.Nearest is null || _plan.WithLengths);
        int* starts = _edges.Starts.Items;
        int* found = arena.Copy<int>(_edges.Starts.Span[1..]);
        int* next = arena.Allocate(Slots, 0); // at first a count of hops back, then where the next one goes
        double* radii = _plan.Nearest is null ? null : _plan.Nearest.Radii.Items;
        for (Found* block = _blocks; radii != null && block < _blocks + _tree.Blocks.Count; block++)
        {
            for (int i = 0; i < block->Count; i++)
            {
                next[block->Heads[i]] += block->Lengths[i] > radii[block->Heads[i]] ? 1 : 0;
            }
        }

        long total = starts[0] = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            total += found[slot] + next[slot];
            next[slot] = starts[slot] + found[slot];
            starts[slot + 1] = (int)total;
        }

        if (total > _plan.MostHops)
        {
            return false;
        }

        _edges.Heads.Resize((int)total);
        _edges.Lengths.Resize(_plan.WithLengths ? (int)total : 0);
        for (int slot = 0, at = 0; slot < Slots; at += found[slot++])
        {
            at = Block.LaneOf(slot) == 0 ? 0 : at;
            Found block = _blocks[Block.NumberOf(slot)];
            for (int i = 0; i < found[slot]; i++)
            {
                int head = block.Heads[at + i];
                double length = block.Lengths == null ? 0 : block.Lengths[at + i];
                Write(starts[slot] + i, head, length);
                if (radii != null && length > radii[head])
                {
                    Write(next[head]++, slot, length);
                }
            }
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private void Write(int place, int head, double length)
    {
        _edges.Heads[place] = head;
        if (_plan.WithLengths)
        {
            _edges.Lengths[place] = length;
        }
    }

    /// <summary>The hops that were found from a block, lane after lane.</summary>
    private struct Found
    {
        public int* Heads;
        public double* Lengths;
        public int Count;
    }
}
