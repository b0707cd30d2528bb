using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;

namespace FastOracle.Search.Climbs;

/// <summary>
/// After a <see cref="Climb"/> from one side, the final cost of any point: each node's follow from its rim's, which
/// are its parent's. It works out a node when it is first asked about, so a few points cost little.
/// </summary>
internal unsafe struct Descent(Hierarchy hierarchy, Visit* root, bool isBackward, Arena arena)
{
    private SparseArray<Known> _known = new(arena);

    /// <summary>Gives a node's rows their final labels, in room for some more.</summary>
    /// <param name="math">The kernels.</param>
    /// <param name="node">The node.</param>
    /// <param name="climbed">Its labels from the climb, or null.</param>
    /// <param name="isBackward">The costs are those to the seeds.</param>
    /// <param name="above">Its parent's final labels.</param>
    /// <param name="labels">The room.</param>
    public static void Settle(
        MinPlus math, Separator* node, double* climbed, bool isBackward, double* above, double* labels)
    {
        // The own labels are written in whole vectors, so the rim's take their place only afterward.
        (int own, int rim) = (node->Own, node->Rim);
        double* table = node->Climbing(!isBackward);
        double* given = labels + MinPlus.Padded(own);
        ushort* up = node->Up;
        for (int i = 0; i < rim; i++)
        {
            given[i] = above[up[i]];
        }

        new Span<double>(labels, MinPlus.Padded(own)).Fill(double.PositiveInfinity);
        math.Spread(labels, own, given, new(table + (own * own), own), rim);
        math.Spread(labels, own, climbed, new(table, own), climbed == null ? 0 : own);
        new Span<double>(given, rim).CopyTo(new(labels + own, rim));
    }

    /// <summary>The room that a node's labels need.</summary>
    public static int RoomFor(Separator* node) => node->Rows + (2 * MinPlus.Step);

    public double CostOf(int id) => At(hierarchy.Positions[id].Node).Labels[hierarchy.Positions[id].Row];

    private Known At(int number)
    {
        if (_known[number] is var known && known.Labels != null)
        {
            return known;
        }

        Separator* node = hierarchy[number];
        Known parent = number == Hierarchy.Root ? default : At(node->Parent);
        known.Visit = number == Hierarchy.Root ? root
            : parent.Visit == null ? null
            : parent.Visit->Child(parent.Visit->Node->Children[0] == number ? 0 : 1);
        known.Labels = arena.Allocate<double>(RoomFor(node));
        double* climbed = known.Visit == null ? null : known.Visit->Labels(isBackward);
        Settle(hierarchy.Math, node, climbed, isBackward, parent.Labels, known.Labels);
        return _known.At(number) = known;
    }

    private struct Known
    {
        public double* Labels;
        public Visit* Visit;
    }
}
