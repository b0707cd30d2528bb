using FastOracle.Graphs;
using FastOracle.Queries;

namespace FastOracle;

public sealed partial class Searcher
{
    /// <summary>The points nearest a place in a straight line; all of them, if there are no more.</summary>
    public PointList Nearest(scoped ReadOnlySpan<double> point, int count)
    {
        QueryChecks.NotNegative(count, nameof(count));
        return Look(point, count, double.PositiveInfinity);
    }

    /// <summary>The points that a hop of at most <paramref name="radius"/> from a place reaches.</summary>
    public PointList Within(scoped ReadOnlySpan<double> point, double radius) => Look(point, int.MaxValue, radius);

    /// <summary>The ids of the points in a box, its faces included, in order. Flat points only.</summary>
    /// <param name="center">The box's centre.</param>
    /// <param name="halfSizes">How far it reaches along each of its axes.</param>
    /// <param name="axes">Its axes, as orthonormal rows; none for those of the coordinates.</param>
    public ReadOnlySpan<long> InBox(
        scoped ReadOnlySpan<double> center,
        scoped ReadOnlySpan<double> halfSizes,
        scoped ReadOnlySpan<double> axes = default)
    {
        using Call call = Enter();
        _worker.Start(0, default);
        Span<int> found = Lookups.InBox(_worker.Context, center, halfSizes, axes);
        Span<long> ids = _ids.Take(found.Length);
        for (int i = 0; i < ids.Length; i++)
        {
            ids[i] = found[i];
        }

        return ids;
    }

    /// <summary>Finds the connected pieces at a radius, and returns their number.</summary>
    /// <param name="radius">The longest hop.</param>
    /// <param name="labels">
    /// Room for <see cref="Oracle.IdBound"/> values: each id's piece, numbered from 0 in order of their lowest ids; -1
    /// where an id is free or switched off.
    /// </param>
    /// <param name="options">
    /// Keep-out and obstacles count, and a link joins two pieces whichever way it leads. Ranges and a veto, which make
    /// hops one-way, are refused.
    /// </param>
    public long Pieces(double radius, Span<long> labels, in QueryOptions options = default)
    {
        using Call call = Enter();
        _worker.Start(radius, options);
        QueryChecks.NoRouteOptions(options, "the pieces");
        labels = Room(labels, _set.IdBound, nameof(labels));
        return Search.Connectivity.Pieces.LabelIds(_worker.Context, _worker.Flood, labels);
    }

    /// <summary>The length of the line, or arc, between two places. As a radius, it allows that hop.</summary>
    public double HopLength(Place from, Place to)
    {
        using Call call = Enter();
        return Lookups.HopLength(_set, from, to);
    }

    private PointList Look(scoped ReadOnlySpan<double> point, int count, double radius)
    {
        using Call call = Enter();
        _worker.Start(radius, default);
        Stop place = _worker.Resolve(Place.At(point), Stop.FreeSource, nameof(point));
        return Publish(Lookups.Nearest(_worker.Context, place.Point, count, radius), withPredecessors: false);
    }

    private PointList Publish(scoped Span<Hit> hits, bool withPredecessors)
    {
        Span<long> ids = _ids.Take(hits.Length);
        Span<double> distances = _distances.Take(hits.Length);
        Span<long> predecessors = _predecessors.Take(withPredecessors ? hits.Length : 0);
        for (int i = 0; i < hits.Length; i++)
        {
            ids[i] = hits[i].Id;
            distances[i] = hits[i].Distance;
        }

        for (int i = 0; i < predecessors.Length; i++)
        {
            predecessors[i] = hits[i].Predecessor;
        }

        return new() { Ids = ids, Distances = distances, Predecessors = predecessors };
    }
}
