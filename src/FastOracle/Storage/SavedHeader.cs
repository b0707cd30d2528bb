using System.IO.Hashing;
using System.Runtime.InteropServices;
using FastOracle.Prepared;

namespace FastOracle.Storage;

/// <summary>The first 72 bytes of a saved oracle. <c>docs/format.md</c> describes the whole file.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct SavedHeader
{
    public const int CurrentFormat = 1;

    public ulong Magic;
    public int Format;
    public int Dimension;
    public long FileBytes;
    public double SphereRadius;
    public int Index;
    public int IdBound;
    public int Count;
    public int Blocks;
    public int Nodes;
    public int Root;
    public int PreparedRadii;
    public int Reserved;
    public ulong Checksum;

    /// <summary>Its high bit and line ends show a transfer as text.</summary>
    public static ReadOnlySpan<byte> MagicBytes => [0x89, (byte)'F', (byte)'O', (byte)'R', 0x0D, 0x0A, 0x1A, 0x0A];

    public readonly ulong ComputeChecksum() =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(new ReadOnlySpan<SavedHeader>(in this))[..^sizeof(ulong)]);
}

/// <summary>What follows the points for each prepared radius, before its arrays.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct SavedRadius(
    double Radius,
    double Unit,
    double Largest,
    int State,
    int Pieces,
    int Points,
    int Landmarks,
    int IsPrecise,
    int Edges);
