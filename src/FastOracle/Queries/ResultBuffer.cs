using FastOracle.Memory;

namespace FastOracle.Queries;

/// <summary>
/// Where a searcher's results go. For C# callers it is a managed array, so that a span kept too long reads old values
/// and never freed memory. For C callers it is native memory, which does not move and is counted.
/// </summary>
internal struct ResultBuffer<T>(MemorySource heap, bool isNative) : IDisposable where T : unmanaged
{
    private NativeList<T> _native = new(heap);
    private T[] _managed = [];

    /// <summary>Room for a result, in place of the last, of which it keeps so many items.</summary>
    public Span<T> Take(int count, int kept = 0)
    {
        if (isNative)
        {
            _native.Resize(kept);
            _native.Resize(count);
            return _native.Span;
        }

        if (_managed.Length < count)
        {
            Array.Resize(ref _managed, Math.Max(count, (int)Math.Clamp(2L * _managed.Length, 64, Array.MaxLength)));
        }

        return _managed.AsSpan(0, count);
    }

    public void Dispose()
    {
        _native.Dispose();
        _managed = [];
    }
}
