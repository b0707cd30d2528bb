using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>One query's graph: which hops it allows, and what each costs. Every search asks here.</summary>
internal sealed unsafe class Rules(PointSet set, Meter meter)
{
    private readonly Metric _metric = set.Metric;
    private readonly Veto _veto = new(set, meter);
    private Attributes _attributes = set.Attributes;
    private KeepOut? _keepOut;
    private HashTable _avoided;
    private uint _avoidedCategories;
    private double _firstHopRange;

    public double Radius { get; private set; }

    public double HopCost { get; private set; }

    public bool FewestHops { get; private set; }

    public bool HasShapes { get; private set; }

    public bool HasVeto => _veto.IsSet;

    public bool HasRanges => _firstHopRange != 1 || _attributes.Ranges.InUse > 0;

    /// <summary>Some points may not be arrived at.</summary>
    public bool HasAvoided => _avoided.Count > 0 || (_avoidedCategories != 0 && _attributes.Categories.InUse > 0);

    /// <summary>Every route is as good backward.</summary>
    public bool IsSymmetric => !HasRanges && !HasAvoided && !HasVeto;

    /// <summary>The graph is the radius's alone, and cost is length.</summary>
    public bool IsPlain => IsSymmetric && !HasShapes && !FewestHops && HopCost == 0 && _attributes.Costs.InUse == 0;

    /// <summary>The sum of the free ends' distances from a corner of the points' box, for fewest hops.</summary>
    public double FreeEndDistance { get; private set; }

    /// <summary>No point's range is larger.</summary>
    public double MaxRange => _attributes.Ranges.Ceiling * Math.Max(1, _firstHopRange);

    /// <summary>No hop is longer.</summary>
    public double MaxReach => Scaled(Radius, MaxRange);

    /// <summary>A radius times a factor, where 0 times infinity is 0.</summary>
    public static double Scaled(double radius, double factor) => factor == 0 ? 0 : radius * factor;

    /// <summary>Takes checked options. What it keeps of them lies in the arena.</summary>
    public void Start(Arena arena, double radius, in QueryOptions options)
    {
        (Radius, HopCost, FewestHops) = (radius, options.HopCost, options.FewestHops);
        (_avoidedCategories, _firstHopRange) = (options.AvoidCategories, options.FirstHopRange);
        FreeEndDistance = 0;
        _veto.Start(arena, options.AllowHop, options.Budget > 0);
        _avoided = new(arena);
        foreach (long id in options.Avoid)
        {
            _avoided.At(id) = 1;
        }

        HasShapes = !options.KeepOutSpheres.IsEmpty || !options.KeepOutBoxes.IsEmpty;
        if (HasShapes)
        {
            _keepOut ??= KeepOut.Create(set.Kind, _metric);
            _keepOut.Set(arena, options.KeepOutSpheres, options.KeepOutBoxes, options.Clearance);
        }
    }

    /// <summary>Takes another thread's rules, which have no veto and are only read from now on.</summary>
    public void Share(Rules other)
    {
        Debug.Assert(!HasVeto && !other.HasVeto);
        (Radius, HopCost, FewestHops, HasShapes) = (other.Radius, other.HopCost, other.FewestHops, other.HasShapes);
        (_avoidedCategories, _firstHopRange) = (other._avoidedCategories, other._firstHopRange);
        (_avoided, _keepOut, _attributes, FreeEndDistance) = (other._avoided, other._keepOut, other._attributes, 0);
    }

    /// <summary>From now on, takes what is stored with the points from here.</summary>
    public void Use(Attributes attributes) => _attributes = attributes;

    /// <summary>Takes note of a free end, and of how the caller gave it, to show it so to the veto.</summary>
    public void NoteFreeEnd(Stop end, ReadOnlySpan<double> given)
    {
        if (FewestHops && set.Count > 0)
        {
            double* corners = stackalloc double[2 * Point.MaxDimension];
            set.Tree.GetBounds(corners, corners + Point.MaxDimension);
            FreeEndDistance += Math.Sqrt(_metric.Squared(end.Point, new(corners)));
        }

        _veto.NoteFreeEnd(end.Id, given);
    }

    /// <summary>What the radius is multiplied by for hops that leave a point.</summary>
    public double Range(int id, bool isFirstHop) => _attributes.Ranges[id] * (isFirstHop ? _firstHopRange : 1);

    public double Reach(int id, bool isFirstHop) => Scaled(Radius, Range(id, isFirstHop));

    /// <summary>What a hop from a point costs besides its length. Stopping is paid for on leaving.</summary>
    public double Toll(int id, bool isStart) => HopCost + (isStart ? 0 : _attributes.Costs[id]);

    public bool IsAvoided(int id) =>
        id >= 0 && (_avoided[id] != 0 || (_attributes.Categories[id] & _avoidedCategories) != 0);

    /// <summary>The lanes of a block that hold a point at which a route may arrive.</summary>
    public uint OpenLanes(Block* block)
    {
        uint lanes = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            lanes |= block->Ids[lane] == Block.NoId || IsAvoided(block->Ids[lane]) ? 0 : 1u << lane;
        }

        return lanes;
    }

    public bool IsKeptOut(Point from, Point to) => HasShapes && _keepOut!.Blocks(from, to);

    /// <summary>Whether a hop is allowed, as far as can be told without asking the veto anything new.</summary>
    public bool IsKnownAllowed(Stop from, Stop to, bool isFirstHop) =>
        _metric.Length(from.Point, to.Point) <= Reach(from.Id, isFirstHop)
        && !IsKeptOut(from.Point, to.Point)
        && _veto.Known(from.Id, to.Id) == Verdict.Allowed;

    public bool IsKnownVetoed(int from, int to) => HasVeto && _veto.Known(from, to) == Verdict.Vetoed;

    /// <summary>Whether the veto lets a hop pass. The caller is asked once about each.</summary>
    public bool Passes(Stop from, Stop to) => !HasVeto || _veto.Passes(from.Id, to.Id);
}
