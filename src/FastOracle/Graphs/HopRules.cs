using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;

namespace FastOracle.Graphs;

/// <summary>
/// All that shapes one query's graph besides the points, the map and the veto. It never changes during a call, so the
/// threads of a batch each take a copy. What it points to lies in the calling thread's memory.
/// </summary>
internal readonly struct HopRules
{
    public HopRules(PointSet set, Arena arena, double radius, in QueryOptions options)
    {
        Radius = radius;
        HopCost = options.HopCost;
        Power = options.Power;
        FewestHops = options.FewestHops;
        FirstHopRange = options.FirstHopRange;
        AvoidedCategories = options.AvoidCategories;
        Withdrawn = options.Withdrawn;
        Attributes = set.Attributes;
        var avoided = new HashTable<int>(arena);
        foreach (long id in options.Avoid)
        {
            avoided.At((int)id) = 1;
        }

        AvoidedIds = avoided;
        Map = new(set, arena, options);
    }

    public double Radius { get; init; }

    public double HopCost { get; init; }

    public double Power { get; init; }

    public bool FewestHops { get; }

    public double FirstHopRange { get; }

    public uint AvoidedCategories { get; }

    /// <summary>Holds 1 for each id that is switched off.</summary>
    public HashTable<int> AvoidedIds { get; }

    public MapRules Map { get; init; }

    /// <summary>Under a rule of nearest neighbours, those of the stored points.</summary>
    public Neighbourhoods? Neighbourhoods { get; init; }

    public Direction Direction { get; init; } = Direction.Forward;

    /// <summary>The costs, ranges and categories of the points.</summary>
    public Attributes Attributes { get; init; }

    /// <summary>Guarantees to do without though they hold, as tests ask.</summary>
    public Guarantees Withdrawn { get; }
}
