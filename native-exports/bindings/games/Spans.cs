namespace FastOracle.Games;

internal static class Spans
{
    /// <summary>
    /// For <c>fixed</c>: the first item, or null if there is none. The span's own method for this cannot be called on
    /// Debian's Mono, whose class library declares it with another signature.
    /// </summary>
    public static ref T First<T>(this ReadOnlySpan<T> span) =>
        ref MemoryMarshal.GetReference(span.IsEmpty ? default : span);
}
