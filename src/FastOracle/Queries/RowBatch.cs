using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Search;
using FastOracle.Search.Listed;
using FastOracle.Search.Pointwise;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>
/// A batch whose result is a list of points for each row. The lists lie in its threads' call memory. Where the result
/// might pass the limit on its size, a sample of the parts is counted first, so that a refusal takes no memory.
/// </summary>
internal abstract unsafe class RowBatch : IJob
{
    /// <summary>The most points in all the lists. They take 8 GB, and as much again while they are found.</summary>
    public const long MostEntries = 500_000_000;

    /// <summary>The sample has one part in so many: a prime, so as not to fall in step with the input.</summary>
    private const int LongestStride = 251;

    /// <summary>It has more where that would be fewer parts than this.</summary>
    private const int FewestSamples = 8;

    private readonly Lock _counting = new();
    private Row* _rows;
    private int _parts;
    private int _stride;
    private long _entries;
    private long _largestPart;

    public int RowCount { get; private set; }

    /// <summary>The rows are only counted, so their order does not matter.</summary>
    protected bool IsSampling => _stride > 1;

    private int Samples => _parts / _stride;

    public ReadOnlySpan<Hit> this[int row] => new(_rows[row].Hits, _rows[row].Count);

    /// <summary>Refuses a result that is known to have at least about so many points.</summary>
    public static void CheckSize(double entries)
    {
        if (entries > MostEntries)
        {
            throw new ArgumentException(
                "The result would list more than 500,000,000 points, which is the limit for one call. "
                + "Ask for a smaller radius or count, or for fewer places at a time.");
        }
    }

    public void Do(Worker worker, int part)
    {
        long entries = List(worker, (part * _stride) + (_stride / 2));
        lock (_counting)
        {
            _entries += entries;
            _largestPart = Math.Max(_largestPart, entries);

            // A sample leaves out its largest part, which may be the only one like it.
            CheckSize(IsSampling ? (double)(_entries - _largestPart) * _parts / (Samples - 1) : _entries);
        }
    }

    /// <summary>Finds and keeps a part's rows, and returns how many points they hold.</summary>
    protected abstract long List(Worker worker, int part);

    protected void Run(Worker worker, int rows, int parts, int longestRow)
    {
        _rows = worker.Context.CallMemory.Allocate(RowCount = rows, default(Row));
        _parts = parts;
        if ((long)rows * longestRow > MostEntries && parts >= FewestSamples / 2)
        {
            Run(worker, Math.Clamp(parts / FewestSamples, 2, LongestStride), share: default);
        }

        Run(worker, stride: 1, (0, 1));
    }

    /// <summary>Returns the row's length.</summary>
    protected int Keep(Worker worker, int row, ReadOnlySpan<Hit> hits)
    {
        _rows[row] = IsSampling ? default : new() { Hits = worker.Context.CallMemory.Copy(hits), Count = hits.Length };
        return hits.Length;
    }

    private void Run(Worker worker, int stride, (double Start, double End) share)
    {
        (_stride, _entries, _largestPart) = (stride, 0, 0);
        worker.Pool.Run(this, Samples, worker.Context.Settings.Threads, share);
    }

    private struct Row
    {
        public Hit* Hits;
        public int Count;
    }
}

/// <summary>The points near each of many places. A part is as many places as a block holds.</summary>
internal sealed unsafe class LookupBatch : RowBatch
{
    /// <summary>Fewer points than this stay in the cache, in whatever order the places come.</summary>
    private const int ManyPoints = 1 << 14;

    /// <summary>So many neighbouring places need no order among themselves.</summary>
    private const int FewPlaces = 64;

    private double* _places;
    private Rows? _ordered; // the places, tagged with their rows, so that neighbours come together
    private int _count;
    private double _radius;

    public void Run(Worker worker, ReadOnlySpan<double> places, int count, double radius)
    {
        PointSet set = worker.Context.Set;
        int rows = places.Length / set.Metric.GivenDimension;
        set.CheckPoints(places, rows, "points");
        (_count, _radius) = (Math.Min(count, set.Count), radius);
        CheckSize(double.IsPositiveInfinity(radius) ? (double)rows * _count : 0);
        fixed (double* first = places)
        {
            _places = first;
            _ordered = set.Count > ManyPoints && !set.Metric.Space.IsWide ? Order(worker.Context, rows) : null;
            int parts = _count == 0 ? 0 : (int)((rows + (Block.Size - 1L)) / Block.Size);
            Run(worker, rows, parts, longestRow: _count);
        }
    }

