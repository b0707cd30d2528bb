using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>
/// Finds the map's items by their ids. An id is a place in this table, and above that how often the place was used
/// before, so the id of an item that was removed never names a later one.
/// </summary>
internal sealed unsafe class ItemTable(NativeHeap heap) : IDisposable
{
    public const int MostItems = 1 << PlaceBits;

    private const int PlaceBits = 30;

    private readonly FreeIds _free = new(heap);
    private NativeList<Place> _places = new(heap);

    /// <summary>How many places there are, some of them free.</summary>
    public int Count => _places.Count;

    /// <summary>The item in a place, or null.</summary>
    public ItemHeader* this[int place] => _places[place].Item;

    public static int PlaceOf(long id) => (int)(id & (MostItems - 1));

    /// <summary>The id of the item in a place, or that its next item will get.</summary>
    public long IdAt(int place) => _places[place].Id;

    /// <summary>The item with an id, or null.</summary>
    public ItemHeader* Find(long id) => PlaceOf(id) < Count && IdAt(PlaceOf(id)) == id ? this[PlaceOf(id)] : null;

    /// <summary>Makes sure that the next <see cref="Add"/> cannot fail, nor that item's removal.</summary>
    public void Reserve()
    {
        if (Count == MostItems && _free.Count == 0)
        {
            throw new ArgumentException($"A map holds at most {MostItems} items.");
        }

        _places.Room(1);
        _free.Reserve(Math.Min(Count, MostItems - 1));
    }

    /// <summary>Gives an item its id: the one that it holds, for a loaded item, or else a new one.</summary>
    public void Add(ItemHeader* item)
    {
        if (item->Id < 0)
        {
            if (_free.Count == 0)
            {
                _places.Add(new() { Id = Count });
            }

            item->Id = IdAt(_free.Count > 0 ? _free.TakeLowest() : Count - 1);
        }

        _places[PlaceOf(item->Id)].Item = item;
    }

    public void Remove(ItemHeader* item)
    {
        _places[PlaceOf(item->Id)] = new() { Id = (item->Id + MostItems) & long.MaxValue };
        _free.Add(PlaceOf(item->Id));
    }

    /// <summary>On loading: appends a place with its id. Once the items are in, call <see cref="FindFree"/>.</summary>
    public void AddPlace(long id)
    {
        Reserve();
        _places.Add(new() { Id = id });
    }

    public void FindFree()
    {
        for (int place = 0; place < Count; place++)
        {
            if (this[place] == null)
            {
                _free.Add(place);
            }
        }
    }

    /// <summary>Lists the items, in the order in which they were added.</summary>
    public Span<Listed> InOrder(Arena arena)
    {
        var items = new NativeList<Listed>(arena);
        foreach (Place place in _places.Span)
        {
            if (place.Item != null)
            {
                items.Add(new(place.Item));
            }
        }

        items.Span.SortAscending();
        return items.Span;
    }

    public void Dispose()
    {
        _places.Dispose();
        _free.Dispose();
    }

    internal readonly struct Listed(ItemHeader* item) : IComparable<Listed>
    {
        public ItemHeader* Item => item;

        public int CompareTo(Listed other) => item->Added.CompareTo(other.Item->Added);
    }

    private struct Place
    {
        public long Id;
        public ItemHeader* Item;
    }
}
