using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>What a hierarchy is built to do, and within what.</summary>
/// <param name="LeafSize">A region of so many points is not cut.</param>
/// <param name="MostBytes">Its budget.</param>
/// <param name="IsKept">Its nodes will change their rows, so each has memory of its own.</param>
internal readonly record struct HierarchyOptions(int LeafSize, long MostBytes, bool IsKept);

/// <summary>
/// A nested dissection of a graph: a tree of <see cref="Separator"/>s, each with dense tables of costs. Every hop joins
/// a node's own point to one of its rows, so a route climbs from each end to a node that they share. It goes by ids,
/// since slots move. Its tables depend on its tree and on the graph alone, and not on when they were filled.
/// </summary>
internal sealed unsafe class Hierarchy : IPreparedPart
{
    public const int Root = 0;

    /// <summary>By id.</summary>
    public NativeList<Position> Positions;

    private readonly PointSet _set;
    private readonly Lock _filling = new();
    private readonly Refiller _refiller;
    private NativeList<Separator> _nodes;
    private NativeList<int> _freeNodes;
    private byte* _slab; // the blocks of all nodes, unless it is kept
    private long _slabBytes;
    private long _nodeBytes;
    private long _currentAt;

    public Hierarchy(PointSet set, Map map, PreparedRadius prepared, HierarchyOptions options)
    {
        (_set, Options) = (set, options);
        (Positions, _nodes, _freeNodes) = (new(set.Heap), new(set.Heap), new(set.Heap));
        Math = MinPlus.Create(set.Kind);
        Marks = new(this, set);
        _currentAt = set.Changes.Count;
        _refiller = new(this, set, map, prepared);
    }

    public HierarchyOptions Options { get; }

    public MinPlus Math { get; }

    public LandmarkMarks Marks { get; }

    /// <summary>It keeps its rims' costs, so that a node can be filled again by itself.</summary>
    public bool CanRefill { get; set; }

    /// <summary>About what a hop costs.</summary>
    public double TypicalCost { get; set; }

    /// <summary>Some points had costs or ranges when it was built.</summary>
    public bool HadValues { get; set; }

    /// <summary>Its tables are those of the graph as it is now, or will be once it has caught up.</summary>
    public bool IsExact => CanRefill || _currentAt == _set.Changes.Count;

    public bool IsDisposed => _nodes.Count == 0;

    public bool IsOneWay => this[Root]->IsOneWay;

    /// <summary>Every node's number is below this.</summary>
    public int NodeBound => _nodes.Count;

    public int Count => _nodes.Count - _freeNodes.Count;

    public long Bytes =>
        Interlocked.Read(ref _nodeBytes) + ((long)Count * sizeof(Separator))
        + ((long)Positions.Count * sizeof(Position)) + Marks.Bytes;

