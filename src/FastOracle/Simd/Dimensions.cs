namespace FastOracle.Simd;

/// <summary>A number of coordinates that the compiler may know.</summary>
internal interface IDimension
{
    /// <summary>2 or 3; 0 where the number is known only at run time.</summary>
    static abstract int Fixed { get; }
}

internal readonly struct TwoAxes : IDimension
{
    public static int Fixed => 2;
}

internal readonly struct ThreeAxes : IDimension
{
    public static int Fixed => 3;
}

internal readonly struct AnyAxes : IDimension
{
    public static int Fixed => 0;
}
