using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>The best route to a point, from a search of many. Arrivals sort by cost, and then by id.</summary>
/// <param name="Cost">Its cost.</param>
/// <param name="Id">The point.</param>
/// <param name="Predecessor">The stop before it; -1 at a source, or after a free one.</param>
/// <param name="Hops">Its number of hops, if the request counts them.</param>
/// <param name="Source">Likewise, where it starts; -1 for a free source.</param>
internal readonly record struct Arrival(double Cost, int Id, int Predecessor, int Hops = -1, int Source = -1)
    : IComparable<Arrival>
{
    public int CompareTo(Arrival other) => Cost == other.Cost ? Id - other.Id : Cost < other.Cost ? -1 : 1;
}

/// <summary>The caller's arrays for a field, each with a value for every id. Those not wanted are empty.</summary>
internal readonly ref struct FieldColumns(Span<double> costs, Span<long> predecessors)
{
    public Span<double> Costs { get; } = costs;

    public Span<long> Predecessors { get; } = predecessors;

    public Span<long> Hops { get; init; }

    public Span<long> Sources { get; init; }

    /// <summary>Marks a run of ids as not reached.</summary>
    public void Clear(int first, int count)
    {
        Costs.Slice(first, count).Fill(double.PositiveInfinity);
        Clear(Predecessors, first, count);
        Clear(Hops, first, count);
        Clear(Sources, first, count);
    }

    private static void Clear(Span<long> column, int first, int count) =>
        (column.IsEmpty ? column : column.Slice(first, count)).Fill(-1);
}

/// <summary>
/// The points that a search has reached, or some of them. It has memory of its own, so it outlasts that search.
/// </summary>
internal sealed class Field(MemorySource memory) : IDisposable
{
    public NativeList<Arrival> Arrivals = new(memory);

    public void CopyTo(in FieldColumns columns)
    {
        Span<double> costs = columns.Costs;
        foreach (ref Arrival arrival in Arrivals.Span)
        {
            costs[arrival.Id] = arrival.Cost;
        }

        Span<long> predecessors = columns.Predecessors;
        foreach (ref Arrival arrival in predecessors.IsEmpty ? [] : Arrivals.Span)
        {
            predecessors[arrival.Id] = arrival.Predecessor;
        }

        foreach (ref Arrival arrival in columns.Hops.IsEmpty && columns.Sources.IsEmpty ? [] : Arrivals.Span)
        {
            Put(columns.Hops, arrival.Id, arrival.Hops);
            Put(columns.Sources, arrival.Id, arrival.Source);
        }
    }

    /// <summary>Gives each hit the cost and the predecessor of its id.</summary>
    public void CopyTo(Span<Hit> hits, Arena scratch)
    {
        var places = new SparseArray<int>(scratch, -1);
        for (int i = 0; i < Arrivals.Count; i++)
        {
            places.At(Arrivals[i].Id) = i;
        }

        foreach (ref Hit hit in hits)
        {
            hit = places[hit.Id] is >= 0 and int i
                ? new(Arrivals[i].Cost, hit.Id, Arrivals[i].Predecessor)
                : new(double.PositiveInfinity, hit.Id);
        }
    }

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose() => Arrivals.Dispose();

    [MethodImpl(AggressiveInlining)]
    private static void Put(Span<long> column, int id, int value)
    {
        if (!column.IsEmpty)
        {
            column[id] = value;
        }
    }
}
