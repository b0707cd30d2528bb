using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>
/// A wave's bounds, in quanta. A long route is searched from both ends, one after the other. The wave back from the
/// target goes about half the way, by the mean of the two ends' potentials. What it proves about the cost from each
/// point then raises the bounds of the wave from the source.
/// </summary>
internal sealed unsafe class WaveBounds(SearchContext context)
{
    /// <summary>
    /// Potentials are rounded, so two may differ by more than the way between them costs: by a quantum or two, and near
    /// the antipodes of a sphere by under this share of a key.
    /// </summary>
    private const double Rounding = 1e-6;
    private const double RoundingInQuanta = 3;

    private readonly GoalBound _toSource = new(context);
    private Stage _stage;
    private double _straight;
    private BlockDirectory _backward;
    private double _frontier; // the least key that the backward wave left open

    private enum Stage
    {
        OneWay,
        Backward,
        Forward,
    }

    public GoalBound ToTarget { get; } = new(context);

    public bool IsBackward => _stage == Stage.Backward;

    /// <summary>Backward: the least potential since it was set. That falls to 0 at the source.</summary>
    public uint Nearest { get; set; }

    /// <summary>Starts with no aim.</summary>
    public void Begin()
    {
        ToTarget.Begin(hopWeight: 0);
        _stage = Stage.OneWay;
    }

    /// <summary>Serves a wave from the target, whose bound must be consistent.</summary>
    public void TurnBack(Point source, double straight)
    {
        Debug.Assert(ToTarget.IsConsistent);
        _toSource.Begin(hopWeight: 0);
        _toSource.AimAt(source, heuristicWeight: 1);
        (_stage, _straight) = (Stage.Backward, straight);
    }

    /// <summary>Serves a wave from the source, once that one has stopped with some least key still open.</summary>
    public void TurnForward(BlockDirectory backward, uint frontier) =>
        (_stage, _backward, _frontier) = (Stage.Forward, backward, (frontier * (1 - Rounding)) - RoundingInQuanta);

    /// <summary>Writes a block's bounds. Its number in the tree is negative if it holds a free end.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Fill<TV, TDim>(WaveBlock* block, int number, double perCost)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        Doubles toTarget;
        ToTarget.Fill<TV, TDim>(block->Points, number, toTarget.Values);

        // The bounds break ties by exceeding the truth a little, which a wave may not.
        TV scale = TV.Of(perCost * (1 - Margins.WithinFrame));
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV.Store(block->Bounds + lane, FixedPoint.CutOff(TV.Load(toTarget.Values + lane) * scale));
        }

        if (_stage != Stage.OneWay)
        {
            FillFromBothEnds<TV, TDim>(block, number, toTarget.Values, perCost);
        }
    }

    // A route from the target to a point either keeps to points that were scanned, and costs at least its label, or
    // passes one that is open. Then it costs at least the frontier, less the point's potential.
    [MethodImpl(NoInlining)]
    private void FillFromBothEnds<TV, TDim>(WaveBlock* block, int number, double* toTarget, double perCost)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        Doubles toSource;
        Quanta beyond;
        _toSource.Fill<TV, TDim>(block->Points, number, toSource.Values);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV twice = TV.Load(toSource.Values + lane) - TV.Load(toTarget + lane) + TV.Of(_straight);
            TV potential = TV.Max(FixedPoint.CutOff(twice * TV.Of(perCost / 2)), TV.Of(0));
            TV.Store(
                (IsBackward ? block->Bounds : beyond.Values) + lane,
                IsBackward ? potential : TV.Max(FixedPoint.CutOff(TV.Of(_frontier) - potential), TV.Of(0)));
        }

        if (IsBackward)
        {
            Words256 least = Words256.Min(Words256.Load(block->Bounds), Words256.Load(block->Bounds + Words256.Count));
            Nearest = Math.Min(Nearest, Words256.MinAcross(least));
            return;
        }

        WaveBlock* met = _backward[block->Number];
        uint* labels = met == null ? beyond.Values : met->Labels;
        for (int lane = 0; lane < Block.Size; lane += Words256.Count)
        {
            Words256 left = Words256.Min(Words256.Load(beyond.Values + lane), Words256.Load(labels + lane));
            Words256.Store(block->Bounds + lane, Words256.Max(left, Words256.Load(block->Bounds + lane)));
        }
    }

    private struct Doubles
    {
        public fixed double Values[Block.Size];
    }

    private struct Quanta
    {
        public fixed uint Values[Block.Size];
    }
}
