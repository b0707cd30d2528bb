using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search.Climbs;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// A*'s heuristic: a lower bound on what is left of a route from each point. It rests on the straight line to the
/// nearest of a few goals or to the box around many, on the links that cut that short, on landmarks where there are
/// any, and on the hops that so long a way must take.
/// </summary>
internal sealed unsafe class GoalBound(SearchContext context)
{
    /// <summary>Goals are measured one by one if all their coordinates are this few: a small part of a scan.</summary>
    private const int MostGoalCoordinates = 96;

    private readonly Metric _metric = context.Set.Metric;
    private readonly LinkBound _links = new(context);
    private LandmarkBound _landmarks;
    private LatticeBound _lattice;
    private Hierarchy? _hierarchy;
    private Descent _descent;
    private Climb? _climb;
    private Seeds? _seeds;
    private bool _landmarksBoundLength;
    private bool _hasLinks;
    private bool _linksAreAimed;
    private double* _box; // the low corner, then the high one
    private double* _goals; // in rows, if there are several and they fit; otherwise null
    private int _goalCount;
    private double _weightOfLength;
    private double _pricePerHop;
    private double _hopsPerLength;

    public bool IsAimed => _box != null;

    /// <summary>Whether bounds grow with the length that is left.</summary>
    public bool FollowsLength => IsAimed && _weightOfLength > 0;

    /// <summary>
    /// Whether, before their weight, no two points' bounds differ by more than a hop between them costs.
    /// </summary>
    public bool IsConsistent => !_hasLinks && _landmarks.Landmarks is null && _hierarchy is null && _pricePerHop == 0;

    /// <summary>What bounds are multiplied by. Above 1, it lets a route cost that many times the best.</summary>
    public double HeuristicWeight { get; private set; }

    /// <summary>
    /// Starts with no aim, and so with bounds of 0. Each hop adds a weight to a label besides its cost.
    /// </summary>
    public void Begin(double hopWeight)
    {
        HopGraph graph = context.Graph;
        _box = _goals = null;
        _goalCount = 0;
        _hierarchy = null;
        _landmarks.Clear();
        _hasLinks = graph.HasLinks;
        _linksAreAimed = false;
        HeuristicWeight = Margins.TieBreak;
        _pricePerHop = hopWeight + graph.Rules.HopCost;
        bool canCountHops = _pricePerHop > 0 && graph.Has(Guarantees.WithinReach)
            && graph.MaxReach > Math.Max(Metric.Smallest, Margins.CountableArc * _metric.RoundingScale);
        _hopsPerLength = canCountHops ? (1 - Margins.Count) / graph.MaxReach : 0;
    }

    /// <summary>Aims at one more point.</summary>
    public void AimAt(Point goal, double heuristicWeight)
    {
        int dimension = _metric.Dimension;
        if (!IsAimed)
        {
            _box = context.Scratch.Allocate<double>(2 * dimension);
            goal.CopyTo(_box, dimension);
            goal.CopyTo(_box + dimension, dimension);
            _lattice = _hasLinks ? default : LatticeBound.For(context.Set, context.Graph.MaxReach);
        }

        List(goal, dimension);
        _lattice = _lattice.Toward(context.Set.Lattice, goal);
        for (int axis = 0; axis < dimension; axis++)
        {
            _box[axis] = Math.Min(_box[axis], goal[axis]);
            _box[dimension + axis] = Math.Max(_box[dimension + axis], goal[axis]);
        }

        HeuristicWeight = heuristicWeight;
        _weightOfLength = context.Graph.Has(Guarantees.CostAtLeastLength) ? heuristicWeight : 0;
    }

    /// <summary>
    /// Adds a share of a prepared radius's bounds to the aim at a pair's target. It returns false if the radius shows
    /// that there is no route.
    /// </summary>
    public bool TryUse(PreparedRadius? prepared, double share, in Request request)
    {
        if (prepared is null)
        {
            return true;
        }

        (Stop from, Stop to) = (request.From.Only, request.To.Only);
        if (!EndAnchors.TryFind(context, prepared, from, to, out Anchor source, out ReadOnlySpan<Anchor> targets))
        {
            // Two free ends may still be one hop apart.
            return request.Straight <= context.Graph.MaxReach;
        }

        _landmarks.Choose(prepared, share * prepared.ShareOfCost(context.Graph.Rules.Map), source, targets);
        _landmarksBoundLength = prepared.MeasuresLength;
        return true;
    }

    /// <summary>
    /// Adds a hierarchy's costs to a pair's target, which hold no tolls. They are the best bounds there are.
    /// </summary>
    public void Use(Hierarchy hierarchy, PreparedRadius prepared, in Request request)
    {
        (_climb ??= new(context.Counters)).Begin(_hierarchy = hierarchy, context.Scratch);
        foreach (Seed seed in (_seeds ??= new(context)).OfTargets(request.To, context.Scratch, withTolls: false))
        {
            _climb.Add(seed, isBackward: true);
        }

        long scanned = context.Counters.PointsScanned;
        _climb.Run();
        context.Counters.PointsScanned = scanned; // A budget counts the search's own scans.
        _descent = new(hierarchy, _climb.Root, isBackward: true, context.Scratch);
        _landmarksBoundLength = prepared.MeasuresLength && !context.Graph.HasZones && !context.Graph.HasLinks;
    }

