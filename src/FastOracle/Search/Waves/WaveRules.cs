using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>
/// A wave's relaxation for points near shapes, or with tolls or links. The graph decides the hops that would gain at
/// their bare length. Each method adds the blocks that gained to a list.
/// </summary>
internal sealed unsafe class WaveRules<TV, TW, TDim>(SearchContext context, WaveBlocks<TV, TDim> blocks)
    where TV : struct, IVector<TV>
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
{
    private readonly HopGraph _graph = context.Graph;
    private NativeList<Offers> _offers;
    private double* _factors; // of the hops of one pair

    /// <summary>The source, which pays for no stop.</summary>
    public WavePoint Start { get; set; }

    public void Begin()
    {
        _offers = new(context.Scratch);
        _factors = _graph.HasZones ? context.Scratch.Allocate(Block.Size, 1.0) : null;
    }

    [MethodImpl(NoInlining)]
    public void Relax(WaveSource* sources, Span<WavePair> pairs, ref NativeList<nint> gained)
    {
        nint* first = gained.Room(pairs.Length + 1);
        nint* end = first;
        Offers* offers = _offers.Room(pairs.Length + 1);
        foreach (WavePair pair in KeepGains(sources, pairs, offers))
        {
            WaveSource* from = pair.From(sources);
            WaveBlock* to = pair.To(from);
            *end = (nint)to;
            end += Bits.OneIfAny(Settle(from->Point, to, offers++->Labels));
        }

        gained.Resize(gained.Count + (int)(end - first));
    }

    public void FollowLinks(WavePoint from, ref NativeList<nint> gained)
    {
        foreach (LinkStep link in _graph.LinksFrom(from.Stop.Id))
        {
            WavePoint to = blocks.Touch(context.StopAt(link.To));
            if (Offer(to, Departure(from) + blocks.Fixed.Floor(link.Cost)))
            {
                gained.Add((nint)to.Block);
            }
        }
    }

    // The lanes of a block whose labels are above those offered.
    [MethodImpl(AggressiveInlining)]
    private static uint Gains(uint* offers, WaveBlock* to)
    {
        uint gains = 0;
        for (int lane = 0; lane < Block.Size; lane += TW.Count)
        {
            gains |= TW.Below(TW.Load(offers + lane), TW.Load(to->Labels + lane)) << lane;
        }

        return gains;
    }

    // Most pairs gain nothing even if no shape is in their way. A flat loop drops those, and keeps the others' offers.
    [MethodImpl(NoInlining)]
    private Span<WavePair> KeepGains(WaveSource* sources, Span<WavePair> pairs, Offers* offers)
    {
        var ruler = new FixedRuler<TW, TDim>(blocks.Fixed);
        bool hasTolls = !_graph.Has(Guarantees.NoTolls);
        bool hasZones = _graph.HasZones;
        int kept = 0;
        foreach (WavePair pair in pairs)
        {
            WaveSource* from = pair.From(sources);
            WaveBlock* to = pair.To(from);
            TW label = TW.Of(hasTolls ? Departure(from->Point) : from->Floor + FixedPoint.HopMargin);
            var probe = new FixedProbe<TW, TDim>(from->Place, 1);
            uint gains = 0;
            for (int lane = 0; lane < Block.Size; lane += TW.Count)
            {
                TW lengths = ruler.Lengths(probe.Squares(to, lane));
                TW cost = FixedRuler<TW, TDim>.Whole(lengths) - TW.Of(FixedPoint.HopMargin);
                TW offer = ruler.IfNear(lengths, label + (hasZones ? Scaled(cost, from->Point) : cost));
                TW.Store(offers[kept].Labels + lane, offer);
                gains |= TW.Below(offer, TW.Load(to->Labels + lane));
            }

            pairs[kept] = pair;
            kept += (int)Bits.OneIfAny(gains);
        }

        return pairs[..kept];
    }

    // The label that a point offers, with its toll.
    [MethodImpl(AggressiveInlining)]
    private uint Departure(WavePoint from)
    {
        uint label = from.Block->Offered[from.Lane];
        return _graph.Has(Guarantees.NoTolls)
            ? label
            : Math.Min(label + blocks.Fixed.Floor(_graph.Toll(from.Stop.Id, from.Is(Start))), FixedPoint.Range + 1);
    }

    // Makes those offers that gain and that no shape forbids. It returns 0 if there were none.
    [MethodImpl(AggressiveInlining)]
    private uint Settle(WavePoint from, WaveBlock* to, uint* offers)
    {
        uint gains = Gains(offers, to);
        Surroundings* near = from.Block->Surroundings;
        var locale = new Locale(near, from.Lane);
        if (gains != 0 && near != null && locale.IsIn(near->ObstacleLanes))
        {
            bool isFlat = !context.Set.Metric.IsSphere;
            gains = ObstacleFilter<TV, TDim>.Clear(_graph, locale, from.Stop.Point, to->Points, gains, isFlat);
        }

        if (gains != 0 && near != null && locale.IsIn(near->ZoneEdgeLanes))
        {
            gains = PriceAcrossZones(from, to, gains, offers);
        }

        Bits.Copy(gains, offers, to->Labels);
        Bits.Copy(gains >> 8, offers + 8, to->Labels + 8);
        return gains;
    }

    // Lengths times the factor of the zones that a point lies deep in, rounded down. A factor is cut off where the
    // result could overflow.
    [MethodImpl(AggressiveInlining)]
    private TW Scaled(TW lengths, WavePoint from)
    {
        Surroundings* near = from.Block->Surroundings;
        if (near == null || near->Factors == null || near->Factors[from.Lane] == 1)
        {
            return lengths;
        }

        double factor = double.MinNative(near->Factors[from.Lane], FixedPoint.MostAddend / (2 * blocks.Fixed.InRadius));
        return TW.Truncate(TW.MultiplyFloats(TW.ToFloats(lengths), TW.OfFloat((float)(factor * (1 - Margins.Float)))));
    }

    // Puts the true offers in place of those at bare lengths, and returns the lanes that still gain.
    [MethodImpl(NoInlining)]
    private uint PriceAcrossZones(WavePoint from, WaveBlock* to, uint lanes, uint* offers)
    {
        Point start = from.Stop.Point;
        double* ends = to->Points->Columns;
        _graph.FindFactors(start, ends, lanes, new(from.Block->Surroundings, from.Lane), _factors);
        var probe = new Probe<TV, TDim>(start, default);
        uint within = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV squared = probe.Squared(ends + lane, Block.Size);
            TV length = TV.Sqrt(squared);
            if (TDim.Fixed == 3 && blocks.Fixed.Curvature > 0)
            {
                length *= Trigonometry.ArcOverChord(squared * TV.Of(context.Set.Metric.Curvature));
            }

            within |= TV.AtMost(length, TV.Of(_graph.Radius)) << lane;
            TV.Store(offers + lane, blocks.Fixed.Floor(length * TV.Load(_factors + lane)));
        }

        for (int lane = 0; lane < Block.Size; lane += TW.Count)
        {
            TW.Store(offers + lane, TW.Load(offers + lane) + TW.Of(Departure(from)));
        }

        return lanes & within & Gains(offers, to);
    }

    private static bool Offer(WavePoint to, uint label)
    {
        bool gains = label < to.Block->Labels[to.Lane];
        to.Block->Labels[to.Lane] = Math.Min(label, to.Block->Labels[to.Lane]);
        return gains;
    }

    private struct Offers
    {
        public fixed uint Labels[Block.Size];
    }
}
