using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Prepared;

/// <summary>
/// For a small world, every best route: for each pair of slots, the stop before the second on the way from the first.
/// A route of the table that is still open is still the best, as long as no hop has become cheaper or dearer.
/// </summary>
internal sealed unsafe class RouteTable(NativeHeap heap, int slots) : IPreparedPart
{
    /// <summary>In place of a stop: there is no route, or the slots are the same.</summary>
    public const ushort None = ushort.MaxValue;

    /// <summary>A table of more slots would take too long to build, even among the sparsest points.</summary>
    public const int MostSlots = 4096;

    public int Slots => slots;

    public ushort* Stops { get; private set; } = heap.Allocate<ushort>((long)slots * slots);

    public long Bytes => BytesFor(slots);

    public static long BytesFor(int slots) => (long)slots * slots * sizeof(ushort);

    /// <summary>The stop before each slot, on the routes from one.</summary>
    [MethodImpl(AggressiveInlining)]
    public ushort* RowOf(int source) => Stops + ((nint)source * slots);

    /// <summary>Its radius must cover the graph.</summary>
    public Fit FitTo(HopGraph graph, PreparedRadius prepared) =>
        !prepared.Key.PricesLike(graph.Rules) || graph.Rules.FewestHops || graph.Rules.Attributes.Costs.InUse > 0
            ? Fit.None
        : prepared.HasOnlyHopsOf(graph) ? Fit.Exact : Fit.Bounds;

    public void Dispose()
    {
        heap.Free(Stops, Bytes);
        Stops = null;
    }
}
