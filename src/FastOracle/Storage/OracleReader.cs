using System.IO.Hashing;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;

namespace FastOracle.Storage;

/// <summary>
/// Loads a saved oracle. It trusts nothing, the checksums included: sizes are held against the file's length before
/// memory is taken, and every number that is used as an index is checked.
/// </summary>
internal sealed unsafe class OracleReader
{
    private const int PieceBytes = 1 << 18; // hashed and checked while it is still in the cache
    private const int NodeBytes = (2 + Node.Size) * sizeof(int);

    private readonly Stream _stream;
    private readonly XxHash3 _hash = new();
    private readonly SavedHeader _header;
    private long _left;

    /// <summary>Reads and checks the header.</summary>
    public OracleReader(Stream stream)
    {
        _stream = stream.CanSeek ? stream : InMemory(stream);
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<SavedHeader>(ref _header));
        long length = _stream.Length - _stream.Position;
        int read = _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (read == 0 || !SavedHeader.MagicBytes.StartsWith(bytes[..Math.Min(read, sizeof(ulong))]))
        {
            throw new InvalidDataException("This is not a saved oracle.");
        }

        if (_header.Format > SavedHeader.CurrentFormat)
        {
            throw new InvalidDataException(
                $"The saved oracle has format {_header.Format}, and this release reads up to "
                + $"{SavedHeader.CurrentFormat}: it comes from a newer one, or is damaged.");
        }

        Require(read < bytes.Length || _header.Checksum == _header.ComputeChecksum(), "its header fails its checksum");
        if (read < bytes.Length || length < _header.FileBytes)
        {
            throw new InvalidDataException($"The saved oracle is cut short: it ends after {length} bytes.");
        }

