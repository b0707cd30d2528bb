using System.IO.Hashing;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;

namespace FastOracle.Storage;

/// <summary>
/// Saves an oracle. It keeps every point in its slot and every child in its place, since ties between routes are
/// broken by that order, and a loaded oracle must give the same routes.
/// </summary>
internal sealed unsafe class OracleWriter
{
    private const int BufferBytes = 1 << 16;

    private readonly Stream? _stream; // null only counts
    private readonly XxHash3 _hash = new();
    private readonly byte* _buffer;
    private int _buffered;
    private long _bytes;

    private OracleWriter(Stream? stream, byte* buffer)
    {
        _stream = stream;
        _buffer = buffer;
    }

    public static long SizeOf(PointSet set, Map map, PreparedRadii prepared) =>
        new OracleWriter(null, null).Write(set, map, prepared, 0);

    /// <summary>Returns the bytes that saving takes, and saves if they are no more than a capacity.</summary>
    public static long Save(PointSet set, Map map, PreparedRadii prepared, Stream stream, long capacity = long.MaxValue)
    {
        long bytes = SizeOf(set, map, prepared);
        if (bytes > capacity)
        {
            return bytes;
        }

        byte* buffer = set.Heap.Allocate<byte>(BufferBytes);
        try
        {
            return new OracleWriter(stream, buffer).Write(set, map, prepared, bytes);
        }
        finally
        {
            set.Heap.Free(buffer, BufferBytes);
        }
    }

    private long Write(PointSet set, Map map, PreparedRadii prepared, long fileBytes)
    {
        Tree tree = set.Tree;
        var header = new SavedHeader
        {
            Magic = MemoryMarshal.Read<ulong>(SavedHeader.MagicBytes),
            Format = SavedHeader.CurrentFormat,
            Dimension = tree.Dimension,
            FileBytes = fileBytes,
            SphereRadius = set.Metric.SphereRadius,
            Index = (int)set.Index,
            IdBound = set.IdBound,
            Count = set.Count,
            Blocks = tree.Blocks.Count,
            Nodes = tree.Nodes.Count,
            Root = tree.Root,
            PreparedRadii = prepared.Live.Count,
            IsScaled = tree.Space.IsScaled.ToByte(),
        };
        header.Checksum = header.ComputeChecksum();
        Put(header);
        if (tree.Space.IsScaled)
        {
            PutSection(SavedSection.Axes, writer => writer.PutAxes(tree.Space));
        }
        PutSection(SavedSection.Tree, writer => writer.PutTree(set));
        PutSection(SavedSection.Values, writer => writer.PutValues(set));
        PutSection(SavedSection.Map, writer => writer.PutMap(set, map));
        foreach (PreparedRadius radius in prepared.Live)
        {
            if (!radius.Key.IsPlain)
            {
                PutSection(SavedSection.Graph, writer => writer.Put(radius.Key));
            }

            PutSection(SavedSection.Radius, writer => writer.Put(radius));
            if (radius.Hierarchy is Hierarchy hierarchy)
            {
                hierarchy.CatchUp(new(set.Heap), long.MaxValue);
                PutSection(SavedSection.Hierarchy, writer => writer.Put(hierarchy), isRequired: false);
            }
        }

        Flush();
        _stream?.Write(_hash.GetCurrentHashAsUInt64());
        return _bytes + sizeof(ulong);
    }

    // A section starts with its length, so it is first written to nowhere.
    private void PutSection(uint tag, Action<OracleWriter> write, bool isRequired = true)
    {
        var counter = new OracleWriter(null, null);
        if (_stream is not null)
        {
            write(counter);
        }

        Put(new SavedSection(tag, isRequired.ToByte(), counter._bytes));
        write(this);
    }

    private void PutAxes(Space space)
    {
        Put<double>([.. Enumerable.Range(0, space.Dimension).Select(space.PeriodOf)]);
        Put(space.Weights, space.Dimension * sizeof(double));
    }

