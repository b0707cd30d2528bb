namespace FastOracle.Tests.Reference;

public static class RouteChecks
{
    public static int[] Stops(this Route route) => [.. route.Ids.ToArray().Select(id => (int)id)];

    public static long[] AsLongs(this int[] ids) => [.. ids.Select(id => (long)id)];

    /// <summary>Holds a route to the true cost, and checks its ends, each hop, and that no stop is needless.</summary>
    public static void IsBest(this Graph graph, Route route, int from, int to, double truth, object context)
    {
        int[] stops = route.Stops();
        string what = $"{context}, radius {graph.Radius:R}, {from} to {to}";
        Assert.That(
            Graph.Agree(route.Cost, truth, stops.Length, graph.Slack), $"{what}: {route.Cost:R}, not {truth:R}");
        Assert.That(
            route.Status, Is.EqualTo(double.IsFinite(truth) ? RouteStatus.Found : RouteStatus.Unreachable), what);
        if (route.Status == RouteStatus.Unreachable)
        {
            Assert.That(stops, Is.Empty, what);
            return;
        }

        Assert.That((stops[0], stops[^1]), Is.EqualTo((from, to)), what);
        Assert.That(Graph.Agree(graph.Walk(stops), truth, stops.Length, graph.Slack), what);
        Assert.That(
            stops.Skip(2).Where((stop, i) => graph.Allows(stops[i], stop)), Is.Empty, $"{what}: a needless stop");
    }

    public static void AreDistances(this Graph graph, double[] got, double[] truth, object context)
    {
        int wrong = Enumerable.Range(0, truth.Length).FirstOrDefault(
            id => !Graph.Agree(got[id], truth[id], slack: graph.SlackOf(truth[id])), -1);
        Assert.That(
            wrong, Is.EqualTo(-1), () => $"{context}, radius {graph.Radius:R}: {got[wrong]:R}, not {truth[wrong]:R}");
    }
}
