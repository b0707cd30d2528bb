using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>Hears of the changes of a map that concern what was worked out from it, after they are made.</summary>
internal unsafe interface IMapWatcher
{
    /// <summary>Some cells of an occupancy grid have become occupied.</summary>
    void Closed(ItemHeader* grid);

    /// <summary>A link has come on, or a shape or a part of one has gone off, so routes may be cheaper.</summary>
    void Opened(ItemHeader* item);

    /// <summary>A zone has come or risen, or a link has gone off, so an allowed hop may be dearer.</summary>
    void CostsRose();

    /// <summary>A link between two points came on or went off, so the way back may now cost something else.</summary>
    void HopsTurnedOneWay();
}

/// <summary>
/// An oracle's obstacles, zones and links. It takes no locks. Each change checks its input and takes its memory first,
/// so one that fails changes nothing, and a removal needs no memory.
/// </summary>
internal sealed unsafe class Map(PointSet set) : IDisposable
{
    /// <summary>The largest factor of a zone, and weight of a layer: no sum of costs can then overflow.</summary>
    public const double MostFactor = 1e15;

    public IMapWatcher? Watcher { get; set; }

    public ItemTable Items { get; } = new(set.Heap);

    public ShapeIndex Obstacles { get; } = new(set.Heap);

    public ShapeIndex Zones { get; } = new(set.Heap);

    public LinkTable Links { get; } = new(set);

    /// <summary>Ticks with each change, and each time that a radius is prepared.</summary>
    public long Clock { get; set; }

    /// <summary>No zone's factor is larger.</summary>
    public double FactorCeiling { get; set; } = 1;

    /// <summary>No link's cost is larger.</summary>
    public double CostCeiling { get; set; }

    /// <summary>Adds an obstacle or a zone, and returns its id. A loaded one brings its header.</summary>
    public long AddShape(MapItemKind kind, in ShapeSource source, double factor, int layer, ItemHeader? saved = null)
    {
        set.CheckTakesShapes();
        CheckLayer(layer);
        if (factor is not (>= 1 and <= MostFactor))
        {
            throw new ArgumentException($"The zone's factor is {factor}, but must be from 1 to 1e15.");
        }

        Items.Reserve();
        using var scratch = new Arena(set.Heap);
        Shape* shape = Shape.Create(set.Metric, source, set.Heap, scratch);
        try
        {
            IndexOf(kind).Add(shape, scratch);
        }
        catch
        {
            set.Heap.Free(shape, shape->Bytes);
            throw;
        }

        shape->Factor = factor;
        FactorCeiling = Math.Max(FactorCeiling, shape->Kind == ShapeKind.Grid ? shape->Grid->FactorCeiling : factor);
        if (kind == MapItemKind.Zone)
        {
            Watcher?.CostsRose();
        }

        return Register(&shape->Header, saved ?? NewHeader(kind, layer));
    }

    public long AddLink(long from, long to, double cost, int layer, ItemHeader? saved = null)
    {
        CheckLayer(layer);
        set.CheckId(from, nameof(from));
        set.CheckId(to, nameof(to));
        if (cost is not (>= 0 and <= Metric.Largest))
        {
            throw new ArgumentException($"The link's cost is {cost}, but must be from 0 to 1e150.");
        }

        Items.Reserve();
        Links.Reserve((int)from, (int)to);
        Link* link = set.Heap.Allocate<Link>(1L);
        *link = new() { Cost = cost, From = new() { Id = (int)from }, To = new() { Id = (int)to } };
        Links.Add(link);
        CostCeiling = Math.Max(CostCeiling, cost);
        long id = Register(&link->Header, saved ?? NewHeader(MapItemKind.Link, layer));
        Watcher?.Opened(&link->Header);
        return id;
    }

    /// <summary>The grid with an id, of either kind.</summary>
    public Shape* FindGrid(long id)
    {
        ItemHeader* item = Find(null, id);
        return item->Kind != MapItemKind.Link && ((Shape*)item)->Kind == ShapeKind.Grid
            ? (Shape*)item
            : throw new ArgumentException($"The id {id} names {NameOf(item->Kind)} that is not a grid.");
    }

