using FastOracle.Graphs;

namespace FastOracle.Search;

/// <summary>Where routes start or end: at one stop, which may be free, or at any of some stored points.</summary>
/// <remarks>It views its ids, which must last as long as the search does. The default is no end at all.</remarks>
internal unsafe struct Ends
{
    private readonly long* _ids;

    public Ends(Stop only) => Become(only);

    public Ends(long* ids, int count)
    {
        _ids = ids;
        Count = count;
    }

    public bool IsOne { readonly get; private set; }

    /// <summary>The stop, if it <see cref="IsOne"/>.</summary>
    public Stop Only { readonly get; private set; }

    public int Count { readonly get; private set; }

    public readonly bool IsFree => IsOne && Only.IsFree;

    /// <summary>In place, which a route of under a microsecond notices.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Become(Stop only) => (Only, IsOne, Count) = (only, true, 1);

    public readonly int IdAt(int index)
    {
        Debug.Assert((uint)index < (uint)Count);
        return IsOne ? Only.Id : (int)_ids[index];
    }

    public readonly Stop StopAt(int index, SearchContext context) => IsOne ? Only : context.StopAt(IdAt(index));

    public readonly Ends Skip(int count) => new(_ids + count, Count - count);
}

/// <summary>The result that a request asks for.</summary>
[Flags]
internal enum Wanted
{
    None = 0,

    /// <summary>The best route from any source to any target.</summary>
    Route = 1 << 0,

    /// <summary>The cost to every point from the nearest source.</summary>
    Field = 1 << 1,

    /// <summary>The cost from one source to each target.</summary>
    Row = 1 << 2,

    /// <summary>The cost from each source to each target.</summary>
    Matrix = 1 << 3,
}

/// <summary>One question for a search. The rules of the hops are the context's graph.</summary>
internal unsafe struct Request
{
    public Ends From;
    public Ends To;
    public Wanted Wanted;

    /// <summary>Routes that cost more need not be found.</summary>
    public double Limit;

    /// <summary>Between one source and one target: their distance.</summary>
    public double Straight;

    /// <summary>The sources are waypoints, so their hops are not a route's first.</summary>
    public bool IsLaterLeg;

    /// <summary>The limit on hops applies. A pair is first searched without it, which mostly keeps within it.</summary>
    public bool LimitsHops;

    /// <summary>Only costs are wanted: no stops of a route, and no predecessors.</summary>
    public bool OnlyCosts;

    /// <summary>A field must tell each point's hops and source.</summary>
    public bool CountsHops;

    /// <summary>Where a route's stops are added, backward.</summary>
    public RouteBuffer Route;

    /// <summary>Where a matrix goes, row after row.</summary>
    public double* Matrix;

    /// <summary>Whether it asks for a route between one source and one target.</summary>
    public readonly bool IsPair => Wanted == Wanted.Route && From.IsOne && To.IsOne;
}
