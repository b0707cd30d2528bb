namespace FastOracle;

/// <summary>How a query searches. It changes the work done, never the distance.</summary>
public enum Method
{
    /// <summary>Picks from the points around each pair. In statistics: no search was needed.</summary>
    Auto,

    /// <summary>Searches ever wider boxes around the straight line, and in the end the whole graph.</summary>
    Corridor,

    /// <summary>A* over the whole graph.</summary>
    AStar,

    /// <summary>Dijkstra's search over the whole graph.</summary>
    Dijkstra,

    /// <summary>Wang and Xue's cell-by-cell search. Plain queries on flat points in 2 to 4 dimensions only.</summary>
    WangXue,

    /// <summary>The paper's algorithm as printed. Plain queries on flat points in 2 to 4 dimensions only.</summary>
    Paper,
}
