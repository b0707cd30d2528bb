namespace FastOracle.Formats.Tests;

/// <summary>The cells of a workbook are read as they are shown.</summary>
public class WorkbookTests
{
    private static readonly ReadOptions Costs = new() { ValueColumns = [new("c", ValueRole.Cost)] };

    [Test]
    public void An_error_is_no_empty_cell()
    {
        byte[] file = Book([["x", "y", "c"], [1, 2, Raw("<c t='e'><f>1/0</f><v>#DIV/0!</v></c>")], [3, 4, 5]]);
        Assert.That(Refusal(file, Costs), Does.StartWith("Row 2, column 3 (c): '#DIV/0!'"));
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 1, 2, 3, 4 }));
    }

    [TestCase("<c><f>2*3</f></c>", false, null)]
    [TestCase("<c><f>2*3</f><v/></c>", false, null)]
    [TestCase("<c><f>2*3</f><v>0</v></c>", true, null)]
    [TestCase("<c><f>2*0</f><v>0</v></c>", false, 0.0)]
    [TestCase("<c><f>2*3</f><v>6</v></c>", true, 6.0)]
    [TestCase("<c t='str'><f>\"\"</f><v></v></c>", false, 0.0)]
    public void A_formula_that_is_used_needs_its_result(string cell, bool asksForCalculation, double? cost)
    {
        byte[] file = Book([["x", "y", "c"], [1, 2, Raw(cell)]], asksForCalculation: asksForCalculation);
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 1, 2 }));
        if (cost is null)
        {
            Assert.That(Refusal(file, Costs with { SkipBadRows = true }), Does.StartWith("Row 2 has a formula"));
            Assert.That(Refusal(file, new() { IdColumn = "c" }), Does.StartWith("Row 2 has a formula"));
            return;
        }

        using LoadedPoints points = PointFile.Read(new MemoryStream(file), Costs);
        Assert.That(points.Values[0], Is.EqualTo(cost));
    }

    [Test]
    public void A_merged_cell_holds_for_all_its_rows()
    {
        byte[] file = Book(
            [["Sites of 2024"], ["x", "y", "state"], [1, 2, "shut"], [3, 4], [5, 6]],
            "<mergeCells><mergeCell ref='A1:C1'/><mergeCell ref='C3:C4'/></mergeCells>");
        Assert.That(SwitchedOff(file, "state != shut"), Is.EqualTo(new[] { 0, 1 }));
    }

    [Test]
    public void An_angle_that_was_taken_for_a_time_is_an_angle()
    {
        object[] angles = [Raw($"<c s='1'><v>{47.375 / 24:R}</v></c>"), Raw($"<c s='2'><v>{8.5 / 24:R}</v></c>")];
        Assert.That(Coordinates(Book([["lat", "lon"], angles])), Is.EqualTo(new[] { 47.375, 8.5 }).Within(1e-9));
    }

    private static string[] Raw(string xml) => [xml];

    private static byte[] Book(object[][] rows, string after = "", bool asksForCalculation = false)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Kinds = $"{Schemas}/officeDocument/2006/relationships";
        static string Cell(object value) => value switch
        {
            string[] raw => raw[0],
            string text => $"<c t='inlineStr'><is><t>{text}</t></is></c>",
            _ => $"<c><v>{value}</v></c>",
        };
        string data = string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"));
        return Zip(
            ("xl/worksheets/a.xml", Bytes($"<worksheet {Main}><sheetData>{data}</sheetData>{after}</worksheet>")),
            ("xl/workbook.xml", Bytes($"""
                <workbook {Main} xmlns:r='{Kinds}'><sheets><sheet name='A' sheetId='1' r:id='r1'/></sheets>
                <calcPr fullCalcOnLoad='{(asksForCalculation ? 1 : 0)}'/></workbook>
                """)),
            ("xl/styles.xml", Bytes($"""
                <styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='46'/><xf numFmtId='21'/></cellXfs>
                </styleSheet>
                """)),
            ("xl/_rels/workbook.xml.rels", Bytes($"""
                <Relationships xmlns='{Schemas}/package/2006/relationships'>
                <Relationship Id='r1' Type='{Kinds}/worksheet' Target='worksheets/a.xml'/>
                <Relationship Id='r2' Type='{Kinds}/styles' Target='styles.xml'/></Relationships>
                """)));
    }
}
