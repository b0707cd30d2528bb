namespace FastOracle.Native;

/// <summary>The allocator that the host supplied.</summary>
internal sealed unsafe class HostAllocator(
    delegate* unmanaged<void*, nuint, nuint, void*> allocate,
    delegate* unmanaged<void*, void*, nuint, void> deallocate,
    void* context) : IAllocator
{
    public nint Allocate(nuint bytes, nuint alignment)
    {
        nint memory = (nint)allocate(context, bytes, alignment);
        if (((nuint)memory & (alignment - 1)) != 0)
        {
            Deallocate(memory, bytes);
            throw new ArgumentException($"options->allocate gave memory that is not aligned to {alignment} bytes.");
        }

        return memory;
    }

    public void Deallocate(nint memory, nuint bytes) => deallocate(context, (void*)memory, bytes);
}
