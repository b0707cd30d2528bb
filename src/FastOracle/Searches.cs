namespace FastOracle;

/// <summary>The engine's searches, for <see cref="QueryStatistics.Searches"/>. Each gives the same distances.</summary>
[Flags]
public enum Searches
{
    /// <summary>The ends alone settled it.</summary>
    None = 0,

    /// <summary>The table of routes that a small world gets when it is prepared.</summary>
    Table = 1 << 0,

    /// <summary>The hierarchy of separators that preparing, or a large batch, builds.</summary>
    Hierarchy = 1 << 1,

    /// <summary>A* over the few dozen points near a route of a few hops.</summary>
    Nearby = 1 << 2,

    /// <summary>The points in an ellipsoid around the straight line.</summary>
    Corridor = 1 << 3,

    /// <summary>A* without a heap, for points with few neighbours.</summary>
    Wave = 1 << 4,

    /// <summary>A* or Dijkstra's search over blocks of points, which serves every option.</summary>
    Blocks = 1 << 5,

    /// <summary>A* over a list of hops.</summary>
    ListedRoute = 1 << 6,

    /// <summary>Dijkstra's search over a list of hops.</summary>
    ListedField = 1 << 7,

    /// <summary>A* that asks the veto only about whole routes.</summary>
    Lazy = 1 << 8,

    /// <summary>Bellman and Ford's rounds, for a limit on hops.</summary>
    Rounds = 1 << 9,

    /// <summary>Shells around one source, among dense points.</summary>
    Shells = 1 << 10,

    /// <summary>One pass for sixteen neighbouring rows of a matrix.</summary>
    SharedRows = 1 << 11,

    /// <summary><see cref="Method.WangXue"/> or <see cref="Method.Paper"/>.</summary>
    Paper = 1 << 12,

    /// <summary>What can be reached, without lengths: for pieces, a connecting radius or a cut-off target.</summary>
    Flood = 1 << 13,

    /// <summary>A* over the legs between refills, or over states of fuel, for a tank.</summary>
    Fuel = 1 << 14,

    /// <summary>A minimum-cost flow, for disjoint routes.</summary>
    Flow = 1 << 15,

    /// <summary>Jump point search, for points on tiles whose hops reach just the tiles that touch.</summary>
    Tiles = 1 << 16,
}
