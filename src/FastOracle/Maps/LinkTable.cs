using System.Diagnostics.CodeAnalysis;
using FastOracle.Indexing;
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

    /// <summary>Its cost over its length, in whole <see cref="LinkTable.Grades"/> and at most 1.</summary>
    public int Grade;

    [UnscopedRef]
    public ref End At(bool isArrival) => ref isArrival ? ref To : ref From;

    internal struct End
    {
        public int Id;
        public Link* Previous;
        public Link* Next;
    }
}

/// <summary>
/// Each point's links, newest first. It also keeps track of the <em>short cuts</em>, which cost less than the straight
/// line, so that a search need not go through all links to learn of them.
/// </summary>
internal sealed unsafe class LinkTable(PointSet set) : IDisposable
{
    /// <summary>The parts into which it divides the rates of short cuts.</summary>
    public const int Grades = 64;

    private SparseArray<nint> _leaving = new(set.Heap);
    private SparseArray<nint> _arriving = new(set.Heap);
    private NativeList<nint> _all = new(set.Heap); // the short cuts come first
    private GradeCounts _graded;
    private int _shortCuts;

    /// <summary>The address of every link, in no order that lasts.</summary>
    public ReadOnlySpan<nint> All => _all.Span;

    /// <summary>The same for the short cuts, whether they are on or off.</summary>
    public ReadOnlySpan<nint> ShortCuts => _all.Span[.._shortCuts];

    /// <summary>No link costs less than this share of its length.</summary>
    public double LeastRate =>
        _shortCuts == 0 ? 1 : (double)((ReadOnlySpan<int>)_graded).IndexOfAnyExcept(0) / Grades;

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
        link->Grade = Grades;
        _all.Add((nint)link);
        Regrade(link);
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
        Regrade(link, Grades);
        Swap(link, _all.Count - 1);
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

    /// <summary>Takes note that some points have moved, and so that their links have other lengths.</summary>
    public void NoteMoved(ReadOnlySpan<long> ids)
    {
        foreach (long id in _all.Count == 0 ? [] : ids)
        {
            foreach (bool isArrival in (ReadOnlySpan<bool>)[false, true])
            {
                for (Link* link = First((int)id, isArrival); link != null; link = link->At(isArrival).Next)
                {
                    Regrade(link);
                }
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

    private void Regrade(Link* link)
    {
        double length = set.Metric.Length(set.PointOf(link->From.Id), set.PointOf(link->To.Id));
        Regrade(link, link->Cost < length ? Math.Min((int)(link->Cost / length * Grades), Grades - 1) : Grades);
    }

    private void Regrade(Link* link, int grade)
    {
        if (link->Grade < Grades)
        {
            _graded[link->Grade]--;
            Swap(link, --_shortCuts);
        }

        if ((link->Grade = grade) < Grades)
        {
            _graded[grade]++;
            Swap(link, _shortCuts++);
        }
    }

    private void Swap(Link* link, int index)
    {
        var other = (Link*)_all[index];
        (_all[link->Index], _all[index]) = ((nint)other, (nint)link);
        (other->Index, link->Index) = (link->Index, index);
    }

    /// <summary>How many short cuts have each grade.</summary>
    [InlineArray(Grades)]
    private struct GradeCounts
    {
        private int _first;
    }
}
