using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Planning;
using FastOracle.Search;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>The distances of many pairs. Those that share an end are one part, and may share a search.</summary>
internal sealed unsafe class PairBatch : IJob
{
    private double* _distances;
    private long* _order; // the shared end in the high half, and the pair's number in the low
    private long* _others; // the other end, in the same order
    private NativeList<int> _starts;

    public void Run(Worker worker, ReadOnlySpan<long> pairs, Span<double> distances)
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
        _others = arena.Allocate<long>(count);
        _starts = new(arena);
        for (int i = 0; i < count; i++)
        {
            int pair = 2 * (int)_order[i];
            _others[i] = pairs[pair] + pairs[pair + 1] - (_order[i] >> 32);
            if (i == 0 || _order[i] >> 32 != _order[i - 1] >> 32)
            {
                _starts.Add(i);
            }
        }

        _starts.Add(count);
        fixed (double* results = distances)
        {
            _distances = results;
            using var hierarchy = new BatchHierarchy(worker);
            hierarchy.BuildIfItPays(this, _starts.Count - 1);
            SearchContext context = worker.Context;
            worker.Pool.Run(this, _starts.Count - 1, context.Settings.Threads, (context.Counters.Fraction, 1));
        }
    }

    public void Do(Worker worker, int part)
    {
        int start = _starts[part];
        var others = new Ends(_others + start, _starts[part + 1] - start);
        Span<Hit> hits = RowQuery.Find(worker, (int)(_order[start] >> 32), others, onlyCosts: true);
        for (int i = 0; i < hits.Length; i++)
        {
            _distances[(int)_order[start + i]] = hits[i].Distance;
        }
    }
}
