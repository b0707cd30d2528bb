using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Tables;

namespace FastOracle.Cli.Arguments;

/// <summary>Two options that choose some of the points: one names them, and one names a file that does.</summary>
internal sealed class Selection(Command command, string name, string fileName, string help)
{
    private static readonly string[] Headings = ["from", "to", "source", "target", "id", "name"];
    private static readonly StringComparer IgnoringCase = StringComparer.OrdinalIgnoreCase;

    public Option<string[]> Names { get; } = command.Values(name, "POINT", $"{help}; may be repeated");

    public Option<string> File { get; } =
        command.Value(fileName, "FILE", $"As {name}, from a file with a point a line");

    /// <summary>Streams the rows of a file of points or of pairs, each as its cells and the points they name.</summary>
    public static IEnumerable<(string[] Cells, long[] Ids)> Read(
        Stream stream, string path, int columns, Dataset data, Terminal terminal)
    {
        // A misspelt name in the first row looks like a header.
        void OnHeader(string[] cells)
        {
            if (data.Names is not null && !Headings.Append(data.Names.Title).Contains(cells[0], IgnoringCase))
            {
                terminal.Say($"{path}: took the row that starts {Text.Quote(cells[0])} for a header.");
            }
        }

        using IEnumerator<(long Line, string[] Cells)> rows =
            ListReader.Read(stream, columns, data.IsName, OnHeader).GetEnumerator();
        while (MoveNext())
        {
            (long number, string[] cells) = rows.Current;
            long[] ids = new long[columns];
            for (int i = 0; i < columns; i++)
            {
                ids[i] = data.Find(cells[i], () => $"{path}: Line {number}, column {i + 1}");
            }

            yield return (cells, ids);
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

    /// <summary>The chosen points, or null if neither option was given.</summary>
    public long[]? Resolve(ParseResult line, Terminal terminal, Dataset data)
    {
        line.AtMostOne(Names, File);
        if (line.GetValue(File) is not string path)
        {
            return line.Has(Names) ? data.FindAll(line, Names) : null;
        }

        using Stream stream = terminal.Open(path);
        long[] ids = [.. Read(stream, path, 1, data, terminal).Select(row => row.Ids[0])];
        return ids.Length > 0 ? ids : throw new UsageException($"{File.Name}: {path} names no point.");
    }
}
