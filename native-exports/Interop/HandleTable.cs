using System.Diagnostics.CodeAnalysis;

namespace FastOracle.Native;

/// <summary>
/// Gives out the tokens that C holds in place of addresses. A token is a slot and a generation, and no two tokens
/// share a generation, so a stale one never names its slot's next tenant. A look-up takes no lock and writes nothing.
/// </summary>
internal static class HandleTable
{
    private const int SlotBits = 22;
    private const int SlotMask = (1 << SlotBits) - 1;

    private static readonly Lock s_writing = new();
    private static Slot[] s_slots = [];
    private static int s_firstFree;
    private static ulong s_generation;

    /// <summary>Takes a new handle over. If that fails, the caller still owns it.</summary>
    public static nuint Add(Handle handle)
    {
        lock (s_writing)
        {
            if (s_firstFree == s_slots.Length)
            {
                Grow();
            }

            ref Slot slot = ref s_slots[s_firstFree];
            handle.Token = (nuint)(++s_generation << SlotBits) | (uint)s_firstFree;
            s_firstFree = slot.NextFree;
            Volatile.Write(ref slot.Handle, handle);
            return handle.Token;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Find<T>(nuint token, string name)
        where T : Handle
    {
        Slot[] slots = Volatile.Read(ref s_slots);
        int index = (int)(token & SlotMask);
        if ((uint)index < (uint)slots.Length && Volatile.Read(ref slots[index].Handle) is T found
            && found.Token == token)
        {
            return found;
        }

        Refuse(token, name);
        return null;
    }

    /// <summary>Of two threads that remove one token, the second is refused.</summary>
    public static void Remove(nuint token, string name)
    {
        lock (s_writing)
        {
            Find<Handle>(token, name);
            int index = (int)(token & SlotMask);
            s_slots[index] = new Slot { NextFree = s_firstFree };
            s_firstFree = index;
        }
    }

    private static void Grow()
    {
        if (s_slots.Length > SlotMask)
        {
            throw new InsufficientMemoryException($"At most {SlotMask + 1} handles can exist at once.");
        }

        var slots = new Slot[Math.Max(16, 2 * s_slots.Length)];
        s_slots.CopyTo(slots, 0);
        for (int index = s_slots.Length; index < slots.Length; index++)
        {
            slots[index].NextFree = index + 1;
        }

        Volatile.Write(ref s_slots, slots);
    }

    [DoesNotReturn]
    private static void Refuse(nuint token, string name) => throw new InvalidHandleException(token == 0
        ? $"The {name} is null."
        : $"The {name} is not a live {name}: it was destroyed, is of another kind, or was never made.");

    private struct Slot
    {
        public Handle? Handle;
        public int NextFree;
    }
}
