using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>
/// The best ways that one search has found to the tiles of one chunk. Pages live in native memory alone.
/// </summary>
internal unsafe struct LabelPage
{
    /// <summary>As a direction: the way came by a link from its parent.</summary>
    public const byte ByLink = Compass.Count;

    /// <summary>As a direction: the way came from a source, and has no parent.</summary>
    public const byte FromSource = ByLink + 1;

    private const int Area = Chunk.Side * Chunk.Side;

    /// <summary>Infinity where there is no way yet. The rest is then unwritten.</summary>
    public fixed double Costs[Area];

    /// <summary>That of each way's last move. A step has it written only when its tile is scanned.</summary>
    public fixed byte Directions[Area];

    /// <summary>
    /// Where the last jump or link started, as a <see cref="Tile.Packed"/>. A step leaves it unwritten.
    /// </summary>
    public fixed int Parents[Area];

    /// <summary>The chunk's first tile.</summary>
    public Tile Corner;

    /// <summary>The page that the search took before this one, or null.</summary>
    public LabelPage* Earlier;

    [MethodImpl(AggressiveInlining)]
    public static int IndexOf(Tile tile) => ((tile.Y & (Chunk.Side - 1)) << Chunk.Shift) + (tile.X & (Chunk.Side - 1));

    public readonly void ListIds(TileMap map, ref NativeList<long> ids)
    {
        for (int index = 0; index < Area; index++)
        {
            if (Costs[index] < double.PositiveInfinity)
            {
                ids.Add(map.IdAt(new(Corner.X + (index % Chunk.Side), Corner.Y + (index / Chunk.Side))));
            }
        }
    }

    public void Begin(Tile tile, LabelPage* earlier)
    {
        new Span<double>(Unsafe.AsPointer(ref Costs[0]), Area).Fill(double.PositiveInfinity);
        Corner = new(tile.X & -Chunk.Side, tile.Y & -Chunk.Side);
        Earlier = earlier;
    }

    /// <summary>After a search by steps: adds the tiles within its limit, which were all scanned.</summary>
    public readonly void List(TileMap map, double limit, ref NativeList<Arrival> arrivals)
    {
        int* ids = map.ChunkAt(Corner)->Ids + Chunk.IndexOf(Corner);
        Arrival* first = arrivals.Room(Area);
        Arrival* next = first;
        limit = Math.Min(limit, double.MaxValue);
        var page = (LabelPage*)Unsafe.AsPointer(in this);
        for (int row = 0; row < Area; row += Chunk.Side, ids += Chunk.Stride)
        {
            uint within = 0;
            for (int x = 0; x < Chunk.Side; x += Lanes256.Count)
            {
                within |= Lanes256.AtMost(Lanes256.Load(page->Costs + row + x), Lanes256.Of(limit)) << x;
            }

            while (within != 0)
            {
                int x = Bits.Take(ref within);
                int last = Directions[row + x];
                int before = last < Compass.Count ? ids[x - Chunk.OffsetOf(last)]
                    : last == ByLink ? map.IdAt(Tile.Unpack(Parents[row + x]))
                    : -1;
                *next++ = new(Costs[row + x], ids[x], before);
            }
        }

        arrivals.Resize(arrivals.Count + (int)(next - first));
    }
}
