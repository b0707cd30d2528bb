using FastOracle.Graphs;
using FastOracle.Queries;
using FastOracle.Search;
using FastOracle.Search.Connectivity;

namespace FastOracle;

public sealed partial class Searcher
{
    private LookupBatch? _lookups;
    /// <summary>The points nearest a place in a straight line; all of them, if there are no more.</summary>
    public PointList Nearest(scoped ReadOnlySpan<double> point, int count)
    {
        QueryChecks.NotNegative(count, nameof(count));
        return Look(point, count, double.PositiveInfinity);
    }

    /// <summary>The points that a hop of at most <paramref name="radius"/> from a place reaches.</summary>
    public PointList Within(scoped ReadOnlySpan<double> point, double radius) => Look(point, int.MaxValue, radius);

    /// <summary>What <see cref="Nearest"/> gives for each of many places, on several threads.</summary>
    /// <param name="points">The places, row after row.</param>
    /// <param name="count">How many points to find for each.</param>
    /// <param name="options">Only its threads, progress and cancellation apply.</param>
    public PointLists NearestMany(
        scoped ReadOnlySpan<double> points, int count, scoped in QueryOptions options = default)
    {
        QueryChecks.NotNegative(count, nameof(count));
        return LookMany(points, count, double.PositiveInfinity, options);
    }

    /// <summary>What <see cref="Within"/> gives for each of many places, on several threads.</summary>
    /// <param name="points">The places, row after row.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="options">Only its threads, progress and cancellation apply.</param>
    public PointLists WithinMany(
        scoped ReadOnlySpan<double> points, double radius, scoped in QueryOptions options = default) =>
        LookMany(points, int.MaxValue, radius, options);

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
    /// Keep-out and obstacles count, and a link joins two pieces whichever way it leads. Ranges, and a veto without
    /// symmetric verdicts, make hops one-way and are refused.
    /// </param>
    public long Pieces(double radius, Span<long> labels, in QueryOptions options = default)
    {
        using Call call = Enter();
        Start(radius, options);
        QueryChecks.NoRouteOptions(options, "the pieces");
        QueryChecks.NoLimitOnHops(options, "finding the pieces");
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
        return Publish(Lookups.Nearest(_worker.Context, place.Point, count, radius));
    }

    private unsafe PointLists LookMany(
        scoped ReadOnlySpan<double> points, int count, double radius, scoped in QueryOptions options)
    {
        using Call call = Enter();
        _worker.Start(radius, new()
        {
            Threads = options.Threads,
            Progress = options.Progress,
            Cancellation = options.Cancellation,
            CancelFlag = options.CancelFlag,
        });
        (_lookups ??= new()).Run(_worker, points, count, radius);
        return Publish(_lookups);
    }

    private PointList Publish(scoped Span<Hit> hits)
    {
        Span<long> ids = _ids.Take(hits.Length);
        Span<double> distances = _distances.Take(hits.Length);
        Write(hits, ids, distances);
        return new() { Ids = ids, Distances = distances };
    }

    private PointLists Publish(RowBatch rows)
    {
        Span<long> starts = _predecessors.Take(rows.RowCount + 1);
        starts[0] = 0;
        for (int row = 0; row < rows.RowCount; row++)
        {
            starts[row + 1] = starts[row] + rows[row].Length;
        }

        Span<long> ids = _ids.Take((int)starts[^1]);
        Span<double> distances = _distances.Take(ids.Length);
        for (int row = 0; row < rows.RowCount; row++)
        {
            Write(rows[row], ids[(int)starts[row]..], distances[(int)starts[row]..]);
        }

        return new() { Starts = starts, Ids = ids, Distances = distances };
    }

    private static void Write(ReadOnlySpan<Hit> hits, Span<long> ids, Span<double> distances)
    {
        for (int i = 0; i < hits.Length; i++)
        {
            ids[i] = hits[i].Id;
            distances[i] = hits[i].Distance;
        }
    }
}
