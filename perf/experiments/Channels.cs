using System.Numerics;

namespace FastOracle.Experiments;

/// <summary>
/// The chance that no sequence of jumps crosses a channel whose boxes are each empty with chance q. The first box and
/// the last hold the route's ends. Each bit of a word is a trial of its own.
/// </summary>
internal static class Channels
{
    private const int K = 8;
    private const double C = 288 * 288;

    /// <summary>The chances q, in 256ths.</summary>
    private static readonly int[] Chances = [208, 176, 152, 128, 108, 90, 76, 64, 45, 32, 16, 8, 4, 2, 1];

    public static void Run(Page page)
    {
        (List<string[]> rows, List<Panel> panels) = ([], []);
        foreach (int dimension in Cloud.Dimensions)
        {
            int[][] channel = Lay(dimension);
            var random = new Random(dimension);
            (double Q, double Blocked)[] measured = [.. Chances
                .Select(chance => (Q: chance / 256.0, Blocked: Simulate(channel, chance, random)))
                .TakeWhile(point => point.Blocked > 0)];

            // All the boxes next to the first are empty, or all those next to the last.
            double Ends(double q) => 2 * Math.Pow(q, 1 << (dimension - 1));
            double Bound(double q) => Math.Pow(C * q, Math.Pow(2, dimension - 3));
            (double q, double blocked) = measured[^1];
            rows.Add([
                $"{dimension}", $"{q:0.####}", $"{blocked:0.0e0}", $"{Ends(q):0.0e0}", $"{Bound(q):0.0e0}",
                $"{Measure.Exponent(measured[^3..]):F1}", $"{Math.Pow(2, dimension - 3)}"]);
            panels.Add(new($"d = {dimension}", "q, the chance that a box is empty", "chance of no crossing"));
            panels[^1].Theory("the paper's bound", 1, [(1e-7, Bound(1e-7)), (1 / C, 1)]);
            panels[^1].Theory("an end is walled in", 4, [(q / 2, Ends(q / 2)), (0.5, Ends(0.5))]);
            panels[^1].Measured("simulated", 0, measured);
        }

        page.Write(
            ["d", "least q", "no crossing", "an end walled in", "the bound", "exponent of q", "the bound's"], rows);
        page.Draw(panels);
    }

    // The boxes in the order of their layers, each with those from which it can be jumped to.
    private static int[][] Lay(int dimension)
    {
        List<int[]> before = [[]];
        (int Number, int[] Z)[] last = [(0, new int[dimension - 1])];
        for (int k = 1; k <= 2 * K; k++)
        {
            int most = Math.Min(k, (2 * K) - k);
            IEnumerable<int[]> layer = [[]];
            for (int axis = 1; axis < dimension; axis++)
            {
                layer = layer.SelectMany(z =>
                    Enumerable.Range(0, most + 1).Select(int[] (i) => [.. z, (2 * i) - most]));
            }

            (int Number, int[] Z)[] next = [.. layer.Select((z, i) => (before.Count + i, z))];
            before.AddRange(next.Select(box => last
                .Where(from => from.Z.Zip(box.Z).All(z => Math.Abs(z.First - z.Second) == 1))
                .Select(from => from.Number).ToArray()));
            last = next;
        }

        return [.. before];
    }

    // It runs until it has seen 400 failures or its work is spent, and returns 0 with fewer than 20.
    private static double Simulate(int[][] channel, int chance, Random random)
    {
        ulong[] reached = new ulong[channel.Length];
        (long trials, long failures) = (0, 0);
        ulong state = (ulong)random.NextInt64();
        for (reached[0] = ulong.MaxValue; failures < 400 && trials * channel.Length < 2e9; trials += 64)
        {
            for (int box = 1; box < channel.Length; box++)
            {
                ulong any = 0;
                foreach (int from in channel[box])
                {
                    any |= reached[from];
                }

                reached[box] = box + 1 == channel.Length ? any : any & ~Empty(chance, ref state);
            }

            failures += BitOperations.PopCount(~reached[^1]);
        }

        return failures < 20 ? 0 : (double)failures / trials;
    }

    // Each bit is set with the chance, which is built from its binary digits. The generator is SplitMix64.
    private static ulong Empty(int chance, ref ulong state)
    {
        ulong bits = 0;
        for (int digit = BitOperations.TrailingZeroCount(chance); digit < 8; digit++)
        {
            ulong word = state += 0x9E3779B97F4A7C15;
            word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
            word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
            word ^= word >> 31;
            bits = ((chance >> digit) & 1) == 1 ? bits | word : bits & word;
        }

        return bits;
    }
}
