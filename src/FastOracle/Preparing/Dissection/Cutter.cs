using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared.Hierarchies;

namespace FastOracle.Preparing.Dissection;

/// <summary>A vertex in a maximum flow. It is an entrance and an exit, with room for one path between them.</summary>
internal struct FlowState
{
    public const int NoPath = -1;
    public const int FromSource = -2;

    /// <summary>How much the flow likes it when it is not shut: the nearer the far side, the more.</summary>
    public float Score;

    /// <summary>The vertex before it on the path through it.</summary>
    public int Before;

    public Side Side;
    public bool IsEntered;
    public bool IsLeft;
}

/// <summary>Where a vertex lies. After a cut, the middle is the separator.</summary>
internal enum Side : byte
{
    Middle,
    Near,
    Far,
}

/// <summary>
/// Cuts regions across their longest axis. A maximum flow through a band in the middle finds the fewest vertices that
/// separate the two sides. Its paths are found by a depth-first search that heads for the far side.
/// </summary>
/// <remarks>No hop joins two regions, so threads may each cut one.</remarks>
internal sealed unsafe class Cutter(LocalGraph graph, int leafSize, Arena arena, WorkCounters counters)
{
    /// <summary>The share of a region that lies on each side of the band.</summary>
    private const double SideShare = 0.35;

    /// <summary>A band of over so many times the root of the count finds no better cut to speak of.</summary>
    private const double WidestBand = 40;

    /// <summary>A region stays whole if a cut would take over one in so many of its vertices.</summary>
    private const int WorstCut = 3;

    // The vertices that are looked at to choose the axis and the band.
    private const int FewestSamples = 15;
    private const int MostSamples = 255;

    private readonly LocalGraph _graph = graph;
    private NativeList<int> _starts = new(arena);
    private NativeList<int> _touched = new(arena);
    private NativeList<int> _stack = new(arena); // twice a vertex, plus 1 for its exit
    private NativeList<Keyed<int>> _sorted = new(arena);
    private float _detour;

    /// <summary>Chooses a region's own vertices, and gives it its children if it has any.</summary>
    public void Cut(Region* region)
    {
        var vertices = new Span<int>(_graph.Order + region->First, region->Count);
        region->Own = region->Count;
        if (region->Count > leafSize && region->Depth < Separator.MostDepth)
        {
            (int across, int along) = ChooseAxes(vertices);
            MarkSides(vertices, across);
            while (FindMorePaths())
            {
            }

            Divide(region, vertices, along);
            counters.PollAfter(Block.Size * vertices.Length);
        }

        for (int i = 0; i < region->Own; i++)
        {
            _graph.Ranks[vertices[i]] = region->First + i;
        }
    }

    /// <summary>Cuts a region down to its leaves, and lists their rims and its own.</summary>
    public void CutAll(Region* region)
    {
        if (region != null)
        {
            Cut(region);
            CutAll(region->Left);
            CutAll(region->Right);
            ListRim(region);
        }
    }

    /// <summary>
    /// Lists a region's rim, once its children have theirs. All outside it that it touches come before it.
    /// </summary>
    public void ListRim(Region* region)
    {
        _stack.Clear();
        foreach (int vertex in new Span<int>(_graph.Order + region->First, region->Own))
        {
            int* first = _stack.Room(_graph.Vertices[vertex].Count + 1);
            int* next = first;
            foreach (int head in _graph.HeadsOf(vertex))
            {
                next += Unsafe.BitCast<bool, byte>((*next = _graph.Ranks[head]) < region->First);
            }

            _stack.Resize(_stack.Count + (int)(next - first));
        }

        _touched.Clear();
        foreach (int rank in _stack.Span)
        {
            if (!_touched.Span.Contains(rank))
            {
                _touched.Add(rank);
            }
        }

        _touched.Span.SortAscending();
        Span<int> rim = Union(_touched.Span, region->Left, region->First, ref _stack);
        rim = Union(rim, region->Right, region->First, ref _touched);
        region->Rim = arena.Copy<int>(rim);
        region->RimCount = rim.Length;
    }

    // Merges sorted ranks with those of a child's rim that are below a bound.
    private static Span<int> Union(Span<int> ranks, Region* child, int bound, ref NativeList<int> result)
    {
        Span<int> others = child == null ? [] : new(child->Rim, child->RimCount);
        result.Clear();
        int* next = result.Room(ranks.Length + others.Length);
        for (int i = 0, j = 0; ;)
        {
            (int a, int b) = (i < ranks.Length ? ranks[i] : bound, j < others.Length ? others[j] : bound);
            if (Math.Min(a, b) >= bound)
            {
                return new(result.Items, (int)(next - result.Items));
            }

            *next++ = Math.Min(a, b);
            (i, j) = (i + Unsafe.BitCast<bool, byte>(a <= b), j + Unsafe.BitCast<bool, byte>(b <= a));
        }
    }

