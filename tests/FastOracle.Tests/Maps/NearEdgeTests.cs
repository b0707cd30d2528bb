using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>
/// A block's own list of edges must say of each hop just what the whole polygon does, however closely the hop passes.
/// </summary>
[Parallelizable(ParallelScope.All)]
public unsafe class NearEdgeTests
{
    private const double Reach = 0.35;
    private const int Count = 160;

    private static readonly double[] Nudges = [0, 0, 1e-17, 1e-15, 1e-13, 1e-11, 1e-6, 0.1, 0.3];

    [Test]
    public void Listed_edges_agree_with_the_shape(
        [Values(ShapeKind.Polygon, ShapeKind.Geometry)] ShapeKind kind,
        [Values(0, 0.03)] double clearance,
        [Values(1, 1e-90, 1e-120, 1e140)] double scale)
    {
        (int blocked, int clear) = (0, 0);
        for (int seed = 0; seed < Effort.Of(6); seed++)
        {
            var random = new Random(seed);
            double offset = seed % 3 == 2 ? 1e6 : 0;
            double[] Placed(IEnumerable<double> numbers) => [.. numbers.Select(x => (x + offset) * scale)];
            double[][] rings = AnyRings(kind, random);
            using var it = new Subject(
                Placed(Enumerable.Range(0, Count).SelectMany(i => Beside(rings[i % 2], clearance, random))));
            Add(it.Oracle, kind, [.. rings.Select(Placed)]);
            (int Blocked, int Clear) hops = CheckAllHops(it.Oracle, Reach * scale, clearance * scale);
            (blocked, clear) = (blocked + hops.Blocked, clear + hops.Clear);
        }

        Assert.That(Math.Min(blocked, clear), Is.GreaterThan(1000));
    }

    /// <summary>The scene is so many degrees across, from a street to a continent. One lies near a pole.</summary>
    [Test]
    public void On_a_sphere_they_agree_too(
        [Values(ShapeKind.Polygon, ShapeKind.Geometry)] ShapeKind kind,
        [Values(0, 0.03)] double clearance,
        [Values(1e-3, 0.3, 6, 30)] double degrees)
    {
        const double KmInDegree = Oracle.EarthRadiusKm * Math.PI / 180;
        (int blocked, int clear) = (0, 0);
        for (int seed = 0; seed < Effort.Of(4); seed++)
        {
            var random = new Random(seed);
            double north = (seed % 4) switch { 0 => 0, 1 => 40, 2 => -30, _ => 90 - (1.5 * degrees) };
            double[] Placed(IEnumerable<double> numbers) => [.. numbers.Select((x, i) => i % 2 == 0
                ? north + (x * degrees)
                : 170 + (x * Math.Min(degrees / double.CosPi(north / 180), 40)))];
            double[][] rings = AnyRings(kind, random);
            using var it = Subject.OnEarth(
                Placed(Enumerable.Range(0, Count).SelectMany(i => Beside(rings[i % 2], clearance, random))));
            double[] Drawn(double[] ring) =>
                kind == ShapeKind.Polygon ? Placed(ring) : [.. Placed(ring).Chunk(2).SelectMany(Enumerable.Reverse)];
            Add(it.Oracle, kind, [.. rings.Select(Drawn)]);
            double unit = degrees * KmInDegree;
            (int Blocked, int Clear) hops = CheckAllHops(it.Oracle, Reach * unit, clearance * unit);
            (blocked, clear) = (blocked + hops.Blocked, clear + hops.Clear);
        }

        Assert.That(Math.Min(blocked, clear), Is.GreaterThan(500));
    }

    // A geometry's second part may be a line.
    private static double[][] AnyRings(ShapeKind kind, Random random)
    {
        double[] Ring(int vertices) => [.. Enumerable.Range(0, 2 * vertices).Select(_ => random.NextDouble())];
        return [Ring(random.Next(3, 7)), Ring(kind == ShapeKind.Polygon ? 3 : random.Next(2, 4))];
    }

    private static void Add(Oracle oracle, ShapeKind kind, double[][] rings)
    {
        double[] numbers = kind == ShapeKind.Polygon ? Hops.Rings(rings) : Hops.Parts(rings);
        oracle.AddObstacle(kind, numbers);
        oracle.AddZone(kind, numbers, 3);
    }

    // A place at a vertex, on an edge or in line with one, or at the clearance from there; and perhaps nudged.
    private static double[] Beside(double[] ring, double clearance, Random random)
    {
        int at = 2 * random.Next(ring.Length / 2);
        int next = (at + 2) % ring.Length;
        (double run, double rise) = (ring[next] - ring[at], ring[next + 1] - ring[at + 1]);
        double share = random.Next(4) == 0 ? 0 : (1.4 * random.NextDouble()) - 0.2;
        double aside = random.Next(-1, 2) * clearance / double.Hypot(run, rise);
        double Nudge() => random.GetItems(Nudges, 1)[0] * (random.NextDouble() - 0.5);
        (double x, double y) = (ring[at] + (share * run), ring[at + 1] + (share * rise));
        return [x - (aside * rise) + Nudge(), y + (aside * run) + Nudge()];
    }

    private static (int Blocked, int Clear) CheckAllHops(Oracle oracle, double reach, double clearance)
    {
        PointSet set = oracle.Set;
        using var arena = new Arena(set.Heap);
        var map = new MapView(set, oracle.Map);
        map.Start(new(set, arena, new() { Clearance = clearance }), arena);
        var surveyor = new Surveyor(set, map);
        (int blocked, int clear) = (0, 0);
        for (int id = 0; id < Count; id++)
        {
            int slot = set.Tree.SlotOf(id);
            Surroundings near = surveyor.Survey(set.Tree.BlockAt(Block.NumberOf(slot)), reach, withZones: true, arena);
            var locale = new Locale(&near, Block.LaneOf(slot));
            Point from = set.PointOf(id);
            Assert.That(map.FindBlocker(from, from) == null || locale.IsIn(near.CloseLanes), $"{id} is shut in");
            for (int other = 0; other < Count; other++)
            {
                Point to = set.PointOf(other);
                if (set.Metric.Length(from, to) > reach)
                {
                    continue;
                }

                bool isBlocked = map.FindBlocker(from, to) != null;
                (blocked, clear) = isBlocked ? (blocked + 1, clear) : (blocked, clear + 1);
                if (isBlocked != (map.FindBlocker(from, to, locale) != null)
                    || Math.Abs(map.FactorOf(from, to) - map.FactorOf(from, to, locale)) > 1e-14)
                {
                    Assert.Fail($"They differ on the hop from {id} to {other}.");
                }
            }
        }

        return (blocked, clear);
    }
}
