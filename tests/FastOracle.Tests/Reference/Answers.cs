using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Reference;

/// <summary>Puts a question about one route to the engine, and holds the answer to brute force.</summary>
public static class Answers
{
    /// <summary>
    /// Checks the route, and each partial one on the way if there is a budget. Says if there was one.
    /// </summary>
    public static bool CheckRoute(this Question question)
    {
        Searcher searcher = question.World.Searcher;
        searcher.ChecksIslandsAtOnce = question.From % 2 == 0;
        Truth truth = question.Solve();
        Route route = searcher.Route(question.Source, question.Target, question.Radius, question.Options);
        for (long scanned = 0; route.Status == RouteStatus.Paused; route = searcher.Resume(question.Budget))
        {
            long slice = searcher.Statistics.PointsScanned - scanned;
            scanned += slice;
            Assert.That(slice, Is.InRange(question.Budget, question.Budget + 16), $"{question}: a slice");
            question.Walk(route);
            Assert.That(
                !truth.IsFound || question.AtMost(route.LowerBound, truth.Cost), $"{question}: a slice's bound");
        }

        RouteStatus status = truth.IsFound ? RouteStatus.Found : RouteStatus.Unreachable;
        Assert.That((route.Status, route.Proof), Is.EqualTo((status, RouteProof.Proven)), $"{question}");
        question.CheckReason(route, truth);
        if (!truth.IsFound && !question.Partial)
        {
            Assert.That((route.Ids.Length, route.Cost), Is.EqualTo((0, double.PositiveInfinity)), $"{question}");
            return false;
        }

        int[] stops = question.Walk(route);
        question.HasNoNeedlessStop(stops);
        Assert.That(route.Cost, Is.LessThanOrEqualTo(question.Limit), $"{question}");
        Assert.That(question.MaxHops < 0 || stops.Length - 1 <= question.MaxHops, $"{question}: too many hops");
        if (truth.IsFound)
        {
            Assert.That(question.Waypoints(stops), Has.Count.EqualTo(question.Ends().Length), $"{question}");
            Assert.That(stops[^1], Is.EqualTo(question.End), $"{question}");
            Assert.That(question.AtMost(route.LowerBound, truth.Cost), $"{question}: the bound is too high");
            Assert.That(
                question.AtMost(route.Cost, route.LowerBound * (1 + question.Tolerance)), $"{question}: unproven");
        }
        else
        {
            truth = question.Nearest(truth, stops[^1]);
        }

        Assert.That(question.Suffices(route.Cost, truth.Cost), $"{question}: {route.Cost:R}, not {truth.Cost:R}");
        Assert.That(!question.FewestHops || stops.Length - 1 == truth.Hops, $"{question}: not {truth.Hops} hops");
        return status == RouteStatus.Found;
    }

    /// <summary>Checks the least radius that connects the ends, its gap, and that it does connect them.</summary>
    public static void CheckGap(this Question question)
    {
        question = question with { Limit = double.PositiveInfinity, Partial = false, Budget = 0 };
        Searcher searcher = question.World.Searcher;
        int[] ends = question.Ends();
        double truth =
            ends.Skip(1).Select((end, leg) => question.Leg(leg).ConnectingRadii(ends[leg])[end]).Append(0).Max();
        Gap gap = searcher.ConnectingRadius(question.Source, question.Target, question.Radius, question.Options);
        double slack = 4 * question.Leg(0).Slack;
        Assert.That(Graph.Agree(gap.Radius, truth, 4, slack), $"{question}: {gap}, not {truth:R}");
        if (gap.Radius is 0 or double.PositiveInfinity)
        {
            Assert.That((gap.From, gap.To), Is.EqualTo((-1, -1)), $"{question}");
            return;
        }

        int from = gap.From < 0 ? question.Start : (int)gap.From;
        int to = gap.To < 0 ? question.End : (int)gap.To;
        Assert.That(
            new[] { question.Leg(0), question.Leg(1) }.Any(graph =>
                graph.Permits(from, to) && Graph.Agree(graph.Length(from, to) / graph.Range(from), truth, 4, slack)),
            $"{question}: {gap} is not the gap");
        foreach (double radius in new[] { gap.Radius, Math.BitDecrement(gap.Radius) })
        {
            double distance = searcher.Distance(question.Source, question.Target, radius, question.Options);
            Assert.That(double.IsFinite(distance), Is.EqualTo(radius == gap.Radius), $"{question}: at {radius:R}");
        }
    }

    /// <summary>
    /// Checks a route's start, each hop, its length and its cost, and returns it as the reference's ids.
    /// </summary>
    public static int[] Walk(this Question question, Route route)
    {
        int[] stops = [.. route.Stops().Select((id, i) => id >= 0 ? id : i == 0 ? question.Start : question.End)];
        (Graph first, Graph rest) = (question.Leg(0), question.Leg(1));
        double cost = first.Walk(stops[..Math.Min(2, stops.Length)]) + rest.Walk(stops[1..]);
        double length = stops.Zip(stops.Skip(1), rest.Length).Sum();
        Assert.That(stops[0], Is.EqualTo(question.Start), $"{question}");
        Assert.That(Graph.Agree(route.Cost, cost, slack: first.SlackOf(cost)), $"{question}: it costs {cost:R}");
        Assert.That(Graph.Agree(route.Length, length, slack: first.Slack), $"{question}: it is {length:R} long");
        Assert.That(route.Links.Length, Is.EqualTo(stops.Length - 1), $"{question}");
        for (int hop = 0; hop < route.Links.Length; hop++)
        {
            (Graph graph, int from, int to) = (hop == 0 ? first : rest, stops[hop], stops[hop + 1]);
            Item? link = route.Links[hop] < 0 ? null : question.World.Map.Items[route.Links[hop]];
            double travel = link?.Value ?? (graph with { Links = [] }).Travel(from, to);
            Assert.That(
                (link is null || (question.Counts(link) && (link.From, link.To) == (from, to)))
                && Graph.Agree(travel, graph.Travel(from, to), slack: graph.SlackOf(travel)),
                $"{question}: hop {hop} has the wrong link");
        }

        return stops;
    }

