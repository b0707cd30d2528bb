using FastOracle.Memory;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>
/// A stored point from which a climb starts, the cost so far, and which of a request's ends it serves.
/// </summary>
internal readonly record struct Seed(int Id, double Cost, int End);

/// <summary>
/// The climbs of many seeds at once. Each node that has some below it gets a matrix, with a row for each of its own
/// and a column for each of those seeds, so that a step up is one product.
/// </summary>
internal unsafe struct ManyClimbs
{
    public Separator* Node;

    /// <summary>Null for a child that has no seeds.</summary>
    public ManyClimbs* Left;
    public ManyClimbs* Right;

    /// <summary>Each row's cost from each seed, through the region. The padding is infinite.</summary>
    public Strided Labels;

    /// <summary>Its seeds among all.</summary>
    public int First;
    public int Count;

    public readonly ManyClimbs* Child(int side) => side == 0 ? Left : Right;

    /// <summary>Puts seeds in the order of the tree, in which those below any node lie side by side.</summary>
    public static void Sort(Hierarchy hierarchy, Span<Seed> seeds, Arena arena)
    {
        var ranked = new Span<Ranked>(arena.Allocate<Ranked>(seeds.Length), seeds.Length);
        for (int i = 0; i < seeds.Length; i++)
        {
            ranked[i] = new(WayTo(hierarchy, seeds[i].Id), i, seeds[i]);
        }

        ranked.SortAscending();
        for (int i = 0; i < seeds.Length; i++)
        {
            seeds[i] = ranked[i].Seed;
        }
    }

    /// <summary>Climbs to the root from sorted seeds.</summary>
    public static ManyClimbs* Run(Hierarchy hierarchy, ReadOnlySpan<Seed> seeds, bool isBackward, Arena arena)
    {
        UInt128* ways = arena.Allocate<UInt128>(seeds.Length);
        for (int i = 0; i < seeds.Length; i++)
        {
            ways[i] = WayTo(hierarchy, seeds[i].Id);
        }

        var job = new Job { Hierarchy = hierarchy, Seeds = seeds, Ways = ways, IsBackward = isBackward, Arena = arena };
        return job.Climb(Hierarchy.Root, 0, seeds.Length);
    }

    // From the highest bit, the child taken at each depth; and in the lowest byte, the depth.
    private static UInt128 WayTo(Hierarchy hierarchy, int id)
    {
        int number = hierarchy.Positions[id].Node;
        UInt128 way = hierarchy[number]->Depth;
        for (int parent; (parent = hierarchy[number]->Parent) != Separator.None; number = parent)
        {
            way |= hierarchy[parent]->Children[1] == number ? TurnAt(hierarchy[parent]->Depth) : 0;
        }

        return way;
    }

    private static UInt128 TurnAt(int depth) => UInt128.One << (127 - depth);

    private readonly record struct Ranked(UInt128 Way, int Index, Seed Seed) : IComparable<Ranked>
    {
        public int CompareTo(Ranked other) => Way == other.Way ? Index - other.Index : Way < other.Way ? -1 : 1;
    }

    private ref struct Job
    {
        public Hierarchy Hierarchy;
        public ReadOnlySpan<Seed> Seeds;
        public UInt128* Ways;
        public bool IsBackward;
        public Arena Arena;

        public readonly ManyClimbs* Climb(int number, int first, int end)
        {
            if (first == end)
            {
                return null;
            }

            Separator* node = Hierarchy[number];
            int width = MinPlus.Padded(end - first);
            double* labels = Arena.Allocate((node->Rows * width) + MinPlus.Step, double.PositiveInfinity);
            (int left, int right) = (first, end);
            for (; left < end && (byte)Ways[left] == node->Depth; left++)
            {
                labels[(Hierarchy.Positions[Seeds[left].Id].Row * width) + left - first] = Seeds[left].Cost;
            }

            while (right > left && (Ways[right - 1] & TurnAt(node->Depth)) != 0)
            {
                right--;
            }

            ManyClimbs* climbs = Arena.Allocate(1, new ManyClimbs
            {
                Node = node,
                Left = Climb(node->Children[0], left, right),
                Right = Climb(node->Children[1], right, end),
                Labels = new(labels, width),
                First = first,
                Count = end - first,
            });
            for (int side = 0; side < 2; side++)
            {
                ManyClimbs* child = climbs->Child(side);
                for (int i = 0; child != null && i < child->Node->Rim; i++)
                {
                    new Span<double>(
                        child->Labels.First + ((child->Node->Own + i) * child->Labels.RowStep), child->Count)
                        .CopyTo(new(labels + (child->Node->Up[i] * width) + child->First - first, child->Count));
                }
            }

            Hierarchy.Math.Multiply(
                new(labels + (node->Own * width), width),
                new(node->Climbing(IsBackward) + (node->Own * node->Own), node->Own),
                climbs->Labels,
                (node->Rim, node->Own, end - first));
            return climbs;
        }
    }
}
