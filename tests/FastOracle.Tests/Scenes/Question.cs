using FastOracle.Graphs;
using FastOracle.Tests.Reference;

namespace FastOracle.Tests.Scenes;

/// <summary>What can set a question apart from a plain one.</summary>
public enum Twist
{
    FewestHops,
    HopCost,
    StopCosts,
    Ranges,
    FirstHop,
    FreeStart,
    FreeEnd,
    Waypoints,
    AvoidedIds,
    AvoidedCategories,
    Spheres,
    Boxes,
    Clearance,
    Veto,
    Partial,
    Budget,
    Limit,
    Tolerance,
    Power,
    Obstacles,
    Zones,
    Links,
    Layers,
    Prepared,
    Changes,
    Reloaded,
}

/// <summary>A query's ends and options, for the engine and for the reference alike.</summary>
public sealed record Question(World World, double Radius, int From, int To)
{
    private static readonly double[] Powers = [1.01, 1.5, 2, 2, 2.7, 3, 4, 9];

    private readonly Dictionary<(double[], double[], int), bool> _keptOut = [];
    private readonly Dictionary<(double[], double[], int), double> _factors = [];

    public double[]? FromAt { get; init; }

    public double[]? ToAt { get; init; }

    public int[] Via { get; init; } = [];

    public int[] Avoid { get; init; } = [];

    public uint AvoidCategories { get; init; }

    public (double[] Centre, double Radius)[] Spheres { get; init; } = [];

    public (double[] Low, double[] High)[] Boxes { get; init; } = [];

    public double Clearance { get; init; }

    public uint IgnoreLayers { get; init; }

    public double[] LayerWeights { get; init; } = [];

    /// <summary>The share of hops that the veto refuses; null for no veto.</summary>
    public double? VetoShare { get; init; }

    /// <summary>The share of points that the veto refuses; null for no such veto.</summary>
    public double? PointVetoShare { get; init; }

    public CheckMode Check { get; init; }

    public Verdicts? Verdicts { get; init; }

    public int Neighbors { get; init; } = -1;

    public int MaxHops { get; init; } = -1;

    public bool HasVeto => VetoShare is not null || PointVetoShare is not null;

    public Method Method { get; init; }

    public bool FewestHops { get; init; }

    public bool Partial { get; init; }

    public bool Smooth { get; init; }

    public double Snap { get; init; }

    public double Tank { get; init; } = double.PositiveInfinity;

    public int[] Refill { get; init; } = [];

    public double HopCost { get; init; }

    public double Power { get; init; } = 1;

    public double FirstHopRange { get; init; } = 1;

    public double Limit { get; init; } = double.PositiveInfinity;

    public double Tolerance { get; init; }

