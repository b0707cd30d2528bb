namespace FastOracle.Native;

/// <summary>Marks the body of a function of the header. EntryPoints.targets writes the function that C calls.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ExportAttribute(string name) : Attribute
{
    public string Name => name;
}
