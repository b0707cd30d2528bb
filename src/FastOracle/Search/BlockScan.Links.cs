using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

// How a tile finds its neighbours: once, into a list; or, where they are too many to keep, for each point it scans.
internal sealed unsafe partial class BlockScan<TV, TDim>
{
    /// <summary>
    /// Links are kept up to a million, and then so many for each tile, so memory never follows the hops.
    /// </summary>
    private const int LinksForEachTile = 48;

    private const int RecentScans = 64;

    private NativeList<Link> _passingLinks;
    private RecentScan* _recent;
    private double _innerLimit;
    private long _linksLeft;
    private int _wideStreak;

    private void BeginLinks()
    {
        _passingLinks = new(Arena);
        _linksLeft = 1 << 20;
        _recent = null;
        _innerLimit = Metric.InnerLimit(Radius);
        _wideStreak = 0;
    }

    /// <summary>
    /// Lists a tile's links, or marks it as wide. It returns false if they serve for this visit alone.
    /// </summary>
    [MethodImpl(NoInlining)]
    private bool FindLinks(Tile* tile)
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* high = low + Point.MaxDimension;
        tile->LinkCount = Tile.Wide;
        if (_wideStreak-- > 0)
        {
            return true;
        }

        uint used = Tree.Kernels.Bound(tile->Block, ushort.MaxValue, low, high);
        double limit = IsPlain ? SquaredLimit : LimitOf(tile, used);
        if (!Tree.Kernels.FindNear(new(new(low), new(high)), limit, MostLinks, ref Seats, out Span<int> seats))
        {
            _wideStreak = 8; // The next few blocks are likely the same.
            return true;
        }

        _wideStreak = 0;
        _linksLeft += LinksForEachTile - seats.Length;
        bool isKept = _linksLeft >= 0;
        _linksLeft += isKept ? 0 : seats.Length;
        tile->Links = isKept ? Arena.Allocate<Link>(seats.Length) : _passingLinks.Room(seats.Length);
        tile->LinkCount = (short)ListLinks(tile, limit, seats);
        foreach (ref Link link in new Span<Link>(tile->Links, tile->LinkCount))
        {
            link.Tile = Touched(link.Block);
            if (link.Tile == null)
            {
                Prefetch(link.Block);
            }
        }

        return isKept;
    }

    [MethodImpl(NoInlining)]
    private int ListLinks(Tile* tile, double limit, Span<int> seats)
    {
        Link* link = tile->Links;
        double* columns = tile->Block->Columns;
        foreach (int seat in seats)
        {
            Node* node = Tree.NodeAt(seat >> Node.Shift);
            var box = new BoxProbe<TV, TDim>(node->BoxOf(seat & (Node.Size - 1)), Dimension);
            uint lanes = link->Lanes = box.Near(columns, Block.Size, TV.Of(limit));
            link->Block = node->Children[seat & (Node.Size - 1)];
            link += Unsafe.BitCast<bool, byte>((lanes != 0) & (link->Block != tile->Number));
        }

        return (int)(link - tile->Links);
    }

    [MethodImpl(AggressiveInlining)]
    private void Prefetch(int block)
    {
        Tree.BlockAt(block)->Prefetch(Dimension);
        if (Guide.Landmarks is not null)
        {
            Guide.Prefetch(block);
        }
    }

    private double LimitOf(Tile* tile, uint lanes)
    {
        if (!Rules.HasRanges)
        {
            return SquaredLimit;
        }

        double reach = 0;
        while (lanes != 0)
        {
            int id = tile->Block->Ids[Bits.Take(ref lanes)];
            reach = Math.Max(reach, Math.Max(Rules.Reach(id, isFirstHop: true), Rules.Reach(id, isFirstHop: false)));
        }

        return Metric.OuterLimit(reach);
    }

    // Where hops are long, most of a point's neighbours are its parent's too, and the parent has offered them better.
    // Whole subtrees of those are passed over.
    [MethodImpl(NoInlining)]
    private void ScanWide(Tile* tile, int lane)
    {
        Point point = (*tile->Block)[lane];
        Departure departure = DepartureOf(tile, lane);
        int mark = Rules.HasShapes || Rules.HasVeto ? Tile.NoParent : tile->Parents[lane];
        if (WasJustScanned(point, departure, mark == Tile.NoParent || IsAfter(mark, tile, departure)))
        {
            return;
        }

        (Point parent, double inner) = (point, -1);
        if (mark != Tile.NoParent)
        {
            parent = StopAt(mark).Point;
            inner = !Rules.HasRanges ? _innerLimit
                : Metric.InnerLimit(Depart(TileAt(mark >> Block.Shift), mark & (Block.Size - 1)).Reach);
        }

        Span<int> seats = Tree.Kernels.FindBeyond(point, departure.Limit, parent, inner, ref Seats);
        Meter.HopsTested += Block.Size * Tree.Height;
        Link* links = _passingLinks.Room(seats.Length);
        int count = 0;
        foreach (int seat in seats)
        {
            Link* link = links + count;
            link->Block = Tree.ChildAt(seat);
            link->Tile = Touched(link->Block);
            link->Lanes = 1u << lane;
            count += Unsafe.BitCast<bool, byte>(link->Tile != tile);
        }

        Spread(tile, 1u << lane, links, count);
    }

    // A parent in the same tile may not have made its offers yet. If it is a copy, it must not count on its child.
    private bool IsAfter(int parent, Tile* tile, in Departure departure)
    {
        if (parent >> Block.Shift != tile->Index)
        {
            return true;
        }

        int lane = parent & (Block.Size - 1);
        Departure earlier = IsPlain ? DepartureOf(tile, lane) : Depart(tile, lane);
        return earlier.Hops < departure.Hops || earlier.Cost < departure.Cost;
    }

    private uint WithoutCopies(Tile* tile, uint scanned)
    {
        for (uint lanes = scanned; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            scanned &= WasJustScanned((*tile->Block)[lane], DepartureOf(tile, lane)) ? ~(1u << lane) : ~0u;
        }

        return scanned;
    }

    // How a lane leaves: any lane in a plain query, and otherwise one that is being scanned.
    [MethodImpl(AggressiveInlining)]
    private Departure DepartureOf(Tile* tile, int lane) =>
        IsPlain ? new(Radius, SquaredLimit, 0, tile->Labels[lane], tile->Labels[lane]) : Departures[lane];

    // Copies of one point have equal keys and come up together. Only the first has anything to offer.
    private bool WasJustScanned(Point point, in Departure departure, bool standsForCopies = true)
    {
        _recent = _recent != null ? _recent : Arena.Allocate(RecentScans, default(RecentScan));
        ulong hash = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            hash = (hash + BitConverter.DoubleToUInt64Bits(point[axis] + 0.0)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        RecentScan* recent = _recent + (hash % RecentScans);
        if (recent->IsSet && recent->Point.SameAs(point, Dimension) && recent->Departure.Reach >= departure.Reach
            && recent->Departure.Hops <= departure.Hops && recent->Departure.Cost <= departure.Cost && !Rules.HasVeto)
        {
            return true;
        }

        *recent = standsForCopies ? new(true, point, departure) : *recent;
        return false;
    }

    private readonly record struct RecentScan(bool IsSet, Point Point, Departure Departure);
}
