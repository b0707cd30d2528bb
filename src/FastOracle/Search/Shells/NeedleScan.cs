using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Search.Shells;

/// <summary>The vector kernels of <see cref="Needles"/>. A needle's sixteen points go down a tree together.</summary>
internal sealed unsafe class NeedleScan<TV, TDim>(SearchContext context, Subgraph graph) : Needles(context, graph)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private const double Infinity = double.PositiveInfinity;

    private int _takers; // the first point of the needle that is taking offers
    private double _leastTaken;

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? Metric.Dimension : TDim.Fixed;
    }

    public override double Offer(int from, int to, double farthest, double settledExcess)
    {
        Debug.Assert(Graph.IsLoaded(from));
        if (!Graph.IsLoaded(to))
        {
            Arrange(to);
        }

        Branch* root = Groups[from].Root;
        int first = Graph.StartOf(from);
        int count = Graph.SizeOf(from);
        int end = Graph.EndOf(to);
        if (root != null && Groups[from].IsStale)
        {
            Refresh(root, first, count);
            Groups[from].IsStale = false;
        }

        _leastTaken = Infinity;
        for (_takers = Graph.StartOf(to); _takers < end && Counters.HopsTested <= MostHops; _takers += Size)
        {
            uint lanes = FirstLanes(end - _takers);
            lanes &= farthest == Infinity && settledExcess == -Infinity ? lanes : Wanted(farthest, settledExcess);
            if (root == null)
            {
                Take(first, count, lanes);
            }
            else if (lanes != 0)
            {
                Descend(root, first, count, lanes);
            }

            Counters.Poll();
        }

        Groups[to].IsStale |= _leastTaken < Infinity;
        return _leastTaken;
    }

    protected override double Locate(Point point, double* direction, nint stride)
    {
        double squared = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            squared += (point[axis] - Source[axis]) * (point[axis] - Source[axis]);
        }

        double range = squared < Metric.Smallest * Metric.Smallest ? 0 : Math.Sqrt(squared);
        double scale = range == 0 ? 0 : 1 / range;
        for (int axis = 0; axis < Dimension; axis++)
        {
            direction[axis * stride] = (point[axis] - Source[axis]) * scale;
        }

        return range;
    }

    protected override (double Low, double High) Extremes(double* column, int count)
    {
        TV low = TV.Of(Infinity);
        TV high = TV.Of(-Infinity);
        for (int lane = 0; lane < count; lane += TV.Count)
        {
            TV values = TV.IfSet(FirstLanes(count) >> lane, TV.Load(column + lane), TV.Of(column[0]));
            low = TV.Min(low, values);
            high = TV.Max(high, values);
        }

        return (TV.MinAcross(low), TV.MaxAcross(high));
    }

    [MethodImpl(AggressiveInlining)]
    private static uint FirstLanes(int count) => (1u << Math.Min(count, Size)) - 1;

    private double Refresh(Branch* node, int first, int count)
    {
        if (count > Size)
        {
            int share = FirstShare(count);
            return node->Excess = double.MinNative(
                Refresh(node + 1, first, share), Refresh(SecondChild(node, share), first + share, count - share));
        }

        TV least = TV.Of(Infinity);
        for (int lane = 0; lane < count; lane += TV.Count)
        {
            TV label = TV.IfSet(FirstLanes(count) >> lane, TV.Load(Graph.Labels + first + lane), TV.Of(Infinity));
            TV excess = (label * TV.Of(1 - Margins.Formula)) - TV.Load(Ranges + first + lane);
            least = TV.IfBelow(label, TV.Of(Graph.Ceiling), TV.Min(least, excess), least);
        }

        return node->Excess = TV.MinAcross(least);
    }

    private uint Wanted(double farthest, double settledExcess)
    {
        uint lanes = 0;
        for (int lane = 0; lane < Size; lane += TV.Count)
        {
            TV range = TV.Load(Ranges + _takers + lane);
            TV excess = TV.Load(Graph.Labels + _takers + lane) - range;
            lanes |= TV.AtMostAndBelow(range, TV.Of(farthest), TV.Of(settledExcess), excess) << lane;
        }

        Counters.HopsTested += Size / 4;
        return lanes;
    }

    // The child in line with the takers goes first, so that their labels are low by the time the other is tested.
    private void Descend(Branch* node, int first, int count, uint lanes)
    {
        while (node->Excess < Infinity && (lanes &= MayGain(node)) != 0)
        {
            if (count <= Size)
            {
                Take(first, count, lanes);
                return;
            }

            int share = FirstShare(count);
            Branch* second = SecondChild(node, share);
            if (Directions[(node->Axis * Graph.Stride) + _takers] < second->Low[node->Axis])
            {
                Descend(node + 1, first, share, lanes);
                node = second;
                first = first + share;
                count = count - share;
            }
            else
            {
                Descend(second, first + share, count - share, lanes);
                node++;
                count = share;
            }
        }
    }

    // With a = |su|, b = |sv| and c the chord between their directions, |uv|² = (b - a)² + abc². So u can help v only
    // if abc² < x(x + 2(b - a)), where x > 0 is v's excess less u's. Each side is bounded over the node.
    [MethodImpl(AggressiveInlining)]
    private uint MayGain(Branch* node)
    {
        var directions = new BoxProbe<TV, TDim>(new(new(node->Low), new(node->High)), new(Dimension));
        TV near = TV.Of(node->Near);
        TV radius = TV.Of(Radius);
        TV zero = TV.Of(0);
        TV limit = TV.Of(SquaredLimit * (1 + Margins.Frame));
        double* own = Directions + _takers;
        double* ranges = Ranges + _takers;
        double* labels = Graph.Labels + _takers;
        nint stride = Graph.Stride;
        uint lanes = 0;
        for (int lane = 0; lane < Size; lane += TV.Count)
        {
            TV range = TV.Load(ranges + lane);
            TV across = directions.Nearest(own + lane, stride) * (range * near);
            TV tie = TV.Of(Margins.Frame) * TV.Min(range, radius);
            TV slack = TV.Max(TV.Load(labels + lane) - range - TV.Of(node->Excess) - tie, zero);
            TV ahead = TV.Min(range - near, radius);
            TV gap = TV.Max(TV.Max(near - range, range - TV.Of(node->Far)), zero);
            lanes |= TV.AtMostAndBelow((gap * gap) + across, limit, across, slack * (slack + ahead + ahead)) << lane;
        }

        Counters.HopsTested += Size;
        return lanes;
    }

    // Gives some of the takers the best offer from one needle; on a tie, the first.
    private void Take(int first, int count, uint lanes)
    {
        double* offers = stackalloc double[Size];
        double* columns = Graph.Columns;
        double* labels = Graph.Labels;
        nint stride = Graph.Stride;
        uint used = FirstLanes(count);
        TV limit = TV.Of(SquaredLimit);
        TV none = TV.Of(Infinity);
        Counters.HopsTested += BitOperations.PopCount(lanes) * count;
        while (lanes != 0)
        {
            int v = _takers + Bits.Take(ref lanes);
            var probe = new Probe<TV, TDim>(new(columns + v, stride), new(Dimension));
            TV least = none;
            for (int lane = 0; lane < count; lane += TV.Count)
            {
                TV squared = probe.Squared(columns + first + lane, stride);
                TV offer = TV.IfAtMost(squared, limit, TV.Load(labels + first + lane) + TV.Sqrt(squared), none);
                offer = count == Size ? offer : TV.IfSet(used >> lane, offer, none);
                TV.Store(offers + lane, offer);
                least = TV.Min(least, offer);
            }

            double best = TV.MinAcross(least);
            if (best < labels[v])
            {
                uint ties = 0;
                for (int lane = 0; lane < count; lane += TV.Count)
                {
                    ties |= TV.AtMost(TV.Load(offers + lane), TV.Of(best)) << lane;
                }

                labels[v] = best;
                Graph.Parents[v] = first + Bits.Take(ref ties);
                _leastTaken = double.MinNative(_leastTaken, best);
            }
        }
    }
}