    public long Budget { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>The bits of the engine's guarantees that it must do without.</summary>
    public int Withdrawn { get; init; }

    public Searches Forced { get; init; }

    public Place Source => FromAt is null ? From : Place.At(FromAt);

    public Place Target => ToAt is null ? To : Place.At(ToAt);

    /// <summary>In the reference's graph, a free start and a free end come after every id.</summary>
    public int Start => FromAt is null ? From : World.Points.Count;

    public int End => ToAt is null ? To : World.Points.Count + 1;

    /// <summary>The options for one call, whose veto fails the test if it is asked about a hop twice.</summary>
    public QueryOptions Options => new()
    {
        Method = Method,
        FewestHops = FewestHops,
        Partial = Partial,
        Smooth = Smooth,
        Snap = Snap,
        Tank = Tank,
        Refill = Refill.AsLongs(),
        HopCost = HopCost,
        Power = Power,
        FirstHopRange = FirstHopRange,
        Limit = Limit,
        Tolerance = Tolerance,
        Budget = Budget,
        Threads = Threads,
        Withdrawn = (Guarantees)Withdrawn,
        Forced = Forced,
        Via = Via.AsLongs(),
        Avoid = Avoid.AsLongs(),
        AvoidCategories = AvoidCategories,
        KeepOutSpheres = Spheres.SelectMany(ball => ball.Centre.Append(ball.Radius)).ToArray(),
        KeepOutBoxes = Boxes.SelectMany(box => box.Low.Concat(box.High)).ToArray(),
        Clearance = Clearance,
        IgnoreLayers = IgnoreLayers,
        LayerWeights = LayerWeights,
        AllowHop = VetoShare is null ? null : NewVeto(),
        AllowPoint = PointVetoShare is null ? null : NewPointVeto(),
        Check = Check,
        Verdicts = Verdicts,
        Neighbors = Neighbors,
        MaxHops = MaxHops,
    };

    /// <summary>The options that prepare for this question's own graph.</summary>
    public PrepareOptions GraphOptions => new()
    {
        Neighbors = Neighbors,
        Clearance = Clearance,
        Power = Power,
        HopCost = HopCost,
        IgnoreLayers = IgnoreLayers,
        LayerWeights = LayerWeights,
    };

    /// <summary>Gives a world the twists that are stored with it, and draws a question with the rest.</summary>
    public static Question Draw(World world, double radius, params Twist[] twists)
    {
        Random random = world.Random;
        bool Has(Twist twist) => twists.Contains(twist);
        double Length(double most) => Math.Min(most * radius * (0.01 + random.NextDouble()), 1e149);

        // A power of a huge scene's lengths is refused.
        double power = Has(Twist.Power) && world.Scene.Shape != Shape.Huge ? random.GetItems(Powers, 1)[0] : 1;
        double Cost(double most) => power == 1 ? Length(most) : Length(most) * Math.Pow(radius, power - 1);

        // Lengths as small as a tiny scene's are not resolved, so no shape or limit can be drawn among them.
        bool isResolved = world.Scene.Shape != Shape.Tiny && radius > 0;
        int Items(Twist twist, int most) => isResolved && (Has(twist) || Has(Twist.Layers)) ? random.Next(1, most) : 0;
        world.Map.AddSome(MapItemKind.Obstacle, Items(Twist.Obstacles, 12), radius, () => 1);
        world.Map.AddSome(MapItemKind.Zone, Items(Twist.Zones, 6), radius, () => 1);
        world.Map.AddSome(
            MapItemKind.Link, Items(Twist.Links, 20), radius, () => Cost(random.GetItems([0, 1, 9], 1)[0]));
        for (int i = world.Map.Items.Count / 3; i > 0; i--)
        {
            world.Map.Change();
        }

        Store(world, radius, Has, Cost);
        if (Has(Twist.Reloaded))
        {
            world.Reload();
        }

        int balls = isResolved && (Has(Twist.Spheres) || Has(Twist.Clearance)) ? random.Next(1, 12) : 0;
        int boxes = isResolved && (Has(Twist.Boxes) || Has(Twist.Clearance)) ? random.Next(1, 12) : 0;
        double Beside(double x, int side) => Math.Clamp(x + (side * Length(0.4)), -1e150, 1e150);
        (double[], double[]) AnyBox(double[] at) =>
            ([.. at.Select(x => Beside(x, -1))], [.. at.Select(x => Beside(x, 1))]);
        bool isBounded = isResolved && !Has(Twist.FewestHops);
        return new(world, radius, world.AnyId(), world.AnyId())
        {
            Method = (Method)random.Next((int)Method.Dijkstra + 1),
            FewestHops = Has(Twist.FewestHops),
            HopCost = Has(Twist.HopCost) ? Cost(2) : 0,
            Power = power,
            FirstHopRange = Has(Twist.FirstHop) ? random.GetItems([0, 0.5, 0.7, 2, 3.5], 1)[0] : 1,
            FromAt = Has(Twist.FreeStart) ? world.AnyPlace() : null,
            ToAt = Has(Twist.FreeEnd) ? world.AnyPlace() : null,
            Via = Has(Twist.Waypoints) ? random.GetItems(world.SomeIds(3), random.Next(1, 4)) : [],
            Avoid = Has(Twist.AvoidedIds) ? world.SomeIds(1 + (world.Points.Count / 6)) : [],
            AvoidCategories = Has(Twist.AvoidedCategories) ? 0x8000_0001 : 0,
            Spheres = [.. Enumerable.Range(0, balls).Select(_ => (world.AnyPlace(), Length(0.4)))],
            Boxes = [.. Enumerable.Range(0, world.Scene.OnSphere ? 0 : boxes).Select(_ => AnyBox(world.AnyPlace()))],
            Clearance = Has(Twist.Clearance) ? Length(0.2) : 0,
            IgnoreLayers = Has(Twist.Layers) ? (uint)random.Next(1 << WorldMap.Layers) & (uint)random.Next() : 0,
            LayerWeights = Has(Twist.Layers) ? random.GetItems([0, 0.4, 1, 2.5], random.Next(3)) : [],
            VetoShare = Has(Twist.Veto) ? 0.9 * random.NextDouble() : null,
            Partial = Has(Twist.Partial),
            Budget = Has(Twist.Budget) ? random.Next(1, 60) : 0,
            Limit = Has(Twist.Limit) && isBounded ? Cost(8) : double.PositiveInfinity,
            Tolerance = Has(Twist.Tolerance) && isBounded ? random.GetItems([1e-3, 0.05, 1], 1)[0] : 0,
        };
    }

    /// <summary>Draws up to four of some twists. Some rounds add nearest neighbours, or a deep hierarchy.</summary>
    public static Question DrawInRound(World world, int round, Twist[] twists)
    {
        Question question = Draw(world, world.AnyRadius(6, 16), world.Random.GetItems(twists, round % 5));

        // On a sphere the reference cannot tell which of a lattice's neighbours tie.
        bool hasNeighbours = round % 9 == 0 && world.Scene is not { OnSphere: true, Shape: Shape.Lattice };
        question = question with { Neighbors = hasNeighbours ? 6 : -1 };
        if (round % 4 == 1 && question.Radius > 0)
        {
            world.Oracle.Prepare(question.Radius, question.GraphOptions with { LeafSize = 6 });
        }

        return question;
    }

    public bool IsAvoided(int id) =>
        Avoid.Contains(id) || (World.Categories.GetValueOrDefault(id) & AvoidCategories) != 0;

    /// <summary>The question's graph, in which hops from <paramref name="starts"/> are a route's first.</summary>
    public Graph GraphFrom(params int[] starts)
    {
        int count = World.Points.Count;
        Graph graph = World.Plain(Radius) with { Points = [.. World.Points, FromAt, ToAt], MaxHops = MaxHops };
        double tieOnSphere = World.Scene.OnSphere ? graph.Slack / 10 : 0;
        bool hasShapes = Spheres.Length + Boxes.Length > 0 || ItemsOf(MapItemKind.Obstacle).Any();
        double[] nearest = [.. graph.Points.Select((_, id) => LastNeighbourOf(graph, id))];
        bool[] isClosed = [.. Enumerable.Range(0, count + 2).Select(id => id == count || IsAvoided(id))];
        double[] ranges = [.. graph.Points.Select((_, id) =>
            World.Ranges.GetValueOrDefault(id, 1) * (starts.Contains(id) ? FirstHopRange : 1))];
        return graph with
        {
            FewestHops = FewestHops,
            Power = Power,
            Range = id => ranges[id],
            Toll = id => HopCost + (starts.Contains(id) ? 0 : World.Costs.GetValueOrDefault(id)),
            Permits = (a, b) => !isClosed[b] && a != count + 1
                && (Neighbors < 0 || graph.Length(a, b) <= Math.Max(nearest[a], nearest[b]) + tieOnSphere)
                && Passes(a < count ? a : -1, graph.Points[a]) && Passes(b < count ? b : -1, graph.Points[b])
                && Passes(a < count ? a : -1, b < count ? b : -1, graph.Points[a], graph.Points[b])
                && !(hasShapes && IsKeptOut(graph.Points[a]!, graph.Points[b]!)),
            Factor =
                ItemsOf(MapItemKind.Zone).Any() ? (a, b) => FactorOf(graph.Points[a]!, graph.Points[b]!) : (_, _) => 1,
            Links = ItemsOf(MapItemKind.Link)
                .Where(link => !isClosed[link.To])
                .GroupBy(link => (link.From, link.To))
                .ToDictionary(links => links.Key, links => links.Min(link => link.Value)),
        };
    }

    public RouteMatrix Matrix() => new(GraphFrom(Start), GraphFrom(), HopCost, Start);

    public bool Counts(Item item) => item.IsOn && (IgnoreLayers & (1 << item.Layer)) == 0;

    public bool IsKeptOut(double[] a, double[] b)
    {
        if (Spheres.Length + Boxes.Length + World.Map.Items.Count == 0)
        {
            return false;
        }

        int version = World.Map.Version;
        if (_keptOut.TryGetValue((a, b, version), out bool known))
        {
            return known;
        }

        Graph graph = World.Plain(0);
        return _keptOut[(a, b, version)] = _keptOut[(b, a, version)] =
            Spheres.Any(ball => KeptOut.ByBall(graph, a, b, ball.Centre, ball.Radius + Clearance))
            || Boxes.Any(box => KeptOut.ByBox(graph, a, b, box.Low, box.High, Clearance))
            || ItemsOf(MapItemKind.Obstacle).Any(item => item.Region!.Touches(graph, a, b, Clearance));
    }

    public override string ToString() => $"{World.Scene}, radius {Radius:R}, {Start} to {End}, {Method}";

    private static void Store(World world, double radius, Func<Twist, bool> has, Func<double, double> cost)
    {
        Random random = world.Random;
        int count = world.Points.Count;
        if (has(Twist.Prepared))
        {
            // Half the worlds have too little memory for a table of routes, which would answer before any search.
            int seed = world.Scene.Seed;
            PrepareOptions options = new()
            {
                MemoryBudget = seed % 2 == 0 ? 0 : 4096 + (200 * count),
                Keep = has(Twist.Changes) && seed % 3 != 0,
            };
            world.Oracle.Prepare(radius * random.GetItems([1, 1, 1.3, 2, 0.9], 1)[0], options);
        }

        for (int i = has(Twist.Changes) ? random.Next(1, 4) : 0; i > 0; i--)
        {
            world.Change(1 + (count / 5));
        }

        world.SetCosts(world.SomeIds(has(Twist.StopCosts) ? (count / 2) + 1 : 0), () => cost(random.Next(3)));
        world.SetRanges(
            world.SomeIds(has(Twist.Ranges) ? (count / 3) + 1 : 0), () => random.GetItems([0, 0.5, 1, 1.3, 2], 1)[0]);
        world.SetRanges([.. world.Ranges.Keys.Take(world.Scene.Seed % 3 == 0 ? 2 : 0)], () => 7);
        world.SetCategories(
            world.SomeIds(has(Twist.AvoidedCategories) ? (count / 3) + 1 : 0),
            () => random.GetItems<uint>([0, 1, 2, 6, 0x8000_0000], 1)[0]);
    }

    private IEnumerable<Item> ItemsOf(MapItemKind kind) =>
        World.Map.Items.Values.Where(item => item.Kind == kind && Counts(item));

    private double FactorOf(double[] a, double[] b)
    {
        int version = World.Map.Version;
        return _factors.TryGetValue((a, b, version), out double known) ? known
            : _factors[(a, b, version)] = _factors[(b, a, version)] = 1 + ItemsOf(MapItemKind.Zone).Sum(zone =>
                (zone.Layer < LayerWeights.Length ? LayerWeights[zone.Layer] : 1)
                * zone.Region!.ExtraOf(World.Plain(0), a, b, zone.Value));
    }

    private double LastNeighbourOf(Graph graph, int id) =>
        Neighbors < 0 || graph.Points[id] is null || Neighbors >= World.Ids.Length
            ? double.PositiveInfinity
            : World.Ids.Where(other => other != id).Select(other => graph.Length(id, other)).Order()
                .ElementAt(Neighbors - 1);

    private bool Passes(long id, ReadOnlySpan<double> point) =>
        PointVetoShare is not double share || IsOverShare(share, id, 7, point, point);

    // The verdict hangs on the direction, the ids and the places, so the engine must hand over each of them rightly.
    private bool Passes(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        VetoShare is not double share || IsOverShare(share, from, to, a, b);

    private static bool IsOverShare(double share, long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ulong hash = (ulong)((from * 1_000_003) + to);
        for (int i = 0; i < 2 * a.Length; i++)
        {
            hash = (hash + BitConverter.DoubleToUInt64Bits(i < a.Length ? a[i] : b[i - a.Length])) * 0xD6E8FEB86659FD93;
            hash ^= hash >> 32;
        }

        return hash % 1000 >= 1000 * share;
    }

    private AllowHopCallback NewVeto()
    {
        HashSet<(long, long)> asked = [];
        return (from, to, a, b) => asked.Add((from, to))
            ? Passes(from, to, a, b)
            : throw new InvalidOperationException($"{this}: the veto was asked about {from} to {to} twice.");
    }

    private AllowPointCallback NewPointVeto()
    {
        HashSet<long> asked = [];
        return (id, point) => asked.Add(id) || id < 0
            ? Passes(id, point)
            : throw new InvalidOperationException($"{this}: the veto was asked about {id} twice.");
    }
}
