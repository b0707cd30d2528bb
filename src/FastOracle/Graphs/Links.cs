using FastOracle.Maps;

namespace FastOracle.Graphs;

/// <summary>Which way a search takes hops.</summary>
[Flags]
internal enum Direction
{
    Forward = 1,

    /// <summary>From the targets, against the hops. A label is then the cost from its point, not to it.</summary>
    Backward = 2,

    /// <summary>
    /// Links count whichever way they lead, as for pieces and landmarks. Other hops are taken forward.
    /// </summary>
    BothWays = Forward | Backward,
}

/// <summary>A link, and the point at its far end.</summary>
internal readonly unsafe struct LinkStep(Link* link, int to)
{
    public long Id => link->Header.Id;

    public double Cost => link->Cost;

    public int To => to;
}

/// <summary>The links at one point that count for a query.</summary>
internal unsafe struct LinkWalk(LinkTable links, int id, Direction direction, uint ignoredLayers)
{
    private Link* _leaving = (direction & Direction.Forward) != 0 ? links.First(id, isArrival: false) : null;
    private Link* _arriving = (direction & Direction.Backward) != 0 ? links.First(id, isArrival: true) : null;

    public LinkStep Current { get; private set; }

    public readonly bool IsEmpty => _leaving == null && _arriving == null;

    public readonly LinkWalk GetEnumerator() => this;

    public bool MoveNext()
    {
        while (!IsEmpty)
        {
            bool isArrival = _leaving == null;
            ref Link* next = ref isArrival ? ref _arriving : ref _leaving;
            Link* link = next;
            next = link->At(isArrival).Next;
            if (link->Header.Counts(ignoredLayers))
            {
                Current = new(link, link->At(!isArrival).Id);
                return true;
            }
        }

        return false;
    }
}
