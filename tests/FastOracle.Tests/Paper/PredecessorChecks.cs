using FastOracle.Tests.Reference;

namespace FastOracle.Tests.Paper;

internal static class PredecessorChecks
{
    /// <summary>Holds every searcher's distances from a source to the truth, and each to its predecessor's.</summary>
    public static void HasTree(
        this Graph graph, Searcher[] searchers, int from, in QueryOptions options, double[] truth, string context)
    {
        (double[] distances, long[] before) = (new double[truth.Length], new long[truth.Length]);
        searchers[0].DistancesFrom(from, graph.Radius, distances, options, before);
        graph.AreDistances(distances, truth, context);
        bool Follows(int id) => id == from || double.IsInfinity(truth[id])
            ? before[id] == -1
            : graph.Allows((int)before[id], id)
                && Graph.Agree(distances[before[id]] + graph.Length((int)before[id], id), distances[id]);
        Assert.That(Enumerable.Range(0, truth.Length).Where(id => !Follows(id)), Is.Empty, context);
        foreach (Searcher other in searchers[1..])
        {
            (double[] same, long[] sameBefore) = (new double[truth.Length], new long[truth.Length]);
            other.DistancesFrom(from, graph.Radius, same, options, sameBefore);
            Assert.That(same.SequenceEqual(distances) && sameBefore.SequenceEqual(before), context);
        }
    }
}
