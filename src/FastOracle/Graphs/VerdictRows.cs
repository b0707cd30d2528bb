using System.Runtime.Intrinsics;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Graphs;

/// <summary>
/// Verdicts kept together by the start of their hops, for a veto that is asked about many hops of each point. A search
/// asks about few points at a time, so their rows stay in the cache, as a table of all hops would not. It is a mutable
/// struct: keep it in one field.
/// </summary>
internal unsafe struct VerdictRows(Arena arena)
{
    // A hop's end chooses one group of its start's row. An entry is that end above a bit for refusal, or 0 if vacant.
    private const int GroupShift = 3;
    private const int GroupSize = 8;

    private SparseArray<nint> _rows = new(arena);

    public readonly Verdict this[int from, int to]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            uint* row = (uint*)_rows[from];
            uint found = row == null ? 0 : Holding(GroupOf(row, to), NameOf(to));
            return found == 0 ? Verdict.Unknown
                : (GroupOf(row, to)[BitOperations.TrailingZeroCount(found)] & 1) == 0 ? Verdict.Allowed
                : Verdict.Refused;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Prefetch(int from, int to) => Specialization.Prefetch(GroupOf((uint*)_rows[from], to));

    /// <summary>Adds a verdict that it does not have, about a hop from a stored point, if there is room.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool TryAdd(int from, int to, Verdict verdict)
    {
        ref nint row = ref _rows.At(from);
        row = row != 0 ? row : (nint)arena.Allocate(GroupSize << GroupShift, 0u);
        uint* group = GroupOf((uint*)row, to);
        uint vacant = Holding(group, 0);
        if (vacant != 0)
        {
            group[BitOperations.TrailingZeroCount(vacant)] = (NameOf(to) << 1) | (verdict == Verdict.Refused ? 1u : 0);
        }

        return vacant != 0;
    }

    private static uint NameOf(int to) => (uint)(to - Stop.FreeTarget + 1);

    [MethodImpl(AggressiveInlining)]
    private static uint* GroupOf(uint* row, int to) =>
        row + (((ulong)NameOf(to) * Hashing.Multiplier >> (64 - GroupShift)) * GroupSize);

    [MethodImpl(AggressiveInlining)]
    private static uint Holding(uint* group, uint name) =>
        Vector256.Equals(Vector256.Load(group) >>> 1, Vector256.Create(name)).ExtractMostSignificantBits();
}
