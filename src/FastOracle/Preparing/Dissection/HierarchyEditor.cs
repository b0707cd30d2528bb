using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search;

namespace FastOracle.Preparing.Dissection;

/// <summary>
/// Keeps a hierarchy's tree true as hops appear: every hop must join a node's own point to one of its rows. A point
/// whose hops reach into two regions is lifted into the lowest node above both, and a subtree that has grown too far is
/// cut afresh. It only marks the nodes that it changes, and the next search has them filled.
/// </summary>
/// <remarks>After it has failed or thrown, the hierarchy is fit only to be given back.</remarks>
internal sealed unsafe class HierarchyEditor(SearchContext context) : IDisposable
{
    /// <summary>A node is cut afresh once its own points, or its region, are so many times what they were.</summary>
    private const int MostGrowth = 2;

    private readonly PointSet _set = context.Set;
    private readonly HopLister _lister = HopLister.Create(context.Set, context.Graph);
    private Hierarchy _hierarchy = null!;
    private NativeList<int> _ids;
    private NativeList<int> _waiting; // points without a node, whose neighbours have one

    /// <summary>Gives every node a second table, if the budget has room. All are then due.</summary>
    public static bool TryMakeOneWay(Hierarchy hierarchy)
    {
        if (2 * hierarchy.Bytes > hierarchy.Options.MostBytes)
        {
            return false;
        }

        hierarchy.Marks.Use([]);
        for (int number = 0; number < hierarchy.NodeBound; number++)
        {
            if (hierarchy[number]->Ids != null)
            {
                Reshape(hierarchy, number, hierarchy[number]->RowIds, hierarchy[number]->Own, isOneWay: true);
            }
        }

        hierarchy.FreeSlab();
        return true;
    }

    /// <summary>Works in the hops of some points, under the context's graph. It fails past the budget.</summary>
    /// <param name="hierarchy">The hierarchy.</param>
    /// <param name="ids">The points.</param>
    /// <param name="staying">
    /// So many of the first keep their nodes if they can. The rest have arrived or had no hops, so theirs mean nothing.
    /// </param>
    public bool TryRun(Hierarchy hierarchy, ReadOnlySpan<long> ids, int staying)
    {
        _hierarchy = hierarchy;
        (_ids, _waiting) = (new(context.CallMemory), new(context.CallMemory));
        _lister.Begin(edges: null);
        while (hierarchy.Positions.Count < _set.IdBound)
        {
            hierarchy.Positions.Add(Position.None);
        }

        foreach (long id in ids[staying..])
        {
            TakeOut((int)id);
        }

        bool fits = true;
        foreach (long id in ids[..staying])
        {
            fits = fits && TrySettle((int)id);
        }

        // Points without a node are settled outward from those that have one, so that each finds one near its own.
        for (int next = 0, seeds = staying; fits && (next < _waiting.Count || seeds < ids.Length);)
        {
            int id = next < _waiting.Count ? _waiting[next++] : (int)ids[seeds++];
            fits = hierarchy.Positions[id] != Position.None || TrySettle(id);
        }

        foreach (long id in ids)
        {
            fits = fits && TryCutAbove(hierarchy.Positions[(int)id].Node);
        }

        return fits && hierarchy.Bytes <= hierarchy.Options.MostBytes;
    }

    public void Dispose() => _lister.Dispose();

    private static void Reshape(Hierarchy hierarchy, int number, ReadOnlySpan<int> ids, int own, bool isOneWay)
    {
        Separator old = *hierarchy[number];
        Separator node = old with { Own = own, Rim = ids.Length - own, IsOneWay = isOneWay, HoldsItsHops = false };
        node.RimCosts = null;
        hierarchy.Allocate(&node);
        ids.CopyTo(node.RowIds);
        *hierarchy[number] = node;
        hierarchy.Free(&old);
        for (int row = 0; row < own; row++)
        {
            hierarchy.Positions[node.Ids[row]] = new(number, row);
        }

        // Without its rim's costs, it has its parent filled too.
        hierarchy.MarkDue(number);
    }

    private void TakeOut(int id)
    {
        int number = _hierarchy.Positions[id].Node;
        RemoveRow(number, id);
        CountInRegions(number, -1);
        _hierarchy.Positions[id] = Position.None;
    }

