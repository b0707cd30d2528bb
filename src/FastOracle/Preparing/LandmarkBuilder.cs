using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Waves;
using FastOracle.Workers;

namespace FastOracle.Preparing;

/// <summary>
/// Chooses landmarks and measures from them. A landmark helps the routes that lead straight toward it or away, so the
/// best lie on the rim of a piece, far from one another. They are chosen in rounds of fixed sizes, each from the
/// distances of the rounds before, so that a round can run on several threads with the same result.
/// </summary>
internal sealed unsafe class LandmarkBuilder(Worker leader, PreparedRadius prepared, bool hasOwnBudget) : IJob
{
    // A piece gets no landmarks if a search of all of it is quick anyway, or if it is a tiny share of the points.
    private const int SmallestPiece = 128;
    private const int MostLargePieces = 256;

    // The candidates in each piece: on its rim, and from the rest.
    private const int Directions = 1024;
    private const int InlandSamples = 4096;

    // Each round is as large as those before together. Larger ones use more threads, but choose more blindly.
    private const int LargestRound = 16;

    // How many landmarks there are by default. More of them pay in space, and less in the plane, and they are
    // quickest to measure by a wave among sparse points. Doubles take four times the memory.
    private const int InSpace = Landmarks.MaxCount;
    private const int InSparsePlane = 48;
    private const int Elsewhere = 36;
    private const int WhereRoutesTie = 18;

    /// <summary>Points are sparse if they have at most so many blocks within reach, on average.</summary>
    private const int SparsePairs = 4;

    /// <summary>The first landmark lies farthest out, so the others' distances seldom exceed its by more.</summary>
    private const double OverFirst = 1.25;

    /// <summary>Beyond so many times the middle distance lie dear zones and links, not worth the precision.</summary>
    private const double OverMedian = 16;

    /// <summary>A search of more points than this takes longer than starting a thread.</summary>
    private const int PointsWorthThreads = 10_000;

    /// <summary>Lengths within this share of each other are one length, rounded in two ways.</summary>
    private const double SameLength = 1e-9;

    /// <summary>How much a point off the rim counts: enough to find the ends of mazes and peninsulas.</summary>
    private const double InlandWeight = 0.25;

    private readonly Tree _tree = leader.Context.Set.Tree;
    private readonly Metric _metric = leader.Context.Set.Metric;
    private readonly Arena _arena = leader.Context.CallMemory;
    private NativeList<Candidate> _candidates = new(leader.Context.CallMemory);
    private NativeList<int> _pieceStarts = new(leader.Context.CallMemory); // into the candidates
    private int* _chosen; // an id for each landmark and large piece
    private bool _usesWave;
    private int _roundStart;

    private int LargePieces => _pieceStarts.Count - 1;

    /// <param name="pool">The threads.</param>
    /// <param name="budget">The most bytes.</param>
    /// <param name="pairs">The pairs of a point and a block within its reach.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="share">The fractions of the whole call at which this starts and ends.</param>
    public void Build(WorkerPool pool, long budget, long pairs, int threads, (double Start, double End) share)
    {
        FindCandidates();
        bool isPrecise = LargePieces > 0 && RoutesTie();
        if (LargePieces == 0 || budget < Landmarks.BytesFor(_tree.Blocks.Count, 1, isPrecise))
        {
            return;
        }

        // The first one's distances set the scale of the table.
        _chosen = _arena.Allocate<int>(Landmarks.MaxCount * LargePieces);
        _usesWave = !isPrecise && pairs <= (long)WaveSearch.MostPairs * _tree.Count && leader.Wave is not null
            && WaveSearch.Serves(leader.Context.Graph, _metric);
        Choose(end: 1);
        _usesWave = Measure(leader, 0);
        double largest = LargestDistance();
        if (largest < Metric.Smallest)
        {
            return;
        }

        long affordable = budget / Landmarks.BytesFor(_tree.Blocks.Count, 1, isPrecise);
        int count = (int)Math.Min(affordable, MostLandmarks(isPrecise, pairs));
        prepared.Landmarks = new(leader.Context.Set.Heap, _tree.Blocks.Count, count, isPrecise, largest);
        Store(leader, 0, _usesWave);
        double step = (share.End - share.Start) / count;
        for (_roundStart = 1; _roundStart < count;)
        {
            int end = Math.Min(count, _roundStart + Math.Min(_roundStart, LargestRound));
            Choose(end);
            (double, double) part = (share.Start + (_roundStart * step), share.Start + (end * step));
            pool.Run(this, end - _roundStart, threads, part, partsAreLong: _tree.Count > PointsWorthThreads);
            _roundStart = end;
        }
    }

