using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>The order in which the <see cref="Planner"/> considers the searches.</summary>
internal enum Step
{
    Table,
    DirectHop,
    Nearby,
    Parts,
    Rounds,
    ListedRoute,
    ListedField,
    SharedRows,
    Lazy,
    Paper,
    Shells,
    Tiles,
    Corridor,
    Wave,
    Blocks,
    End,
}

/// <summary>
/// The planner's latest choice for a request, and what it has found out on the way. The default is none yet.
/// </summary>
internal struct Choice
{
    public ISearch Search;
    public Plan Plan;

    /// <summary>The search runs from the target.</summary>
    public bool IsReversed;

    /// <summary>A flood from the target runs beside it.</summary>
    public bool ChecksIsland;

    /// <summary>Changes come faster than the request's budget can work them into a part.</summary>
    public bool AvoidsParts;

    /// <summary>The steps before this were tried or passed over, and so were so many searches of parts.</summary>
    public Step Next;
    public int NextPart;

    public Demands Demands;

    /// <summary>
    /// For a pair: a stored point near one of its ends or -1, and about how many neighbours that has.
    /// </summary>
    public int Nearby;
    public double Neighbours;
}
