using FastOracle.Filling;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle;

// A change that fails, for bad input or for lack of memory, changes nothing.
public sealed partial class Oracle
{
    /// <summary>
    /// Adds a point, and returns its id: the lowest that is free. Prepared radii are dropped, unless they are kept.
    /// </summary>
    public long Insert(ReadOnlySpan<double> point)
    {
        long id = 0;
        Insert(point, new Span<long>(ref id));
        return id;
    }

    /// <summary>Adds a point for each place in <paramref name="ids"/>, and writes their ids there.</summary>
    public void Insert(ReadOnlySpan<double> points, Span<long> ids)
    {
        using Access access = Write();
        _upkeep.Insert(points, ids);
    }

    /// <summary>
    /// Inserts points over the free space of the map, and returns their ids. They are at most
    /// <paramref name="spacing"/> apart in the open, with more at corners and in narrow passages. So at a radius of
    /// twice the spacing, two places are connected if a gap of three times the clearance leads between them. It takes
    /// the obstacles that are on, and no account of the points that there are.
    /// </summary>
    /// <param name="low">The low corner of the box to fill; on a sphere, its south and west.</param>
    /// <param name="high">The high corner. Across the date line, its longitude is over 180.</param>
    /// <param name="spacing">The distance between points in the open, at most.</param>
    /// <param name="options">The options.</param>
    /// <exception cref="OperationCanceledException">It was cancelled, and the oracle is as it was.</exception>
    public long[] Fill(
        ReadOnlySpan<double> low, ReadOnlySpan<double> high, double spacing, FillOptions options = default)
    {
        long[] ids = [];
        FillInto(low, high, spacing, options, count => ids = new long[count]);
        return ids;
    }

    /// <summary>Removes a point, with its links and what is stored with it. Prepared radii keep their bounds.</summary>
    public void Remove(long id) => Remove(new ReadOnlySpan<long>(in id));

    /// <summary>Removes points, none of which may be listed twice.</summary>
    public void Remove(ReadOnlySpan<long> ids)
    {
        using Access access = Write();
        _upkeep.Remove(ids);
    }

    /// <summary>
    /// Moves a point, which keeps its id and what is stored with it. Prepared radii are dropped, unless they are kept.
    /// Moving it to where it is changes nothing.
    /// </summary>
    public void Move(long id, ReadOnlySpan<double> point) => Move(new ReadOnlySpan<long>(in id), point);

    /// <summary>Moves points. Where an id is listed twice, its last place holds.</summary>
    public void Move(ReadOnlySpan<long> ids, ReadOnlySpan<double> points)
    {
        using Access access = Write();
        _upkeep.Move(ids, points);
        Map.Links.NoteMoved(ids);
    }

    /// <summary>Sets what it costs to stop at points between a route's ends: 0 at first, and never less.</summary>
    public void SetCosts(ReadOnlySpan<long> ids, ReadOnlySpan<double> costs)
    {
        using Access access = Write();
        _upkeep.SetCosts(ids, costs);
    }

    /// <summary>Sets what the radius is multiplied by for hops that leave points. It is 1 at first.</summary>
    public void SetRanges(ReadOnlySpan<long> ids, ReadOnlySpan<double> factors)
    {
        using Access access = Write();
        _upkeep.SetRanges(ids, factors);
    }

    /// <summary>Sets the bits that <see cref="QueryOptions.AvoidCategories"/> is held against; none at first.</summary>
    public void SetCategories(ReadOnlySpan<long> ids, ReadOnlySpan<uint> masks)
    {
        using Access access = Write();
        Set.Set(Set.Attributes.Categories, ids, masks, nameof(masks));
    }

    /// <summary>Asks for room for the ids before the change, so that C can have them in native memory.</summary>
    internal Span<long> FillInto(
        ReadOnlySpan<double> low,
        ReadOnlySpan<double> high,
        double spacing,
        FillOptions options,
        Func<int, Span<long>> takeRoom)
    {
        using Access access = Write(shutsOutReaders: false);
        using var arena = new Arena(Set.Heap);
        ReadOnlySpan<double> points = Filler.Choose(Set, Map, new(Set, low, high), spacing, options, arena);
        Span<long> ids = takeRoom(points.Length / Dimension);
        Gate.Close();
        _upkeep.Insert(points, ids);
        return ids;
    }
}
