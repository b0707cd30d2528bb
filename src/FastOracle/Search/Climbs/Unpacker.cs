using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>
/// Turns a <see cref="Climb"/>'s best route into stops. No predecessors are stored: a leg of a known cost through a
/// node passes the own points at which two rows add up to that cost. Between those it is a hop, or a leg through a
/// child. All legs go down the tree in rounds, so that their cache misses overlap.
/// </summary>
internal sealed unsafe class Unpacker
{
    /// <summary>Sums in another order differ in their last bits, by far less than this share.</summary>
    public const double Rounding = 1.0 / (1L << 46);

    private const int Last = -1;

    private Hierarchy _hierarchy = null!;
    private NativeList<Leg> _legs;
    private NativeList<Task> _tasks;
    private NativeList<Task> _later;
    private NativeList<int> _passed; // the own points on each task's leg
    private double _cost;

    /// <summary>Whether some hop costs next to nothing, so that the stops may go round in a circle.</summary>
    public bool HasFreeHops { get; private set; }

    /// <summary>The labels at the first and the last stop, which tell their seeds.</summary>
    public (double First, double Last) SeedCosts { get; private set; }

    /// <summary>
    /// Adds the ids of the stops, from the source on. It returns false if rounding or a circle of hops that cost
    /// nothing has hidden the way.
    /// </summary>
    public bool TryRun(Hierarchy hierarchy, in Meeting best, Arena arena, ref NativeList<int> ids)
    {
        _hierarchy = hierarchy;
        (_legs, _tasks, _later, _passed) = (new(arena), new(arena), new(arena), new(arena));
        HasFreeHops = false;
        _cost = 0;
        _legs.Add(new() { Next = Last, IsDone = true });
        if (!TryFollowClimbs(best))
        {
            return false;
        }

        while (_later.Count > 0)
        {
            (_tasks, _later) = (_later, _tasks);
            _later.Clear();
            FindPassed();
            Split();
        }

        for (int at = 0; at != Last; at = _legs[at].Next)
        {
            if (!_legs[at].IsDone)
            {
                return false;
            }

            if (_legs[at].To != null)
            {
                ids.Add(*_legs[at].To);
            }
        }

        return SeedCosts.First + _cost + SeedCosts.Last <= best.Cost * Margins.TieBreak;
    }

    // The own point whose label and entry in a row add up to a cost, just as the climb added them; or -1.
    private static int OwnPointAt(double* labels, double* row, int own, double cost)
    {
        for (int j = 0; j < own; j++)
        {
            if (labels[j] + row[j] == cost)
            {
                return j;
            }
        }

        return -1;
    }

    private bool TryFollowClimbs(in Meeting best)
    {
        Visit* visit = best.Visit;
        Separator* node = visit->Node;
        double* row = node->Outward + (best.To * node->Own);
        int from = 0;
        for (int j = 1; j < node->Own; j++)
        {
            from = visit->Forward[j] + row[j] < visit->Forward[from] + row[from] ? j : from;
        }

        // The source's legs are found last to first, so each goes before the others.
        int tail = from == best.To ? 0 : AddLeg(0, node, from, best.To, row[from]);
        double last = Follow(visit, best.To, isBackward: true, tail);
        SeedCosts = (Follow(visit, from, isBackward: false, 0), last);
        return !double.IsNaN(SeedCosts.First + last);
    }

    // Adds the legs from a row down to the seed that its label came from. It returns that seed's cost, or NaN.
    private double Follow(Visit* visit, int row, bool isBackward, int after)
    {
        while (true)
        {
            Separator* node = visit->Node;
            double* labels = visit->Labels(isBackward);
            int side = ChildWithLabel(visit, row, isBackward);
            if (side >= 0)
            {
                row = node->Down[(2 * row) + side];
                visit = visit->Child(side);
                continue;
            }

            if (row < node->Own)
            {
                _legs[0].To = isBackward ? null : node->Ids + row;
                return labels[row];
            }

            double* costs = node->Climbing(isBackward) + (row * node->Own);
            int own = OwnPointAt(labels, costs, node->Own, labels[row]);
            if (own < 0)
            {
                return double.NaN;
            }

            int leg = AddLeg(after, node, isBackward ? row : own, isBackward ? own : row, costs[own]);
            (row, after) = (own, isBackward ? leg : after);
        }
    }

    private static int ChildWithLabel(Visit* visit, int row, bool isBackward)
    {
        for (int side = 0; side < 2; side++)
        {
            Visit* child = visit->Child(side);
            if (child != null && child->Labels(isBackward) != null
                && visit->Node->Down[(2 * row) + side] is not Separator.NoRow and ushort below
                && child->Labels(isBackward)[below] == visit->Labels(isBackward)[row])
            {
                return side;
            }
        }

        return -1;
    }

    // A leg of the climb, which may pass more of its node's own points.
    private int AddLeg(int after, Separator* node, int from, int to, double cost)
    {
        int leg = Insert(after, node, from, to, cost);
        if (!_legs[leg].IsDone)
        {
            Queue(node, from, to, cost, leg);
        }

        return leg;
    }

    [MethodImpl(AggressiveInlining)]
    private int Insert(int after, Separator* node, int from, int to, double cost)
    {
        bool isHop = node->IsHop(from, to);
        int leg = _legs.Count;
        _cost += isHop ? cost : 0;
        _legs.Add(new() { To = node->Ids + to, Next = _legs[after].Next, IsDone = isHop });
        _legs[after].Next = leg;
        Specialization.Prefetch(node->Ids + to);
        return leg;
    }

