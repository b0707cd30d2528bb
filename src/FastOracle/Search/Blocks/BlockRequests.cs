using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>Answers any request but a whole matrix with the <see cref="BlockSearch"/>. It never gives up.</summary>
internal sealed unsafe class BlockRequests(SearchContext context, BlockSearch blocks) : ISearch
{
    /// <summary>
    /// The share of a rounded landmark's bound that a search in the order of its keys uses. Among dense points many
    /// keys lie within the rounding, which shuffles them, so points are scanned before their labels are the best, over
    /// and over. A little less puts those near the source first.
    /// </summary>
    private const double OrderedLandmarkShare = 0.9993;

    /// <summary>The points scanned between estimates of how far a search of everything has come.</summary>
    private const int ScansPerEstimate = 4096;

    /// <summary>No count comes to this, and one can still be added to it.</summary>
    private const long Never = long.MaxValue / 2;

    private readonly LabelStore _labels = blocks.Labels;
    private bool _isCutOff; // The target has proved so, and the search is for the nearest point instead.
    private Plan _plan;
    private long _scoutAt; // the count of hops in sight at which it scouts, if it still may
    private int _listed; // blocks of a field, or targets of a row

    public Searches Name => Searches.Blocks;

    public Coverage Coverage => new(Wanted.Route | Wanted.Field | Wanted.Row, Demands.All & ~Demands.LimitOnHops);

    public Progress Begin(in Request request, in Plan plan)
    {
        _plan = plan;
        bool mayScout = request.Wanted == Wanted.Route && plan.IsAimed && Scout.Serves(context);
        _scoutAt = mayScout ? Scout.DueAt(context) : Never;
        return Begin(request, plan, request.Limit);
    }

    public Progress Run(in Request request, long untilScanned, long untilTested)
    {
        WorkCounters counters = context.Counters;
        bool estimates = !request.IsPair && request.Wanted != Wanted.Row;
        long slice = _scoutAt < Never ? Scout.ScansPerLook : estimates ? ScansPerEstimate : Never;
        while (!blocks.Run(Math.Min(untilScanned, counters.PointsScanned + slice), untilTested))
        {
            if (counters.HopsInSight > _scoutAt)
            {
                // With a route known, the island check needs no more turns.
                untilTested = TryScouting(request) ? long.MaxValue : untilTested;
            }

            if (counters.PointsScanned >= untilScanned || counters.HopsTested >= untilTested)
            {
                return Progress.Working;
            }

            if (estimates)
            {
                counters.Fraction = (double)_labels.Count / (context.Set.Tree.Blocks.Count + 1);
            }
        }

        if (request.Wanted != Wanted.Route)
        {
            return Progress.Done;
        }

        if (blocks.Best.IsNone || _isCutOff)
        {
            return Progress.Unreachable;
        }

        _labels.TraceBack(blocks.Best, request.Route);
        return Progress.Done;
    }

    public bool TryResume()
    {
        blocks.Resume();
        return true;
    }

    public bool ListMore(in Request request, Field field)
    {
        if (request.Wanted == Wanted.Row)
        {
            for (; _listed < request.To.Count; _listed++)
            {
                if (_labels.TryGetScanned(context.Set.Tree.SlotOf(request.To.IdAt(_listed)), out Label label))
                {
                    List(label, request, field);
                }
            }

            return false;
        }

        if (_listed == _labels.Count)
        {
            return false;
        }

        BlockLabels* block = _labels.BlockAt(_listed++);
        _labels.Prefetch(_listed + Tree.BlocksAhead);
        if (request.CountsHops || block->CountsHops || block->Number == BlockLabels.NotInTree)
        {
            for (uint lanes = block->Scanned; lanes != 0;)
            {
                List(new(block, Bits.Take(ref lanes)), request, field);
            }
        }
        else
        {
            ListStored(block, request.Limit, request.OnlyCosts, ref field.Arrivals);
        }

        return _listed < _labels.Count;
    }

    public void ListReached(ref NativeList<long> ids)
    {
        foreach (Label label in _labels.Scanned(orOpen: true))
        {
            if (!label.Stop.IsFree)
            {
                ids.Add(label.Stop.Id);
            }
        }
    }

