using FastOracle.Indexing;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>
/// A node of a <see cref="Hierarchy"/>. Its <em>own</em> points cut its region in two, or in a leaf are all of it. Its
/// <em>rim</em> is the points higher up that touch its region. Both together are its <em>rows</em>, own points first.
/// </summary>
/// <remarks>
/// A table has a cost for each row and own point: that of the best route between them whose other stops all lie in the
/// region. Every array of a node but its rim's costs lies in one block of memory, which starts at <see cref="Ids"/>.
/// </remarks>
internal unsafe struct Separator
{
    public const int None = -1;

    /// <summary>In place of a child's row: the point does not touch that child.</summary>
    public const ushort NoRow = ushort.MaxValue;

    /// <summary>A node with more rows would take gigabytes to fill.</summary>
    public const int MostRows = 8192;

    /// <summary>Searches keep a node's ancestors on the stack. Even cuts never come near this.</summary>
    public const int MostDepth = 96;

    /// <summary>The costs from each row's point to the own points, row after row.</summary>
    public double* Inward;

    /// <summary>Each row's point. One that was removed keeps its row, and has no hops.</summary>
    public int* Ids;

    /// <summary>
    /// The costs between the rim's points through the region, which the parent is filled from; or null. Where hops are
    /// the same both ways, only those below the diagonal.
    /// </summary>
    public double* RimCosts;

    public int Own;
    public int Rim;
    public int Parent;
    public fixed int Children[2];

    /// <summary>Where its distances from the landmarks start; <see cref="None"/> if it has none.</summary>
    public int Marks;

    /// <summary>The points of its region.</summary>
    public int Region;

    /// <summary>That count, and the count of its own points, when it was cut.</summary>
    public int RegionWhenCut;
    public ushort OwnWhenCut;

    public byte Depth;

    /// <summary>Hops may differ by direction, so it has a second table.</summary>
    public bool IsOneWay;

    /// <summary>
    /// Each of its hops is the best way between its ends, so its tables tell them all with no search.
    /// </summary>
    public bool HoldsItsHops;

    /// <summary>It must be filled again.</summary>
    public bool IsDue;

    /// <summary>Its rows, its children's rows or its hops may be new, and not only its children's costs.</summary>
    public bool IsChanged;

    /// <summary>It or a node below it is due.</summary>
    public bool HasDue;

    public readonly int Rows => Own + Rim;

    public readonly bool IsLeaf => (Children[0] & Children[1]) == None;

    public readonly Span<int> RowIds => new(Ids, Rows);

    /// <summary>The costs from the own points to each row's point, laid out as <see cref="Inward"/> is.</summary>
    public readonly double* Outward => IsOneWay ? Inward + (Rows * Own) : Inward;

    /// <summary>For each row, its rows in the two children.</summary>
    public readonly ushort* Down => (ushort*)(Ids + Rows);

    /// <summary>For each point of the rim, its row in the parent.</summary>
    public readonly ushort* Up => Down + (IsLeaf ? 0 : 2 * Rows);

    /// <summary>The bytes of a row of <see cref="HopsIn"/>.</summary>
    public readonly int HopBytes => (Own + 7) >> 3;

    /// <summary>A bit for each inward cost that is the cost of a single hop.</summary>
    public readonly byte* HopsIn => (byte*)(Up + Rim);

    public readonly byte* HopsOut => IsOneWay ? HopsIn + (Rows * HopBytes) : HopsIn;

    public readonly int Tables => IsOneWay ? 2 : 1;

    public readonly long Entries => (long)Tables * Rows * Own;

    public readonly long RimEntries => IsOneWay ? (long)Rim * Rim : (long)Rim * (Rim - 1) / 2;

    /// <summary>Its block's size. Infinities follow the tables, so that a kernel may read on past any row.</summary>
    public readonly long Bytes => ListBytes + ((Entries + MinPlus.Step) * sizeof(double));

    private readonly long ListBytes =>
        ((Rows * (sizeof(int) + (IsLeaf ? 0 : 2 * sizeof(ushort)))) + (Rim * sizeof(ushort))
            + ((long)Tables * Rows * HopBytes) + 7) & -8;

    /// <summary>With this, <see cref="Divide"/> finds the row of a byte of hops by a product.</summary>
    public static long ReciprocalOf(int hopBytes) => ((1L << 40) / Math.Max(hopBytes, 1)) + 1;

    [MethodImpl(AggressiveInlining)]
    public static int Divide(int place, long reciprocal) => (int)((place * reciprocal) >> 40);

    /// <summary>Lays it out in a block of <see cref="Bytes"/>.</summary>
    public void Place(void* block)
    {
        Ids = (int*)block;
        Inward = (double*)((byte*)block + ListBytes);
    }

    public readonly void PadTables() => new Span<double>(Inward + Entries, MinPlus.Step).Fill(double.PositiveInfinity);

    /// <summary>The table that a search reads as it climbs: forward from a source, or backward from a target.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double* Climbing(bool isBackward) => isBackward ? Inward : Outward;

    /// <summary>Whether the best way from one row to another, of which one is its own, is a single hop.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly bool IsHop(int from, int to) => to < Own
        ? ((HopsIn[(from * HopBytes) + (to >> 3)] >> (to & 7)) & 1) != 0
        : ((HopsOut[(to * HopBytes) + (from >> 3)] >> (from & 7)) & 1) != 0;
}

/// <summary>The node whose own point an id is, and its row there.</summary>
internal readonly record struct Position(int Node, int Row)
{
    public static Position None => new(Separator.None, 0);
}
