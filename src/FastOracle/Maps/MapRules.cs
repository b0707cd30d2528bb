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

        if (options.KeepOutSpheres.IsEmpty && options.KeepOutBoxes.IsEmpty)
        {
            return;
        }

        var shapes = new NativeList<nint>(arena);
        Add(ShapeKind.Ball, options.KeepOutSpheres, set.Metric.GivenDimension + 1);
        Add(ShapeKind.Box, options.KeepOutBoxes, 2 * set.Metric.Dimension);
        OwnShapes = ShapeTree.Create(shapes.Span, set.Tree.GetExtent(), arena, arena);

        void Add(ShapeKind kind, ReadOnlySpan<double> rows, int size)
        {
            for (; !rows.IsEmpty; rows = rows[size..])
            {
                shapes.Add((nint)Shape.Create(set.Metric, new(kind, rows[..size]), arena, arena));
            }
        }
    }

    public double Clearance { get; }

    public uint IgnoredLayers { get; }

    /// <summary>The query's own keep-out shapes, or null.</summary>
    public ShapeTree* OwnShapes { get; }

    /// <summary>Whether the obstacles are just those that the map has on.</summary>
    public bool IsAsStored => OwnShapes == null && Clearance == 0 && IgnoredLayers == 0;

    /// <summary>No layer's weight is larger.</summary>
    public double WeightCeiling => _weightCount == 0 ? 1 : Map.MostFactor;

    /// <summary>What the extra cost of a layer's zones is multiplied by.</summary>
    public double WeightOf(int layer) =>
        (IgnoredLayers & (1u << layer)) != 0 ? 0 : layer < _weightCount ? _weights[layer] : 1;
}
