using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;

namespace FastOracle.Graphs;

/// <summary>
/// One query's graph, as one thread sees it. It alone says whether a hop is allowed and what it costs, and it lists in
/// <see cref="Guarantees"/> what searches may assume beyond that. A new rule starts here: see docs/architecture.md.
/// </summary>
internal sealed unsafe class HopGraph(PointSet set, WorkCounters counters)
{
    private readonly Metric _metric = set.Metric;
    private readonly Veto _veto = new(set, counters);
    private HopRules _rules;

    // The sum of the free ends' distances from a corner of the points' box.
    private double _freeEndDistance;

    public ref readonly HopRules Rules => ref _rules;

    public Guarantees Guarantees { get; private set; }

    public double Radius => _rules.Radius;

    public bool IsPlain => Guarantees == Guarantees.Plain;

    public bool HasVeto => _veto.IsSet;

    public bool HasRanges => _rules.FirstHopRange != 1 || _rules.Attributes.Ranges.InUse > 0;

    /// <summary>Some points are switched off, so that no route may arrive at them.</summary>
    public bool HasAvoided =>
        _rules.AvoidedIds.Count > 0 || (_rules.AvoidedCategories != 0 && _rules.Attributes.Categories.InUse > 0);

    /// <summary>No point's range is larger.</summary>
    public double MaxRange => _rules.Attributes.Ranges.Ceiling * Math.Max(1, _rules.FirstHopRange);

    /// <summary>No point's reach is longer.</summary>
    public double MaxReach => Scaled(Radius, MaxRange);

    /// <summary>No hop within reach is longer. Unlike the reach, this is finite.</summary>
    public double LongestHop => Math.Min(MaxReach, 2 * (set.Tree.Diagonal() + _freeEndDistance));

    /// <summary>No hop costs more, with the stop before it.</summary>
    public double DearestHop => CostOf(LongestHop) + _rules.HopCost + _rules.Attributes.Costs.Ceiling;

    /// <summary>About the most that the hops of a route cost to travel, for searches that step by cost.</summary>
    public double CostScale => _rules.Power == 1 ? Math.Min(MaxReach, Metric.Largest) : CostOf(LongestHop);

    /// <summary>A radius times a factor, where 0 times infinity is 0.</summary>
    public static double Scaled(double radius, double factor) => factor == 0 ? 0 : radius * factor;

    /// <summary>Becomes the graph of some rules, and of a veto if there is one.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="arena">Memory that lasts for the call.</param>
    /// <param name="veto">The caller's veto.</param>
    /// <param name="canPause">Points may change before the call ends.</param>
    public void Start(in HopRules rules, Arena arena, AllowHopCallback? veto = null, bool canPause = false)
    {
        _rules = rules;
        _freeEndDistance = 0;
        _veto.Start(arena, veto, canPause);
        Guarantees = FindGuarantees();
        CheckCosts();
    }

    /// <summary>Takes note that what is stored with the points may have changed in a pause.</summary>
    public void Resume() => Guarantees &= FindGuarantees();

    /// <summary>Takes note of a free end, and of how the caller gave it, to show it so to the veto.</summary>
    public void AddFreeEnd(Stop end, ReadOnlySpan<double> given)
    {
        if (set.Count > 0)
        {
            double* corners = stackalloc double[2 * Point.MaxDimension];
            set.Tree.GetBounds(corners, corners + Point.MaxDimension);
            _freeEndDistance += Math.Sqrt(_metric.Squared(end.Point, new(corners)));
        }

        _veto.NoteFreeEnd(end.Id, given);
        CheckCosts();
    }

    [MethodImpl(AggressiveInlining)]
    public bool Has(Guarantees needed) => (Guarantees & needed) == needed;

    /// <summary>What the radius is multiplied by for hops that leave a point.</summary>
    public double Range(int id, bool isFirstHop) =>
        _rules.Attributes.Ranges[id] * (isFirstHop ? _rules.FirstHopRange : 1);

    /// <summary>The longest hop that may leave a point.</summary>
    public double Reach(int id, bool isFirstHop) => Scaled(Radius, Range(id, isFirstHop));

