using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Matrices;
using FastOracle.Paper;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Climbs;
using FastOracle.Search.Corridor;
using FastOracle.Search.Listed;
using FastOracle.Search.Pointwise;
using FastOracle.Search.Shells;
using FastOracle.Search.Tiles;
using FastOracle.Search.Waves;
using FastOracle.Workers;

namespace FastOracle.Planning;

/// <summary>
/// The one place that picks a search. It goes through them in a fixed order, and takes the next that covers a request
/// and is likely to pay. It runs none, and keeps nothing from one request to the next.
/// </summary>
internal sealed unsafe class Planner(Worker worker)
{
    private readonly SearchContext _context = worker.Context;
    private readonly HopGraph _graph = worker.Context.Graph;
    private readonly TableLookup _table = new(worker.Context);
    private readonly DirectHop _direct = new(worker.Context);
    private readonly ShortSearch? _nearby = ShortSearch.Create(worker.Context);
    private readonly RoundSearch _rounds = new(worker.Context);
    private readonly EdgeSearch _listedRoute = EdgeSearch.Create(worker.Context);
    private readonly SharedMatrix _sharedRows = new(worker);
    private readonly LazySearch _lazy = new(worker.Context);
    private readonly PaperMethods _paper = new(worker.Context);
    private readonly ShellSearch _shells = new(worker.Context);
    private readonly CorridorSearch _corridor = new(worker.Context);

    /// <summary>The searches that answer from a prepared part, in the order of trying.</summary>
    public List<IPartSearch> PartSearches { get; } =
        [new HierarchyRoute(worker.Context), new HierarchyField(worker.Context), new HierarchyMatrix(worker)];

    /// <summary>The last choice for all but a matrix and a limit on hops.</summary>
    public BlockRequests Blocks { get; } = new(worker.Context, worker.Blocks);

    /// <summary>
    /// What finds a field's predecessors after its costs, if anything should. On tiles that is quicker than finding
    /// them in a hierarchy's tables.
    /// </summary>
    public TileSearch? FinderOfStops =>
        Is(worker.Tiles, double.IsPositiveInfinity(Settings.Limit)) && worker.Tiles.FindsStops
        && MethodChoice.ExactHierarchy(_context) is not null ? worker.Tiles : null;

    private ref readonly SearchSettings Settings => ref _context.Settings;

    /// <summary>Moves on to the next search. Only a matrix can run out of them, and is then done row by row.</summary>
    public bool TryNext(in Request request, ref Choice choice)
    {
        if (choice.Next == default)
        {
            choice.Demands = DemandsOf(request);
            choice.Plan.Method = Settings.Method;
            choice.Plan.Prepared = _context.Prepared.Covering();
        }

        choice.Plan.Part = null;
        choice.Plan.IsAimed = choice.Plan.FromBothEnds = choice.ChecksIsland = false;
        while (choice.Next != Step.End)
        {
            if (Takes(choice.Next++, request, ref choice))
            {
                return true;
            }
        }

        return false;
    }

