using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Offers a block's labels to its own points and to its neighbours. A visit has few labels for each of many neighbours,
/// so it works in stages, each one flat loop without a branch on the data: list the pairs of a lane and a neighbour,
/// keep the pairs that gain, relax those, and queue the blocks that they opened.
/// </summary>
/// <remarks>The stages are kept out of line, since the compiler stops inlining in a method that grows large.</remarks>
internal sealed unsafe class BlockRelaxer<TV, TDim>(
    SearchContext context,
    BlockLoader<TV, TDim> loader,
    NearBlocks<TV, TDim> nearBlocks,
    BlockQueue queue,
    HopOffers offers)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>The neighbours that one round of the stages takes: one for each bit of a mask.</summary>
    public const int Round = 32;

    private const int Half = Block.Size / 2;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly WorkCounters _counters = context.Counters;
    private ushort* _pairs; // sixteen times a neighbour's place in the round, plus a lane
    private Gain* _gains;
    private ushort* _doubtful; // the places of the gains that are near an obstacle
    private double* _factors; // of the hops of one gain
    private Departure* _departures; // how each lane that is being scanned leaves, unless they all leave alike
    private double* _floors; // their floors, side by side
    private double* _limits; // and the least squared chords that they do not reach
    private Surroundings* _near; // of the block that is being visited, if the graph has shapes
    private Surroundings* _nothingNear;
    private double _radius;
    private int _power;
    private double _leastMaxLabel;
    private CostFloor _travelFloor;
    private bool _relaxesInVectors;
    private bool _hasVeto;

    /// <summary>Tells the lanes of a block that one point's offer may improve.</summary>
    private interface IGainTest<TSelf> : ILaneTest
    {
        static abstract TSelf Of(
            Probe<TV, TDim> point, double floor, double limit, BlockLabels* to, in CostFloor travel);
    }

    /// <summary>
    /// Whether every point leaves as in a plain graph: with the radius, from its label, at its length.
    /// </summary>
    public bool LeavesPlainly { get; private set; }

    /// <summary>Whether the hops from the block that is being visited are just those of a plain graph.</summary>
    public bool IsPlainHere { get; private set; }

    /// <summary>What the label of a point that was scanned is multiplied by in its key.</summary>
    public double RescanWeight { get; set; }

    private Space Space
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? _metric.Space : default;
    }

    public void Begin()
    {
        Arena arena = context.Scratch;
        _pairs = arena.Allocate<ushort>((Round + 1) * Block.Size);
        _gains = arena.Allocate<Gain>(2 * (Round + 1) * Block.Size);
        _doubtful = arena.Allocate<ushort>(2 * (Round + 1) * Block.Size);
        _factors = arena.Allocate(Half, 1.0);
        _departures = arena.Allocate<Departure>(Block.Size);
        _floors = arena.Allocate<double>(Block.Size);
        _limits = arena.Allocate<double>(Block.Size);
        _nothingNear = null;
        RescanWeight = 1;
        Configure();
    }

    /// <summary>Chooses the kernels by what the graph now guarantees.</summary>
    public void Configure()
    {
        new Span<double>(_limits, Block.Size).Fill(Math.BitIncrement(offers.SquaredLimit));
        _radius = _graph.Radius;
        _power = _graph.WholePower;
        _travelFloor = _graph.Has(Guarantees.CostAtLeastLength) ? default : _graph.TravelFloor();
        _relaxesInVectors = (_graph.Has(Guarantees.OnlyObstaclesForbid) || _graph.HasOnlyFreshVeto)
            && _graph.Has(Guarantees.CostByLength) && _metric.IsShort(_graph.MaxReach);
        _hasVeto = _graph.HasVeto;
        LeavesPlainly =
            _relaxesInVectors && _graph.Has(Guarantees.EqualReach | Guarantees.NoTolls | Guarantees.CostAtLeastLength);
        IsPlainHere = LeavesPlainly && !_hasVeto;
        _near = null;

        // A veto can raise a label again, and then a block's largest label says nothing.
        _leastMaxLabel = _graph.HasVeto ? double.PositiveInfinity : double.NegativeInfinity;
    }

    /// <summary>Starts the visit to a block of a graph that has shapes.</summary>
    public void LookAround(BlockLabels* block)
    {
        if (block->Surroundings == null)
        {
            Surroundings* near = nearBlocks.IsCached(block->Number)
                ? nearBlocks.SurveyWithHops(block->Points, block->Number, offers.SquaredLimit)
                : Survey(block);
            if (near == null && _nothingNear == null)
            {
                _nothingNear = context.Scratch.Allocate(1, default(Surroundings));
            }

            block->Surroundings = near == null ? _nothingNear : near;
        }

        _near = block->Surroundings;
        IsPlainHere = LeavesPlainly && !_hasVeto && _near == _nothingNear;
    }

    /// <summary>
    /// How a lane leaves: any lane if they all leave plainly, and otherwise one that is being scanned.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Departure DepartureOf(BlockLabels* block, int lane) => LeavesPlainly
        ? new(_radius, offers.SquaredLimit, 0, block->Labels[lane], block->Labels[lane])
        : _departures[lane];

    /// <summary>The keys of a vector of lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Keys(BlockLabels* block, int lane)
    {
        TV labels = TV.Load(block->Labels + lane);
        if (RescanWeight != 1)
        {
            labels = TV.IfSet((uint)block->Scanned >> lane, labels * TV.Of(RescanWeight), labels);
        }

        return labels + TV.Load(block->Bounds + lane);
    }

    /// <summary>The least key among a block's open lanes. It also renews the block's largest label.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Summarize(BlockLabels* block)
    {
        TV infinity = TV.Of(double.PositiveInfinity);
        TV least = infinity;
        TV most = TV.Of(_leastMaxLabel);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            least = TV.Min(least, TV.IfSet(block->Open >> lane, Keys(block, lane), infinity));
            most = TV.Max(most, TV.Load(block->Labels + lane));
        }

        block->MaxLabel = TV.MaxAcross(most);
        return TV.MinAcross(least);
    }

    /// <summary>Closes some open lanes where hops are plain, and offers their labels within their own block.</summary>
    [MethodImpl(AggressiveInlining)]
    public void ScanWithin(BlockLabels* block, uint lanes)
    {
        _counters.HopsTested += BitOperations.PopCount(lanes) * Block.Size;
        double* columns = block->Points->Columns;
        uint open = block->Open;
        do
        {
            int u = Bits.Take(ref lanes);
            open &= ~(1u << u);
            for (int half = 0; half < Block.Size; half += Half)
            {
                open |= Relax(columns + u, block->Labels[u], block->RefOf(u).Packed, block, half);
            }
        }
        while (lanes != 0);
        block->Open = open;
    }

    /// <summary>The same for any graph.</summary>
    public void ScanWithinByRules(BlockLabels* block, uint lanes)
    {
        var self = new NeighbourBlock { Labels = block };
        block->Open &= ~lanes;
        int pairs = 0;
        while (lanes != 0)
        {
            int lane = Bits.Take(ref lanes);
            _pairs[pairs++] = (ushort)lane;
            if (!LeavesPlainly)
            {
                _departures[lane] = offers.Depart(block, lane);
                _floors[lane] = _departures[lane].Floor;
                _limits[lane] = Math.BitIncrement(_departures[lane].Limit);
            }
        }

        RelaxByRules(block, &self, KeepGains(block, &self, pairs));
    }

    /// <summary>Offers the labels of some scanned lanes to a block's neighbours.</summary>
    public void Spread(BlockLabels* block, uint scanned, NeighbourBlock* neighbours, int count)
    {
        for (; count > 0; neighbours += Round, count -= Round)
        {
            int gains = KeepGains(block, neighbours, ListPairs(block, scanned, neighbours, Math.Min(count, Round)));
            uint opened = IsPlainHere ? Relax(block, neighbours, gains) : RelaxByRules(block, neighbours, gains);
            while (opened != 0)
            {
                Enqueue(neighbours[Bits.Take(ref opened)].Labels);
            }
        }
    }

    [MethodImpl(NoInlining)]
    public void Enqueue(BlockLabels* block) => queue.Lower(block, Summarize(block));

    private Surroundings* Survey(BlockLabels* block) =>
        _graph.Survey(block->Points, offers.ReachOf(block), withZones: true, context.Surveys) is { IsEmpty: false } near
            ? context.Surveys.Allocate(1, near)
            : null;

    [MethodImpl(NoInlining)]
    private int ListPairs(BlockLabels* block, uint scanned, NeighbourBlock* neighbours, int count)
    {
        TV least = TV.Of(double.PositiveInfinity);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            least = TV.IfSet(scanned >> lane, TV.Min(least, TV.Load(block->Labels + lane)), least);
        }

        // A bit for each neighbour that a scanned lane reaches, and one for each that has no labels yet.
        uint wanted = 0;
        uint missing = 0;
        for (NeighbourBlock* neighbour = neighbours + count - 1; neighbour >= neighbours; neighbour--)
        {
            wanted += wanted + ((0 - (scanned & neighbour->Lanes)) >> 31);
            missing += missing + Unsafe.BitCast<bool, byte>(neighbour->Labels == null);
        }

        double floor = TV.MinAcross(least);
        for (missing &= wanted; missing != 0;)
        {
            NeighbourBlock* neighbour = neighbours + Bits.Take(ref missing);
            nearBlocks.PrefetchCached(neighbour->Number);
            neighbour->Labels = loader.Touch(neighbour->Number);
        }

        ushort* pairs = _pairs;
        while (wanted != 0)
        {
            int i = Bits.Take(ref wanted);
            uint lanes = scanned & neighbours[i].Lanes;
            lanes &= 0u - Unsafe.BitCast<bool, byte>(floor < neighbours[i].Labels->MaxLabel);
            pairs += Bits.Expand(lanes & 0xFF, Block.SlotOf(i, 0), pairs);
            pairs += Bits.Expand(lanes >> Half, Block.SlotOf(i, Half), pairs);
        }

        return (int)(pairs - _pairs);
    }

    [MethodImpl(AggressiveInlining)]
    private int KeepGains(BlockLabels* block, NeighbourBlock* neighbours, int count) =>
        _graph.Has(Guarantees.CostAtLeastLength)
            ? KeepGains<LengthTest>(block, neighbours, count)
            : KeepGains<FloorTest>(block, neighbours, count);

    [MethodImpl(NoInlining)]
    private int KeepGains<TTest>(BlockLabels* block, NeighbourBlock* neighbours, int count)
        where TTest : struct, IGainTest<TTest>
    {
        _counters.HopsTested += count * Block.Size;
        double* sources = block->Points->Columns;
        double* floors = LeavesPlainly ? block->Labels : _floors;
        double* limits = _limits;
        Gain* gains = _gains;
        for (ushort* next = _pairs, end = next + count; next < end; next++)
        {
            nint pair = *next;
            nint u = pair & (Block.Size - 1);
            var probe = new Probe<TV, TDim>(new(sources + u, Block.Size), Space);
            var test = TTest.Of(probe, floors[u], limits[u], neighbours[pair >> Block.Shift].Labels, _travelFloor);
            uint first = Bits.Of8<TV, TTest>(ref test);
            uint second = Bits.Of8<TV, TTest>(ref test, Half);
            *gains = new((int)pair, 0, first);
            gains += (0 - first) >> 31;
            *gains = new((int)pair, Half, second);
            gains += (0 - second) >> 31;
        }

        return (int)(gains - _gains);
    }

    /// <summary>Relaxes the gains, and returns a bit for each neighbour that they were of.</summary>
    [MethodImpl(NoInlining)]
    private uint Relax(BlockLabels* block, NeighbourBlock* neighbours, int count)
    {
        double* sources = block->Points->Columns;
        int firstRef = block->RefOf(0).Packed;
        uint opened = 0;
        for (Gain* next = _gains, end = next + count; next < end; next++)
        {
            Gain gain = *next;
            int u = gain.Source;
            BlockLabels* to = neighbours[gain.Neighbour].Labels;
            to->Open |= Relax(sources + u, block->Labels[u], firstRef + u, to, gain.FirstLane);
            opened |= 1u << gain.Neighbour;
        }

        return opened;
    }

    /// <summary>Offers one label to half a block, and returns the lanes that it improved.</summary>
    [MethodImpl(AggressiveInlining)]
    private uint Relax(double* point, double label, int parent, BlockLabels* to, int half)
    {
        var relaxation = new Relaxation<TV, TDim>(
            new(new(point, Block.Size), Space),
            TV.Of(label),
            TV.Of(_radius),
            _metric.Curvature,
            to->Points->Columns + half,
            Block.Size,
            to->Labels + half);
        uint improved = Bits.Of8<TV, Relaxation<TV, TDim>>(ref relaxation);
        Bits.Mark(improved, to->Parents + half, parent);
        return improved << half;
    }

    [MethodImpl(AggressiveInlining)]
    private uint RelaxByRules(BlockLabels* block, NeighbourBlock* neighbours, int count)
    {
        if (!_relaxesInVectors)
        {
            return OfferOneByOne(block, neighbours, count, onlyWary: false);
        }

        uint opened = _hasVeto ? OfferOneByOne(block, neighbours, count, onlyWary: true) : 0;
        bool isListed = neighbours == block->Neighbours && block->NeighbourCount > 0;
        if (_near != null && _near->ClearHops != null && (isListed || neighbours->Labels == block))
        {
            count = KeepClear(_near->ClearHops + (isListed ? Block.Size : 0), count);
        }
        else if (_near != null && _near->ObstacleLanes != 0)
        {
            DropBlocked(block, neighbours, count);
        }

        bool isInZones = _near != null && (_near->ZoneEdgeLanes != 0 || _near->Factors != null);
        return opened | (isInZones ? OfferInZones(block, neighbours, count) : OfferInVectors(block, neighbours, count));
    }

    // Keeps the gains by hops that are known to be clear, and returns how many they are.
    [MethodImpl(NoInlining)]
    private int KeepClear(ushort* clear, int count)
    {
        Gain* kept = _gains;
        foreach (Gain gain in new ReadOnlySpan<Gain>(_gains, count))
        {
            uint lanes = gain.Lanes & ((uint)clear[Block.SlotOf(gain.Neighbour, gain.Source)] >> gain.FirstLane);
            *kept = gain.With(lanes);
            kept += Bits.OneIfAny(lanes);
        }

        return (int)(kept - _gains);
    }

    // Takes the hops that touch an obstacle out of the gains.
    [MethodImpl(NoInlining)]
    private void DropBlocked(BlockLabels* block, NeighbourBlock* neighbours, int count)
    {
        ushort* end = _doubtful;
        uint nearObstacles = _near->ObstacleLanes;
        for (int i = 0; i < count; i++)
        {
            *end = (ushort)i;
            end += (nearObstacles >> _gains[i].Source) & 1;
        }

        for (ushort* next = _doubtful; next < end; next++)
        {
            Gain gain = _gains[*next];
            uint lanes = ObstacleFilter<TV, TDim>.Clear(
                _graph,
                new(_near, gain.Source),
                block->PointAt(gain.Source),
                neighbours[gain.Neighbour].Labels->Points,
                gain.Lanes << gain.FirstLane,
                !_metric.IsSphere);
            _gains[*next] = gain.With(lanes >> gain.FirstLane);
        }
    }

    [MethodImpl(NoInlining)]
    private uint OfferInVectors(BlockLabels* block, NeighbourBlock* neighbours, int count)
    {
        uint opened = 0;
        foreach (Gain gain in new ReadOnlySpan<Gain>(_gains, count))
        {
            opened |= Offer(block, gain, neighbours[gain.Neighbour].Labels, TV.Of(1), null) << gain.Neighbour;
        }

        return opened;
    }

    [MethodImpl(NoInlining)]
    private uint OfferInZones(BlockLabels* block, NeighbourBlock* neighbours, int count)
    {
        uint opened = 0;
        foreach (Gain gain in new ReadOnlySpan<Gain>(_gains, count))
        {
            var locale = new Locale(_near, gain.Source);
            BlockLabels* to = neighbours[gain.Neighbour].Labels;
            bool crossesEdge = locale.IsIn(_near->ZoneEdgeLanes);
            if (crossesEdge)
            {
                double* ends = to->Points->Columns + gain.FirstLane;
                _graph.FindFactors(block->PointAt(gain.Source), ends, gain.Lanes, locale, _factors);
            }

            TV factor = TV.Of(_near->Factors == null ? 1 : _near->Factors[gain.Source]);
            opened |= Offer(block, gain, to, factor, crossesEdge ? _factors : null) << gain.Neighbour;
        }

        return opened;
    }

    // Returns 1 if a label has improved, and otherwise 0.
    [MethodImpl(AggressiveInlining)]
    private uint Offer(BlockLabels* block, Gain gain, BlockLabels* to, TV factor, double* factors)
    {
        (int u, int half) = (gain.Source, gain.FirstLane);
        var relaxation = new RuledRelaxation<TV, TDim>(
            new(block->PointAt(u), Space),
            TV.Of(LeavesPlainly ? block->Labels[u] : _floors[u]),
            TV.Of(LeavesPlainly ? _radius : _departures[u].Reach),
            factor,
            factors,
            _power,
            _metric.Curvature,
            gain.Lanes,
            to->Points->Columns + half,
            to->Labels + half);
        uint improved = Bits.Of8<TV, RuledRelaxation<TV, TDim>>(ref relaxation);
        Bits.Mark(improved, to->Parents + half, block->RefOf(u).Packed);
        to->Open |= improved << half;
        return (0 - improved) >> 31;
    }

    // Makes the offers that the graph must judge, and takes them out of the gains.
    [MethodImpl(NoInlining)]
    private uint OfferOneByOne(BlockLabels* block, NeighbourBlock* neighbours, int count, bool onlyWary)
    {
        uint opened = 0;
        foreach (ref Gain gain in new Span<Gain>(_gains, count))
        {
            BlockLabels* to = neighbours[gain.Neighbour].Labels;
            uint lanes = (gain.Lanes << gain.FirstLane) & (onlyWary ? offers.Wary(to) : uint.MaxValue);
            if (lanes != 0)
            {
                gain = gain.With(gain.Lanes & ~(lanes >> gain.FirstLane));
                OfferOneByOne(new(block, gain.Source), to, lanes);
                opened |= 1u << gain.Neighbour;
            }
        }

        return opened;
    }

    [MethodImpl(NoInlining)]
    private void OfferOneByOne(Label from, BlockLabels* to, uint lanes)
    {
        Departure departure = DepartureOf(from.Block, from.Lane);
        while (lanes != 0)
        {
            int v = Bits.Take(ref lanes);
            double squared = _metric.Squared(from.Stop.Point, to->PointAt(v));
            offers.Offer(from, departure, new(to, v), squared, new(_near, from.Lane));
        }
    }

    /// <summary>Some of eight lanes of a neighbour that one point's offer may improve, packed in 32 bits.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Gain(int pair, int firstLane, uint lanes)
    {
        private readonly int _bits = (pair << 9) + (firstLane << 5) + (int)lanes;

        public int Neighbour => _bits >> 13;

        public int Source => (_bits >> 9) & (Block.Size - 1);

        public int FirstLane => (_bits >> 5) & Half;

        public uint Lanes => (uint)_bits & 0xFF;

        public Gain With(uint others) => Unsafe.BitCast<int, Gain>((_bits & ~0xFF) | (int)others);
    }

    // Where a hop costs at least its length, it gains only if it is in reach and shorter than the difference of the
    // labels. Squares tell both, with no root.
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct LengthTest(Probe<TV, TDim> probe, TV floor, TV limit, double* columns, double* labels)
        : IGainTest<LengthTest>
    {
        [MethodImpl(AggressiveInlining)]
        public static LengthTest Of(
            Probe<TV, TDim> point, double floor, double limit, BlockLabels* to, in CostFloor travel) =>
            new(point, TV.Of(floor), TV.Of(limit), to->Points->Columns, to->Labels);

        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV hop = probe.Squared(columns + lane, Block.Size);
            TV gain = TV.Min(TV.Minus(floor, labels + lane), TV.Of(0));
            return TV.Below(hop, TV.Min(gain * gain, limit));
        }
    }

    // Otherwise the graph's own lower bound stands in for the length.
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct FloorTest(Probe<TV, TDim> probe, TV floor, TV limit, BlockLabels* to, CostFloor travel)
        : IGainTest<FloorTest>
    {
        [MethodImpl(AggressiveInlining)]
        public static FloorTest Of(
            Probe<TV, TDim> point, double floor, double limit, BlockLabels* to, in CostFloor travel) =>
            new(point, TV.Of(floor), TV.Of(limit), to, travel);

        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV hop = probe.Squared(to->Points->Columns + lane, Block.Size);
            return TV.Below(hop, limit) & TV.Below(floor + travel.Of(hop), TV.Load(to->Labels + lane));
        }
    }
}
