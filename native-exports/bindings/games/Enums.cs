namespace FastOracle.Games;

/// <summary>Which search runs. It changes the work done, never the distance.</summary>
public enum Method
{
    /// <summary>Whichever suits the points around each pair.</summary>
    Auto = FO_METHOD_AUTO,

    /// <summary>Ever wider boxes around the straight line.</summary>
    Corridor = FO_METHOD_CORRIDOR,

    /// <summary>A* over the whole graph.</summary>
    AStar = FO_METHOD_ASTAR,

    /// <summary>Dijkstra's search over the whole graph.</summary>
    Dijkstra = FO_METHOD_DIJKSTRA,

    /// <summary>Cell by cell; for plain queries in 2 to 4 flat dimensions.</summary>
    WangXue = FO_METHOD_WANG_XUE,

    /// <summary>As the paper prints it; for plain queries in 2 to 4 flat dimensions.</summary>
    Paper = FO_METHOD_PAPER,
}

/// <summary>Which index holds the points.</summary>
public enum IndexKind
{
    /// <summary>The library's choice.</summary>
    Auto = FO_INDEX_AUTO,

    /// <summary>A tree, which serves every query.</summary>
    Tree = FO_INDEX_TREE,

    /// <summary>The paper's grid; for plain queries in 2 to 4 flat dimensions.</summary>
    Grid = FO_INDEX_GRID,
}

/// <summary>Which hops a search for a route asks its veto about. The route costs the same either way.</summary>
public enum CheckMode
{
    /// <summary>Each that it is about to rely on: the faster where the veto is cheap.</summary>
    Hop = FO_CHECK_HOP,

    /// <summary>Only those of the best route so far: the faster where the veto is dear.</summary>
    Route = FO_CHECK_ROUTE,
}

/// <summary>How a search for a route ended.</summary>
public enum RouteStatus
{
    /// <summary>There is a route.</summary>
    Found = FO_OK,

    /// <summary>There is none.</summary>
    Unreachable = FO_UNREACHABLE,

    /// <summary>The budget is spent; <see cref="Searcher.Resume"/> goes on.</summary>
    Paused = FO_PAUSED,
}

/// <summary>What a resumed query can still say, if the points changed between its slices.</summary>
public enum RouteProof
{
    /// <summary>The answer is exact.</summary>
    Proven = FO_PROOF_PROVEN,

    /// <summary>The route holds on the present points, but a shorter one may exist.</summary>
    Valid = FO_PROOF_VALID,

    /// <summary>A hop broke, an end was removed, or "no route" is out of date. Ask again.</summary>
    Stale = FO_PROOF_STALE,
}

/// <summary>What changes have left of a prepared radius.</summary>
public enum PreparedState
{
    /// <summary>The radius was never prepared.</summary>
    None = FO_PREPARED_NONE,

    /// <summary>All of it is in use.</summary>
    Current = FO_PREPARED_CURRENT,

    /// <summary>Points were removed since; its bounds still hold.</summary>
    BoundsOnly = FO_PREPARED_BOUNDS_ONLY,

    /// <summary>Nothing is left: prepare it again.</summary>
    Dropped = FO_PREPARED_DROPPED,
}

/// <summary>The form of an obstacle or a zone. Every shape is closed: its edge belongs to it.</summary>
public enum ShapeKind
{
    /// <summary>A centre, then a radius. On a sphere it is a cap.</summary>
    Ball = FO_SHAPE_BALL,

    /// <summary>The low corner, then the high one. Not on a sphere.</summary>
    Box = FO_SHAPE_BOX,

    /// <summary>Vertices in the first two axes. A pair of NaN starts another ring, such as a hole.</summary>
    Polygon = FO_SHAPE_POLYGON,

    /// <summary>An occupancy or cost grid: the low corner, a cell's size, then the count along each axis.</summary>
    Grid = FO_SHAPE_GRID,

