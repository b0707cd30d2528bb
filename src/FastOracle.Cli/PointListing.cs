using FastOracle.Cli.Arguments;
using FastOracle.Formats.Results;

namespace FastOracle.Cli;

/// <summary>Writes points as rows: the row number, the name, the coordinates, then a verb's own columns.</summary>
internal sealed class PointListing : IDisposable
{
    private readonly Dataset _data;
    private readonly RowWriter _rows;
    private readonly Cell[] _cells;
    private readonly double[] _point;
    private readonly int _firstAxis;
    private readonly int _axes;
    private readonly bool _wrapsLongitude;

    public PointListing(Dataset data, ResultFormat format, Stream output, params string[] more)
        : this(data, format, output, [], more)
    {
    }

    /// <summary>Lists the stops of some routes, which the formats of maps also draw.</summary>
    public PointListing(Dataset data, ResultFormat format, Stream output, RouteLine[] routes, string[] more)
    {
        string[] axisNames = format == ResultFormat.Table && data.IsWide ? [] : data.AxisNames;
        string[] columns = ["row", .. data.Names is null ? [] : (string[])["name"], .. axisNames, .. more];
        (_data, _cells, _point) = (data, new Cell[columns.Length], new double[data.Dimension]);
        (_firstAxis, _axes) = (data.Names is null ? 1 : 2, axisNames.Length);
        _wrapsLongitude = format is ResultFormat.GeoJson or ResultFormat.Gpx or ResultFormat.Kml
            && data.SphereRadius > 0;
        int[] axes = [.. Enumerable.Range(_firstAxis, _axes)];
        if (data.SphereRadius > 0)
        {
            Array.Reverse(axes);
        }
        else if (data.NorthingFirst && format is (ResultFormat.GeoJson or ResultFormat.Ply))
        {
            axes = Swapped(axes);
            routes = Array.ConvertAll(routes, route =>
                route with { Stops = [.. route.Stops.Select(Swapped)], Seams = new(Swapped([.. data.Periods])) });
        }

        var layer = new Layer(axes, data.SphereRadius, data.System, routes);
        _rows = RowWriter.Create(format, output, columns, layer);
    }

    /// <summary>Writes a whole list of points with their distances.</summary>
    public static void Write(Dataset data, ResultFormat format, Stream output, PointList list, Unit unit)
    {
        using var listing = new PointListing(data, format, output, "distance");
        for (int i = 0; i < list.Ids.Length; i++)
        {
            double distance = unit.For(format, list.Distances[i]);
            listing.Write(list.Ids[i], format == ResultFormat.Ply && double.IsInfinity(distance) ? -1 : distance);
        }

        listing.Finish();
    }

    public void Write(long id, params ReadOnlySpan<Cell> more)
    {
        _data.Oracle.GetPoint(id, _point);
        WriteAt(id, _point, more);
    }

    /// <summary>Writes a place, whose id is -1 if it is not among the points.</summary>
    public void WriteAt(long id, double[] point, params ReadOnlySpan<Cell> more)
    {
        _cells[0] = id < 0 ? default(Cell) : id;
        _cells[1] = id < 0 ? null : _data.Names?[id];
        for (int axis = 0; axis < _axes; axis++)
        {
            _cells[_firstAxis + axis] = _wrapsLongitude ? MapLines.Wrap(point[axis]) : point[axis];
        }

        more.CopyTo(_cells.AsSpan(_firstAxis + _axes));
        _rows.Write(_cells);
    }

    public void Finish() => _rows.Finish();

    public void Dispose() => _rows.Dispose();

    // The formats of maps have x first.
    private static T[] Swapped<T>(T[] axes) => [axes[1], axes[0], .. axes[2..]];
}
