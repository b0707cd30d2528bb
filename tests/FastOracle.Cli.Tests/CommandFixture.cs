using System.Globalization;
using System.Text;
using System.Text.Json;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Tests;

public sealed record Result(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A route's rows, with -1 for a place that is not among the points.</summary>
    public long[] Route => [.. Json.GetProperty("route").Deserialize<long?[]>()!.Select(row => row ?? -1)];

    public double Number(string name) => Json.GetProperty(name).Deserialize<double?>() ?? double.PositiveInfinity;

    /// <summary>A column of CSV output, as numbers.</summary>
    public double[] Column(string name) => [.. Lines.Skip(1)
        .Select(line => CommandFixture.Parse(line.Split(',')[Array.IndexOf(Lines[0].Split(','), name)]))];
}

/// <summary>Runs the command in this process, on files in a folder of the test's own.</summary>
public abstract class CommandFixture
{
    // A to E lie on a line, 3 apart. H is 4 above C, and so 5 from B and from D. Z is far off.
    private const string Sites = """
        name,x,y,toll,boost,kind
        A,0,0,,,
        B,3,0,,2,
        C,6,0,9,,2
        D,9,0,,,
        E,12,0,,,
        H,6,4,,,1
        Z,32,0,,,
        """;

    private DirectoryInfo _folder = null!;

    public static double Parse(string text) =>
        text == "inf" ? double.PositiveInfinity : double.Parse(text, CultureInfo.InvariantCulture);

    [SetUp]
    public void MakeFiles()
    {
        _folder = Directory.CreateTempSubdirectory("fastoracle");
        Write("sites.csv", Sites);
        Write("equator.csv", "lat,lon\n0,179\n0,-179.5\n0,-178\n");
    }

    [TearDown]
    public void RemoveFiles() => _folder.Delete(recursive: true);

    protected string PathOf(string name) => Path.Combine(_folder.FullName, name);

    protected void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>Runs a command line, in which ~/ is the test's folder.</summary>
    protected Result Run(string line, string input = "", MemoryStream? output = null, bool interrupted = false) =>
        Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), input, output, interrupted);

    protected Result Run(string[] words, string input = "", MemoryStream? output = null, bool interrupted = false)
    {
        output ??= new MemoryStream();
        var error = new StringWriter();
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error)
        {
            Interruption = new CancellationToken(interrupted),
        };
        int status =
            App.Run([.. words.Select(word => word is ['~', '/', .. var name] ? PathOf(name) : word)], terminal);
        return new Result(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
