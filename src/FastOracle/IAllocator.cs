namespace FastOracle;

/// <summary>Supplies the native memory of an oracle and its searchers. It may be called from several threads.</summary>
public interface IAllocator
{
    /// <summary>Returns <paramref name="bytes"/> bytes at a multiple of <paramref name="alignment"/>, or 0.</summary>
    nint Allocate(nuint bytes, nuint alignment);

    /// <summary>Takes back what <see cref="Allocate"/> gave for the same number of bytes.</summary>
    void Deallocate(nint memory, nuint bytes);
}