    /// <summary>
    /// As a GIS draws it: vertices of x, then y, so the longitude comes first on a sphere. A pair of NaN starts another
    /// ring, and a pair of positive infinity another part. The shape is the union of its parts.
    /// </summary>
    Geometry = FO_SHAPE_GEOMETRY,
}

/// <summary>What an id of the map names.</summary>
public enum MapItemKind
{
    /// <summary>A shape that no hop may touch.</summary>
    Obstacle = FO_ITEM_OBSTACLE,

    /// <summary>A shape in which length costs more.</summary>
    Zone = FO_ITEM_ZONE,

    /// <summary>A one-way hop between two points, at a cost of its own.</summary>
    Link = FO_ITEM_LINK,
}

/// <summary>Why there is no route.</summary>
public enum NoRouteReason
{
    /// <summary>There is one, the search is not over, or an end was removed while it was paused.</summary>
    None = FO_REASON_NONE,

    /// <summary>No chain of hops leads to the end.</summary>
    CutOff = FO_REASON_CUT_OFF,

    /// <summary>The end is switched off.</summary>
    SwitchedOff = FO_REASON_SWITCHED_OFF,

    /// <summary>The end lies in an obstacle or a keep-out shape, or within the clearance of one.</summary>
    InsideShape = FO_REASON_INSIDE_SHAPE,

    /// <summary>No route is within the limit. There may be one beyond it.</summary>
    Limit = FO_REASON_LIMIT,

    /// <summary>Every route within the limit runs dry. See <see cref="Searcher.LeastTank"/>.</summary>
    Tank = FO_REASON_TANK,
}

/// <summary>The engine's searches, for <see cref="QueryStatistics.Searches"/>. Each gives the same distances.</summary>
[Flags]
public enum Searches
{
    /// <summary>No search ran: the ends alone settled it.</summary>
    None = FO_SEARCH_NONE,

    /// <summary>The table of routes that a small world gets when it is prepared.</summary>
    Table = FO_SEARCH_TABLE,

    /// <summary>The hierarchy of separators that preparing, or a large batch, builds.</summary>
    Hierarchy = FO_SEARCH_HIERARCHY,

    /// <summary>A* over the few dozen points near a route of a few hops.</summary>
    Nearby = FO_SEARCH_NEARBY,

    /// <summary>The points in an ellipsoid around the straight line.</summary>
    Corridor = FO_SEARCH_CORRIDOR,

    /// <summary>A* without a heap, for points with few neighbours.</summary>
    Wave = FO_SEARCH_WAVE,

    /// <summary>A* or Dijkstra's search over blocks of points, which serves every option.</summary>
    Blocks = FO_SEARCH_BLOCKS,

    /// <summary>A* over a list of hops.</summary>
    ListedRoute = FO_SEARCH_LISTED_ROUTE,

    /// <summary>Dijkstra's search over a list of hops.</summary>
    ListedField = FO_SEARCH_LISTED_FIELD,

    /// <summary>A* that asks the veto only about whole routes.</summary>
    Lazy = FO_SEARCH_LAZY,

    /// <summary>Bellman and Ford's rounds, for a limit on hops.</summary>
    Rounds = FO_SEARCH_ROUNDS,

    /// <summary>Shells around one source, among dense points.</summary>
    Shells = FO_SEARCH_SHELLS,

    /// <summary>One pass for sixteen neighbouring rows of a matrix.</summary>
    SharedRows = FO_SEARCH_SHARED_ROWS,

    /// <summary>Wang and Xue's method, or the paper's.</summary>
    Paper = FO_SEARCH_PAPER,

    /// <summary>What can be reached, without lengths: for pieces, a connecting radius or a cut-off target.</summary>
    Flood = FO_SEARCH_FLOOD,

    /// <summary>The search for a route with a tank.</summary>
    Fuel = FO_SEARCH_FUEL,

    /// <summary>The cheapest flow, for disjoint routes.</summary>
    Flow = FO_SEARCH_FLOW,

    /// <summary>Jump point search, for points on tiles.</summary>
    Tiles = FO_SEARCH_TILES,
}