    public void Do(Worker worker, int part) => Store(worker, _roundStart + part, Measure(worker, _roundStart + part));

    private static void CopyDistances(Worker worker, bool byWave, int block, Span<double> distances)
    {
        if (byWave)
        {
            worker.Wave!.CopyLabels(block, distances);
        }
        else
        {
            worker.Blocks.Labels.CopyCosts(block, distances);
        }
    }

    // A caller who gives a budget of their own gets as many as fit, and waits for them.
    private int MostLandmarks(bool isPrecise, long pairs) =>
        hasOwnBudget ? Landmarks.MaxCount / (isPrecise ? 2 : 1)
        : isPrecise ? WhereRoutesTie
        : _usesWave && _metric.GivenDimension == 3 ? InSpace
        : _usesWave && pairs <= (long)SparsePairs * _tree.Count ? InSparsePlane
        : Elsewhere;

    // Searches from a landmark of each large piece, and returns whether a wave did.
    private bool Measure(Worker worker, int landmark)
    {
        var sources = new ReadOnlySpan<int>(_chosen + (landmark * LargePieces), LargePieces);
        if (_usesWave && worker.Wave!.TrySearchAll(sources))
        {
            return true;
        }

        worker.Blocks.Begin();
        foreach (int source in sources)
        {
            worker.Blocks.AddSource(worker.Context.StopAt(source));
        }

        worker.Blocks.Run();
        return false;
    }

    private void Store(Worker worker, int landmark, bool byWave)
    {
        Span<double> distances = stackalloc double[Block.Size];
        for (int block = 0; block < _tree.Blocks.Count; block++)
        {
            CopyDistances(worker, byWave, block, distances);
            prepared.Landmarks!.Store(block, landmark, distances);
            worker.Context.Counters.PollAfter(Block.Size);
        }
    }

    // From the first landmark's distances to the candidates.
    private double LargestDistance()
    {
        var found = new Span<double>(_arena.Allocate<double>(_candidates.Count), _candidates.Count);
        Span<double> distances = stackalloc double[Block.Size];
        for (int i = 0; i < found.Length; i++)
        {
            CopyDistances(leader, _usesWave, Block.NumberOf(_candidates[i].Slot), distances);
            found[i] = distances[Block.LaneOf(_candidates[i].Slot)];
        }

        found.SortAscending();
        double largest = Math.Min(OverFirst * found[^1], OverMedian * found[found.Length / 2]);
        return Math.Min(largest, Metric.Largest);
    }

    private void Choose(int end)
    {
        for (int piece = 0; piece < LargePieces; piece++)
        {
            Choose(piece, end);
        }
    }

    // Farthest first. Within a round the straight line stands in for the distances that are not known yet.
    private void Choose(int piece, int end)
    {
        Span<Candidate> candidates = _candidates.Span[_pieceStarts[piece].._pieceStarts[piece + 1]];
        foreach (ref Candidate candidate in candidates)
        {
            for (int landmark = 0; landmark < _roundStart; landmark++)
            {
                double distance = prepared.Landmarks!.At(candidate.Slot, landmark) * prepared.Landmarks.Unit;
                candidate.Distance = landmark == 0 ? distance : Math.Min(candidate.Distance, distance);
            }
        }

        for (int landmark = _roundStart; landmark < end; landmark++)
        {
            Candidate best = candidates[0];
            foreach (Candidate candidate in candidates)
            {
                if (candidate.Distance * candidate.Weight > best.Distance * best.Weight)
                {
                    best = candidate;
                }
            }

            _chosen[(landmark * LargePieces) + piece] = _tree.IdAt(best.Slot);
            foreach (ref Candidate candidate in candidates)
            {
                double straight = _metric.Length(_tree.PointAt(candidate.Slot), _tree.PointAt(best.Slot));
                candidate.Distance = landmark == 0 ? straight : Math.Min(candidate.Distance, straight);
            }
        }
    }

