using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Blocks;

namespace FastOracle.Queries;

/// <summary>
/// Picks points one by one, each the farthest along routes from those before. It is all one search: a new source only
/// lowers the labels of the points that are nearest it.
/// </summary>
internal static unsafe class FarthestPoints
{
    /// <summary>
    /// The points in the order of picking, each with its distance then. They lie in the call's memory.
    /// </summary>
    public static Span<Hit> Pick(SearchContext context, BlockSearch blocks, int first, int count)
    {
        var picked = new NativeList<Hit>(context.CallMemory);
        var isPicked = new SparseArray<bool>(context.CallMemory);

        // The blocks, each under minus a distance that none of its points exceeds.
        var queue = new BinaryHeap<Keyed<int>>(context.CallMemory);
        for (int block = 0; block < context.Set.Tree.Blocks.Count; block++)
        {
            queue.Push(new(double.NegativeInfinity, block));
        }

        blocks.Begin(context.Settings.Limit);
        for (var next = new Hit(double.PositiveInfinity, first); picked.Count < count && next.Id >= 0;)
        {
            picked.Add(next);
            isPicked.At(next.Id) = true;
            context.Counters.Fraction = (double)picked.Count / count;
            if (picked.Count == count)
            {
                break;
            }

            blocks.AddSource(context.StopAt(next.Id));
            blocks.Run();
            while ((next = FarthestIn(context, blocks, queue.Top.Value, isPicked)).Distance < -queue.TopKey)
            {
                queue.ReplaceTop(queue.Top with { Key = -next.Distance });
            }
        }

        return picked.Span;
    }

    private static Hit FarthestIn(SearchContext context, BlockSearch blocks, int block, in SparseArray<bool> isPicked)
    {
        var farthest = new Hit(-1, Block.NoId);
        for (int slot = Block.SlotOf(block, 0); slot < Block.SlotOf(block + 1, 0); slot++)
        {
            int id = context.Set.Tree.IdAt(slot);
            bool isReached = blocks.Labels.TryGetScanned(slot, out Label label) && label.Cost <= context.Settings.Limit;
            double distance = isReached ? label.Cost : double.PositiveInfinity;
            if (distance > farthest.Distance && id != Block.NoId && !isPicked[id] && !context.Graph.IsAvoided(id))
            {
                farthest = new(distance, id);
            }
        }

        context.Counters.PollAfter(Block.Size);
        return farthest;
    }
}
