using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>
/// Pulls a finished route taut: it keeps some of the stops, and joins them by hops of any length. Waypoints and the
/// ends of links stay, and each stretch between them is done by itself.
/// </summary>
/// <remarks>
/// The best choice of stops would take a test for each pair of them. Here each stop first tries to come from where the
/// stop before it does, as in Theta*. Only if that fails does it try all the stops in between. That finds the corners
/// with a few tests for each stop.
/// </remarks>
internal sealed unsafe class Smoother(SearchContext context, RouteBuffer route)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly RouteBuffer _route = route;
    private Step* _steps;

    /// <summary>The link that a hop of the smooth route takes, or -1.</summary>
    public long LinkOf(int hop) => _steps[hop + 1].Link;

    /// <summary>Smooths the route in the buffer, which has a stop at least, and measures it.</summary>
    /// <param name="finisher">What tells the costs and the links of the route's own hops.</param>
    /// <param name="ends">The source, the waypoints and the target; or none.</param>
    public (double Length, double Cost) Smooth(RouteFinisher finisher, RouteBuffer ends)
    {
        _steps = context.CallMemory.Allocate(_route.Count, new Step(Parent: 0, Cost: 0, Link: -1));
        for (int stop = 1; stop < _route.Count; stop++)
        {
            (double travel, long link) = finisher.Travel(stop - 1, stop);
            _steps[stop] = new(stop - 1, TollAt(stop - 1) + travel, link);
        }

        for (int start = 0, stop = 1, end = 1; stop < _route.Count; stop++)
        {
            bool isLast = stop + 1 == _route.Count;
            bool stays = isLast || _steps[stop].Link >= 0 || _steps[stop + 1].Link >= 0;
            for (; end < ends.Count && (ends[end].Id == _route[stop].Id || ends[end].Id == ends[end - 1].Id); end++)
            {
                stays |= ends[end].Id == _route[stop].Id;
            }

            if (stays)
            {
                Pull(start, stop);
                start = stop;
            }
        }

        return Compact();
    }

    private static bool IsNoDearer(double cost, double other) =>
        cost <= (other * (1 + Margins.Length)) + Metric.Smallest;

    // Chooses a parent for each stop of a stretch. Its cost turns from that of its own hop to that from the source.
    private void Pull(int first, int last)
    {
        if (last > first + 1 && _graph.Has(Guarantees.DirectHopIsBest) && Through(first, last) is double direct
            && double.IsFinite(direct))
        {
            _steps[last] = new(first, direct, Link: -1);
            return;
        }

        for (int stop = first + 1; stop <= last; stop++)
        {
            _steps[stop].Cost += _steps[stop - 1].Cost;
            if (stop == first + 1 || TryParent(_steps[stop - 1].Parent, stop))
            {
                continue;
            }

            for (int parent = _steps[stop - 1].Parent + 1; parent < stop - 1; parent++)
            {
                TryParent(parent, stop);
            }
        }

        DropNeedless(first, last);
    }

    // Goes back along the chosen stops. Where one is dropped, the stop after it may have become needless too.
    private void DropNeedless(int first, int last)
    {
        for (bool hasDropped = true; hasDropped;)
        {
            hasDropped = false;
            for (int stop = last; _steps[stop].Parent > first;)
            {
                int parent = _steps[stop].Parent;
                double before = _steps[stop].Cost;
                if (TryParent(_steps[parent].Parent, stop))
                {
                    hasDropped = true;
                    for (int later = last; later > stop; later = _steps[later].Parent)
                    {
                        _steps[later].Cost += _steps[stop].Cost - before;
                    }
                }
                else
                {
                    stop = parent;
                }
            }
        }
    }

    private bool TryParent(int parent, int stop)
    {
        double least = _graph.TravelWithoutZones(_metric.Length(_route[parent].Point, _route[stop].Point));
        if (!IsNoDearer(_steps[parent].Cost + least, _steps[stop].Cost))
        {
            return false;
        }

        double cost = Through(parent, stop);
        bool isBetter = IsNoDearer(cost, _steps[stop].Cost);
        _steps[stop] = isBetter ? new(parent, cost, Link: -1) : _steps[stop];
        return isBetter;
    }

    // What it costs to come to a stop straight from an earlier one.
    private double Through(int parent, int stop)
    {
        context.Counters.HopsTested++;
        context.Counters.PollAfter(Block.Size * Block.Size);
        return _steps[parent].Cost + TollAt(parent)
            + _graph.TravelWithin(double.PositiveInfinity, _route[parent], _route[stop], isFirstHop: parent == 0);
    }

    private double TollAt(int stop) => _graph.Toll(_route[stop].Id, isStart: stop == 0);

    // Moves the chosen stops, and their steps, to the front.
    private (double Length, double Cost) Compact()
    {
        int last = _route.Count - 1;
        for (int stop = last; stop > 0; stop = _steps[stop].Parent)
        {
            _steps[stop].IsKept = true;
        }

        (int kept, double length) = (0, 0);
        for (int stop = 1; stop <= last; stop++)
        {
            if (_steps[stop].IsKept)
            {
                length += _metric.Length(_route[kept].Point, _route[stop].Point);
                _route.Set(++kept, _route[stop]);
                _steps[kept] = _steps[stop];
            }
        }

        _route.Truncate(kept + 1);
        return (length, _graph.Has(Guarantees.CostIsLength) ? length : _steps[kept].Cost);
    }

    /// <summary>How the route comes to a stop: from which earlier one, at what cost, and by which link or -1.</summary>
    private record struct Step(int Parent, double Cost, long Link, bool IsKept = false);
}
