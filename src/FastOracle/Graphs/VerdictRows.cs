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
    private HashTable<long> _overflow = new(arena); // of the groups that are full

    public readonly Verdict this[int from, int to]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            uint* row = (uint*)_rows[NameOf(from)];
            uint* group = GroupOf(row, to);
            if (row != null && Holding(group, NameOf(to)) is uint found and not 0)
            {
                return (group[BitOperations.TrailingZeroCount(found)] & 1) == 0 ? Verdict.Allowed : Verdict.Refused;
            }

            return row == null || group[GroupSize - 1] == 0 ? Verdict.Unknown : (Verdict)_overflow[Veto.Key(from, to)];
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Prefetch(int from, int to) => Specialization.Prefetch(GroupOf((uint*)_rows[NameOf(from)], to));

    /// <summary>Adds a verdict that it does not have.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(int from, int to, Verdict verdict)
    {
        ref nint row = ref _rows.At(NameOf(from));
        row = row != 0 ? row : (nint)arena.Allocate(GroupSize << GroupShift, 0u);
        uint* group = GroupOf((uint*)row, to);
        if (Holding(group, 0) is uint vacant and not 0)
        {
            uint isRefused = verdict == Verdict.Refused ? 1u : 0;
            group[BitOperations.TrailingZeroCount(vacant)] = ((uint)NameOf(to) << 1) | isRefused;
        }
        else
        {
            _overflow.At(Veto.Key(from, to)) = (int)verdict;
        }
    }

    private static int NameOf(int id) => id - Stop.FreeTarget + 1;

    [MethodImpl(AggressiveInlining)]
    private static uint* GroupOf(uint* row, int to) =>
        row + (((ulong)NameOf(to) * Hashing.Multiplier >> (64 - GroupShift)) * GroupSize);

    [MethodImpl(AggressiveInlining)]
    private static uint Holding(uint* group, int name) =>
        Vector256.Equals(Vector256.Load(group) >>> 1, Vector256.Create((uint)name)).ExtractMostSignificantBits();
}
