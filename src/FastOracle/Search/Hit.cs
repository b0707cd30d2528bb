namespace FastOracle.Search;

/// <summary>A point that a query found. Hits sort by distance, and then by id.</summary>
internal readonly record struct Hit(double Distance, int Id, int Predecessor = -1) : IComparable<Hit>
{
    public int CompareTo(Hit other) => Distance == other.Distance ? Id - other.Id : Distance < other.Distance ? -1 : 1;
}
