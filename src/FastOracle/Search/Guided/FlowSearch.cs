using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search.Guided;

/// <summary>
/// Routes that share no stop but their ends, at the least total cost: a minimum-cost flow by successive shortest
/// paths. Each point is split into an <em>entry</em> and an <em>exit</em>, between which one route can pass, and a
/// path may undo a hop that an earlier one took. The guide's bounds are the first potentials.
/// </summary>
/// <remarks>An entry is named by its point's slot, and an exit by the complement of that.</remarks>
internal sealed class FlowSearch(SearchContext context, Guide guide)
{
    private const int None = -1;

    private readonly KnownHops _hops = new(context);
    private SparseArray<Split> _points; // by slot
    private NativeList<int> _lasts; // each route's stop before the target
    private NativeList<int> _reached;
    private BinaryHeap<Keyed<int>> _queue;

    /// <summary>One of the routes is a hop or a link from end to end.</summary>
    public bool HasDirectRoute { get; private set; }

    /// <summary>
    /// Finds as many routes as there are between two different ends, up to a count, and says how many.
    /// </summary>
    public int Find(Stop from, Stop to, int count)
    {
        Arena arena = context.BeginPass();
        context.Counters.Searches |= Searches.Flow;
        context.Counters.Method = Method.AStar;
        _hops.Begin(from, to);
        var unseen = new Node { Potential = -1, Key = double.PositiveInfinity };
        _points = new(arena, new() { Entry = unseen, Exit = unseen, Flow = new(None, 0) });
        (_lasts, _reached, _queue, HasDirectRoute) = (new(arena), new(arena), new(arena), false);
        At(_hops.Source).Potential = At(~_hops.Source).Potential = 0;
        while (_lasts.Count < count && TryFindPath())
        {
            Augment();
            UpdatePotentials();
        }

        return _lasts.Count;
    }

    /// <summary>Adds the stops of one of those routes.</summary>
    public void List(int route, ref NativeList<Stop> stops)
    {
        stops.Add(_hops.StopAt(_hops.Target));
        for (int slot = _lasts[route]; slot != None; slot = _points.At(slot).Flow.From)
        {
            stops.Add(_hops.StopAt(slot));
        }

        stops.Span.Reverse();
    }

    // Only rounding can make a reduced cost negative.
    [MethodImpl(AggressiveInlining)]
    private static double KeyBy(in Node start, in Node end, double cost) =>
        start.Key + double.MaxNative(cost + (end.Potential - start.Potential), 0);

    [MethodImpl(AggressiveInlining)]
    private ref Node At(int name) => ref name < 0 ? ref _points.At(~name).Exit : ref _points.At(name).Entry;

    private bool TryFindPath()
    {
        Reach(~_hops.Source, 0, ~_hops.Source, 0);
        while (_queue.Count > 0)
        {
            int name = _queue.Pop().Value;
            if (name == _hops.Target)
            {
                return true;
            }

            if (!At(name).IsSettled)
            {
                Settle(name);
            }
        }

        return false;
    }

    private void Settle(int name)
    {
        At(name).IsSettled = true;
        if (name < 0)
        {
            Leave(~name);
            return;
        }

        // From an entry in use the only way on is back along its route.
        (int before, double cost) = _points.At(name).Flow;
        (int next, double price) = before == None ? (~name, 0) : (~before, -cost);
        if (KeyBy(At(name), At(next), price) is double key && key < At(next).Key)
        {
            Reach(next, key, name, price, isLeast: key == At(name).Key);
        }
    }

    [MethodImpl(NoInlining)]
    private void Leave(int slot)
    {
        bool isStart = slot == _hops.Source;
        ref Split from = ref _points.At(slot);
        if (from.Flow.From != None && KeyBy(from.Exit, from.Entry, 0) is double back && back < from.Entry.Key)
        {
            Reach(slot, back, ~slot, 0);
        }

        double toll = context.Graph.Toll(_hops.StopAt(slot).Id, isStart);
        foreach (ref KnownHop hop in _hops.From(slot, isStart))
        {
            ref Split to = ref _points.At(hop.Slot);
            if (to.Entry.Potential < 0)
            {
                to.Exit.Potential = to.Entry.Potential = guide.At(_hops.StopAt(hop.Slot), hop.Slot);
            }

            if (KeyBy(from.Exit, to.Entry, toll + hop.Travel) is double key && key < to.Entry.Key
                && !(hop.Slot == _hops.Target ? isStart && HasDirectRoute : to.Flow.From == slot)
                && hop.Slot != _hops.Source && _hops.IsOpen(slot, ref hop))
            {
                Reach(hop.Slot, key, ~slot, toll + hop.Travel);
            }
        }
    }

    // An exit whose key is known to be the least need not wait in the queue.
    private void Reach(int name, double key, int parent, double cost, bool isLeast = false)
    {
        ref Node node = ref At(name);
        if (double.IsPositiveInfinity(node.Key))
        {
            _reached.Add(name);
        }

        (node.Key, node.Parent, node.Cost) = (key, parent, cost);
        if (isLeast)
        {
            Settle(name);
        }
        else
        {
            _queue.Push(new(key, name));
        }
    }

    private void Augment()
    {
        int last = At(_hops.Target).Parent;
        _lasts.Add(~last);
        HasDirectRoute |= ~last == _hops.Source;
        for (int name = last; name != ~_hops.Source; name = At(name).Parent)
        {
            if (name >= 0)
            {
                int before = ~At(name).Parent;
                _points.At(name).Flow = new(before == name ? None : before, At(name).Cost);
            }
        }
    }

    // This keeps every reduced cost from being negative, and makes those along the path 0.
    private void UpdatePotentials()
    {
        double reached = At(_hops.Target).Key;
        foreach (int name in _reached.Span)
        {
            ref Node node = ref At(name);
            node.Potential += node.IsSettled ? reached - node.Key : 0;
            (node.Key, node.IsSettled) = (double.PositiveInfinity, false);
        }

        _reached.Clear();
        _queue.Clear();
    }

    private readonly record struct Arrival(int From, double Cost);

    private struct Split
    {
        public Node Entry;
        public Node Exit;

        /// <summary>The hop by which a route comes to it.</summary>
        public Arrival Flow;
    }

    private struct Node
    {
        /// <summary>A lower bound on the cost to the target; negative until it is needed.</summary>
        public double Potential;

        /// <summary>The least reduced cost of a path to it so far.</summary>
        public double Key;

        /// <summary>The true cost of that path's last step.</summary>
        public double Cost;

        public int Parent;
        public bool IsSettled;
    }
}
