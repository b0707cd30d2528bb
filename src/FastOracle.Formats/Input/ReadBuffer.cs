using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastOracle.Formats.Input;

/// <summary>
/// A list in native memory. The C library grows a large block by remapping it, so growth neither copies nor holds
/// two blocks at once. Invariant: the first Count of _capacity items are set. Growth and disposal void its spans.
/// </summary>
internal sealed unsafe class ReadBuffer<T> : IDisposable
    where T : unmanaged
{
    private T* _items;
    private int _capacity;

    public int Count { get; private set; }

    public Span<T> Span => new(_items, Count);

    /// <summary>Adds items, which the caller must set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Append(int count)
    {
        Debug.Assert(count >= 0 && Count <= _capacity);
        if (count > _capacity - Count)
        {
            Grow((long)Count + count);
        }

        Count += count;
        return new Span<T>(_items + Count - count, count);
    }

    public void Dispose()
    {
        NativeMemory.Free(_items);
        _items = null;
        _capacity = Count = 0;
    }

    private void Grow(long needed)
    {
        if (needed > int.MaxValue)
        {
            throw new PointFileException($"The file is past the limit of {int.MaxValue:N0} numbers.");
        }

        int capacity = (int)Math.Min(int.MaxValue, Math.Max(needed, Math.Max(1024, _capacity * 3L / 2)));
        _items = (T*)NativeMemory.Realloc(_items, (nuint)capacity * (nuint)sizeof(T));
        _capacity = capacity;
    }
}
