using System.Diagnostics.CodeAnalysis;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>
/// A one-way hop between two points. It is in two lists: those that leave one, and those that reach the other.
/// </summary>
internal unsafe struct Link
{
    public ItemHeader Header;
    public double Cost;
    public End From;
    public End To;

    /// <summary>Its place in the list of all links.</summary>
    public int Index;

    [UnscopedRef]
    public ref End At(bool isArrival) => ref isArrival ? ref To : ref From;

    internal struct End
    {
        public int Id;
        public Link* Previous;
        public Link* Next;
    }
}

/// <summary>Each point's links, newest first.</summary>
internal sealed unsafe class LinkTable(NativeHeap heap) : IDisposable
{
    private SparseArray<nint> _leaving = new(heap);
    private SparseArray<nint> _arriving = new(heap);
    private NativeList<nint> _all = new(heap);

    /// <summary>The address of every link, in no order that lasts.</summary>
    public ReadOnlySpan<nint> All => _all.Span;

    public LayerCounts Layers { get; } = new();

    /// <summary>The newest link that arrives at a point, or else that leaves it; null if there is none.</summary>
    [MethodImpl(AggressiveInlining)]
    public Link* First(int id, bool isArrival) => (Link*)(isArrival ? _arriving[id] : _leaving[id]);

    /// <summary>Makes sure that adding a link between these points cannot fail.</summary>
    public void Reserve(int from, int to)
    {
        _ = _leaving.At(from);
        _ = _arriving.At(to);
        _all.Room(1);
    }

    public void Add(Link* link)
    {
        link->Index = _all.Count;
        _all.Add((nint)link);
        foreach (bool isArrival in (ReadOnlySpan<bool>)[false, true])
        {
            ref Link.End end = ref link->At(isArrival);
            end.Previous = null;
            end.Next = First(end.Id, isArrival);
            Head(end.Id, isArrival) = (nint)link;
            if (end.Next != null)
            {
                end.Next->At(isArrival).Previous = link;
            }
        }
    }

    public void Remove(Link* link)
    {
        var last = (Link*)_all[_all.Count - 1];
        last->Index = link->Index;
        _all[link->Index] = (nint)last;
        _all.Resize(_all.Count - 1);
        foreach (bool isArrival in (ReadOnlySpan<bool>)[false, true])
        {
            ref Link.End end = ref link->At(isArrival);
            if (end.Previous == null)
            {
                Head(end.Id, isArrival) = (nint)end.Next;
            }
            else
            {
                end.Previous->At(isArrival).Next = end.Next;
            }

            if (end.Next != null)
            {
                end.Next->At(isArrival).Previous = end.Previous;
            }
        }
    }

    public void Dispose()
    {
        _leaving.Dispose();
        _arriving.Dispose();
        _all.Dispose();
    }

    private ref nint Head(int id, bool isArrival) => ref isArrival ? ref _arriving.At(id) : ref _leaving.At(id);
}
