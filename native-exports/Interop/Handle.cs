namespace FastOracle.Native;

/// <summary>What a token stands for.</summary>
internal abstract class Handle
{
    public nuint Token { get; set; }
}
