using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastOracle.Simd;

/// <summary>Makes something whose kernels are compiled for one vector width and one dimension.</summary>
internal interface ISpecializable<out TResult>
{
    TResult Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension;
}

/// <summary>
/// The width and dimension that an oracle's kernels run at. A dimension of 0 asks for the general ones.
/// </summary>
internal readonly record struct Specialization(int VectorBits, int Dimension)
{
    /// <summary>The widest vectors that this process can use.</summary>
    public static int WidestBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    // Under the JIT any width runs, in software if need be, so tests can compare all three on any CPU. A native build
    // holds only the widest that it was compiled for.
    public TResult Create<TFactory, TResult>(TFactory factory) where TFactory : struct, ISpecializable<TResult>
    {
        if (RuntimeFeature.IsDynamicCodeCompiled ? VectorBits == 512 : Vector512.IsHardwareAccelerated)
        {
            return Create<TFactory, TResult, Lanes512>(factory);
        }

        return (RuntimeFeature.IsDynamicCodeCompiled ? VectorBits == 256 : Vector256.IsHardwareAccelerated)
            ? Create<TFactory, TResult, Lanes256>(factory)
            : Create<TFactory, TResult, Lanes128>(factory);
    }

    /// <summary>Asks for a cache line ahead of its use, where the CPU has a way to ask.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>The same for a run of memory, in pairs of lines.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void Prefetch(void* start, int bytes)
    {
        for (int at = 0; at < bytes; at += 128)
        {
            Prefetch((byte*)start + at);
            Prefetch((byte*)start + at + 64);
        }
    }

    private TResult Create<TFactory, TResult, TV>(TFactory factory)
        where TFactory : struct, ISpecializable<TResult>
        where TV : struct, IVector<TV> => Dimension switch
        {
            2 => factory.Create<TV, TwoAxes>(),
            3 => factory.Create<TV, ThreeAxes>(),
            _ => factory.Create<TV, AnyAxes>(),
        };
}
