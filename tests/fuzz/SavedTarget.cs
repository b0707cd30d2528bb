using System.Buffers.Binary;
using System.IO.Hashing;

namespace FastOracle.Fuzz;

/// <summary>The saved format: a file is refused, or gives an oracle that can be asked, changed and saved.</summary>
internal static class SavedTarget
{
    private const int HeaderBytes = 72;

    /// <summary>Makes the length and both checksums right, to reach the checks behind them.</summary>
    public static byte[] Repair(byte[] file)
    {
        if (file.Length >= HeaderBytes + sizeof(ulong))
        {
            BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(16), file.Length);
            Seal(file.AsSpan(0, HeaderBytes));
            Seal(file);
        }

        return file;

        static void Seal(Span<byte> bytes) =>
            BinaryPrimitives.WriteUInt64LittleEndian(bytes[^8..], XxHash3.HashToUInt64(bytes[..^8]));
    }

    public static void Run(byte[] file)
    {
        Oracle oracle;
        try
        {
            oracle = Oracle.Load(new MemoryStream(file), new() { MemoryLimit = 64 << 20 });
        }
        catch (InvalidDataException)
        {
            return;
        }

        using (oracle)
        {
            using Searcher searcher = oracle.CreateSearcher();
            Ask(oracle, searcher);
            oracle.Remove([.. Ids(oracle).Where(id => id % 3 == 0)]);
            Ask(oracle, searcher);
            for (int i = 0; i < 20; i++)
            {
                oracle.Insert([.. Enumerable.Repeat(0.5 * i, oracle.Dimension)]);
            }

            using Oracle again = Oracle.Load(new MemoryStream(Save(oracle)));
            Require(Save(again).SequenceEqual(Save(oracle)), "it saves otherwise after loading");
            oracle.Remove(Ids(oracle));
        }

        Require(oracle.BytesInUse == 0, "memory has leaked");
    }

    public static IEnumerable<byte[]> Seeds()
    {
        (int Count, int Dimension, OracleOptions Options)[] kinds =
        [
            (0, 1, default),
            (18, 2, new() { Index = IndexKind.Grid }),
            (5, 2, new() { SphereRadius = 50 }),
            (9, 5, default),
            (135, 1, default),
            (135, 2, default),
        ];
        foreach ((int count, int dimension, OracleOptions options) in kinds)
        {
            var random = new Random(count);
            double[] points = [.. Enumerable.Range(0, count * dimension)
                .Select(i => dimension == 1 ? i : 4 * random.NextDouble())];
            using var oracle = new Oracle(points, dimension, options);
            oracle.Prepare(dimension > 2 ? 4 : 1, new() { MemoryBudget = 2000 });
            yield return Save(oracle);
            if (count is > 0 and < 10)
            {
                oracle.Remove(1);
                oracle.SetCosts([0], [1]);
                oracle.SetRanges([2], [2]);
                oracle.SetCategories([3], [1]);
                yield return Save(oracle);
                AddMap(oracle);
                oracle.Prepare(1, new() { MemoryBudget = 2000 });
                yield return Save(oracle);
            }
        }
    }

    private static void AddMap(Oracle oracle)
    {
        double[] ball = [.. Enumerable.Repeat(2.0, oracle.Dimension), 0.5];
        oracle.SwitchObstacle(oracle.AddObstacle(ShapeKind.Ball, ball), false);
        oracle.AddZone(ShapeKind.Ball, ball, 2, new() { Layer = 3 });
        oracle.AddObstacle(ShapeKind.Polygon, [0, 0, 2, 0, 0, 2, double.NaN, double.NaN, 0.1, 0.1, 1, 0.1, 0.1, 1]);
        oracle.RemoveLink(oracle.AddLink(2, 3, 1));
        oracle.AddLink(0, 4, 0.5);
        if (oracle.SphereRadius == 0)
        {
            oracle.AddObstacle(ShapeKind.Box, [.. ball[..^1], .. ball[..^1].Select(low => low + 1)]);
            oracle.AddOccupancyGrid([3, 0], 0.5, [2, 2], [1, 0, 0, 1]);
        }
    }

    private static byte[] Save(Oracle oracle)
    {
        using var stream = new MemoryStream();
        oracle.Save(stream);
        return stream.ToArray();
    }

    private static long[] Ids(Oracle oracle) =>
        [.. Enumerable.Range(0, (int)oracle.IdBound).Select(id => (long)id).Where(oracle.Contains)];

    private static void Ask(Oracle oracle, Searcher searcher)
    {
        long[] ids = Ids(oracle);
        try
        {
            for (int i = 0; i < 8 && ids.Length > 0; i++)
            {
                (long from, long to, double radius) = (ids[i % ids.Length], ids[^1], i < 4 ? 1 : 3.5);
                Route route = searcher.Route(from, to, radius, new() { Method = (Method)(i % 4) });
                Require(route.Cost >= 0 && route.Ids.ToArray().All(oracle.Contains), "a route is no route");
            }

            searcher.Reach(
                ids.AsSpan(0, Math.Min(ids.Length, 1)), 1, new() { FewestHops = oracle.Index != IndexKind.Grid });
            if (ids.Length > 0)
            {
                searcher.DistancesTo(ids[0], 1, new double[oracle.IdBound]);
            }

            Require(oracle.GetMapIds().Select(oracle.GetMapItem).All(item => item.Factor >= 1), "an item is unsound");
            searcher.Nearest(new double[oracle.Dimension], 3);
        }
        catch (NotSupportedException) when (oracle.Index == IndexKind.Grid)
        {
            // The grid serves no costs or ranges, and the file may hold some.
        }
    }
}
