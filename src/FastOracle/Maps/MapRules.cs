using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>
/// How one query takes the map, and the shapes that it brings itself. It never changes during a call.
/// </summary>
internal readonly unsafe struct MapRules
{
    private readonly double* _weights;
    private readonly int _weightCount;

    /// <summary>Takes checked options. What it keeps of them lies in the arena.</summary>
    public MapRules(PointSet set, Arena arena, in QueryOptions options)
    {
        Clearance = options.Clearance;
        IgnoredLayers = options.IgnoreLayers;
        if (!options.LayerWeights.IsEmpty)
        {
            _weights = arena.Copy(options.LayerWeights);
            _weightCount = options.LayerWeights.Length;
        }

        if (!options.KeepOutSpheres.IsEmpty || !options.KeepOutBoxes.IsEmpty)
        {
            OwnShapes = KeepOutShapes.Create(set, options.KeepOutSpheres, options.KeepOutBoxes, arena);
        }
    }

    public double Clearance { get; init; }

    public uint IgnoredLayers { get; }

    /// <summary>Shapes that came on after this time of the map's clock do not count.</summary>
    public long AsOf { get; init; } = long.MaxValue;

    /// <summary>The weights of the first so many layers.</summary>
    public ReadOnlySpan<double> Weights => new(_weights, _weightCount);

    /// <summary>The query's own keep-out shapes, or null.</summary>
    public KeepOutShapes* OwnShapes { get; }

    /// <summary>Whether the clearance and the ignored layers say all about how it takes the map.</summary>
    public bool BringsNoLists => OwnShapes == null && _weightCount == 0 && AsOf == long.MaxValue;

    /// <summary>No layer's weight is larger.</summary>
    public double WeightCeiling => _weightCount == 0 ? 1 : Map.MostFactor;

    /// <summary>What the extra cost of a layer's zones is multiplied by.</summary>
    public double WeightOf(int layer) =>
        (IgnoredLayers & (1u << layer)) != 0 ? 0 : layer < _weightCount ? _weights[layer] : 1;
}
