using FastOracle.Indexing;
using FastOracle.Monitoring;
using FastOracle.Planning;
using FastOracle.Search;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>The distances from one source to some targets, for a batch.</summary>
internal static class RowQuery
{
    /// <summary>What a pair costs before any search, as hops tested.</summary>
    private const int WorkOfPair = 8 * Block.Size;

    /// <summary>
    /// Gives a hit for each target, in the worker's row. It takes the pairs one at a time until the work that those
    /// took shows that one search for all the rest is cheaper.
    /// </summary>
    public static Span<Hit> Find(Worker worker, int source, in Ends targets, bool onlyCosts)
    {
        SearchContext context = worker.Context;
        Runner runner = Runner.Of(worker);
        WorkCounters counters = context.Counters;
        worker.Row.Resize(targets.Count);
        Span<Hit> hits = worker.Row.Span;
        for (int i = 0; i < hits.Length; i++)
        {
            hits[i] = new(0, targets.IdAt(i));
        }

        long firstWork = counters.HopsTested + counters.PointsReported;
        for (int done = 0; done < hits.Length; done++)
        {
            double work = counters.HopsTested + counters.PointsReported - firstWork;
            if (context.Graph.IsBackward || (done + 1 < hits.Length && BitOperations.IsPow2(done)
                && MethodChoice.OneSearchPays(context, source, targets.Skip(done), work / done)))
            {
                runner.Ask(Wanted.Row, new(context.StopAt(source)), targets.Skip(done), onlyCosts);
                runner.Advance();
                runner.Field.Arrivals.Clear();
                while (runner.ListMore(runner.Field))
                {
                }

                runner.Field.CopyTo(hits[done..], context.Scratch);
                break;
            }

            RouteBuffer route = runner.Routes.Route;
            runner.Routes.Start(context.StopAt(source), [], context.StopAt(hits[done].Id), onlyCosts);
            double cost = runner.Routes.Advance(0).Cost;
            hits[done] = new(cost, hits[done].Id, route.Count < 2 ? -1 : route[route.Count - 2].Id);
            counters.HopsTested += WorkOfPair;
            counters.Poll();
        }

        return hits;
    }
}
