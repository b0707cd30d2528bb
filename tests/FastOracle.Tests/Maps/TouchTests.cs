using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;
using Spot = (long X, long Y);

namespace FastOracle.Tests.Maps;

/// <summary>
/// On tiles, hops graze corners and run along edges all the time. Shapes are closed, so each such hop is refused, and
/// rounding may not decide otherwise.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class TouchTests
{
    private const int Side = 11;
    private const int Count = Side * Side;

    private delegate bool Blocks(Spot from, Spot to);

    [Test]
    public void On_whole_numbers_every_touch_is_decided_exactly(
        [Values] ShapeKind kind, [Values(0, 1, 2)] int clearance, [Values(2, 3, 5)] int dimension)
    {
        var random = new Random((100 * (int)kind) + (10 * clearance) + dimension);
        int blocked = 0;
        for (int round = 0; round < Effort.Of(12); round++)
        {
            double[] zeros = new double[dimension - 2];
            using var it = new Subject([.. Layouts.Lattice(Side).Chunk(2).SelectMany(p => p.Concat(zeros))], dimension);
            Blocks blocks = AddObstacle(it.Oracle, kind, clearance, zeros, random);
            double radius = new[] { 1.5, 5, 15 }[round % 3];
            double[] truth = AllDistances(blocks, radius);
            blocked += truth.Count(double.IsInfinity);
            long[] ids = [.. Enumerable.Range(0, Count).Select(id => (long)id)];
            double[] got = new double[Count * Count];
            it.Searcher.Matrix(ids, ids, radius, got, new() { Clearance = clearance, Threads = 1 });
            string shape = $"radius {radius}, {string.Join(' ', it.Oracle.GetMapItem(0).Numbers.ToArray())}";
            Assert.That(got, Is.EqualTo(truth).Within(1e-11), shape);

            it.Oracle.Prepare(round % 2 == 0 ? radius : 0);
            for (int i = 0; i < 100; i++)
            {
                int pair = random.Next(Count * Count);
                double cost = it.Searcher.Distance(pair / Count, pair % Count, radius, new() { Clearance = clearance });
                Assert.That(cost, Is.EqualTo(truth[pair]).Within(1e-11), $"pair {pair}, {shape}");
            }
        }

        Assert.That(blocked, Is.Positive);
    }

    [Test]
    public void A_ball_of_no_size_stops_every_hop_through_it()
    {
        using var it = new Subject([]);
        it.Oracle.AddObstacle(ShapeKind.Ball, [0, 0, 0]);
        for (int length = 1; length < 120; length++)
        {
            Assert.That(it.Allows([-1, -2], [length, 2 * length]), Is.False, $"{length}");
            Assert.That(it.Allows([-1, -2], [length, (2 * length) + 1]), Is.True, $"{length}");
        }
    }

    /// <summary>The hop runs along (4, 3), and passes the origin at a distance of exactly 5.</summary>
    [Test]
    public void A_slanted_tangent_touches([Values] ShapeKind kind, [Values(-400, 0, 400)] int exponent)
    {
        double unit = Math.ScaleB(1, exponent);
        using var it = new Subject([]);
        _ = kind switch
        {
            ShapeKind.Ball => it.Oracle.AddObstacle(kind, [0, 0, 0]),
            ShapeKind.Box => it.Oracle.AddObstacle(kind, [0, -unit, unit, 0]),
            ShapeKind.Polygon or ShapeKind.Geometry => it.Oracle.AddObstacle(kind, [0, 0, unit, 0, 0, -unit]),
            _ => it.Oracle.AddOccupancyGrid([0, -unit], unit, [1, 1], [1]),
        };
        for (int step = 0; step < 400; step++)
        {
            double[] At(int moment) => [(-3 + (4 * moment)) * unit, (4 + (3 * moment)) * unit];
            (double[] from, double[] to) = (At(-1 - (step % 20)), At(1 + (step / 20)));
            Assert.That(it.Allows(from, to, new() { Clearance = 5 * unit }), Is.False, $"{step}");
            Assert.That(it.Allows(from, to, new() { Clearance = (5 - 1e-13) * unit }), Is.True, $"{step}");
        }
    }

    /// <summary>Whatever rounding makes of a place on the edge, every hop to it must go by that.</summary>
    [Test]
    public void No_hop_reaches_a_place_that_counts_as_inside([Values(ShapeKind.Ball, ShapeKind.Box)] ShapeKind kind)
    {
        var random = new Random(1);
        using var it = new Subject([]);
        it.Oracle.AddObstacle(kind, kind == ShapeKind.Ball ? [0.1, 0.7, 0] : [0, 0, 0.1, 0.7]);
        int inside = 0;
        for (int round = 0; round < 500; round++)
        {
            (double sin, double cos) = Math.SinCos(1.5 * random.NextDouble());
            double[] edge = [0.1 + (0.3 * cos), 0.7 + (0.3 * sin)];
            double[] away = [edge[0] + (9 * cos) - (7 * sin), edge[1] + (9 * sin) + (7 * cos)];
            bool isInside = !it.Allows(edge, [.. edge], new() { Clearance = 0.3 });
            inside += isInside ? 1 : 0;
            Assert.That(it.Allows(away, edge, new() { Clearance = 0.3 }), Is.EqualTo(!isInside), $"{round}");
        }

        Assert.That(inside, Is.InRange(50, 450));
    }

    private static Blocks AddObstacle(Oracle oracle, ShapeKind kind, int clearance, double[] zeros, Random random)
    {
        Spot Any() => (random.Next(Side), random.Next(Side));
        Spot low = (random.Next(1, Side - 3), random.Next(1, Side - 3));
        Spot[][][] polygons;
        switch (kind)
        {
            case ShapeKind.Ball:
                int radius = random.Next(3);
                oracle.AddObstacle(kind, [low.X, low.Y, .. zeros, radius]);
                return (from, to) => WholePlane.IsNear(from, to, low, radius + clearance);
            case ShapeKind.Box:
                Spot high = (low.X + random.Next(3), low.Y + random.Next(3));
                oracle.AddObstacle(kind, [low.X, low.Y, .. zeros, high.X, high.Y, .. zeros]);
                polygons = [[WholePlane.Rectangle(low, high)]];
                break;
            case ShapeKind.Polygon:
                Spot[] wall = [Any(), low, low];
                Spot[][] rings = random.Next(2) == 0 ? [wall] : [wall, [Any(), Any(), Any(), Any()]];
                static double[] Numbers(Spot[] ring) => [.. ring.SelectMany(spot => new double[] { spot.X, spot.Y })];
                oracle.AddObstacle(kind, Hops.Rings([.. rings.Select(Numbers)]));
                polygons = [rings];
                break;
            case ShapeKind.Geometry:
                polygons = [[[Any(), low]], [[Any(), Any(), low], [Any()]], [[Any(), Any(), Any()]]];
                oracle.AddObstacle(
                    kind, Hops.Parts([.. polygons.Select(part => Hops.Rings([.. part.Select(Numbers)]))]));
                break;
            default:
                const int Width = 7, Height = 5;
                byte[] cells = [.. Enumerable.Range(0, Width * Height).Select(_ => (byte)(random.Next(9) / 8))];
                oracle.AddOccupancyGrid([2, 3], 1, [Width, Height], cells);
                polygons =
                [
                    .. from cell in Enumerable.Range(0, cells.Length)
                       where cells[cell] != 0
                       let corner = (X: 2 + (cell % Width), Y: 3 + (cell / Width))
                       select new[] { WholePlane.Rectangle(corner, (corner.X + 1, corner.Y + 1)) },
                ];
                break;
        }

        return (from, to) => polygons.Any(rings => WholePlane.IsNear(from, to, rings, clearance));
    }

    // By Floyd and Warshall, in rows.
    private static double[] AllDistances(Blocks blocks, double radius)
    {
        double[] distances = new double[Count * Count];
        for (int pair = 0; pair < distances.Length; pair++)
        {
            (Spot from, Spot to) = ((pair / Count % Side, pair / Count / Side), (pair % Side, pair % Count / Side));
            double length = double.Hypot(to.X - from.X, to.Y - from.Y);
            distances[pair] = from == to || (length <= radius && !blocks(from, to)) ? length : double.PositiveInfinity;
        }

        for (int via = 0; via < Count; via++)
        {
            for (int pair = 0; pair < distances.Length; pair++)
            {
                double through = distances[pair - (pair % Count) + via] + distances[(via * Count) + (pair % Count)];
                distances[pair] = Math.Min(distances[pair], through);
            }
        }

        return distances;
    }
}
