namespace FastOracle.Formats.Tests;

public class ConditionTests
{
    private const string Table = """
        x;y;run way;type;code
        0;0;5000;large;9007199254740993
        1;0;4999,5;small field;9007199254740992
        2;0;;large;007
        3;0;n/a;O'Hare;7
        """;

    [TestCase("run way >= 5000", new[] { 1, 2, 3 })]
    [TestCase("'run way'<5000", new[] { 0, 2, 3 })]
    [TestCase("3 != 5000", new[] { 0, 2, 3 })]
    [TestCase("type = small field", new[] { 0, 2, 3 })]
    [TestCase("TYPE <> large", new[] { 0, 2 })]
    [TestCase("type == O'Hare", new[] { 0, 1, 2 })]
    [TestCase("type > 'm'", new[] { 0, 2, 3 })]
    [TestCase("run way != ''", new[] { 2 })]
    [TestCase("code = 9007199254740993", new[] { 1, 2, 3 })]
    [TestCase("code = \"007\"", new[] { 0, 1, 3 })]
    [TestCase("x <= 1", new[] { 2, 3 })]
    public void Points_that_fail_are_switched_off(string condition, int[] rows) =>
        Assert.That(SwitchedOff(Bytes(Table), condition), Is.EqualTo(rows));

    [Test]
    public void What_could_mean_something_else_is_refused(
        [Values("a", "a >", "a => 1", "a > 1 and b = 2", "a >= 5,000", "a < 5km", "a = 'b' or 'c'")] string text) =>
        Assert.That(() => Condition.Parse(text), Throws.TypeOf<FormatException>());

    [TestCase("run way > 0", "2 points with no number in 'run way'")]
    [TestCase("type = Large", "No point meets")]
    public void Surprises_are_noted(string condition, string note) =>
        Assert.That(Notes(Table, new() { Conditions = [Condition.Parse(condition)] }), Does.Contain(note));

    [Test]
    public void Every_scan_format_has_columns_to_compare()
    {
        foreach ((string format, byte[] file) in Samples.InSpace)
        {
            string column = format is "NumPy" or "NumPy, Fortran order" or "NumPy, image" ? "1" : "x";
            Assert.That(SwitchedOff(file, $"{column} > 1"), Is.EqualTo(new[] { 0 }), format);
        }
    }
}
