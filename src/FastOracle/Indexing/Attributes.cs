using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>A value stored with each id. It takes no memory until one differs from the default.</summary>
internal sealed class Column<T>(NativeHeap heap, T fallback) : IDisposable where T : unmanaged, INumber<T>
{
    private SparseArray<T> _values = new(heap, fallback);

    public T Default { get; } = fallback;

    /// <summary>How many ids have a value of their own.</summary>
    public int InUse { get; private set; }

    /// <summary>No value is larger. It is the default again once none is in use.</summary>
    public T Ceiling { get; set; } = fallback;

    /// <summary>An id's value; the default for a negative id.</summary>
    public T this[int id] => _values[id];

    /// <summary>Makes sure that setting this id's value cannot fail.</summary>
    public void Reserve(int id) => _ = _values.At(id);

    public void Set(int id, T value)
    {
        T old = _values[id];
        if (value != old)
        {
            _values.At(id) = value;
            InUse += (value == Default ? 0 : 1) - (old == Default ? 0 : 1);
            Ceiling = InUse == 0 ? Default : T.Max(Ceiling, value);
        }
    }

    public void Dispose() => _values.Dispose();
}

/// <summary>What is stored with each point besides its place.</summary>
internal sealed class Attributes(NativeHeap heap) : IDisposable
{
    public Column<double> Costs { get; } = new(heap, 0);

    public Column<double> Ranges { get; } = new(heap, 1);

    public Column<uint> Categories { get; } = new(heap, 0);

    /// <summary>How often each id was removed, which tells a point from a later one with its id.</summary>
    public Column<uint> Removals { get; } = new(heap, 0);

    /// <summary>Forgets a removed point. <see cref="Removals"/> must have been reserved for it.</summary>
    public void Retire(int id)
    {
        Costs.Set(id, Costs.Default);
        Ranges.Set(id, Ranges.Default);
        Categories.Set(id, Categories.Default);
        Removals.Set(id, Removals[id] + 1);
    }

    public void Dispose()
    {
        Costs.Dispose();
        Ranges.Dispose();
        Categories.Dispose();
        Removals.Dispose();
    }
}
