using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Paper;

/// <summary>
/// Some of the points, sorted into groups in scratch memory, each with a label and a parent. A group's columns hold
/// nothing until it is loaded. A kernel may read up to <see cref="Padding"/> places past any point, and must mask them.
/// </summary>
internal sealed unsafe class Subgraph(Workspace space)
{
    public const int Padding = 16;
    public const int NoParent = -1;

    private int* _starts;
    private int* _slots;
    private int* _ids;
    private bool* _isLoaded;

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
        Arena arena = space.Scratch;
        (Count, Groups, Ceiling, LargestGroup, Stride) = (slots.Length, groups, ceiling, 0, slots.Length + Padding);
        Columns = arena.Allocate<double>(Stride * space.Set.Metric.Dimension);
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
        Tree tree = space.Set.Tree;
        _isLoaded[group] = true;
        for (int at = StartOf(group), end = EndOf(group); at < end; at++)
        {
            Block* block = tree.BlockAt(_slots[at] >> Block.Shift);
            int lane = _slots[at] & (Block.Size - 1);
            (*block)[lane].CopyTo(Columns + at, tree.Dimension, Stride);
            (_ids[at], Labels[at], Parents[at]) = (block->Ids[lane], Ceiling, NoParent);
        }
    }

    /// <summary>If a point was reached, adds the stops from it back to the source to the trail.</summary>
    public bool TryTraceBack(int id, int group)
    {
        if (!IsLoaded(group) || !(Labels[IndexOf(id, group)] < Ceiling))
        {
            return false;
        }

        for (int at = IndexOf(id, group); at != NoParent; at = Parents[at])
        {
            space.Trail.Add(new(_ids[at], this[at]));
        }

        return true;
    }

    /// <summary>Writes every id's distance and, if there is room, its predecessor.</summary>
    public void Publish(double limit, Span<double> distances, Span<long> predecessors)
    {
        distances.Fill(double.PositiveInfinity);
        predecessors.Fill(-1);
        for (int group = 0; group < Groups; group++)
        {
            for (int at = StartOf(group), end = IsLoaded(group) ? EndOf(group) : at; at < end; at++)
            {
                if (Labels[at] < Ceiling && Labels[at] <= limit)
                {
                    distances[_ids[at]] = Labels[at];
                    if (!predecessors.IsEmpty && Parents[at] != NoParent)
                    {
                        predecessors[_ids[at]] = _ids[Parents[at]];
                    }
                }
            }
        }
    }
}
