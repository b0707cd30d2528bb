using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>The vector kernels of <see cref="BlockSearch"/>: a new tile, and one visit to one.</summary>
/// <remarks>They are kept out of line, since the compiler stops inlining within a method that grows large.</remarks>
internal sealed unsafe partial class BlockScan<TV, TDim>(Workspace space) : BlockSearch(space)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>The links that one round of the stages takes.</summary>
    private const int Round = 32;

    private const int Half = Block.Size / 2;

    private ushort* _pairs; // sixteen times a link's place in the round, plus a lane
    private int* _hits; // a pair, then a bit for the half of the neighbour, then a byte of the lanes that gain there
    private double* _limits; // for each lane being scanned, the least squared chord that it does not reach

    // In a query that is not plain, what each lane's offers are at least, besides their length.
    private double* _floors;

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? Metric.Dimension : TDim.Fixed;
    }

    protected override void BeginScan()
    {
        _pairs = Arena.Allocate<ushort>((Round + 1) * Block.Size);
        _hits = Arena.Allocate<int>(2 * (Round + 1) * Block.Size);
        _limits = Arena.Allocate(Block.Size, Math.BitIncrement(SquaredLimit));
        _floors = Arena.Allocate<double>(Block.Size);
        BeginLinks();
    }

    protected override void Initialize(Tile* tile)
    {
        double* columns = tile->Block->Columns;
        TV infinity = TV.Of(double.PositiveInfinity);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV label = TV.IfBelow(TV.Load(columns + lane), infinity, infinity, TV.Of(double.NegativeInfinity));
            TV.Store(tile->Labels + lane, label);
            TV.Store(tile->Bounds + lane, TV.Of(0));
        }

        if (Aim == null)
        {
            return;
        }

        var aim = new BoxProbe<TV, TDim>(new(new(Aim), new(Aim + Dimension)), Dimension);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV squared = aim.Nearest(columns + lane, Block.Size);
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

    protected override uint Visit(Tile* tile)
    {
        double threshold = double.MinNative(Pace.Threshold(tile->Key), Cutoff);
        uint scanned = IsPlain ? Settle(tile, threshold) : SettleByRules(tile, threshold);
        Meter.PointsScanned += BitOperations.PopCount(scanned);
        Pace.Record(BitOperations.PopCount(scanned), BitOperations.PopCount(scanned & tile->Scanned));
        tile->Scanned |= (ushort)scanned;
        Requeue(tile);
        bool keepsLinks = tile->LinkCount != Tile.Unlinked || FindLinks(tile);
        if (tile->LinkCount == Tile.Wide)
        {
            for (uint lanes = scanned; lanes != 0;)
            {
                ScanWide(tile, Bits.Take(ref lanes));
            }
        }
        else
        {
            uint lanes = tile->LinkCount > 2 * Round ? WithoutCopies(tile, scanned) : scanned;
            Spread(tile, lanes, tile->Links, tile->LinkCount);
            tile->LinkCount = keepsLinks ? tile->LinkCount : Tile.Unlinked;
        }

        if (LooseGoal != null && LooseGoal != tile)
        {
            var link = new Link { Tile = LooseGoal, Lanes = scanned };
            Spread(tile, scanned, &link, 1);
        }

        return scanned;
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Due(Tile* tile, double threshold)
    {
        uint due = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            due |= TV.AtMost(TV.Load(tile->Labels + lane) + TV.Load(tile->Bounds + lane), TV.Of(threshold)) << lane;
        }

        return due & tile->Open;
    }

    /// <summary>
    /// The least label plus bound among a tile's open lanes. It also renews the tile's largest label.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private double Summarize(Tile* tile)
    {
        TV infinity = TV.Of(double.PositiveInfinity);
        TV least = infinity;
        TV most = TV.Of(LeastMaxLabel);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV labels = TV.Load(tile->Labels + lane);
            least = TV.Min(least, TV.IfSet(tile->Open >> lane, labels + TV.Load(tile->Bounds + lane), infinity));
            most = TV.Max(most, labels);
        }

        tile->MaxLabel = TV.MaxAcross(most);
        return TV.MinAcross(least);
    }

    // Scans within the block until no open lane is due, so that its neighbours hear each label once.
    [MethodImpl(NoInlining)]
    private uint Settle(Tile* tile, double threshold)
    {
        uint scanned = 0;
        double* columns = tile->Block->Columns;
        for (uint due = Due(tile, threshold); due != 0; due = Due(tile, threshold))
        {
            scanned |= due;
            Meter.HopsTested += BitOperations.PopCount(due) * Block.Size;
            uint open = tile->Open;
            do
            {
                int u = BitOperations.TrailingZeroCount(due);
                open &= ~(1u << u);
                for (int half = 0; half < Block.Size; half += Half)
                {
                    open |= Relax(columns + u, tile->Labels[u], tile->MarkOf(u), tile, half);
                }

                due &= due - 1;
            }
            while (due != 0);
            tile->Open = open;
        }

        return scanned;
    }

    [MethodImpl(NoInlining)]
    private uint SettleByRules(Tile* tile, double threshold)
    {
        var self = new Link { Tile = tile };
        uint scanned = 0;
        for (uint due = Due(tile, threshold); due != 0; due = Rules.HasVeto ? 0 : Due(tile, threshold))
        {
            // Under a veto one hop is taken at a time, so that none is asked about before it is the best.
            due = Rules.HasVeto ? due & (0 - due) : due;
            if (Rules.HasVeto && !Confirm(tile, BitOperations.TrailingZeroCount(due)))
            {
                break;
            }

            int pairs = 0;
            for (uint lanes = due; lanes != 0;)
            {
                int lane = _pairs[pairs++] = (ushort)Bits.Take(ref lanes);
                Departure departure = Departures[lane] = Depart(tile, lane);
                (_floors[lane], _limits[lane]) = (departure.Floor, Math.BitIncrement(departure.Limit));
            }

            tile->Scanned |= (ushort)(Rules.HasVeto ? due : 0);
            tile->Open &= ~due;
            scanned |= due;
            RelaxByRules(tile, &self, KeepGains(tile, &self, pairs));
        }

        return scanned;
    }

    /// <summary>Gives the tile on top of the queue its new key.</summary>
    [MethodImpl(NoInlining)]
    private void Requeue(Tile* tile)
    {
        tile->Key = Summarize(tile);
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
}