    /// <summary>A node, until another is added.</summary>
    public Separator* this[int number]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Debug.Assert((uint)number < (uint)_nodes.Count);
            return _nodes.Items + number;
        }
    }

    public Position PositionOf(int id) => id < Positions.Count ? Positions[id] : Position.None;

    public Fit FitTo(HopGraph graph, PreparedRadius prepared)
    {
        ref readonly HopRules rules = ref graph.Rules;
        PreparedKey key = prepared.Key;
        if (prepared.IsForOneCall || (IsExact && key.Names(rules) && !graph.HasAvoided && !graph.HasVeto
            && rules.Map.OwnShapes == null && rules.FirstHopRange >= 1 && !rules.FewestHops))
        {
            return Fit.Exact;
        }

        // Changes that may make a route cheaper drop the radius, but for those of costs and ranges.
        bool stillBounds = IsExact || (!HadValues && graph.MaxReach <= key.Radius);
        return stillBounds && rules.FirstHopRange <= 1 && key.IsLooserThan(rules) ? Fit.Bounds : Fit.None;
    }

    public bool CatchUp(WorkCounters counters, long untilScanned)
    {
        long now = _set.Changes.Count;
        if (Volatile.Read(ref _currentAt) == now || !CanRefill)
        {
            return true;
        }

        lock (_filling)
        {
            if (_currentAt != now && _refiller.TryRun(counters, untilScanned))
            {
                Volatile.Write(ref _currentAt, now);
            }

            return _currentAt == now;
        }
    }

    /// <summary>For a loaded one that could not follow the changes before it was saved.</summary>
    public void FallBehind() => _currentAt = -1;

    /// <summary>Has a node filled again before the next search. Its parent must link any new rows.</summary>
    public void MarkDue(int number, bool hasNewRows = true)
    {
        this[number]->IsDue = this[number]->IsChanged = true;
        this[number == Root ? Root : this[number]->Parent]->IsChanged |= hasNewRows;
        for (; number != Separator.None && !this[number]->HasDue; number = this[number]->Parent)
        {
            this[number]->HasDue = true;
        }
    }

    /// <summary>Adds a node that has no memory yet, and returns its number.</summary>
    public int Add(in Separator node)
    {
        _freeNodes.Room(_nodes.Count + 1 - _freeNodes.Count);
        if (_freeNodes.Count == 0)
        {
            _nodes.Add(node);
            return _nodes.Count - 1;
        }

        int number = _freeNodes.Span[^1];
        _freeNodes.Resize(_freeNodes.Count - 1);
        _nodes[number] = node;
        return number;
    }

    public void Remove(int number)
    {
        Free(this[number]);
        _nodes[number] = default;
        _freeNodes.Add(number);
    }

    /// <summary>Gives every node its memory, after the first were added.</summary>
    public void AllocateAll()
    {
        Separator* end = _nodes.Items + _nodes.Count;
        for (Separator* node = _nodes.Items; node < end; node++)
        {
            if (Options.IsKept)
            {
                Allocate(node);
            }
            else
            {
                _slabBytes += node->Bytes + (CanRefill ? node->RimEntries * sizeof(double) : 0);
            }
        }

        // One slab lies in huge pages, which spares most misses of the TLB. Rims' costs go last, away from searches.
        _slab = Options.IsKept ? null : (byte*)_set.Heap.Allocate(_slabBytes);
        _nodeBytes += _slabBytes;
        byte* tables = _slab;
        double* rims = (double*)(_slab + _slabBytes);
        for (Separator* node = _nodes.Items; node < end && !Options.IsKept; tables += node++->Bytes)
        {
            node->Place(tables);
            node->RimCosts = CanRefill && node->RimEntries > 0 ? rims -= node->RimEntries : null;
        }
    }

    public void Allocate(Separator* node)
    {
        node->Place(_set.Heap.Allocate(node->Bytes));
        _nodeBytes += node->Bytes;
    }

    /// <summary>Gives back a node's memory. It may be a copy of a node that now has other rows.</summary>
    public void Free(Separator* node)
    {
        FreeRim(node);
        if (node->Ids != null && !IsInSlab(node->Ids))
        {
            _set.Heap.Free(node->Ids, node->Bytes);
            _nodeBytes -= node->Bytes;
        }

        node->Ids = null;
    }

    /// <summary>Gives back the memory that the nodes had at first, once all have other.</summary>
    public void FreeSlab()
    {
        _set.Heap.Free(_slab, _slabBytes);
        _nodeBytes -= _slab == null ? 0 : _slabBytes;
        _slab = null;
        _slabBytes = 0;
    }

    /// <summary>The memory for a node's rim's costs. Threads may ask for different nodes' at once.</summary>
    public double* RoomForRim(Separator* node)
    {
        if (node->RimCosts == null)
        {
            node->RimCosts = _set.Heap.Allocate<double>(node->RimEntries);
            Interlocked.Add(ref _nodeBytes, node->RimEntries * sizeof(double));
        }

        return node->RimCosts;
    }

    public void FreeRim(Separator* node)
    {
        if (node->RimCosts != null && !IsInSlab(node->RimCosts))
        {
            _set.Heap.Free(node->RimCosts, node->RimEntries * sizeof(double));
            Interlocked.Add(ref _nodeBytes, -node->RimEntries * sizeof(double));
        }

        node->RimCosts = null;
    }

    public void Dispose()
    {
        for (int number = 0; number < _nodes.Count; number++)
        {
            Free(this[number]);
        }

        FreeSlab();
        _nodes.Dispose();
        _freeNodes.Dispose();
        Positions.Dispose();
        Marks.Dispose();
        _refiller.Dispose();
    }

    private bool IsInSlab(void* memory) => memory >= _slab && memory < _slab + _slabBytes;
}
