using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;
using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>
/// Gives the top nodes of a <see cref="Climb"/> their bounds from the landmarks. It is made once both sides have
/// labelled the top points at which they first arrive.
/// </summary>
internal unsafe ref struct TopBounds(Hierarchy hierarchy, Arena arena, double* room)
{
    /// <summary>The landmarks that bound a pair best. More would cost more in cache misses than they spare.</summary>
    private const int Used = 6;

    private const int Count = LandmarkMarks.Count;

    private readonly LandmarkMarks _marks = hierarchy.Marks;

    // For each side and landmark: a point's cost from that side is at least how far its mark lies outside these two.
    private fixed double _lows[2 * Count];
    private fixed double _highs[2 * Count];
    private fixed int _used[Used];

    /// <summary>Does it, and returns a bound on the route in the landmarks' units.</summary>
    public double Fill(Visit* root)
    {
        Span<Keyed<int>> worths = stackalloc Keyed<int>[Count];
        for (int i = 0; i < 2 * Count; i++)
        {
            (_lows[i], _highs[i]) = (double.PositiveInfinity, double.NegativeInfinity);
        }

        Measure(root, isBackward: false);
        Measure(root, isBackward: true);
        for (int i = 0; i < Count; i++)
        {
            worths[i] = new(Math.Max(_lows[i] - _highs[Count + i], _lows[Count + i] - _highs[i]), i);
        }

        for (int place = 0; place < Used; place++)
        {
            for (int i = place + 1; i < Count; i++)
            {
                if (worths[i].Key > worths[place].Key)
                {
                    (worths[i], worths[place]) = (worths[place], worths[i]);
                }
            }

            _used[place] = worths[place].Value;
        }

        Bound(root);
        return Math.Max(worths[0].Key, 0);
    }

    private void Measure(Visit* visit, bool isBackward)
    {
        if (visit == null || !visit->IsTop || visit->Labels(isBackward) == null)
        {
            return;
        }

        Measure(visit->Left, isBackward);
        Measure(visit->Right, isBackward);
        double* labels = visit->Labels(isBackward);
        var own = new Span<double>(labels, visit->Node->Own);
        int first = own.Cast<double, long>().IndexOfAnyExcept(BitConverter.DoubleToInt64Bits(double.PositiveInfinity));
        if (first < 0)
        {
            return;
        }

        // Starting on a whole vector keeps what is read within the run of marks.
        first &= -MinPlus.Step;
        int count =
            own.Cast<double, long>().LastIndexOfAnyExcept(BitConverter.DoubleToInt64Bits(double.PositiveInfinity))
            + 1 - first;
        own.Slice(first, count).CopyTo(new(room, count));
        new Span<double>(room + count, MinPlus.Step).Fill(double.PositiveInfinity);
        for (int landmark = 0; landmark < Count; landmark++)
        {
            Specialization.Prefetch(_marks.Of(visit->Node, landmark) + first, count * sizeof(ushort));
        }

        for (int landmark = 0, at = isBackward ? Count : 0; landmark < Count; landmark++, at++)
        {
            (double low, double high) =
                hierarchy.Math.Range(_marks.Of(visit->Node, landmark) + first, room, 1 / _marks.Unit, count);
            (_lows[at], _highs[at]) = (double.MinNative(_lows[at], low), double.MaxNative(_highs[at], high));
        }
    }

    private void Bound(Visit* visit)
    {
        if (visit == null || !visit->IsTop)
        {
            return;
        }

        Separator* node = visit->Node;
        int padded = LandmarkMarks.Padded(node->Own);
        ushort* bounds = visit->Bounds = arena.Allocate(2 * padded, (ushort)0);
        ushort* through = visit->Through = arena.Allocate<ushort>(node->Rows + (2 * LandmarkMarks.Step));
        for (int i = 0; i < Used; i++)
        {
            Specialization.Prefetch(_marks.Of(node, _used[i]), padded * sizeof(ushort));
        }

        for (int i = 0; i < Used; i++)
        {
            Raise(bounds, _marks.Of(node, _used[i]), padded, _used[i]);
            Raise(bounds + padded, _marks.Of(node, _used[i]), padded, Count + _used[i]);
        }

        for (int at = 0; at < padded; at += LandmarkMarks.Step)
        {
            Vector256.AddSaturate(Vector256.Load(bounds + at), Vector256.Load(bounds + padded + at))
                .Store(through + at);
        }

        ushort* up = node->Up;
        ushort* above = node->Rim == 0 ? null : visit->Parent->Through;
        for (ushort* rim = through + node->Own, end = rim + node->Rim; rim < end; rim++)
        {
            *rim = above[*up++];
        }

        Bound(visit->Left);
        Bound(visit->Right);
    }

    private readonly void Raise(ushort* bounds, ushort* marks, int count, int at)
    {
        var low = Vector256.Create(ushort.CreateSaturating(_lows[at]));
        var high = Vector256.Create(ushort.CreateSaturating(Math.Ceiling(_highs[at])));
        for (int i = 0; i < count; i += LandmarkMarks.Step)
        {
            Vector256<ushort> mark = Vector256.Load(marks + i);
            Vector256<ushort> outside =
                Vector256.Max(Vector256.SubtractSaturate(low, mark), Vector256.SubtractSaturate(mark, high));
            Vector256.Max(Vector256.Load(bounds + i), outside).Store(bounds + i);
        }
    }
}
