using FastOracle.Graphs;

namespace FastOracle.Search;

/// <summary>
/// What a request may ask beyond the best route between stored points, which not every search can do.
/// </summary>
[Flags]
internal enum Demands
{
    None = 0,
    FreeEnd = 1 << 0,

    /// <summary>Several sources, or the nearest of several targets.</summary>
    ManyEnds = 1 << 1,
    Budget = 1 << 2,
    Partial = 1 << 3,
    LimitOnHops = 1 << 4,

    /// <summary>The veto may be asked only about whole routes.</summary>
    RouteChecks = 1 << 5,
    Tolerance = 1 << 6,
    Limit = 1 << 7,
    HopCounts = 1 << 8,
    Predecessors = 1 << 9,
    LaterLeg = 1 << 10,

    /// <summary>What nearly every search can do.</summary>
    Usual = Tolerance | Limit | Predecessors | LaterLeg,
    All = (LaterLeg << 1) - 1,
}

/// <summary>The requests that a search can answer. It may still give up on one.</summary>
/// <param name="Serves">The results that it gives.</param>
/// <param name="Meets">The demands that it meets.</param>
/// <param name="Needs">What the graph must guarantee.</param>
/// <param name="OnListedHops">It takes its hops from a list, which has already applied a rule of neighbours.</param>
internal readonly record struct Coverage(
    Wanted Serves, Demands Meets, Guarantees Needs = Guarantees.None, bool OnListedHops = false)
{
    [MethodImpl(AggressiveInlining)]
    public bool Admits(Wanted wanted, Demands demands, HopGraph graph) =>
        (Serves & wanted) != 0 && (demands & ~Meets) == 0
        && (OnListedHops ? graph.HasOnListedHops(Needs) : graph.Has(Needs));
}
