using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Tables;

namespace FastOracle.Cli.Arguments;

/// <summary>Two options that choose some of the points: one names them, and one names a file that does.</summary>
internal sealed class Selection(Command command, string name, string fileName, string help)
{
    public Option<string[]> Names { get; } = command.Values(name, "POINT", $"{help}; may be repeated");

    public Option<string> File { get; } =
        command.Value(fileName, "FILE", $"As {name}, from a file with a point a line");

    /// <summary>Streams the rows of a file of pairs, each as its two cells and the points they name.</summary>
    public static IEnumerable<(string[] Cells, long[] Ids)> ReadPairs(
        Stream stream, string path, Dataset data, Terminal terminal) =>
        Find(new ListReader(data.HasName, NoteOn(path, terminal), data.Encoding).Pairs(stream), path, data);

    /// <summary>The chosen points, or null if neither option was given.</summary>
    public long[]? Resolve(ParseResult line, Terminal terminal, Dataset data)
    {
        line.AtMostOne(Names, File);
        return line.GetValue(File) is string path ? ReadList(path, File, data, terminal)
            : line.Has(Names) ? data.FindAll(line, Names)
            : null;
    }

    /// <summary>The points of a file that has one on each line.</summary>
    public static long[] ReadList(string path, Option option, Dataset data, Terminal terminal)
    {
        using Stream stream = terminal.Open(path);
        var list = new ListReader(data.IsName, NoteOn(path, terminal), data.Encoding);
        long[] ids = [.. Find(list.Names(stream, data.Names?.Title), path, data).Select(row => row.Ids[0])];
        return ids.Length > 0 ? ids : throw new UsageException($"{option.Name}: {path} names no point.");
    }

    private static Action<string> NoteOn(string path, Terminal terminal) => note => terminal.Say($"{path}: {note}");

    private static IEnumerable<(string[] Cells, long[] Ids)> Find(
        IEnumerable<(long Line, string[] Cells)> list, string path, Dataset data)
    {
        using IEnumerator<(long Line, string[] Cells)> rows = list.GetEnumerator();
        while (MoveNext())
        {
            (long number, string[] cells) = rows.Current;
            yield return (cells, Array.ConvertAll(cells, cell => data.Find(cell, () => $"{path}: Line {number}")));
        }

        bool MoveNext()
        {
            try
            {
                return rows.MoveNext();
            }
            catch (PointFileException error)
            {
                throw new UsageException($"{path}: {error.Message}");
            }
        }
    }
}
