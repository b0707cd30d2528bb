namespace FastOracle.Cli.Tests;

public class UsageTests : CommandFixture
{
    private const string Route = "route ~/sites.csv --radius 3";

    [TestCase("", "A verb is needed")]
    [TestCase("rout", "'rout' is not a verb")]
    [TestCase("info", "info")]
    [TestCase("info --jsn", "no option '--jsn'. Did you mean --json?")]
    [TestCase("info @args", "no file '@args'")]
    [TestCase("info ~/", "folder")]
    [TestCase("info ~/sites.csv --columns x,q", "no column 'q'")]
    [TestCase("route ~/sites.csv --from 0 --to 1", "--radius")]
    [TestCase("route ~/sites.csv --from 0 --to 1 --radius -1", "--radius must not be negative")]
    [TestCase("route ~/sites.csv --from 0 --to 1 --radius nan", "--radius: 'nan' is not a number")]
    [TestCase("route ~/sites.csv --from 0 --to 1 --radius 1,5", "decimal point")]
    [TestCase("route ~/sites.csv --from 0 --to 1 --radius 5km", "--earth")]
    [TestCase("route ~/equator.csv --from 0 --to 1 --radius 5pc", "nmi")]
    [TestCase("route ~/equator.csv --from-at 91,0 --to 1 --radius 5", "atitude")]
    [TestCase($"{Route} --from 0", "Give --to or --to-at")]
    [TestCase($"{Route} --from 0 --to 7", "--to: there is no row 7")]
    [TestCase($"{Route} --from -1 --to 0", "--from: '-1' is not a row")]
    [TestCase($"{Route} --from A --to 0", "--id")]
    [TestCase($"{Route} --from a --to B --id name", "The nearest are 'A'")]
    [TestCase($"{Route} --from 6 --to 0 --id x", "names 2 rows. Give one of: row:2 (6 0) [name 'C', toll")]
    [TestCase($"{Route} --from-at 1 --to 0", "--from-at needs 2 numbers")]
    [TestCase($"{Route} --from 0 --to 1 --method quick", "--method is one of auto")]
    [TestCase($"{Route} --from 0 --to 1 --json --format csv", "cannot be given together")]
    [TestCase($"{Route} --from 0 --to 1 --plot ~/sites.csv", "overwrite")]
    [TestCase($"{Route} --from 0 --to 1 --plot ~/no/plot.svg", "folder")]
    [TestCase("index ~/sites.csv -o ~/sites.csv", "overwrite")]
    [TestCase("distances ~/sites.csv --radius 3 --pairs -", "Line 2: there is no row 9")]
    [TestCase("distances - --radius 3 --pairs -", "standard input")]
    [TestCase($"{Route} --from 0 --to 1 --cost-column toll --range-column 4", "a column of their own")]
    [TestCase($"{Route} --from 0 --to 1 --plot ~/plot.PNG", "--plot writes SVG")]
    [TestCase($"{Route} --from 0 --to 1 --format gpx", "these points are flat")]
    [TestCase($"{Route} --from 0 --to 1 --where toll", "--where: 'toll' is not COLUMN")]
    [TestCase($"{Route} --from 0 --to 1 --where tol>1", "no column 'tol'")]
    [TestCase("info ~/sites.csv --encoding klingon", "--encoding")]
    [TestCase("info ~/sites.csv --sheet 1", "--sheet is for Excel")]
    [TestCase("generate --count 1 -o ~/points.parquet", "--output writes CSV")]
    [TestCase($"{Route} --from 0 --to 1 --neighbors 0", "--neighbors must be a whole number from 1")]
    [TestCase($"{Route} --from 0 --to 1 --max-hops -1", "--max-hops must be a whole number from 0")]
    [TestCase($"{Route} --from 0 --to 1 --max-hops 2 --via 2", "waypoints")]
    [TestCase("pieces ~/sites.csv", "Give --radius, --neighbors or both")]
    [TestCase("index ~/sites.csv -o ~/saved --neighbors 2 --keep", "cannot be kept")]
    [TestCase("info ~/sites.csv --periods -1,0", "--periods must not be negative")]
    [TestCase("info ~/sites.csv --periods inf,0", "period of axis 0")]
    [TestCase("info ~/sites.csv --periods 5", "--periods needs 2 numbers")]
    [TestCase("info ~/sites.csv --weights 1,0", "--weights must be above 0")]
    [TestCase("info ~/equator.csv --periods 0,360", "--periods cannot go with points on the Earth")]
    [TestCase("info ~/sites.csv --weights 1,2 --zones -", "--zones cannot go with periods or weights")]
    [TestCase($"{Route} --from 0 --to 1 --periods 9,0 --keep-out-sphere 1,1,1", "shapes do not wrap")]
    [TestCase("reach ~/sites.csv --radius 3 --to 0 --long", "--long and --to cannot")]
    [TestCase("gap ~/sites.csv --from 0", "Give --to or --targets")]
    [TestCase("nearest ~/sites.csv --places ~/equator.csv", "The places are on the Earth")]
    [TestCase("nearest ~/equator.csv --places ~/sites.csv", "The places are flat")]
    [TestCase("nearest ~/sites.csv --places - --place-columns 1", "The places have 1 coordinate")]
    [TestCase("nearest ~/sites.csv --at 0,0 --place-id name", "--place-id needs --places")]
    [TestCase("within ~/sites.csv --places - --box 1,1", "--places and --box cannot")]
    [TestCase("generate --count 1 --dimension 4097", "from 1 to 4096")]
    [TestCase("generate --count 1.5", "whole number")]
    public void Bad_usage_exits_with_2_and_a_sentence(string line, string cause)
    {
        Result result = Run(line, "0,1\n0,9\n");
        Assert.That((result.Status, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.StartWith("fastoracle: ").And.Contain(cause).And.Not.Contain("Internal"));
    }

    [TestCase("--cost-column", "-2", "a cost must be from 0 to 1e150")]
    [TestCase("--cost-column", "NaN", "a cost must be from 0 to 1e150")]
    [TestCase("--range-column", "1E+200", "a range must be from 0 to 1e150")]
    [TestCase("--category-column", "1.5", "categories are a whole number")]
    [TestCase("--category-column", "NaN", "categories are a whole number")]
    public void A_bad_value_makes_a_bad_row(string flag, string value, string cause)
    {
        (string line, string table) = ($"reach - --radius 1 --from 0 {flag} c", $"x,y,c\n0,0,\n1,0,{value}\n0,1,1\n");
        Assert.That(Run(line, table).Error, Does.Contain($"Line 3, column 3 (c): {value} is out of range: {cause}"));
        Assert.That(Run($"{line} --skip-bad-rows", table).Column("row"), Is.EqualTo(new[] { 0, 2 }));
    }

    [TestCase("route", "--threads")]
    [TestCase("reach", "--threads --tolerance --method --index")]
    [TestCase("pieces", "--threads --unit --index --cost-column --range-column")]
    [TestCase("hops", "--max-hops --fewest-hops --first-hop-range --cost-column --method")]
    [TestCase("sample", "--max-hops --fewest-hops --first-hop-range --method")]
    [TestCase("gap", "--radius --limit --zones")]
    [TestCase("nearest", "--index")]
    [TestCase("within", "--index")]
    [TestCase("info", "--index")]
    public void A_verb_refuses_the_flags_that_would_do_nothing(string verb, string flags) => Assert.That(
        flags.Split(' ').Select(flag => Run($"{verb} ~/sites.csv {flag} 1").Error), Has.All.Contains("has no option"));

    [TestCase("--version", @"^fastoracle \d+\.\d+\.\d+ \(\d+-bit vectors\)")]
    [TestCase("--help", "distances")]
    [TestCase("route --help", "--fewest-hops")]
    public void Help_and_version_go_to_standard_output(string line, string pattern) =>
        Assert.That(Run(line), Has.Property("Status").Zero.And.Property("Output").Match(pattern));

    [Test]
    public void Ctrl_C_ends_a_search() =>
        Assert.That(Run("reach ~/sites.csv --radius 3 --from 0", interrupted: true).Status, Is.EqualTo(130));

    [Test]
    public void A_closed_pipe_ends_the_command_quietly() =>
        Assert.That(Run("generate --count 1e9", output: new ClosedPipe()), Is.EqualTo(new Result(141, "", "")));

    private sealed class ClosedPipe : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new IOException("Broken pipe", 32);
    }
}
