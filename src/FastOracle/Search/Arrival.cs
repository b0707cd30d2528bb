namespace FastOracle.Search;

/// <summary>The best route to a point, from a search of many. Arrivals sort by cost, and then by id.</summary>
/// <param name="Cost">Its cost.</param>
/// <param name="Id">The point.</param>
/// <param name="Predecessor">The stop before it; -1 at a source, or after a free one.</param>
/// <param name="Hops">Its number of hops.</param>
/// <param name="Source">Where it starts; -1 for a free source.</param>
internal readonly record struct Arrival(double Cost, int Id, int Predecessor, int Hops, int Source)
    : IComparable<Arrival>
{
    public int CompareTo(Arrival other) => Cost == other.Cost ? Id - other.Id : Cost < other.Cost ? -1 : 1;
}
