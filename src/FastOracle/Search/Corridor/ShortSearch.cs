using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Corridor;

/// <summary>
/// The corridor of a route of a few hops, among flat points in two or three dimensions. It holds so few points that A*
/// is quickest with no index and no heap: each scan offers a label to all of them and finds the next, in one loop.
/// </summary>
internal abstract class ShortSearch : ISearch
{
    public Searches Name => Searches.Nearby;

    public Coverage Coverage => new(Wanted.Route, Demands.Usual | Demands.FreeEnd, Guarantees.PlainButForShapes);

    /// <summary>Null where it does not serve the points.</summary>
    public static ShortSearch? Create(SearchContext context) =>
        context.Set.Metric.IsSphere ? null : context.Set.Kind.Create<Factory, ShortSearch?>(new(context));

    public abstract Progress Begin(in Request request, in Plan plan);

    public abstract void ListReached(ref NativeList<long> ids);

    private readonly struct Factory(SearchContext context) : ISpecializable<ShortSearch?>
    {
        public ShortSearch? Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            TDim.Fixed == 0 ? null : new ShortSearch<TV, TDim>(context);
    }
}

internal sealed unsafe class ShortSearch<TV, TDim>(SearchContext context) : ShortSearch
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>
    /// The room for points, the two ends among them. A key's last eight bits are replaced by its point's place, so the
    /// least key names its point. That is 6e-14 of a key, within what the contract allows beside the tie-break.
    /// </summary>
    private const int Room = 256;

    /// <summary>Columns are padded to the widest vector, so that every width scans alike.</summary>
    private const int Padding = 8;

    /// <summary>A column's length. The padding keeps the columns from sharing sets of the cache.</summary>
    private const int Stride = Room + Padding;

    /// <summary>What the slack is multiplied by after a corridor that holds no route at all.</summary>
    private const double Growth = 3;

    private const int Source = 0;
    private const int Target = 1;
    private const int Ends = 2;

    // The columns after the coordinates.
    private const int Labels = 3 * Stride;
    private const int Bounds = 4 * Stride;
    private const int Keys = 5 * Stride; // of the open points; the others have the largest double
    private const int Parents = 6 * Stride; // each a place, in a double's lowest bits
    private const int Columns = 7;

    private NativeList<int> _slots;
    private double* _columns;

    public override void ListReached(ref NativeList<long> ids) =>
        PlainRoute.ListIds(context.Set.Tree, _slots.Span, ref ids);

    public override Progress Begin(in Request request, in Plan plan)
    {
        (Stop from, Stop to, double straight) = (request.From.Only, request.To.Only, request.Straight);
        double radius = context.Graph.Radius;
        double slack = radius * plan.Slack;
        if (!(slack > 0 && straight > radius && radius > Metric.Smallest && straight < Metric.Largest)
            || !PlainRoute.IsWorthTrying(context.Graph, request))
        {
            return Progress.GaveUp;
        }

        for (int misses = 0; misses < 2 && TryGather(from, to, straight, slack); misses++)
        {
            double length = Search(_slots.Count + Ends);
            if (length <= straight + slack)
            {
                int first = request.Route.Count;
                TraceBack(from, to, request.Route);
                return PlainRoute.Judge(context.Graph, request.Route, first);
            }

            // A route that is too long for this corridor fits the next.
            slack = length < double.MaxValue ? (length * (1 + Margins.WithinFrame)) - straight : Growth * slack;
        }

        return Progress.GaveUp;
    }

    [MethodImpl(NoInlining)]
    private bool TryGather(Stop from, Stop to, double straight, double slack)
    {
        Tree tree = context.Set.Tree;
        Arena arena = context.BeginPass();
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(context.Set.Metric, from.Point, to.Point, straight, slack);
        box->IsRound = true;
        _slots = new(arena);
        if (!tree.Report(box, Room - Ends, arena, ref _slots))
        {
            return false;
        }

        double* columns = _columns = arena.Allocate<double>(Columns * Stride);
        from.Point.CopyTo(columns + Source, TDim.Fixed, Stride);
        to.Point.CopyTo(columns + Target, TDim.Fixed, Stride);
        int* slots = _slots.Items;
        nint count = 0;
        foreach (int slot in _slots.Span)
        {
            Block* block = tree.BlockAt(Block.NumberOf(slot));
            double* point = block->Columns + Block.LaneOf(slot);
            columns[Ends + count] = point[0];
            columns[Ends + Stride + count] = point[Block.Size];
            if (TDim.Fixed == 3)
            {
                columns[Ends + (2 * Stride) + count] = point[2 * Block.Size];
            }

            int id = block->Ids[Block.LaneOf(slot)];
            slots[count] = slot;
            count += Unsafe.BitCast<bool, byte>((id != from.Id) & (id != to.Id));
        }

        for (int lane = 0; lane < Padding; lane += TV.Count)
        {
            TV.Store(columns + Ends + count + lane, TV.Of(double.NaN));
            TV.Store(columns + Ends + Stride + count + lane, TV.Of(0));
            TV.Store(columns + Ends + (2 * Stride) + count + lane, TV.Of(0));
        }

        _slots.Resize((int)count);
        context.Counters.PointsReported += count;
        return true;
    }

    // Returns the length of the shortest route among the points, or the largest double.
    [MethodImpl(NoInlining)]
    private double Search(int count)
    {
        double* columns = _columns;
        double* end = columns + ((count + Padding - 1) & -Padding);
        TV never = TV.Of(double.MaxValue);
        var target = new Probe<TV, TDim>(new(columns + Target, Stride), default);
        for (double* at = columns; at < end; at += TV.Count)
        {
            TV.Store(at + Bounds, TV.Sqrt(target.Squared(at, Stride)) * TV.Of(Margins.TieBreak));
            TV.Store(at + Labels, never);
            TV.Store(at + Keys, never);
        }

        columns[Labels + Source] = 0;
        TV radius = TV.Of(context.Graph.Radius);
        int scans = 0;
        for (nint place = Source; place != Target; scans++)
        {
            var probe = new Probe<TV, TDim>(new(columns + place, Stride), default);
            TV label = TV.Of(columns[Labels + place]);
            TV parent = TV.Of(BitConverter.Int64BitsToDouble(place));
            TV scanned = TV.Of(columns[Keys + place]);
            TV least = never;
            TV places = TV.Places;
            for (double* at = columns; at < end; at += TV.Count, places += TV.Of(TV.Count))
            {
                TV length = TV.Sqrt(probe.Squared(at, Stride));
                TV offer = TV.IfAtMost(length, radius, label + length, never);
                TV old = TV.Load(at + Labels);

                // Keys all differ, so the scanned point's is the only one that is no more than itself.
                TV open = TV.Load(at + Keys);
                open = TV.IfAtMost(open, scanned, never, open);
                open = TV.IfBelow(offer, old, TV.WithPlaces(offer + TV.Load(at + Bounds), places), open);
                TV.Store(at + Keys, open);
                TV.Store(at + Labels, TV.Min(offer, old));
                TV.Store(at + Parents, TV.IfBelow(offer, old, parent, TV.Load(at + Parents)));
                least = TV.Min(least, open);
            }

            double key = TV.MinAcross(least);
            place = key < double.MaxValue ? (byte)BitConverter.DoubleToInt64Bits(key) : Target;
        }

        context.Counters.PointsScanned += scans;
        context.Counters.HopsTested += scans * count;
        return columns[Labels + Target];
    }

    private void TraceBack(Stop from, Stop to, RouteBuffer route)
    {
        long* parents = (long*)(_columns + Parents);
        context.Counters.Method = Method.Corridor;
        route.Add(to);
        for (long place = parents[Target]; place != Source; place = parents[place])
        {
            route.Add(new(context.Set.Tree.IdAt(_slots[(int)place - Ends]), new(_columns + place, Stride)));
        }

        route.Add(from);
    }
}
