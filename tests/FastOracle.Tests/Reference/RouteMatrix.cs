namespace FastOracle.Tests.Reference;

/// <summary>Plain searches for fuel and other routes, over a matrix of every hop's cost.</summary>
/// <param name="first">The graph in which a route takes its first hop.</param>
/// <param name="rest">The graph of its other hops.</param>
/// <param name="hopCost">What each hop costs besides its travel.</param>
/// <param name="start">Where routes start.</param>
public sealed class RouteMatrix(Graph first, Graph rest, double hopCost, int start)
{
    private readonly int[] _ids = [.. Enumerable.Range(0, rest.Points.Count)];
    private readonly double[] _firstHops = [.. rest.Points.Select((_, to) => hopCost + first.Travel(start, to))];

    private readonly double[][] _hops =
        [.. rest.Points.Select((_, from) => rest.Points.Select((_, to) => hopCost + rest.Travel(from, to)).ToArray())];

    public double Burn(int from, int to, bool isFirst) => isFirst ? _firstHops[to] : _hops[from][to];

    public double Cost(int from, int to, bool isFirst) =>
        Burn(from, to, isFirst) + (isFirst ? 0 : rest.Toll(from) - hopCost);

    /// <summary>
    /// The cost of the best route through some ends in turn that never runs dry, by Dijkstra's search over every state
    /// of fuel. Where hops burn no whole numbers those are endless, so a state must then beat those before it.
    /// </summary>
    public double WithTank(int[] ends, double tank, int[] stations, bool isWhole = false)
    {
        Dictionary<(int Leg, int Id), List<double>> seen = [];
        PriorityQueue<(int Leg, int Id, double Burnt, bool IsFirst), double> queue = new([((0, start, 0, true), 0)]);
        while (queue.TryDequeue(out var state, out double cost))
        {
            int leg = state.Leg + ends[state.Leg..].TakeWhile(end => end == state.Id).Count();
            if (leg == ends.Length)
            {
                return cost;
            }

            double burnt = stations.Contains(state.Id) ? 0 : state.Burnt;
            seen.TryAdd((leg, state.Id), []);
            if (seen[(leg, state.Id)].Exists(before => isWhole ? before == burnt : before <= burnt))
            {
                continue;
            }

            seen[(leg, state.Id)].Add(burnt);
            foreach (int to in _ids.Where(to => to != state.Id && burnt + Burn(state.Id, to, state.IsFirst) <= tank))
            {
                double more = Burn(state.Id, to, state.IsFirst);
                queue.Enqueue((leg, to, burnt + more, false), cost + Cost(state.Id, to, state.IsFirst));
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// The least total cost of one disjoint route, of two, and so on. It is a flow through points that are split in
    /// two, by Bellman and Ford's search, in whole numbers so that rounding makes no cycle negative.
    /// </summary>
    public List<double> DisjointTotals(int end)
    {
        (int From, int To, double Cost)[] hops =
        [
            .. from a in _ids
               from b in _ids
               where a != b && a != end && b != start && double.IsFinite(Cost(a, b, a == start))
               select ((2 * a) + 1, 2 * b, Cost(a, b, a == start)),
            .. _ids.Select(id => (2 * id, (2 * id) + 1, 0.0)),
        ];
        int shift = 100 - Math.ILogB(hops.Max(hop => hop.Cost) + 1e-300);
        (int From, int To, Int128 Cost)[] arcs =
            [.. hops.Select(hop => (hop.From, hop.To, (Int128)Math.ScaleB(hop.Cost, shift)))];
        List<double> totals = [];
        for (Int128 total = 0; ;)
        {
            var costs = new Int128?[2 * _ids.Length];
            int[] lastArcs = new int[costs.Length];
            costs[(2 * start) + 1] = 0;
            for (bool hasChanged = true; hasChanged;)
            {
                hasChanged = false;
                for (int i = 0; i < arcs.Length; i++)
                {
                    if (costs[arcs[i].From] + arcs[i].Cost is Int128 offer && !(costs[arcs[i].To] <= offer))
                    {
                        (costs[arcs[i].To], lastArcs[arcs[i].To], hasChanged) = (offer, i, true);
                    }
                }
            }

            if (costs[2 * end] is not Int128 cost)
            {
                return totals;
            }

            totals.Add(Math.ScaleB((double)(total += cost), -shift));
            for (int at = 2 * end; at != (2 * start) + 1;)
            {
                (int from, int to, Int128 price) = arcs[lastArcs[at]];
                (arcs[lastArcs[at]], at) = ((to, from, -price), from);
            }
        }
    }

    /// <summary>The best route and all of its alternatives, in order, where no two routes tie.</summary>
    public List<(int[] Stops, double Cost)> Alternatives(int end, double apart)
    {
        (double[] costTo, int[] before) = Tree(start, (from, to) => Cost(from, to, from == start));
        (double[] costOn, int[] after) = Tree(end, (to, from) => Cost(from, to, isFirst: false));
        static IEnumerable<int> Chain(int[] next, int id) => id < 0 ? [] : Chain(next, next[id]).Prepend(id);

        List<(int[] Stops, double Cost)> routes =
            double.IsFinite(costTo[end]) ? [([.. Chain(before, end).Reverse()], costTo[end])] : [];
        double CostBy(int id) => costTo[id] + costOn[id];
        foreach (int id in _ids.Where(id => double.IsFinite(CostBy(id))).OrderBy(CostBy))
        {
            int[] stops = [.. Chain(before, id).Reverse(), .. Chain(after, after[id])];
            if (stops.Distinct().Count() == stops.Length
                && routes.SelectMany(route => route.Stops).All(stop => stop != id && rest.Length(id, stop) >= apart))
            {
                routes.Add((stops, CostBy(id)));
            }
        }

        return routes;
    }

    private (double[] Costs, int[] Parents) Tree(int root, Func<int, int, double> cost)
    {
        double[] costs = [.. _ids.Select(id => id == root ? 0 : double.PositiveInfinity)];
        int[] parents = [.. _ids.Select(_ => -1)];
        for (HashSet<int> left = [.. _ids]; left.Count > 0;)
        {
            int u = left.MinBy(id => costs[id]);
            left.Remove(u);
            foreach (int v in left.Where(v => costs[u] + cost(u, v) < costs[v]))
            {
                (costs[v], parents[v]) = (costs[u] + cost(u, v), u);
            }
        }

        return (costs, parents);
    }
}
