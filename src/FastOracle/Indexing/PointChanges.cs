using FastOracle.Geometry;

namespace FastOracle.Indexing;

/// <summary>Something laid out by slot, which needs a removal to leave the other points where they are.</summary>
internal interface ISlotKeeper
{
    void Vacated(int slot);
}

/// <summary>
/// Changes to a point set. Each checks its input and takes its memory first, so one that fails changes nothing. A
/// removal needs no memory.
/// </summary>
internal static unsafe class PointChanges
{
    public static void Insert(this PointSet set, ReadOnlySpan<double> points, Span<long> ids)
    {
        set.CheckPoints(points, ids.Length, nameof(points));
        if ((long)set.Count + ids.Length > PointSet.MaxCount)
        {
            throw new ArgumentException($"An oracle holds at most {PointSet.MaxCount} points.");
        }

        int newIds = Math.Max(0, ids.Length - set.FreeIds.Count);
        set.Given.Reserve(set.KeepsGiven ? newIds : 0);
        set.Grid?.Reserve(newIds);
        set.FreeIds.Reserve(set.IdBound + newIds);
        ReserveReuses(set, ids.Length - newIds);
        bool rebuilds = Rebuilds(set, ids.Length);
        var editor = new TreeEditor(set.Tree);
        TreeBuilder builder = default;
        if (rebuilds)
        {
            builder = CopyInto(set, set.Count + ids.Length, set.IdBound + newIds);
        }
        else
        {
            set.Tree.Slots.Reserve(newIds);
            editor.Reserve(ids.Length);
        }

        int dimension = set.Metric.GivenDimension;
        double* stored = stackalloc double[set.Metric.Dimension];
        for (int i = 0, bound = set.IdBound; i < ids.Length; i++)
        {
            bool isReused = set.FreeIds.Count > 0;
            int id = isReused ? set.FreeIds.TakeLowest() : bound++;
            set.Attributes.Reuses.Set(id, set.Attributes.Reuses[id] + (isReused ? 1u : 0));
            if (set.KeepsGiven && id == set.Given.Count)
            {
                set.Given.Add();
            }

            set.Embed(id, points.Slice(i * dimension, dimension), stored);
            set.Grid?.Place(id, new(stored));
            ids[i] = id;
            if (rebuilds)
            {
                builder.Rows.Set(set.Count + i, id, new(stored));
                continue;
            }

            if (id == set.IdBound)
            {
                set.Tree.Slots.Add();
            }

            editor.Insert(id, new(stored));
        }

        Finish(set, rebuilds ? builder.Finish() : set.Tree, ids, ids.Length);
    }

    public static void Remove(this PointSet set, ReadOnlySpan<long> ids, ISlotKeeper? keeper)
    {
        set.CheckIds(ids, nameof(ids));
        Free(set.FreeIds, ids);
        var editor = new TreeEditor(set.Tree);
        foreach (long id in ids)
        {
            set.Changes.Note(ChangeKind.PointLeft, set, (int)id);
            keeper?.Vacated(set.Tree.SlotOf((int)id));
            editor.Remove((int)id, keepSlots: keeper is not null);
            set.Grid?.Remove((int)id);
            set.Attributes.Retire((int)id);
        }

        set.Changes.Removals++;
        Finish(set, set.Tree, [], ids.Length);
    }

    /// <summary>
    /// Moves points. Where an id is listed twice, its last place holds. It returns how many places differ from where
    /// their points were, and writes those ids to <paramref name="moved"/> unless that is empty.
    /// </summary>
    public static int Move(this PointSet set, ReadOnlySpan<long> ids, ReadOnlySpan<double> points, Span<long> moved)
    {
        set.CheckIds(ids, nameof(ids));
        set.CheckPoints(points, ids.Length, nameof(points));
        int dimension = set.Metric.GivenDimension;
        int count = 0;
        for (int i = 0; i < ids.Length; i++)
        {
            if (!moved.IsEmpty)
            {
                moved[count] = ids[i];
            }

            count += set.IsAt((int)ids[i], points.Slice(i * dimension, dimension)) ? 0 : 1;
        }

        if (count > 0)
        {
            Move(set, ids, points, count);
        }

        return count;
    }

    private static bool IsAt(this PointSet set, int id, ReadOnlySpan<double> place)
    {
        Point point = set.GivenPointOf(id);
        for (int axis = 0; axis < place.Length; axis++)
        {
            if (BitConverter.DoubleToInt64Bits(point[axis]) != BitConverter.DoubleToInt64Bits(place[axis]))
            {
                return false;
            }
        }

        return true;
    }