    private bool Takes(Step step, in Request request, ref Choice choice)
    {
        ref Plan plan = ref choice.Plan;
        bool isAuto = plan.Method == Method.Auto;
        switch (step)
        {
            case Step.Table:
                return plan.Prepared?.Routes is not null && TakesPart(_table, plan.Prepared, request, ref choice);
            case Step.DirectHop:
                return Covers(_direct, request, ref choice);
            case Step.Nearby:
                return TakesNearby(request, ref choice);
            case Step.Parts:
                return TakesAPart(request, ref choice);
            case Step.Rounds:
                return Is(_rounds, request.LimitsHops) && Covers(_rounds, request, ref choice);
            case Step.ListedRoute:
                return TakesListedRoute(request, ref choice);
            case Step.ListedField:
                // The block search ends at a row's last target, which repays its slower scans only if they are few.
                return (plan.Edges = _context.Prepared.Listed) is not null && !_graph.Rules.FewestHops
                    && Is(worker.ListedField, request.Wanted == Wanted.Field || _context.Set.Metric.Space.IsWide
                        || request.To.Count > MethodChoice.MostTargetsAimedAt)
                    && Covers(worker.ListedField, request, ref choice);
            case Step.SharedRows:
                return request.Wanted == Wanted.Matrix && !_graph.Rules.FewestHops
                    && Is(_sharedRows, isAuto
                        && MethodChoice.SharesRows(request.From.Count, request.To.Count, _context.Set.Count))
                    && Covers(_sharedRows, request, ref choice);
            case Step.Lazy:
                return Is(_lazy, Settings.ChecksRoutes) && !_graph.Rules.FewestHops
                    && Covers(_lazy, request, ref choice)
                    && Aim(ref plan, request.To.Count <= MethodChoice.MostTargetsOfLazySearch);
            case Step.Paper:
                return plan.Method is Method.WangXue or Method.Paper && Covers(_paper, request, ref choice);
            case Step.Shells:
                return request.Wanted == Wanted.Field && Covers(_shells, request, ref choice)
                    && (plan.HopsPerPoint = ShellAllowance(request)) > 0 && Is(_shells, isAuto);
            case Step.Tiles:
                return Covers(worker.Tiles, request, ref choice)
                    && Is(worker.Tiles, isAuto && MethodChoice.TriesTiles(_graph, request, plan.Prepared))
                    && worker.Tiles.Serves(request) && CheckIsland(request, ref choice);
            case Step.Corridor:
                return TakesCorridor(request, ref choice);
            case Step.Wave:
                return TakesWave(request, ref choice);
            default:
                return TakesBlocks(request, ref choice);
        }
    }

    private Demands DemandsOf(in Request request)
    {
        [MethodImpl(AggressiveInlining)]
        static Demands If(bool holds, Demands demand) => (Demands)(Unsafe.BitCast<bool, byte>(holds) * (int)demand);

        bool isRoute = request.Wanted == Wanted.Route;
        return If(request.From.IsFree || request.To.IsFree, Demands.FreeEnd)
            | If(!request.From.IsOne || (isRoute && !request.To.IsOne), Demands.ManyEnds)
            | If(Settings.CanPause, Demands.Budget)
            | If(Settings.Partial, Demands.Partial)
            | If(request.LimitsHops, Demands.LimitOnHops)
            | If(isRoute && Settings.ChecksRoutes, Demands.RouteChecks)
            | If(Settings.Tolerance > 0, Demands.Tolerance)
            | If(request.Limit < double.PositiveInfinity, Demands.Limit)
            | If(request.CountsHops, Demands.HopCounts)
            | If(!request.OnlyCosts, Demands.Predecessors)
            | If(request.IsLaterLeg, Demands.LaterLeg);
    }

    [MethodImpl(AggressiveInlining)]
    private bool Covers<T>(T search, in Request request, ref Choice choice) where T : ISearch
    {
        if (!search.Coverage.Admits(request.Wanted, choice.Demands, _graph))
        {
            return false;
        }

        choice.Search = search;
        return true;
    }

    // Whether a search is wanted: if it pays, unless a test or a benchmark says otherwise.
    [MethodImpl(AggressiveInlining)]
    private bool Is<T>(T search, bool pays) where T : ISearch =>
        (Settings.Forced | Settings.Withheld) == Searches.None ? pays
        : Settings.Forced == Searches.None ? pays && (Settings.Withheld & search.Name) == 0
        : Settings.Forced == search.Name || (search.Name == Searches.Rounds && pays);

    private static bool Aim(ref Plan plan, bool pays)
    {
        plan.IsAimed = pays && plan.Method != Method.Dijkstra;
        return true;
    }

