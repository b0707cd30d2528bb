using FastOracle.Experiments;

Dictionary<string, Action<Page>> experiments = new()
{
    ["passes"] = Passes.Run,
    ["boxes"] = Boxes.Run,
    ["time-n"] = QueryTime.AgainstCount,
    ["time-r"] = QueryTime.AgainstRadius,
    ["channels"] = Channels.Run,
    ["one-source"] = OneSource.Run,
    ["grid"] = GridAndTree.Run,
};

if (args.Length == 0 || !File.Exists(args[0]) || !args[1..].All(experiments.ContainsKey))
{
    Console.Error.WriteLine($"Give the page to rewrite, and then any of: {string.Join(", ", experiments.Keys)}.");
    return 2;
}

foreach (string name in args.Length > 1 ? args[1..] : [.. experiments.Keys])
{
    Console.WriteLine(name);
    experiments[name](new Page(args[0], name));
}

return 0;
