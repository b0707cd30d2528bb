using System.IO.Hashing;
using CommunityToolkit.HighPerformance;
using FastOracle.Memory;

namespace FastOracle.Storage;

/// <summary>The bytes of a saved oracle after its header. It hashes them, and never reads past their end.</summary>
internal sealed unsafe class SavedInput
{
    /// <summary>So much is hashed and checked while it is still in the cache.</summary>
    public const int PieceBytes = 1 << 18;

    private readonly Stream _stream;
    private readonly XxHash3 _hash = new();

    public SavedInput(Stream stream, ReadOnlySpan<byte> header, long fileBytes)
    {
        _stream = stream;
        _hash.Append(header);
        Left = fileBytes - header.Length - sizeof(ulong);
    }

    /// <summary>The bytes before the closing checksum.</summary>
    public long Left { get; private set; }

    public static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The saved oracle is damaged: {fault}.");
        }
    }

    /// <summary>Checks that so many bytes are left, before memory is taken for them.</summary>
    public void Expect(long bytes) => Require(bytes <= Left, "it promises more than it holds");

    public void Finish() =>
        Require(Left == 0 && _stream.Read<ulong>() == _hash.GetCurrentHashAsUInt64(), "it fails its checksum");

    public T Get<T>() where T : unmanaged
    {
        T value;
        Get(&value, sizeof(T));
        return value;
    }

    public ReadOnlySpan<T> Get<T>(int count, Arena scratch) where T : unmanaged
    {
        Expect((long)count * sizeof(T));
        T* values = scratch.Allocate<T>(count);
        Get(values, (long)count * sizeof(T));
        return new(values, count);
    }

    public void Get(ref NativeList<int> list, int count)
    {
        Expect((long)count * sizeof(int));
        list.Resize(count);
        Get(list.Items, (long)count * sizeof(int));
    }

    public void Get(void* target, long bytes)
    {
        Expect(bytes);
        Left -= bytes;
        for (long done = 0; done < bytes; done += PieceBytes)
        {
            var piece = new Span<byte>((byte*)target + done, (int)Math.Min(PieceBytes, bytes - done));
            _stream.ReadExactly(piece);
            _hash.Append(piece);
        }
    }
}