    private bool TakesAPart(in Request request, ref Choice choice)
    {
        PreparedView view = _context.Prepared;
        PreparedRadius? prepared = view.ForThisCall ?? view.Named() ?? choice.Plan.Prepared;
        while (prepared is not null && choice.NextPart < PartSearches.Count)
        {
            if (TakesPart(PartSearches[choice.NextPart++], prepared, request, ref choice))
            {
                choice.Next = Step.Parts;
                return true;
            }
        }

        return false;
    }

    [MethodImpl(AggressiveInlining)]
    private bool TakesPart(IPartSearch search, PreparedRadius prepared, in Request request, ref Choice choice)
    {
        if (choice.AvoidsParts || search.PartOf(prepared) is not IPreparedPart part
            || !Is(search, choice.Plan.Method == Method.Auto) || !Covers(search, request, ref choice)
            || (choice.Plan.Fit = part.FitTo(_graph, prepared)) == Fit.None)
        {
            return false;
        }

        choice.Plan.Part = part;
        return true;
    }

    // This is the first step that needs to know the density.
    private bool TakesNearby(in Request request, ref Choice choice)
    {
        ref Plan plan = ref choice.Plan;
        if (plan.Prepared is not null && !MethodChoice.Guides(plan.Prepared, _graph.MaxReach))
        {
            plan.Prepared = null;
        }

        if (!request.IsPair)
        {
            return false;
        }

        PointSet set = _context.Set;
        choice.Nearby = worker.Wave is null || set.Count == 0 ? Block.NoId : NearbyId(request);
        choice.Neighbours =
            choice.Nearby < 0 ? double.PositiveInfinity : set.NeighboursInBlock(choice.Nearby, _graph.Radius);
        double radii = request.Straight / _graph.Radius;
        plan.IsShort = plan.Method == Method.Auto && MethodChoice.IsShort(choice.Neighbours, radii);
        if (_nearby is null || !Is(_nearby, plan.IsShort) || !Covers(_nearby, request, ref choice))
        {
            return false;
        }

        plan.Slack = MethodChoice.ShortSlack(choice.Neighbours, radii, set.Metric.Dimension);
        return plan.Slack > 0;
    }

    // Under a veto that checks whole routes, listed hops settle the matter if it has passed that route before.
    private bool TakesListedRoute(in Request request, ref Choice choice)
    {
        ref Plan plan = ref choice.Plan;
        plan.Edges = _context.Prepared.Listed ?? plan.Prepared?.Edges;
        if (plan.Edges is not EdgeList edges || _context.Set.Metric.IsSphere
            || !Is(_listedRoute, plan.Method is Method.Auto or Method.AStar)
            || !Covers(_listedRoute, request, ref choice))
        {
            return false;
        }

        Tree tree = _context.Set.Tree;
        choice.IsReversed = _graph.Has(Guarantees.Symmetric)
            && edges.WaysFrom(tree.SlotOf(request.To.Only.Id)) < edges.WaysFrom(tree.SlotOf(request.From.Only.Id));
        return (Settings.ChecksRoutes ? _graph.HasEarlierVerdicts : CheckIsland(request, ref choice))
            && Aim(ref plan, pays: true);
    }

    // The end to start from is chosen here for the later searches too.
    private bool TakesCorridor(in Request request, ref Choice choice)
    {
        ref Plan plan = ref choice.Plan;
        bool isForced = Settings.Forced == Searches.Corridor;
        if ((plan.IsShort && !isForced) || plan.Method is Method.WangXue or Method.Paper
            || !Covers(_corridor, request, ref choice))
        {
            return false;
        }

        (choice.IsReversed, CorridorEffort? effort) =
            MethodChoice.ForPair(_context, request.From.Only.Id, request.To.Only.Id, plan.Prepared?.Landmarks);
        plan.Effort = effort ?? default;
        return effort is not null && Is(_corridor, pays: true);
    }

