using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search.Pointwise;

/// <summary>
/// For a veto that is slow. It is A* that takes every hop not yet refused, and asks only about the route that it finds.
/// After a refusal it takes back the labels that came by that hop, and goes on: all the others are still the best.
/// </summary>
internal sealed unsafe class LazySearch(SearchContext context) : ISearch
{
    private const int NotQueued = -1;

    /// <summary>The share of a point's hops that is taken to be refused, until the veto has said more.</summary>
    private const double FirstRisk = 0.2;

    /// <summary>
    /// Each time its scans have doubled, a flood from the goals may take one point for so many of them.
    /// </summary>
    private const int FloodShare = 16;

    /// <summary>
    /// A repair costs about as much as its route is long. So between repairs the veto gets a number of questions,
    /// whatever it says: one for a route of so many hops, four for one of twice as many, and so on.
    /// </summary>
    private const int ShortRoute = 64;

    /// <summary>Of a long list of doubts, which is sorted once, so many have their risks renewed each time.</summary>
    private const int Renewed = 8;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly HopFinder _finder = new(context);
    private readonly Arena _arena = context.Scratch;
    private SparseArray<nint> _nodes; // by slot
    private BinaryHeap<Entry> _queue; // a label that has risen keeps its old key until that comes up
    private NativeList<Stop> _goals;
    private NativeList<nint> _cut; // the points whose labels are being taken back
    private NativeList<Doubt> _unchecked; // the hops of a route that the veto has yet to hear of
    private bool _isFirstLeg;
    private bool _isAimed;
    private int _scans;

    public Searches Name => Searches.Lazy;

    public Coverage Coverage => new(
        Wanted.Route, Demands.Usual | Demands.FreeEnd | Demands.ManyEnds | Demands.RouteChecks);

    public Progress Begin(in Request request, in Plan plan)
    {
        _finder.Begin(context.BeginPass());
        _nodes = new(_arena);
        _queue = new(_arena);
        _goals = new(_arena);
        _cut = new(_arena);
        _unchecked = new(_arena);
        _isFirstLeg = !request.IsLaterLeg;
        _isAimed = plan.IsAimed && _graph.Has(Guarantees.StraightLineBounds);
        _scans = 0;
        for (int i = 0; i < request.To.Count; i++)
        {
            _goals.Add(request.To.StopAt(i, context));
            Node* goal = NodeAt(_finder.AddEnd(_goals[i], isGoal: true));
            goal->IsGoal = true;
            goal->Bound = 0;
        }

        for (int i = 0; i < request.From.Count; i++)
        {
            Node* source = NodeAt(_finder.AddEnd(request.From.StopAt(i, context), isGoal: false));
            source->Label = 0;
            Enqueue(source);
        }

        return TryRoute(request.Limit, request.Route) ? Progress.Done : Progress.Unreachable;
    }

    private bool TryRoute(double limit, RouteBuffer route)
    {
        double cutoff = Math.Min(Margins.Above(limit, _metric), double.MaxValue);
        context.Counters.Method = _isAimed ? Method.AStar : Method.Dijkstra;
        while (_queue.TopKey <= cutoff)
        {
            Node* node = _queue.Top.Node;
            if (_queue.TopKey < node->Label + node->Bound)
            {
                Dequeue(node);
                Enqueue(node);
            }
            else if (node->Via != null && IsRefused(node->Via))
            {
                Reconsider(node);
            }
            else if (!node->IsGoal)
            {
                Dequeue(node);
                Scan(node);
                if (BitOperations.IsPow2(++_scans) && AreGoalsShutIn(_scans / FloodShare))
                {
                    return false;
                }
            }
            else if (!Passes(node))
            {
                Cut();
                if (AreGoalsShutIn(_goals.Count))
                {
                    return false;
                }
            }
            else
            {
                for (; node != null; node = node->Via == null ? null : node->Via->From)
                {
                    route.Add(node->Stop);
                }

                return true;
            }
        }

        return false;
    }

    // The chance that the veto refuses a hop, by what it has said of the others at its ends. Every route needs a hop at
    // each end, so those come first until one has passed.
    private static double RiskOf(Edge* edge)
    {
        if ((edge->To->IsGoal && edge->To->Refusals == edge->To->Checks)
            || (edge->From->Via == null && edge->From->Refusals == edge->From->Checks))
        {
            return 1;
        }
        static double Safety(Node* node) => 1 - ((node->Refusals + FirstRisk) / (node->Checks + 1));
        return 1 - (Safety(edge->From) * Safety(edge->To));
    }

    // Of offers that tie, one that the veto has passed is the better, or each repair would bring a route of new hops.
    [MethodImpl(AggressiveInlining)]
    private static bool Improves(Edge* edge, double label) => label < edge->To->Label
        || (label == edge->To->Label && edge->HasPassed && edge->To->Via != null && !edge->To->Via->HasPassed);

