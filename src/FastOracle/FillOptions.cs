namespace FastOracle;

/// <summary>How <see cref="Oracle.Fill"/> works.</summary>
public readonly struct FillOptions
{
    /// <summary>The points are for queries that have this <see cref="QueryOptions.Clearance"/>.</summary>
    public double Clearance { get; init; }

    /// <summary>The layers whose obstacles do not count, such as doors: bit n stands for layer n.</summary>
    public uint IgnoreLayers { get; init; }

    /// <summary>Hears how far the work has come, and can cancel it.</summary>
    public ProgressCallback? Progress { get; init; }

    /// <summary>Cancels the work from another thread.</summary>
    public CancellationToken Cancellation { get; init; }

    internal unsafe int* CancelFlag { get; init; }
}
