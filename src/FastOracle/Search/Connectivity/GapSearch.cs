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

    /// <summary>The allowed hop that needs the least radius, if there is one.</summary>
    GapHop Narrowest(Stop target);
}

/// <summary>
/// Finds the least radius that connects two points. It floods from one at the radius so far; when the flood runs out of
/// points, it raises the radius to the narrowest gap out of the flooded part, and floods on.
/// </summary>
internal sealed class GapSearch(SearchContext context, Flood flood)
{
    private readonly BlockGaps _byBlock = new(context, flood);
    private readonly VetoedGaps _byPoint = new(context, flood);

    /// <summary>The gap that forces the least radius, where that is above <paramref name="known"/>'s.</summary>
    public Gap Find(Stop from, Stop to, bool isFirstLeg, Gap known)
    {
        flood.Begin(known.Radius, to);
        flood.AddSource(from, isFirstLeg);
        return Widen(to, known);
    }

    /// <summary>The gap that forces the least radius from any of some points to any of some others.</summary>
    public Gap Find(ReadOnlySpan<long> sources, ReadOnlySpan<long> targets)
    {
        flood.Begin(0);
        foreach (long target in targets)
        {
            flood.AddTarget((int)target);
        }

        foreach (long source in sources)
        {
            flood.AddSource(context.StopAt((int)source));
        }

        return targets.IsEmpty ? new(double.PositiveInfinity) : Widen(context.StopAt((int)targets[0]), new(0));
    }

    // The target matters only if it is free, as the tree does not lead to it then.
    private Gap Widen(Stop to, Gap known)
    {
        context.FreshScratch();
        context.Graph.BoundVerdicts();
        IGaps gaps = context.Graph.HasVeto ? _byPoint : _byBlock;
        gaps.Begin();
        while (flood.Run() && !flood.HasArrived)
        {
            foreach (int block in flood.Spread)
            {
                gaps.Add(block);
            }

            flood.ForgetSpread();
            GapHop hop = gaps.Narrowest(to);
            if (hop == GapHop.None)
            {
                return new(double.PositiveInfinity);
            }

            if (hop.Radius > flood.Radius)
            {
                flood.Radius = hop.Radius;
                known = new(hop.Radius, Math.Max(hop.From, -1), Math.Max(hop.To, -1));
            }

            flood.TryTake(hop.To == to.Id ? to : context.StopAt(hop.To));
        }

        return known;
    }
}
