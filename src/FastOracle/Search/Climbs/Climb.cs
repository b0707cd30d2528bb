using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>A node that a <see cref="Climb"/> passes, and what each side knows there.</summary>
internal unsafe struct Visit
{
    public Separator* Node;
    public Visit* Parent;
    public Visit* Left;
    public Visit* Right;

    /// <summary>Each row's cost from the sources, through the region; null if none lies below.</summary>
    public double* Forward;

    /// <summary>The same to the targets.</summary>
    public double* Backward;

    /// <summary>In a top node: bounds on each own point's cost from the sources, and then to the targets.</summary>
    public ushort* Bounds;

    /// <summary>Likewise for each row: their sum.</summary>
    public ushort* Through;

    public readonly bool IsTop => Node->Marks != Separator.None;

    public readonly double* Labels(bool isBackward) => isBackward ? Backward : Forward;

    public readonly Visit* Child(int side) => side == 0 ? Left : Right;
}

/// <summary>Where the best route passes its highest node: from one own point to another.</summary>
internal unsafe struct Meeting
{
    public Visit* Visit;
    public int To;
    public double Cost;
}

/// <summary>
/// Carries the costs from some sources, and to some targets, up a <see cref="Hierarchy"/>. The best route is the best
/// way through a node that both sides pass. It lies in the arena that it begins with.
/// </summary>
internal sealed unsafe class Climb(WorkCounters counters)
{
    /// <summary>The first limit is this share above the landmarks' bound, which few routes exceed.</summary>
    private const double FirstSlack = 0.004;

    /// <summary>What that slack is multiplied by after a pass that found no route.</summary>
    private const double SlackGrowth = 3;

    /// <summary>In the landmarks' units: more than rounding adds to a bound.</summary>
    private const int BoundMargin = 3;

    private Hierarchy _hierarchy = null!;
    private MinPlus _math = null!;
    private Arena _arena = null!;
    private NativeList<Start> _starts;
    private double* _kept; // the own labels that are of use
    private double* _results;
    private int* _rows;
    private int _room;
    private double _limit;
    private bool _skipsTop;
    private Meeting _best;

    public Visit* Root { get; private set; }

    public ref readonly Meeting Best => ref _best;

    /// <param name="hierarchy">The hierarchy, which has caught up.</param>
    /// <param name="arena">Its memory.</param>
    /// <param name="cutoff">Only routes that cost less are looked for.</param>
    public void Begin(Hierarchy hierarchy, Arena arena, double cutoff = double.PositiveInfinity)
    {
        (_hierarchy, _math, _arena, _room) = (hierarchy, hierarchy.Math, arena, 0);
        _starts = new(arena);
        _best = new() { Cost = cutoff };
        Root = arena.Allocate(1, new Visit { Node = hierarchy[Hierarchy.Root] });
    }

    public void Add(in Seed seed, bool isBackward)
    {
        Position position = _hierarchy.Positions[seed.Id];
        int* way = stackalloc int[Separator.MostDepth + 1];
        int depth = 0;
        for (int number = position.Node; number != Hierarchy.Root; number = _hierarchy[number]->Parent)
        {
            way[depth++] = number;
            Specialization.Prefetch(_hierarchy[number]->Up);
        }

        Visit* visit = Root;
        for (Enter(visit, isBackward); depth > 0; Enter(visit, isBackward))
        {
            ref Visit* child = ref visit->Node->Children[0] == way[--depth] ? ref visit->Left : ref visit->Right;
            visit = child =
                child != null ? child : _arena.Allocate(1, new Visit { Node = _hierarchy[way[depth]], Parent = visit });
        }

        double* label = visit->Labels(isBackward) + position.Row;
        *label = double.MinNative(*label, seed.Cost);
        if (visit->IsTop)
        {
            _starts.Add(new() { Label = label, Cost = seed.Cost });
        }
    }

    /// <summary>Gives every row that it passes its label, and finds the best route if there are two sides.</summary>
    public void Run()
    {
        _kept = _arena.Allocate<double>(3 * (_room += 2 * LandmarkMarks.Step));
        _results = _kept + _room;
        _rows = (int*)(_results + _room);
        _limit = double.PositiveInfinity;
        _skipsTop = Root->IsTop && Root->Forward != null && Root->Backward != null;
        Rise(Root);
        if (_skipsTop && LeastAtTop(Root, isBackward: false) + LeastAtTop(Root, isBackward: true) < _best.Cost)
        {
            RunTop();
        }
    }

    // Each pass finds every route up to its limit.
    private void RunTop()
    {
        double unit = _hierarchy.Marks.Unit;
        double least = new TopBounds(_hierarchy, _arena, _kept).Fill(Root) * unit;
        Meeting low = _best;
        _skipsTop = false;
        for (double slack = (FirstSlack * least) + (2 * BoundMargin * unit); ; slack *= SlackGrowth)
        {
            bool isLast = slack > ushort.MaxValue * unit || _best.Visit != low.Visit || least + slack >= _best.Cost;
            _limit = isLast ? Math.BitIncrement(_best.Cost) : least + slack;
            _best = low;
            ClearTop(Root);
            foreach (Start start in _starts.Span)
            {
                *start.Label = double.MinNative(*start.Label, start.Cost);
            }

            Rise(Root, isAgain: true);
            if (isLast || _best.Cost < _limit)
            {
                return;
            }
        }
    }

    private void Enter(Visit* visit, bool isBackward)
    {
        ref double* labels = ref isBackward ? ref visit->Backward : ref visit->Forward;
        if (labels == null)
        {
            labels = _arena.Allocate(visit->Node->Rows + LandmarkMarks.Step, double.PositiveInfinity);
            _room = Math.Max(_room, visit->Node->Rows);
        }
    }