    public void SetCells<T>(long id, ReadOnlySpan<long> low, ReadOnlySpan<long> counts, ReadOnlySpan<T> cells)
        where T : INumberBase<T>
    {
        Shape* shape = FindGrid(id);
        CellGrid* grid = shape->Grid;
        CellRange block = ShapeSource.CheckedBlock(grid, low, counts, cells);
        using var scratch = new Arena(set.Heap);
        CellChange change = grid->Set(block, cells, scratch);
        if (change.All.IsEmpty || !shape->Header.IsOn)
        {
            return;
        }

        Clock++;
        FactorCeiling = Math.Max(FactorCeiling, grid->FactorCeiling);

        // The cells that changed are told of as a shape of their own, which is as old as the grid.
        Shape part = new() { Header = shape->Header, Bounds = grid->Field.Frame.BoxOf(change.All) };
        Note(&part.Header);
        if (change.HasRisen && part.Header.Kind == MapItemKind.Zone)
        {
            Watcher?.CostsRose();
        }
        else if (change.HasRisen)
        {
            Watcher?.Closed(&part.Header);
        }

        if (!change.Opened.IsEmpty)
        {
            part.Bounds = grid->Field.Frame.BoxOf(change.Opened);
            Watcher?.Opened(&part.Header);
        }
    }

    public void Switch(MapItemKind kind, long id, bool on) => Switch(Find(kind, id), on);

    public void Remove(MapItemKind kind, long id) => Remove(Find(kind, id));

    /// <summary>Removes the links of points that were removed.</summary>
    public void RemoveLinksAt(ReadOnlySpan<long> ids)
    {
        foreach (long id in ids)
        {
            foreach (bool isArrival in (ReadOnlySpan<bool>)[false, true])
            {
                while (Links.First((int)id, isArrival) != null)
                {
                    Remove(&Links.First((int)id, isArrival)->Header);
                }
            }
        }
    }

    /// <summary>
    /// Takes note that a radius was prepared from the map as it stands, and returns the time of that.
    /// </summary>
    public long NotePrepared()
    {
        Clock++;
        foreach (nint link in Links.All)
        {
            if (!((Link*)link)->Header.IsOn)
            {
                ((Link*)link)->Header.Since = Clock;
            }
        }

        return Clock;
    }

    public long[] ListIds()
    {
        using var scratch = new Arena(set.Heap);
        Span<ItemTable.Listed> items = Items.InOrder(scratch);
        long[] ids = new long[items.Length];
        for (int i = 0; i < ids.Length; i++)
        {
            ids[i] = items[i].Item->Id;
        }

        return ids;
    }

    public MapItem Describe(long id, bool withCells)
    {
        ItemHeader* item = Find(null, id);
        if (item->Kind == MapItemKind.Link)
        {
            var link = (Link*)item;
            return new()
            {
                Kind = item->Kind,
                Layer = item->Layer,
                IsOn = item->IsOn,
                From = link->From.Id,
                To = link->To.Id,
                Cost = link->Cost,
            };
        }

        var shape = (Shape*)item;
        byte[] cells = new byte[withCells && item->Kind == MapItemKind.Obstacle ? shape->CellCount : 0];
        CopyCells(id, cells, default);
        return new()
        {
            Kind = item->Kind,
            Layer = item->Layer,
            IsOn = item->IsOn,
            Shape = shape->Kind,
            Numbers = shape->Numbers.ToArray(),
            Cells = cells,
            Factors = withCells ? shape->Factors.ToArray() : default,
            Factor = shape->Factor,
        };
    }

    /// <summary>Copies as many of a grid's cells or factors as fit, and returns how many it has of each.</summary>
    public (int Cells, int Factors) CopyCells(long id, Span<byte> cells, Span<double> factors)
    {
        ItemHeader* item = Find(null, id);
        var shape = (Shape*)item;
        int count = item->Kind == MapItemKind.Link ? 0 : shape->CellCount;
        if (count == 0)
        {
            return (0, 0);
        }

        if (item->Kind == MapItemKind.Obstacle)
        {
            shape->Grid->CopyCells(0, cells[..Math.Min(count, cells.Length)]);
            return (count, 0);
        }

        shape->Factors[..Math.Min(count, factors.Length)].CopyTo(factors);
        return (0, count);
    }

