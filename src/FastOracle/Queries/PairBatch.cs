using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Queries;

/// <summary>The distances of many pairs. Those that share an end are one part, and may share a search.</summary>
internal sealed unsafe class PairBatch : IJob
{
    private long* _pairs;
    private double* _distances;
    private long* _order; // the shared end in the high half, and the pair's number in the low
    private Hit* _hits; // the other end, in the same order
    private NativeList<int> _starts;

    public void Run(Worker worker, WorkerPool pool, ReadOnlySpan<long> pairs, Span<double> distances, int threads)
    {
        Arena arena = worker.Context.CallMemory;
        int count = pairs.Length / 2;
        var uses = new HashTable<long>(arena);

        // Where routes can be taken backward, a pair is searched from whichever of its ends more pairs have.
        foreach (long id in worker.Context.Graph.Has(Guarantees.Symmetric) ? pairs : [])
        {
            uses.At(id)++;
        }

        _order = arena.Allocate<long>(count);
        for (int i = 0; i < count; i++)
        {
            _order[i] = (pairs[(2 * i) + (uses[pairs[(2 * i) + 1]] > uses[pairs[2 * i]] ? 1 : 0)] << 32) + i;
        }

        new Span<long>(_order, count).SortAscending();
        _hits = arena.Allocate<Hit>(count);
        _starts = new(arena);
        for (int i = 0; i < count; i++)
        {
            if (i == 0 || _order[i] >> 32 != _order[i - 1] >> 32)
            {
                _starts.Add(i);
            }
        }

        _starts.Add(count);
        fixed (long* given = pairs)
        fixed (double* results = distances)
        {
            _pairs = given;
            _distances = results;
            pool.Run(this, _starts.Count - 1, threads, (0, 1));
        }
    }

    public void Do(Worker worker, int part)
    {
        int start = _starts[part];
        int end = _starts[part + 1];
        int shared = (int)(_order[start] >> 32);
        for (int i = start; i < end; i++)
        {
            long* pair = _pairs + (2L * (int)_order[i]);
            _hits[i] = new(0, (int)(pair[0] + pair[1] - shared));
        }

        worker.Many.ToEach(shared, new(_hits + start, end - start));
        for (int i = start; i < end; i++)
        {
            _distances[(int)_order[i]] = _hits[i].Distance;
        }
    }
}
