using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// A*'s heuristic: a lower bound on what is left of a route from each point. It rests on the straight line to the box
/// around the goals, on landmarks where there are any, and on the hops that so long a way must take.
/// </summary>
internal sealed unsafe class GoalBound(SearchContext context)
{
    private readonly Metric _metric = context.Set.Metric;
    private LandmarkBound _landmarks;
    private double* _box; // the low corner, then the high one
    private double _weightOfLength;
    private double _pricePerHop;
    private double _hopsPerLength;

    public bool IsAimed => _box != null;

    /// <summary>Whether bounds grow with the length that is left.</summary>
    public bool FollowsLength => IsAimed && _weightOfLength > 0;

    /// <summary>What bounds are multiplied by. Above 1, it lets a route cost that many times the best.</summary>
    public double HeuristicWeight { get; private set; }

    /// <summary>Starts with no aim, and so with bounds of 0.</summary>
    public void Begin(in LabelScale scale)
    {
        HopGraph graph = context.Graph;
        _box = null;
        _landmarks.Clear();
        HeuristicWeight = Margins.TieBreak;
        _pricePerHop = scale.HopWeight + graph.Rules.HopCost;
        bool canCountHops = _pricePerHop > 0 && graph.Has(Guarantees.WithinReach)
            && graph.MaxReach > Math.Max(Metric.Smallest, Margins.CountableArc * _metric.SphereRadius);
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
        }

        for (int axis = 0; axis < dimension; axis++)
        {
            _box[axis] = Math.Min(_box[axis], goal[axis]);
            _box[dimension + axis] = Math.Max(_box[dimension + axis], goal[axis]);
        }

        HeuristicWeight = heuristicWeight;
        _weightOfLength = context.Graph.Has(Guarantees.StraightLineBounds) ? heuristicWeight : 0;
    }

    /// <summary>Adds landmarks to the aim at a single stored goal. They bound the length that is left.</summary>
    public void UseLandmarks(PreparedRadius prepared, int sourceSlot, int targetSlot) =>
        _landmarks.Choose(prepared, sourceSlot, targetSlot);

    /// <summary>Gives up the landmarks after a pause, if they no longer hold or were given back.</summary>
    public void Resume(bool pointsChanged)
    {
        if (pointsChanged || _landmarks.Landmarks is { Table: null })
        {
            _landmarks.Clear();
        }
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

    /// <summary>Fills in a block's bounds.</summary>
    [MethodImpl(NoInlining)]
    public void Fill<TV, TDim>(BlockLabels* block) where TV : struct, IVector<TV> where TDim : struct, IDimension
    {
        if (!IsAimed)
        {
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV.Store(block->Bounds + lane, TV.Of(0));
            }

            return;
        }

        int dimension = TDim.Fixed == 0 ? _metric.Dimension : TDim.Fixed;
        var goals = new BoxProbe<TV, TDim>(new(new(_box), new(_box + dimension)), dimension);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV squared = goals.Nearest(block->Points->Columns + lane, Block.Size);
            TV.Store(block->Bounds + lane, TDim.Fixed == 3 ? _metric.LengthAtLeast(squared) : TV.Sqrt(squared));
        }

        if (_landmarks.Landmarks is not null && block->Number != BlockLabels.NotInTree)
        {
            _landmarks.Raise<TV>(block->Number, block->Bounds);
        }

        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV length = TV.Load(block->Bounds + lane);
            TV bound = length * TV.Of(_weightOfLength);
            if (_pricePerHop > 0)
            {
                TV hops = TV.Min(TV.Ceiling(length * TV.Of(_hopsPerLength)), TV.Of(int.MaxValue));
                bound += hops * TV.Of(_pricePerHop);
            }

            TV.Store(block->Bounds + lane, bound);
        }
    }
}
