namespace FastOracle.Memory;

/// <summary>Hands out uninitialised native memory on cache-line boundaries, or throws.</summary>
internal abstract unsafe class MemorySource
{
    public const int Alignment = 64;

    /// <exception cref="OutOfMemoryException">There is none, or the caller's limit would be passed.</exception>
    public abstract void* Allocate(long bytes);

    /// <summary>Gives memory back. Null is ignored.</summary>
    public abstract void Free(void* memory, long bytes);

    public T* Allocate<T>(long count) where T : unmanaged => (T*)Allocate(count * sizeof(T));

    public T* Allocate<T>(int count, T value) where T : unmanaged
    {
        T* items = Allocate<T>(count);
        new Span<T>(items, count).Fill(value);
        return items;
    }

    public T* Copy<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        T* items = Allocate<T>(values.Length);
        values.CopyTo(new Span<T>(items, values.Length));
        return items;
    }

    [MethodImpl(AggressiveInlining)]
    protected static long Rounded(long bytes) => (Math.Max(bytes, 1) + Alignment - 1) & -Alignment;
}
