using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search.Blocks;
using FastOracle.Search.Climbs;
using FastOracle.Search.Waves;
using FastOracle.Simd;

namespace FastOracle.Search.Guided;

/// <summary>
/// Lower bounds on the cost from each point to a target, for searches whose routes cost more than the best does. They
/// include the cost of stopping at the point, and are consistent: no hop lowers them by more than it costs. They come
/// from the straight line, a hierarchy or a search back from the target: the first that is nearly right at the source.
/// </summary>
/// <param name="context">The query.</param>
/// <param name="blocks">Its block search.</param>
/// <param name="wave">Its wave, if it has one.</param>
/// <param name="isFromSource">It bounds the cost from the source to each point instead, without stopping there.</param>
internal sealed unsafe class Guide(
    SearchContext context, BlockSearch blocks, WaveSearch? wave, bool isFromSource = false)
{
    /// <summary>
    /// For most searches, bounds that reach this share of the best route's cost are worth no more work.
    /// </summary>
    public const double NearlyRight = 0.98;

    /// <summary>A block search looks whether it has come far enough after so many scans.</summary>
    private const int ScansAtOnce = 64;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly Seeds _seeds = new(context);
    private readonly Climb _climb = new(context.Counters);
    private Stop _origin; // where the bounds are 0
    private Stop _far; // the other end
    private Basis _basis;
    private double _costOfLength;
    private Descent _descent;
    private SparseArray<nint> _labels; // of the search from the origin, by block
    private double _frontier; // the least key that it left open

    private enum Basis
    {
        StraightLine,
        Hierarchy,
        Search,
    }

    /// <summary>Starts with the straight line alone.</summary>
    public void Begin(Stop source, Stop target)
    {
        (_origin, _far) = isFromSource ? (source, target) : (target, source);
        _basis = Basis.StraightLine;
        double hopsInLength = 1 / Margins.Above(_graph.MaxReach, _metric);
        _costOfLength = !_graph.Has(Guarantees.StraightLineBounds) ? 0
            : Math.Min(1 + (_graph.Rules.HopCost * hopsInLength), Metric.Largest);
    }

    /// <summary>Finds better bounds if that pays. It takes back the scratch memory.</summary>
    /// <param name="bestCost">What the best route costs.</param>
    /// <param name="share">Bounds that reach this share of that are good enough.</param>
    /// <param name="arena">Where it keeps them.</param>
    public void Sharpen(double bestCost, double share, Arena arena)
    {
        if (Straight(_origin.Point, _far.Point) >= share * bestCost || HierarchyBound(arena) >= share * bestCost
            || _graph.HasVeto || _graph.Rules.FirstHopRange != 1)
        {
            return;
        }

        (_labels, _frontier, _basis) = (new(arena), double.PositiveInfinity, Basis.Search);
        if (!TryWave(bestCost, arena))
        {
            _graph.Turn(isFromSource ? Direction.Forward : Direction.Backward);
            SearchBlocks(bestCost, arena);
            _graph.Turn(Direction.Forward);
        }
    }

    /// <summary>No route between two places costs less.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Straight(Point from, Point to) => _costOfLength * _metric.Length(from, to);

    /// <summary>The bound at a stop in a slot; infinity if no route passes there.</summary>
    public double At(Stop stop, int slot)
    {
        if (stop.IsFree || stop.Id == _origin.Id)
        {
            return 0;
        }

        double stopping = isFromSource ? 0 : _graph.Rules.Attributes.Costs[stop.Id];
        double straight = Straight(stop.Point, _origin.Point);
        if (_basis != Basis.Search)
        {
            return double.MaxNative(straight + stopping, _basis == Basis.Hierarchy ? _descent.CostOf(stop.Id) : 0);
        }

        // A label that is not yet the best would be improved by way of an open point, whose key is on the frontier.
        var labels = (double*)_labels[Block.NumberOf(slot)];
        double label = labels == null ? double.PositiveInfinity : labels[Block.LaneOf(slot)];
        double beyond = _frontier - Straight(stop.Point, _far.Point);
        return double.MaxNative(straight, double.MinNative(label, beyond)) + stopping;
    }

    // Takes a hierarchy's costs as the bounds if there is one, and returns about what they are at the far end.
    private double HierarchyBound(Arena arena)
    {
        PreparedView view = context.Prepared;
        if ((view.Named() ?? view.Covering()) is not { Hierarchy: Hierarchy hierarchy } prepared
            || (context.Settings.Withheld & Searches.Hierarchy) != 0)
        {
            return 0;
        }

        hierarchy.CatchUp(context.Counters, long.MaxValue);
        if (hierarchy.FitTo(_graph, prepared) == Fit.None)
        {
            return 0;
        }

        context.Counters.Searches |= Searches.Hierarchy;
        _climb.Begin(hierarchy, arena);
        foreach (Seed seed in SeedsOf(new(_origin), isFromSource, arena))
        {
            _climb.Add(seed, !isFromSource);
        }

        _climb.Run();
        (_descent, _basis) = (new(hierarchy, _climb.Root, !isFromSource, arena), Basis.Hierarchy);
        double bound = double.PositiveInfinity;
        foreach (Seed seed in SeedsOf(new(_far), !isFromSource, arena))
        {
            bound = Math.Min(bound, seed.Cost + _descent.CostOf(seed.Id));
        }

        return bound;
    }

    private Span<Seed> SeedsOf(in Ends end, bool isSource, Arena arena) =>
        isSource ? _seeds.OfSources(end, isFirstLeg: true, arena) : _seeds.OfTargets(end, arena, withTolls: false);

    private bool TryWave(double bestCost, Arena arena)
    {
        if (wave is null || !(isFromSource || _graph.Has(Guarantees.Symmetric)) || _graph.HasLinks
            || !WaveSearch.Serves(_graph, _metric) || !wave.TrySearchToward(_origin, _far.Point, bestCost))
        {
            return false;
        }

        for (int index = 0; index < wave.BlockCount; index++)
        {
            double* labels = arena.Allocate<double>(Block.Size);
            uint open = wave.CopyBlock(index, labels, out int number);
            Keep(number, labels, open);
        }

        return true;
    }

    // It has no goal and no limit, since those would have it drop offers that the frontier must account for.
    private void SearchBlocks(double bestCost, Arena arena)
    {
        blocks.Begin();
        if (_costOfLength > 0)
        {
            blocks.AimAt(_far.Point);
        }

        blocks.AddSource(_origin);
        while (!blocks.Run(context.Counters.PointsScanned + ScansAtOnce) && blocks.LowerBound < bestCost)
        {
        }

        for (int index = 0; index < blocks.Labels.Count; index++)
        {
            BlockLabels* block = blocks.Labels.BlockAt(index);
            double* labels = arena.Allocate<double>(Block.Size);
            for (int lane = 0; lane < Block.Size; lane++)
            {
                labels[lane] = block->CostAt(lane);
            }

            Keep(block->Number, labels, block->Open);
        }
    }

    // A block that is not in the tree holds a free origin, which is open only if the search has not started.
    private void Keep(int number, double* labels, uint open)
    {
        while (open != 0)
        {
            int lane = Bits.Take(ref open);
            Point point = number < 0 ? _origin.Point : context.Set.Tree.PointAt(Block.SlotOf(number, lane));
            _frontier = Math.Min(_frontier, labels[lane] + Straight(point, _far.Point));
        }

        if (number >= 0)
        {
            _labels.At(number) = (nint)labels;
        }
    }
}
