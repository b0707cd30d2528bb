using System.IO.Hashing;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using FastOracle.Geometry;
using FastOracle.Indexing;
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
            _header is { Format: 1, Reserved: 0, FileBytes: > 0, PreparedRadii: >= 0 }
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

    /// <summary>Reads the rest. If that fails, the caller disposes of what was filled in.</summary>
    public void ReadInto(PointSet set, PreparedRadii radii)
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

        Get(set, set.Attributes.Costs);
        Get(set, set.Attributes.Ranges);
        Get(set, set.Attributes.Categories);
        for (int i = 0; i < _header.PreparedRadii; i++)
        {
            ReadRadius(set, radii);
        }

        Require(_left == 0 && _stream.Read<ulong>() == _hash.GetCurrentHashAsUInt64(), "it fails its checksum");
        set.Complete();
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

    private void ReadRadius(PointSet set, PreparedRadii radii)
    {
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
