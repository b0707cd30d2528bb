namespace FastOracle.Memory;

/// <summary>
/// Marks this thread as running the caller's code on behalf of an oracle, known by its heap. The oracle is then locked
/// and half-way through a call, so calling back into it is refused, where it would otherwise hang or corrupt it.
/// </summary>
internal readonly ref struct CallbackScope
{
    [ThreadStatic]
    private static List<NativeHeap>? _owners;

    private readonly List<NativeHeap> _stack;

    public CallbackScope(NativeHeap owner) => (_stack = _owners ??= []).Add(owner);

    /// <summary>Refuses any call on the oracle that is calling back, and a change to any oracle.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void RefuseReentry(NativeHeap owner, bool changes)
    {
        if (_owners is { Count: > 0 } owners && (changes || owners.Contains(owner)))
        {
            throw new InvalidOperationException(
                "A callback may not use the oracle that called it, or change any oracle.");
        }
    }

    public void Dispose() => _stack.RemoveAt(_stack.Count - 1);
}
