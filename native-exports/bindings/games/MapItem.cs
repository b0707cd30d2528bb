namespace FastOracle.Games;

/// <summary>A copy of an obstacle, a zone or a link.</summary>
public sealed class MapItem
{
    private readonly fo_map_item _native;

    internal MapItem(fo_map_item native, double[] numbers, byte[] cells, double[] factors)
    {
        _native = native;
        Numbers = numbers;
        Cells = cells;
        Factors = factors;
    }

    /// <summary>Which of the three it is.</summary>
    public MapItemKind Kind => _native.kind;

    /// <summary>Its layer.</summary>
    public int Layer => _native.layer;

    /// <summary>Whether it is switched on. A zone always is.</summary>
    public bool IsOn => _native.is_on != 0;

    /// <summary>The form of an obstacle or a zone.</summary>
    public ShapeKind Shape => _native.shape;

    /// <summary>The numbers of that shape, as they were given; none for a link.</summary>
    public ReadOnlyMemory<double> Numbers { get; }

    /// <summary>An occupancy grid's cells: 1 where one is occupied, and otherwise 0.</summary>
    public ReadOnlyMemory<byte> Cells { get; }

    /// <summary>A cost grid's factors, one for each cell.</summary>
    public ReadOnlyMemory<double> Factors { get; }

    /// <summary>The factor of a zone that is no grid; otherwise 1.</summary>
    public double Factor => _native.factor;

    /// <summary>The id of the point that a link leaves; otherwise -1.</summary>
    public long From => _native.from;

    /// <summary>The id of the point that a link arrives at; otherwise -1.</summary>
    public long To => _native.to;

    /// <summary>A link's cost; otherwise 0.</summary>
    public double Cost => _native.cost;
}
