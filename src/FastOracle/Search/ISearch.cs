using FastOracle.Memory;
using FastOracle.Prepared;

namespace FastOracle.Search;

/// <summary>How far a search has come.</summary>
internal enum Progress
{
    /// <summary>It has more to do, in <see cref="ISearch.Run"/>.</summary>
    Working,

    /// <summary>It has added its route, filled in its matrix, or is ready to list its field.</summary>
    Done,

    /// <summary>It has proved that there is no route within the limit.</summary>
    Unreachable,

    /// <summary>Another search must answer. What it has added to the route does not count.</summary>
    GaveUp,
}

/// <summary>One way to answer requests. The planner chooses it, and the runner drives it.</summary>
internal interface ISearch
{
    Searches Name { get; }

    Coverage Coverage { get; }

    /// <summary>If it is done with a route but has added no stops, as only costs were wanted: the cost.</summary>
    double Cost => double.NaN;

    /// <summary>
    /// Forgets its last request, and takes on one that its coverage admits. A quick search ends here.
    /// </summary>
    Progress Begin(in Request request, in Plan plan);

    /// <summary>Works until it has ended, or until one of the counters reaches its mark.</summary>
    Progress Run(in Request request, long untilScanned, long untilTested) => throw new UnreachableException();

    /// <summary>Carries on after a pause, in which anything may have changed. False has it planned afresh.</summary>
    bool TryResume() => false;

    /// <summary>When it is done with a field or a row: adds some more of that, or returns false at its end.</summary>
    bool ListMore(in Request request, Field field) => throw new UnreachableException();

    /// <summary>Adds the ids that it reached, for a picture of it.</summary>
    void ListReached(ref NativeList<long> ids)
    {
    }
}

/// <summary>A search that answers from a part of a prepared radius. The planner tries these first.</summary>
internal interface IPartSearch : ISearch
{
    /// <summary>The part that it reads, if the radius has that.</summary>
    IPreparedPart? PartOf(PreparedRadius prepared);
}

/// <summary>How a search is to go about a request. Each reads only what concerns it.</summary>
internal struct Plan
{
    /// <summary>The prepared radius whose graph holds the query's, if it is near enough to be of use.</summary>
    public PreparedRadius? Prepared;

    /// <summary>For a search of a part: that part, and how it fits the query.</summary>
    public IPreparedPart? Part;
    public Fit Fit;

    /// <summary>A list that holds every hop between stored points.</summary>
    public EdgeList? Edges;

    /// <summary>The method that the caller asked for.</summary>
    public Method Method;

    /// <summary>Head for the targets, as A* does.</summary>
    public bool IsAimed;

    /// <summary>The ends are only a few hops apart, among sparse points.</summary>
    public bool IsShort;

    /// <summary>In radii, how much longer than the straight line such a route is likely to be at most.</summary>
    public double Slack;

    /// <summary>A wave goes back from the target first. The graph must be symmetric, its bounds consistent.</summary>
    public bool FromBothEnds;

    public CorridorEffort Effort;

    /// <summary>The hops that the shells may test for each point.</summary>
    public long HopsPerPoint;
}

/// <summary>When the corridor gives way to another search.</summary>
/// <param name="Neighbours">About how many points lie within a radius of one near the ends.</param>
/// <param name="MostPerRadius">The most points to take for each radius of the corridor's length.</param>
/// <param name="Insists">The caller asked for the corridor, so it goes on where it is likely to lose.</param>
internal readonly record struct CorridorEffort(double Neighbours, double MostPerRadius, bool Insists);
