namespace FastOracle.Games;

/// <summary>A copy of an obstacle, a zone or a link.</summary>
public sealed class MapItem
{
    private readonly fo_map_item _native;

    internal MapItem(fo_map_item native, double[] numbers, byte[] cells)
    {
        _native = native;
        Numbers = numbers;
        Cells = cells;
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

    /// <summary>A grid's cells: 1 where one is occupied, and otherwise 0.</summary>
    public ReadOnlyMemory<byte> Cells { get; }

    /// <summary>A zone's factor; otherwise 1.</summary>
    public double Factor => _native.factor;

    /// <summary>The id of the point that a link leaves; otherwise -1.</summary>
    public long From => _native.from;

    /// <summary>The id of the point that a link arrives at; otherwise -1.</summary>
    public long To => _native.to;

    /// <summary>A link's cost; otherwise 0.</summary>
    public double Cost => _native.cost;
}
