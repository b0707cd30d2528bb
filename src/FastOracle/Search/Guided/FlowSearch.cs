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
    private SparseArray<Node> _entries;
    private SparseArray<Node> _exits;
    private SparseArray<Arrival> _flow; // the hop by which a route comes to each slot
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
        (_entries, _exits, _flow) = (new(arena, unseen), new(arena, unseen), new(arena, new(None, 0)));
        (_lasts, _reached, _queue, HasDirectRoute) = (new(arena), new(arena), new(arena), false);
        At(~_hops.Source).Potential = 0;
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
        for (int slot = _lasts[route]; slot != None; slot = _flow[slot].From)
        {
            stops.Add(_hops.StopAt(slot));
        }

        stops.Span.Reverse();
    }

    [MethodImpl(AggressiveInlining)]
    private ref Node At(int name) => ref name < 0 ? ref _exits.At(~name) : ref _entries.At(name);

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
        (int before, double cost) = _flow[name];
        (int next, double price) = before == None ? (~name, 0) : (~before, -cost);
        if (KeyBy(name, next, price) is double key && key < At(next).Key)
        {
            Reach(next, key, name, price);
        }
    }

    [MethodImpl(NoInlining)]
    private void Leave(int slot)
    {
        bool isStart = slot == _hops.Source;
        if (_flow[slot].From != None && KeyBy(~slot, slot, 0) is double back && back < At(slot).Key)
        {
            Reach(slot, back, ~slot, 0);
        }

        double toll = context.Graph.Toll(_hops.StopAt(slot).Id, isStart);
        foreach (ref KnownHop hop in _hops.From(slot, isStart))
        {
            bool isTaken = hop.Slot == _hops.Target ? isStart && HasDirectRoute : _flow[hop.Slot].From == slot;
            if (!isTaken && hop.Slot != _hops.Source && KeyBy(~slot, hop.Slot, toll + hop.Travel) is double key
                && key < At(hop.Slot).Key && _hops.IsOpen(slot, ref hop))
            {
                Reach(hop.Slot, key, ~slot, toll + hop.Travel);
            }
        }
    }

    // Only rounding can make a reduced cost negative.
    [MethodImpl(AggressiveInlining)]
    private double KeyBy(int from, int to, double cost)
    {
        ref Node start = ref At(from);
        ref Node end = ref At(to);
        if (end.Potential < 0)
        {
            int slot = Math.Max(to, ~to);
            At(~to).Potential = end.Potential = guide.At(_hops.StopAt(slot), slot);
        }

        return start.Key + double.MaxNative(cost + (end.Potential - start.Potential), 0);
    }

    private void Reach(int name, double key, int parent, double cost)
    {
        ref Node node = ref At(name);
        if (double.IsPositiveInfinity(node.Key))
        {
            _reached.Add(name);
        }

        (node.Key, node.Parent, node.Cost) = (key, parent, cost);
        _queue.Push(new(key, name));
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
                _flow.At(name) = new(before == name ? None : before, At(name).Cost);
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