    private void CountInRegions(int number, int change)
    {
        for (; number != Separator.None; number = _hierarchy[number]->Parent)
        {
            _hierarchy[number]->Region += change;
        }
    }

    private void RemoveRow(int number, int id)
    {
        Separator* node = number == Separator.None ? null : _hierarchy[number];
        if (node != null && node->RowIds.IndexOf(id) is >= 0 and int row)
        {
            _ids.Clear();
            _ids.AddRange(node->RowIds[..row]);
            _ids.AddRange(node->RowIds[(row + 1)..]);
            Reshape(_hierarchy, number, _ids.Span, node->Own - (row < node->Own ? 1 : 0), node->IsOneWay);
            RemoveRow(node->Children[0], id);
            RemoveRow(node->Children[1], id);
        }
    }

    private bool TryAddRow(int number, int id, int row, bool isOwn)
    {
        Separator* node = _hierarchy[number];
        _ids.Clear();
        _ids.AddRange(node->RowIds[..row]);
        _ids.Add(id);
        _ids.AddRange(node->RowIds[row..]);
        Reshape(_hierarchy, number, _ids.Span, node->Own + (isOwn ? 1 : 0), node->IsOneWay);
        return node->Rows < Separator.MostRows;
    }

    private bool TrySettle(int id)
    {
        ReadOnlySpan<ListedHop> hops = _lister.At(_set.Tree.SlotOf(id));
        int home = _hierarchy.Positions[id].Node;
        int lowest = LowestHome(home, hops);
        bool fits = true;
        if (lowest != home || home == Separator.None)
        {
            TakeOut(id);
            home = lowest == Separator.None ? AnyLeaf(id) : lowest;
            CountInRegions(home, 1);
            fits = TryAddRow(home, id, RowBeside(home, id), isOwn: true);
        }

        foreach (ListedHop hop in hops)
        {
            int other = _hierarchy.Positions[hop.Id].Node;
            if (other == Separator.None)
            {
                _waiting.Add(hop.Id);
            }
            else
            {
                bool isAbove = _hierarchy[other]->Depth < _hierarchy[home]->Depth;
                fits = fits && TryTouch(isAbove ? home : other, isAbove ? hop.Id : id);
            }
        }

        return fits;
    }

    // A point with no hops goes into any leaf. That is cut by the points' places once it has grown.
    private int AnyLeaf(int id)
    {
        int number = Hierarchy.Root;
        for (ulong turns = (ulong)id * Hashing.Multiplier; !_hierarchy[number]->IsLeaf;
            turns = ulong.RotateLeft(turns, 1))
        {
            int* children = _hierarchy[number]->Children;
            number = children[turns >> 63] is not Separator.None and int child
                ? child : Math.Max(children[0], children[1]);
        }

        return number;
    }

    // The lowest node that is above or below that of each hop's other end. A point's own node stands if it is one.
    private int LowestHome(int home, ReadOnlySpan<ListedHop> hops)
    {
        bool isFixed = home != Separator.None;
        foreach (ListedHop hop in hops)
        {
            int other = _hierarchy.Positions[hop.Id].Node;
            int shared = other == Separator.None || home == Separator.None ? other : SharedAncestor(home, other);
            if (other != Separator.None && (home == Separator.None || (shared == home && !isFixed)))
            {
                home = other;
            }
            else if (shared != other && shared != home)
            {
                (home, isFixed) = (shared, true);
            }
        }

        return home;
    }

    private int SharedAncestor(int a, int b)
    {
        while (a != b)
        {
            (a, b) = _hierarchy[a]->Depth >= _hierarchy[b]->Depth
                ? (_hierarchy[a]->Parent, b) : (a, _hierarchy[b]->Parent);
        }

        return a;
    }

    // After the nearest own point, so that a separator's points stay in order along it.
    private int RowBeside(int number, int id)
    {
        Separator* node = _hierarchy[number];
        (int best, double least) = (node->Own, double.PositiveInfinity);
        for (int row = 0; !node->IsLeaf && row < node->Own; row++)
        {
            if (_set.Contains(node->Ids[row])
                && _set.Metric.Squared(_set.PointOf(id), _set.PointOf(node->Ids[row])) is double squared
                && squared < least)
            {
                (best, least) = (row + 1, squared);
            }
        }

        return best;
    }

