using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CommunityToolkit.HighPerformance;

namespace FastOracle.Simd;

/// <summary>A test of the lanes of one vector, which <see cref="Bits"/> runs across a block or a node.</summary>
internal interface ILaneTest
{
    /// <summary>A bit for each lane that passes, of the vector that starts at this lane.</summary>
    uint Test(int lane);
}

/// <summary>Sets of lanes, held as bit masks.</summary>
internal static unsafe class Bits
{
    // For each byte, the positions of its set bits, in order.
    private static readonly ushort[] Positions = TabulatePositions();

    /// <summary>Removes the lowest lane from a set, and returns it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Take(ref uint lanes)
    {
        int lane = BitOperations.TrailingZeroCount(lanes);
        lanes &= lanes - 1;
        return lane;
    }

    /// <summary>
    /// Writes <paramref name="first"/> plus the position of each set bit of a byte, and returns how many. It writes
    /// eight numbers whatever the count, which spares it a branch.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int Expand(uint eightBits, int first, int* target)
    {
        Vector128<ushort> wide = PositionsOf(eightBits);
        if (Avx2.IsSupported)
        {
            (Avx2.ConvertToVector256Int32(wide) + Vector256.Create(first)).Store(target);
            return BitOperations.PopCount(eightBits);
        }

        (Vector128.WidenLower(wide).AsInt32() + Vector128.Create(first)).Store(target);
        (Vector128.WidenUpper(wide).AsInt32() + Vector128.Create(first)).Store(target + 4);
        return BitOperations.PopCount(eightBits);
    }

    /// <summary>The same for sixteen bits. It may write sixteen numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public static nint ExpandSixteen(uint bits, int first, int* target)
    {
        int low = Expand(bits & 0xFF, first, target);
        return low + Expand(bits >> 8, first + 8, target + low);
    }

    /// <inheritdoc cref="Expand(uint, int, int*)"/>
    [MethodImpl(AggressiveInlining)]
    public static nint Expand(uint eightBits, int first, ushort* target)
    {
        (PositionsOf(eightBits) + Vector128.Create((ushort)first)).Store(target);
        return (nint)uint.PopCount(eightBits);
    }

    /// <summary>Writes a value into those of eight integers whose bit is set, without a branch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Mark(uint bits, int* eight, int value)
    {
        Vector256<int> own = Vector256.Create((int)bits) & Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        Vector256<int> isClear = Vector256.Equals(own, Vector256<int>.Zero);
        Vector256.ConditionalSelect(isClear, Vector256.Load(eight), Vector256.Create(value)).Store(eight);
    }

    /// <summary>Copies those of eight integers whose bit is set, without a branch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Copy(uint bits, uint* source, uint* target)
    {
        Vector256<uint> own = Vector256.Create(bits) & Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 128);
        Vector256<uint> isClear = Vector256.Equals(own, Vector256<uint>.Zero);
        Vector256.ConditionalSelect(isClear, Vector256.Load(target), Vector256.Load(source)).Store(target);
    }

    /// <summary>Turns up to 32 sets of sixteen lanes into, for each lane, the set of those sets that hold it.</summary>
    /// <param name="sets">The first set.</param>
    /// <param name="stride">The integers from one set to the next.</param>
    /// <param name="count">How many sets there are.</param>
    /// <param name="sixteen">Where the result goes.</param>
    public static void Transpose(uint* sets, int stride, int count, uint* sixteen)
    {
        Vector256<uint> lowLanes = Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 128);
        Vector256<uint> highLanes = lowLanes << 8;
        Vector256<uint> low = default;
        Vector256<uint> high = default;
        for (uint* next = sets + ((count - 1) * stride); next >= sets; next -= stride)
        {
            // A lane that is in the set compares as minus one.
            var set = Vector256.Create(*next);
            low = low + low - Vector256.Equals(set & lowLanes, lowLanes);
            high = high + high - Vector256.Equals(set & highLanes, highLanes);
        }

        low.Store(sixteen);
        high.Store(sixteen + 8);
    }

    /// <summary>1 if a set of up to 31 lanes has any, and otherwise 0, with no branch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static nint OneIfAny(uint lanes) => (nint)((0 - lanes) >> 31);

    /// <summary>Runs a test over eight lanes, unrolled.</summary>
    [MethodImpl(AggressiveInlining)]
    public static uint Of8<TV, TTest>(ref TTest test, int first = 0)
        where TV : struct, IVector<TV>
        where TTest : struct, ILaneTest, allows ref struct
    {
        uint bits = test.Test(first);
        if (TV.Count <= 4)
        {
            bits |= test.Test(first + 4) << 4;
        }

        if (TV.Count == 2)
        {
            bits |= (test.Test(first + 2) << 2) | (test.Test(first + 6) << 6);
        }

        return bits;
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> PositionsOf(uint eightBits)
    {
        Debug.Assert(eightBits < 256);
        return Vector128.LoadUnsafe(ref Positions.DangerousGetReference(), 8 * eightBits);
    }

    // Plain enough for the native compiler to run, so that no kernel has to ask whether the table is ready.
    private static ushort[] TabulatePositions()
    {
        ushort[] table = new ushort[8 * 256];
        for (int bits = 0; bits < 256; bits++)
        {
            for (int lane = 0, at = 8 * bits; lane < 8; lane++)
            {
                if ((bits & (1 << lane)) != 0)
                {
                    table[at++] = (ushort)lane;
                }
            }
        }

        return table;
    }
}
