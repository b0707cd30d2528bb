using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>The vector kernels of <see cref="BlockSearch"/>: one visit to one block.</summary>
internal sealed unsafe class BlockScan<TV, TDim>(Workspace space) : BlockSearch(space)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>A block with more neighbours than this does not list them.</summary>
    private static readonly int MostLinks = (int)Tune.Get("LINKS", 96);

    private const int RecentScans = 64;

    private double* _squared;
    private RecentScan* _recent;
    private double _innerLimit;
    private int _wideStreak;

    private interface IMode
    {
        static abstract bool IsPlain { get; }
    }

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? Metric.Dimension : TDim.Fixed;
    }

    protected override void BeginScan()
    {
        _squared = Arena.Allocate<double>(Block.Size);
        _recent = null;
        _innerLimit = Metric.InnerLimit(Radius);
        _wideStreak = 0;
    }

    protected override void Initialize(Tile* tile)
    {
        double* columns = tile->Block->Columns;
        TV infinity = TV.Of(double.PositiveInfinity);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV.Store(tile->Labels + lane, TV.IfBelow(TV.Load(columns + lane), infinity, infinity, TV.Of(double.NegativeInfinity)));
            TV.Store(tile->Bounds + lane, TV.Of(0));
        }

        if (Aim == null)
        {
            return;
        }

        var aim = new BoxProbe<TV, TDim>(new(new(Aim), new(Aim + Dimension)), Dimension);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV squared = aim.Nearest(columns + lane, columns + lane, Block.Size);
            TV.Store(tile->Bounds + lane, TDim.Fixed == 3 ? Metric.LengthAtLeast(squared) : TV.Sqrt(squared));
        }

        if (Guide.Landmarks is not null && tile->Number >= 0)
        {
            Guide.Raise<TV>(tile->Number, tile->Bounds);
        }

        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV length = TV.Load(tile->Bounds + lane);
            TV bound = length * TV.Of(Greed);
            if (PricePerHop > 0)
            {
                TV hops = TV.Min(TV.Ceiling(length * TV.Of(HopsPerLength)), TV.Of(int.MaxValue));
                bound += hops * TV.Of(PricePerHop);
            }

            TV.Store(tile->Bounds + lane, bound);
        }
    }

    protected override uint Visit(Tile* tile) => IsPlain ? Visit<Plain>(tile) : Visit<Ruled>(tile);

    private uint Visit<TMode>(Tile* tile) where TMode : struct, IMode
    {
        // First within the block, until no open lane is due: its neighbours then hear each label once.
        double threshold = double.MinNative(Pace.Threshold(tile->Key), Cutoff);
        uint scanned = 0;
        double floor = double.PositiveInfinity;
        for (uint due = Due(tile, threshold); due != 0; due = Due(tile, threshold))
        {
            do
            {
                int lane = Bits.Take(ref due);
                if (!TMode.IsPlain)
                {
                    if (Rules.HasVeto && !Confirm(tile, lane))
                    {
                        continue;
                    }

                    Departures[lane] = Depart(tile, lane);
                    tile->Scanned |= (ushort)(Rules.HasVeto ? 1 << lane : 0);
                }

                tile->Open &= ~(1u << lane);
                scanned |= 1u << lane;
                floor = double.MinNative(floor, TMode.IsPlain ? tile->Labels[lane] : Departures[lane].Floor);
                Relax<TMode>(tile, 1u << lane, tile);
            }
            while (due != 0 && (TMode.IsPlain || !Rules.HasVeto));

            if (!TMode.IsPlain && Rules.HasVeto)
            {
                break; // One hop at a time, so that none is asked about before it is the best.
            }
        }

        Meter.PointsScanned += BitOperations.PopCount(scanned);
        Pace.Record(BitOperations.PopCount(scanned), BitOperations.PopCount(scanned & tile->Scanned));
        tile->Scanned |= (ushort)scanned;
        Requeue(tile);
        if (tile->LinkCount == Tile.Unlinked)
        {
            FindLinks(tile);
        }

        for (Link* link = tile->Links, end = link + Math.Max(tile->LinkCount, (short)0); link < end; link++)
        {
            uint lanes = scanned & link->Lanes;
            if (lanes != 0)
            {
                Tile* other = TileOf(link->Block);
                if (floor < other->MaxLabel)
                {
                    Lower(other, Relax<TMode>(tile, lanes, other));
                }
            }
        }

        for (uint lanes = tile->LinkCount == Tile.Wide ? scanned : 0; lanes != 0;)
        {
            ScanWide<TMode>(tile, Bits.Take(ref lanes));
        }

        if (LooseGoal != null && LooseGoal != tile && scanned != 0)
        {
            Lower(LooseGoal, Relax<TMode>(tile, scanned, LooseGoal));
        }

        return scanned;
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Due(Tile* tile, double threshold)
    {
        var test = new DueTest(tile, TV.Of(threshold));
        return Bits.Of16<TV, DueTest>(ref test) & tile->Open;
    }

    /// <summary>Offers some lanes' labels to a tile, and returns the least key that it gained.</summary>
    [MethodImpl(AggressiveInlining)]
    private double Relax<TMode>(Tile* from, uint lanes, Tile* to) where TMode : struct, IMode
    {
        double key = double.PositiveInfinity;
        double* squared = _squared;
        Meter.HopsTested += BitOperations.PopCount(lanes) * Block.Size;
        do
        {
            int u = Bits.Take(ref lanes);
            double label = TMode.IsPlain ? from->Labels[u] : Departures[u].Floor;
            var test = new GainTest(
                new((*from->Block)[u], Dimension),
                TV.Of(label),
                TV.Of(TMode.IsPlain ? SquaredLimit : Departures[u].Limit),
                to->Block->Columns,
                to->Labels,
                squared);
            for (uint hits = Bits.Of16<TV, GainTest>(ref test); hits != 0;)
            {
                int v = Bits.Take(ref hits);
                if (!TMode.IsPlain)
                {
                    key = double.MinNative(key, Offer(from, u, Departures[u], to, v, squared[v]));
                    continue;
                }

                double length = TDim.Fixed == 3 ? Metric.ShortLength(squared[v]) : Math.Sqrt(squared[v]);
                double offer = label + length;
                if (offer < to->Labels[v] && (TDim.Fixed != 3 || length <= Radius))
                {
                    to->Labels[v] = offer;
                    to->Parents[v] = from->MarkOf(u);
                    to->Open |= 1u << v;
                    key = double.MinNative(key, offer + to->Bounds[v]);
                }
            }
        }
        while (lanes != 0);
        return key;
    }

    /// <summary>Gives the tile on top of the queue its new key.</summary>
    private void Requeue(Tile* tile)
    {
        TV infinity = TV.Of(double.PositiveInfinity);
        TV least = infinity;
        TV most = TV.Of(double.NegativeInfinity);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV labels = TV.Load(tile->Labels + lane);
            least = TV.Min(least, TV.IfSet(tile->Open >> lane, labels + TV.Load(tile->Bounds + lane), infinity));
            most = TV.Max(most, labels);
        }

        tile->Key = TV.MinAcross(least);
        tile->MaxLabel = Rules.HasVeto ? double.PositiveInfinity : TV.MaxAcross(most); // A veto raises labels.
        if (tile->Key < double.PositiveInfinity)
        {
            Queue.ReplaceTop(new(tile->Key, tile));
        }
        else
        {
            Queue.Pop();
            tile->HeapIndex = Tile.NotQueued;
        }
    }

    private void FindLinks(Tile* tile)
    {
        double* low = stackalloc double[2 * Point.MaxDimension];
        double* high = low + Point.MaxDimension;
        tile->LinkCount = Tile.Wide;
        if (_wideStreak-- > 0)
        {
            return;
        }

        uint used = Tree.Kernels.Bound(tile->Block, ushort.MaxValue, low, high);
        double limit = IsPlain ? SquaredLimit : LimitOf(tile, used);
        if (!Tree.Kernels.FindNear(new(new(low), new(high)), limit, MostLinks, ref Seats, out Span<int> seats))
        {
            _wideStreak = 8; // The next few blocks are likely the same.
            return;
        }

        Link* link = tile->Links = Arena.Allocate<Link>(seats.Length);
        foreach (int seat in seats)
        {
            Node* node = Tree.NodeAt(seat >> Node.Shift);
            int block = node->Children[seat & (Node.Size - 1)];
            uint lanes = used & TreeKernels<TV, TDim>.LanesNear(tile->Block, node->BoxOf(seat & (Node.Size - 1)), TV.Of(limit), Dimension);
            *link = new(block, lanes);
            link += (lanes != 0) & (block != tile->Number) ? 1 : 0;
        }

        _wideStreak = 0;
        tile->LinkCount = (short)(link - tile->Links);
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
    private void ScanWide<TMode>(Tile* tile, int lane) where TMode : struct, IMode
    {
        Point point = (*tile->Block)[lane];
        double floor = TMode.IsPlain ? tile->Labels[lane] : Departures[lane].Floor;
        double limit = TMode.IsPlain ? SquaredLimit : Departures[lane].Limit;
        if (WasJustScanned(point, TMode.IsPlain ? new(Radius, limit, 0, floor, floor) : Departures[lane]))
        {
            return;
        }

        (Point parent, double inner) = (point, -1);
        if (tile->Parents[lane] is int mark and not Tile.NoParent && !Rules.HasShapes && !Rules.HasVeto)
        {
            parent = StopAt(mark).Point;
            inner = TMode.IsPlain || !Rules.HasRanges ? _innerLimit
                : Metric.InnerLimit(Depart(TileAt(mark >> Block.Shift), mark & (Block.Size - 1)).Reach);
        }

        Span<int> seats = Tree.Kernels.FindBeyond(point, limit, parent, inner, ref Seats);
        Meter.HopsTested += Block.Size * Tree.Height;
        foreach (int seat in seats)
        {
            Tile* other = TileOf(Tree.ChildAt(seat));
            if (floor < other->MaxLabel && other != tile)
            {
                Lower(other, Relax<TMode>(tile, 1u << lane, other));
            }
        }
    }

    // Copies of one point have equal keys and come up together. Only the first has anything to offer.
    private bool WasJustScanned(Point point, in Departure departure)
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

        *recent = new(true, point, departure);
        return false;
    }

    private readonly record struct RecentScan(bool IsSet, Point Point, Departure Departure);

    private readonly struct Plain : IMode
    {
        public static bool IsPlain => true;
    }

    private readonly struct Ruled : IMode
    {
        public static bool IsPlain => false;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct DueTest(Tile* tile, TV threshold) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane) => TV.AtMost(TV.Load(tile->Labels + lane) + TV.Load(tile->Bounds + lane), threshold);
    }

    /// <summary>Finds the lanes in reach whose label is more than a hop above this one's, without taking a root.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct GainTest(Probe<TV, TDim> probe, TV label, TV limit, double* columns, double* labels, double* squared)
        : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV hop = probe.Squared(columns + lane, Block.Size);
            TV gain = TV.Load(labels + lane) - label;
            TV.Store(squared + lane, hop);
            return TV.AtMostAndBelow(hop, limit, hop, gain * TV.Abs(gain));
        }
    }
}