    // Gives a point higher up a row in a node, and in all between.
    private bool TryTouch(int number, int id)
    {
        bool fits = true;
        for (; fits && !_hierarchy[number]->RowIds.Contains(id); number = _hierarchy[number]->Parent)
        {
            fits = TryAddRow(number, id, _hierarchy[number]->Rows, isOwn: false);
        }

        return fits;
    }

    private bool TryCutAbove(int number)
    {
        int highest = Separator.None;
        for (int spare = _hierarchy.Options.LeafSize; number != Separator.None; number = _hierarchy[number]->Parent)
        {
            Separator* node = _hierarchy[number];
            bool hasGrown = node->Own > (MostGrowth * node->OwnWhenCut) + spare
                || node->Region > (MostGrowth * node->RegionWhenCut) + spare;
            highest = hasGrown ? number : highest;
        }

        return highest == Separator.None || TryCutAfresh(highest);
    }

    private bool TryCutAfresh(int number)
    {
        // A large region takes as much as the hierarchy itself, which is too much to keep for the next time.
        using var arena = new Arena(_set.Heap);
        Separator old = *_hierarchy[number];
        _ids.Clear();
        _ids.AddRange(old.RowIds[old.Own..]);
        Dissolve(number, isTop: true);
        LocalGraph graph = GraphOf(_ids.Span, old.Rim, arena);
        Region* region = arena.Allocate(
            1, new Region { First = old.Rim, Count = _ids.Count - old.Rim, Depth = old.Depth, Number = number });
        new Cutter(graph, _hierarchy.Options.LeafSize, arena, context.Counters).CutAll(region);
        Size size = default;
        size.Add(region, old.IsOneWay);
        if (size.MostRows > Separator.MostRows)
        {
            return false;
        }

        CountInRegions(old.Parent, region->Count - old.Region);
        *_hierarchy[number] = Nodes.Of(region, old.Parent, old.IsOneWay) with { Marks = old.Marks };
        Nodes.AddChildren(_hierarchy, region);
        Install(region, graph);
        return true;
    }

    // Lists the points that are left in a subtree, and gives back its nodes.
    private void Dissolve(int number, bool isTop)
    {
        if (number == Separator.None)
        {
            return;
        }

        Separator* node = _hierarchy[number];
        foreach (int id in node->RowIds[..node->Own])
        {
            _hierarchy.Positions[id] = Position.None;
            _ids.AddRange(_set.Contains(id) ? [id] : []);
        }

        Dissolve(node->Children[0], isTop: false);
        Dissolve(node->Children[1], isTop: false);
        _hierarchy.Free(node);
        if (!isTop)
        {
            _hierarchy.Remove(number);
        }
    }

    // The first so many ids lie outside, and have no hops.
    private LocalGraph GraphOf(Span<int> ids, int outside, Arena arena)
    {
        var graph = new LocalGraph(ids.Length, arena);
        var vertices = new HashTable<int>(arena);
        int[] axes = LocalGraph.AxesOf(_set, arena);
        for (int i = 0; i < ids.Length; i++)
        {
            vertices.At(ids[i]) = graph.Order[i] = graph.Ranks[i] = i;
            graph.Vertices[i] = new() { Id = ids[i] };
            if (_set.Contains(ids[i]))
            {
                graph.Locate(i, _set.PointOf(ids[i]), _set.Metric.Space, axes);
            }
        }

        for (int i = outside; i < ids.Length; i++)
        {
            ReadOnlySpan<ListedHop> hops = _lister.At(_set.Tree.SlotOf(ids[i]));
            graph.Vertices[i].Heads = arena.Allocate<int>(graph.Vertices[i].Count = hops.Length);
            for (int hop = 0; hop < hops.Length; hop++)
            {
                graph.Vertices[i].Heads[hop] = vertices[hops[hop].Id];
            }

            graph.Measure(i);
        }

        return graph;
    }

    private void Install(Region* region, in LocalGraph graph)
    {
        if (region != null)
        {
            _hierarchy.Allocate(_hierarchy[region->Number]);
            Nodes.Name(_hierarchy, region, graph);
            _hierarchy.MarkDue(region->Number);
            Install(region->Left, graph);
            Install(region->Right, graph);
        }
    }
}
