using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>
/// A* over an <see cref="EdgeList"/> of flat points, where a hop costs its length. Most offers are never taken up, so
/// they get no label and no place in the heap: each scanned point keeps the keys of its own, and queues the least. The
/// graph judges a hop only when its turn has come.
/// </summary>
internal abstract class EdgeSearch : ISearch
{
    public Searches Name => Searches.ListedRoute;

    public Coverage Coverage => new(
        Wanted.Route,
        Demands.Usual | Demands.RouteChecks,
        Guarantees.WithinReach | Guarantees.EqualReach | Guarantees.CostByLength | Guarantees.CostIsLength,
        OnListedHops: true);

    public static EdgeSearch Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, EdgeSearch>(new(context));

    /// <summary>
    /// If the veto checks whole routes, it takes the hops about which that has said nothing yet, and gives up unless
    /// the veto has passed its route before.
    /// </summary>
    public abstract Progress Begin(in Request request, in Plan plan);

    public abstract Progress Run(in Request request, long untilScanned, long untilTested);

    private readonly struct Factory(SearchContext context) : ISpecializable<EdgeSearch>
    {
        public EdgeSearch Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new EdgeSearch<TV>(context);
    }
}

internal sealed unsafe class EdgeSearch<TV>(SearchContext context) : EdgeSearch where TV : struct, IVector<TV>
{
    private NativeList<Scan> _scans;
    private NativeList<double> _sums;
    private BinaryHeap<Keyed<int>> _queue;
    private SparseArray<ulong> _closed; // a bit for each slot
    private EdgeList _edges = null!;
    private int _target;
    private double _cutoff;
    private bool _asksGraph;
    private bool _asksVeto;

    public override Progress Begin(in Request request, in Plan plan)
    {
        Arena arena = context.BeginPass();
        HopGraph graph = context.Graph;
        _scans = new(arena);
        _sums = new(arena);
        _queue = new(arena);
        _closed = new(arena);
        _edges = plan.Edges!;
        _target = context.Set.Tree.SlotOf(request.To.Only.Id);
        _cutoff = Margins.Above(request.Limit, context.Set.Metric);
        _asksVeto = !context.Settings.ChecksRoutes;
        _asksGraph = _edges == context.Prepared.Listed
            ? !graph.HasOnListedHops(Guarantees.EveryHop)
            : !graph.Has(Guarantees.EveryHop);
        context.Counters.Method = Method.AStar;
        Open(_edges, new(context.Set.Tree.SlotOf(request.From.Only.Id), -1, 0));
        return Progress.Working;
    }

    public override Progress Run(in Request request, long untilScanned, long untilTested)
    {
        EdgeList edges = _edges;
        while (_queue.Count > 0 && _queue.TopKey <= _cutoff)
        {
            if (context.Counters.HopsTested >= untilTested)
            {
                return Progress.Working;
            }

            int parent = _queue.Top.Value;
            Scan* scan = _scans.Items + parent;
            int slot = scan->Heads[scan->Least];
            bool isNew = IsOpen(slot) != 0;
            Specialization.Prefetch(edges.Heads.Items + edges.Starts[slot], 256);
            if (DropLeast(edges, scan) is double next and < double.PositiveInfinity)
            {
                _queue.ReplaceTop(new(next, parent));
            }
            else
            {
                _queue.Pop();
            }

            if (!isNew)
            {
                continue;
            }

            double hop = context.Set.Metric.Length(new(edges.Row(scan->Slot)), new(edges.Row(slot)));
            if (hop > context.Graph.Radius || (_asksGraph && !Allows(scan->Slot, slot)))
            {
                continue;
            }

            if (slot == _target)
            {
                return TraceBack(edges, slot, parent, request.Route);
            }

            Open(edges, new(slot, parent, scan->Label + hop));
            context.Counters.Poll();
        }

        return Progress.Unreachable;
    }

    private bool Allows(int from, int to)
    {
        HopGraph graph = context.Graph;
        var start = new Stop(context.Set.Tree.IdAt(from), new(_edges.Row(from)));
        var end = new Stop(context.Set.Tree.IdAt(to), new(_edges.Row(to)));
        return !(graph.HasAvoided && graph.IsAvoided(end.Id))
            && (_asksVeto ? graph.IsOpen(start, end) : graph.Judge(start, end) != Verdict.Refused);
    }

    [MethodImpl(AggressiveInlining)]
    private int IsOpen(int slot) => (int)(~_closed[slot >> 6] >> slot) & 1;

    // Drops the least offer, and those after it that others have beaten. It returns the key of the next.
    private double DropLeast(EdgeList edges, Scan* scan)
    {
        double key;
        do
        {
            scan->Keys[scan->Least] = double.PositiveInfinity;
            key = FindLeast(scan);
        }
        while (key < double.PositiveInfinity && IsOpen(scan->Heads[scan->Least]) == 0);
        Specialization.Prefetch(edges.Starts.Items + scan->Heads[scan->Least]);
        if (_asksGraph)
        {
            Specialization.Prefetch(context.Set.Tree.BlockAt(Block.NumberOf(scan->Heads[scan->Least])));
        }
        return key;
    }

    // Each lane remembers where it saw its least key. Among equal keys the first wins, at every width.
    private static double FindLeast(Scan* scan)
    {
        double* keys = scan->Keys;
        TV least = TV.Of(double.PositiveInfinity);
        TV places = TV.Places;
        TV place = places;
        for (int i = 0; i < scan->Count; i += TV.Count, place += TV.Of(TV.Count))
        {
            places = TV.IfBelow(TV.Load(keys + i), least, place, places);
            least = TV.Min(least, TV.Load(keys + i));
        }

        double key = TV.MinAcross(least);
        double first = TV.MinAcross(TV.IfAtMost(least, TV.Of(key), places, TV.Of(double.MaxValue)));
        scan->Least = (int)BitConverter.DoubleToInt64Bits(first);
        return key;
    }