    private Node* NodeAt(int slot)
    {
        ref nint known = ref _nodes.At(slot);
        if (known == 0)
        {
            Stop stop = _finder.StopAt(slot);
            double left = _isAimed ? double.PositiveInfinity : 0;
            foreach (Stop goal in _isAimed ? _goals.Span : [])
            {
                left = double.MinNative(left, _metric.Length(stop.Point, goal.Point));
            }

            known = (nint)_arena.Allocate(1, new Node
            {
                Stop = stop,
                Slot = slot,
                Label = double.PositiveInfinity,
                Bound = left * context.Settings.HeuristicWeight,
                HeapIndex = NotQueued,
            });
        }

        return (Node*)known;
    }

    [MethodImpl(AggressiveInlining)]
    private void Enqueue(Node* node)
    {
        double key = node->Label + node->Bound;
        if (node->HeapIndex == NotQueued && key < double.PositiveInfinity)
        {
            _queue.Push(new(key, node));
        }
        else if (node->HeapIndex != NotQueued && key < _queue.Entries[node->HeapIndex].Key)
        {
            _queue.Lower(node->HeapIndex, new(key, node));
        }
    }

    private void Dequeue(Node* top)
    {
        _queue.Pop();
        top->HeapIndex = NotQueued;
    }

    private void Scan(Node* node)
    {
        node->IsClosed = true;
        if (node->Edges == null)
        {
            ListEdges(node);
        }

        context.Counters.HopsTested += node->EdgeCount;
        context.Counters.Poll();
        for (Edge* edge = node->Edges, end = edge + node->EdgeCount; edge < end; edge++)
        {
            Node* to = edge->To;
            if (Improves(edge, node->Label + edge->Cost) && !to->IsClosed)
            {
                to->Label = node->Label + edge->Cost;
                to->Via = edge;
                Enqueue(to);
            }
        }
    }

    private void ListEdges(Node* node)
    {
        bool isSource = node->Via == null;
        double toll = _graph.Toll(node->Stop.Id, isSource);
        Span<Hop> hops = _finder.From(node->Slot, isSource && _isFirstLeg);
        Edge* edge = node->Edges = _arena.Allocate<Edge>(node->EdgeCount = hops.Length);
        foreach (Hop hop in hops)
        {
            Node* to = NodeAt(hop.Slot);
            *edge =
                new() { From = node, To = to, Cost = toll + hop.Cost, IsLink = hop.IsLink, NextInto = to->FirstInto };
            to->FirstInto = edge++;
        }
    }

    // Whether the points that may still lead to a goal are so few, and the search has come to none of them. It finds
    // the hops into a point as those out of it, so all must reach alike and be switched on.
    private bool AreGoalsShutIn(int mostPoints)
    {
        if (mostPoints < _goals.Count || _graph.HasAvoided
            || !_graph.HasOnListedHops(Guarantees.EqualReach | Guarantees.WithinReach))
        {
            return false;
        }

        var isTaken = new HashTable<int>(_arena);
        var taken = new NativeList<int>(_arena);
        foreach (Stop goal in _goals.Span)
        {
            taken.Add(_finder.AddEnd(goal, isGoal: true));
        }

        for (int i = 0; i < taken.Count; i++)
        {
            var node = (Node*)_nodes[taken[i]];
            if (taken.Count > mostPoints || (node != null && node->Label < double.PositiveInfinity))
            {
                return false;
            }

            Stop to = _finder.StopAt(taken[i]);
            foreach (Hop hop in _finder.From(taken[i], isFirstHop: false))
            {
                Stop from = _finder.StopAt(hop.Slot);
                if (isTaken[hop.Slot] == 0 && !from.IsFree && _graph.Judge(from, to) != Verdict.Refused)
                {
                    isTaken.At(hop.Slot) = 1;
                    taken.Add(hop.Slot);
                }
            }
        }

        return true;
    }

    // It asks nothing new, and takes a refused hop out for good.
    private bool IsRefused(Edge* edge)
    {
        bool isRefused = !edge->IsLink && _graph.Judge(edge->From->Stop, edge->To->Stop) == Verdict.Refused;
        edge->Cost = isRefused ? double.PositiveInfinity : edge->Cost;
        return isRefused;
    }

    // Gives an open point the best of the offers that it has had from closed ones.
    private void Reconsider(Node* node)
    {
        node->Label = double.PositiveInfinity;
        node->Via = null;
        for (Edge* edge = node->FirstInto; edge != null; edge = edge->NextInto)
        {
            context.Counters.HopsTested++;
            if (edge->From->IsClosed && Improves(edge, edge->From->Label + edge->Cost))
            {
                node->Label = edge->From->Label + edge->Cost;
                node->Via = edge;
            }
        }

        Enqueue(node);
    }

