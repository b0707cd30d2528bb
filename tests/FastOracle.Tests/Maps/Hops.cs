using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>What the map does to a single hop.</summary>
public static class Hops
{
    private const double AnyLength = double.PositiveInfinity;

    /// <summary>
    /// The cost of the hop between two places, or infinity. The subject must have no points. Both directions, and a
    /// route and a sweep, must agree.
    /// </summary>
    public static double CostOf(this Subject it, double[] from, double[] to, QueryOptions options = default)
    {
        long[] ids = [it.Oracle.Insert(from), it.Oracle.Insert(to)];
        double[] swept = new double[2];
        it.Searcher.DistancesFrom(ids[0], AnyLength, swept, options);
        double cost = it.Searcher.Distance(ids[0], ids[1], AnyLength, options);
        double back = it.Searcher.Distance(ids[1], ids[0], AnyLength, options);
        it.Oracle.Remove(ids);
        double free = it.Searcher.Distance(Place.At(from), Place.At(to), AnyLength, options);
        Assert.That(new[] { swept[ids[1]], back, free }, Is.All.EqualTo(cost).Within(1e-10).Percent);
        return cost;
    }

    public static bool Allows(this Subject it, double[] from, double[] to, QueryOptions options = default) =>
        double.IsFinite(it.CostOf(from, to, options));

    /// <summary>Whether a place lies in an obstacle, as the reason for no route has it.</summary>
    public static bool Covers(this Subject it, params double[] place) =>
        it.Searcher.Route(Place.At(place), Place.At(place), 0).Reason == NoRouteReason.InsideShape;

    /// <summary>A polygon's numbers, from those of its rings.</summary>
    public static double[] Rings(params double[][] rings) =>
        [.. rings.SelectMany(ring => (double[])[double.NaN, double.NaN, .. ring]).Skip(2)];

    /// <summary>A geometry's numbers, from those of its parts.</summary>
    public static double[] Parts(params double[][] parts) =>
        [.. parts.SelectMany(part => (double[])[double.PositiveInfinity, double.PositiveInfinity, .. part]).Skip(2)];
}
