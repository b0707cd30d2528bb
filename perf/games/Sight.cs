using System.Diagnostics;

namespace FastOracle.Games.Benchmarks;

/// <summary>
/// A line of sight through the games package, against the walk along the grid that a game would write.
/// </summary>
internal static class Sight
{
    private const int Side = 512;
    private const int Lines = 100_000;
    private const int Rounds = 5;

    private static int Main()
    {
        var random = new Random(1);
        byte[] rock = Town(random);
        using var oracle = new Oracle(ReadOnlySpan<double>.Empty, 2);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.AddOccupancyGrid([0, 0], 1, [Side, Side], rock);
        return Compare(searcher, rock, 10, random) & Compare(searcher, rock, 30, random)
            & Compare(searcher, rock, Side, random) ? 0 : 1;
    }

    // The lines run between free places that are up to a range apart along each axis.
    private static bool Compare(Searcher searcher, byte[] rock, int range, Random random)
    {
        (double[] starts, double[] ends) = (new double[2 * Lines], new double[2 * Lines]);
        for (int i = 0; i < 2 * Lines; i += 2)
        {
            (starts[i], starts[i + 1]) = FreePlace(rock, Side / 2, Side / 2, Side / 2, random);
            (ends[i], ends[i + 1]) = FreePlace(rock, starts[i], starts[i + 1], range, random);
        }

        bool[] seen = new bool[Lines];
        (double[] costs, double[] batched) = (new double[Lines], new double[Lines]);
        var oneThread = new QueryOptions { Threads = 1 };
        (double walk, double single, double batch, long bytes) = (double.MaxValue, double.MaxValue, double.MaxValue, 0);
        for (int round = 0; round < Rounds; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            long time = Stopwatch.GetTimestamp();
            for (int i = 0; i < Lines; i++)
            {
                seen[i] = Sees(rock, starts[2 * i], starts[(2 * i) + 1], ends[2 * i], ends[(2 * i) + 1]);
            }

            walk = Math.Min(walk, Lap(ref time));
            for (int i = 0; i < Lines; i++)
            {
                costs[i] = searcher.HopCost(
                    Place.At(starts.AsSpan(2 * i, 2)), Place.At(ends.AsSpan(2 * i, 2)), double.PositiveInfinity);
            }

            single = Math.Min(single, Lap(ref time));
            searcher.HopCosts(Places.At(starts), Places.At(ends), double.PositiveInfinity, batched, oneThread);
            batch = Math.Min(batch, Lap(ref time));
            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        bool isRight = costs.SequenceEqual(batched) && costs.Select(double.IsFinite).SequenceEqual(seen);
        Console.Write(isRight ? "" : "  WRONG: the walk and the package disagree\n");
        string name = $"within {range} tiles";
        return isRight
            & Figure($"{name}: one call's time over a walk's", single / walk, 2, $"{single:F0} ns against {walk:F0} ns")
            & Figure($"{name}: the same in a batch", batch / walk, 2, $"{batch:F0} ns")
            & Figure($"{name}: bytes allocated", bytes, 0, $"{seen.Count(sees => sees) * 100 / Lines}% are clear");
    }

    private static bool Figure(string name, double value, double most, string detail)
    {
        Console.WriteLine($"  {name,-58} {value,9:G4}  <= {most,-6} {(value <= most ? "ok" : "SHORT"),-5}  {detail}");
        return value <= most;
    }

    // In nanoseconds for each line.
    private static double Lap(ref long time)
    {
        (long start, time) = (time, Stopwatch.GetTimestamp());
        return Stopwatch.GetElapsedTime(start, time).TotalNanoseconds / Lines;
    }

    // Amanatides and Woo's walk.
    private static bool Sees(byte[] rock, double fromX, double fromY, double toX, double toY)
    {
        (int x, int y) = ((int)fromX, (int)fromY);
        (int stepX, int stepY) = (toX > fromX ? 1 : -1, toY > fromY ? Side : -Side);
        (double perX, double perY) = (1 / Math.Abs(toX - fromX), 1 / Math.Abs(toY - fromY));
        double nextX = (stepX > 0 ? x + 1 - fromX : fromX - x) * perX;
        double nextY = (stepY > 0 ? y + 1 - fromY : fromY - y) * perY;
        int steps = Math.Abs((int)toX - x) + Math.Abs((int)toY - y);
        for (int cell = (y * Side) + x; rock[cell] == 0; steps--)
        {
            if (steps == 0)
            {
                return true;
            }

            if (nextX < nextY)
            {
                (nextX, cell) = (nextX + perX, cell + stepX);
            }
            else
            {
                (nextY, cell) = (nextY + perY, cell + stepY);
            }
        }

        return false;
    }

    private static (double X, double Y) FreePlace(byte[] rock, double x, double y, int range, Random random)
    {
        double u = x + (range * ((2 * random.NextDouble()) - 1));
        double v = y + (range * ((2 * random.NextDouble()) - 1));
        return u is >= 0 and < Side && v is >= 0 and < Side && rock[((int)v * Side) + (int)u] == 0
            ? (u, v)
            : FreePlace(rock, x, y, range, random);
    }

    // Houses cover about a quarter of it.
    private static byte[] Town(Random random)
    {
        byte[] rock = new byte[Side * Side];
        for (int house = 0; house < Side * Side / 800; house++)
        {
            (int width, int height) = (random.Next(4, 28), random.Next(4, 28));
            int corner = (random.Next(Side - height) * Side) + random.Next(Side - width);
            for (int row = 0; row < height; row++)
            {
                rock.AsSpan(corner + (row * Side), width).Fill(1);
            }
        }

        return rock;
    }
}