    /// <summary>Gives up the landmarks after a pause, if they no longer hold or were given back.</summary>
    public void Resume(bool pointsChanged)
    {
        if (pointsChanged || _landmarks.Landmarks is { Table: null })
        {
            _landmarks.Clear();
        }

        _lattice = pointsChanged ? default : _lattice;
        _hierarchy = pointsChanged || _hierarchy is { IsDisposed: true } ? null : _hierarchy;
    }

    /// <summary>Asks for the memory that a block's bounds will need.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int number)
    {
        if (_landmarks.Landmarks is not null)
        {
            _landmarks.Prefetch(number);
        }
    }

    /// <summary>Fills in a block's bounds. Its number is negative if it is not in the tree.</summary>
    [MethodImpl(NoInlining)]
    public void Fill<TV, TDim>(
        Block* points, int number, double* bounds) where TV : struct, IVector<TV> where TDim : struct, IDimension
    {
        if (!IsAimed)
        {
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV.Store(bounds + lane, TV.Of(0));
            }

            return;
        }

        // The links' bounds leave out a link that does not beat the straight line to the box.
        if (_goals != null && !_hasLinks)
        {
            FillByNearestGoal<TV, TDim>(points, bounds);
        }
        else
        {
            int dimension = TDim.Fixed == 0 ? _metric.Dimension : TDim.Fixed;
            var goals = new BoxProbe<TV, TDim>(new(new(_box), new(_box + dimension)), _metric.Space);
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV squared = goals.Nearest(points->Columns + lane, Block.Size);
                TV.Store(bounds + lane, TDim.Fixed == 3 ? _metric.LengthAtLeast(squared) : TV.Sqrt(squared));
            }
        }

        if (TDim.Fixed != 0 && _lattice.IsInUse && number >= 0)
        {
            _lattice.Raise<TV, TDim>(points, _box, bounds);
        }

        if (_hasLinks)
        {
            LowerByLinks<TV, TDim>(points, bounds);
        }

        if (_pricePerHop > 0)
        {
            FinishWithHops<TV>(points, number, bounds);
            return;
        }

        RaiseByPrepared<TV>(points, number, bounds);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV.Store(bounds + lane, TV.Load(bounds + lane) * TV.Of(_weightOfLength));
        }
    }

    // The box must not have grown by this goal yet.
    private void List(Point goal, int dimension)
    {
        if (++_goalCount > MostGoalCoordinates / dimension)
        {
            _goals = null;
        }
        else if (_goalCount > 1)
        {
            if (_goals == null)
            {
                _goals = context.Scratch.Allocate<double>(MostGoalCoordinates);
                new Point(_box).CopyTo(_goals, dimension);
            }

            goal.CopyTo(_goals + ((_goalCount - 1) * dimension), dimension);
        }
    }

    // Between goals that are far apart, the box around them gives no direction at all.
    [MethodImpl(NoInlining)]
    private void FillByNearestGoal<TV, TDim>(Block* points, double* bounds)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        int dimension = TDim.Fixed == 0 ? _metric.Dimension : TDim.Fixed;
        for (int goal = 0; goal < _goalCount; goal++)
        {
            var probe = new BoxProbe<TV, TDim>(new(new Point(_goals + (goal * dimension))), _metric.Space);
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV squared = probe.Nearest(points->Columns + lane, Block.Size);
                TV.Store(bounds + lane, goal == 0 ? squared : TV.Min(squared, TV.Load(bounds + lane)));
            }
        }

        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV squared = TV.Load(bounds + lane);
            TV.Store(bounds + lane, TDim.Fixed == 3 ? _metric.LengthAtLeast(squared) : TV.Sqrt(squared));
        }
    }

    [MethodImpl(NoInlining)]
    private void LowerByLinks<TV, TDim>(Block* points, double* bounds)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        if (!_linksAreAimed)
        {
            _links.Aim<TV, TDim>(new(new(_box), new(_box + _metric.Dimension)));
            _linksAreAimed = true;
        }

        _links.Lower<TV, TDim>(points, bounds);
    }

    [MethodImpl(AggressiveInlining)]
    private void RaiseByPrepared<TV>(Block* points, int number, double* bounds) where TV : struct, IVector<TV>
    {
        if (_landmarks.Landmarks is not null && number >= 0)
        {
            _landmarks.Raise<TV>(number, bounds);
        }
        else if (_hierarchy is not null)
        {
            RaiseByHierarchy(points, bounds);
        }
    }

    [MethodImpl(NoInlining)]
    private void RaiseByHierarchy(Block* points, double* bounds)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (points->Ids[lane] >= 0)
            {
                double left = _descent.CostOf(points->Ids[lane]) * (1 - Margins.Frame);
                bounds[lane] = double.MaxNative(bounds[lane], double.MinNative(left, Metric.Largest));
            }
        }
    }

    // Hops are counted from a bound on length, which landmarks give only if they were measured without zones or links.
    [MethodImpl(NoInlining)]
    private void FinishWithHops<TV>(Block* points, int number, double* bounds) where TV : struct, IVector<TV>
    {
        double* straight = stackalloc double[Block.Size];
        new Span<double>(bounds, Block.Size).CopyTo(new(straight, Block.Size));
        RaiseByPrepared<TV>(points, number, bounds);
        double* lengths = _landmarksBoundLength ? bounds : straight;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV hops = TV.Min(TV.Ceiling(TV.Load(lengths + lane) * TV.Of(_hopsPerLength)), TV.Of(int.MaxValue));
            TV travel = TV.Load(bounds + lane) * TV.Of(_weightOfLength);
            TV.Store(bounds + lane, travel + (hops * TV.Of(_pricePerHop)));
        }
    }
}
