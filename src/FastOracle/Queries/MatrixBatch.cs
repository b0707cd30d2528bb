using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>
/// The distances from each of some sources to each of some targets. A row is a part, or else a column.
/// </summary>
internal sealed unsafe class MatrixBatch : IJob
{
    private readonly SharedMatrix _shared = new();
    private long* _starts;
    private long* _ends;
    private int _endCount;
    private double* _distances;
    private long* _predecessors;
    private long _startStride;
    private long _endStride;

    public void Run(
        Worker worker,
        WorkerPool pool,
        ReadOnlySpan<long> sources,
        ReadOnlySpan<long> targets,
        Span<double> distances,
        Span<long> predecessors,
        int threads)
    {
        // Where routes are symmetric a column is searched as a row is. Otherwise it takes one search against the hops.
        HopGraph graph = worker.Context.Graph;
        bool isSymmetric = graph.Has(Guarantees.Symmetric);
        bool backward = targets.Length < sources.Length && predecessors.IsEmpty
            && (isSymmetric || (graph.Rules.FirstHopRange == 1 && !worker.Context.Settings.ChecksRoutes
                && MethodChoice.SearchesFromTargets(sources.Length, targets.Length)));
        if (backward && !isSymmetric)
        {
            graph.Turn(Direction.Backward);
        }

        (_startStride, _endStride) = backward ? (1, targets.Length) : (targets.Length, 1);
        _endCount = backward ? sources.Length : targets.Length;
        fixed (long* starts = backward ? targets : sources, ends = backward ? sources : targets, before = predecessors)
        fixed (double* results = distances)
        {
            if (predecessors.IsEmpty && _shared.TryRun(worker, pool, sources, targets, results, threads))
            {
                return;
            }

            _starts = starts;
            _ends = ends;
            _distances = results;
            _predecessors = before;
            pool.Run(this, backward ? targets.Length : sources.Length, threads, (0, 1));
        }
    }

    public void Do(Worker worker, int part)
    {
        ref NativeList<Hit> hits = ref worker.Row;
        hits.Resize(_endCount);
        for (int i = 0; i < _endCount; i++)
        {
            hits[i] = new(0, (int)_ends[i]);
        }

        worker.Many.ToEach((int)_starts[part], hits.Span);
        for (int i = 0; i < _endCount; i++)
        {
            long at = (part * _startStride) + (i * _endStride);
            _distances[at] = hits[i].Distance;
            if (_predecessors != null)
            {
                _predecessors[at] = hits[i].Predecessor;
            }
        }
    }
}
