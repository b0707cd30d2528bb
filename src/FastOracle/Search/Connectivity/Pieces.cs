using FastOracle.Graphs;
using FastOracle.Indexing;

namespace FastOracle.Search.Connectivity;

/// <summary>The connected pieces at a query's radius, by one flood for each.</summary>
internal static unsafe class Pieces
{
    /// <summary>Labels each slot with its connected piece, or -1, and returns the number of pieces.</summary>
    public static int LabelSlots(SearchContext context, Flood flood, Span<int> pieces)
    {
        Tree tree = context.Set.Tree;
        pieces.Fill(-1);
        flood.Begin(context.Graph.Radius);
        flood.Label = 0;
        fixed (int* labels = pieces)
        {
            flood.Labels = labels;
            for (int slot = 0; slot < pieces.Length; slot++)
            {
                if (labels[slot] < 0 && tree.IdAt(slot) is int id and not Block.NoId && !context.Graph.IsAvoided(id))
                {
                    flood.AddSource(new(id, tree.PointAt(slot)));
                    flood.Run();
                    flood.ForgetSpread();
                    flood.Label++;
                }
            }
        }

        return flood.Label;
    }

    /// <summary>Has a link join two pieces whichever way it leads, and refuses other one-way hops.</summary>
    public static void TakeHopsBothWays(HopGraph graph)
    {
        if (graph.HasRanges || graph.HasOneWayVeto)
        {
            throw new NotSupportedException(
                "Ranges, and a veto without symmetric verdicts, make hops one-way: points then fall into no pieces.");
        }

        graph.Turn(Direction.BothWays);
    }

    /// <summary>Labels each id with its piece, numbered in order of their lowest ids.</summary>
    public static int LabelIds(SearchContext context, Flood flood, Span<long> labels)
    {
        Tree tree = context.Set.Tree;
        TakeHopsBothWays(context.Graph);
        int slots = tree.Blocks.Count * Block.Size;
        var pieces = new Span<int>(context.Scratch.Allocate<int>(slots), slots);
        int count = LabelSlots(context, flood, pieces);
        int* numbers = context.Scratch.Allocate(count, -1);
        for (int id = 0, next = 0; id < labels.Length; id++)
        {
            int piece = context.Set.Contains(id) ? pieces[tree.SlotOf(id)] : -1;
            if (piece >= 0 && numbers[piece] < 0)
            {
                numbers[piece] = next++;
            }

            labels[id] = piece < 0 ? -1 : numbers[piece];
        }

        return count;
    }
}
