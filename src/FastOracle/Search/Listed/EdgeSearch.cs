using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>
/// A* over a prepared <see cref="EdgeList"/>, for plain queries on flat points. Most offers are never taken up, so they
/// get no label and no place in the heap: each scanned point keeps the keys of its own, and queues the least.
/// </summary>
internal abstract class EdgeSearch
{
    public static EdgeSearch Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, EdgeSearch>(new(context));

    /// <summary>Adds the best route, backward, to the route buffer; or returns false if there is none.</summary>
    public abstract bool Route(EdgeList edges, int source, int target, double heuristicWeight);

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

    public override bool Route(EdgeList edges, int source, int target, double heuristicWeight)
    {
        Debug.Assert(context.Graph.Has(Guarantees.PlainButForShapes));
        Arena arena = context.BeginPass();
        _scans = new(arena);
        _sums = new(arena);
        _queue = new(arena);
        _closed = new(arena);
        context.Counters.Method = Method.AStar;
        Open(edges, new(source, -1, 0), target, heuristicWeight);
        while (_queue.Count > 0)
        {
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
            if (hop > context.Graph.Radius)
            {
                continue;
            }

            if (slot == target)
            {
                TraceBack(edges, slot, parent);
                return true;
            }

            Open(edges, new(slot, parent, scan->Label + hop), target, heuristicWeight);
            context.Counters.Poll();
        }

        return false;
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
    private void Open(EdgeList edges, Scan scan, int target, double heuristicWeight)
    {
        _closed.At(scan.Slot >> 6) |= 1UL << scan.Slot;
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
        Measure(edges, heads, edges.Row(scan.Slot), edges.Row(target), sums, sums + padded);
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
        bool isLong = edges.RowSize > EdgeList.RowStep;
        foreach (int head in heads)
        {
            double* row = edges.Row(head);
            Lanes256 hop = Squares(row, from);
            Lanes256 rest = Squares(row, target);
            if (isLong)
            {
                hop += Squares(row + EdgeList.RowStep, from + EdgeList.RowStep);
                rest += Squares(row + EdgeList.RowStep, target + EdgeList.RowStep);
            }

            Lanes256.StoreSums(hop, rest, hops++, left++);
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

    private void TraceBack(EdgeList edges, int slot, int parent)
    {
        Tree tree = context.Set.Tree;
        context.Route.Add(new(tree.IdAt(slot), new(edges.Row(slot))));
        for (; parent >= 0; parent = _scans[parent].Parent)
        {
            context.Route.Add(new(tree.IdAt(_scans[parent].Slot), new(edges.Row(_scans[parent].Slot))));
        }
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