    private static void Move(PointSet set, ReadOnlySpan<long> ids, ReadOnlySpan<double> points, int changes)
    {
        bool rebuilds = Rebuilds(set, changes);
        Tree tree = set.Tree;
        var editor = new TreeEditor(tree);
        TreeBuilder builder = default;
        if (rebuilds)
        {
            builder = new(set, set.Count, set.IdBound);
        }
        else
        {
            editor.Reserve(ids.Length);
        }

        int dimension = set.Metric.GivenDimension;
        double* stored = stackalloc double[set.Metric.Dimension];
        for (int i = 0; i < ids.Length; i++)
        {
            int id = (int)ids[i];
            if (set.IsAt(id, points.Slice(i * dimension, dimension)))
            {
                continue;
            }

            set.Changes.Note(ChangeKind.PointLeft, set, id);
            set.Embed(id, points.Slice(i * dimension, dimension), stored);
            set.Grid?.Place(id, new(stored));
            if (rebuilds)
            {
                int slot = tree.SlotOf(id);
                tree.BlockAt(Block.NumberOf(slot))->Set(Block.LaneOf(slot), id, new(stored), tree.Dimension);
            }
            else
            {
                editor.Move(id, new(stored));
            }
        }

        if (rebuilds)
        {
            CopyRows(tree, builder.Rows);
        }

        Finish(set, rebuilds ? builder.Finish() : tree, ids, changes);
    }

    /// <summary>Stores a value with each of some points.</summary>
    public static void Set<T>(
        this PointSet set, Column<T> column, ReadOnlySpan<long> ids, ReadOnlySpan<T> values, string name)
        where T : unmanaged, INumber<T>
    {
        set.CheckIds(ids, nameof(ids));
        if (values.Length != ids.Length)
        {
            throw new ArgumentException($"'{name}' holds {values.Length} values for {ids.Length} ids.");
        }

        for (int i = 0; i < ids.Length; i++)
        {
            if (double.CreateTruncating(values[i]) is not (>= 0 and <= Metric.Largest))
            {
                throw new ArgumentException($"Value {i} of '{name}' is {values[i]}, but must be from 0 to 1e150.");
            }

            column.Reserve((int)ids[i]);
        }

        for (int i = 0; i < ids.Length; i++)
        {
            // Categories count only for the queries that name them, so nothing prepared rests on them.
            if (column[(int)ids[i]] != values[i] && !ReferenceEquals(column, set.Attributes.Categories))
            {
                set.Changes.Note(ChangeKind.Value, set, (int)ids[i]);
            }

            column.Set((int)ids[i], values[i]);
        }

        set.Version++;
    }

    // Building costs about a tenth as much for each point as changing does.
    private static bool Rebuilds(PointSet set, int changes) => changes > 64 && changes > set.Count / 8;

    private static TreeBuilder CopyInto(PointSet set, int count, int idBound)
    {
        var builder = new TreeBuilder(set, count, idBound);
        CopyRows(set.Tree, builder.Rows);
        return builder;
    }

    private static void CopyRows(Tree tree, Rows rows)
    {
        for (int slot = 0, row = 0; row < tree.Count; slot++)
        {
            if (tree.IdAt(slot) != Block.NoId)
            {
                rows.Set(row++, tree.IdAt(slot), tree.PointAt(slot));
            }
        }
    }

    private static void Finish(PointSet set, Tree tree, ReadOnlySpan<long> arrived, int changes)
    {
        if (tree != set.Tree)
        {
            set.Tree.Dispose();
            set.Tree = tree;
        }

        new TreeEditor(tree).Trim();
        set.Grid?.Maintain(changes);
        foreach (long id in arrived)
        {
            set.Changes.Note(ChangeKind.PointArrived, set, (int)id);
        }

        set.Changes.Calls++;
        set.Version++;
    }

    private static void ReserveReuses(PointSet set, int count)
    {
        for (int id = -1; count > 0; count--)
        {
            set.Attributes.Reuses.Reserve(id = set.FreeIds.LowestFrom(id + 1));
        }
    }

    // Frees all of some ids or, if one is listed twice, none.
    private static void Free(FreeIds free, ReadOnlySpan<long> ids)
    {
        for (int i = 0; i < ids.Length; i++)
        {
            if (free.Contains((int)ids[i]))
            {
                foreach (long id in ids[..i])
                {
                    free.Remove((int)id);
                }

                throw new ArgumentException($"'ids' holds the id {ids[i]} twice.");
            }

            free.Add((int)ids[i]);
        }
    }
}