    /// <summary>
    /// For a partial route whose target is cut off: starts again toward the points that seem nearest it. If those
    /// cannot be reached either, the search goes through all that can.
    /// </summary>
    public void TurnToward(ReadOnlySpan<int> nearest, in Request request, in Plan plan)
    {
        _isCutOff = true;
        blocks.Begin(nearest.IsEmpty ? 0 : request.Limit, !request.IsLaterLeg, context.Settings.CanPause);
        blocks.Nearest.Watch(request.To.Only.Point, request.Limit);
        foreach (int id in plan.IsAimed ? nearest : [])
        {
            blocks.AimAt(context.Set.PointOf(id), context.Settings.HeuristicWeight);
        }

        foreach (int id in nearest)
        {
            blocks.AddGoal(context.StopAt(id));
        }

        if (nearest.Length > 1)
        {
            blocks.KeepTies();
        }

        blocks.AddSource(request.From.Only);
    }

    // The usual case, where a label is the cost.
    [MethodImpl(NoInlining)]
    private void ListStored(BlockLabels* block, double limit, bool onlyCosts, ref NativeList<Arrival> arrivals)
    {
        Arrival* first = arrivals.Room(Block.Size);
        Arrival* next = first;
        int* ids = block->Points->Ids;
        for (uint lanes = block->Scanned; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            double cost = block->Labels[lane];
            *next = new(cost, ids[lane], onlyCosts ? -1 : _labels.PredecessorOf(new(block, lane)));
            next += Unsafe.BitCast<bool, byte>(cost <= limit);
        }

        arrivals.Resize(arrivals.Count + (int)(next - first));
    }

    private Progress Begin(in Request request, in Plan plan, double limit)
    {
        _isCutOff = false;
        _listed = 0;
        context.Cache.ServesFields |= request is { Wanted: Wanted.Field, Limit: double.PositiveInfinity };
        blocks.Begin(limit, !request.IsLaterLeg, context.Settings.CanPause);
        if (context.Settings.Partial && request.IsPair)
        {
            blocks.Nearest.Watch(request.To.Only.Point, request.Limit);
        }

        bool isRow = request.Wanted == Wanted.Row;
        for (int i = 0; plan.IsAimed && i < request.To.Count; i++)
        {
            double weight = isRow ? Margins.TieBreak : context.Settings.HeuristicWeight;
            blocks.AimAt(request.To.StopAt(i, context).Point, weight);
        }

        double share = plan.Prepared?.Landmarks is { IsPrecise: false } ? OrderedLandmarkShare : 1;
        if (plan.IsAimed && request.IsPair && !blocks.Bound.TryUse(plan.Prepared, share, request)
            && !context.Settings.Partial)
        {
            return Progress.Unreachable;
        }

        if (plan.Part is Hierarchy hierarchy)
        {
            blocks.Bound.Use(hierarchy, plan.Prepared!, request);
        }

        // A row's source is a goal too, so that the search ends at once if no target can be reached.
        if (isRow)
        {
            blocks.AddGoal(request.From.Only, isNeeded: true);
        }

        for (int i = 0; i < request.To.Count; i++)
        {
            if (!isRow || !context.Prepared.AreApart(request.From.Only.Id, request.To.IdAt(i)))
            {
                blocks.AddGoal(request.To.StopAt(i, context), isNeeded: isRow);
            }
        }

        for (int i = 0; i < request.From.Count; i++)
        {
            blocks.AddSource(request.From.StopAt(i, context));
        }

        return Progress.Working;
    }

    // Returns whether it found a route. Either way, the search is ready to go on.
    private bool TryScouting(in Request request)
    {
        _scoutAt = Never;
        (double radius, double shorter) = (context.Graph.Radius, Scout.RadiusAmong(context.Set, _labels));
        if (radius < Scout.LeastRatio * shorter)
        {
            return false;
        }

        context.Graph.Resize(shorter);
        Begin(request, new() { IsAimed = true }, request.Limit);
        blocks.Run();
        context.Graph.Resize(radius);
        bool isFound = !blocks.Best.IsNone;
        Begin(request, _plan, isFound ? Math.Min(request.Limit, _labels[blocks.Best].Cost) : request.Limit);
        return isFound;
    }

    [MethodImpl(AggressiveInlining)]
    private void List(Label label, in Request request, Field field)
    {
        if (!label.Stop.IsFree && label.Cost <= request.Limit)
        {
            (int hops, int source) = request.CountsHops ? _labels.OriginOf(label) : (-1, -1);
            int before = request.OnlyCosts ? -1 : _labels.PredecessorOf(label);
            field.Arrivals.Add(new(label.Cost, label.Stop.Id, before, hops, source));
        }
    }
}
