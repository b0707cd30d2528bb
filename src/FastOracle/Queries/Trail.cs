using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Blocks;

namespace FastOracle.Queries;

/// <summary>
/// The route so far of a search that pauses. Each slice adds to it only the stops that are new, and a change has it
/// checked again only if that concerns one of them, so a slice's time does not grow with the route.
/// </summary>
internal sealed class Trail(SearchContext context, RouteBuffer route, RouteFinisher finisher)
{
    private readonly RouteBuffer _route = route;
    private readonly ChangeLog _changes = context.Set.Changes;
    private HashTable<int> _places; // for each id that is or was a stop, its last index plus one
    private (long Version, long Calls, long Ids) _seen;

    public void Start()
    {
        _places = new(context.CallMemory);
        _seen = (context.Set.Version, _changes.Calls, _changes.Count);
    }

    /// <summary>Takes note of the stops from an index on.</summary>
    public void NoteFrom(int index)
    {
        for (; index < _route.Count; index++)
        {
            if (!_route[index].IsFree)
            {
                _places.At(_route[index].Id) = index + 1;
            }
        }
    }

    /// <summary>Has the leg that starts at an index end at a label, keeping as much of it as leads there.</summary>
    public void LeadTo(LabelStore labels, LabelRef end, int legStart)
    {
        LabelRef fork = end;
        while (!labels[fork].Parent.IsNone && PlaceOf(labels[fork].Stop.Id) < legStart)
        {
            fork = labels[fork].Parent;
        }

        int added = labels[fork].Parent.IsNone ? legStart + 1 : PlaceOf(labels[fork].Stop.Id) + 1;
        if (labels[fork].Parent.IsNone && labels[fork].Stop.Id != _route[legStart].Id)
        {
            // Another of several sources is now the nearer.
            _route.Set(legStart, labels[fork].Stop);
            _places.At(_route[legStart].Id) = legStart + 1;
        }

        _route.Truncate(added);
        labels.TraceBack(end, _route, until: fork);
        NoteFrom(finisher.FinishLeg(legStart, added));
    }

    /// <summary>After a pause: has the route checked again, if a change may have broken it.</summary>
    public void Resume()
    {
        (long version, long calls, long ids) = _seen;
        _seen = (context.Set.Version, _changes.Calls, _changes.Count);
        if (_seen.Version - version != _seen.Calls - calls)
        {
            // The map or the values have changed, and with them perhaps what a hop costs.
            _route.DoubtFrom(0);
            return;
        }

        bool isConcerned = _seen.Ids - ids > Math.Min(ChangeLog.Size, _route.Checked);
        for (; ids < _seen.Ids && !isConcerned; ids++)
        {
            isConcerned = _places[_changes.IdAt(ids)] != 0;
        }

        _route.Checked = isConcerned ? 0 : _route.Checked;
    }

    private int PlaceOf(int id) =>
        _places[id] - 1 is >= 0 and int index && index < _route.Count && _route[index].Id == id ? index : -1;
}
