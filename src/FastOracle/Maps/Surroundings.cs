using FastOracle.Geometry;
using FastOracle.Indexing;

namespace FastOracle.Maps;

/// <summary>A shape near a block, and the lanes whose hops it concerns.</summary>
internal unsafe struct NearShape : IComparable<NearShape>
{
    public Shape* Shape;

    /// <summary>The lanes from which a hop may meet the shape.</summary>
    public uint Lanes;

    /// <summary>For a zone, those of them from which no hop leaves it.</summary>
    public uint InsideLanes;

    /// <summary>For an obstacle, its box with the clearance around it.</summary>
    public Extent Bounds;

    /// <summary>For a shape of polygons, its edges near the block; null if they are too many.</summary>
    public NearEdges* Edges;

    public readonly int CompareTo(NearShape other) => Shape->Header.Added.CompareTo(other.Shape->Header.Added);
}

/// <summary>
/// What the map holds within reach of one block's points, so that a search asks the index once for a block and not
/// once for each hop. It is valid until the map changes.
/// </summary>
internal unsafe struct Surroundings
{
    /// <summary>
    /// With more shapes than this, going through them all is slower than asking the index about each hop.
    /// </summary>
    public const int MostShapes = 32;

    /// <summary>The lanes from which a hop may meet an obstacle.</summary>
    public uint ObstacleLanes;

    /// <summary>Those of them that may lie in one, or within its clearance.</summary>
    public uint CloseLanes;

    /// <summary>The lanes from which a hop may cross the edge of a zone.</summary>
    public uint ZoneEdgeLanes;

    /// <summary>For each other lane, what the zones multiply a length by; null if that is 1 for all.</summary>
    public double* Factors;

    /// <summary>Null if there are none, or too many to list.</summary>
    public NearShape* Obstacles;

    /// <summary>If those are just one occupancy grid, its cells; otherwise null.</summary>
    public CellGrid* OnlyGrid;

    /// <summary>
    /// Null unless a cache holds them: for each lane, the lanes of its own block to which no obstacle blocks its hop.
    /// The same follows for each of the block's neighbours.
    /// </summary>
    public ushort* ClearHops;

    /// <summary>For each lane, a bit for each of those obstacles that a hop from it may meet.</summary>
    public uint* ObstaclesOf;

    /// <summary>Null if there are none, or too many to list. They are in the order of their adding.</summary>
    public NearShape* Zones;

    public int ZoneCount;

    /// <summary>The lanes whose hops may be forbidden, or cost more than their length.</summary>
    public readonly uint LanesNearShapes => Factors == null ? ObstacleLanes | ZoneEdgeLanes : ushort.MaxValue;

    public readonly bool IsEmpty => LanesNearShapes == 0;
}

/// <summary>A block's lanes in use, their reach, and the box around all within that reach.</summary>
internal readonly unsafe struct BlockArea(Block* block, uint lanes, Extent box, double reach)
{
    public readonly Extent Box = box;

    public Block* Block => block;

    public uint Lanes => lanes;

    public double Reach => reach;
}

/// <summary>Where a hop starts, if its surroundings are known. The default says that they are not.</summary>
internal readonly unsafe struct Locale(Surroundings* surroundings, int lane)
{
    public Surroundings* Surroundings => surroundings;

    public int Lane => lane;

    public bool IsIn(uint lanes) => (lanes & (1u << lane)) != 0;
}
