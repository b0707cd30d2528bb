namespace FastOracle.Experiments;

/// <summary>One experiment's part of the page: the table between two comments that name it, and a picture.</summary>
internal sealed class Page(string path, string name)
{
    public void Write(string[] header, IEnumerable<string[]> rows)
    {
        string[][] lines = [header, [.. header.Select(_ => "---")], .. rows];
        string table = string.Concat(lines.Select(cells => $"| {string.Join(" | ", cells)} |\n"));
        Console.WriteLine(table);
        (string text, string opening) = (File.ReadAllText(path), $"<!-- {name} -->\n");
        int start = text.IndexOf(opening, StringComparison.Ordinal);
        int end = text.IndexOf($"<!-- /{name} -->", StringComparison.Ordinal);
        if (start < 0 || end < start)
        {
            throw new InvalidDataException($"{path} has no place for the table '{name}'.");
        }

        File.WriteAllText(path, $"{text[..start]}{opening}\n{table}\n{text[end..]}");
    }

    public void Draw(IReadOnlyList<Panel> panels) =>
        File.WriteAllText(
            Path.Combine(Path.GetDirectoryName(path)!, "images", $"{name}.svg"), Panel.SideBySide(panels));
}
