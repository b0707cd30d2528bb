namespace FastOracle.Indexing;

/// <summary>
/// Names a child of the tree by where it hangs: its parent's number, and its place among that node's eight children.
/// The parent holds the child's box, so this leads to both the box and the child.
/// </summary>
/// <param name="Packed">Eight times the parent's number, plus the place. Vector code writes these.</param>
internal readonly record struct ChildRef(int Packed)
{
    [MethodImpl(AggressiveInlining)]
    public ChildRef(int parent, int place)
        : this((parent << Node.Shift) + place)
    {
    }

    /// <summary>Where the root hangs.</summary>
    public static ChildRef None => new(-1);

    public int Parent
    {
        [MethodImpl(AggressiveInlining)]
        get => Packed >> Node.Shift;
    }

    public int Place
    {
        [MethodImpl(AggressiveInlining)]
        get => Packed & (Node.Size - 1);
    }
}