        _hash.Append(bytes);
        _left = _header.FileBytes - bytes.Length - sizeof(ulong);
        Require(
            _header is { Format: >= 1, Reserved: 0, FileBytes: > 0, PreparedRadii: >= 0 }
            and { Dimension: >= 1 and <= Point.MaxDimension, IdBound: >= 0 and <= PointSet.MaxCount, Count: >= 0 }
            and { Blocks: >= 0 and <= int.MaxValue / Block.Size, Nodes: > 0 and <= int.MaxValue / Node.Size }
            and { SphereRadius: 0 or (>= Metric.SmallestSphere and <= Metric.LargestSphere) }
            and ({ SphereRadius: 0 } or { Dimension: 3 })
            and ({ Index: (int)IndexKind.Auto or (int)IndexKind.Tree }
                or { Index: (int)IndexKind.Grid, SphereRadius: 0, Dimension: >= 2 and <= 4 }),
            "its header is out of range");
        Expect(((long)_header.IdBound * (Metric.IsSphere ? 20 : 4)) + ((long)_header.Nodes * NodeBytes)
            + ((long)_header.Blocks * Block.Bytes(_header.Dimension)));
    }

    public Metric Metric => new(_header.Dimension, _header.SphereRadius);

    public IndexKind Index => (IndexKind)_header.Index;

    private bool HasSections => _header.Format >= 2;

    /// <summary>Reads the rest. If that fails, the caller disposes of what was filled in.</summary>
    public void ReadInto(PointSet set, Map map, PreparedRadii radii)
    {
        ReadSection(SavedSection.Tree, () => ReadTree(set));
        ReadSection(SavedSection.Values, () => ReadValues(set));
        if (HasSections)
        {
            ReadSection(SavedSection.Map, () => ReadMap(set, map));
        }

        for (int i = 0; i < _header.PreparedRadii; i++)
        {
            ReadSection(SavedSection.Radius, () => ReadRadius(set, map, radii));
        }

        while (HasSections && _left > 0)
        {
            Skip(Get<SavedSection>());
        }

        Require(_left == 0 && _stream.Read<ulong>() == _hash.GetCurrentHashAsUInt64(), "it fails its checksum");
        set.Complete();
    }

    // Format 1 has the same parts in the same order, but no map, and nothing before each part.
    private void ReadSection(uint tag, Action read)
    {
        if (!HasSections)
        {
            read();
            return;
        }

        SavedSection section = Get<SavedSection>();
        for (; section.Tag != tag; section = Get<SavedSection>())
        {
            Skip(section);
        }

        long leftAfter = _left - section.Bytes;
        read();
        Require(_left == leftAfter, "a section is not as long as it says");
    }

    private void Skip(SavedSection section)
    {
        Require(
            section is { Bytes: >= 0,
                Tag: not (SavedSection.Tree or SavedSection.Values or SavedSection.Map or SavedSection.Radius) },
            "a section is out of its place");
        if (section.IsRequired != 0)
        {
            throw new InvalidDataException(
                "The saved oracle has a section that this release cannot do without, and does not know: "
                + "it comes from a newer one, or is damaged.");
        }

        const int Run = 4096;
        byte* unused = stackalloc byte[Run];
        for (long left = section.Bytes; left > 0; left -= Run)
        {
            Get(unused, Math.Min(left, Run));
        }
    }

    private void ReadTree(PointSet set)
    {
        Tree tree = set.Tree = new(set.Heap, set.Kind, _header.Blocks, _header.Nodes, _header.IdBound, isBlank: true);
        tree.Root = _header.Root;
        tree.Count = _header.Count;
        set.Degrees = new(set.Heap, 2 * sizeof(double), Metric.IsSphere ? _header.IdBound : 0);
        Get(tree.Slots, sizeof(int));
        Get(set.Degrees, 2 * sizeof(double));
        ReadNodes(tree);
        var audit = new TreeAudit(tree, set.Metric);
        Require(audit.Link(), "its tree is not one");
        int bytes = Block.Bytes(tree.Dimension);
        for (int first = 0, run; first < _header.Blocks; first += run)
        {
            run = Math.Min(PieceBytes / bytes, _header.Blocks - first);
            Get(tree.Blocks[first], run * bytes);
            Require(audit.FitBlocks(first, run), "a point is out of range, or out of its place");
        }

        Require(audit.Finish(), "its ids and its points disagree");
        for (int id = 0; id < set.Degrees.Count; id++)
        {
            Point given = new((double*)set.Degrees[id]);
            string? fault = set.Metric.Fault(given[0], 0) ?? set.Metric.Fault(given[1], 1);
            Require(fault is null || !set.Contains(id), "a latitude or longitude is out of range");
        }
    }

    private void ReadValues(PointSet set)
    {
        Get(set, set.Attributes.Costs);
        Get(set, set.Attributes.Ranges);
        Get(set, set.Attributes.Categories);
    }

    private void ReadMap(PointSet set, Map map)
    {
        SavedMap saved = Get<SavedMap>();
        Require(
            saved is { Clock: >= 0 and <= long.MaxValue / 2, Places: >= 0 and <= ItemTable.MostItems, Items: >= 0 }
            and { FactorCeiling: >= 1 and <= Map.MostFactor, CostCeiling: >= 0 and <= Metric.Largest },
            "its map is out of range");
        map.Clock = saved.Clock;
        map.FactorCeiling = saved.FactorCeiling;
        map.CostCeiling = saved.CostCeiling;
        for (int place = 0; place < saved.Places; place++)
        {
            long id = Get<long>();
            Require(id >= 0 && ItemTable.PlaceOf(id) == place, "an id of its map is out of its place");
            map.Items.AddPlace(id);
        }

        using var scratch = new Arena(set.Heap);
        long lastAdded = 0;
        for (int i = 0; i < saved.Items; i++)
        {
            SavedItem item = Get<SavedItem>();
            int place = ItemTable.PlaceOf(item.Id);
            Require(
                place < saved.Places && map.Items.IdAt(place) == item.Id && map.Items[place] == null
                && item.Added > lastAdded && item.Added <= saved.Clock && item.Since >= 0 && item.Since <= saved.Clock
                && item is { Kind: <= (byte)MapItemKind.Link, IsOn: 1 or 0, First: >= 0, Second: >= 0 }
                    and not { Kind: (byte)MapItemKind.Obstacle, Value: not 1 }
                    and not { Kind: (byte)MapItemKind.Zone, IsOn: 0 },
                "an item of its map is out of range");
            lastAdded = item.Added;
            scratch.Reset();
            try
            {
                ReadItem(set, map, item, scratch);
            }
            catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
            {
                throw new InvalidDataException($"The saved oracle is damaged. {fault.Message}", fault);
            }
        }

        map.Items.FindFree();
    }

    // An item is checked and built just as when a caller adds it.
    private void ReadItem(PointSet set, Map map, in SavedItem item, Arena scratch)
    {
        var header = new ItemHeader
        {
            Id = item.Id,
            Added = item.Added,
            Since = item.Since,
            Kind = (MapItemKind)item.Kind,
            Layer = item.Layer,
            IsOn = item.IsOn == 1,
        };
        if (header.Kind == MapItemKind.Link)
        {
            map.AddLink(item.First, item.Second, item.Value, item.Layer, header);
            return;
        }

        ReadOnlySpan<double> numbers = Get<double>(item.First, scratch);
        ReadOnlySpan<byte> cells = Get<byte>(item.Second, scratch);
        ShapeSource source = (ShapeKind)item.Shape == ShapeKind.Grid && header.Kind == MapItemKind.Obstacle
            ? ShapeSource.CheckedGrid(set, numbers, cells)
            : ShapeSource.Checked(set, (ShapeKind)item.Shape, numbers);
        map.AddShape(header.Kind, source, item.Value, item.Layer, header);
    }

    private ReadOnlySpan<T> Get<T>(int count, Arena scratch) where T : unmanaged
    {
        Expect((long)count * sizeof(T));
        T* values = scratch.Allocate<T>(count);
        Get(values, (long)count * sizeof(T));
        return new(values, count);
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The saved oracle is damaged: {fault}.");
        }
    }

    private static MemoryStream InMemory(Stream stream)
    {
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private void Expect(long bytes) => Require(bytes <= _left, "it promises more than it holds");

    private void ReadNodes(Tree tree)
    {
        const int Run = 64;
        int* records = stackalloc int[Run * NodeBytes / sizeof(int)];
        for (int number = 0; number < _header.Nodes; number++)
        {
            if (number % Run == 0)
            {
                Get(records, Math.Min(Run, _header.Nodes - number) * NodeBytes);
            }

            int* record = records + (number % Run * NodeBytes / sizeof(int));
            Require(
                record[0] is >= 1 and <= Tree.MaxHeight && record[1] is >= 0 and <= Node.Size,
                "a node is out of range");
            Node* node = tree.NodeAt(number);
            node->Initialize(record[0], tree.Dimension);
            node->Count = record[1];
            new Span<int>(record + 2, node->Count).CopyTo(new(node->Children, Node.Size));
        }
    }

    private void ReadRadius(PointSet set, Map map, PreparedRadii radii)
    {
        SavedRadiusMap known = HasSections ? Get<SavedRadiusMap>() : default;
        Require(known.MapTime >= 0 && known.MapTime <= map.Clock, "a prepared radius is newer than its map");
        SavedRadius saved = Get<SavedRadius>();
        int slots = _header.Blocks * Block.Size;
        Require(
            saved is { Radius: >= 0, Landmarks: >= 0 and <= Landmarks.MaxCount, Edges: >= -1, IsPrecise: 0 or 1 }
            and { State: (int)PreparedState.Current or (int)PreparedState.BoundsOnly, Pieces: >= 0 }
            and ({ Landmarks: 0 }
                or { Radius: > 0, Unit: >= Metric.Smallest and <= 1e160, Largest: >= 0 and <= 1e170 }),
            "a prepared radius is out of range");
        var prepared = new PreparedRadius(set.Heap, saved.Radius)
        {
            State = (PreparedState)saved.State,
            PieceCount = saved.Pieces,
            PointCount = saved.Points,
            MapTime = known.MapTime,
            ObstacleLayers = known.ObstacleLayers,
            ZoneLayers = known.ZoneLayers,
            HadLinks = known.HadLinks != 0,
        };
        radii.Add(prepared);
        Get(ref prepared.Pieces, slots);
        if (saved.Landmarks > 0)
        {
            Expect(Landmarks.BytesFor(_header.Blocks, saved.Landmarks, saved.IsPrecise == 1));
            prepared.Landmarks = new(set.Heap, _header.Blocks, saved.Landmarks, saved.IsPrecise == 1, saved.Unit);
            ReadLandmarks(prepared.Landmarks, saved.Largest);
        }

        if (saved.Edges >= 0)
        {
            Require(!Metric.IsSphere && (long)slots * Point.MaxDimension <= int.MaxValue, "it cannot use its edges");
            ReadEdges(prepared.Edges = new(set.Heap, _header.Dimension), slots, saved.Edges);
            prepared.Edges.CopyPoints(set.Tree);
        }
    }

    private void ReadLandmarks(Landmarks landmarks, double largest)
    {
        const string Fault = "a landmark's distance is out of range";
        const float MostUnits = 1e30f;
        landmarks.Largest = largest;
        Require(landmarks.IsPrecise || largest / landmarks.Unit <= MostUnits, Fault);

        // Numbers that are not negative sort as their bits do, with NaN last.
        ulong mostDouble = BitConverter.DoubleToUInt64Bits(Math.Abs(largest));
        uint mostFloat = BitConverter.SingleToUInt32Bits(MostUnits);
        for (long done = 0; done < landmarks.Bytes; done += PieceBytes)
        {
            var piece = new Span<byte>(landmarks.Table + done, (int)Math.Min(PieceBytes, landmarks.Bytes - done));
            Get(landmarks.Table + done, piece.Length);
            Require(
                landmarks.IsPrecise
                    ? !piece.Cast<byte, ulong>().ContainsAnyExceptInRange(0UL, mostDouble)
                    : !piece.Cast<byte, uint>().ContainsAnyExceptInRange(0U, mostFloat),
                Fault);
        }
    }

    private void ReadEdges(EdgeList edges, int slots, int count)
    {
        Get(ref edges.Starts, slots + 1);
        Get(ref edges.Heads, count);
        bool isSound = edges.Starts[0] == 0 && edges.Starts[slots] == count;
        for (int slot = 0; slot < slots; slot++)
        {
            isSound &= edges.Starts[slot] <= edges.Starts[slot + 1];
        }

        isSound &= slots > 0 ? !edges.Heads.Span.ContainsAnyExceptInRange(0, slots - 1) : count == 0;
        Require(isSound, "an edge is out of range");
    }

    private void Get<T>(PointSet set, Column<T> column) where T : unmanaged, INumber<T>
    {
        int count = Get<int>();
        T ceiling = Get<T>();
        Require(
            count >= 0 && ceiling >= column.Default && double.CreateTruncating(ceiling) <= Metric.Largest,
            "a stored value is out of range");
        int size = sizeof(int) + sizeof(T);
        const int Run = 256;
        byte* records = stackalloc byte[Run * size];
        for (int i = 0; i < count; i++)
        {
            if (i % Run == 0)
            {
                Get(records, Math.Min(Run, count - i) * size);
            }

            int id = Unsafe.ReadUnaligned<int>(records + (i % Run * size));
            T value = Unsafe.ReadUnaligned<T>(records + (i % Run * size) + sizeof(int));
            Require(set.Contains(id) && value >= T.Zero && value <= ceiling, "a stored value is out of range");
            column.Set(id, value);
        }

        column.Ceiling = column.InUse > 0 ? ceiling : column.Default;
    }

    private void Get(ref NativeList<int> list, int count)
    {
        Expect((long)count * sizeof(int));
        list.Resize(count);
        Get(list.Items, (long)count * sizeof(int));
    }

    private void Get(in RecordArray records, int bytes) =>
        Get(records.Count == 0 ? null : records[0], (long)records.Count * bytes);

    private T Get<T>() where T : unmanaged
    {
        T value;
        Get(&value, sizeof(T));
        return value;
    }

    private void Get(void* target, long bytes)
    {
        Expect(bytes);
        _left -= bytes;
        for (long done = 0; done < bytes; done += PieceBytes)
        {
            var piece = new Span<byte>((byte*)target + done, (int)Math.Min(PieceBytes, bytes - done));
            _stream.ReadExactly(piece);
            _hash.Append(piece);
        }
    }
}