    public void Dispose()
    {
        for (int place = 0; place < Items.Count; place++)
        {
            if (Items[place] != null)
            {
                Free(Items[place]);
            }
        }

        Items.Dispose();
        Obstacles.Dispose();
        Zones.Dispose();
        Links.Dispose();
    }

    private static void CheckLayer(int layer)
    {
        if (layer is < 0 or >= LayerCounts.Layers)
        {
            throw new ArgumentException($"The layer is {layer}, but must be from 0 to {LayerCounts.Layers - 1}.");
        }
    }

    private static string NameOf(MapItemKind? kind) => kind switch
    {
        MapItemKind.Obstacle => "an obstacle",
        MapItemKind.Zone => "a zone",
        MapItemKind.Link => "a link",
        _ => "an item of the map",
    };

    private ShapeIndex IndexOf(MapItemKind kind) => kind == MapItemKind.Zone ? Zones : Obstacles;

    private LayerCounts LayersOf(MapItemKind kind) => kind == MapItemKind.Link ? Links.Layers : IndexOf(kind).Layers;

    private ItemHeader NewHeader(MapItemKind kind, int layer)
    {
        Clock++;
        return new() { Id = -1, Added = Clock, Since = Clock, Kind = kind, Layer = (byte)layer, IsOn = true };
    }

    private long Register(ItemHeader* item, in ItemHeader header)
    {
        *item = header;
        Items.Add(item);
        LayersOf(item->Kind).Add(item->Layer, item->IsOn ? 1 : 0);
        Note(item);
        return item->Id;
    }

    private void Note(ItemHeader* item)
    {
        set.Version++;
        if (item->Kind != MapItemKind.Link)
        {
            set.Changes.Note(new(ChangeKind.Shape, Block.NoId, ((Shape*)item)->Bounds));
            return;
        }

        // A link goes with either end, whose removal is noted already.
        (int from, int to) = (((Link*)item)->From.Id, ((Link*)item)->To.Id);
        if (set.Contains(from) && set.Contains(to))
        {
            set.Changes.Note(ChangeKind.Link, set, from);
            set.Changes.Note(ChangeKind.Link, set, to);
            Watcher?.HopsTurnedOneWay();
        }
    }

    private ItemHeader* Find(MapItemKind? kind, long id)
    {
        ItemHeader* item = Items.Find(id);
        if (item == null)
        {
            throw new ArgumentException($"The id {id} does not name {NameOf(kind)}: it was removed, or never added.");
        }

        return kind is null || item->Kind == kind
            ? item
            : throw new ArgumentException($"The id {id} names {NameOf(item->Kind)}, not {NameOf(kind)}.");
    }

    private void Switch(ItemHeader* item, bool on)
    {
        if (item->IsOn == on)
        {
            return;
        }

        item->IsOn = on;
        LayersOf(item->Kind).Add(item->Layer, on ? 1 : -1);
        Clock++;
        Note(item);
        bool isLink = item->Kind == MapItemKind.Link;
        if (on == isLink)
        {
            Watcher?.Opened(item);
        }
        else if (isLink)
        {
            Watcher?.CostsRose();
        }
        else
        {
            item->Since = Clock;
        }
    }

    private void Remove(ItemHeader* item)
    {
        Switch(item, on: false);
        if (item->Kind == MapItemKind.Link)
        {
            Links.Remove((Link*)item);
        }
        else
        {
            IndexOf(item->Kind).Remove((Shape*)item);
        }

        Items.Remove(item);
        Free(item);
    }

    private void Free(ItemHeader* item) =>
        set.Heap.Free(item, item->Kind == MapItemKind.Link ? sizeof(Link) : ((Shape*)item)->Bytes);
}
