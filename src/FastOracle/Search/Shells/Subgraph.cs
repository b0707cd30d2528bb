using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Shells;

/// <summary>
/// Some of the points, sorted into groups in scratch memory, each with a label and a parent. A group's columns hold
/// nothing until it is loaded. A kernel may read up to <see cref="Padding"/> places past any point, and must mask them.
/// </summary>
internal sealed unsafe class Subgraph(SearchContext context)
{
    public const int Padding = 16;
    public const int NoParent = -1;
    public const int MaxDimension = 4;

    /// <summary>Under this radius, the margins for rounding underflow.</summary>
    private const double SmallestRadius = 1e-120;

    private int* _starts;
    private int* _slots;
    private int* _ids;
    private bool* _isLoaded;
    private int _listed; // groups

    public int Count { get; private set; }

    public int Groups { get; private set; }

    public int LargestGroup { get; private set; }

    /// <summary>The doubles from one axis's column to the next.</summary>
    public nint Stride { get; private set; }

    public double* Columns { get; private set; }

    public double* Labels { get; private set; }

    public int* Parents { get; private set; }

    /// <summary>The label of a point that was not reached. Only shorter routes are looked for.</summary>
    public double Ceiling { get; private set; }

    public Point this[int index] => new(Columns + index, Stride);

    /// <summary>
    /// Whether the searches over a subgraph serve the points and the radius: in 2 to 4 flat dimensions.
    /// </summary>
    public bool CanServe => context.Graph.Radius >= SmallestRadius
        && context.Set.Metric is { IsSphere: false, Dimension: >= 2 and <= MaxDimension };

    /// <summary>Begins a pass, and lists the slots of all points within a distance of a source.</summary>
    public ReadOnlySpan<int> ReportWithin(Point from, double distance)
    {
        context.Counters.ThrowIfCancelled();
        Arena arena = context.BeginPass();
        Tree tree = context.Set.Tree;
        var source = new Box(from);
        double limit = context.Set.Metric.OuterLimit(distance);
        var list = new NativeList<ChildRef>(arena);
        tree.Kernels.FindNear(source, limit, int.MaxValue, ref list, out Span<ChildRef> leaves);
        int* slots = arena.Allocate<int>((long)leaves.Length * Block.Size);
        int count = 0;
        foreach (ChildRef leaf in leaves)
        {
            int block = tree.ChildAt(leaf);
            for (uint lanes = tree.LanesAt(leaf) & tree.Kernels.Near(tree.BlockAt(block), source, limit); lanes != 0;)
            {
                slots[count++] = Block.SlotOf(block, Bits.Take(ref lanes));
            }
        }

        context.Counters.PointsReported += count;
        return new(slots, count);
    }

    public int StartOf(int group) => _starts[group];

    public int EndOf(int group) => _starts[group + 1];

    public int SizeOf(int group) => EndOf(group) - StartOf(group);

    public bool IsLoaded(int group) => _isLoaded[group];

    /// <summary>A group's slots, which may be reordered until it is loaded.</summary>
    public Span<int> SlotsOf(int group) => new(_slots + StartOf(group), SizeOf(group));

    /// <summary>The index of an id in its loaded group.</summary>
    public int IndexOf(int id, int group) =>
        StartOf(group) + new ReadOnlySpan<int>(_ids + StartOf(group), SizeOf(group)).IndexOf(id);

    /// <summary>Starts afresh with these points, each in the group listed for it. The list is overwritten.</summary>
    public void Sort(ReadOnlySpan<int> slots, double* groupOf, int groups, double ceiling)
    {
        Arena arena = context.Scratch;
        Count = slots.Length;
        Groups = groups;
        Ceiling = ceiling;
        LargestGroup = _listed = 0;
        Stride = slots.Length + Padding;
        Columns = arena.Allocate<double>(Stride * context.Set.Metric.Dimension);
        Labels = arena.Allocate<double>(Stride);
        Parents = arena.Allocate<int>(Count);
        _ids = arena.Allocate<int>(Count);
        _isLoaded = arena.Allocate(groups, false);
        int* sorted = _slots = Sorting.OrderByBucket(new(groupOf, Count), groups, arena, out _starts);
        for (int at = 0; at < slots.Length; at++)
        {
            sorted[at] = slots[sorted[at]];
        }

        for (int group = 0; group < groups; group++)
        {
            LargestGroup = Math.Max(LargestGroup, SizeOf(group));
        }
    }

    public void Load(int group)
    {
        Debug.Assert(!IsLoaded(group));
        Tree tree = context.Set.Tree;
        _isLoaded[group] = true;
        for (int at = StartOf(group), end = EndOf(group); at < end; at++)
        {
            Block* block = tree.BlockAt(Block.NumberOf(_slots[at]));
            int lane = Block.LaneOf(_slots[at]);
            (*block)[lane].CopyTo(Columns + at, tree.Dimension, Stride);
            _ids[at] = block->Ids[lane];
            Labels[at] = Ceiling;
            Parents[at] = NoParent;
        }
    }

    /// <summary>If a point was reached, adds the stops from it back to the source to the route buffer.</summary>
    public bool TryTraceBack(int id, int group, RouteBuffer route)
    {
        if (!IsLoaded(group) || !(Labels[IndexOf(id, group)] < Ceiling))
        {
            return false;
        }

        for (int at = IndexOf(id, group); at != NoParent; at = Parents[at])
        {
            route.Add(new(_ids[at], this[at]));
        }

        return true;
    }

    /// <summary>
    /// Adds the next group's points that were reached within a limit. It returns false after the last.
    /// </summary>
    public bool ListMore(double limit, Field field)
    {
        int group = _listed++;
        for (int at = StartOf(group), end = IsLoaded(group) ? EndOf(group) : at; at < end; at++)
        {
            if (Labels[at] < Ceiling && Labels[at] <= limit)
            {
                field.Arrivals.Add(new(Labels[at], _ids[at], Parents[at] == NoParent ? -1 : _ids[Parents[at]]));
            }
        }

        return _listed < Groups;
    }
}
