using System.Text.RegularExpressions;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>Dependencies point one way.</summary>
public partial class LayerTests
{
    private static readonly string[] Layers =
    [
        "Memory", "Simd", "Monitoring", "Geometry", "Indexing", "Maps", "Graphs", "Prepared", "Search", "Paper",
        "Workers", "Preparing", "Matrices", "Planning", "Queries", "Storage", "Filling",
    ];

    private static readonly Type[] Types = [.. typeof(Oracle).Assembly.GetTypes().Where(type => !type.IsNested)];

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
            where LayersIn(line).Any(used => Layers.IndexOf(used) > Layers.IndexOf(layer)) || Facade().IsMatch(line)
            select $"{file}: {line}";
        Assert.That(faults, Is.Empty);
    }

    [TestCase("using FastOracle.Search.Blocks;", "Search")]
    [TestCase("var worker = new Workers.Worker(set, prepared);", "Workers")]
    [TestCase("return Search.Connectivity.Pieces.LabelIds(context);", "Search")]
    [TestCase("return context.Prepared.Covering(reach);", "")]
    public void A_folder_is_seen_however_it_is_named(string line, string layers) =>
        Assert.That(string.Join(' ', LayersIn(line)), Is.EqualTo(layers));

    [Test]
    public void The_papers_methods_are_entered_at_one_place()
    {
        string[] inner = [.. Types.Where(type => type.Namespace == "FastOracle.Paper").Select(type => type.Name)];
        IEnumerable<string> used =
            from file in Directory.GetFiles(Repository.PathOf("src/FastOracle"), "*.cs", SearchOption.AllDirectories)
            where Path.GetFileName(Path.GetDirectoryName(file)) != "Paper"
            let text = File.ReadAllText(file)
            where LayersIn(text).Contains("Paper")
            from name in inner
            where Regex.IsMatch(text, $@"(?<!Method\.)\b{name}\b")
            select name;
        Assert.That(used.Distinct(), Is.EqualTo(new[] { "PaperMethods" }));
    }

    [Test]
    public void Only_the_planner_and_the_checks_read_the_method_that_was_asked_for()
    {
        IEnumerable<string> readers =
            from file in Directory.GetFiles(Repository.PathOf("src/FastOracle"), "*.cs", SearchOption.AllDirectories)
            where Path.GetFileName(Path.GetDirectoryName(file)) != "Planning"
            where Regex.IsMatch(File.ReadAllText(file), @"([sS]ettings|options)(\.| is (not )?\{ )Method\b")
            select Path.GetFileName(file);
        Assert.That(readers, Is.EquivalentTo(new[] { "QueryChecks.cs", "SearchSettings.cs" }));
    }

    [Test]
    public void The_reference_uses_nothing_behind_the_public_types()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("tests/FastOracle.Tests/Reference"));
        Assert.That(files, Is.Not.Empty);
        Assert.That(files.Where(file => LayersIn(File.ReadAllText(file)).Any()), Is.Empty);
    }

    // The folders that some code names: in full, as a using does, or before the name of one of their types.
    private static IEnumerable<string> LayersIn(string code) =>
        from Match match in DottedName().Matches(code)
        from layer in Layers
        where $"{match.Value}.".StartsWith($"FastOracle.{layer}.", StringComparison.Ordinal)
            || (match.Value.StartsWith($"{layer}.", StringComparison.Ordinal) && Types.Any(type =>
                $"FastOracle.{match.Value}.".StartsWith($"{type.FullName!.Split('`')[0]}.", StringComparison.Ordinal)))
        select layer;

    [GeneratedRegex(@"\w+(\.\w+)+")]
    private static partial Regex DottedName();

    [GeneratedRegex(@"\b(Oracle|Searcher)\b")]
    private static partial Regex Facade();
}
