using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search.Blocks;
using FastOracle.Search.Climbs;
using FastOracle.Simd;

namespace FastOracle.Search.Guided;

/// <summary>
/// Lower bounds on the cost from each point to a target, for searches whose routes cost more than the best does. They
/// include the cost of stopping at the point, and are consistent: no hop lowers them by more than it costs. They come
/// from the straight line, a hierarchy or a search back from the target: the first that is nearly right at the source.
/// </summary>
internal sealed unsafe class Guide(SearchContext context, BlockSearch blocks)
{
    /// <summary>Bounds that reach this share of the best route's cost spare more work than better ones would.</summary>
    private const double NearlyRight = 0.98;

    /// <summary>The search back from the target looks whether it has come far enough after so many scans.</summary>
    private const int ScansAtOnce = 64;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly Seeds _seeds = new(context);
    private readonly Climb _climb = new(context.Counters);
    private Stop _source;
    private Stop _target;
    private Basis _basis;
    private double _costOfLength;
    private Descent _descent;
    private SparseArray<nint> _labels; // of the search back from the target, by block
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
        (_source, _target, _basis) = (source, target, Basis.StraightLine);
        double hopsInLength = 1 / Margins.Above(_graph.MaxReach, _metric);
        _costOfLength = !_graph.Has(Guarantees.StraightLineBounds) ? 0
            : Math.Min(1 + (_graph.Rules.HopCost * hopsInLength), Metric.Largest);
    }

    /// <summary>
    /// Finds better bounds if that pays. It takes back the scratch memory, and keeps them in an arena.
    /// </summary>
    public void Sharpen(double bestCost, Arena arena)
    {
        if (Straight(_source.Point, _target.Point) >= NearlyRight * bestCost
            || HierarchyBound(arena) >= NearlyRight * bestCost || _graph.HasVeto || _graph.Rules.FirstHopRange != 1)
        {
            return;
        }

        _graph.Turn(Direction.Backward);
        SearchBack(bestCost);
        KeepLabels(arena);
        _graph.Turn(Direction.Forward);
        _basis = Basis.Search;
    }

    /// <summary>No route between two places costs less.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Straight(Point from, Point to) => _costOfLength * _metric.Length(from, to);

    /// <summary>The bound at a stop in a slot; infinity if no route leads on from there.</summary>
    public double At(Stop stop, int slot)
    {
        if (stop.IsFree || stop.Id == _target.Id)
        {
            return 0;
        }

        double stopping = _graph.Rules.Attributes.Costs[stop.Id];
        double straight = Straight(stop.Point, _target.Point);
        if (_basis != Basis.Search)
        {
            return double.MaxNative(straight + stopping, _basis == Basis.Hierarchy ? _descent.CostOf(stop.Id) : 0);
        }

        // A label that is not yet the best would be improved by way of an open point, whose key is on the frontier.
        var labels = (double*)_labels[Block.NumberOf(slot)];
        double label = labels == null ? double.PositiveInfinity : labels[Block.LaneOf(slot)];
        double beyond = _frontier - Straight(stop.Point, _source.Point);
        return double.MaxNative(straight, double.MinNative(label, beyond)) + stopping;
    }

    // Takes a hierarchy's costs as the bounds if there is one, and returns about what they are at the source.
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
        foreach (Seed seed in _seeds.OfTargets(new(_target), arena, withTolls: false))
        {
            _climb.Add(seed, isBackward: true);
        }

        _climb.Run();
        (_descent, _basis) = (new(hierarchy, _climb.Root, isBackward: true, arena), Basis.Hierarchy);
        double bound = double.PositiveInfinity;
        foreach (Seed seed in _seeds.OfSources(new(_source), isFirstLeg: true, arena))
        {
            bound = Math.Min(bound, seed.Cost + _descent.CostOf(seed.Id));
        }

        return bound;
    }

    // It has no goal and no limit, since those would have it drop offers that the frontier must account for.
    private void SearchBack(double bestCost)
    {
        blocks.Begin();
        if (_costOfLength > 0)
        {
            blocks.AimAt(_source.Point);
        }

        blocks.AddSource(_target);
        while (!blocks.Run(context.Counters.PointsScanned + ScansAtOnce) && blocks.LowerBound < bestCost)
        {
        }
    }

    private void KeepLabels(Arena arena)
    {
        (_labels, _frontier) = (new(arena), double.PositiveInfinity);
        for (int index = 0; index < blocks.Labels.Count; index++)
        {
            BlockLabels* block = blocks.Labels.BlockAt(index);
            for (uint lanes = block->Open; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                _frontier = Math.Min(_frontier, block->CostAt(lane) + Straight(block->PointAt(lane), _source.Point));
            }

            if (block->Number != BlockLabels.NotInTree)
            {
                double* labels = arena.Allocate<double>(Block.Size);
                blocks.Labels.CopyCosts(block->Number, new(labels, Block.Size));
                _labels.At(block->Number) = (nint)labels;
            }
        }
    }
}
