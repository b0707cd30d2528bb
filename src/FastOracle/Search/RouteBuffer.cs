using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>A route being put together: each stop's id, and a copy of where it was.</summary>
internal sealed unsafe class RouteBuffer(int dimension)
{
    private readonly int _dimension = dimension;

    // A row for each stop: its id in the first number's place, and then its coordinates.
    private NativeList<double> _rows;

    public int Count { get; private set; }

    // A route that grows by legs or by slices is not gone through again each time. These count its first stops that
    // are as they were when it was last measured, checked against a change, and given to the caller.
    public int Measured { get; set; }

    public int Checked { get; set; }

    public int Published { get; set; }

    /// <summary>A stop. Its point is valid until the next is added.</summary>
    public Stop this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(*(int*)RowAt(index), new(RowAt(index) + 1));
    }

    /// <summary>Starts an empty route buffer in an arena that was reset.</summary>
    public void Start(Arena arena)
    {
        _rows = new(arena);
        Count = Measured = Checked = Published = 0;
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(Stop stop)
    {
        _rows.Resize(_rows.Count + _dimension + 1);
        Write(Count++, stop);
    }

    [MethodImpl(AggressiveInlining)]
    public void Set(int index, Stop stop)
    {
        Write(index, stop);
        DoubtFrom(index);
    }

    /// <summary>Takes note that the stops from an index on, or the hops into them, are not as they were.</summary>
    [MethodImpl(AggressiveInlining)]
    public void DoubtFrom(int index)
    {
        Measured = Math.Min(Measured, index);
        Checked = Math.Min(Checked, index);
        Published = Math.Min(Published, index);
    }

    public void Truncate(int count)
    {
        Count = count;
        DoubtFrom(count);
        _rows.Resize(count * (_dimension + 1));
    }

    /// <summary>Takes out the stops from one index up to another.</summary>
    public void Remove(int start, int end)
    {
        _rows.Span[(end * (_dimension + 1))..].CopyTo(_rows.Span[(start * (_dimension + 1))..]);
        Truncate(Count - (end - start));
        DoubtFrom(start);
    }

    /// <summary>Turns round the stops from an index on, which a search adds from the target backward.</summary>
    public void ReverseFrom(int index)
    {
        DoubtFrom(index);
        nint size = _dimension + 1;
        long* first = (long*)_rows.Items + (index * size);
        for (long* last = (long*)_rows.Items + _rows.Count - size; first < last; first += size, last -= size)
        {
            for (nint i = 0; i < size; i++)
            {
                (first[i], last[i]) = (last[i], first[i]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Write(int index, Stop stop)
    {
        double* row = RowAt(index);
        *(long*)row = stop.Id;
        stop.Point.CopyTo(row + 1, _dimension);
    }

    [MethodImpl(AggressiveInlining)]
    private double* RowAt(int index)
    {
        Debug.Assert((uint)index < (uint)Count);
        return _rows.Items + ((nint)index * (_dimension + 1));
    }
}
