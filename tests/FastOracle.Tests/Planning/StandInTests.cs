using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Search;

namespace FastOracle.Tests.Planning;

/// <summary>A new part and its search need nothing but their two interfaces.</summary>
public unsafe class StandInTests
{
    private const double Radius = 1.5;

    [Test]
    public void They_answer_a_route_a_matrix_and_a_field()
    {
        using Oracle oracle = Line(out _);
        using Searcher searcher = SearcherOf(oracle);
        double[] distances = new double[6];

        Assert.That(searcher.Route(4, 1, Radius).Ids.ToArray(), Is.EqualTo(new[] { 4, 3, 2, 1 }));
        Assert.That(searcher.Statistics.Searches, Is.EqualTo(LineSearch.Flag));
        searcher.Matrix([0, 5], [1, 2, 4], Radius, distances);
        Assert.That(distances, Is.EqualTo(new[] { 1, 2, 4, 4, 3, 1 }));
        Assert.That(searcher.Statistics.Searches, Is.EqualTo(LineSearch.Flag));
        searcher.DistancesFrom(2, Radius, distances);
        Assert.That(distances, Is.EqualTo(new[] { 2, 1, 0, 1, 2, 3 }));
        Assert.That(searcher.Statistics.Searches, Is.EqualTo(LineSearch.Flag));
    }

    [Test]
    public void The_part_sees_every_kind_of_change_with_its_box()
    {
        using Oracle oracle = Line(out LinePart part);
        using Searcher searcher = SearcherOf(oracle);
        oracle.SetCosts([1], [2]);
        oracle.RemoveLink(oracle.AddLink(0, 2, 9));
        oracle.SwitchObstacle(oracle.AddObstacle(ShapeKind.Box, [20, 20, 21, 21]), false);
        oracle.Remove(5);
        searcher.Distance(0, 3, Radius);
        oracle.Move(4, [7, 0]);
        part.CatchUp(null!, 0);

        Assert.That(
            string.Join(", ", part.Seen),
            Is.EqualTo("Value 1, Link 0, Link 2, Link 0, Link 2, Shape 20, Shape 20, PointLeft 5, "
                + "PointLeft 4, PointArrived 7"));
    }

    [Test]
    public void Two_fields_live_at_once()
    {
        using Oracle oracle = Line(out _);
        using Searcher searcher = oracle.CreateSearcher();
        using Field first = new(oracle.Set.Heap), second = new(oracle.Set.Heap);
        searcher.Distance(0, 0, Radius);
        searcher.Runner.Fields.List(new(new(0, oracle.Set.PointOf(0))), first);
        searcher.Runner.Fields.List(new(new(5, oracle.Set.PointOf(5))), second);
        (double[] from, double[] to) = (new double[6], new double[6]);
        first.CopyTo(new(from, []));
        second.CopyTo(new(to, []));

        Assert.That(from, Is.EqualTo(new[] { 0, 1, 2, 3, 4, 5 }));
        Assert.That(to, Is.EqualTo(new[] { 5, 4, 3, 2, 1, 0 }));
    }

    private static Oracle Line(out LinePart part)
    {
        var oracle = new Oracle([0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0], dimension: 2);
        oracle.Prepare(Radius);
        oracle.Prepared.Live[0].Routes = null;
        oracle.Prepared.Live[0].Parts.Add(part = new(oracle.Set));
        return oracle;
    }

    private static Searcher SearcherOf(Oracle oracle)
    {
        Searcher searcher = oracle.CreateSearcher();
        searcher.Runner.Planner.PartSearches.Add(new LineSearch());
        return searcher;
    }

    /// <summary>It knows that the ids lie in a line, one apart.</summary>
    private sealed class LinePart(PointSet set) : IPreparedPart
    {
        private long _seen = set.Changes.Count;

        public PointSet Set => set;

        public List<string> Seen { get; } = [];

        public long Bytes => 0;

        public Fit FitTo(HopGraph graph, PreparedRadius prepared) => Fit.Exact;

        public bool CatchUp(WorkCounters counters, long untilScanned)
        {
            for (; _seen < set.Changes.Count; _seen++)
            {
                (ChangeKind kind, _, FastOracle.Geometry.Extent box) = set.Changes[_seen];
                Seen.Add($"{kind} {Math.Round(box.Low[0])}");
            }

            return true;
        }

        public void Dispose()
        {
        }
    }

    private sealed class LineSearch : IPartSearch
    {
        public const Searches Flag = (Searches)(1 << 30);

        private PointSet _set = null!;

        public Searches Name => Flag;

        public Coverage Coverage => new(Wanted.Route | Wanted.Matrix | Wanted.Field, Demands.Usual | Demands.ManyEnds);

        public IPreparedPart? PartOf(PreparedRadius prepared) => prepared.Parts.OfType<LinePart>().SingleOrDefault();

        public Progress Begin(in Request request, in Plan plan)
        {
            _set = ((LinePart)plan.Part!).Set;
            for (int i = 0; request.Wanted == Wanted.Matrix && i < request.From.Count * request.To.Count; i++)
            {
                int columns = request.To.Count;
                request.Matrix[i] = Math.Abs(request.From.IdAt(i / columns) - request.To.IdAt(i % columns));
            }

            int from = request.From.Only.Id;
            for (int id = request.To.Only.Id, left = Math.Abs(id - from); request.IsPair && left >= 0; left--)
            {
                request.Route.Add(new(id, _set.PointOf(id)));
                id += Math.Sign(from - id);
            }

            return Progress.Done;
        }

        public bool ListMore(in Request request, Field field)
        {
            for (int id = 0; id < _set.Count; id++)
            {
                field.Arrivals.Add(new(Math.Abs(id - request.From.Only.Id), id, -1));
            }

            return false;
        }
    }
}