    // For each large piece: its farthest point from its centre in each direction, and a sample of the rest.
    private void FindCandidates()
    {
        Span<int> pieces = prepared.Pieces.Span;
        int* sizes = _arena.Allocate(prepared.PieceCount + 1, 0) + 1;
        foreach (int piece in pieces)
        {
            sizes[piece]++;
        }

        // The slots of the large pieces, piece by piece.
        int* next = _arena.Allocate(prepared.PieceCount + 1, -1) + 1;
        var large = new NativeList<int>(_arena);
        for (int piece = 0, start = 0; piece < prepared.PieceCount; piece++)
        {
            if (sizes[piece] >= Math.Max(SmallestPiece, _tree.Count / MostLargePieces))
            {
                large.Add(sizes[piece]);
                next[piece] = start;
                start = start + sizes[piece];
            }
        }

        leader.Context.FreshScratch();
        int* slots = leader.Context.Scratch.Allocate<int>(_tree.Count);
        for (int slot = 0; slot < pieces.Length; slot++)
        {
            if (next[pieces[slot]] >= 0)
            {
                slots[next[pieces[slot]]++] = slot;
            }
        }

        _pieceStarts.Add(0);
        foreach (int size in large.Span)
        {
            AddCandidates(new(slots, size));
            _pieceStarts.Add(_candidates.Count);
            slots += size;
        }
    }

    private void AddCandidates(ReadOnlySpan<int> slots)
    {
        int dimension = _tree.Dimension;
        double* centre = leader.Context.Scratch.Allocate(dimension, 0.0);
        int step = (slots.Length / InlandSamples) + 1;
        int samples = ((slots.Length - 1) / step) + 1;
        for (int i = 0; i < slots.Length; i += step)
        {
            _candidates.Add(new(slots[i], InlandWeight));
            for (int axis = 0; axis < dimension; axis++)
            {
                centre[axis] += _tree.PointAt(slots[i])[axis] / samples;
            }
        }

        // A direction is a cell on the surface of a cube around the centre.
        double cells = dimension == 2 ? 24 : dimension == 3 ? 4 : 1;
        Candidate* rim = leader.Context.Scratch.Allocate(Directions, new Candidate(-1, 1));
        foreach (int slot in slots)
        {
            leader.Context.Counters.PollAfter(Block.Size);
            Point point = _tree.PointAt(slot);
            double size = Metric.Smallest;
            for (int axis = 0; axis < dimension; axis++)
            {
                size = double.MaxNative(size, Math.Abs(point[axis] - centre[axis]));
            }

            ulong cell = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double across = ((((point[axis] - centre[axis]) / size) + 1) * cells) + 0.5;
                cell = (cell + (ulong)(int)across) * Hashing.Multiplier;
            }

            ref Candidate best = ref rim[(cell >> 32) % Directions];
            double squared = _metric.Squared(point, new(centre));
            if (squared > best.Distance)
            {
                best = new(slot, 1) { Distance = squared };
            }
        }

        foreach (Candidate candidate in new Span<Candidate>(rim, Directions))
        {
            if (candidate.Slot >= 0)
            {
                _candidates.Add(candidate);
            }
        }
    }

    // On a lattice the same few hop lengths come up again and again, and so very many routes tie.
    private bool RoutesTie()
    {
        const int Samples = 64;
        Span<double> lengths = stackalloc double[Samples];
        for (int i = 0; i < Samples; i++)
        {
            leader.Context.FreshScratch();
            Point point = _tree.PointAt(_candidates[(int)((long)i * _candidates.Count / Samples)].Slot);
            lengths[i] = Lookups.Nearest(leader.Context, point, 3, double.PositiveInfinity)[^1].Distance;
        }

        lengths.SortAscending();
        int repeats = 0;
        for (int i = 1; i < Samples; i++)
        {
            repeats += lengths[i] > 0 && lengths[i] - lengths[i - 1] <= SameLength * lengths[i] ? 1 : 0;
        }

        return repeats > 3 * Samples / 4;
    }

    private record struct Candidate(int Slot, double Weight)
    {
        /// <summary>From the nearest landmark; before the first, its square from the centre.</summary>
        public double Distance { get; set; }
    }
}
