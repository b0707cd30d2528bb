using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Listed;
using FastOracle.Search.Pointwise;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>A batch whose result is a list of points for each row. The lists lie in its threads' call memory.</summary>
internal abstract unsafe class RowBatch : IJob
{
    private Row* _rows;

    public int RowCount { get; private set; }

    public ReadOnlySpan<Hit> this[int row] => new(_rows[row].Hits, _rows[row].Count);

    public abstract void Do(Worker worker, int part);

    protected void Run(Worker worker, int rows, int parts)
    {
        _rows = worker.Context.CallMemory.Allocate(RowCount = rows, default(Row));
        worker.Pool.Run(this, parts, worker.Context.Settings.Threads, (0, 1));
    }

    protected void Keep(Worker worker, int row, ReadOnlySpan<Hit> hits) =>
        _rows[row] = new() { Hits = worker.Context.CallMemory.Copy(hits), Count = hits.Length };

    private struct Row
    {
        public Hit* Hits;
        public int Count;
    }
}

/// <summary>The points near each of many places. A part is as many places as a block holds.</summary>
internal sealed unsafe class LookupBatch : RowBatch
{
    private double* _places;
    private int _count;
    private double _radius;

    public void Run(Worker worker, ReadOnlySpan<double> places, int count, double radius)
    {
        int rows = places.Length / worker.Context.Set.Metric.GivenDimension;
        worker.Context.Set.CheckPoints(places, rows, "points");
        fixed (double* first = places)
        {
            _places = first;
            (_count, _radius) = (Math.Min(count, worker.Context.Set.Count), radius);
            Run(worker, rows, _count == 0 ? 0 : (int)((rows + (Block.Size - 1L)) / Block.Size));
        }
    }

    public override void Do(Worker worker, int part)
    {
        SearchContext context = worker.Context;
        Metric metric = context.Set.Metric;
        Block* places = worker.Places;
        double* stored = stackalloc double[metric.Dimension];
        int first = part * Block.Size;
        int lanes = Math.Min(Block.Size, RowCount - first);
        for (int lane = 0; lane < lanes; lane++)
        {
            metric.Embed(new(_places + ((long)(first + lane) * metric.GivenDimension), metric.GivenDimension), stored);
            places->Set(lane, lane, new(stored), metric.Dimension);
        }

        // Places in no order share little of the tree, but in a wide space each must go through most of it anyway.
        if (metric.Space.IsWide)
        {
            places->ClearFrom(lanes, metric.Dimension);
            worker.BlockHops.Find(places, -1, _radius, _count < context.Set.Count ? _count : 0);
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            Keep(worker, first + lane, metric.Space.IsWide ? Sorted(worker, lane) : Nearest(context, (*places)[lane]));
        }
    }

    private Span<Hit> Nearest(SearchContext context, Point place)
    {
        context.FreshScratch();
        Span<Hit> hits = Lookups.Nearest(context, place, _count, _radius);
        context.Counters.HopsTested += (hits.Length + Block.Size) * Block.Size;
        context.Counters.Poll();
        return hits;
    }

    private Span<Hit> Sorted(Worker worker, int lane)
    {
        ref NativeList<Hit> hits = ref worker.Row;
        hits.Clear();
        foreach (Neighbour neighbour in worker.BlockHops[lane])
        {
            hits.Add(new(neighbour.Length, worker.Context.Set.Tree.IdAt(neighbour.Slot)));
        }

        hits.Span.SortAscending();
        return hits.Span[..Math.Min(_count, hits.Count)];
    }
}

/// <summary>The graph itself: a row for each id, with its hops and what they cost. A part is a block.</summary>
internal sealed class HopBatch : RowBatch
{
    public void Run(Worker worker) =>
        Run(worker, worker.Context.Set.IdBound, worker.Context.Set.Tree.Blocks.Count);

    public override void Do(Worker worker, int part)
    {
        HopFinder finder = worker.HopFinder;
        finder.Begin(worker.Context.FreshScratch());
        for (int slot = Block.SlotOf(part, 0); slot < Block.SlotOf(part + 1, 0); slot++)
        {
            if (finder.StopAt(slot) is { Id: not Block.NoId } from)
            {
                List(worker, from, finder.From(slot, isFirstHop: false));
                Keep(worker, from.Id, worker.Row.Span);
            }
        }
    }

    private static void List(Worker worker, Stop from, Span<Hop> hops)
    {
        SearchContext context = worker.Context;
        HopGraph graph = context.Graph;
        bool areAllOpen =
            context.Prepared.Listed is null
                ? graph.Has(Guarantees.Unobstructed)
                : graph.HasOnListedHops(Guarantees.Unobstructed);
        ref NativeList<Hit> row = ref worker.Row;
        row.Clear();
        foreach (Hop hop in hops)
        {
            var hit = new Hit(graph.Rules.HopCost + hop.Cost, context.Set.Tree.IdAt(hop.Slot));
            if (hit.Distance > context.Settings.Limit
                || !(hop.IsLink || areAllOpen || graph.IsOpen(from, worker.HopFinder.StopAt(hop.Slot))))
            {
                continue;
            }

            // Of a hop and a link between the same points, the cheaper stands for both.
            int same = hop.IsLink ? row.Count - 1 : -1;
            while (same >= 0 && row[same].Id != hit.Id)
            {
                same--;
            }

            if (same < 0)
            {
                row.Add(hit);
            }
            else if (hit.Distance < row[same].Distance)
            {
                row[same] = hit;
            }
        }
    }
}