    private void PutTree(PointSet set)
    {
        Tree tree = set.Tree;
        Put(tree.Slots, sizeof(int));
        Put(set.Given, set.GivenBytes);
        for (int number = 0; number < tree.Nodes.Count; number++)
        {
            Node* node = tree.NodeAt(number);
            Put(node->Level);
            Put(node->Count);
            Put(node->Children, Node.Size * sizeof(int));
        }

        Put(tree.Blocks, Block.Bytes(tree.Dimension));
    }

    private void PutValues(PointSet set)
    {
        Put(set.Attributes.Costs, set.IdBound);
        Put(set.Attributes.Ranges, set.IdBound);
        Put(set.Attributes.Categories, set.IdBound);
    }

    private void PutMap(PointSet set, Map map)
    {
        using var scratch = new Arena(set.Heap);
        Span<ItemTable.Listed> items = map.Items.InOrder(scratch);
        Put(new SavedMap(map.Clock, map.FactorCeiling, map.CostCeiling, map.Items.Count, items.Length));
        for (int place = 0; place < map.Items.Count; place++)
        {
            Put(map.Items.IdAt(place));
        }

        foreach (ItemTable.Listed listed in items)
        {
            ItemHeader* item = listed.Item;
            var saved = new SavedItem(
                item->Id, item->Added, item->Since, 0, (byte)item->Kind, 0, item->Layer, item->IsOn.ToByte(), 0, 0);
            if (item->Kind == MapItemKind.Link)
            {
                var link = (Link*)item;
                Put(saved with { Value = link->Cost, First = link->From.Id, Second = link->To.Id });
                continue;
            }

            var shape = (Shape*)item;
            ReadOnlySpan<double> numbers = shape->Numbers;
            saved = saved with { Value = shape->Factor, Shape = (byte)shape->Kind };
            Put(saved with { First = numbers.Length, Second = shape->CellCount });
            Put(numbers);
            Put(shape->Factors);
            if (item->Kind == MapItemKind.Obstacle && shape->Kind == ShapeKind.Grid)
            {
                PutCells(shape->Grid);
            }
        }
    }

    private void PutCells(CellGrid* grid)
    {
        Span<byte> piece = stackalloc byte[4096];
        for (int done = 0, count = grid->Field.Frame.CellCount; done < count; done += piece.Length)
        {
            piece = piece[..Math.Min(piece.Length, count - done)];
            grid->CopyCells(done, piece);
            Put<byte>(piece);
        }
    }