    /// <summary>Whether a point is switched off.</summary>
    public bool IsAvoided(int id) =>
        id >= 0 && (_rules.AvoidedIds[id] != 0 || (_rules.Attributes.Categories[id] & _rules.AvoidedCategories) != 0);

    /// <summary>The lanes of a block that hold a point at which a route may arrive.</summary>
    public uint OpenLanes(Block* block)
    {
        uint lanes = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (block->Ids[lane] != Block.NoId && !IsAvoided(block->Ids[lane]))
            {
                lanes |= 1u << lane;
            }
        }

        return lanes;
    }

    /// <summary>
    /// Whether a hop that is within reach is allowed, without asking the veto anything new: the verdict is unknown if
    /// it rests on that. Points that are switched off are the caller's to leave out.
    /// </summary>
    public Verdict Judge(Stop from, Stop to) =>
        _rules.Shapes?.Blocks(from.Point, to.Point) == true ? Verdict.Refused : _veto.Known(from.Id, to.Id);

    /// <summary>Settles a verdict that was unknown. The caller's veto is asked once at most about each hop.</summary>
    public bool AskVeto(Stop from, Stop to) => _veto.Passes(from.Id, to.Id);

    /// <summary>Whether a hop that is within reach is allowed. This asks the veto if need be.</summary>
    public bool IsOpen(Stop from, Stop to) => Judge(from, to) != Verdict.Refused && AskVeto(from, to);

    /// <summary>Whether a hop is allowed, as far as can be told without asking the veto anything new.</summary>
    public bool IsKnownAllowed(Stop from, Stop to, bool isFirstHop) =>
        _metric.Length(from.Point, to.Point) <= Reach(from.Id, isFirstHop) && Judge(from, to) == Verdict.Allowed;

    /// <summary>What a hop from a point costs besides its travel. Stopping is paid for on leaving.</summary>
    public double Toll(int id, bool isStart) => _rules.HopCost + (isStart ? 0 : _rules.Attributes.Costs[id]);

    /// <summary>What it costs to travel a hop of a known length.</summary>
    [MethodImpl(AggressiveInlining)]
    public double TravelCost(Point from, Point to, double length) => CostOf(length);

    /// <summary>A lower bound on that cost for vector code, where <see cref="Guarantees"/> give no better.</summary>
    public CostFloor TravelFloor()
    {
        // A share of the longest hop is at most 1, so raising it to a higher power than the cost's only lowers it.
        double longest = LongestHop;
        int squarings = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(_rules.Power / 2)));
        return longest < Metric.Smallest
            ? default
            : new(CostOf(longest) * (1 - Margins.WithinFrame), 1 / (longest * longest), squarings);
    }

    [MethodImpl(AggressiveInlining)]
    private double CostOf(double length) => _rules.Power == 1 ? length : Powers.Raise(length, _rules.Power);

    // A cost that overflowed would make an allowed hop look forbidden.
    private void CheckCosts()
    {
        if (_rules.Power != 1 && CostOf(LongestHop) > Metric.Largest)
        {
            throw new NotSupportedException(
                $"To the power {_rules.Power}, a hop of up to {LongestHop:G3} would cost over 1e150. "
                + "Use a larger unit of length, a smaller radius or a lower power.");
        }
    }

    // Each line says when one guarantee holds. A new rule must be added to every line that it breaks.
    private Guarantees FindGuarantees()
    {
        bool isUnobstructed = _rules.Shapes is null && !HasVeto;
        bool hasTolls = _rules.HopCost != 0 || _rules.Attributes.Costs.InUse > 0;
        Guarantees found = Guarantees.WithinReach
            | If(!HasRanges && !HasAvoided && !HasVeto, Guarantees.Symmetric)
            | If(isUnobstructed, Guarantees.Unobstructed)
            | If(isUnobstructed && !HasRanges && !HasAvoided, Guarantees.RadiusAlone)
            | If(!HasVeto, Guarantees.CopiesAreAlike)
            | If(_rules.Power == 1, Guarantees.CostAtLeastLength | Guarantees.DirectHopIsBest)
            | If(_rules.Power == 1 && !hasTolls && !_rules.FewestHops, Guarantees.CostIsLength);
        return found & ~_rules.Withdrawn;

        static Guarantees If(bool holds, Guarantees guarantee) => holds ? guarantee : Guarantees.None;
    }
}
