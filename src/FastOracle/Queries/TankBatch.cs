using FastOracle.Indexing;
using FastOracle.Search;
using FastOracle.Search.Guided;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>The distances of many pairs with a tank. A part is one pair.</summary>
internal sealed unsafe class TankBatch : IJob
{
    private Stations _stations;
    private long* _pairs;
    private double* _distances;

    public void Run(Worker worker, in Stations stations, ReadOnlySpan<long> pairs, Span<double> distances)
    {
        fixed (long* ends = pairs)
        fixed (double* results = distances)
        {
            _stations = stations;
            _pairs = ends;
            _distances = results;
            worker.Pool.Run(this, distances.Length, worker.Context.Settings.Threads, (0, 1));
        }
    }

    public void Do(Worker worker, int part)
    {
        SearchContext context = worker.Context;
        (int from, int to) = ((int)_pairs[2 * part], (int)_pairs[(2 * part) + 1]);
        _distances[part] = Runner.Of(worker).Tanks.Find(context.StopAt(from), [], context.StopAt(to), _stations).Cost;
        context.Counters.PollAfter(Block.Size);
    }
}
