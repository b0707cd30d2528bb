using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Preparation;
using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>
/// The options that choose and steer a search, as against the <see cref="Rules"/> that make its graph.
/// </summary>
internal readonly record struct Settings(
    Method Method, double Tolerance, double Limit, bool Partial, bool IsSliced, double PaperConstant);

/// <summary>One thread's searches, and the memory they share.</summary>
internal sealed unsafe class Planner : IDisposable
{
    /// <summary>Room for a batch's work on one part. It lasts for a call.</summary>
    public NativeList<Hit> Row;

    public Planner(PointSet set, PreparedRadii prepared)
    {
        Space = new(set, prepared);
        Blocks = BlockSearch.Create(Space);
        Corridor = new(Space);
        Edges = new(Space);
        Flood = new(Space);
        Pair = new(this);
        Journey = new(this);
        Fan = new(this);
        Paper = new(this);
    }

    public Workspace Space { get; }

    public BlockSearch Blocks { get; }

    public Corridor Corridor { get; }

    public EdgeSearch Edges { get; }

    public Flood Flood { get; }

    public PairSearch Pair { get; }

    public Journey Journey { get; }

    public Fan Fan { get; }

    public PaperMethods Paper { get; }

    public LaneSearch Lanes => field ??= LaneSearch.Create(Space);

    public Settings Settings { get; private set; }

    /// <summary>Forgets the last call, and checks and takes a new one's radius and options.</summary>
    public void Start(double radius, in QueryOptions options)
    {
        QueryChecks.Radius(radius);
        QueryChecks.Options(Space.Set, options);
        Reset(new(options.Progress, options.CancelFlag, options.Cancellation));
        Space.Rules.Start(Space.Session, radius, options);

        // A search that may overshoot cannot say for sure that nothing is within a limit, so with one it stays exact.
        double tolerance = options.Limit < double.PositiveInfinity ? 0 : options.Tolerance;
        Settings = new(
            options.Method, tolerance, options.Limit, options.Partial, options.Budget > 0, options.PaperConstant);
    }

    /// <summary>Joins in another thread's call.</summary>
    public void Join(Planner leader)
    {
        Reset(leader.Space.Meter.Interrupts.Silent);
        Space.Rules.Share(leader.Space.Rules);
        Settings = leader.Settings;
    }

    /// <summary>Checks an end, and copies it into the call's memory if it is free.</summary>
    public Stop Resolve(Place place, int freeId, string name)
    {
        PointSet set = Space.Set;
        if (!place.IsFree)
        {
            return Space.StopAt(set.CheckId(place.Id, name));
        }

        var stop = new Stop(
            freeId, Lookups.Locate(set, place, name, Space.Session.Allocate<double>(Point.MaxDimension)));
        Space.Rules.NoteFreeEnd(stop, place.Coordinates);
        return stop;
    }

    /// <summary>Whether a prepared radius shows that two stored points have no route.</summary>
    public bool AreApart(int from, int to)
    {
        Tree tree = Space.Set.Tree;
        return Space.Prepared.Covering(Space.Rules.MaxReach) is PreparedRadius prepared
            && prepared.Pieces[tree.SlotOf(from)] != prepared.Pieces[tree.SlotOf(to)];
    }

    public void Dispose() => Space.Dispose();

    private void Reset(Interrupts interrupts)
    {
        Row = new(Space.Session);
        Journey.Abandon();
        Pair.Forget();
        Space.Start(interrupts);
    }
}
