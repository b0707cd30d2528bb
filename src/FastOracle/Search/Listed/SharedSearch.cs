using FastOracle.Indexing;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>
/// The distances from up to sixteen neighbouring sources at once, each in a lane of every slot's label, over listed
/// edges. Neighbours reach the points in much the same order, so it takes one's order and needs no heap: the first
/// point in that order whose label is new is always scanned next.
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
            for (int place = 0; place < order.Length;)
            {
                if (dirty[place] == 0)
                {
                    place++;
                    continue;
                }

                int slot = order[place];
                ReadOnlySpan<int> heads = edges.Of(slot);
                dirty[place] = 0;
                double* own = labels + ((nint)slot * Sources);
                place = Scan(own, heads, lengths + edges.Starts[slot], ranks, dirty, labels, place + 1);
                counters.HopsTested += heads.Length * Sources;
                counters.Poll();
                if (++counters.PointsScanned > mostScans)
                {
                    return false;
                }
            }

            return true;
        }

        // Returns the first place that it made dirty, if that is before `next`.
        [MethodImpl(NoInlining)]
        private static int Scan(
            double* own, ReadOnlySpan<int> heads, double* lengths, int* ranks, byte* dirty, double* labels, int next)
        {
            foreach (int head in heads)
            {
                var offer = new Offer(own, TV.Of(*lengths++), labels + ((nint)head * Sources));
                int improved = -(int)(Bits.Of8<TV, Offer>(ref offer) | Bits.Of8<TV, Offer>(ref offer, 8)) >> 31;
                int rank = ranks[head];
                dirty[rank] |= (byte)improved;
                next += (rank - next) & ((rank - next) >> 31) & improved;
            }

            return next;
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