    /// <summary>Whether a cost is the true one, or above it by no more than the tolerance.</summary>
    public static bool Suffices(this Question question, double cost, double truth) =>
        question.AtMost(truth, cost) && question.AtMost(cost, truth * (1 + question.Tolerance));

    private static bool AtMost(this Question question, double a, double b) =>
        a <= b || Graph.Agree(a, b, slack: (question.World.Plain(0) with { Power = question.Power }).SlackOf(b));

    private static void CheckReason(this Question question, Route route, Truth truth)
    {
        int[] ends = [question.Start, .. question.Via, question.End];
        int end = route.FailedEnd < 0 ? -1 : ends[route.FailedEnd];
        double[]? place = end < 0 ? null : question.Leg(0).Points[end];
        bool isLimited = question.Limit < double.PositiveInfinity || question.MaxHops >= 0;
        bool isRight = route.Reason switch
        {
            NoRouteReason.None => truth.IsFound && end == -1,
            NoRouteReason.SwitchedOff => end == truth.Aim && question.IsAvoided(end),
            NoRouteReason.InsideShape => question.IsKeptOut(place!, place!) && (route.Obstacle < 0
                || question.World.Map.Items[route.Obstacle].Region!.Touches(
                    question.Leg(0), place!, place!, question.Clearance)),
            NoRouteReason.CutOff => end == truth.Aim && !isLimited && !question.IsAvoided(end),
            _ => isLimited && !truth.IsFound,
        };
        Assert.That(isRight, $"{question}: {route.Reason} at end {route.FailedEnd}");
    }

    private static Graph Leg(this Question question, int leg) =>
        leg == 0 ? question.GraphFrom(question.Start) : question.GraphFrom();

    private static int[] Ends(this Question question)
    {
        int[] ends = [question.Start, .. question.Via, question.End];
        return [.. ends.Where((end, i) => i == 0 || end != ends[i - 1])];
    }

    // The places in a route at which it first arrives at each of its ends, in turn.
    private static List<int> Waypoints(this Question question, int[] stops)
    {
        int[] ends = question.Ends();
        List<int> places = [];
        for (int i = 0; i < stops.Length && places.Count < ends.Length; i++)
        {
            places.AddRange(stops[i] == ends[places.Count] ? [i] : []);
        }

        return places;
    }

    private static void HasNoNeedlessStop(this Question question, int[] stops)
    {
        (Graph first, Graph rest, List<int> waypoints) = (question.Leg(0), question.Leg(1), question.Waypoints(stops));
        for (int i = 1; i + 1 < stops.Length && !question.HasVeto; i++)
        {
            Graph graph = i == 1 ? first : rest;
            bool isNeedless = !waypoints.Contains(i) && graph.Joins(stops[i - 1], stops[i + 1])
                && ((question.Power == 1 && question.World.Map.Items.Count == 0) || graph.Walk(
                    [stops[i - 1], stops[i + 1]])
                    <= graph.Walk(stops[(i - 1)..(i + 1)]) + rest.Walk(stops[i..(i + 2)]));
            Assert.That(isNeedless, Is.False, $"{question}: stop {i} is needless");
        }
    }

    private static Truth Solve(this Question question)
    {
        int[] ends = question.Ends();
        var truth = new Truth(true, 0, 0, question.End, []);
        for (int leg = 0; leg + 1 < ends.Length; leg++)
        {
            (int Hops, double Cost)[] labels = question.Leg(leg).From(ends[leg]);
            (int hops, double cost) = labels[ends[leg + 1]];
            if (!double.IsFinite(cost) || truth.Cost + cost > question.Limit)
            {
                return truth with { IsFound = false, Aim = ends[leg + 1], Labels = labels };
            }

            truth = truth with { Hops = truth.Hops + hops, Cost = truth.Cost + cost };
        }

        return truth;
    }

    // Checks that a partial route ends as near its aim as can be, and returns the best way to any point so near.
    private static Truth Nearest(this Question question, Truth truth, int last)
    {
        // The last label is a free end's, which is no place to stop on the way to a waypoint.
        Graph graph = question.Leg(0);
        int[] reached = [.. Enumerable.Range(0, truth.Labels.Length - 1).Where(id =>
            double.IsFinite(truth.Labels[id].Cost) && truth.Cost + truth.Labels[id].Cost <= question.Limit)];
        double left = graph.Length(last, truth.Aim);
        double least = reached.Min(id => graph.Length(id, truth.Aim));
        Assert.That(reached, Does.Contain(last), $"{question}");
        Assert.That(left, Is.LessThanOrEqualTo(least + graph.Slack), $"{question}: {last} is not nearest {truth.Aim}");
        (int hops, double cost) = reached
            .Where(id => graph.SphereRadius > 0 ? id == last : graph.Length(id, truth.Aim) == least)
            .Min(id => truth.Labels[id]);
        return truth with { Hops = truth.Hops + hops, Cost = truth.Cost + cost };
    }

    /// <summary>The legs that can be made and, of the first that cannot, its end and how far it gets.</summary>
    private sealed record Truth(bool IsFound, int Hops, double Cost, int Aim, (int Hops, double Cost)[] Labels);
}
