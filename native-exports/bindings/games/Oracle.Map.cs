using static FastOracle.Games.Errors;

namespace FastOracle.Games;

// The map's items share one run of ids, apart from those of the points. An id is never given out twice.
public sealed unsafe partial class Oracle
{
    /// <summary>Adds a shape that no hop may touch, and returns its id. It is on.</summary>
    public long AddObstacle(ShapeKind kind, ReadOnlySpan<double> numbers, MapOptions? options = null)
    {
        fo_map_options native = MapOptions.ToNative(options);
        long id;
        fixed (double* first = &numbers.First())
        {
            Finish(fo_oracle_add_obstacle(Token, kind, first, numbers.Length, &native, &id));
        }

        return id;
    }

    /// <summary>Switching one off drops the radii prepared while it was on, unless they are kept.</summary>
    public void SwitchObstacle(long id, bool on) => Finish(fo_oracle_switch_obstacle(Token, id, on ? 1 : 0));

    /// <summary>Removes an obstacle or an occupancy grid.</summary>
    public void RemoveObstacle(long id) => Finish(fo_oracle_remove_obstacle(Token, id));

    /// <summary>Adds a shape in which each unit of length costs the factor, 1 or more, and returns its id.</summary>
    public long AddZone(ShapeKind kind, ReadOnlySpan<double> numbers, double factor, MapOptions? options = null)
    {
        fo_map_options native = MapOptions.ToNative(options);
        long id;
        fixed (double* first = &numbers.First())
        {
            Finish(fo_oracle_add_zone(Token, kind, first, numbers.Length, factor, &native, &id));
        }

        return id;
    }

    /// <summary>Removes a zone or a cost grid.</summary>
    public void RemoveZone(long id) => Finish(fo_oracle_remove_zone(Token, id));

    /// <summary>Adds a one-way hop between two points, whatever the radius and obstacles, and returns its id.</summary>
    public long AddLink(long from, long to, double cost, MapOptions? options = null)
    {
        fo_map_options native = MapOptions.ToNative(options);
        long id;
        Finish(fo_oracle_add_link(Token, from, to, cost, &native, &id));
        return id;
    }

    /// <summary>To switch one on drops the radii prepared while it was off, unless they are kept.</summary>
    public void SwitchLink(long id, bool on) => Finish(fo_oracle_switch_link(Token, id, on ? 1 : 0));

    /// <summary>Removes a link. It also goes when either of its points is removed.</summary>
    public void RemoveLink(long id) => Finish(fo_oracle_remove_link(Token, id));

    /// <summary>The ids of all obstacles, zones and links, in the order in which they were added.</summary>
    public long[] GetMapIds()
    {
        long count = 0;
        long[] ids;
        do
        {
            ids = new long[count];
            fixed (long* first = ids)
            {
                Finish(fo_oracle_get_map_ids(Token, first, ids.Length, &count));
            }
        }
        while (count > ids.Length);

        Array.Resize(ref ids, (int)count);
        return ids;
    }

    /// <summary>A copy of an obstacle, a zone or a link.</summary>
    public MapItem GetMapItem(long id)
    {
        var item = new fo_map_item { size = sizeof(fo_map_item) };
        Finish(fo_oracle_get_map_item(Token, id, null, 0, null, 0, &item));
        var numbers = new double[item.number_count];
        var cells = new byte[item.cell_count];
        fixed (double* firstNumber = numbers)
        fixed (byte* firstCell = cells)
        {
            Finish(fo_oracle_get_map_item(Token, id, firstNumber, numbers.Length, firstCell, cells.Length, &item));
        }

        var factors = new double[item.factor_count];
        if (factors.Length > 0)
        {
            fixed (double* first = factors)
            {
                Finish(fo_oracle_get_factors(Token, id, first, factors.Length, &item.factor_count));
            }
        }

        return new MapItem(item, numbers, cells, factors);
    }
}
