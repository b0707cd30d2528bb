using FastOracle.Geometry;

namespace FastOracle.Indexing;

internal enum ChangeKind
{
    /// <summary>A point was inserted or moved, and is now in the box.</summary>
    PointArrived,

    /// <summary>A point was removed, or is about to move, from the box.</summary>
    PointLeft,

    /// <summary>A point has a new cost or range.</summary>
    Value,

    /// <summary>A link at the point came on or went off. Each end is noted.</summary>
    Link,

    /// <summary>An obstacle or a zone came on or went off.</summary>
    Shape,
}

/// <param name="Kind">What changed.</param>
/// <param name="Id">The point that it concerns; -1 for a shape.</param>
/// <param name="Box">Where.</param>
internal readonly record struct Change(ChangeKind Kind, int Id, Extent Box);

/// <summary>
/// The latest changes of the points and the map. Whatever was worked out from those remembers the <see cref="Count"/>
/// that it has seen, and catches up from here when it is next needed.
/// </summary>
internal sealed class ChangeLog
{
    /// <summary>After more changes than this, starting afresh costs little beside them.</summary>
    public const int Size = 1024;

    private readonly int[] _ids = new int[Size];
    private (ChangeKind Kind, Extent Box)[]? _details;

    /// <summary>How many changes were ever noted.</summary>
    public long Count { get; private set; }

    /// <summary>How many calls changed points. The set's other versions are changes of the map or of values.</summary>
    public long Calls { get; set; }

    /// <summary>How many of those calls removed points.</summary>
    public long Removals { get; set; }

    /// <summary>One of the last <see cref="Size"/> changes since <see cref="KeepDetails"/>.</summary>
    public Change this[long index] => new(_details![index % Size].Kind, IdAt(index), _details[index % Size].Box);

    /// <summary>The point of one of the last <see cref="Size"/> changes, by its place among all.</summary>
    public int IdAt(long index) => _ids[index % Size];

    /// <summary>Whether it still holds every change after the first so many.</summary>
    public bool ReachesBackTo(long count) => Count - count <= Size;

    /// <summary>Only prepared parts read kinds and boxes, so an oracle without any is spared their memory.</summary>
    public void KeepDetails() => _details ??= new (ChangeKind, Extent)[Size];

    public void Note(in Change change)
    {
        _details?[Count % Size] = (change.Kind, change.Box);
        _ids[Count++ % Size] = change.Id;
    }

    /// <summary>Notes a change at a stored point.</summary>
    public void Note(ChangeKind kind, PointSet set, int id)
    {
        _details?[Count % Size] = (kind, new(set.PointOf(id), set.PointOf(id), set.Metric.Dimension));
        _ids[Count++ % Size] = id;
    }
}
