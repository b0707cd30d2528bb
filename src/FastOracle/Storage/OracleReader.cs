using System.Runtime.InteropServices;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using static FastOracle.Storage.SavedInput;

namespace FastOracle.Storage;

/// <summary>
/// Loads a saved oracle. It trusts nothing, the checksums included: sizes are held against the file's length before
/// memory is taken, and every number that is used as an index is checked.
/// </summary>
internal sealed unsafe class OracleReader
{
    private const int NodeBytes = (2 + Node.Size) * sizeof(int);

    private readonly SavedInput _input;
    private readonly SavedHeader _header;

    /// <summary>Reads and checks the header.</summary>
    public OracleReader(Stream stream)
    {
        stream = stream.CanSeek ? stream : InMemory(stream);
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<SavedHeader>(ref _header));
        long length = stream.Length - stream.Position;
        int read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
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

        _input = new(stream, bytes, _header.FileBytes);
        Require(
            _header is { Format: >= 1, FileBytes: > 0, PreparedRadii: >= 0 }
            and ({ IsScaled: 0 } or { IsScaled: 1, Format: >= 2, SphereRadius: 0, Index: not (int)IndexKind.Grid })
            and { Dimension: >= 1 and <= Space.MostAxes, IdBound: >= 0 and <= PointSet.MaxCount, Count: >= 0 }
            and { Blocks: >= 0 and <= int.MaxValue / Block.Size, Nodes: > 0 and <= int.MaxValue / Node.Size }
            and { SphereRadius: 0 or (>= Metric.SmallestSphere and <= Metric.LargestSphere) }
            and ({ SphereRadius: 0 } or { Dimension: 3 })
            and ({ Index: (int)IndexKind.Auto or (int)IndexKind.Tree }
                or { Index: (int)IndexKind.Grid, SphereRadius: 0, Dimension: >= 2 and <= 4 }),
            "its header is out of range");
        _input.Expect(((long)_header.IdBound * (Metric.IsSphere ? 20 : 4)) + ((long)_header.Nodes * NodeBytes)
            + ((long)_header.Blocks * Block.Bytes(_header.Dimension)));
        if (_header.IsScaled == 1)
        {
            ReadSection(SavedSection.Axes, ReadAxes);
        }
    }

    public Metric Metric => new(_header.Dimension, _header.SphereRadius);

    public IndexKind Index => (IndexKind)_header.Index;

    public double[] Periods { get; private set; } = [];

    public double[] Weights { get; private set; } = [];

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

        var reader = new RadiusReader(_input, set, map, radii, _header.Format);
        while (!HasSections && reader.Count < _header.PreparedRadii)
        {
            reader.Read();
        }

        while (HasSections && _input.Left > 0)
        {
            SavedSection section = _input.Get<SavedSection>();
            Read(section, section.Tag switch
            {
                SavedSection.Graph => reader.ReadGraph,
                SavedSection.Radius => reader.Read,
                SavedSection.Hierarchy => reader.ReadHierarchy,
                _ => () => Skip(section),
            });
        }

        Require(reader.Count == _header.PreparedRadii, "a section is out of its place");

        _input.Finish();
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

        SavedSection section = _input.Get<SavedSection>();
        for (; section.Tag != tag; section = _input.Get<SavedSection>())
        {
            Skip(section);
        }

        Read(section, read);
    }

    private void Read(SavedSection section, Action read)
    {
        long leftAfter = _input.Left - section.Bytes;
        read();
        Require(_input.Left == leftAfter, "a section is not as long as it says");
    }

    private void Skip(SavedSection section)
    {
        Require(
            section.Bytes >= 0 && section.Tag is not (SavedSection.Axes or SavedSection.Tree or SavedSection.Values
                or SavedSection.Map or SavedSection.Graph or SavedSection.Radius or SavedSection.Hierarchy),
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
            _input.Get(unused, Math.Min(left, Run));
        }
    }

    private void ReadAxes()
    {
        Periods = [.. Enumerable.Range(0, _header.Dimension).Select(_ => _input.Get<double>())];
        Weights = [.. Enumerable.Range(0, _header.Dimension).Select(_ => _input.Get<double>())];
        Require(Space.Fault(_header.Dimension, Periods, Weights) is null, "a period or a weight is out of range");
    }

    private void ReadTree(PointSet set)
    {
        _input.Expect(set.KeepsGiven ? (long)_header.IdBound * set.GivenBytes : 0);
        Tree tree = set.Tree = new(set, _header.Blocks, _header.Nodes, _header.IdBound, isBlank: true);
        tree.Root = _header.Root;
        tree.Count = _header.Count;
        set.Given = new(set.Heap, set.GivenBytes, set.KeepsGiven ? _header.IdBound : 0);
        Get(tree.Slots, sizeof(int));
        Get(set.Given, set.GivenBytes);
        ReadNodes(tree);
        var audit = new TreeAudit(tree, set.Metric);
        Require(audit.Link(), "its tree is not one");
        int bytes = Block.Bytes(tree.Dimension);
        for (int first = 0, run; first < _header.Blocks; first += run)
        {
            run = Math.Clamp(PieceBytes / bytes, 1, _header.Blocks - first);
            _input.Get(tree.Blocks[first], run * bytes);
            Require(audit.FitBlocks(first, run), "a point is out of range, or out of its place");
        }

        Require(audit.Finish(), "its ids and its points disagree");
        for (int id = 0; (set.KeepsGiven || tree.Space.IsScaled) && id < set.IdBound; id++)
        {
            for (int axis = 0; set.Contains(id) && axis < set.Metric.GivenDimension; axis++)
            {
                double given = set.GivenPointOf(id)[axis];
                Require(
                    set.Metric.Fault(given, axis) is null
                    && (!tree.Space.IsScaled || set.PointOf(id)[axis] == given % tree.Space.Periods[axis]),
                    Metric.IsSphere ? "a latitude or longitude is out of range" : "a point is out of range");
            }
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
        SavedMap saved = _input.Get<SavedMap>();
        Require(
            saved is { Clock: >= 0 and <= long.MaxValue / 2, Places: >= 0 and <= ItemTable.MostItems, Items: >= 0 }
            and { FactorCeiling: >= 1 and <= Map.MostFactor, CostCeiling: >= 0 and <= Metric.Largest },
            "its map is out of range");
        map.Clock = saved.Clock;
        map.FactorCeiling = saved.FactorCeiling;
        map.CostCeiling = saved.CostCeiling;
        for (int place = 0; place < saved.Places; place++)
        {
            long id = _input.Get<long>();
            Require(id >= 0 && ItemTable.PlaceOf(id) == place, "an id of its map is out of its place");
            map.Items.AddPlace(id);
        }

        using var scratch = new Arena(set.Heap);
        long lastAdded = 0;
        for (int i = 0; i < saved.Items; i++)
        {
            SavedItem item = _input.Get<SavedItem>();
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

        ReadOnlySpan<double> numbers = _input.Get<double>(item.First, scratch);
        var kind = (ShapeKind)item.Shape;
        _input.Expect(item.Second);
        Require(kind == ShapeKind.Grid ? item.Value == 1 : item.Second == 0, "an item of its map is out of range");
        ShapeSource source = kind != ShapeKind.Grid ? ShapeSource.Checked(set, kind, numbers)
            : header.Kind == MapItemKind.Zone
                ? ShapeSource.CheckedCostGrid(set, numbers, _input.Get<double>(item.Second, scratch))
                : ShapeSource.CheckedGrid(set, numbers, _input.Get<byte>(item.Second, scratch));
        map.AddShape(header.Kind, source, item.Value, item.Layer, header);
    }

    private static MemoryStream InMemory(Stream stream)
    {
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private void ReadNodes(Tree tree)
    {
        const int Run = 64;
        int* records = stackalloc int[Run * NodeBytes / sizeof(int)];
        for (int number = 0; number < _header.Nodes; number++)
        {
            if (number % Run == 0)
            {
                _input.Get(records, Math.Min(Run, _header.Nodes - number) * NodeBytes);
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

    private void Get<T>(PointSet set, Column<T> column) where T : unmanaged, INumber<T>
    {
        int count = _input.Get<int>();
        T ceiling = _input.Get<T>();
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
                _input.Get(records, Math.Min(Run, count - i) * size);
            }

            int id = Unsafe.ReadUnaligned<int>(records + (i % Run * size));
            T value = Unsafe.ReadUnaligned<T>(records + (i % Run * size) + sizeof(int));
            Require(set.Contains(id) && value >= T.Zero && value <= ceiling, "a stored value is out of range");
            column.Set(id, value);
        }
    }

    private void Get(in RecordArray records, int bytes) =>
        _input.Get(records.Count == 0 ? null : records[0], (long)records.Count * bytes);
}