    // Keys only order the search, so their squares may be summed across a row, in one order at every width.
    private void Open(EdgeList edges, Scan scan)
    {
        double heuristicWeight = context.Settings.HeuristicWeight;
        _closed.At(scan.Slot >> 6) |= 1UL << scan.Slot;
        if (_asksGraph)
        {
            context.Graph.Prefetch(context.Set.Tree.IdAt(scan.Slot));
        }
        ReadOnlySpan<int> all = edges.Of(scan.Slot);
        int* open = scan.Heads = context.Scratch.Allocate<int>(all.Length);
        int count = 0;
        foreach (int head in all)
        {
            open[count] = head;
            count += IsOpen(head);
        }

        var heads = new ReadOnlySpan<int>(open, scan.Count = count);
        foreach (int head in heads)
        {
            Specialization.Prefetch(edges.Row(head));
        }

        int padded = (heads.Length + TV.Count - 1) & -TV.Count;
        double* keys = scan.Keys = context.Scratch.Allocate<double>(padded);
        double* sums = _sums.Room(2L * padded);
        new Span<double>(sums + heads.Length, padded - heads.Length).Fill(double.NaN);
        if (context.Set.Metric.Space.IsScaled)
        {
            MeasureScaled(edges, heads, edges.Row(scan.Slot), sums);
            MeasureScaled(edges, heads, edges.Row(_target), sums + padded);
        }
        else
        {
            Measure(edges, heads, edges.Row(scan.Slot), edges.Row(_target), sums, sums + padded);
        }
        for (int i = 0; i < padded; i += TV.Count)
        {
            // A hop to a removed point is NaN long. One that only the prepared radius allows is refused when it is due.
            TV key = TV.Of(scan.Label) + TV.Sqrt(TV.Load(sums + i))
                + (TV.Of(heuristicWeight) * TV.Sqrt(TV.Load(sums + padded + i)));
            TV never = TV.Of(double.PositiveInfinity);
            TV.Store(keys + i, TV.IfBelow(key, never, key, never));
        }

        context.Counters.PointsScanned++;
        context.Counters.HopsTested += heads.Length;
        double least = FindLeast(&scan);
        _scans.Add(scan);
        if (least < double.PositiveInfinity)
        {
            _queue.Push(new(least, _scans.Count - 1));
        }
    }

    [MethodImpl(NoInlining)]
    private static void Measure(
        EdgeList edges, ReadOnlySpan<int> heads, double* from, double* target, double* hops, double* left)
    {
        nint size = edges.RowSize;
        foreach (int head in heads)
        {
            double* row = edges.Row(head);
            Lanes256 hop = Squares(row, from);
            Lanes256 rest = Squares(row, target);
            for (nint axis = Space.RowStep; axis < size; axis += Space.RowStep)
            {
                hop += Squares(row + axis, from + axis);
                rest += Squares(row + axis, target + axis);
            }

            Lanes256.StoreSums(hop, rest, hops++, left++);
        }
    }

    [MethodImpl(NoInlining)]
    private void MeasureScaled(EdgeList edges, ReadOnlySpan<int> heads, double* from, double* sums)
    {
        Space space = context.Set.Metric.Space;
        double* weights = space.Weights;
        foreach (int head in heads)
        {
            double* row = edges.Row(head);
            Lanes256 sum = Lanes256.Of(0);
            for (nint axis = 0; axis < space.Dimension; axis += Lanes256.Count)
            {
                Lanes256 step = Space.Fold(
                    Lanes256.Minus(Lanes256.Load(row + axis), from + axis),
                    Lanes256.Load(space.Periods + axis),
                    Lanes256.Load(weights + axis));
                sum += step * step;
            }

            Lanes256.StoreSums(sum, sum, sums, sums++);
        }
    }

    // The squared differences along eight axes, each added to the one four further on.
    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Squares(double* a, double* b)
    {
        if (TV.Count == Lanes512.Count)
        {
            Lanes512 step = Lanes512.Minus(Lanes512.Load(a), b);
            return Lanes512.AddHalves(step * step);
        }

        Lanes256 low = Lanes256.Minus(Lanes256.Load(a), b);
        Lanes256 high = Lanes256.Minus(Lanes256.Load(a + Lanes256.Count), b + Lanes256.Count);
        return (low * low) + (high * high);
    }

    private Progress TraceBack(EdgeList edges, int slot, int parent, RouteBuffer route)
    {
        Tree tree = context.Set.Tree;
        route.Add(new(tree.IdAt(slot), new(edges.Row(slot))));
        for (; parent >= 0; parent = _scans[parent].Parent)
        {
            route.Add(new(tree.IdAt(_scans[parent].Slot), new(edges.Row(_scans[parent].Slot))));
            if (!_asksVeto && context.Graph.Judge(route[route.Count - 1], route[route.Count - 2]) != Verdict.Allowed)
            {
                return Progress.GaveUp;
            }
        }

        return Progress.Done;
    }

    private struct Scan(int slot, int parent, double label)
    {
        public readonly int Slot = slot;
        public readonly int Parent = parent;
        public readonly double Label = label;

        /// <summary>Its neighbours that were still open.</summary>
        public int* Heads;

        /// <summary>The key that it offers each of them; infinity once that was dropped.</summary>
        public double* Keys;

        public int Count;
        public int Least;
    }
}
