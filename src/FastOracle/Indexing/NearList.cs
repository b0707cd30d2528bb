using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// A view of the blocks near a block, itself among them: their numbers, and for each the lanes that may reach it. The
/// memory of the lanes must be readable for a <see cref="Group"/> past their end.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(int))]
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
    public uint ReachedBy(int lane, int first) => ReachedByAny(1u << lane, first);

    /// <summary>The same for any of some lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint ReachedByAny(uint some, int first)
    {
        Vector256<ushort> reaching = Vector256.Load(lanes + first) & Vector256.Create((ushort)some);
        uint unreached = Vector256.Equals(reaching, Vector256<ushort>.Zero).ExtractMostSignificantBits();
        int beyond = first + Group - count;
        return ~unreached & (0xFFFFu >> (beyond & ~(beyond >> 31)));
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
