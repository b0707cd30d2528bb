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

    /// <summary>No hop is longer than <see cref="HopGraph.MaxReach"/>.</summary>
    WithinReach = 1 << 1,

    /// <summary>Nothing forbids a hop that is within its start's reach, if routes may arrive at its end.</summary>
    Unobstructed = 1 << 2,

    /// <summary>The hops within reach are just those that the radius allows, from every point.</summary>
    RadiusAlone = 1 << 3,

    /// <summary>Two points at one place, with the same reach, have the same hops within that reach.</summary>
    CopiesAreAlike = 1 << 4,

    /// <summary>A hop within reach costs at least its length.</summary>
    CostAtLeastLength = 1 << 5,

    /// <summary>Where a hop is allowed, no route between its ends is cheaper: the triangle inequality.</summary>
    DirectHopIsBest = 1 << 6,

    /// <summary>A route costs just its length, and the shortest is the best.</summary>
    CostIsLength = 1 << 7,

    /// <summary>No route costs less than the straight line between its ends.</summary>
    StraightLineBounds = WithinReach | CostAtLeastLength,

    /// <summary>
    /// All of them: the graph of the paper. The corridor, the shells, listed hops and the paper's methods serve this
    /// graph alone, and their vector kernels decide its hops without asking.
    /// </summary>
    Plain = (CostIsLength << 1) - 1,
}
