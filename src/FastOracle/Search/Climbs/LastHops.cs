using System.Runtime.Intrinsics;
using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>
/// Finds the hops of one node that best routes end with: those whose ends' labels differ by their cost. The results are
/// rows of that node, and hold until the next call.
/// </summary>
internal abstract unsafe class LastHops
{
    /// <summary>For each own point, the row before it on a best route, or -1.</summary>
    public NativeList<int> BeforeOwn;

    /// <summary>Such hops from an own point to the rim.</summary>
    public NativeList<(int From, int To)> ToRim;

    /// <summary>Those that would do in either direction. They are in neither list, as they may form a circle.</summary>
    public NativeList<(int From, int To)> Level;

    protected NativeList<int> Places;
    protected NativeList<double> Ceilings;

    public static LastHops Create(Specialization kind) => kind.Create<Factory, LastHops>(default);

    public void Start(Arena arena) =>
        (BeforeOwn, ToRim, Level, Places, Ceilings) = (new(arena), new(arena), new(arena), new(arena), new(arena));

    /// <param name="node">The node.</param>
    /// <param name="labels">Its rows' final labels.</param>
    /// <param name="isBackward">They are costs to the seeds, so each hop is turned round.</param>
    public void Find(Separator* node, double* labels, bool isBackward)
    {
        BeforeOwn.Resize(MinPlus.Padded(node->Own));
        BeforeOwn.Span.Fill(-1);
        ToRim.Clear();
        Level.Clear();
        Add(node, labels, isOutward: isBackward, toOwn: true, toRim: !node->IsOneWay);
        if (node->IsOneWay)
        {
            Add(node, labels, isOutward: !isBackward, toOwn: false, toRim: true);
        }
    }

    protected abstract void Add(Separator* node, double* labels, bool isOutward, bool toOwn, bool toRim);

    private readonly struct Factory : ISpecializable<LastHops>
    {
        public LastHops Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new LastHops<TV>();
    }
}

internal sealed unsafe class LastHops<TV> : LastHops where TV : struct, IVector<TV>
{
    // A byte of the node's hops stands for one row and eight own points, and most are 0.
    protected override void Add(Separator* node, double* labels, bool isOutward, bool toOwn, bool toRim)
    {
        (int own, int bytes) = (node->Own, node->HopBytes);
        byte* hops = isOutward ? node->HopsOut : node->HopsIn;
        double* table = isOutward ? node->Outward : node->Inward;
        Span<int> places = ListBytesInUse(hops, node->Rows * bytes);
        (uint ownMask, uint rimMask) = (toOwn ? 0xFFu : 0, toRim ? 0xFFu : 0);
        double* ceilings = RaiseByRounding(labels, node->Rows);
        int* beforeOwn = BeforeOwn.Items;
        (int From, int To)* start = ToRim.Room(places.Length + 1);
        (int From, int To)* next = start;
        long reciprocal = Separator.ReciprocalOf(bytes);
        foreach (int place in places)
        {
            int row = Separator.Divide(place, reciprocal);
            int first = MinPlus.Step * (place - (row * bytes));
            double* costs = table + (row * own) + first;
            var test = new HopTest(costs, labels + first, ceilings + first, TV.Of(labels[row]), TV.Of(ceilings[row]));
            uint found = Bits.Of8<TV, HopTest>(ref test);
            uint arriving = found & hops[place] & ownMask;
            uint leaving = (found >> 8) & hops[place] & rimMask & (uint)((own - 1 - row) >> 31);
            uint level = found & (found >> 8);
            if (((arriving | leaving) & level) != 0)
            {
                AddLevel(row, first, arriving & level, leaving & level);
                (arriving, leaving) = (arriving & ~level, leaving & ~level);
            }

            Bits.Mark(arriving, beforeOwn + first, row);
            *next = (first + BitOperations.TrailingZeroCount(leaving), row);
            next += Bits.OneIfAny(leaving);
        }

        ToRim.Resize(ToRim.Count + (int)(next - start));
    }

    // The node's tables follow its hops, so reading on does no harm.
    [MethodImpl(AggressiveInlining)]
    private Span<int> ListBytesInUse(byte* hops, int count)
    {
        int* first = Places.Room(count + Vector128<byte>.Count);
        int* next = first;
        for (int at = 0; at < count; at += Vector128<byte>.Count)
        {
            uint empty = Vector128.Equals(Vector128.Load(hops + at), Vector128<byte>.Zero).ExtractMostSignificantBits();
            next += Bits.ExpandSixteen(~empty & ((1u << Math.Min(count - at, Vector128<byte>.Count)) - 1), at, next);
        }

        return new(first, (int)(next - first));
    }

    // Each label with its rounding. In this form an infinite one gives NaN, which no cost is within.
    [MethodImpl(AggressiveInlining)]
    private double* RaiseByRounding(double* labels, int count)
    {
        double* raised = Ceilings.Room(count + (2 * MinPlus.Step));
        for (int row = 0; row < count; row += TV.Count)
        {
            TV.Store(raised + row, (TV.Load(labels + row) * TV.Of(2 + Unpacker.Rounding)) - TV.Load(labels + row));
        }

        return raised;
    }

    [MethodImpl(NoInlining)]
    private void AddLevel(int row, int first, uint arriving, uint leaving)
    {
        while (arriving != 0)
        {
            Level.Add((row, first + Bits.Take(ref arriving)));
        }

        while (leaving != 0)
        {
            Level.Add((first + Bits.Take(ref leaving), row));
        }
    }

    // It gives two bytes: the costs that lead from the row to its own points, and those that lead back.
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct HopTest(double* costs, double* labels, double* ceilings, TV rowLabel, TV rowCeiling)
        : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV cost = TV.Load(costs + lane);
            return TV.AtMost(rowLabel + cost, TV.Load(ceilings + lane))
                | (TV.AtMost(TV.Load(labels + lane) + cost, rowCeiling) << 8);
        }
    }
}
