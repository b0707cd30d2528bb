using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>
/// Brings a hierarchy's tables up to date. It marks the nodes that hold the hops of each change in the log, and fills
/// them again from the leaves up. A node whose rim's costs come out the same spares its parent.
/// </summary>
internal sealed unsafe class Refiller(Hierarchy hierarchy, PointSet set, Map map, PreparedRadius prepared) : IDisposable
{
    /// <summary>For a budget: so many sums and minima take about as long as a search's scan of one point.</summary>
    private const int SumsInScan = 512;

    private const int MostBytesAhead = 4096;

    /// <summary>With more points around a shape, trying each pair takes longer than the nodes that it spares.</summary>
    private const int MostPointsPaired = 64;

    private readonly Arena _arena = new(set.Heap);
    private readonly Filler _filler = new(hierarchy, set.Heap);
    private readonly Arena _touchedMemory = new(set.Heap);
    private HashTable<int> _touched; // 1 for each point whose hops a shape may have changed
    private bool _isUnderWay;
    private HopGraph? _graph;
    private HopLister? _lister;
    private long _seen = set.Changes.Count;

    /// <summary>Returns false if the counters reach their mark first. It goes on from there the next time.</summary>
    public bool TryRun(WorkCounters counters, long untilScanned)
    {
        _arena.Reset();
        _graph ??= new(set, map, new(set.Heap));
        _lister ??= HopLister.Create(set, _graph);
        var rules = new HopRules(set, _arena, prepared.Radius, prepared.Key.Options);
        _graph.Start(rules with { Neighbourhoods = prepared.Neighbourhoods }, _arena);
        _lister.Begin(prepared.Edges);
        if (!_isUnderWay)
        {
            _touchedMemory.Reset();
            (_touched, _isUnderWay) = (new(_touchedMemory), true);
        }

        ReadLog(_graph);
        if (!TryFill(Hierarchy.Root, counters, untilScanned))
        {
            return false;
        }

        _isUnderWay = false;
        hierarchy.Marks.Renew(_arena);
        return true;
    }

    public void Dispose()
    {
        _touchedMemory.Dispose();
        _arena.Dispose();
        _filler.Dispose();
        _lister?.Dispose();
    }

    private void ReadLog(HopGraph graph)
    {
        ChangeLog log = set.Changes;
        if (!log.ReachesBackTo(_seen))
        {
            MarkRowsOf(Hierarchy.Root, null);
            _seen = log.Count;
        }

        for (var slots = new NativeList<int>(_arena); _seen < log.Count; _seen++)
        {
            Change change = log[_seen];
            if (change.Kind != ChangeKind.Shape)
            {
                MarkRowsOf(hierarchy.PositionOf(change.Id).Node, change.Id);
                continue;
            }

            // Both ends of a hop are within reach of what it touches.
            slots.Clear();
            Extent box = change.Box.Grown(prepared.Key.Clearance);
            set.ListNear(box, graph.MaxReach, _arena, ref slots);
            if (slots.Count <= MostPointsPaired)
            {
                // The margin is for the edges of a grid's cells, which are rounded.
                box = box.Grown(Margins.Count * Math.Min(graph.MaxReach, Metric.Largest));
                MarkHopsThrough(box, slots.Span, set.Metric.LooseLimit(graph.MaxReach));
                continue;
            }

            foreach (int slot in slots.Span)
            {
                MarkPoint(set.Tree.IdAt(slot));
            }
        }
    }

