namespace FastOracle.Simd;

/// <summary>
/// A vector of doubles of one width. Every operation works lane by lane and rounds as the scalar one does, so a kernel
/// gives the same bits at any width. No comparison returns a vector, which keeps AVX-512's masks in their registers.
/// A comparison with NaN is false; <see cref="Min"/> and <see cref="Max"/> of NaN differ between CPUs.
/// </summary>
internal unsafe interface IVector<TSelf> where TSelf : struct, IVector<TSelf>
{
    static abstract int Count { get; }

    /// <summary>Each lane's number plus 2^52, which leaves that number in the double's lowest bits.</summary>
    static abstract TSelf Places { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>Subtracts a vector in memory. It is one instruction, where a load and a subtraction stay two.</summary>
    static abstract TSelf Minus(TSelf a, double* b);

    static abstract TSelf Of(double value);

    static abstract TSelf Load(double* source);

    /// <summary>Widens <see cref="Count"/> whole numbers.</summary>
    static abstract TSelf Load(ushort* source);

    static abstract void Store(double* target, TSelf value);

    /// <summary>Rounds toward zero, to <see cref="Count"/> integers. Each lane must be from 0 to under 2^31.</summary>
    static abstract void Store(uint* target, TSelf value);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Ceiling(TSelf a);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract double MinAcross(TSelf a);

    static abstract double MaxAcross(TSelf a);

    /// <summary>A bit for each lane where a &lt; b.</summary>
    static abstract uint Below(TSelf a, TSelf b);

    /// <summary>A bit for each lane where a &lt;= b.</summary>
    static abstract uint AtMost(TSelf a, TSelf b);

    /// <summary>A bit for each lane where a &lt;= b and c &lt; d.</summary>
    static abstract uint AtMostAndBelow(TSelf a, TSelf b, TSelf c, TSelf d);

    /// <summary>a &lt; b ? x : y.</summary>
    static abstract TSelf IfBelow(TSelf a, TSelf b, TSelf x, TSelf y);

    /// <summary>a &lt;= b ? x : y.</summary>
    static abstract TSelf IfAtMost(TSelf a, TSelf b, TSelf x, TSelf y);

    /// <summary>Doubles whose lowest eight bits are replaced by those of some <see cref="Places"/>.</summary>
    static abstract TSelf WithPlaces(TSelf a, TSelf places);

    /// <summary>x in the lanes whose bit is set, y in the others.</summary>
    static abstract TSelf IfSet(uint bits, TSelf x, TSelf y);
}
