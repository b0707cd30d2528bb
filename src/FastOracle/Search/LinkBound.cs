using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// Keeps the straight-line bound true where links are cheaper than the straight line. A route from a point either
/// takes no such <em>short cut</em>, or goes to the start of one and on from there. So the bound is the least of the
/// straight line, and for each short cut the way to its start plus a bound from that start.
/// </summary>
/// <remarks>
/// That takes a look at every short cut, so it waits until the search has cost as much. The blocks before then get the
/// straight line at the least rate of any link.
/// </remarks>
internal sealed unsafe class LinkBound(SearchContext context)
{
    /// <summary>
    /// Bounds from the starts take the square of the count to find, which beyond this outweighs a search.
    /// </summary>
    private const int MostShortCuts = 512;

    // Listing so many short cuts takes about as long as searching a block, and measuring so many pairs as listing one.
    private const int CutsForBlock = 32;
    private const int PairsForCut = 100;

    private readonly Metric _metric = context.Set.Metric;
    private readonly Arena _arena = context.Scratch;
    private double* _starts; // in columns
    private double* _bounds; // from each start, through its link
    private int _count;
    private int _stride;
    private Box _goals;
    private long _blocksLeft; // before it works that out

    // With too many short cuts: the least that any costs for each length, and the least bound through any.
    private double _rate;
    private double _leastBound;

    /// <summary>Aims at a box, whose memory must outlast the search.</summary>
    public void Aim<TV, TDim>(Box goals) where TV : struct, IVector<TV> where TDim : struct, IDimension
    {
        long cuts = context.Map.Links.ShortCuts.Length;
        _goals = goals;
        _blocksLeft = (cuts + (cuts <= MostShortCuts ? cuts * cuts / PairsForCut : 0)) / CutsForBlock;
        (_count, _rate, _leastBound) = (0, context.Map.Links.LeastRate, 0);
        if (_blocksLeft == 0)
        {
            Sharpen<TV, TDim>();
        }
    }

    /// <summary>Lowers a block's bounds, which are straight lines to the goals.</summary>
    public void Lower<TV, TDim>(Block* points, double* bounds)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        if (--_blocksLeft == 0)
        {
            Sharpen<TV, TDim>();
        }

        for (int lane = 0; _rate < 1 && lane < Block.Size; lane += TV.Count)
        {
            TV straight = TV.Load(bounds + lane);
            TV.Store(bounds + lane, TV.Max(straight * TV.Of(_rate), TV.Min(straight, TV.Of(_leastBound))));
        }

        // The links come in order of their bounds, so the first that cannot help by its bound alone ends the work.
        for (int i = 0; i < _count; i++)
        {
            var start = new Probe<TV, TDim>(new(_starts + i, _stride), _metric.Space);
            TV onward = TV.Of(_bounds[i]);
            uint couldHelp = 0;
            uint helps = 0;
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV spare = TV.Load(bounds + lane) - onward;
                couldHelp |= TV.Below(TV.Of(0), spare);
                helps |= TV.AtMostAndBelow(
                    start.Squared(points->Columns + lane, Block.Size), spare * spare, TV.Of(0), spare);
            }

            if (couldHelp == 0)
            {
                return;
            }

