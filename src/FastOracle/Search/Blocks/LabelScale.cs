using FastOracle.Geometry;
using FastOracle.Graphs;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Turns a route's hops and cost into one label. Mostly a label is the cost. For fewest hops, each hop adds a weight
/// that is more than any route can cost, so that one search ranks by hops first.
/// </summary>
internal readonly struct LabelScale
{
    public LabelScale(HopGraph graph, int points)
    {
        bool countsHops = graph.Rules.FewestHops;
        HopWeight = countsHops ? (points + 2.0) * Math.Max(graph.DearestHop, Metric.Smallest) : 0;
        Coarseness = countsHops ? Margins.FewestHopsLabel : 1;
    }

    /// <summary>What each hop adds to a label besides its cost.</summary>
    public double HopWeight { get; }

    /// <summary>Rounding may have made a label too large by this factor.</summary>
    public double Coarseness { get; }

    public double LabelOf(double hops, double cost) => (hops * HopWeight) + cost;
}