    private static int SamplesOf(int count) => Math.Min(count, Math.Clamp(count / 8, FewestSamples, MostSamples));

    private (int Across, int Along) ChooseAxes(Span<int> vertices)
    {
        Span<double> spreads = [0, 0, 0];
        Span<double> middle = [0, 0, 0];
        int samples = SamplesOf(vertices.Length);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < samples; i++)
            {
                double* place = _graph.PlaceOf(vertices[(int)((long)i * vertices.Length / samples)]);
                for (int axis = 0; axis < LocalGraph.Axes; axis++)
                {
                    middle[axis] += pass == 0 ? place[axis] / samples : 0;
                    spreads[axis] += pass == 0 ? 0 : Math.Abs(place[axis] - middle[axis]);
                }
            }
        }

        int across = spreads[0] >= Math.Max(spreads[1], spreads[2]) ? 0 : spreads[1] >= spreads[2] ? 1 : 2;
        (int one, int other) = ((across + 1) % 3, (across + 2) % 3);
        return (across, spreads[one] >= spreads[other] ? one : other);
    }

    // The flow starts at the vertices of the near side that have a hop out of it.
    [MethodImpl(NoInlining)]
    private void MarkSides(Span<int> vertices, int axis)
    {
        Span<double> keys = stackalloc double[SamplesOf(vertices.Length)];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = _graph.PlaceOf(vertices[(int)((long)i * vertices.Length / keys.Length)])[axis];
        }

        keys.SortAscending();
        int beside = (int)(keys.Length * Math.Max(SideShare, (1 - (WidestBand / Math.Sqrt(vertices.Length))) / 2));
        (double low, double high) = (keys[beside], keys[^(beside + 1)]);
        low = low < high ? low : Math.BitDecrement(high);
        double scale = 1 / Math.Max(keys[^1] - keys[0], Metric.Smallest);
        (double spans, int count) = (0, 0);
        _starts.Clear();
        int* starts = _starts.Room(vertices.Length + 1);
        foreach (int vertex in vertices)
        {
            double key = _graph.PlaceOf(vertex)[axis];
            (int isNear, int isFar) = (Unsafe.BitCast<bool, byte>(key <= low), Unsafe.BitCast<bool, byte>(key >= high));
            float score = (float)double.ClampNative((key - low) * scale, -1e30, 1e30);
            _graph.States[vertex] =
                new() { Score = score, Before = FlowState.NoPath, Side = (Side)(isNear + (2 * isFar)) };
            _graph.Scores[vertex] = BitConverter.Int32BitsToSingle(
                (BitConverter.SingleToInt32Bits(score) & (isNear - 1))
                    | (BitConverter.SingleToInt32Bits(LocalGraph.Shut) & -isNear));
            starts[count] = vertex;
            count += isNear & Unsafe.BitCast<bool, byte>(low - key <= _graph.Spans[vertex]);
        }

        foreach (int vertex in new Span<int>(starts, count))
        {
            if (BestHead(vertex) >= 0)
            {
                _starts.Add(vertex);
                spans += Math.Min(_graph.Spans[vertex] * scale, 1);
            }
        }

        _detour = (float)(1.5 * spans / Math.Max(_starts.Count, 1));
        _touched.Clear();
    }

    // The other end with the best score, or -1 if all are shut. Scores that are not negative sort as their bits do.
    [MethodImpl(AggressiveInlining)]
    private int BestHead(int vertex)
    {
        int* scores = (int*)_graph.Scores;
        int* head = _graph.Vertices[vertex].Heads;
        int* last = head + _graph.Vertices[vertex].Count;
        (long best, long other) = (-1, -1);
        for (; head < last; head++)
        {
            last--;
            best = Larger(best, ((long)scores[*head] << 32) | (uint)*head);
            other = Larger(other, ((long)scores[*last] << 32) | (uint)*last);
        }

        best = Larger(best, other);
        return (int)(best | (best >> 63));
    }

    [MethodImpl(AggressiveInlining)]
    private static long Larger(long a, long b)
    {
        long gain = b - a;
        return a + (gain & ~(gain >> 63));
    }

    // One phase: no vertex is entered twice. If it finds no path, what it has entered and not left is the cut.
    [MethodImpl(NoInlining)]
    private bool FindMorePaths()
    {
        foreach (int vertex in _touched.Span)
        {
            // A vertex that carries a path is tried late, as that path must then find another way.
            ref FlowState state = ref _graph.States[vertex];
            state.IsEntered = state.IsLeft = false;
            _graph.Scores[vertex] = state.Side == Side.Near
                ? LocalGraph.Shut
                : state.Before == FlowState.NoPath ? state.Score : float.MaxNative(state.Score - _detour, 0);
        }

        _touched.Clear();
        bool hasGrown = false;
        foreach (int start in _starts.Span)
        {
            hasGrown |= !_graph.States[start].IsEntered && FindPath(start);
        }

        return hasGrown;
    }

    private bool FindPath(int start)
    {
        FlowState* states = _graph.States;
        _stack.Clear();
        Enter(start);
        while (_stack.Count > 0)
        {
            int vertex = _stack.Span[^1] >> 1;
            FlowState* state = states + vertex;
            if ((_stack.Span[^1] & 1) == 0)
            {
                // From an entrance the way leads to its own exit or, against the path through it, to the exit before.
                int next = state->Before == FlowState.NoPath ? vertex : state->Before;
                if (next == FlowState.FromSource || states[next].IsLeft)
                {
                    _stack.Resize(_stack.Count - 1);
                    continue;
                }

                states[next].IsLeft = true;
                _touched.Add(next);
                _stack.Add((2 * next) + 1);
                state = states + (vertex = next);
            }

            if (state->Side == Side.Far)
            {
                Augment(start);
                return true;
            }

            int head = BestHead(vertex);
            if (head >= 0 || (state->Before != FlowState.NoPath && !state->IsEntered))
            {
                Enter(head >= 0 ? head : vertex);
            }
            else
            {
                _stack.Resize(_stack.Count - 2);
            }
        }

        return false;
    }

    [MethodImpl(AggressiveInlining)]
    private void Enter(int vertex)
    {
        _graph.States[vertex].IsEntered = true;
        _graph.Scores[vertex] = LocalGraph.Shut;
        _touched.Add(vertex);
        _stack.Add(2 * vertex);
    }

    private void Augment(int start)
    {
        _graph.States[start].Before = FlowState.FromSource;
        for (int i = 1; i + 1 < _stack.Count; i += 2)
        {
            (int from, int to) = (_stack[i] >> 1, _stack[i + 1] >> 1);
            _graph.States[to].Before = from == to ? FlowState.NoPath : from;
        }
    }

    [MethodImpl(NoInlining)]
    private void Divide(Region* region, Span<int> vertices, int along)
    {
        // Only a start can leave the near side. The band's vertices that the flow never came to join the far one.
        _sorted.Clear();
        foreach (int vertex in _touched.Span)
        {
            ref FlowState state = ref _graph.States[vertex];
            if (!state.IsLeft)
            {
                _sorted.Add(new(_graph.PlaceOf(vertex)[along], vertex));
            }

            state.Side = Side.Near;
        }

        _stack.Clear();
        int* near = _stack.Room(2 * (vertices.Length + 1));
        int* far = near + vertices.Length + 1;
        (int nearCount, int farCount) = (0, 0);
        foreach (int vertex in vertices)
        {
            ref FlowState state = ref _graph.States[vertex];
            int isNear = Unsafe.BitCast<bool, byte>(state.Side == Side.Near);
            near[nearCount] = far[farCount] = vertex;
            nearCount += isNear & Unsafe.BitCast<bool, byte>(state.IsLeft | !state.IsEntered);
            farCount += 1 - isNear;
            _graph.Scores[vertex] = LocalGraph.Shut;
        }

        if (_sorted.Count * WorstCut >= vertices.Length || Math.Max(nearCount, farCount) == vertices.Length)
        {
            return;
        }

        // Along the cut, so that the rows and columns which a route can use lie side by side.
        int own = region->Own = _sorted.Count;
        _sorted.Span.Sort(static (a, b) => a.Key == b.Key ? a.Value - b.Value : a.Key < b.Key ? -1 : 1);
        for (int i = 0; i < own; i++)
        {
            vertices[i] = _sorted[i].Value;
        }

        new Span<int>(near, nearCount).CopyTo(vertices[own..]);
        new Span<int>(far, farCount).CopyTo(vertices[(own + nearCount)..]);
        region->Left = NewRegion(region->First + own, nearCount, region->Depth + 1);
        region->Right = NewRegion(region->First + own + nearCount, farCount, region->Depth + 1);
    }

    private Region* NewRegion(int first, int count, int depth) =>
        count == 0 ? null : arena.Allocate(1, new Region { First = first, Count = count, Depth = depth });
}
