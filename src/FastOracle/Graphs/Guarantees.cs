namespace FastOracle.Graphs;

/// <summary>
/// What a <see cref="HopGraph"/> promises. A short cut asks for the promises that it rests on, and without them takes
/// the general way. So a new rule that promises too little makes a search slow, and never wrong.
/// </summary>
[Flags]
internal enum Guarantees
{
    None = 0,

    /// <summary>Every route can be taken backward, at the same cost.</summary>
    Symmetric = 1 << 0,

    /// <summary>
    /// No hop is longer than <see cref="HopGraph.MaxReach"/>, or exempt from the rules: there is no link.
    /// </summary>
    WithinReach = 1 << 1,

    /// <summary>Every point's reach is the radius.</summary>
    EqualReach = 1 << 2,

    /// <summary>Only an obstacle forbids a hop that is within reach, if routes may arrive at its end.</summary>
    OnlyObstaclesForbid = 1 << 3,

    /// <summary>Not even an obstacle does.</summary>
    Unobstructed = 1 << 4,

    /// <summary>Two points at one place, with the same reach, have the same hops within that reach.</summary>
    CopiesAreAlike = 1 << 5,

    /// <summary>A hop within reach costs at least its length.</summary>
    CostAtLeastLength = 1 << 6,

    /// <summary>
    /// A hop's travel costs <see cref="HopGraph.WholePower"/> of its length, times its zones' factor, and the cheapest
    /// route is the best.
    /// </summary>
    CostByLength = 1 << 7,

    /// <summary>A hop costs nothing but its travel.</summary>
    NoTolls = 1 << 8,

    /// <summary>Where a hop is allowed, no route between its ends is cheaper: the triangle inequality.</summary>
    DirectHopIsBest = 1 << 9,

    /// <summary>A route costs just its length.</summary>
    CostIsLength = 1 << 10,

    /// <summary>No axis wraps or has a weight, and they are few: frames and cells mean what they seem to.</summary>
    PlainSpace = 1 << 11,

    /// <summary>No route costs less than the straight line between its ends.</summary>
    StraightLineBounds = WithinReach | CostAtLeastLength,

    /// <summary>
    /// All of them: the graph of the paper. The corridor, the shells and the paper's methods search this graph alone,
    /// and their vector kernels decide its hops without asking.
    /// </summary>
    Plain = (PlainSpace << 1) - 1,

    /// <summary>
    /// Obstacles and zones are all that set it apart from the plain graph. They only make routes dearer, so a plain
    /// route that meets none of them is the best here too.
    /// </summary>
    PlainButForShapes = Plain & ~(Unobstructed | DirectHopIsBest | CostIsLength),

    /// <summary>Every hop within the radius is allowed, both ways, and there is no other.</summary>
    EveryHop = Symmetric | WithinReach | EqualReach | OnlyObstaclesForbid | Unobstructed,
}
