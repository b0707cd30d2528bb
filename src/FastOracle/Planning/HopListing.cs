using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Preparing;
using FastOracle.Search;
using FastOracle.Workers;

namespace FastOracle.Planning;

/// <summary>
/// Gives a query its nearest neighbours, and its list of hops where the tree is slow to find them. They come from a
/// prepared radius, or are found for all the points and kept for the next query that has the same.
/// </summary>
internal sealed class HopListing(Worker worker) : IDisposable
{
    /// <summary>The points whose neighbours are counted before all are listed.</summary>
    private const int Samples = 16;

    private readonly SearchContext _context = worker.Context;
    private Neighbourhoods? _nearest;
    private EdgeList? _edges;
    private (long Changes, int Neighbours, double Radius)? _key;

    /// <param name="neighbours">The query's count of nearest neighbours; negative for no such rule.</param>
    /// <param name="staysInRadius">The query takes no hop beyond its radius, so a list of those may serve.</param>
    public void Attach(long neighbours, bool staysInRadius)
    {
        // Where every point is a neighbour of every other, the rule forbids nothing.
        int count = neighbours > 0 && neighbours < _context.Set.Count ? (int)neighbours : 0;
        if (count == 0 && !(_context.Set.Metric.Space.IsWide && staysInRadius && !_context.Settings.CanPause))
        {
            return;
        }

        double radius = count > 0 ? double.PositiveInfinity : _context.Graph.MaxReach;
        PreparedRadii radii = _context.Prepared.Radii;
        PreparedRadius? prepared = count > 0 ? radii.WithNeighbours(count) : radii.Reaching(radius);
        bool isPrepared = prepared is { Edges: not null } or { Neighbourhoods: not null };
        if (!isPrepared && _key != (_context.Set.Changes.Calls, count, radius))
        {
            Dispose();
            _nearest = count > 0 ? new(_context.Memory, count) : null;
            long most = EdgeList.MostHops(_context.Set.Count, count);
            most = AreFarMoreThan(most, radius, count) ? -1 : most;
            var plan = new EdgePlan(radius, _nearest, most, WithLengths: true, _context.Memory);
            _edges = EdgeBuilder.TryBuild(worker, plan, _context.Settings.Threads, share: default);
            _key = (_context.Set.Changes.Calls, count, radius);
        }

        _context.Prepared.Listed = isPrepared ? prepared!.Edges : _edges;
        if ((isPrepared ? prepared!.Neighbourhoods : _nearest) is Neighbourhoods nearest)
        {
            _context.Graph.Limit(nearest);
        }
    }

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose()
    {
        _nearest?.Dispose();
        _edges?.Dispose();
        (_nearest, _edges, _key) = (null, null, null);
    }

    // A list is given up only when it is full, which takes time and memory. So a few points are tried first, of which
    // the one with most neighbours is left out: it may be the only one like it.
    private bool AreFarMoreThan(long most, double radius, int nearest)
    {
        Tree tree = _context.Set.Tree;
        if ((long)tree.Count * tree.Count <= most)
        {
            return false;
        }

        (long sum, int largest) = (0, 0);
        for (long sample = 0; sample < Samples; sample++)
        {
            int block = (int)(((2 * sample) + 1) * tree.Blocks.Count / (2 * Samples));
            uint lanes = tree.LanesAt(tree.RefOf(block));
            Point point = tree.PointAt(Block.SlotOf(block, BitOperations.TrailingZeroCount(lanes)));
            _context.FreshScratch();
            double reach = nearest == 0 ? radius : Lookups.Nearest(_context, point, nearest + 1, radius)[^1].Distance;
            int count = Lookups.Within(_context, point, reach).Length;
            (sum, largest) = (sum + count, Math.Max(largest, count));
            _context.Counters.PollAfter(tree.Count);
        }

        return (double)(sum - largest) / (Samples - 1) * tree.Count > 4.0 * most;
    }
}
