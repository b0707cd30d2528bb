using FastOracle.Graphs;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// A hop out of a flood, and the least radius that allows it. Hops are in order of that, then of their ends.
/// </summary>
internal readonly record struct GapHop(double Radius, int From, int To) : IComparable<GapHop>
{
    public static GapHop None => new(double.PositiveInfinity, -1, -1);

    /// <summary>The least radius that, times a range, is at least a length.</summary>
    public static double RadiusFor(double length, double range)
    {
        double radius = length == 0 ? 0 : length / range;
        while (range != 1 && radius is > 0 and < double.PositiveInfinity && Math.BitDecrement(radius) * range >= length)
        {
            radius = Math.BitDecrement(radius);
        }

        while (radius < double.PositiveInfinity && radius * range < length)
        {
            radius = Math.BitIncrement(radius);
        }

        return radius;
    }

    public int CompareTo(GapHop other) =>
        Radius == other.Radius ? To.CompareTo(other.To) : Radius.CompareTo(other.Radius);
}

/// <summary>The hops that lead out of a flood.</summary>
internal interface IGaps
{
    void Begin();

    /// <summary>Takes note that the flood has spread from a block, at its present radius.</summary>
    void Add(int block);

    /// <summary>Takes one step toward <see cref="Narrowest"/>, and returns null if that was not the last.</summary>
    GapHop? Look(Stop target);

    /// <summary>The allowed hop that needs the least radius, if there is one.</summary>
    GapHop Narrowest(Stop target)
    {
        while (true)
        {
            if (Look(target) is GapHop hop)
            {
                return hop;
            }
        }
    }
}

/// <summary>
/// Finds the least radius that connects two points, by widening a flood from the first. Where polygons shut the second
/// in, every point outside would have to look for a way in, so a flood from there takes turns with it.
/// </summary>
internal sealed class GapSearch(SearchContext context, Flood flood)
{
    private readonly Widening _forward = new(context, flood);
    private Widening? _backward;

    /// <summary>The gap that forces the least radius, where that is above <paramref name="known"/>'s.</summary>
    public Gap Find(Stop from, Stop to, bool isFirstLeg, Gap known)
    {
        flood.Begin(known.Radius, to);
        flood.AddSource(from, isFirstLeg);
        Begin(to, known);
        bool canTurn = context.Graph.Has(Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid);
        while (!(canTurn && flood.Sight.WasDue))
        {
            if (_forward.Step())
            {
                return _forward.Gap;
            }
        }

        flood.Opposite.Begin(known.Radius, from, isBackward: true);
        flood.Opposite.AddSource(to);
        (_backward ??= new(context, flood.Opposite)).Begin(from, Reversed(known));
        for (long head = _forward.Work; ;)
        {
            Widening behind = _backward.Work < _forward.Work - head ? _backward : _forward;
            if (behind.Step())
            {
                return behind == _forward ? behind.Gap : Reversed(behind.Gap);
            }
        }
    }

    /// <summary>The gap that forces the least radius from any of some points to any of some others.</summary>
    public Gap Find(ReadOnlySpan<long> sources, ReadOnlySpan<long> targets)
    {
        if (targets.IsEmpty)
        {
            return new(double.PositiveInfinity);
        }

        flood.Begin(0);
        foreach (long target in targets)
        {
            flood.AddTarget((int)target);
        }

        foreach (long source in sources)
        {
            flood.AddSource(context.StopAt((int)source));
        }

        Begin(context.StopAt((int)targets[0]), new(0));
        while (!_forward.Step())
        {
        }

        return _forward.Gap;
    }

    private static Gap Reversed(Gap gap) => new(gap.Radius, gap.To, gap.From);

    private void Begin(Stop to, Gap known)
    {
        context.FreshScratch();
        context.Graph.BoundVerdicts();
        _forward.Begin(to, known);
    }
}

/// <summary>
/// Floods at the radius so far; when the flood runs out of points, raises the radius to the narrowest gap out of the
/// flooded part, and floods on.
/// </summary>
internal sealed class Widening(SearchContext context, Flood flood)
{
    /// <summary>The hops that the flood may test in one step.</summary>
    private const int WorkOfStep = 1 << 14;

    private readonly BlockGaps _byBlock = new(context, flood);
    private readonly VetoedGaps _byPoint = new(context, flood);
    private Stop _target;

    /// <summary>The gap that forces the radius so far.</summary>
    public Gap Gap { get; private set; }

    public long Work { get; private set; }

    private IGaps Gaps => context.Graph.HasVeto ? _byPoint : _byBlock;

    /// <summary>The target matters only if it is free, as the tree does not lead to it then.</summary>
    public void Begin(Stop target, Gap known)
    {
        (_target, Gap, Work) = (target, known, 0);
        Gaps.Begin();
    }

    /// <summary>Does a little work, and returns true if the gap is the answer.</summary>
    public bool Step()
    {
        Work -= context.Counters.HopsTested;
        bool isDone = flood.Run(flood.Work + WorkOfStep) && (flood.HasArrived || !TryWiden());
        Work += context.Counters.HopsTested + 1;
        return isDone;
    }

    private bool TryWiden()
    {
        foreach (int block in flood.Spread)
        {
            Gaps.Add(block);
        }

        flood.ForgetSpread();
        if (Gaps.Look(_target) is not GapHop hop)
        {
            return true;
        }

        if (hop == GapHop.None)
        {
            Gap = new(double.PositiveInfinity);
            return false;
        }

        if (hop.Radius > flood.Radius)
        {
            flood.Radius = hop.Radius;
            Gap = new(hop.Radius, Math.Max(hop.From, -1), Math.Max(hop.To, -1));
        }

        flood.TryTake(hop.To == _target.Id ? _target : context.StopAt(hop.To));
        return true;
    }
}
