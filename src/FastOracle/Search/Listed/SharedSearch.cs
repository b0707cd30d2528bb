using FastOracle.Indexing;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>
/// The distances from up to sixteen neighbouring sources at once, each in a lane of every slot's label, over listed
/// edges. Neighbours reach the points in much the same order, so it takes one's order and needs no heap. It sweeps
/// along
/// that order, from the first point whose label is new to the last, and scans those that are. Each sweep gains a hop.
/// </summary>
internal abstract unsafe class SharedSearch
{
    public const int Sources = Block.Size;

    public static SharedSearch Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, SharedSearch>(new(context.Counters));

    /// <summary>Corrects the labels. It returns false if that takes too long, as it can in the worst case.</summary>
    /// <param name="edges">The edges.</param>
    /// <param name="lengths">Their lengths, in the order of their heads.</param>
    /// <param name="order">The slots of one connected piece.</param>
    /// <param name="ranks">Each of those slots' place in the order.</param>
    /// <param name="dirty">For each place, not 0 if its label is new.</param>
    /// <param name="labels">For each slot, a label from each source.</param>
    public abstract bool Run(
        EdgeList edges, double* lengths, ReadOnlySpan<int> order, int* ranks, byte* dirty, double* labels);

    private readonly struct Factory(WorkCounters counters) : ISpecializable<SharedSearch>
    {
        public SharedSearch Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new Kernel<TV>(counters);
    }

    private sealed class Kernel<TV>(WorkCounters counters) : SharedSearch where TV : struct, IVector<TV>
    {
        public override bool Run(
            EdgeList edges, double* lengths, ReadOnlySpan<int> order, int* ranks, byte* dirty, double* labels)
        {
            long mostScans = counters.PointsScanned + ((long)Sources * order.Length);
            var places = new Span<byte>(dirty, order.Length);
            int last = places.LastIndexOfAnyExcept((byte)0);
            for (int first = 0; places[first..].IndexOfAnyExcept((byte)0) is >= 0 and int skipped;)
            {
                (int place, int end) = (first + skipped, last);
                for (first = place; place <= end; place++)
                {
                    if (dirty[place] != 0)
                    {
                        int slot = order[place];
                        ReadOnlySpan<int> heads = edges.Of(slot);
                        dirty[place] = 0;
                        (int low, int high) = Scan(slot, heads, lengths + edges.Starts[slot], ranks, dirty, labels);
                        (first, last) = (Math.Min(first, low), Math.Max(last, high));
                        counters.HopsTested += heads.Length * Sources;
                        counters.PointsScanned++;
                        counters.Poll();
                    }
                }

                if (counters.PointsScanned > mostScans)
                {
                    return false;
                }
            }

            return true;
        }

        // Returns the first and the last place that it made dirty.
        [MethodImpl(NoInlining)]
        private static (int, int) Scan(
            int slot, ReadOnlySpan<int> heads, double* lengths, int* ranks, byte* dirty, double* labels)
        {
            double* own = labels + ((nint)slot * Sources);
            (int first, int last) = (int.MaxValue, 0);
            foreach (int head in heads)
            {
                var offer = new Offer(own, TV.Of(*lengths++), labels + ((nint)head * Sources));
                int improved = -(int)(Bits.Of8<TV, Offer>(ref offer) | Bits.Of8<TV, Offer>(ref offer, 8)) >> 31;
                int rank = ranks[head];
                dirty[rank] |= (byte)improved;
                first += (rank - first) & ((rank - first) >> 31) & improved;
                last += (rank - last) & ((last - rank) >> 31) & improved;
            }

            return (first, last);
        }

        [method: MethodImpl(AggressiveInlining)]
        private readonly struct Offer(double* from, TV length, double* to) : ILaneTest
        {
            [MethodImpl(AggressiveInlining)]
            public uint Test(int lane)
            {
                TV offer = TV.Load(from + lane) + length;
                TV old = TV.Load(to + lane);
                TV.Store(to + lane, TV.Min(offer, old));
                return TV.Below(offer, old);
            }
        }
    }
}
