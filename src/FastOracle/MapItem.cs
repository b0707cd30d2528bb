namespace FastOracle;

/// <summary>The form of an obstacle or a zone. Every shape is closed: its edge belongs to it.</summary>
public enum ShapeKind
{
    /// <summary>A centre, then a radius. On a sphere it is a cap, whose radius runs along the surface.</summary>
    Ball,

    /// <summary>The low corner, then the high one. It may be flat. Not on a sphere.</summary>
    Box,

    /// <summary>
    /// Vertices of two numbers each, in order. A pair of NaN starts another ring, and inside is by the even-odd rule.
    /// It lies in the first two axes and has no end along the others. On a sphere its edges are great circles, and each
    /// ring encloses its smaller side.
    /// </summary>
    Polygon,

    /// <summary>
    /// What <see cref="Oracle.AddOccupancyGrid"/> and <see cref="Oracle.AddCostGrid"/> make: the low corner, a cell's
    /// size, then the count of cells along each axis.
    /// </summary>
    Grid,

    /// <summary>
    /// A geometry as a GIS draws it: vertices of x, then y. A pair of NaN starts another ring, and a pair of positive
    /// infinity another part. Inside a part is by the even-odd rule, and the shape is the union of its parts. A line is
    /// a ring that goes there and back. On a sphere the longitude comes first, edges are straight in longitude and
    /// latitude (to within 1 m on the Earth), and inside is what lies inside in that plane, whatever its size.
    /// </summary>
    Geometry,
}

/// <summary>What an id of the map names.</summary>
public enum MapItemKind
{
    /// <summary>A shape that no hop may touch.</summary>
    Obstacle,

    /// <summary>A shape in which length costs more.</summary>
    Zone,

    /// <summary>A one-way hop between two points, at a cost of its own.</summary>
    Link,
}

/// <summary>How an obstacle, a zone or a link is added.</summary>
public readonly struct MapOptions
{
    /// <summary>
    /// Its layer, from 0 to 31. A query can ignore a layer, or weigh its zones: see
    /// <see cref="QueryOptions.IgnoreLayers"/> and <see cref="QueryOptions.LayerWeights"/>.
    /// </summary>
    public int Layer { get; init; }
}

/// <summary>A copy of an obstacle, a zone or a link.</summary>
public sealed class MapItem
{
    internal MapItem()
    {
    }

    /// <summary>Which of the three it is.</summary>
    public MapItemKind Kind { get; internal init; }

    /// <summary>Its layer.</summary>
    public int Layer { get; internal init; }

    /// <summary>Whether it is switched on. A zone always is.</summary>
    public bool IsOn { get; internal init; }

    /// <summary>The form of an obstacle or a zone.</summary>
    public ShapeKind Shape { get; internal init; }

    /// <summary>The numbers of that shape, as they were given; none for a link.</summary>
    public ReadOnlyMemory<double> Numbers { get; internal init; }

    /// <summary>An occupancy grid's cells: 1 where one is occupied, and otherwise 0.</summary>
    public ReadOnlyMemory<byte> Cells { get; internal init; }

    /// <summary>A cost grid's factors, one for each cell.</summary>
    public ReadOnlyMemory<double> Factors { get; internal init; }

    /// <summary>The factor of a zone that is no grid; otherwise 1.</summary>
    public double Factor { get; internal init; } = 1;

    /// <summary>The id of the point that a link leaves; otherwise -1.</summary>
    public long From { get; internal init; } = Oracle.NoId;

    /// <summary>The id of the point that a link arrives at; otherwise -1.</summary>
    public long To { get; internal init; } = Oracle.NoId;

    /// <summary>A link's cost; otherwise 0.</summary>
    public double Cost { get; internal init; }
}