    [MethodImpl(AggressiveInlining)]
    private void Queue(Separator* node, int from, int to, double cost, int leg)
    {
        int own = node->Own;
        Specialization.Prefetch(node->Inward + (from * own), (own * sizeof(double)) + 8);
        Specialization.Prefetch(node->Outward + (to * own), (own * sizeof(double)) + 8);
        _later.Add(new() { Node = node, From = from, To = to, Cost = cost, Leg = leg });
    }

    // If both children touch both ends, either may hold the leg.
    [MethodImpl(AggressiveInlining)]
    private void Descend(Separator* node, int from, int to, double cost, int leg)
    {
        ushort* down = node->Down;
        for (int side = node->IsLeaf ? 2 : 0; side < 2; side++)
        {
            (int start, int end) = (down[(2 * from) + side], down[(2 * to) + side]);
            if (Math.Max(start, end) != Separator.NoRow)
            {
                Queue(_hierarchy[node->Children[side]], start, end, cost, leg);
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void FindPassed()
    {
        MinPlus math = _hierarchy.Math;
        _passed.Clear();
        foreach (ref Task task in _tasks.Span)
        {
            Separator* node = task.Node;
            int own = node->Own;
            double* inward = node->Inward + (task.From * own);
            int* passed = _passed.Room(own + MinPlus.Step);
            int count = _legs[task.Leg].IsDone || own == 0
                ? 0
                : math.SumsUpTo(inward, node->Outward + (task.To * own), own, task.Cost * (1 + Rounding), passed);
            task.First = _passed.Count;
            task.Count = Order(passed, count, inward, task.From, task.To);
            _passed.Resize(_passed.Count + task.Count);
            if (!node->IsLeaf)
            {
                Specialization.Prefetch(node->Down + (2 * task.From));
                Specialization.Prefetch(node->Down + (2 * task.To));
                Specialization.Prefetch(_hierarchy[Math.Max(node->Children[0], 0)]);
                Specialization.Prefetch(_hierarchy[Math.Max(node->Children[1], 0)]);
            }

            if (task.Count > 0)
            {
                PrefetchSteps(task, passed);
            }
        }
    }

    // Sorts points by their cost from the leg's start, leaves out its ends, and returns how many are left.
    [MethodImpl(AggressiveInlining)]
    private static int Order(int* points, int count, double* costs, int from, int to)
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            int point = points[i];
            if (point != from && point != to)
            {
                int at = kept++;
                for (; at > 0 && costs[points[at - 1]] > costs[point]; at--)
                {
                    points[at] = points[at - 1];
                }

                points[at] = point;
            }
        }

        return kept;
    }

    [MethodImpl(AggressiveInlining)]
    private static void PrefetchSteps(in Task task, int* passed)
    {
        Separator* node = task.Node;
        byte* hops = node->HopsIn;
        (int from, int bytes) = (task.From, node->HopBytes);
        for (int i = 0; i < task.Count; from = passed[i++])
        {
            Specialization.Prefetch(node->Inward + (from * node->Own) + passed[i]);
            Specialization.Prefetch(hops + (from * bytes) + (passed[i] >> 3));
            Specialization.Prefetch(node->Down + (2 * passed[i]));
        }

        Specialization.Prefetch(node->HopsOut + (task.To * bytes) + (from >> 3));
    }

    // Where routes tie, the points lie on several. Taking each that follows on from the last keeps to one of them.
    [MethodImpl(NoInlining)]
    private void Split()
    {
        foreach (ref Task task in _tasks.Span)
        {
            Separator* node = task.Node;
            if (_legs[task.Leg].IsDone)
            {
                continue;
            }

            if (task.Count == 0)
            {
                Descend(node, task.From, task.To, task.Cost, task.Leg);
                continue;
            }

            (int own, int from, int after) = (node->Own, task.From, task.Leg);
            (double sofar, double slack) = (0, task.Cost * Rounding);
            double* fromStart = node->Inward + (from * own);
            _legs[after].IsDone = true;
            _legs[after].To = null;
            foreach (int to in new Span<int>(_passed.Items + task.First, task.Count))
            {
                double cost = node->Inward[(from * own) + to];
                if (sofar + cost <= fromStart[to] + slack)
                {
                    HasFreeHops |= cost <= 2 * slack;
                    after = AddStep(after, node, from, to, cost);
                    (from, sofar) = (to, fromStart[to]);
                }
            }

            double last = node->Outward[(task.To * own) + from];
            HasFreeHops |= last <= 2 * slack;
            AddStep(after, node, from, task.To, last);
        }
    }

    // A leg that passes no other own point of its node.
    [MethodImpl(AggressiveInlining)]
    private int AddStep(int after, Separator* node, int from, int to, double cost)
    {
        int leg = Insert(after, node, from, to, cost);
        if (!_legs[leg].IsDone)
        {
            Descend(node, from, to, cost, leg);
        }

        return leg;
    }

    /// <summary>A stretch of the route. One that was split is done and has no end: its parts follow it.</summary>
    private struct Leg
    {
        public int* To;
        public int Next;
        public bool IsDone;
    }

    /// <summary>A leg to look for in one node, between two of its rows.</summary>
    private struct Task
    {
        public Separator* Node;
        public double Cost;
        public int From;
        public int To;
        public int Leg;

        /// <summary>The points that it passes, among those of all tasks.</summary>
        public int First;
        public int Count;
    }
}
