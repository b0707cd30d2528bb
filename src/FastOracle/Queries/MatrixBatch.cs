using FastOracle.Graphs;
using FastOracle.Planning;
using FastOracle.Search;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>
/// The distances from each of some sources to each of some targets. A row is a part, or else a column.
/// </summary>
internal sealed unsafe class MatrixBatch : IJob
{
    private Ends _starts;
    private Ends _ends;
    private double* _distances;
    private long* _predecessors;
    private long _startStride;
    private long _endStride;

    public void Run(Worker worker, in Ends sources, in Ends targets, Span<double> distances, Span<long> predecessors)
    {
        fixed (double* results = distances)
        fixed (long* before = predecessors)
        {
            _distances = results;
            _predecessors = before;
            (_starts, _ends, _startStride, _endStride) = (sources, targets, targets.Count, 1);
            using var hierarchy = new BatchHierarchy(worker);
            hierarchy.BuildIfItPays(this, Math.Min(sources.Count, targets.Count));
            Runner runner = Runner.Of(worker);
            runner.Ask(Wanted.Matrix, sources, targets, onlyCosts: before == null).Matrix = results;
            if (!distances.IsEmpty && runner.Advance() == Progress.GaveUp)
            {
                RunByRows(worker, sources, targets);
            }
        }
    }

    public void Do(Worker worker, int part)
    {
        Span<Hit> hits = RowQuery.Find(worker, _starts.IdAt(part), _ends, onlyCosts: _predecessors == null);
        for (int i = 0; i < hits.Length; i++)
        {
            long at = (part * _startStride) + (i * _endStride);
            _distances[at] = hits[i].Distance;
            if (_predecessors != null)
            {
                _predecessors[at] = hits[i].Predecessor;
            }
        }
    }

    // Where routes are symmetric a column is searched as a row is. Otherwise it takes one search against the hops.
    private void RunByRows(Worker worker, in Ends sources, in Ends targets)
    {
        SearchContext context = worker.Context;
        bool isSymmetric = context.Graph.Has(Guarantees.Symmetric);
        bool backward = targets.Count < sources.Count && _predecessors == null
            && (isSymmetric || (context.Graph.Rules.FirstHopRange == 1 && !context.Settings.ChecksRoutes
                && MethodChoice.SearchesFromTargets(sources.Count, targets.Count)));
        if (backward && !isSymmetric)
        {
            context.Graph.Turn(Direction.Backward);
        }

        (_startStride, _endStride) = backward ? (1, targets.Count) : (targets.Count, 1);
        (_starts, _ends) = backward ? (targets, sources) : (sources, targets);
        worker.Pool.Run(this, _starts.Count, context.Settings.Threads, (context.Counters.Fraction, 1));
    }
}
