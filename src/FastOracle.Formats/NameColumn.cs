using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using FastOracle.Formats.Input;
using Quickenshtein;

namespace FastOracle.Formats;

/// <summary>A name for each row, packed as UTF-8, with a look-up from name to rows.</summary>
internal sealed class NameColumn(string title)
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly List<int> _ends = [];

    // A chained hash table of row + 1, built at the first look-up.
    private int[]? _heads;
    private int[] _next = [];

    /// <summary>The column's name in the file.</summary>
    public string Title => title;

    public int Count => _ends.Count;

    public string this[long row] => Encoding.UTF8.GetString(Bytes((int)row));

    public ReadOnlySpan<byte> Bytes(int row) => _bytes.WrittenSpan[(row == 0 ? 0 : _ends[row - 1]).._ends[row]];

    public void Add(ReadOnlySpan<byte> name) =>
        AddStored(Ascii.IsValid(name) ? name : Normalize(TextBytes.Decode(name)));

    /// <summary>Adds a name as <see cref="Bytes"/> gave it.</summary>
    public void AddStored(ReadOnlySpan<byte> stored)
    {
        if (stored.Length > Array.MaxLength - _bytes.WrittenCount)
        {
            throw new PointFileException("The names are past the limit of 2 GB.");
        }

        stored.CopyTo(_bytes.GetSpan(stored.Length));
        _bytes.Advance(stored.Length);
        _ends.Add(_bytes.WrittenCount);
        _heads = null;
    }

    /// <summary>The rows with this very name or, if there are none, with another spelling of it; in order.</summary>
    public List<int> Find(string name)
    {
        _heads ??= BuildTable();
        byte[] exact = Normalize(name);
        ReadOnlySpan<byte> key = Spelling.Key(exact);
        var rows = new List<int>(1);
        for (int link = _heads[Bucket(key, _heads.Length)]; link > 0; link = _next[link - 1])
        {
            if (Spelling.Key(Bytes(link - 1)).SequenceEqual(key))
            {
                rows.Add(link - 1);
            }
        }

        return rows.Count > 1 && rows.FindAll(row => Bytes(row).SequenceEqual(exact)) is [_, ..] same ? same : rows;
    }

    /// <summary>The few names that are spelled most like this one.</summary>
    public List<string> Nearest(string name, int count)
    {
        string wanted = Text.Shorten(name, 100).ToUpperInvariant();
        var best = new List<(int Edits, string Name)>();
        int most = Math.Max(2, wanted.Length / 2);
        for (int row = 0; row < Count && most >= 0; row++)
        {
            string candidate = this[row];
            string upper = candidate.ToUpperInvariant();
            int edits = wanted.Length >= 3 && upper != wanted && upper.Contains(wanted, StringComparison.Ordinal) ? 2
                : Math.Abs(upper.Length - wanted.Length) > most ? int.MaxValue
                : Levenshtein.GetDistance(wanted, upper);
            if (edits <= most && candidate.Length > 0 && !best.Contains((edits, candidate)))
            {
                best.Insert(best.FindLastIndex(item => item.Edits <= edits) + 1, (edits, candidate));
                CollectionsMarshal.SetCount(best, Math.Min(best.Count, count));
                most = best.Count == count ? best[^1].Edits - 1 : most;
            }
        }

        return best.ConvertAll(item => item.Name);
    }

    private static byte[] Normalize(string name) =>
        Encoding.UTF8.GetBytes(Accents.Compose(name.Replace('\u00A0', ' ')));

    private static int Bucket(ReadOnlySpan<byte> name, int buckets)
    {
        var hash = default(HashCode);
        hash.AddBytes(name);
        return (int)((uint)hash.ToHashCode() % (uint)buckets);
    }

    private int[] BuildTable()
    {
        int[] heads = new int[Count + 1];
        _next = new int[Count];
        bool areKeys = Spelling.AreKeys(_bytes.WrittenSpan);
        for (int row = 0; row < Count; row++)
        {
            ReadOnlySpan<byte> name = Bytes(row);
            _next[row] = name.IsEmpty ? -1 : Bucket(areKeys ? name : Spelling.Key(name), heads.Length);
        }

        // Each head is a miss of the cache. In a loop this short, the processor waits for many at once.
        for (int row = Count - 1; row >= 0; row--)
        {
            if (_next[row] is >= 0 and int bucket)
            {
                (_next[row], heads[bucket]) = (heads[bucket], row + 1);
            }
        }

        return heads;
    }
}
