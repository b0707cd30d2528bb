using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Preparation;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// A* over a prepared <see cref="EdgeList"/>, for plain queries on flat points. Most offers are never taken up, so they
/// get no label and no place in the heap: each scanned point keeps the keys of its own, and queues the least.
/// </summary>
internal sealed unsafe class EdgeSearch(Workspace space)
{
    private NativeList<Scan> _scans;
    private BinaryHeap<Keyed<int>> _queue;

    /// <summary>Adds the best route, backward, to the trail; or returns false if there is none.</summary>
    public bool Route(EdgeList edges, int source, int target, double greed)
    {
        Arena arena = space.Scratch;
        arena.Reset();
        (_scans, _queue) = (new(arena), new(arena));
        (space.Meter.Method, space.Meter.Passes) = (Method.AStar, space.Meter.Passes + 1);
        var closed = new HashTable(arena);
        closed.At(source) = 1;
        Open(edges, new(source, -1, 0), target, greed);
        while (_queue.Count > 0)
        {
            int parent = _queue.Top.Value;
            Scan* scan = _scans.Items + parent;
            int slot = edges.Of(scan->Slot)[scan->Least];
            scan->Keys[scan->Least] = double.PositiveInfinity;
            if (FindLeast(scan, edges.Of(scan->Slot).Length) is double next and < double.PositiveInfinity)
            {
                _queue.ReplaceTop(new(next, parent));
            }
            else
            {
                _queue.Pop();
            }

            if (closed.At(slot)++ > 0)
            {
                continue;
            }

            if (slot == target)
            {
                TraceBack(edges, slot, parent);
                return true;
            }

            double hop = space.Set.Metric.Length(new(edges.Row(scan->Slot)), new(edges.Row(slot)));
            Open(edges, new(slot, parent, scan->Label + hop), target, greed);
            space.Meter.Poll();
        }

        return false;
    }

    private static double FindLeast(Scan* scan, int count)
    {
        // Doubles that are not negative sort as their bits do, and integers compare without a branch.
        long least = long.MaxValue;
        int at = 0;
        for (int i = 0; i < count; i++)
        {
            long fall = ((long*)scan->Keys)[i] - least;
            at += (i - at) & (int)(fall >> 63);
            least += fall & (fall >> 63);
        }

        scan->Least = at;
        return count == 0 ? double.PositiveInfinity : BitConverter.Int64BitsToDouble(least);
    }

    private void Open(EdgeList edges, Scan scan, int target, double greed)
    {
        ReadOnlySpan<int> heads = edges.Of(scan.Slot);
        foreach (int head in heads)
        {
            Specialization.Prefetch(edges.Row(head));
        }

        // One lane measures the hop, and the other what is left.
        int dimension = space.Set.Metric.Dimension;
        double* ends = stackalloc double[(2 * dimension) + 2];
        double* lengths = ends + (2 * dimension);
        for (int axis = 0; axis < dimension; axis++)
        {
            (ends[2 * axis], ends[(2 * axis) + 1]) = (edges.Row(scan.Slot)[axis], edges.Row(target)[axis]);
        }

        double radius = space.Rules.Radius;
        double* keys = scan.Keys = space.Scratch.Allocate<double>(heads.Length);
        for (int i = 0; i < heads.Length; i++)
        {
            double* row = edges.Row(heads[i]);
            Lanes128 sum = Lanes128.Of(0);
            for (int axis = 0; axis < dimension; axis++)
            {
                Lanes128 step = Lanes128.Load(ends + (2 * axis)) - Lanes128.Of(row[axis]);
                sum += step * step;
            }

            Lanes128.Store(lengths, Lanes128.Sqrt(sum));
            keys[i] = lengths[0] <= radius ? scan.Label + lengths[0] + (greed * lengths[1]) : double.PositiveInfinity;
        }

        space.Meter.PointsScanned++;
        space.Meter.HopsTested += heads.Length;
        double least = FindLeast(&scan, heads.Length);
        _scans.Add(scan);
        if (least < double.PositiveInfinity)
        {
            _queue.Push(new(least, _scans.Count - 1));
        }
    }

    private void TraceBack(EdgeList edges, int slot, int parent)
    {
        Tree tree = space.Set.Tree;
        space.Trail.Add(new(tree.IdAt(slot), new(edges.Row(slot))));
        for (; parent >= 0; parent = _scans[parent].Parent)
        {
            space.Trail.Add(new(tree.IdAt(_scans[parent].Slot), new(edges.Row(_scans[parent].Slot))));
        }
    }

    private struct Scan(int slot, int parent, double label)
    {
        public readonly int Slot = slot;
        public readonly int Parent = parent;
        public readonly double Label = label;

        /// <summary>The key that it offers each neighbour; infinity once that was taken up.</summary>
        public double* Keys;

        public int Least;
    }
}
