using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search.Pointwise;

/// <summary>
/// The cheapest routes within a limit on hops, by Bellman and Ford's rounds: each takes one more hop from the points
/// that the last improved. Such a route may pass a point by a dearer way than that point's own, so each improvement is
/// kept as a <em>step</em>.
/// </summary>
internal sealed class RoundSearch(SearchContext context) : ISearch
{
    private const int None = -1;

    private readonly HopGraph _graph = context.Graph;
    private readonly HopFinder _finder = new(context);
    private NativeList<Step> _steps;
    private SparseArray<int> _latest; // each slot's best step
    private SparseArray<bool> _isGoal;
    private int _goals;
    private Stop _onlyGoal;
    private int _best; // the best step at a goal

    public Searches Name => Searches.Rounds;

    public Coverage Coverage => new(
        Wanted.Route | Wanted.Field | Wanted.Row,
        Demands.All & ~(Demands.Budget | Demands.Partial | Demands.LaterLeg));

    public Progress Begin(in Request request, in Plan plan)
    {
        Arena arena = context.BeginPass();
        context.Counters.Method = Method.Dijkstra;
        _finder.Begin(arena);
        _steps = new(arena);
        _latest = new(arena, None);
        _isGoal = new(arena);
        _goals = request.Wanted == Wanted.Route ? request.To.Count : 0;
        _best = None;
        for (int i = 0; i < _goals; i++)
        {
            _isGoal.At(_finder.AddEnd(_onlyGoal = request.To.StopAt(i, context), isGoal: true)) = true;
        }

        for (int i = 0; i < request.From.Count; i++)
        {
            Stop source = request.From.StopAt(i, context);
            Keep(new(_finder.AddEnd(source, isGoal: false), None, Hops: 0, Math.Max(source.Id, -1), Cost: 0));
        }

        Search();
        for (int step = _best; step != None; step = _steps[step].Parent)
        {
            request.Route.Add(_finder.StopAt(_steps[step].Slot));
        }

        return request.Wanted == Wanted.Route && _best == None ? Progress.Unreachable : Progress.Done;
    }

    public bool ListMore(in Request request, Field field)
    {
        for (int i = 0; i < _steps.Count; i++)
        {
            Step step = _steps[i];
            if (_latest[step.Slot] == i && _finder.StopAt(step.Slot).Id is >= 0 and int id)
            {
                int before = step.Parent == None ? -1 : Math.Max(_finder.StopAt(_steps[step.Parent].Slot).Id, -1);
                field.Arrivals.Add(new(step.Cost, id, before, step.Hops, step.Source));
            }
        }

        return false;
    }

    private void Search()
    {
        bool endsAtFirst = _graph.Rules.FewestHops;
        for (int next = 0; next < _steps.Count && _steps[next].Hops < context.Settings.MaxHops; next++)
        {
            if (endsAtFirst && _best != None && _steps[next].Hops >= _steps[_best].Hops)
            {
                return;
            }

            if (MayHelp(_steps[next]))
            {
                Extend(next);
            }
        }
    }

    // Whether a route on from a step can reach a goal with the hops that are left, and for less than the best so far.
    private bool MayHelp(in Step step)
    {
        Metric metric = context.Set.Metric;
        double left = _goals == 1 && _graph.Has(Guarantees.WithinReach)
            ? metric.Length(_finder.StopAt(step.Slot).Point, _onlyGoal.Point)
            : 0;
        double furthest = (context.Settings.MaxHops - step.Hops) * Margins.Above(_graph.MaxReach, metric);
        double least = step.Cost + (_graph.Has(Guarantees.CostAtLeastLength) ? left : 0);
        return left <= furthest && (_best == None || least <= Margins.Above(_steps[_best].Cost, metric));
    }

    private void Extend(int index)
    {
        Step from = _steps[index];
        Stop start = _finder.StopAt(from.Slot);
        double floor = from.Cost + _graph.Toll(start.Id, isStart: from.Hops == 0);
        foreach (Hop hop in _finder.From(from.Slot, isFirstHop: from.Hops == 0))
        {
            var step = new Step(hop.Slot, index, from.Hops + 1, from.Source, floor + hop.Cost);
            if (step.Cost <= context.Settings.Limit && Beats(step, _latest[hop.Slot])
                && (hop.IsLink || _graph.IsOpen(start, _finder.StopAt(hop.Slot))))
            {
                Keep(step);
            }
        }
    }

    private bool Beats(in Step step, int other) => other == None
        || (step.Cost < _steps[other].Cost && (!_graph.Rules.FewestHops || step.Hops == _steps[other].Hops));

    // A step of the same round has not been extended yet, and so can be replaced.
    private void Keep(in Step step)
    {
        ref int latest = ref _latest.At(step.Slot);
        if (latest == None || _steps[latest].Hops < step.Hops)
        {
            _steps.Add(step);
            latest = _steps.Count - 1;
        }

        _best = _isGoal[step.Slot] && Beats(step, _best) ? latest : _best;
        _steps[latest] = step;
    }

    private readonly record struct Step(int Slot, int Parent, int Hops, int Source, double Cost);
}
