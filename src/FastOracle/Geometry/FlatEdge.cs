using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>An edge in the plane: its start, heading and length.</summary>
internal readonly unsafe struct FlatEdge
{
    public const int Columns = 5;

    public readonly double X;
    public readonly double Y;
    public readonly double Cos = 1;
    public readonly double Sin;
    public readonly double Length;

    [MethodImpl(AggressiveInlining)]
    public FlatEdge((double X, double Y) start, (double X, double Y) end)
    {
        (X, Y) = start;
        (double run, double rise) = (end.X - X, end.Y - Y);
        if (Math.Sqrt((run * run) + (rise * rise)) is > Metric.Smallest and double length)
        {
            (Cos, Sin, Length) = (run / length, rise / length, length);
        }
    }

    /// <summary>Writes it into columns of four.</summary>
    [MethodImpl(AggressiveInlining)]
    public void CopyTo(double* columns) =>
        (columns[0], columns[4], columns[8], columns[12], columns[16]) = (X, Y, Cos, Sin, Length);
}

/// <summary>What rounding may do to a test of hops against edges.</summary>
/// <param name="Scale">No edge and no hop is longer, nor are they farther apart.</param>
/// <param name="Margin">Well over what it can move a place by, here or in a polygon's own tests.</param>
internal readonly record struct Doubt(double Scale, double Margin);

/// <summary>For each lane of a vector, axes in which an edge runs from the origin along the first.</summary>
internal readonly unsafe struct EdgeAxes
{
    public readonly Lanes256 Length;
    private readonly Lanes256 _x;
    private readonly Lanes256 _y;
    private readonly Lanes256 _cos;
    private readonly Lanes256 _sin;

    [MethodImpl(AggressiveInlining)]
    public EdgeAxes(in FlatEdge edge) => (_x, _y, _cos, _sin, Length) = (
        Lanes256.Of(edge.X), Lanes256.Of(edge.Y), Lanes256.Of(edge.Cos), Lanes256.Of(edge.Sin),
        Lanes256.Of(edge.Length));

    /// <summary>Those of four edges that were copied into columns.</summary>
    [MethodImpl(AggressiveInlining)]
    public EdgeAxes(double* columns) => (_x, _y, _cos, _sin, Length) = (
        Lanes256.Load(columns), Lanes256.Load(columns + 4), Lanes256.Load(columns + 8), Lanes256.Load(columns + 12),
        Lanes256.Load(columns + 16));

    [MethodImpl(AggressiveInlining)]
    public PlaceByEdge Of(Lanes256 x, Lanes256 y)
    {
        (x, y) = (x - _x, y - _y);
        return new((x * _cos) + (y * _sin), (y * _cos) - (x * _sin));
    }
}

/// <summary>A place in such axes.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct PlaceByEdge(Lanes256 along, Lanes256 aside)
{
    public readonly Lanes256 Along = along;
    public readonly Lanes256 Aside = aside;

    /// <summary>Its squared distance from the edge.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes256 SquaredGap(Lanes256 length)
    {
        Lanes256 beyond = Along - Lanes256.Min(Lanes256.Max(Along, default), length);
        return (beyond * beyond) + (Aside * Aside);
    }
}

/// <summary>A hop in such axes.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct HopByEdge(PlaceByEdge from, PlaceByEdge to, Lanes256 length)
{
    /// <summary>
    /// The lanes where it surely crosses the edge, and those where it surely does not. Two segments cross if the
    /// ends of each lie on both sides of the other's line.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (uint Crosses, uint Misses) Crossing(Doubt doubt)
    {
        Lanes256 atStart = (from.Along * to.Aside) - (to.Along * from.Aside);
        Lanes256 atEnd = atStart + (length * (from.Aside - to.Aside));
        Lanes256 aside =
            Lanes256.Max(OnOneSide(from.Aside, to.Aside) * Lanes256.Of(doubt.Scale), OnOneSide(atStart, atEnd));
        double margin = doubt.Margin * doubt.Scale;
        return (Lanes256.Below(aside, Lanes256.Of(-margin)), Lanes256.Below(Lanes256.Of(margin), aside));
    }

    /// <summary>Its squared distance from an edge that it does not cross, which is least at an end of either.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes256 SquaredGap()
    {
        var step = new PlaceByEdge(to.Along - from.Along, to.Aside - from.Aside);
        Lanes256 squared = (step.Along * step.Along) + (step.Aside * step.Aside);
        squared = Lanes256.Max(squared, Lanes256.Of(Metric.Smallest * Metric.Smallest));
        return Lanes256.Min(
            Lanes256.Min(from.SquaredGap(length), to.SquaredGap(length)),
            Lanes256.Min(FromVertex(from.Along, step, squared), FromVertex(from.Along - length, step, squared)));
    }

    // The lesser size of two numbers, which is negative if their signs differ.
    [MethodImpl(AggressiveInlining)]
    private static Lanes256 OnOneSide(Lanes256 a, Lanes256 b) =>
        Lanes256.Max(Lanes256.Min(a, b), Lanes256.Of(0) - Lanes256.Max(a, b));

    [MethodImpl(AggressiveInlining)]
    private Lanes256 FromVertex(Lanes256 along, PlaceByEdge step, Lanes256 squared)
    {
        Lanes256 toward = Lanes256.Of(0) - ((along * step.Along) + (from.Aside * step.Aside));
        Lanes256 moment = Lanes256.Min(Lanes256.Max(toward, default), squared) / squared;
        (Lanes256 x, Lanes256 y) = (along + (moment * step.Along), from.Aside + (moment * step.Aside));
        return (x * x) + (y * y);
    }
}
