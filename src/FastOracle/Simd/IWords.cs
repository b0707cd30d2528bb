namespace FastOracle.Simd;

/// <summary>
/// A vector of 32-bit lanes of one width, for searches in fixed point. A lane is an unsigned number or, for the
/// operations that say so, a float. Every operation works lane by lane, and rounds the same way on every CPU.
/// </summary>
internal unsafe interface IWords<TSelf> where TSelf : struct, IWords<TSelf>
{
    static abstract int Count { get; }

    /// <summary>Each lane's number.</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf Of(uint value);

    static abstract TSelf Load(uint* source);

    static abstract void Store(uint* target, TSelf value);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract uint MinAcross(TSelf a);

    /// <summary>a &lt; b ? x : y.</summary>
    static abstract TSelf IfBelow(TSelf a, TSelf b, TSelf x, TSelf y);

    /// <summary>A bit for each lane where a is less than b.</summary>
    static abstract uint Below(TSelf a, TSelf b);

    /// <summary>A bit for each lane where a is at most b.</summary>
    static abstract uint AtMost(TSelf a, TSelf b);

    /// <summary>Whether some lane is not 0.</summary>
    static abstract bool IsAny(TSelf a);

    /// <summary>The lanes, taken as signed, as floats.</summary>
    static abstract TSelf ToFloats(TSelf a);

    static abstract TSelf OfFloat(float value);

    static abstract TSelf AddFloats(TSelf a, TSelf b);

    static abstract TSelf SubtractFloats(TSelf a, TSelf b);

    static abstract TSelf MultiplyFloats(TSelf a, TSelf b);

    static abstract TSelf SqrtOfFloats(TSelf a);

    /// <summary>Some values, but all ones in the lanes where the float a exceeds b.</summary>
    static abstract TSelf OnesIfAbove(TSelf a, TSelf b, TSelf values);

    /// <summary>Rounds toward zero. Beyond 2^31 the result differs between CPUs.</summary>
    static abstract TSelf Truncate(TSelf floats);
}