    // Asks about the route to a goal until a hop is refused: first about its points, which is cheap, and then about
    // the hop that is most likely to fail, which spares asking about hops that the next route may not have.
    private bool Passes(Node* goal)
    {
        int hops = 0;
        _cut.Clear();
        _unchecked.Clear();
        for (Edge* edge = goal->Via; edge != null; edge = edge->From->Via)
        {
            hops++;
        }

        long questions = (long)hops * hops / (ShortRoute * ShortRoute);
        for (Edge* edge = goal->Via; edge != null && (_cut.Count == 0 || questions > 0); edge = edge->From->Via)
        {
            if (edge->IsLink || edge->HasPassed)
            {
                continue;
            }

            if (!_graph.AskVeto(edge->To->Stop))
            {
                RefuseAllInto(edge->To);
                Refuse(edge);
                questions--;
            }
            else if (!(edge->HasPassed = _graph.Judge(edge->From->Stop, edge->To->Stop) == Verdict.Allowed))
            {
                _unchecked.Add(new(edge));
            }
        }

        if (_unchecked.Count > ShortRoute)
        {
            _unchecked.Span.SortAscending();
        }

        for (questions = _cut.Count == 0 ? questions : 0; _unchecked.Count > 0 && (_cut.Count == 0 || questions > 0);)
        {
            Edge* edge = TakeRiskiest();
            edge->HasPassed = _graph.AskVeto(edge->From->Stop, edge->To->Stop);
            edge->From->Note(edge->HasPassed);
            edge->To->Note(edge->HasPassed);
            questions--;
            if (!edge->HasPassed)
            {
                Refuse(edge);
            }
        }

        return _cut.Count == 0;
    }

    private Edge* TakeRiskiest()
    {
        Span<Doubt> doubts = _unchecked.Span[(_unchecked.Count > ShortRoute ? ^Renewed : 0)..];
        int best = 0;
        for (int i = 0; i < doubts.Length; i++)
        {
            doubts[i] = new(doubts[i].Edge);
            best = doubts[i].CompareTo(doubts[best]) > 0 ? i : best;
        }

        Edge* riskiest = doubts[best].Edge;
        doubts[best] = doubts[^1];
        _unchecked.Resize(_unchecked.Count - 1);
        return riskiest;
    }

    private void Refuse(Edge* edge)
    {
        edge->Cost = double.PositiveInfinity;
        _cut.Add((nint)edge->To);
    }

    private static void RefuseAllInto(Node* node)
    {
        for (Edge* edge = node->FirstInto; edge != null; edge = edge->NextInto)
        {
            edge->Cost = edge->IsLink ? edge->Cost : double.PositiveInfinity;
        }
    }

    // Opens again every point whose label came by a hop that was refused.
    private void Cut()
    {
        for (int i = 0; i < _cut.Count; i++)
        {
            var node = (Node*)_cut[i];
            for (Edge* edge = node->Edges, end = edge + (node->IsClosed ? node->EdgeCount : 0); edge < end; edge++)
            {
                if (edge->To->Via == edge && edge->Cost < double.PositiveInfinity)
                {
                    _cut.Add((nint)edge->To);
                }
            }

            node->IsClosed = false;
        }

        foreach (nint node in _cut.Span)
        {
            Reconsider((Node*)node);
        }

        context.Counters.Poll();
    }

    private struct Node
    {
        public double Label;
        public double Bound;

        /// <summary>The hop by which its label came; null at a source.</summary>
        public Edge* Via;

        public int HeapIndex;
        public bool IsClosed;
        public bool IsGoal;
        public Edge* FirstInto;

        /// <summary>Null until it is first scanned.</summary>
        public Edge* Edges;

        public int EdgeCount;
        public int Slot;
        public Stop Stop;

        // How often the veto was asked about its hops, and refused.
        public int Checks;
        public int Refusals;

        public void Note(bool hasPassed)
        {
            Checks++;
            Refusals += hasPassed ? 0 : 1;
        }
    }

    private struct Edge
    {
        public Node* From;
        public Node* To;
        public Edge* NextInto;

        /// <summary>With its toll; infinity once it is refused.</summary>
        public double Cost;

        public bool IsLink;
        public bool HasPassed;
    }

    /// <summary>A hop that the veto has yet to hear of. Among hops alike in risk, the longest meets the most.</summary>
    private readonly struct Doubt(Edge* edge) : IComparable<Doubt>
    {
        private readonly double _risk = RiskOf(edge);

        public Edge* Edge { get; } = edge;

        public int CompareTo(Doubt other) =>
            _risk == other._risk ? Edge->Cost.CompareTo(other.Edge->Cost) : _risk.CompareTo(other._risk);
    }

    private readonly struct Entry(double key, Node* node) : IHeapEntry
    {
        public double Key => key;

        public Node* Node => node;

        [MethodImpl(AggressiveInlining)]
        public void PlacedAt(int index) => node->HeapIndex = index;
    }
}
