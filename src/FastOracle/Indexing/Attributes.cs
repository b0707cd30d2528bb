using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>A value stored with each id. It takes no memory until one differs from the default.</summary>
internal sealed class Column<T>(NativeHeap heap, T fallback) : IDisposable where T : unmanaged, INumber<T>
{
    /// <summary>The largest value is known for each run of so many ids, so finding it again reads few.</summary>
    private const int Run = 256;

    private SparseArray<T> _values = new(heap, fallback);
    private SparseArray<T> _ceilings = new(heap, fallback); // of each run
    private int _runs;

    public T Default { get; } = fallback;

    /// <summary>How many ids have a value of their own.</summary>
    public int InUse { get; private set; }

    /// <summary>The largest value, or the default if that is larger.</summary>
    public T Ceiling { get; private set; } = fallback;

    /// <summary>An id's value; the default for a negative id.</summary>
    public T this[int id] => _values[id];

    /// <summary>Makes sure that setting this id's value cannot fail.</summary>
    public void Reserve(int id)
    {
        _ = _values.At(id);
        _ = _ceilings.At(id / Run);
        _runs = Math.Max(_runs, (id / Run) + 1);
    }

    public void Set(int id, T value)
    {
        T old = _values[id];
        if (value == old)
        {
            return;
        }

        Reserve(id);
        _values.At(id) = value;
        InUse += (value == Default ? 0 : 1) - (old == Default ? 0 : 1);
        ref T ofRun = ref _ceilings.At(id / Run);
        ofRun = old == ofRun && old > value ? LargestOf(_values, id / Run * Run, Run, old) : T.Max(ofRun, value);
        Ceiling = old == Ceiling && old > ofRun ? LargestOf(_ceilings, 0, _runs, old) : T.Max(Ceiling, value);
    }

    /// <summary>
    /// Adds the ids whose values exceed one that is at least the default; or returns false at too many.
    /// </summary>
    public bool TryListAbove(T least, int most, ref NativeList<int> ids)
    {
        for (int run = 0; run < _runs && ids.Count <= most; run++)
        {
            for (int id = run * Run, end = _ceilings[run] > least ? id + Run : id; id < end; id++)
            {
                if (_values[id] > least)
                {
                    ids.Add(id);
                }
            }
        }

        return ids.Count <= most;
    }

    public void Dispose()
    {
        _values.Dispose();
        _ceilings.Dispose();
    }

    private T LargestOf(in SparseArray<T> values, int first, int count, T ceiling)
    {
        T largest = Default;
        for (int i = first; i < first + count && largest < ceiling; i++)
        {
            largest = T.Max(largest, values[i]);
        }

        return largest;
    }
}

/// <summary>What is stored with each point besides its place.</summary>
internal sealed class Attributes(NativeHeap heap) : IDisposable
{
    public Column<double> Costs { get; } = new(heap, 0);

    public Column<double> Ranges { get; } = new(heap, 1);

    public Column<uint> Categories { get; } = new(heap, 0);

    /// <summary>How often each id was given out again, which tells a point from a later one with its id.</summary>
    public Column<uint> Reuses { get; } = new(heap, 0);

    /// <summary>Forgets a removed point. That takes no memory.</summary>
    public void Retire(int id)
    {
        Costs.Set(id, Costs.Default);
        Ranges.Set(id, Ranges.Default);
        Categories.Set(id, Categories.Default);
    }

    public void Dispose()
    {
        Costs.Dispose();
        Ranges.Dispose();
        Categories.Dispose();
        Reuses.Dispose();
    }
}
