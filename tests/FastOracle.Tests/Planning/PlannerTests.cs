using FastOracle.Planning;
using FastOracle.Search;
using FastOracle.Tests.Scenes;
using FastOracle.Workers;

namespace FastOracle.Tests.Planning;

/// <summary>The searches that the planner would try in turn, if each gave up. None of them runs.</summary>
[Parallelizable(ParallelScope.All)]
public unsafe class PlannerTests
{
    private static readonly Scene Plane = new(Shape.Uniform, 2, 20_000, 1);

    // The radii at which the plane's points have about 10, 120 and 900 neighbours.
    private const double Sparse = 0.0126;
    private const double Dense = 0.0437;
    private const double VeryDense = 0.12;

    [TestCase(Sparse, 0.6, "Corridor Wave Blocks")]
    [TestCase(Sparse, 0.04, "Nearby Wave Blocks")]
    [TestCase(VeryDense, 0.6, "Corridor Blocks")]
    public void A_pair_goes_by_its_density_and_length(double radius, double apart, string plan) =>
        Assert.That(Plan(Wanted.Route, radius, default, apart), Is.EqualTo(plan));

    [Test]
    public void A_pair_goes_by_its_options()
    {
        Assert.That(Plan(Wanted.Route, Dense, new() { Budget = 5 }), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Route, Dense, new() { Partial = true }), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Route, Dense, new() { FewestHops = true }), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Route, Sparse, new() { HopCost = 1 }), Is.EqualTo("Wave Blocks"));
        Assert.That(Plan(Wanted.Route, Dense, new() { Method = Method.Dijkstra }), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Route, VeryDense, new() { Method = Method.Paper }), Is.EqualTo("Paper Blocks"));
        Assert.That(Plan(Wanted.Route, Dense, new() { MaxHops = 9 }), Is.EqualTo("Rounds"));
        Assert.That(
            Plan(Wanted.Route, Dense, new() { AllowHop = (_, _, _, _) => true, Check = CheckMode.Route }),
            Is.EqualTo("Lazy Blocks"));
    }

    [Test]
    public void A_search_that_is_withheld_is_passed_over() =>
        Assert.That(Plan(Wanted.Route, Sparse, new() { Withheld = Searches.Wave }), Is.EqualTo("Corridor Blocks"));

    [Test]
    public void Many_answers_go_by_their_kind()
    {
        Assert.That(Plan(Wanted.Field, Dense, default), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Field, VeryDense, default), Is.EqualTo("Shells Blocks"));
        Assert.That(Plan(Wanted.Field, VeryDense, new() { HopCost = 1 }), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Row, Dense, default, ends: 5), Is.EqualTo("Blocks"));
        Assert.That(Plan(Wanted.Matrix, Dense, default, ends: 5), Is.Empty);
        Assert.That(Plan(Wanted.Matrix, Dense, default, ends: 3000), Is.EqualTo("SharedRows"));
    }

    private static string Plan(Wanted wanted, double radius, in QueryOptions options, double apart = 0.6, int ends = 1)
    {
        using Oracle oracle = Plane.Build();
        using Searcher searcher = oracle.CreateSearcher();
        using var worker = new Worker(oracle.Set, oracle.Map, oracle.Prepared);
        worker.Start(radius, options);
        Ends At(double x) => new(worker.Context.StopAt((int)searcher.Nearest([x, 0.5], 1).Ids[0]));
        var many = new Ends(worker.Context.CallMemory.Allocate(ends, 0L), ends);
        var request = new Request
        {
            Wanted = wanted,
            From = wanted == Wanted.Matrix ? many : At(0.2),
            To = wanted == Wanted.Route ? At(0.2 + apart) : wanted == Wanted.Field ? default : many,
            Limit = double.PositiveInfinity,
            Straight = apart,
            LimitsHops = options.MaxHops >= 0,
            OnlyCosts = true,
        };
        List<Searches> plan = [];
        var planner = new Planner(worker);
        for (Choice choice = default; planner.TryNext(request, ref choice);)
        {
            plan.Add(choice.Search.Name);
        }

        Assert.That(worker.Context.Counters.Passes, Is.Zero);
        return string.Join(' ', plan.Where(name => name != Searches.None));
    }
}
