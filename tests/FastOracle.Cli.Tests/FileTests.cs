using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Tests;

namespace FastOracle.Cli.Tests;

/// <summary>The command and users' files: it loses none, filters them, and writes what others open.</summary>
public class FileTests : CommandFixture
{
    private const string Route = "route ~/sites.csv --id name --radius 5 --from A --to E";

    private const string Towns = """
        name,lat,lon,state,runway_ft
        Springfield,39.8,-89.6,IL,8001
        Springfield,37.2,-93.3,MO,4000
        =Salem,38.6,-88.9,IL,4098
        """;

    [Test]
    public void Old_names_and_their_oracle_outlast_a_failure_to_write_either([Values("a", "a.names")] string blocked)
    {
        string other = PathOf(blocked == "a" ? "a.names" : "a");
        File.WriteAllText(other, "old");
        Directory.CreateDirectory(PathOf(blocked));
        using Dataset data = Named();
        Assert.That(() => SavedOracle.Save(data, PathOf("a")), Throws.TypeOf<IOException>());
        Assert.That(File.ReadAllText(other), Is.EqualTo("old"));
        Assert.That(Drafts(), Is.Empty);
    }

    [Test]
    public void Ctrl_C_leaves_the_old_file()
    {
        Write("old.csv", "old");
        Assert.That(Run("generate --count 100 -o ~/old.csv", interrupted: true).Status, Is.EqualTo(130));
        Assert.That(File.ReadAllText(PathOf("old.csv")), Is.EqualTo("old"));
        Assert.That(Drafts(), Is.Empty);
    }

    [Test]
    public void A_save_removes_abandoned_drafts_but_not_one_in_use()
    {
        Write($".fastoracle-{Guid.NewGuid():N}.tmp", "cut");
        OutputFile.Write(PathOf("slow"), file =>
        {
            file.WriteByte(7);
            OutputFile.Write(PathOf("quick"), _ => { });
        });
        Assert.That(File.ReadAllBytes(PathOf("slow")), Is.EqualTo(new[] { 7 }));
        Assert.That(Drafts(), Is.Empty);
    }

    [Test]
    public void Where_switches_points_off_in_every_verb()
    {
        const string Off = "~/sites.csv --where name!=C";
        Assert.That(Run($"route {Off} --radius 5 --from 0 --to 4 --json").Route, Is.EqualTo(new[] { 0, 1, 5, 3, 4 }));
        Assert.That(Run($"route {Off} --radius 5 --from 0 --to 2").Error, Does.Contain("row 2 is switched off"));
        Assert.That(Run($"reach {Off} --radius 3 --from 0").Column("row"), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(Run($"pieces {Off} --radius 3").Error, Does.Contain("4 pieces"));
        Assert.That(Run($"nearest {Off} --at 6,1 --format csv").Column("row"), Is.EqualTo(new[] { 5 }));
        Assert.That(Run($"within {Off} --point 2 --radius 3 --format csv").Column("row"), Is.EquivalentTo([1.0, 3]));
        Assert.That(Run($"info {Off} --json").Number("switched_off"), Is.EqualTo(1));
        Assert.That(Run($"index {Off} -o ~/a").Error, Does.Contain("Saved 6 points"));
        Assert.That(Run("info ~/a --where x>1").Error, Does.Contain("A saved oracle has no columns"));
    }

    [Test]
    public void An_ambiguous_name_lists_its_rows_and_where_settles_it()
    {
        Write("towns.csv", Towns);
        const string Line = "route ~/towns.csv --id name --radius 500 --from Springfield --to =Salem --json";
        Assert.That(Run(Line).Error, Does.Contain("row:1 (37.2 -93.3) [state 'MO', runway_ft '4000']"));
        Assert.That(Run($"{Line} --where state=IL").Route, Is.EqualTo(new[] { 0, 2 }));
    }

    [Test]
    public void Results_in_CSV_can_be_fed_back()
    {
        Write("odd.csv", "name,x,y\nBase,0,0\n@roof,3,4\n\"-a,\nb\",6,8\n");
        const string Points = "~/odd.csv --id name --radius 5";
        string pairs = Run($"matrix {Points} --from Base --long").Output;
        Assert.That(Run($"distances {Points} --pairs - --json", pairs).Json.EnumerateArray()
            .Select(pair => pair.GetProperty("distance").GetDouble()), Is.EqualTo(new[] { 0, 5, 10 }));
        string listing = Run($"reach {Points} --from Base").Output;
        Assert.That(Run($"reach {Points} --sources -", listing).Column("row"), Has.Length.EqualTo(3));
        Assert.That(Run("route - --id name --radius 5 --from Base --to @roof --json", listing).Number("length"),
            Is.EqualTo(5));
    }

    [Test]
    public void A_stray_quote_loses_no_pairs() => Assert.That(
        Run("distances ~/sites.csv --radius 5 --pairs -", "0,1,\"a\n1,2,b\n2,3,c\"\n").Error,
        Does.Contain("Line 1 opens a quote"));

    [Test]
    public void The_encoding_serves_points_and_lists()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        File.WriteAllText(PathOf("a.csv"), "name,x,y\nКамень,0,0\nМост,3,4\n", cyrillic);
        File.WriteAllText(PathOf("b.csv"), "Камень,Мост\n", cyrillic);
        Assert.That(
            Run("distances ~/a.csv --id name --radius 5 --pairs ~/b.csv --encoding 1251"),
            Is.EqualTo(new Result(0, "from,to,distance\nКамень,Мост,5\n", "")));
    }

