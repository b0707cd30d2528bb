using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>Bad input and misuse get an error that names the cause, and change nothing.</summary>
[Parallelizable(ParallelScope.All)]
public class BadInputTests
{
    private const double NaN = double.NaN;
    private const double Infinity = double.PositiveInfinity;

    // Each is tried on ten points in a line, of which point 4 was removed, and is listed under words of its message.
    private static readonly Dictionary<string, Action<Oracle, Searcher>> Mistakes = new()
    {
        ["dimension is 0"] = (_, _) => Build([], 0),
        ["dimension is 4097"] = (_, _) => Build([], 4097),
        ["period of axis 1 is -1"] = (_, _) => Build([], 2, new() { Periods = [0, -1] }),
        ["period of axis 0 is NaN"] = (_, _) => Build([], 2, new() { Periods = [NaN, 0] }),
        ["weight of axis 0 is 0"] = (_, _) => Build([], 2, new() { Weights = [0, 1] }),
        ["1 periods and 0 weights"] = (_, _) => Build([], 2, new() { Periods = [1] }),
        ["with its weight or without"] = (_, _) => Build([1e140], 1, new() { Weights = [1e20] }),
        ["number of neighbours is 0"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Neighbors = 0 }),
        ["number of neighbours is -2"] = (oracle, _) => oracle.Prepare(1, new() { Neighbors = -2 }),
        ["limit on hops is -2"] = (_, searcher) => searcher.Route(0, 1, 1, new() { MaxHops = -2 }),
        ["no way to check 2"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Check = (CheckMode)2 }),
        ["but no veto"] = (oracle, searcher) => searcher.Route(0, 1, 1, new() { Verdicts = oracle.CreateVerdicts() }),
        ["The box is inverted"] = (oracle, _) => oracle.CreateVerdicts().Forget(ShapeKind.Box, [1, 1, 0, 0]),
        ["'points' holds 3 numbers"] = (_, searcher) => searcher.NearestMany([0, 0, 0], 1),
        ["'first' holds the id 4"] = (_, searcher) => searcher.FarthestPoints(4, 2, 1),
        ["'hops' has room for 1"] = (_, searcher) => searcher.DistancesAndHopsFrom(0, 1, new double[10], new long[1]),
        ["holds 3 numbers, which is not whole rows"] = (_, _) => Build([1, 2, 3], 2),
        ["Coordinate 1 of point 1 is NaN"] = (_, _) => Build([0, 0, 0, NaN], 2),
        ["must be finite"] = (_, _) => Build([Infinity], 1, new() { AllowHoles = true }),
        ["at most 1e150"] = (_, _) => Build([-1.1e150], 1),
        ["latitude must be"] = (_, _) => Build([90.1, 0], 2, new() { SphereRadius = 1 }),
        ["longitude must be"] = (_, _) => Build([0, -361], 2, new() { SphereRadius = 1 }),
        ["a latitude and a longitude"] = (_, _) => Build([], 3, new() { SphereRadius = 1 }),
        ["sphere's radius is NaN"] = (_, _) => Build([], 2, new() { SphereRadius = NaN }),
        ["stride is 8 bytes"] = (_, _) => Build([], 2, new() { StrideBytes = 8 }),
        ["no index 9"] = (_, _) => Build([], 2, new() { Index = (IndexKind)9 }),
        ["memory limit is -1"] = (_, _) => Build([], 2, new() { MemoryLimit = -1 }),
        ["point 1 in 'points' is NaN"] = (oracle, _) => oracle.Insert([0, 0, NaN, 0], new long[2]),
        ["holds 3 numbers, but 1 by 2"] = (oracle, _) => oracle.Insert([0, 0, 0]),
        ["id 4, which names no point"] = (oracle, _) => oracle.Remove([1, 4]),
        ["id 1 twice"] = (oracle, _) => oracle.Remove([1, 2, 1]),
        ["id 4294967297"] = (oracle, _) => oracle.Move([0, (1L << 32) + 1], [5, 5, 5, 5]),
        ["Value 1 of 'costs' is -1"] = (oracle, _) => oracle.SetCosts([0, 1], [1, -1]),
        ["Value 0 of 'factors' is NaN"] = (oracle, _) => oracle.SetRanges([0], [NaN]),
        ["'masks' holds 1 values for 2"] = (oracle, _) => oracle.SetCategories([0, 1], [1]),
        ["'point' has room for 1"] = (oracle, _) => oracle.GetPoint(0, new double[1]),
        ["'points' has room for 3"] = (oracle, _) => oracle.GetPoints([0, 1], new double[3]),
        ["radius is -2"] = (oracle, _) => oracle.Prepare(-2),
        ["memory budget is 1,"] = (oracle, _) => oracle.Prepare(1, new() { MemoryBudget = 1 }),
        ["radius is NaN, but must be a number"] = (_, searcher) => searcher.Distance(0, 1, NaN),
        ["'from' holds the id -1"] = (_, searcher) => searcher.Distance(-1, 1, 1),
        ["'to' holds the id 10"] = (_, searcher) => searcher.Distance(0, 10, 1),
        ["'to' holds 1 numbers"] = (_, searcher) => searcher.Distance(0, Place.At([1]), 1),
        ["'via' holds the id 4"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Via = [4] }),
        ["'avoid' holds the id 11"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Avoid = [11] }),
        ["no method 6"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Method = (Method)6 }),
        ["tolerance is -1"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Tolerance = -1 }),
        ["limit is NaN"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Limit = NaN }),
        ["hop cost is -1"] = (_, searcher) => searcher.Route(0, 1, 1, new() { HopCost = -1 }),
        ["first hop's range is"] = (_, searcher) => searcher.Route(0, 1, 1, new() { FirstHopRange = Infinity }),
        ["power is 0.5, but must be from 1"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Power = 0.5 }),
        ["power is NaN"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Power = NaN }),
        ["power is 1001"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Power = 1001 }),
        ["clearance is -1"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Clearance = -1 }),
        ["budget is -1"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Budget = -1 }),
        ["threads is -1"] = (_, searcher) => searcher.Distances([], 1, [], new() { Threads = -1 }),
        ["sphere takes 3"] = (_, searcher) => searcher.Route(0, 1, 1, new() { KeepOutSpheres = [0, 0] }),
        ["keep-out sphere is -1"] = (_, searcher) => searcher.Route(0, 1, 1, new() { KeepOutSpheres = [0, 0, -1] }),
        ["box 0 starts at 3"] = (_, searcher) => searcher.Route(0, 1, 1, new() { KeepOutBoxes = [0, 3, 1, 2] }),
        ["'distances' has room for 9"] = (_, searcher) => searcher.DistancesFrom(0, 1, new double[9]),
        ["'predecessors' has room"] = (_, searcher) =>
            searcher.Matrix([0], [1, 2], 1, new double[2], default, new long[1]),
        ["last pair has no target"] = (_, searcher) => searcher.Distances([0, 1, 2], 1, new double[2]),
        ["'targets' holds the id 4"] = (_, searcher) => searcher.RouteNearest([0], [4], 1),
        ["'labels' has room"] = (_, searcher) => searcher.Pieces(1, []),
        ["count is -1"] = (_, searcher) => searcher.Nearest([0, 0], -1),
        ["half size of the box is -1"] = (_, searcher) => searcher.InBox([0, 0], [1, -1]),
        ["orthonormal"] = (_, searcher) => searcher.InBox([0, 0], [1, 1], [1, 0, 1, 0]),
    };

    private static readonly Dictionary<string, Action<Oracle, Searcher>> Refusals = new()
    {
        ["Fewest hops cannot"] = (_, searcher) => searcher.Route(0, 1, 1, new() { FewestHops = true, Limit = 3 }),
        ["Periods and weights cannot"] = (_, _) => Build([], 2, new() { SphereRadius = 1, Weights = [1, 2] }),
        ["neighbours cannot go"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Neighbors = 2, Budget = 1 }),
        ["neighbours cannot be kept"] = (oracle, _) => oracle.Prepare(1, new() { Neighbors = 2, Keep = true }),
        ["limit on hops cannot go"] = (_, searcher) => searcher.Route(0, 1, 1, new() { MaxHops = 2, Via = [2] }),
        ["counts no hops"] = (_, searcher) => searcher.ConnectingRadius(0, 1, 0, new() { MaxHops = 2 }),
        ["route's own start"] = (_, searcher) => searcher.Hops(1, new() { FirstHopRange = 2 }),
        ["no whole one"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Check = CheckMode.Route, Partial = true }),
        ["by cost alone"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Check = CheckMode.Route, MaxHops = 1 }),
        ["ask for a route"] = (_, searcher) => searcher.Distance(0, 1, 1, new() { Partial = true }),
        ["not a matrix"] = (_, searcher) => searcher.Matrix([], [], 1, [], new() { Via = [1] }),
        ["one-way"] = (_, searcher) => searcher.Pieces(1, new long[10], new() { FirstHopRange = 2 }),
        ["paper serves plain"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Method = Method.Paper, HopCost = 1 }),
        ["no costs, power"] = (_, searcher) => searcher.Route(0, 1, 1, new() { Method = Method.WangXue, Power = 2 }),
        ["power 200, a hop of up to 9 would cost over"] =
            (_, searcher) => searcher.Route(0, 1, 9, new() { Power = 200 }),
        ["power 2, a hop of up to 2E+100"] = (_, searcher) =>
            searcher.Route(0, Place.At([1e100, 0]), Infinity, new() { Power = 2 }),
        ["grid index serves flat"] = (_, _) => Build([], 5, new() { Index = IndexKind.Grid }),
        ["wang-xue serves flat"] = (_, _) => OnEarth(it => it.Route(0, 0, 1, new() { Method = Method.WangXue })),
        ["keep out of circles"] = (_, _) => OnEarth(it => it.Route(0, 0, 1, new() { KeepOutBoxes = [0, 0, 1, 1] })),
        ["points within a radius"] = (_, _) => OnEarth(it => it.InBox([0, 0], [1, 1])),
    };

    private static IEnumerable<string> MistakeWords => Mistakes.Keys;

    private static IEnumerable<string> RefusalWords => Refusals.Keys;

    [TestCaseSource(nameof(MistakeWords))]
    public void A_mistake_is_named(string words) => Fails<ArgumentException>(Mistakes[words], words);

    [TestCaseSource(nameof(RefusalWords))]
    public void What_cannot_work_is_refused_with_a_reason(string words) =>
        Fails<NotSupportedException>(Refusals[words], words);

    [Test]
    public void A_callback_may_not_call_back_in()
    {
        using var other = new Subject(Layouts.Line(2));
        static Action<Oracle, Searcher> Inside(Action<Oracle, Searcher> call) => (oracle, searcher) =>
            searcher.Route(0, 1, 1, new()
            {
                AllowHop = (_, _, _, _) =>
                {
                    call(oracle, searcher);
                    return true;
                },
            });
        Fails<InvalidOperationException>(Inside((_, searcher) => searcher.Distance(0, 1, 1)), "in a call already");
        Fails<InvalidOperationException>(Inside((_, searcher) => searcher.Dispose()), "in a call already");
        Fails<InvalidOperationException>(Inside((oracle, _) => oracle.Contains(0)), "A callback may not");
        Fails<InvalidOperationException>(Inside((oracle, _) => oracle.Dispose()), "A callback may not");
        Fails<InvalidOperationException>(Inside((_, _) => other.Oracle.Remove(0)), "change any oracle");
        using var it = new Subject(Layouts.Line(2));
        Assert.That(it.Searcher.Distance(0, 1, 1, new() { AllowHop = (_, to, _, _) => other.Oracle.Contains(to) }),
            Is.EqualTo(1));
    }

    [Test]
    public void What_was_disposed_of_says_so()
    {
        using var it = new Subject(Layouts.Line(200));
        Searcher second = it.Oracle.CreateSearcher();
        second.Dispose();
        Assert.That(
            () => second.Distance(0, 1, 1), Throws.TypeOf<ObjectDisposedException>().With.Message.Contains("searcher"));
        it.Searcher.Route(0, 199, 1, new() { Budget = 1 });
        it.Oracle.Dispose();
        Assert.That(
            () => { it.Searcher.Resume(0); }, Throws.TypeOf<ObjectDisposedException>().With.Message.Contains("oracle"));
        Assert.That(() => it.Oracle.Insert([0, 0]), Throws.TypeOf<ObjectDisposedException>());
        it.Searcher.Dispose();
        Assert.That(it.Oracle.BytesInUse, Is.Zero);
    }

    private static void Build(double[] coordinates, int dimension, OracleOptions options = default) =>
        new Oracle(coordinates, dimension, options).Dispose();

    private static void OnEarth(Action<Searcher> call)
    {
        using Subject it = Subject.OnEarth(0, 0);
        call(it.Searcher);
    }

    private static void Fails<T>(Action<Oracle, Searcher> call, string words) where T : Exception
    {
        using var it = new Subject(Layouts.Line(10));
        using MemoryStream before = new(), after = new();
        it.Oracle.Remove(4);
        it.Oracle.Save(before);
        Assert.That(() => call(it.Oracle, it.Searcher), Throws.TypeOf<T>().With.Message.Contains(words));
        it.Oracle.Save(after);
        Assert.That(after.ToArray(), Is.EqualTo(before.ToArray()));
        Assert.That(it.Searcher.Distance(0, 9, 2), Is.EqualTo(9));
    }
}