    protected override long List(Worker worker, int part)
    {
        SearchContext context = worker.Context;
        Metric metric = context.Set.Metric;
        Block* places = worker.Places;
        double* stored = stackalloc double[metric.Dimension];
        int first = part * Block.Size;
        int lanes = Math.Min(Block.Size, RowCount - first);
        for (int lane = 0; lane < lanes; lane++)
        {
            int row = _ordered?.Tag(first + lane) ?? first + lane;
            double* given = _ordered is Rows ordered ? ordered.Coordinates(first + lane) : PlaceAt(row, metric);
            metric.Embed(new(given, metric.GivenDimension), stored);
            places->Set(lane, row, new(stored), metric.Dimension);
        }

        // In a wide space each place must go through most of the tree, so they go together. That takes
        // the memory of sixteen rows and more, which a sample can do without.
        bool goTogether = metric.Space.IsWide && !IsSampling;
        if (goTogether)
        {
            places->ClearFrom(lanes, metric.Dimension);
            worker.BlockHops.Find(places, -1, _radius, _count < context.Set.Count ? _count : 0);
        }

        long entries = 0;
        for (int lane = 0; lane < lanes; lane++)
        {
            Span<Hit> hits = goTogether ? Sorted(worker, lane) : Nearest(context, (*places)[lane]);
            entries += Keep(worker, places->Ids[lane], hits);
        }

        return entries;
    }

    private static void Order(Rows places, int count, WorkCounters counters)
    {
        if (count > FewPlaces)
        {
            counters.PollAfter(count);
            places.Cut(count, count / 2);
            Order(places, count / 2, counters);
            Order(places.From(count / 2), count - (count / 2), counters);
        }
    }

    private double* PlaceAt(int row, in Metric metric) => _places + ((long)row * metric.GivenDimension);

    private Rows Order(SearchContext context, int count)
    {
        Metric metric = context.Set.Metric;
        long bytes = (long)count * Rows.RowBytes(metric.GivenDimension);
        var places = new Rows(context.CallMemory.Allocate<byte>(bytes), new(metric.GivenDimension));
        for (int row = 0; row < count; row++)
        {
            places.Set(row, row, new(PlaceAt(row, metric)));
        }

        Order(places, count, context.Counters);
        return places;
    }

    private Span<Hit> Nearest(SearchContext context, Point place)
    {
        context.FreshScratch();
        Span<Hit> hits =
            IsSampling ? Lookups.Within(context, place, _radius) : Lookups.Nearest(context, place, _count, _radius);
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

        return Lookups.InOrder(hits.Span, worker.Context.Scratch)[..Math.Min(_count, hits.Count)];
    }
}

/// <summary>The graph itself: a row for each id, with its hops and what they cost. A part is a block.</summary>
internal sealed class HopBatch : RowBatch
{
    public void Run(Worker worker)
    {
        PointSet set = worker.Context.Set;
        Run(worker, set.IdBound, set.Tree.Blocks.Count, longestRow: set.Count);
    }

    protected override long List(Worker worker, int part)
    {
        long entries = 0;
        HopFinder finder = worker.HopFinder;
        finder.Begin(worker.Context.FreshScratch());
        for (int slot = Block.SlotOf(part, 0); slot < Block.SlotOf(part + 1, 0); slot++)
        {
            if (finder.StopAt(slot) is { Id: not Block.NoId } from)
            {
                List(worker, from, finder.From(slot, isFirstHop: false));
                entries += Keep(worker, from.Id, worker.Row.Span);
            }
        }

        return entries;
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
        var places = new HashTable<int>(context.Scratch); // from the first link on, each id's place in the row plus one
        foreach (Hop hop in hops)
        {
            var hit = new Hit(graph.Rules.HopCost + hop.Cost, context.Set.Tree.IdAt(hop.Slot));
            if (hit.Distance > context.Settings.Limit
                || !(hop.IsLink || areAllOpen || graph.IsOpen(from, worker.HopFinder.StopAt(hop.Slot))))
            {
                continue;
            }

            // Of a hop and a link between the same points, the cheaper stands for both.
            for (int place = places.Count; hop.IsLink && place < row.Count; place++)
            {
                places.At(row[place].Id) = place + 1;
            }

            int same = hop.IsLink ? places[hit.Id] - 1 : -1;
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