    private bool TakesWave(in Request request, ref Choice choice)
    {
        ref Plan plan = ref choice.Plan;
        if (worker.Wave is not WaveSearch wave || !Covers(wave, request, ref choice)
            || !Is(wave, plan.Method != Method.Dijkstra && WavePays(request, choice) && BoundsFor(choice) is null))
        {
            return false;
        }

        plan.FromBothEnds = _graph.Has(Guarantees.Symmetric) && _graph.Rules.HopCost == 0
            && plan.Prepared?.Landmarks is null
            && MethodChoice.WavesFromBothEnds(request.Straight / _graph.Radius, _context.Set.Metric.GivenDimension);
        return CheckIsland(request, ref choice);
    }

    private bool TakesBlocks(in Request request, ref Choice choice)
    {
        // A partial route may end anywhere within the limit, so then no point may be passed over as out of the way.
        bool aimPays = request.Wanted == Wanted.Row
            ? request.To.Count <= MethodChoice.MostTargetsAimedAt
            : !Settings.Partial || double.IsPositiveInfinity(request.Limit);
        Aim(ref choice.Plan, aimPays);
        choice.Plan.Part = choice.Plan.IsAimed && request.IsPair ? BoundsFor(choice) : null;
        return Covers(Blocks, request, ref choice) && CheckIsland(request, ref choice);
    }

    // A hierarchy whose costs are those of travel alone, as a search's bounds are. It leaves little else to search.
    private Hierarchy? BoundsFor(in Choice choice) =>
        choice.Plan.Prepared is { Hierarchy: Hierarchy hierarchy, Key: { Power: 1, HopCost: 0 } } prepared
        && !choice.AvoidsParts && (Settings.Withheld & Searches.Hierarchy) == 0 && !Settings.Partial
        && (_graph.Rules.Attributes.Costs.InUse == 0 || !hierarchy.IsExact)
        && _graph.Rules.FirstHopRange <= 1 && hierarchy.FitTo(_graph, prepared) != Fit.None
            ? hierarchy
            : null;

    // A pair gets an island check, unless its pieces are known or it may end anywhere within a limit.
    private bool CheckIsland(in Request request, ref Choice choice)
    {
        choice.ChecksIsland = request.IsPair && (Settings.Partial
            ? double.IsPositiveInfinity(request.Limit)
            : !(choice.Plan.Prepared is { IsUntouched: true } prepared && prepared.HasOnlyHopsOf(_graph)));
        return true;
    }

    private bool WavePays(in Request request, in Choice choice)
    {
        // The request's ends are swapped only once a reversed search begins.
        int other = request.To.Only.Id == choice.Nearby ? request.From.Only.Id : request.To.Only.Id;
        return MethodChoice.TriesWave(_context, choice.Nearby, choice.Neighbours, other);
    }

    private long ShellAllowance(in Request request)
    {
        PointSet set = _context.Set;
        double neighbours = Math.Min(set.NeighboursNear(request.From.Only.Id, _graph.Radius), set.Count);
        double hops = Math.Min(set.Tree.Diagonal(), request.Limit) / _graph.Radius;

        // The points must be more than one hop across, and have enough in each shell to fill a needle.
        return Settings.Forced == Searches.Shells ? int.MaxValue
            : hops > 1 && hops < set.Count / Block.Size ? MethodChoice.ShellAllowance(neighbours, set.Metric.Dimension)
            : 0;
    }

    // Where both ends are free, a point near one of them tells the density.
    private int NearbyId(in Request request)
    {
        (Stop from, Stop to) = (request.From.Only, request.To.Only);
        if (!from.IsFree || !to.IsFree)
        {
            return from.IsFree ? to.Id : from.Id;
        }

        Tree tree = _context.Set.Tree;
        ChildRef leaf = tree.NearestBlock(from.Point);
        uint lanes = tree.LanesAt(leaf);
        return lanes == 0 ? -1 : tree.BlockAt(tree.ChildAt(leaf))->Ids[BitOperations.TrailingZeroCount(lanes)];
    }
}
