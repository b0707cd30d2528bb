using FastOracle.Geometry;
using FastOracle.Indexing;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Where long hops among polygons have proved dear, a search first finds a route of short ones. That is quick, and
/// costs little more than the best. With its cost as a limit, a point need only look toward the goal.
/// </summary>
internal static class Scout
{
    /// <summary>The points that the search may scan between looks at whether it is due.</summary>
    public const int ScansPerLook = 64;

    /// <summary>A radius that is not so many times the short one gains less than that route costs.</summary>
    public const int LeastRatio = 4;

    /// <summary>The short radius, in diagonals of a block. A route is then within about 0.1% of the best.</summary>
    private const double Diagonals = 0.9;

    /// <summary>In hops tested for each point, about what the route of short hops may take.</summary>
    private const int WorkBefore = 32;

    /// <summary>Whether a search for a route can start again, and all that matters of a route is its cost.</summary>
    public static bool Serves(SearchContext context) =>
        context.Graph is { HasObstacles: true, HasVeto: false, IsBackward: false, Rules.FewestHops: false }
        && context.Settings is { CanPause: false, Partial: false, Tolerance: 0 };

    /// <summary>For a search that begins now, the count of hops in sight at which it is due.</summary>
    public static long DueAt(SearchContext context) =>
        context.Counters.HopsInSight + ((long)WorkBefore * context.Set.Count);

    /// <summary>The short radius, by the blocks that a search has touched.</summary>
    public static unsafe double RadiusAmong(PointSet set, LabelStore labels)
    {
        Tree tree = set.Tree;
        double diagonals = 0;
        for (int index = 0; index < labels.Count; index++)
        {
            if (labels.BlockAt(index)->Number is >= 0 and int number)
            {
                Box box = tree.BoxAt(tree.RefOf(number));
                diagonals += Math.Sqrt(set.Metric.Squared(box.Low, box.High));
            }
        }

        return Diagonals * diagonals / labels.Count;
    }
}
