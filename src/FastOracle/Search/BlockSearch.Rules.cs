using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search;

// What a query that is not plain adds: the vector kernels then only filter, and each hop that passes is decided here.
internal abstract unsafe partial class BlockSearch
{
    /// <summary>How each lane of the tile being visited leaves.</summary>
    protected Departure* Departures;

    /// <summary>What bounds count for each hop that is still needed.</summary>
    protected double PricePerHop;

    /// <summary>A length times this is no more than the hops that it needs.</summary>
    protected double HopsPerLength;

    /// <summary>For fewest hops, what a hop adds to a label: more than any route can cost.</summary>
    private double _hopWeight;

    /// <summary>A label may be too large by this factor. It is 1 but for fewest hops.</summary>
    private double _coarseness;

    private bool _isFirstLeg;

    /// <summary>How hops leave a point.</summary>
    protected Departure Depart(Tile* tile, int lane)
    {
        int id = tile->Block->Ids[lane];
        bool isStart = tile->Parents[lane] == Tile.NoParent;
        double reach = Rules.Reach(id, isStart && _isFirstLeg);
        double hops = tile->Exact == null ? 0 : tile->Exact[lane] + 1;
        double cost = tile->CostAt(lane) + Rules.Toll(id, isStart);
        double limit = reach == Rules.MaxReach ? SquaredLimit : Metric.OuterLimit(reach);
        return new(reach, limit, hops, cost, ((hops * _hopWeight) + cost) / _coarseness);
    }

    /// <summary>Offers one hop.</summary>
    protected void Offer(Tile* from, int u, in Departure departure, Tile* to, int v, double squared)
    {
        (Stop start, Stop end) = (from->StopAt(u), to->StopAt(v));
        double length = Metric.Length(squared, start.Point, end.Point);
        double cost = departure.Cost + length;
        double label = (departure.Hops * _hopWeight) + cost;
        if (length > departure.Reach
            || !to->IsBeatenAt(v, departure.Hops, cost, label)
            || Rules.IsKeptOut(start.Point, end.Point)
            || Rules.IsKnownVetoed(start.Id, end.Id)
            || ((to->Scanned & (1 << v)) != 0 && !Rules.Passes(start, end))) // Others already rely on this point.
        {
            return;
        }

        if (to->Exact != null)
        {
            to->Exact[v] = departure.Hops;
            to->Exact[Block.Size + v] = cost;
        }

        to->Labels[v] = label;
        to->Parents[v] = from->MarkOf(u);
        to->Open |= 1u << v;
    }

    /// <summary>
    /// Asks the veto about the hop into a lane that is about to be scanned. If it is refused, the lane falls back on
    /// the best of the other offers that it has had, and waits for its turn again.
    /// </summary>
    protected bool Confirm(Tile* tile, int lane)
    {
        int parent = tile->Parents[lane];
        if (parent == Tile.NoParent || (tile->Scanned & (1 << lane)) != 0
            || Rules.Passes(StopAt(parent), tile->StopAt(lane)))
        {
            return true;
        }

        tile->Labels[lane] = double.PositiveInfinity;
        tile->Open &= ~(1u << lane);
        Tree.Kernels.FindNear(new((*tile->Block)[lane]), SquaredLimit, int.MaxValue, ref Seats, out Span<int> seats);
        foreach (int seat in seats)
        {
            OfferAgain(Touched(Tree.ChildAt(seat)), tile, lane);
            OfferAgainFromOldTiles(Tree.BlockAt(Tree.ChildAt(seat)), tile, lane);
        }

        // A free source has no seat, and comes right after the goal.
        for (int index = 0; index < Math.Min(2, TileCount); index++)
        {
            OfferAgain(TileAt(index)->Number < 0 ? TileAt(index) : null, tile, lane);
        }

        return false;
    }

    private void OfferAgain(Tile* from, Tile* to, int v)
    {
        if (from == null || from->Scanned == 0)
        {
            return;
        }

        double* squared = stackalloc double[Block.Size];
        Meter.HopsTested += Block.Size;
        uint lanes = from->Scanned & Tree.Kernels.Within(from->Block, (*to->Block)[v], SquaredLimit, squared);
        while (lanes != 0)
        {
            int u = Bits.Take(ref lanes);
            double gain = to->Labels[v] - from->Labels[u];
            if (squared[u] <= gain * Math.Abs(gain))
            {
                Offer(from, u, Depart(from, u), to, v, squared[u]);
            }
        }
    }

    private void BeginRules(bool isFirstLeg)
    {
        (_isFirstLeg, _hopWeight, _coarseness) = (isFirstLeg, 0, 1);
        Departures = Arena.Allocate<Departure>(Block.Size);
        if (Rules.FewestHops)
        {
            // A hop from a free end may be longer than any among the points, but only the first and the last are such.
            double longest = Math.Min(Rules.MaxReach, 2 * (Tree.Diagonal() + Rules.FreeEndDistance));
            double dearest = longest + Rules.HopCost + space.Set.Attributes.Costs.Ceiling;
            _hopWeight = (Tree.Count + 2.0) * Math.Max(dearest, Metric.Smallest);
            _coarseness = 1 + 4e-15;
        }

        PricePerHop = _hopWeight + Rules.HopCost;
        HopsPerLength = Rules.MaxReach > Math.Max(Metric.Smallest, 1e-9 * Metric.SphereRadius)
            ? (1 - 1e-6) / Rules.MaxReach
            : 0;
    }

    private void ApplyRules(Tile* tile)
    {
        if (Rules.FewestHops)
        {
            tile->Exact = Arena.Allocate<double>(2 * Block.Size);
        }

        for (uint closed = Rules.HasAvoided ? (ushort)~Rules.OpenLanes(tile->Block) : 0u; closed != 0;)
        {
            tile->Labels[Bits.Take(ref closed)] = double.NegativeInfinity;
        }
    }

    /// <param name="Reach">The longest hop.</param>
    /// <param name="Limit">No allowed hop has a larger squared chord.</param>
    /// <param name="Hops">For fewest hops, their number with this one.</param>
    /// <param name="Cost">The cost with this hop, but for its length.</param>
    /// <param name="Floor">A label that this hop offers is at least this plus its length.</param>
    protected readonly record struct Departure(double Reach, double Limit, double Hops, double Cost, double Floor);
}
