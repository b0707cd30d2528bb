using FastOracle.Geometry;

namespace FastOracle.Formats;

/// <summary>What an oracle stores with each point besides its place.</summary>
internal enum ValueRole
{
    Cost,
    Range,
    Categories,
}

/// <summary>A column with a value for each point.</summary>
/// <param name="Name">Its name, or its number from 1.</param>
/// <param name="Role">What the values are.</param>
internal sealed record ValueColumn(string Name, ValueRole Role)
{
    /// <summary>What an empty cell means.</summary>
    public double Default => Role == ValueRole.Range ? 1 : 0;

    /// <summary>What is wrong with a value, or null.</summary>
    public string? Fault(double value) => Role switch
    {
        ValueRole.Categories when value is not (>= 0 and <= uint.MaxValue) || !double.IsInteger(value) =>
            "categories are a whole number from 0 to 4294967295",
        _ when value is >= 0 and <= Metric.Largest => null,
        _ => $"a {(Role == ValueRole.Cost ? "cost" : "range")} must be from 0 to {Metric.Largest:0e0}",
    };
}
