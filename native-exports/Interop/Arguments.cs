using System.Text;

namespace FastOracle.Native;

/// <summary>Checks C's pointers and counts, and turns them into references and spans.</summary>
internal static unsafe class Arguments
{
    private static readonly UTF8Encoding s_strictUtf8 = new(false, throwOnInvalidBytes: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Array<T>(T* first, long count, string name)
        where T : unmanaged => Rows(first, count, 1, name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Rows<T>(T* first, long count, int width, string name)
        where T : unmanaged
    {
        if ((ulong)count > int.MaxValue || count * width > int.MaxValue)
        {
            RefuseCount(count, int.MaxValue / Math.Max(width, 1), name);
        }

        int length = (int)count * width;
        if (length != 0)
        {
            Require(first, name);
        }

        return new Span<T>(first, length);
    }

    /// <summary>An array to fill, which may be larger than a span can be.</summary>
    public static Span<T> Room<T>(T* first, long capacity, string name)
        where T : unmanaged => Array(first, Math.Min(capacity, int.MaxValue), name);

    /// <summary>An array to fill if it is not null.</summary>
    public static Span<T> OptionalRoom<T>(T* first, long capacity, string name)
        where T : unmanaged => first == null ? default : Room(first, capacity, name);

    /// <summary>The address of a span that never moves, for C to keep. Null if the span is empty.</summary>
    public static T* AddressOf<T>(ReadOnlySpan<T> unmoving)
        where T : unmanaged => unmoving.IsEmpty ? null : (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(unmoving));

    public static UnmanagedMemoryStream Buffer(byte* buffer, long bytes, FileAccess access)
    {
        if (bytes < 0 || (nuint)buffer + (nuint)bytes < (nuint)buffer)
        {
            throw new ArgumentException($"The size of buffer cannot be {bytes}.");
        }

        Require(buffer, nameof(buffer));
        return new UnmanagedMemoryStream(buffer, access == FileAccess.Read ? bytes : 0, bytes, access);
    }

    public static string Text(byte* text, string name)
    {
        Require(text, name);
        try
        {
            return s_strictUtf8.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text));
        }
        catch (DecoderFallbackException)
        {
            throw new ArgumentException($"{name} is not valid UTF-8.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(void* pointer, string name)
    {
        if (pointer == null)
        {
            RefuseNull(name);
        }
    }

    private static void RefuseNull(string name) => throw new ArgumentException($"{name} is null.");

    private static void RefuseCount(long count, int most, string name) =>
        throw new ArgumentException($"The count of {name} must be from 0 to {most}, but is {count}.");
}
