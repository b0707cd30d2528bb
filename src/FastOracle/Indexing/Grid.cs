using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// The paper's grid: about as many cells as points, each with a list of ids. The coordinates stay in the tree. A change
/// takes constant time. When the points' number or extent has drifted, a new layer of cells is laid, and each later
/// change carries a few ids over, lowest first. The cells depend on the history; what is reported does not.
/// </summary>
internal sealed unsafe class Grid(PointSet set) : IBoxIndex, IDisposable
{
    private const int CarriedForEachChange = 16;
    private const int Unlisted = int.MinValue;

    private RecordArray _links;
    private GridLayer _layer;
    private GridLayer _old; // while it has cells, it holds the ids from _carried up
    private int _carried;
    private long _changesToReview;

    /// <summary>The cells that hold memory.</summary>
    public long CellCount => _layer.CellCount + (_old.Heads == null ? 0 : _old.CellCount);

    private int ReviewPeriod => 16 + (set.Count / 8);

    /// <summary>Lists the points of a tree that was just built or loaded. If that fails, dispose of the grid.</summary>
    public void Build()
    {
        Tree tree = set.Tree;
        _links = new(set.Heap, sizeof(Link), set.IdBound);
        Lay(GridLayer.Plan(tree));
        for (int id = 0; id < set.IdBound; id++)
        {
            LinkOf(id).Previous = Unlisted;
        }

        for (int slot = 0; slot < tree.Blocks.Count << Block.Shift; slot++)
        {
            if (tree.IdAt(slot) != Block.NoId)
            {
                List(tree.IdAt(slot), tree.PointAt(slot));
            }
        }

        _changesToReview = ReviewPeriod;
    }

    /// <summary>Makes sure that so many ids beyond the bound can be placed without fail.</summary>
    public void Reserve(int newIds) => _links.Reserve(newIds);

    /// <summary>Lists a new id, or moves one that is listed.</summary>
    public void Place(int id, Point point)
    {
        if (id == _links.Count)
        {
            _links.Add();
        }
        else if (LinkOf(id).Previous != Unlisted)
        {
            Remove(id);
        }

        List(id, point);
    }

    public void Remove(int id)
    {
        Link link = LinkOf(id);
        (link.Previous < 0 ? ref LayerOf(id).Heads[~link.Previous] : ref LinkOf(link.Previous).Next) = link.Next;
        if (link.Next != GridLayer.NoId)
        {
            LinkOf(link.Next).Previous = link.Previous;
        }

        LinkOf(id).Previous = Unlisted;
    }

    /// <summary>Does the upkeep for so many changes, which the tree has taken too. It never fails.</summary>
    public void Maintain(int changes)
    {
        _changesToReview = Math.Min(_changesToReview - changes, ReviewPeriod);
        if (_changesToReview <= 0 && _old.Heads == null)
        {
            _changesToReview = ReviewPeriod;
            Review();
        }

        for (long left = (long)CarriedForEachChange * changes; left > 0 && _old.Heads != null; left--)
        {
            CarryOne();
        }
    }

    /// <summary>Reports in the order of slots, and fails only if there are too many.</summary>
    public bool Report(RotatedBox* box, int most, Arena scratch, ref NativeList<int> slots)
    {
        int first = slots.Count;
        if (!TryFlood(box, most, scratch, ref slots))
        {
            slots.Resize(first);
            set.Tree.Report(box, int.MaxValue, scratch, ref slots);
        }

        bool fits = slots.Count <= most;
        slots.Resize(fits ? slots.Count : first);
        slots.Span[first..].SortAscending();
        return fits;
    }

    /// <summary>Reports in no order, and may stop past the most. False if the cells are defeated.</summary>
    public bool TryFlood(RotatedBox* box, int most, Arena scratch, ref NativeList<int> slots) =>
        new GridFlood(this, set.Tree, _layer, box, scratch).TryReport(most, ref slots)
        && (_old.Heads == null || new GridFlood(this, set.Tree, _old, box, scratch).TryReport(most, ref slots));

    /// <summary>The id after this one in its cell.</summary>
    public int After(int id) => LinkOf(id).Next;

    public void Dispose()
    {
        _links.Dispose();
        _layer.Free(set.Heap);
        _old.Free(set.Heap);
    }

    [MethodImpl(AggressiveInlining)]
    private ref Link LinkOf(int id) => ref *(Link*)_links[id];

    private ref GridLayer LayerOf(int id) => ref _old.Heads != null && id >= _carried ? ref _old : ref _layer;

    private void List(int id, Point point)
    {
        ref GridLayer layer = ref LayerOf(id);
        int cell = layer.CellOf(point);
        int next = layer.Heads[cell];
        LinkOf(id) = new() { Previous = ~cell, Next = next };
        layer.Heads[cell] = id;
        if (next != GridLayer.NoId)
        {
            LinkOf(next).Previous = id;
        }
    }

    private void Review()
    {
        var plan = GridLayer.Plan(set.Tree);
        try
        {
            if (!_layer.Resembles(plan))
            {
                Lay(plan);
            }
        }
        catch (OutOfMemoryException)
        {
            // The present cells serve, if more slowly, until the next review.
        }
    }

    private void Lay(GridLayer plan)
    {
        plan.Allocate(set.Heap);
        _old = _layer;
        _layer = plan;
        _carried = 0;
    }

    private void CarryOne()
    {
        int id = _carried;
        if (id == _links.Count)
        {
            _old.Free(set.Heap);
        }
        else if (LinkOf(id).Previous == Unlisted)
        {
            _carried++;
        }
        else
        {
            Remove(id);
            _carried++;
            List(id, set.PointOf(id));
        }
    }

    private struct Link
    {
        /// <summary>The id before; for the first in a list, the complement of its cell.</summary>
        public int Previous;

        public int Next;
    }
}
