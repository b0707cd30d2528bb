using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// Finds the number of some rank by counting, which moves nothing and has next to no branch to mispredict.
/// </summary>
internal static unsafe class Selection
{
    /// <summary>The room that the numbers need past their end. So many are ranked each against each.</summary>
    public const int Few = 16;

    /// <summary>Evenly spread numbers need three or four rounds. Ties may never be parted.</summary>
    private const int MostRounds = 8;

    /// <summary>
    /// One of some numbers, which it reorders. It has so many below it, unless they tie or are very unevenly spread.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static double Near(double* numbers, int count, int rank)
    {
        Pad(numbers + count, numbers[0]);
        if (count <= Few)
        {
            return AmongFew(numbers, count, rank);
        }

        (Lanes256 least, Lanes256 most) = (Lanes256.Load(numbers), Lanes256.Load(numbers));
        for (nint i = Lanes256.Count; i < count; i += Lanes256.Count)
        {
            Lanes256 next = Lanes256.Load(numbers + i);
            (least, most) = (Lanes256.Min(least, next), Lanes256.Max(most, next));
        }

        // Each guess goes a little past the rank, so that the farther end of the bracket is the one that moves.
        Pad(numbers + count, double.NaN);
        (double low, double high, int first, int end) = (Lanes256.MinAcross(least), Lanes256.MaxAcross(most), 0, count);
        for (int round = 0; round < MostRounds && end - first > Few; round++)
        {
            int aim = rank - first + (2 * rank < first + end ? Few / 4 : -Few / 4);
            double guess = low + ((high - low) * aim / (end - first));
            int below = CountBelow(numbers, count, Lanes256.Of(guess));
            (low, high, first, end) = below <= rank ? (guess, high, below, end) : (low, guess, first, below);
        }

        int kept = KeepBetween(numbers, count, Lanes256.Of(low), Lanes256.Of(high));
        return kept <= Few ? AmongFew(numbers, kept, rank - first) : numbers[kept / 2];
    }

    [MethodImpl(AggressiveInlining)]
    private static void Pad(double* end, double value)
    {
        for (int lane = 0; lane < Few; lane += Lanes256.Count)
        {
            Lanes256.Store(end + lane, Lanes256.Of(value));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Below(double* eight, Lanes256 limit) =>
        Lanes256.Below(Lanes256.Load(eight), limit) | (Lanes256.Below(Lanes256.Load(eight + 4), limit) << 4);

    [MethodImpl(AggressiveInlining)]
    private static int CountBelow(double* numbers, int count, Lanes256 limit)
    {
        int below = 0;
        for (nint i = 0; i < count; i += 8)
        {
            below += BitOperations.PopCount(Below(numbers + i, limit));
        }

        return below;
    }

    private static int KeepBetween(double* numbers, int count, Lanes256 low, Lanes256 high)
    {
        int* places = stackalloc int[count + Few];
        int kept = 0;
        for (int i = 0; i < count; i += Lanes256.Count)
        {
            Lanes256 next = Lanes256.Load(numbers + i);
            kept += Bits.Expand(Lanes256.AtMost(low, next) & Lanes256.AtMost(next, high), i, places + kept);
        }

        for (int i = 0; i < kept; i++)
        {
            numbers[i] = numbers[places[i]];
        }

        return kept;
    }

    // The greatest that has no more than so many below it.
    [MethodImpl(AggressiveInlining)]
    private static double AmongFew(double* numbers, int count, int rank)
    {
        Pad(numbers + count, double.NaN);
        (Lanes256 zero, Lanes256 one) = (Lanes256.Of(0), Lanes256.Of(1));
        Lanes256 best = Lanes256.Of(double.NegativeInfinity);
        for (int lane = 0; lane < Few; lane += Lanes256.Count)
        {
            (Lanes256 own, Lanes256 below) = (Lanes256.Load(numbers + lane), zero);
            for (int i = 0; i < Few; i += 2)
            {
                below += Lanes256.IfBelow(Lanes256.Of(numbers[i]), own, one, zero)
                    + Lanes256.IfBelow(Lanes256.Of(numbers[i + 1]), own, one, zero);
            }

            best = Lanes256.IfAtMost(below, Lanes256.Of(rank), Lanes256.IfBelow(best, own, own, best), best);
        }

        return Lanes256.MaxAcross(best);
    }
}