    private void Put<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        fixed (T* first = values)
        {
            Put(first, (long)values.Length * sizeof(T));
        }
    }

    private void Put(PreparedKey key)
    {
        Put(new SavedGraph(key.Clearance, key.Power, key.HopCost, key.IgnoredLayers, key.LayerWeights.Length));
        Put<double>(key.LayerWeights);
    }

    private void Put(Hierarchy hierarchy)
    {
        Put(new SavedHierarchy(
            hierarchy.Options.MostBytes,
            hierarchy.TypicalCost,
            hierarchy.Options.LeafSize,
            hierarchy.Marks.Ids.Length,
            hierarchy.IsOneWay.ToByte(),
            hierarchy.CanRefill.ToByte(),
            hierarchy.HadValues.ToByte(),
            hierarchy.IsExact.ToByte()));
        Put<int>(hierarchy.Marks.Ids);
        PutNodes(hierarchy, Hierarchy.Root, areArrays: false);
        PutNodes(hierarchy, Hierarchy.Root, areArrays: true);
    }

    // Each node comes before its children.
    private void PutNodes(Hierarchy hierarchy, int number, bool areArrays)
    {
        if (number == Separator.None)
        {
            return;
        }

        Separator* node = hierarchy[number];
        (int left, int right) = (node->Children[0], node->Children[1]);
        if (areArrays)
        {
            Put<int>(node->RowIds);
            Put(node->HopsIn, node->Tables * node->Rows * node->HopBytes);
            Put(node->Inward, node->Entries * sizeof(double));
            Put(node->RimCosts, hierarchy.CanRefill ? node->RimEntries * sizeof(double) : 0);
        }
        else
        {
            Put(new SavedSeparator(
                node->Own, node->Rim, node->OwnWhenCut, node->RegionWhenCut,
                (left >= 0).ToByte(), (right >= 0).ToByte()));
        }

        PutNodes(hierarchy, left, areArrays);
        PutNodes(hierarchy, right, areArrays);
    }

    private void Put(PreparedRadius prepared)
    {
        Landmarks? landmarks = prepared.Landmarks;
        EdgeList? edges = prepared.Edges;
        NeighbourLists? neighbours = prepared.Neighbours;
        Put(new SavedRadiusStart(
            prepared.MapTime,
            prepared.Options.MemoryBudget,
            prepared.Repairs,
            neighbours?.CountInts() ?? 0,
            prepared.ObstacleLayers,
            prepared.ZoneLayers,
            prepared.HadLinks.ToByte(),
            prepared.IsKept.ToByte(),
            (neighbours is not null).ToByte(),
            (prepared.Routes is not null).ToByte(),
            prepared.Key.Neighbours));
        Put(new SavedRadius(
            prepared.Radius,
            landmarks?.Unit ?? 0,
            landmarks?.Largest ?? 0,
            (int)prepared.State,
            prepared.PieceCount,
            prepared.PointCount,
            landmarks?.Count ?? 0,
            landmarks?.IsPrecise == true ? 1 : 0,
            edges?.Heads.Count ?? -1));
        Put(prepared.Pieces);
        if (prepared.Neighbourhoods is Neighbourhoods nearest)
        {
            Put<double>(nearest.Radii.Span);
            Put<double>(nearest.Reaches.Span);
        }

        if (landmarks is not null)
        {
            Put(landmarks.Table, landmarks.Bytes);
        }

        if (edges is not null)
        {
            Put(edges.Starts);
            Put(edges.Heads);
        }

        for (int block = 0; block < neighbours?.Blocks; block++)
        {
            NearList list = neighbours.Of(block);
            Put(list.Numbers - 1, NeighbourLists.IntsFor(list.Count) * sizeof(int));
        }

        if (prepared.Routes is RouteTable routes)
        {
            Put(routes.Stops, routes.Bytes);
        }
    }

    private void Put<T>(Column<T> column, int idBound) where T : unmanaged, INumber<T>
    {
        Put(column.InUse);
        Put(column.Ceiling);
        for (int id = 0; column.InUse > 0 && id < idBound; id++)
        {
            if (column[id] != column.Default)
            {
                Put(id);
                Put(column[id]);
            }
        }
    }

    private void Put(in RecordArray records, int bytes)
    {
        for (int index = 0, run; index < records.Count; index += run)
        {
            run = records.RunFrom(index);
            Put(records[index], (long)run * bytes);
        }
    }

    private void Put(in NativeList<int> list) => Put(list.Items, (long)list.Count * sizeof(int));

    private void Put<T>(T value) where T : unmanaged => Put(&value, sizeof(T));

    private void Put(void* source, long bytes)
    {
        _bytes += bytes;
        for (long done = 0; _stream is not null && done < bytes;)
        {
            int piece = (int)Math.Min(bytes - done, BufferBytes - _buffered);
            Buffer.MemoryCopy((byte*)source + done, _buffer + _buffered, piece, piece);
            done += piece;
            if ((_buffered += piece) == BufferBytes)
            {
                Flush();
            }
        }
    }

    private void Flush()
    {
        var bytes = new ReadOnlySpan<byte>(_buffer, _buffered);
        _hash.Append(bytes);
        _stream?.Write(bytes);
        _buffered = 0;
    }
}
