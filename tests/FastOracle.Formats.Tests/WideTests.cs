using static FastOracle.Formats.Tests.Reading;

namespace FastOracle.Formats.Tests;

/// <summary>Ranges of columns, and points with many coordinates.</summary>
public class WideTests
{
    private const int Width = 20;
    private const int Rows = 6;

    [TestCase("2-4", new[] { 2, 3, 4 })]
    [TestCase("4-", new[] { 4, 5, 6 })]
    [TestCase("5,a-b", new[] { 5, 1, 2 })]
    [TestCase("b-c-d", new[] { 2, 3 })]
    [TestCase("c-d", new[] { 3 })]
    [TestCase("1-2", new[] { 6 })]
    public void A_range_stands_for_its_columns_unless_it_is_a_name(string columns, int[] expected) => Assert.That(
        Coordinates("a,b,c-d,e,f,1-2\n1,2,3,4,5,6\n", new() { Columns = columns.Split(',') }), Is.EqualTo(expected));

    [TestCase("3-2", "ends before it starts")]
    [TestCase("2-9", "no column '2-9'")]
    [TestCase("1-3,2", "one column twice")]
    public void A_bad_range_is_refused(string columns, string cause) =>
        Assert.That(Refusal("a,b,c\n1,2,3\n", new() { Columns = columns.Split(',') }), Does.Contain(cause));

    [TestCase(null, "columns 1 to 20")]
    [TestCase("p{0}", "columns 'p0' to 'p19'")]
    public void Many_columns_are_read_with_a_note_that_names_them(string? heading, string note)
    {
        string table = (heading is null ? "" : Header(heading) + "\n") + Table(Rows);
        Assert.That(Coordinates(table), Is.EqualTo(Enumerable.Range(0, Rows * Width).Select(i => i + 0.5)));
        Assert.That(Notes(table), Does.Contain(note));
    }

    [Test]
    public void The_header_and_index_of_pandas_are_no_coordinates() => Assert.That(
        Coordinates($",{Header("{0}")}\n{Table(Rows, before: "7,")}"), Is.EqualTo(Coordinates(Table(Rows))));

    [Test]
    public void A_wide_table_that_may_be_something_else_is_refused_until_its_columns_are_given()
    {
        (string Table, string Cause, string Columns)[] doubts =
        [
            (Table(3), "a column for each point", "1-20"),
            (Table(Width), "a matrix of distances", "1-20"),
            (Table(Rows, after: ",7"), "column 21 may hold labels", "1-20"),
            (Table(Rows, before: "7,"), "column 1 may hold labels", "2-"),
            (Table(Rows, before: "cat,"), "--columns 2-21", "2-21"),
            ($"country,{Header("20{0:00}")}\n{Table(Rows, before: "Peru,")}", "--columns", "2-"),
        ];
        foreach ((string table, string cause, string columns) in doubts)
        {
            Assert.That(Refusal(table), Does.Contain(cause));
            Assert.That(Coordinates(table, new() { Columns = [columns] }), Has.Some.EqualTo(Width - 0.5));
        }
    }

    [Test]
    public void A_first_row_that_counts_many_columns_is_not_taken_for_a_point() => Assert.That(
        Refusal($"{Header("{0}")},target\n{Table(Rows, after: ",7")}", new() { Columns = ["1-20"] }),
        Does.Contain("--header yes"));

    [TestCase("(5, 4096)", 5 * 4096, null)]
    [TestCase("(5, 4097)", 5 * 4097, "1 to 4096 coordinates")]
    [TestCase("(3, 100)", 300, "a column for each point")]
    [TestCase("(30, 30)", 900, "a matrix of distances")]
    [TestCase("(9, 28, 28)", 9 * 28 * 28, "a stack of images")]
    public void A_wide_array_is_read_unless_its_shape_suggests_something_else(string shape, int size, string? cause)
    {
        byte[] numbers = [.. Enumerable.Range(0, size).Select(i => (byte)(i % 251))];
        byte[] file = Samples.Npy("'|u1'", "False", shape, numbers);
        Assert.That(cause is null ? Notes(file) : Refusal(file), Does.Contain(cause ?? "columns 1 to 4096"));
        if (cause?.Contains("4096") != true)
        {
            Assert.That(Coordinates(file, new() { Columns = ["1-"] }), Is.EqualTo(numbers));
        }
    }

    private static string Header(string heading) =>
        string.Join(',', Enumerable.Range(0, Width).Select(column => string.Format(null, heading, column)));

    private static string Table(int rows, string before = "", string after = "") => string.Concat(
        Enumerable.Range(0, rows * Width).Select(i => $"{i}.5").Chunk(Width)
            .Select(row => $"{before}{string.Join(',', row)}{after}\n"));
}
