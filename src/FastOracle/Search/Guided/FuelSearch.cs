using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Guided;

/// <summary>
/// The search over states of fuel, which serves every rule. A <em>step</em> is one way to arrive at a point, with its
/// cost and the fuel burnt since the last refill. Steps to a point come up cheapest first, so one is of use only if it
/// has burnt less than all before it. Each leg between waypoints has its own copy of the points.
/// </summary>
internal sealed unsafe class FuelSearch(SearchContext context, Guide guide)
{
    private const int None = -1;

    private readonly HopGraph _graph = context.Graph;
    private readonly KnownHops _hops = new(context);
    private Stations _stations;
    private NativeList<Step> _steps;
    private NativeList<Leg> _legs;
    private BinaryHeap<Keyed<int>> _queue;
    private SparseArray<State> _states;
    private int _slots;
    private double _tank;
    private double _cutoff;
    private bool _ranksByFuel;

    /// <summary>Adds the stops of the cheapest route that never runs dry, or returns false.</summary>
    public bool TryRoute(Stop from, ReadOnlySpan<long> via, Stop to, in Stations stations, ref NativeList<Stop> stops)
    {
        (_tank, _ranksByFuel) = (context.Settings.Tank, false);
        _cutoff = Math.Min(Margins.Above(context.Settings.Limit, context.Set.Metric), double.MaxValue);
        int last = Search(from, via, to, stations, out _);
        for (int step = last; step != None; step = _steps[step].Parent)
        {
            stops.Add(_hops.StopAt(_steps[step].Slot));
        }

        stops.Span.Reverse();
        return last != None;
    }

    /// <summary>
    /// The least tank that gives a route. Steps come up in order of the fuel burnt, so each refill that is reached
    /// starts afresh, and the tank grows only when nothing else is left.
    /// </summary>
    public double LeastTank(Stop from, ReadOnlySpan<long> via, Stop to, in Stations stations)
    {
        (_tank, _cutoff, _ranksByFuel) = (double.MaxValue, double.MaxValue, true);
        return Search(from, via, to, stations, out double highest) == None ? double.PositiveInfinity : highest;
    }

    // Returns the step that ends the route, and the highest key that came up.
    private int Search(Stop from, ReadOnlySpan<long> via, Stop to, in Stations stations, out double highest)
    {
        Begin(from, via, to, stations);
        for (highest = 0; _queue.Count > 0;)
        {
            (double key, int index) = _queue.Pop();
            Step step = _steps[index];
            ref State state = ref _states.At((step.Leg * _slots) + step.Slot);
            if (step.Burnt >= state.LeastBurnt)
            {
                continue;
            }

            state.LeastBurnt = step.Burnt;
            highest = double.MaxNative(highest, key);
            while (step.Slot == _legs[step.Leg].End)
            {
                if (++step.Leg == _legs.Count)
                {
                    return index;
                }
            }

            Extend(index, step);
        }

        return None;
    }

    private void Begin(Stop from, ReadOnlySpan<long> via, Stop to, in Stations stations)
    {
        Arena arena = context.BeginPass();
        context.Counters.Searches |= Searches.Fuel;
        context.Counters.Method = _ranksByFuel ? Method.Dijkstra : Method.AStar;
        _hops.Begin(from, to);
        _slots = (context.Set.Tree.Blocks.Count + 1) * Block.Size;
        if ((via.Length + 1L) * _slots > int.MaxValue)
        {
            throw new NotSupportedException(
                $"With these points a tank allows up to {(int.MaxValue / _slots) - 1} waypoints, not {via.Length}.");
        }

        (_stations, _steps, _legs, _queue) = (stations, new(arena), new(arena), new(arena));
        _states = new(arena, State.Unseen);
        _legs.Resize(via.Length + 1);
        _legs[via.Length] = new(_hops.Target, 0);
        for (int leg = via.Length - 1; leg >= 0; leg--)
        {
            (int end, Leg next) = (context.Set.Tree.SlotOf((int)via[leg]), _legs[leg + 1]);
            _legs[leg] = new(end, next.Rest + guide.Straight(_hops.StopAt(end).Point, _hops.StopAt(next.End).Point));
        }

        _steps.Add(new(0, 0, _hops.Source, 0, None));
        _queue.Push(new(0, 0));
    }

    [MethodImpl(NoInlining)]
    private void Extend(int index, Step from)
    {
        bool isStart = from.Parent == None;
        double paid = from.Cost + _graph.Toll(_hops.StopAt(from.Slot).Id, isStart);
        double burnt = from.Burnt + _graph.Rules.HopCost;
        int first = from.Leg * _slots;
        foreach (ref KnownHop hop in _hops.From(from.Slot, isStart))
        {
            double onArrival = burnt + hop.Travel;
            if (onArrival > _tank)
            {
                continue;
            }

            ref State state = ref _states.At(first + hop.Slot);
            double cost = _ranksByFuel ? onArrival : paid + hop.Travel;
            double onLeaving = _stations.Has(hop.Slot) ? 0 : onArrival;
            if ((onLeaving >= state.LeastBurnt) | ((onLeaving >= state.QueuedBurnt) & (cost >= state.QueuedCost)))
            {
                continue;
            }

            state.Bound = state.Bound < 0 ? BoundAt(hop.Slot, from.Leg) : state.Bound;
            if (cost + state.Bound <= _cutoff && _hops.IsOpen(from.Slot, ref hop))
            {
                (state.QueuedCost, state.QueuedBurnt) = (cost, onLeaving);
                _queue.Push(new(cost + state.Bound, _steps.Count));
                _steps.Add(new(cost, onLeaving, hop.Slot, from.Leg, index));
            }
        }
    }

    private double BoundAt(int slot, int leg) =>
        _ranksByFuel ? 0
        : _legs.Count == 1 ? guide.At(_hops.StopAt(slot), slot)
        : guide.Straight(_hops.StopAt(slot).Point, _hops.StopAt(_legs[leg].End).Point) + _legs[leg].Rest;

    private record struct Step(double Cost, double Burnt, int Slot, int Leg, int Parent);

    /// <param name="End">The slot at which it ends.</param>
    /// <param name="Rest">A lower bound on the cost of the later legs.</param>
    private readonly record struct Leg(int End, double Rest);

    /// <param name="LeastBurnt">Of the steps to a point that have come up.</param>
    /// <param name="QueuedCost">Of the last step to it that was queued.</param>
    /// <param name="QueuedBurnt">Of the same.</param>
    /// <param name="Bound">On the cost from there on; negative until it is needed.</param>
    private record struct State(double LeastBurnt, double QueuedCost, double QueuedBurnt, double Bound)
    {
        public static State Unseen => new(double.PositiveInfinity, 0, double.PositiveInfinity, -1);
    }
}
