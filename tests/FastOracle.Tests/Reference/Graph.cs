namespace FastOracle.Tests.Reference;

/// <summary>
/// The contract's graph, with every pair of points tried and nothing clever. It shares no code with the engine.
/// A null point is a free id.
/// </summary>
public sealed record Graph(IReadOnlyList<double[]?> Points, double Radius, double SphereRadius = 0)
{
    /// <summary>What the radius is multiplied by on leaving a point.</summary>
    public Func<int, double> Range { get; init; } = _ => 1;

    /// <summary>What a hop from a point costs besides its length.</summary>
    public Func<int, double> Toll { get; init; } = _ => 0;

    public Func<int, int, bool> Permits { get; init; } = (_, _) => true;

    /// <summary>For each axis; empty if none wraps.</summary>
    public double[] Periods { get; init; } = [];

    public double[] Weights { get; init; } = [];

    /// <summary>Negative for any number.</summary>
    public int MaxHops { get; init; } = -1;

    public bool FewestHops { get; init; }

    public double Power { get; init; } = 1;

    /// <summary>What the zones multiply a hop's cost by.</summary>
    public Func<int, int, double> Factor { get; init; } = (_, _) => 1;

    /// <summary>The least cost of a link that a route may take between two points, where there is one.</summary>
    public Dictionary<(int From, int To), double> Links { get; init; } = [];

    public static bool Agree(double got, double truth, int hops = 2000, double slack = 0) =>
        got == truth
        || (double.IsFinite(truth)
            && Math.Abs(got - truth) <= ((1e-12 + (hops * Math.Pow(2, -52))) * truth) + 1e-140 + slack);

    /// <summary>What lengths may be out by, besides rounding.</summary>
    public double Slack => SphereRadius > 0 ? 1e-9 : 1e-15 * Periods.Sum();

    /// <summary>What a cost may be out by, besides rounding: a power magnifies the error of each length.</summary>
    public double SlackOf(double cost) => Power == 1 ? Slack : Slack * Power * 10 * Math.Pow(cost, 1 - (1 / Power));

    public double Length(int a, int b) => Length(Points[a]!, Points[b]!);

    public double Length(double[] a, double[] b)
    {
        if (SphereRadius == 0)
        {
            double sum = 0;
            for (int axis = 0; axis < a.Length; axis++)
            {
                double step = a[axis] - b[axis];
                if (Periods.Length > 0 && Periods[axis] is > 0 and double period)
                {
                    step = Math.Abs((a[axis] % period) - (b[axis] % period)) % period;
                    step = Math.Min(step, period - step);
                }

                step *= Weights.Length > 0 ? Weights[axis] : 1;
                sum += step * step;
            }

            return Math.Sqrt(sum);
        }

        // Vincenty's formula for a sphere, which is well conditioned at every distance.
        (double sinA, double cosA) = double.SinCosPi(a[0] / 180);
        (double sinB, double cosB) = double.SinCosPi(b[0] / 180);
        (double sin, double cos) = double.SinCosPi((b[1] - a[1]) / 180);
        double across = double.Hypot(cosB * sin, (cosA * sinB) - (sinA * cosB * cos));
        return SphereRadius * Math.Atan2(across, (sinA * sinB) + (cosA * cosB * cos));
    }

    /// <summary>What a hop costs besides its toll, by the cheapest way; infinity if there is none.</summary>
    public double Travel(int a, int b) => Math.Min(
        Links.Count == 0 ? double.PositiveInfinity : Links.GetValueOrDefault((a, b), double.PositiveInfinity),
        !Allows(a, b)
            ? double.PositiveInfinity : (Power == 1 ? Length(a, b) : Math.Pow(Length(a, b), Power)) * Factor(a, b));

    /// <summary>Whether there is a hop between two points, a link included.</summary>
    public bool Joins(int a, int b) => Links.ContainsKey((a, b)) || Allows(a, b);

    public bool Allows(int a, int b) =>
        Points[a] is not null && Points[b] is not null
        && Length(a, b) <= (Range(a) == 0 ? 0 : Radius * Range(a)) && Permits(a, b);

    /// <summary>Dijkstra's search from some sources. Hops are counted only where they come first.</summary>
    public (int Hops, double Cost)[] From(params int[] sources)
    {
        var best = new (int Hops, double Cost)[Points.Count];
        bool[] done = new bool[Points.Count];
        Array.Fill(best, (int.MaxValue, double.PositiveInfinity));
        Array.ForEach(sources, source => best[source] = (0, 0));
        if (MaxHops >= 0)
        {
            return Enumerable.Range(0, MaxHops).Aggregate(best, (labels, _) => OneHopMore(labels));
        }

        while (true)
        {
            int u = -1;
            for (int v = 0; v < best.Length; v++)
            {
                u = !done[v] && best[v].Hops < int.MaxValue && (u < 0 || best[v].CompareTo(best[u]) < 0) ? v : u;
            }

            if (u < 0)
            {
                return best;
            }

            done[u] = true;
            for (int v = 0; v < best.Length; v++)
            {
                if (!done[v] && Travel(u, v) is double travel and < double.PositiveInfinity)
                {
                    (int, double) offer = (best[u].Hops + (FewestHops ? 1 : 0), best[u].Cost + Toll(u) + travel);
                    best[v] = offer.CompareTo(best[v]) < 0 ? offer : best[v];
                }
            }
        }
    }

    public double[] Distances(params int[] sources) => [.. From(sources).Select(label => label.Cost)];

    /// <summary>The least radius that connects a point to each other one, by Prim's method.</summary>
    public double[] ConnectingRadii(int source)
    {
        double[] best = [.. Points.Select((_, id) => id == source ? 0 : double.PositiveInfinity)];
        var left = Enumerable.Range(0, Points.Count).Where(id => Points[id] is not null).ToList();
        while (left.Count > 0)
        {
            int u = left.MinBy(id => best[id]);
            left.Remove(u);
            foreach (int v in left)
            {
                bool isLinked = Links.ContainsKey((u, v));
                double radius = Math.Max(best[u], isLinked || Length(u, v) == 0 ? 0 : Length(u, v) / Range(u));
                best[v] = radius < best[v] && (isLinked || Permits(u, v)) ? radius : best[v];
            }
        }

        return best;
    }

    /// <summary>Walks a route hop by hop. It throws at a hop that is not allowed, and returns the cost.</summary>
    public double Walk(IReadOnlyList<int> stops)
    {
        double cost = 0;
        for (int i = 1; i < stops.Count; i++)
        {
            cost += Joins(stops[i - 1], stops[i])
                ? Toll(stops[i - 1]) + Travel(stops[i - 1], stops[i])
                : throw new InvalidOperationException($"The hop from {stops[i - 1]} to {stops[i]} is not allowed.");
        }

        return cost;
    }

    private (int Hops, double Cost)[] OneHopMore((int Hops, double Cost)[] labels)
    {
        (int Hops, double Cost)[] next = [.. labels];
        foreach (int u in Enumerable.Range(0, labels.Length).Where(u => labels[u].Hops < int.MaxValue))
        {
            for (int v = 0; v < labels.Length; v++)
            {
                (int, double Cost) offer =
                    (labels[u].Hops + (FewestHops ? 1 : 0), labels[u].Cost + Toll(u) + Travel(u, v));
                next[v] = double.IsFinite(offer.Cost) && offer.CompareTo(next[v]) < 0 ? offer : next[v];
            }
        }

        return next;
    }
}
