using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>A route being put together: each stop's id, and a copy of where it was.</summary>
internal sealed unsafe class RouteBuffer(int dimension)
{
    private NativeList<int> _ids;
    private NativeList<double> _points;

    public int Count => _ids.Count;

    /// <summary>A stop. Its point is valid until the next is added.</summary>
    public Stop this[int index] => new(_ids[index], new(_points.Items + ((nint)index * dimension)));

    /// <summary>Starts an empty route buffer in an arena that was reset.</summary>
    public void Start(Arena arena)
    {
        _ids = new(arena);
        _points = new(arena);
    }

    public void Add(Stop stop)
    {
        stop.Point.CopyTo(_points.Room(dimension), dimension);
        _points.Resize(_points.Count + dimension);
        _ids.Add(stop.Id);
    }

    public void Set(int index, Stop stop)
    {
        _ids[index] = stop.Id;
        stop.Point.CopyTo(_points.Items + ((nint)index * dimension), dimension);
    }

    public void Truncate(int count)
    {
        _ids.Resize(count);
        _points.Resize(count * dimension);
    }

    /// <summary>Turns round the stops from an index on, which a search adds from the target backward.</summary>
    public void ReverseFrom(int index)
    {
        _ids.Span[index..].Reverse();
        double* last = _points.Items + _points.Count - dimension;
        for (double* first = _points.Items + ((nint)index * dimension); first < last; last -= 2 * dimension)
        {
            for (int axis = 0; axis < dimension; axis++, first++, last++)
            {
                (*first, *last) = (*last, *first);
            }
        }
    }
}
