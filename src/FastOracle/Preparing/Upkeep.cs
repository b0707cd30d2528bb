using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Preparing.Dissection;

namespace FastOracle.Preparing;

/// <summary>
/// Makes changes of points, and hears of those of the map, and sees to what they leave of each prepared radius. One
/// that is kept is repaired, and any other is dropped if a cheaper way may have opened. A repair comes after its change
/// and cannot fail it: without the memory for it, the radius is dropped too.
/// </summary>
internal sealed unsafe class Upkeep(PointSet set, Map map, PreparedRadii radii) : IMapWatcher, IDisposable
{
    /// <summary>Preparing afresh is quicker than repairing after a change to one point in so many.</summary>
    private const int LargeChange = 128;

    /// <summary>
    /// Repairs loosen the landmarks' bounds, so after changes to one point in so many it prepares afresh. A hierarchy
    /// needs no such pause: its editor cuts again the regions that have grown.
    /// </summary>
    private const int ManyChanges = 4;

    private NativeList<long> _moved = new(set.Heap);
    private Preparer? _preparer;
    private long _latestStart = -1; // the map's clock when a radius that gives way last began to be prepared

    /// <summary>Counts the changes that a radius cannot outlast while it is being prepared.</summary>
    public long Upheavals { get; private set; }

    /// <summary>Counts those that its hierarchy cannot: of links, costs and ranges.</summary>
    public long OneWayChanges { get; private set; }

    /// <summary>Takes note that a radius is being prepared from the map as it stands, while changes go on.</summary>
    public void NoteStart() => Volatile.Write(ref _latestStart, map.Clock);

    public void Insert(ReadOnlySpan<double> points, Span<long> ids)
    {
        set.Insert(points, ids);
        PointsArrived(ids);
    }

    public void Move(ReadOnlySpan<long> ids, ReadOnlySpan<double> points)
    {
        bool isAnyKept = radii.Live.Exists(prepared => prepared.IsKept);
        Span<long> moved = isAnyKept ? new(_moved.Room(ids.Length), ids.Length) : [];
        int count = set.Move(ids, points, moved);
        PointsArrived(isAnyKept ? moved[..count] : ids[..count]);
    }

    /// <summary>
    /// Removes points. That only lengthens routes, so the bounds still hold, and the points that are left stay in their
    /// slots. Once half of them are gone the bounds are dropped, and the index may shrink.
    /// </summary>
    public void Remove(ReadOnlySpan<long> ids)
    {
        bool keepsSlots = radii.Live.Count > 0 && 2L * (set.Count - ids.Length) >= radii.Live[0].PointCount;
        set.Remove(ids, keepsSlots ? radii : null);
        map.RemoveLinksAt(ids);
        Upheavals += ids.Length;
        for (int i = radii.Live.Count - 1; i >= 0 && !ids.IsEmpty; i--)
        {
            if (radii.Live[i].Neighbourhoods is not null)
            {
                radii.Drop(radii.Live[i]); // Those who had the point as a neighbour now have another.
            }
            else if (!keepsSlots)
            {
                Update(radii.Live[i], changes: set.Count + 1, [], null);
            }
            else if (radii.Live[i].IsKept)
            {
                Update(radii.Live[i], ids.Length, [], null);
            }
        }
    }

    public void SetCosts(ReadOnlySpan<long> ids, ReadOnlySpan<double> costs)
    {
        long changes = set.Changes.Count;
        set.Set(set.Attributes.Costs, ids, costs, nameof(costs));
        if (set.Changes.Count > changes)
        {
            HopsTurnedOneWay();
        }
    }

    /// <summary>
    /// Bounds do not rest on ranges. A hierarchy does, and a longer one brings hops that it may lack.
    /// </summary>
    public void SetRanges(ReadOnlySpan<long> ids, ReadOnlySpan<double> factors)
    {
        (long changes, bool hasRisen) = (set.Changes.Count, false);
        for (int i = 0; i < Math.Min(ids.Length, factors.Length); i++)
        {
            hasRisen |= set.Contains(ids[i]) && factors[i] > set.Attributes.Ranges[(int)ids[i]];
        }

        set.Set(set.Attributes.Ranges, ids, factors, nameof(factors));
        if (set.Changes.Count > changes)
        {
            HopsTurnedOneWay();
        }

        for (int i = radii.Live.Count - 1; i >= 0 && hasRisen; i--)
        {
            if (radii.Live[i] is { IsKept: true, Hierarchy: not null } kept)
            {
                Update(kept, ids.Length, ids, null);
            }
            else if (radii.Live[i].Hierarchy is { CanRefill: true })
            {
                radii.Live[i].Hierarchy = null;
            }
        }
    }