            for (int lane = 0; helps != 0 && lane < Block.Size; lane += TV.Count)
            {
                TV through = _metric.LengthAtLeast(start.Squared(points->Columns + lane, Block.Size)) + onward;
                TV.Store(bounds + lane, TV.Min(through, TV.Load(bounds + lane)));
            }
        }
    }

    // Works out the bounds from the links' starts.
    private void Sharpen<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension
    {
        Span<ShortCut> cuts = ListShortCuts();
        _count = 0;
        _stride = (cuts.Length + Block.Size) & -Block.Size;
        _starts = _arena.Allocate(_stride * _metric.Dimension, double.NaN);
        _bounds = _arena.Allocate<double>(_stride);
        double* ends = _arena.Allocate(_stride * _metric.Dimension, double.NaN);
        double* onward = _arena.Allocate<double>(_stride); // from each link's end
        double* costs = _arena.Allocate(_stride, double.PositiveInfinity); // infinity once a link is settled
        for (int i = 0; i < cuts.Length; i++)
        {
            cuts[i].To.CopyTo(ends + i, _metric.Dimension, _stride);
            costs[i] = cuts[i].Cost;
        }

        var toGoals = new BoxProbe<TV, TDim>(_goals, _metric.Space);
        for (int i = 0; i < _stride; i += TV.Count)
        {
            TV.Store(onward + i, _metric.LengthAtLeast(toGoals.Nearest(ends + i, _stride)));
        }

        _rate = 1;
        _leastBound = double.PositiveInfinity;
        if (cuts.Length > MostShortCuts)
        {
            for (int i = 0; i < cuts.Length; i++)
            {
                _rate = Math.Min(_rate, cuts[i].Rate);
                _leastBound = Math.Min(_leastBound, costs[i] + onward[i]);
            }

            return;
        }

        // Dijkstra's search backward from the goals, over the links and the straight lines between them.
        for (int round = 0; round < cuts.Length; round++)
        {
            int best = Cheapest<TV>(costs, onward, cuts.Length, out double bound);
            costs[best] = double.PositiveInfinity;
            cuts[best].From.CopyTo(_starts + _count, _metric.Dimension, _stride);
            if (bound >= TV.MinAcross(_metric.LengthAtLeast(FirstLane<TV>(toGoals.Nearest(_starts + _count, _stride)))))
            {
                continue; // From its own start the straight line is as good, and so it is from everywhere.
            }

            _bounds[_count++] = bound;
            var start = new Probe<TV, TDim>(cuts[best].From, _metric.Space);
            for (int i = 0; i < cuts.Length; i += TV.Count)
            {
                TV through = _metric.LengthAtLeast(start.Squared(ends + i, _stride)) + TV.Of(bound);
                TV.Store(onward + i, TV.IfBelow(through, TV.Load(onward + i), through, TV.Load(onward + i)));
            }
        }
    }

    private static TV FirstLane<TV>(TV values) where TV : struct, IVector<TV> =>
        TV.IfSet(1, values, TV.Of(double.MaxValue));

    private static int Cheapest<TV>(double* costs, double* onward, int count, out double least)
        where TV : struct, IVector<TV>
    {
        TV lows = TV.Of(double.PositiveInfinity);
        for (int i = 0; i < count; i += TV.Count)
        {
            TV bound = TV.Load(costs + i) + TV.Load(onward + i);
            lows = TV.IfBelow(bound, lows, bound, lows);
        }

        least = TV.MinAcross(lows);
        for (int i = 0; ; i += TV.Count)
        {
            if (TV.AtMost(TV.Load(costs + i) + TV.Load(onward + i), TV.Of(least)) is uint lanes and not 0)
            {
                return i + BitOperations.TrailingZeroCount(lanes);
            }
        }
    }

    private Span<ShortCut> ListShortCuts()
    {
        var cuts = new NativeList<ShortCut>(_arena);
        bool isBackward = context.Graph.IsBackward;
        foreach (nint address in context.Map.Links.ShortCuts)
        {
            var link = (Link*)address;
            Point from = context.Set.PointOf(link->At(isBackward).Id);
            Point to = context.Set.PointOf(link->At(!isBackward).Id);
            double length = _metric.Length(from, to);
            if (link->Header.Counts(context.Graph.Rules.Map.IgnoredLayers) && link->Cost < length)
            {
                cuts.Add(new(from, to, link->Cost, link->Cost / length, link->Header.Added));
            }
        }

        if (cuts.Count <= MostShortCuts)
        {
            cuts.Span.SortAscending();
        }

        return cuts.Span;
    }

    // They sort by age, so that ties fall the same way after a save and a load.
    private readonly record struct ShortCut(Point From, Point To, double Cost, double Rate, long Added)
        : IComparable<ShortCut>
    {
        public int CompareTo(ShortCut other) => Added.CompareTo(other.Added);
    }
}
