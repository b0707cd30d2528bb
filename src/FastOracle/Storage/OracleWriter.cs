using System.IO.Hashing;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;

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

    public static long SizeOf(PointSet set, PreparedRadii prepared) =>
        new OracleWriter(null, null).Write(set, prepared, 0);

    /// <summary>Returns the bytes that saving takes, and saves if they are no more than a capacity.</summary>
    public static long Save(PointSet set, PreparedRadii prepared, Stream stream, long capacity = long.MaxValue)
    {
        long bytes = SizeOf(set, prepared);
        if (bytes > capacity)
        {
            return bytes;
        }

        byte* buffer = set.Heap.Allocate<byte>(BufferBytes);
        try
        {
            return new OracleWriter(stream, buffer).Write(set, prepared, bytes);
        }
        finally
        {
            set.Heap.Free(buffer, BufferBytes);
        }
    }

    private long Write(PointSet set, PreparedRadii prepared, long fileBytes)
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
        };
        header.Checksum = header.ComputeChecksum();
        Put(header);
        Put(tree.Slots, sizeof(int));
        Put(set.Degrees, 2 * sizeof(double));
        for (int number = 0; number < tree.Nodes.Count; number++)
        {
            Node* node = tree.NodeAt(number);
            Put(node->Level);
            Put(node->Count);
            Put(node->Children, Node.Size * sizeof(int));
        }

        Put(tree.Blocks, Block.Bytes(tree.Dimension));
        Put(set.Attributes.Costs, set.IdBound);
        Put(set.Attributes.Ranges, set.IdBound);
        Put(set.Attributes.Categories, set.IdBound);
        prepared.Live.ForEach(Put);
        Flush();
        _stream?.Write(_hash.GetCurrentHashAsUInt64());
        return _bytes + sizeof(ulong);
    }

    private void Put(PreparedRadius prepared)
    {
        Landmarks? landmarks = prepared.Landmarks;
        EdgeList? edges = prepared.Edges;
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
        if (landmarks is not null)
        {
            Put(landmarks.Table, landmarks.Bytes);
        }

        if (edges is not null)
        {
            Put(edges.Starts);
            Put(edges.Heads);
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
