using FastOracle.Memory;

namespace FastOracle.Graphs;

/// <summary>
/// For a graph of nearest neighbours, how far each slot's reach. A hop is allowed if it is within the
/// <see cref="Radii"/> of either end. Shapes, and points that are switched off, do not change who is nearest.
/// </summary>
internal sealed class Neighbourhoods(MemorySource memory, int count) : IDisposable
{
    /// <summary>The distance to a slot's last nearest neighbour.</summary>
    public NativeList<double> Radii = new(memory);

    /// <summary>The longest hop at a slot: it may be a neighbour of points that are far from it.</summary>
    public NativeList<double> Reaches = new(memory);

    /// <summary>How many nearest neighbours each point has, ties aside. It is less than the number of points.</summary>
    public int Count => count;

    /// <summary>The longest hop of all.</summary>
    public double Longest { get; private set; }

    public long Bytes => BytesFor(Radii.Count);

    public static long BytesFor(int slots) => 2L * slots * sizeof(double);

    public void Clear(int slots)
    {
        Radii.Resize(slots);
        Reaches.Resize(slots);
        Radii.Span.Clear();
        Reaches.Span.Clear();
    }

    /// <summary>Takes note of a hop at a slot. Several threads may.</summary>
    public void Extend(int slot, double length)
    {
        // Numbers that are not negative sort as their bits do.
        ref long reach = ref Unsafe.As<double, long>(ref Reaches[slot]);
        long bits = BitConverter.DoubleToInt64Bits(length);
        for (long seen = reach; seen < bits; seen = Volatile.Read(ref reach))
        {
            Interlocked.CompareExchange(ref reach, bits, seen);
        }
    }

    public void Finish()
    {
        foreach (double reach in Reaches.Span)
        {
            Longest = Math.Max(Longest, reach);
        }
    }

    public void Dispose()
    {
        Radii.Dispose();
        Reaches.Dispose();
    }
}
