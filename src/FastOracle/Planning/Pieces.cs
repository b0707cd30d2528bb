using FastOracle.Indexing;
using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>The connected pieces at a query's radius, by one flood for each.</summary>
internal static unsafe class Pieces
{
    /// <summary>Labels each slot with its connected piece, or -1, and returns the number of pieces.</summary>
    public static int LabelSlots(Planner planner, Span<int> pieces)
    {
        (Workspace space, Flood flood) = (planner.Space, planner.Flood);
        Tree tree = space.Set.Tree;
        pieces.Fill(-1);
        flood.Begin(space.Rules.Radius, obeysRules: true);
        flood.Label = 0;
        fixed (int* labels = pieces)
        {
            flood.Labels = labels;
            for (int slot = 0; slot < pieces.Length; slot++)
            {
                if (labels[slot] < 0 && tree.IdAt(slot) is int id and not Block.NoId && !space.Rules.IsAvoided(id))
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

    /// <summary>Labels each id with its piece, numbered in order of their lowest ids.</summary>
    public static int LabelIds(Planner planner, Span<long> labels)
    {
        Workspace space = planner.Space;
        Tree tree = space.Set.Tree;
        if (space.Rules.HasRanges || space.Rules.HasVeto)
        {
            throw new NotSupportedException(
                "Ranges and a veto make hops one-way, and then points fall into no pieces.");
        }

        int slots = tree.Blocks.Count * Block.Size;
        var pieces = new Span<int>(space.Scratch.Allocate<int>(slots), slots);
        int count = LabelSlots(planner, pieces);
        int* numbers = space.Scratch.Allocate(count, -1);
        for (int id = 0, next = 0; id < labels.Length; id++)
        {
            int piece = space.Set.Contains(id) ? pieces[tree.SlotOf(id)] : -1;
            labels[id] = piece < 0 ? -1 : numbers[piece] >= 0 ? numbers[piece] : numbers[piece] = next++;
        }

        return count;
    }
}
