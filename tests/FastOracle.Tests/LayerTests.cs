using System.Text.RegularExpressions;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>Dependencies point one way.</summary>
public partial class LayerTests
{
    private static readonly string[] Layers =
        ["Memory", "Simd", "Geometry", "Indexing", "Preparation", "Search", "Planning", "Storage"];

    [Test]
    public void Each_folder_of_the_engine_uses_only_those_before_it()
    {
        string engine = Repository.PathOf("src/FastOracle");
        Assert.That(Directory.GetDirectories(engine).Select(Path.GetFileName), Is.EquivalentTo(Layers));
        IEnumerable<string> faults =
            from layer in Layers
            from file in Directory.GetFiles(Path.Join(engine, layer), "*.cs", SearchOption.AllDirectories)
            from line in File.ReadLines(file)
            where !line.TrimStart().StartsWith("//", StringComparison.Ordinal)
            where Layer().Matches(line).Any(use => Layers.IndexOf(use.Groups[1].Value) > Layers.IndexOf(layer))
                || Facade().IsMatch(line)
            select $"{file}: {line}";
        Assert.That(faults, Is.Empty);
    }

    [Test]
    public void The_reference_uses_nothing_behind_the_public_types()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("tests/FastOracle.Tests/Reference"));
        Assert.That(files, Is.Not.Empty);
        Assert.That(files.Where(file => Layer().IsMatch(File.ReadAllText(file))), Is.Empty);
    }

    [GeneratedRegex(@"\bFastOracle\.(?!Tests)(\w+)")]
    private static partial Regex Layer();

    [GeneratedRegex(@"\b(Oracle|Searcher)\b")]
    private static partial Regex Facade();
}
