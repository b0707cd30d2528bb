using System.Runtime.Intrinsics;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// A view of the blocks near a block, itself among them: their numbers, and for each the lanes that may reach it. The
/// memory of the lanes must be readable for a <see cref="Group"/> past their end.
/// </summary>
internal readonly unsafe struct NearList(int* numbers, ushort* lanes, int count)
{
    /// <summary>The entries that one vector tests.</summary>
    public const int Group = 16;

    public int* Numbers => numbers;

    public ushort* Lanes => lanes;

    public int Count => count;

    /// <summary>The integers that hold a list of so many entries.</summary>
    public static int IntsFor(int count) => count + ((count + Group + 1) / 2);

    /// <summary>A list in such room, whose entries are yet to be written.</summary>
    public static NearList In(int* room, int count) => new(room, (ushort*)(room + count), count);

    /// <summary>A bit for each block that a lane may reach, of the group that starts at an entry.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint ReachedBy(int lane, int first)
    {
        var bit = Vector256.Create((ushort)(1 << lane));
        uint reached = Vector256.Equals(Vector256.Load(lanes + first) & bit, bit).ExtractMostSignificantBits();
        int beyond = first + Group - count;
        return reached & (0xFFFFu >> (beyond & ~(beyond >> 31)));
    }

    public void CopyTo(NearList other)
    {
        new Span<int>(numbers, count).CopyTo(new(other.Numbers, other.Count));
        new Span<ushort>(lanes, count).CopyTo(new(other.Lanes, other.Count));
    }

    /// <summary>A copy with one more entry.</summary>
    public NearList With(int number, uint reaching, Arena arena)
    {
        NearList longer = In(arena.Allocate<int>(IntsFor(count + 1)), count + 1);
        CopyTo(longer);
        longer.Numbers[count] = number;
        longer.Lanes[count] = (ushort)reaching;
        return longer;
    }
}