    [Test]
    public void A_route_in_GeoJSON_has_its_line_or_its_stops()
    {
        JsonElement route = Run($"{Route} --format geojson").Json;
        JsonElement line = route.GetProperty("features").EnumerateArray().Single();
        Assert.That(line.GetProperty("geometry").GetProperty("coordinates").GetArrayLength(), Is.EqualTo(5));
        Assert.That(line.GetProperty("route").GetArrayLength(), Is.EqualTo(5));
        Assert.That(line.GetProperty("properties").GetProperty("distance").GetDouble(), Is.EqualTo(12));
        Assert.That(
            Run($"{Route} --format geojson --stops").Json.GetProperty("features").EnumerateArray()
                .Select(stop => stop.GetProperty("properties").GetProperty("length_so_far").GetDouble()),
            Is.EqualTo(new[] { 0, 3, 6, 9, 12 }));
    }

    [TestCase("route - --radius 1 --from 0 --to 0", "urn:ogc:def:crs:EPSG::28992")]
    [TestCase("nearest - --point 0", "urn:ogc:def:crs:EPSG::4269")]
    public void GeoJSON_keeps_the_reference_system(string line, string system)
    {
        string input = $$"""{"crs":{"properties":{"name":"{{system}}"} },"type":"Point","coordinates":[1,2]}""";
        JsonElement crs = Run($"{line} --format geojson", input).Json.GetProperty("crs");
        Assert.That(crs.GetProperty("properties").GetProperty("name").GetString(), Is.EqualTo(system));
    }

    [Test]
    public void A_route_on_the_Earth_reads_back([Values("gpx", "kml", "ply")] string format)
    {
        string written =
            Run($"route - --id name --radius 500 --from row:0 --to =Salem --format {format}", Towns).Output;
        Result stops = Run("pieces - --radius 1 --earth --skip-bad-rows --id length_so_far", written);
        Assert.That(stops.Column("latitude"), Is.EqualTo(new[] { 39.8, 38.6 }));
        Assert.That(stops.Column("name"), Is.EqualTo(new[] { 0, 146.4 }).Within(0.1));
    }

    [Test]
    public void PLY_has_distances_and_rows_in_place_of_names() => Assert.That(
        Run("reach ~/sites.csv --id name --radius 3 --from A --limit 3 --format ply").Lines[2..],
        Is.EqualTo(new[]
        {
            "element vertex 2", "property double x", "property double y", "property double z", "property int row",
            "property double distance", "property int predecessor", "end_header", "0 0 0 0 0 -1", "3 0 0 1 3 0",
        }));

    /// <summary>Each case must give the right result or, where it allows that, be refused with the cause.</summary>
    [Test]
    [Category(SharedFiles.Category)]
    public void The_shared_cases_are_read_rightly_or_refused([Values("files", "reports")] string name)
    {
        string folder = SharedFiles.Folder($"cases/{name}");
        using IDisposable all = Assert.EnterMultipleScope();
        foreach (JsonElement item in JsonElement.Parse(File.ReadAllText($"{folder}/expected.json")).EnumerateArray())
        {
            string[] words = item.GetProperty("arguments").Deserialize<string[]>()!;
            Result result = Run([.. words.Select(word => File.Exists($"{folder}/{word}") ? $"{folder}/{word}" : word)]);

            // A file's name must not pass for the cause.
            string message = Regex.Replace(result.Error, $@"{Regex.Escape(folder)}/\S+", "");
            bool passes = result.Status == ExitStatus.BadInput
                ? item.TryGetProperty("or_refuses", out JsonElement cause) && Regex.IsMatch(message, $"{cause}")
                : item.GetProperty("right").EnumerateObject().All(right => Holds(result, right));
            Assert.That(passes, $"{words[1]}: {result.Output}{message}");
        }
    }

    private static bool Holds(Result result, JsonProperty right)
    {
        static double[] Numbers(JsonElement value) => value.ValueKind == JsonValueKind.Array
            ? value.Deserialize<double[]>()!
            : [value.Deserialize<double?>() ?? double.PositiveInfinity];
        bool Agrees(JsonElement found, double slack) => Numbers(found).Length == Numbers(right.Value).Length
            && Numbers(found).Zip(Numbers(right.Value), (a, b) => a == b || Math.Abs(a - b) <= slack).All(same => same);
        return right.Name switch
        {
            "crs" => result.Output.Contains($"\"{right.Value}\""),
            "names" => JsonElement.DeepEquals(result.Json.GetProperty("names"), right.Value),
            "distances" => result.Column("distance").SequenceEqual(Numbers(right.Value)),
            "line_passes_near_lon_lat" => result.Json.GetProperty("features")[0].GetProperty("geometry")
                .GetProperty("coordinates").EnumerateArray().Any(position => Agrees(position, 1e-3)),
            _ => Agrees(result.Json.GetProperty(right.Name), right.Name == "min" ? 1e-4 : 1e-9),
        };
    }

    private Dataset Named()
    {
        var command = new Command("test");
        var points = new PointOptions(command);
        var terminal = new Terminal(Stream.Null, Stream.Null, TextWriter.Null);
        return points.Open(command.Parse([PathOf("sites.csv"), "--id", "name"]), terminal);
    }

    private string[] Drafts() => Directory.GetFiles(PathOf(""), "*.tmp");
}