    private static void ClearTop(Visit* visit)
    {
        if (visit != null && visit->IsTop)
        {
            new Span<double>(visit->Forward, visit->Forward == null ? 0 : visit->Node->Rows)
                .Fill(double.PositiveInfinity);
            new Span<double>(visit->Backward, visit->Backward == null ? 0 : visit->Node->Rows)
                .Fill(double.PositiveInfinity);
            ClearTop(visit->Left);
            ClearTop(visit->Right);
        }
    }

    private double LeastAtTop(Visit* visit, bool isBackward)
    {
        if (visit == null || !visit->IsTop || visit->Labels(isBackward) == null)
        {
            return double.PositiveInfinity;
        }

        double least = Math.Min(LeastAtTop(visit->Left, isBackward), LeastAtTop(visit->Right, isBackward));
        double* labels = visit->Labels(isBackward);
        foreach (int row in new Span<int>(_rows, _math.Below(labels, visit->Node->Own, least, _rows)))
        {
            least = double.MinNative(least, labels[row]);
        }

        return least;
    }

    private void Rise(Visit* visit, bool isAgain = false)
    {
        for (int side = 0; side < 2; side++)
        {
            Visit* child = visit->Child(side);
            if (child != null)
            {
                if (!isAgain || child->IsTop)
                {
                    Rise(child, isAgain);
                }

                HandUp(child->Node, child->Forward, visit->Forward);
                HandUp(child->Node, child->Backward, visit->Backward);
            }
        }

        if (visit->Node->Own > 0 && !(_skipsTop && visit->IsTop))
        {
            Step(visit, isBackward: false);
            Step(visit, isBackward: true);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void HandUp(Separator* child, double* labels, double* parent)
    {
        if (labels == null)
        {
            return;
        }

        double* rim = labels + child->Own;
        ushort* up = child->Up;
        foreach (int i in new Span<int>(_rows, _math.Below(rim, child->Rim, _best.Cost, _rows)))
        {
            parent[up[i]] = double.MinNative(parent[up[i]], rim[i]);
        }
    }

    // From the own points that are of use, to the other side and to the rim.
    private void Step(Visit* visit, bool isBackward)
    {
        Separator* node = visit->Node;
        double* labels = visit->Labels(isBackward);
        (int first, int count) = labels == null ? default : KeepUseful(visit, isBackward);
        if (count == 0)
        {
            return;
        }

        double* table = node->Climbing(isBackward) + first;
        if (!isBackward && visit->Backward != null)
        {
            Meet(visit, new(table, node->Own), first, count);
        }

        int rows = node->Rim;
        if (visit->Through != null)
        {
            double most = (Math.Min(_limit, _best.Cost) / _hierarchy.Marks.Unit) + (2 * BoundMargin);
            rows = _math.Below(visit->Through + node->Own, rows, most, _rows);
        }

        for (int i = 0; visit->Through == null && i < rows; i++)
        {
            _rows[i] = i;
        }

        double* rim = labels + node->Own;
        _math.Dots(_kept + first, count, new(table + (node->Own * node->Own), node->Own), new(_rows, rows), _results);
        for (int i = 0; i < rows; i++)
        {
            rim[_rows[i]] = double.MinNative(rim[_rows[i]], _results[i]);
        }

        counters.HopsTested += (long)rows * count / MinPlus.Step;
    }

    // Copies the own labels, and returns the run from the first that may lie on the best route to the last.
    private (int First, int Count) KeepUseful(Visit* visit, bool isBackward)
    {
        int own = visit->Node->Own;
        double* labels = visit->Labels(isBackward);
        if (visit->Through != null)
        {
            double unit = _hierarchy.Marks.Unit;
            ushort* left = visit->Bounds + (isBackward ? 0 : LandmarkMarks.Padded(own));
            _math.Keep(labels, left, unit, own, Math.Min(_limit, _best.Cost) + (BoundMargin * unit), _kept);
        }
        else
        {
            new Span<double>(labels, own).CopyTo(new(_kept, own));
        }

        int useful = _math.Below(_kept, own, _best.Cost, _rows);
        (int first, int end) = useful == 0 ? default : (_rows[0], _rows[useful - 1] + 1);
        new Span<double>(_kept + end, MinPlus.Step).Fill(double.PositiveInfinity);
        counters.PointsScanned += useful > 0 ? 1 : 0;
        return (first, end - first);
    }

    private void Meet(Visit* visit, Strided table, int first, int count)
    {
        Separator* node = visit->Node;
        double* targets = visit->Backward;
        double least = double.PositiveInfinity;
        foreach (double label in new Span<double>(_kept + first, count))
        {
            least = double.MinNative(least, label);
        }

        if (visit->Through != null)
        {
            double unit = _hierarchy.Marks.Unit;
            _math.Keep(
                targets, visit->Bounds, unit, node->Own, Math.Min(_limit, _best.Cost) + (BoundMargin * unit), _results);
        }

        double most = (_best.Cost * (1 + Margins.Formula)) - least;
        int rows = _math.Below(visit->Through != null ? _results : targets, node->Own, most, _rows);
        _math.Dots(_kept + first, count, table, new(_rows, rows), _results);
        counters.HopsTested += (long)rows * count / MinPlus.Step;
        for (int i = 0; i < rows; i++)
        {
            if (_results[i] + targets[_rows[i]] < _best.Cost)
            {
                _best = new() { Visit = visit, To = _rows[i], Cost = _results[i] + targets[_rows[i]] };
            }
        }
    }

    /// <summary>A seed in a top node, which each pass must set again.</summary>
    private struct Start
    {
        public double* Label;
        public double Cost;
    }
}