    private void MarkHopsThrough(in Extent box, Span<int> slots, double limit)
    {
        Metric metric = set.Metric;
        Point* points = stackalloc Point[slots.Length];
        for (int i = 0; i < slots.Length; i++)
        {
            points[i] = set.Tree.PointAt(slots[i]);
            Specialization.Prefetch(set.Tree.Slots[set.Tree.IdAt(slots[i])]);
            Specialization.Prefetch(hierarchy.Positions.Items + set.Tree.IdAt(slots[i]));
        }

        for (int i = 1; i < slots.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (metric.Squared(points[i], points[j]) <= limit
                    && box.Meets(Extent.OfHop(metric, points[i], points[j])))
                {
                    MarkHop(set.Tree.IdAt(slots[i]), set.Tree.IdAt(slots[j]));
                }
            }
        }
    }

    // A hop belongs to the node of its lower end, or of both. A pair that was no hop may lie in any two nodes.
    private void MarkHop(int one, int other)
    {
        int deeper =
            hierarchy[hierarchy.Positions[one].Node]->Depth - hierarchy[hierarchy.Positions[other].Node]->Depth;
        if (deeper >= 0)
        {
            MarkPoint(one);
        }

        if (deeper <= 0)
        {
            MarkPoint(other);
        }
    }

    private void MarkPoint(int id)
    {
        _touched.At(id) = 1;
        hierarchy.MarkDue(hierarchy.Positions[id].Node, hasNewRows: false);
    }

    // Marks the nodes, from one down, that have a row for an id; without one, all of them.
    private void MarkRowsOf(int number, int? id)
    {
        if (number != Separator.None && (id is null || hierarchy[number]->RowIds.Contains(id.Value)))
        {
            hierarchy.MarkDue(number);
            hierarchy[number]->HoldsItsHops = false;
            MarkRowsOf(hierarchy[number]->Children[0], id);
            MarkRowsOf(hierarchy[number]->Children[1], id);
        }
    }

    private bool TryFill(int number, WorkCounters counters, long untilScanned)
    {
        Separator* node = number == Separator.None ? null : hierarchy[number];
        if (node == null || !node->HasDue)
        {
            return true;
        }

        Prefetch(node);
        if (!TryFill(node->Children[0], counters, untilScanned) || !TryFill(node->Children[1], counters, untilScanned)
            || (node->IsDue && counters.PointsScanned >= untilScanned))
        {
            return false;
        }

        bool wasDue = node->IsDue;
        if (wasDue && Fill(number) && node->Parent != Separator.None)
        {
            hierarchy[node->Parent]->IsDue = true;
        }

        node->IsDue = node->IsChanged = node->HasDue = false;
        if (wasDue)
        {
            hierarchy.Marks.NoteFilled(node);
            long sums = node->Entries * node->Rows;
            counters.PointsScanned = Math.Min(counters.PointsScanned + node->Rows + (sums / SumsInScan), untilScanned);
            counters.PollAfter(sums / MinPlus.Step);
        }

        return true;
    }

    // What filling it will read. A large node's lines are read in order, which the CPU foresees by itself.
    private void Prefetch(Separator* node)
    {
        Specialization.Prefetch(node->Ids, (int)Math.Min(node->Bytes, MostBytesAhead));
        for (int side = 0; side < 2; side++)
        {
            if (node->Children[side] != Separator.None)
            {
                Separator* child = hierarchy[node->Children[side]];
                long bytes = child->RimEntries * sizeof(double);
                Specialization.Prefetch(child->RimCosts, (int)Math.Min(bytes, MostBytesAhead));
            }
        }
    }

    // Listing hops takes longer than all the rest, so it is done only for the points whose hops may be new.
    private bool Fill(int number)
    {
        Separator* node = hierarchy[number];
        byte* unchanged = stackalloc byte[node->HopBytes + 1];
        bool isAsBefore = node->HoldsItsHops && !node->IsChanged;
        new Span<byte>(unchanged, node->HopBytes).Fill(byte.MaxValue);
        _filler.Begin(number, isAsBefore);
        for (int own = 0; own < node->Own && !isAsBefore; own++)
        {
            int id = node->Ids[own];
            if (node->HoldsItsHops && _touched[id] == 0)
            {
                continue;
            }

            unchanged[own >> 3] ^= (byte)(1 << (own & 7));

            foreach (ListedHop hop in set.Contains(id) ? _lister!.At(set.Tree.SlotOf(id)) : [])
            {
                _filler.AddHop(own, hop.Id, hop.Out, hop.Back);
            }
        }

        if (node->HoldsItsHops)
        {
            _filler.AddOldHops(unchanged);
        }

        return _filler.Finish();
    }
}
