using FastOracle.Graphs;

namespace FastOracle.Prepared;

/// <summary>The options that decide which hops a prepared graph has, and what they cost.</summary>
/// <param name="Radius">The longest hop.</param>
/// <param name="Neighbours">The count of a rule of nearest neighbours, or 0.</param>
internal sealed record PreparedKey(double Radius, int Neighbours = 0)
{
    public double Clearance { get; init; }

    public double Power { get; init; } = 1;

    public double HopCost { get; init; }

    public uint IgnoredLayers { get; init; }

    public double[] LayerWeights { get; init; } = [];

    /// <summary>The same as a query's options, but for the neighbours, which must be found first.</summary>
    public QueryOptions Options => new()
    {
        Clearance = Clearance,
        Power = Power,
        HopCost = HopCost,
        IgnoreLayers = IgnoredLayers,
        LayerWeights = LayerWeights,
    };

    /// <summary>Whether it has nothing but a radius and neighbours.</summary>
    public bool IsPlain => Names(new(Radius, Neighbours));

    /// <summary>Whether both name one graph.</summary>
    public bool Names(PreparedKey other) =>
        (Radius, Neighbours, Clearance, Power, HopCost, IgnoredLayers)
            == (other.Radius, other.Neighbours, other.Clearance, other.Power, other.HopCost, other.IgnoredLayers)
        && HasWeights(other.LayerWeights);

    /// <summary>Whether a query has these options, and perhaps others besides.</summary>
    public bool Names(in HopRules rules) =>
        Radius == rules.Radius && Neighbours == (rules.Neighbourhoods?.Count ?? 0) && Clearance == rules.Map.Clearance
        && PricesLike(rules);

    /// <summary>Whether a hop that both have costs a query the same, what is stored with the points aside.</summary>
    public bool PricesLike(in HopRules rules) =>
        Power == rules.Power && HopCost == rules.HopCost && IgnoredLayers == rules.Map.IgnoredLayers
        && (LayerWeights.Length + rules.Map.Weights.Length == 0 || HasWeights(rules.Map.Weights));

    /// <summary>Whether a query's options leave it no hop that this lacks, and none that costs it less.</summary>
    public bool IsLooserThan(in HopRules rules)
    {
        bool isLooser = Radius >= rules.Radius && (Neighbours == 0 || Neighbours == rules.Neighbourhoods?.Count)
            && Clearance <= rules.Map.Clearance && Power == rules.Power && HopCost <= rules.HopCost
            && IgnoredLayers == rules.Map.IgnoredLayers;
        for (int layer = 0; layer < Math.Max(rules.Map.Weights.Length, LayerWeights.Length); layer++)
        {
            isLooser &= At(LayerWeights, layer) <= At(rules.Map.Weights, layer);
        }

        return isLooser;
    }

    /// <summary>What the extra cost of a layer's zones is multiplied by.</summary>
    public double WeightOf(int layer) => (IgnoredLayers & (1u << layer)) != 0 ? 0 : At(LayerWeights, layer);

    private static double At(ReadOnlySpan<double> weights, int layer) => layer < weights.Length ? weights[layer] : 1;

    private bool HasWeights(ReadOnlySpan<double> weights)
    {
        for (int layer = 0; layer < Math.Max(weights.Length, LayerWeights.Length); layer++)
        {
            if (At(weights, layer) != At(LayerWeights, layer))
            {
                return false;
            }
        }

        return true;
    }
}
