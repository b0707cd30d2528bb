using System.IO.Hashing;
using System.Runtime.InteropServices;
using FastOracle.Maps;
using FastOracle.Prepared;

namespace FastOracle.Storage;

/// <summary>The first 72 bytes of a saved oracle. <c>docs/format.md</c> describes the whole file.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct SavedHeader
{
    public const int CurrentFormat = 2;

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
    public int IsScaled;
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

/// <summary>What precedes each section from format 2 on.</summary>
/// <param name="Tag">Four letters.</param>
/// <param name="IsRequired">1 if a reader that does not know the tag must refuse the file; 0 if it may skip it.</param>
/// <param name="Bytes">The length of what follows.</param>
internal record struct SavedSection(uint Tag, int IsRequired, long Bytes)
{
    public const uint Axes = 'A' | ('X' << 8) | ('E' << 16) | ('S' << 24);
    public const uint Tree = 'T' | ('R' << 8) | ('E' << 16) | ('E' << 24);
    public const uint Values = 'V' | ('A' << 8) | ('L' << 16) | ('S' << 24);
    public const uint Map = 'M' | ('A' << 8) | ('P' << 16) | ('S' << 24);
    public const uint Graph = 'G' | ('R' << 8) | ('P' << 16) | ('H' << 24);
    public const uint Hierarchy = 'H' | ('I' << 8) | ('E' << 16) | ('R' << 24);
    public const uint Radius = 'P' | ('R' << 8) | ('E' << 16) | ('P' << 24);
}

/// <summary>What format 2 adds to that. It starts the radius's section.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct SavedRadiusStart(
    long MapTime,
    long MemoryBudget,
    long Repairs,
    long NeighbourInts,
    uint ObstacleLayers,
    uint ZoneLayers,
    byte HadLinks,
    byte IsKept,
    byte HasNeighbours,
    byte HasRoutes,
    int NearestNeighbours);

/// <summary>The options of the prepared radius in the next section, before its layers' weights.</summary>
internal record struct SavedGraph(double Clearance, double Power, double HopCost, uint IgnoredLayers, int Weights);

/// <summary>The start of the map's section.</summary>
internal record struct SavedMap(long Clock, double FactorCeiling, double CostCeiling, int Places, int Items);

/// <summary>An item of the map, before its numbers and cells.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Added">The map's clock when it was added.</param>
/// <param name="Since">See <see cref="ItemHeader.Since"/>.</param>
/// <param name="Value">A zone's factor, or a link's cost; otherwise 1.</param>
/// <param name="Kind">A <see cref="MapItemKind"/>.</param>
/// <param name="Shape">A <see cref="ShapeKind"/>; 0 for a link.</param>
/// <param name="Layer">Its layer.</param>
/// <param name="IsOn">1 or 0.</param>
/// <param name="First">A shape's count of numbers, or the id that a link leaves.</param>
/// <param name="Second">A grid's count of cells, or the id that a link arrives at.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct SavedItem(
    long Id, long Added, long Since, double Value, byte Kind, byte Shape, byte Layer, byte IsOn, int First, int Second);

/// <summary>The start of a hierarchy's section, before its landmarks' ids and its nodes.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct SavedHierarchy(
    long MostBytes, double TypicalCost, int LeafSize, int Landmarks,
    byte IsOneWay, byte CanRefill, byte HadValues, byte IsExact);

/// <summary>A node, before its arrays and then its children.</summary>
internal record struct SavedSeparator(int Own, int Rim, int OwnWhenCut, int RegionWhenCut, int HasLeft, int HasRight);