    public void HopsTurnedOneWay()
    {
        OneWayChanges++;
        foreach (PreparedRadius prepared in radii.Live)
        {
            if (prepared.Hierarchy is { CanRefill: true, IsOneWay: false } hierarchy && !TryMakeOneWay(hierarchy))
            {
                prepared.Hierarchy = null;
            }
        }
    }

    public void Opened(ItemHeader* item)
    {
        Upheavals += item->Kind == MapItemKind.Link || item->Since <= _latestStart ? 1 : 0;
        for (int i = radii.Live.Count - 1; i >= 0; i--)
        {
            // A repair takes only the links that are on, so a kept radius may lack any that was off.
            PreparedRadius prepared = radii.Live[i];
            bool isIgnored = (prepared.Key.IgnoredLayers & (1u << item->Layer)) != 0;
            if (!isIgnored && (item->Kind == MapItemKind.Link
                ? prepared.MapTime <= item->Since || prepared.Repairs > 0
                : prepared.MapTime >= item->Since))
            {
                Update(prepared, changes: 1, [], item);
            }
        }
    }

    public void CostsRose()
    {
        Upheavals++;
        radii.Live.ForEach(prepared => prepared.Routes = null);
    }

    // A door that shuts is left out of a radius that is being prepared, but a grid's earlier cells are gone.
    public void Closed(ItemHeader* grid) => Upheavals += grid->Since <= _latestStart ? 1 : 0;

    /// <summary>Gives back the scratch memory of repairs.</summary>
    public void Dispose()
    {
        _moved.Dispose();
        _preparer?.Dispose();
        _preparer = null;
    }

    private void PointsArrived(ReadOnlySpan<long> ids)
    {
        Upheavals += ids.Length;
        for (int i = radii.Live.Count - 1; i >= 0 && !ids.IsEmpty; i--)
        {
            Update(radii.Live[i], ids.Length, ids, null);
        }
    }

    private static bool TryMakeOneWay(Hierarchy hierarchy)
    {
        try
        {
            return HierarchyEditor.TryMakeOneWay(hierarchy);
        }
        catch (OutOfMemoryException)
        {
            return false;
        }
    }

    private void Update(PreparedRadius prepared, int changes, ReadOnlySpan<long> arrived, ItemHeader* opened)
    {
        try
        {
            if (prepared.IsKept)
            {
                Renew(prepared, changes, arrived, opened);
                return;
            }
        }
        catch (Exception failure) when (failure is OutOfMemoryException or ArgumentException)
        {
            // There is no memory for it, or the points have outgrown its budget.
        }

        radii.Drop(prepared);
    }

    private void Renew(PreparedRadius prepared, int changes, ReadOnlySpan<long> arrived, ItemHeader* opened)
    {
        prepared.Repairs += changes;
        bool isWorn = prepared.Hierarchy is null && prepared.Repairs > prepared.PointCount / ManyChanges;
        if (changes <= 1 + (set.Count / LargeChange) && !isWorn)
        {
            _preparer ??= new(set, map);
            if (_preparer.TryRepair(prepared, arrived, opened))
            {
                return;
            }
        }

        using var preparer = new Preparer(set, map);
        (long budget, int threads) = prepared.Options;
        int leafSize =
            prepared.Hierarchy?.Options.LeafSize is int size and not HierarchyBuilder.UsualLeafSize ? size : 0;
        prepared.Dispose();
        PrepareOptions options = new() { MemoryBudget = budget, Threads = threads, Keep = true, LeafSize = leafSize };
        PreparedRadius fresh = preparer.Build(prepared.Key, options, wantsRoutes: false);
        fresh.Sequence = prepared.Sequence;
        radii.Add(fresh);
        fresh.MapTime = map.NotePrepared();
    }
}
