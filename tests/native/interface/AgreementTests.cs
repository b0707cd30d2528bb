using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using FastOracle.Interop;
using NUnit.Framework;

namespace FastOracle.Native.Tests;

/// <summary>Holds the exports and the P/Invoke file to interface.txt, as the native tests do the header.</summary>
public class AgreementTests
{
    private const BindingFlags Statics = BindingFlags.Public | BindingFlags.Static;

    private static readonly Type[] s_exports = Assembly.Load("FastOracle.Native").GetTypes();
    private static readonly Type[] s_declarations = typeof(NativeMethods).GetNestedTypes();

    private static readonly Dictionary<Type, string> s_kinds = new()
    {
        [typeof(void)] = "void",
        [typeof(byte)] = "u8",
        [typeof(int)] = "i32",
        [typeof(uint)] = "u32",
        [typeof(long)] = "i64",
        [typeof(float)] = "f32",
        [typeof(double)] = "f64",
    };

    [Test]
    public void The_exports_have_the_pinned_functions() => Assert.That(
        from type in s_exports
        from method in type.GetMethods(Statics)
        let export = method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()
        where export != null
        select $"function {Signature(export.EntryPoint!, method)}",
        Is.EquivalentTo(Pinned("function")));

    [Test]
    public void The_exports_have_the_pinned_structs() => Assert.That(
        s_exports.Where(type => type.Name.StartsWith("Native", StringComparison.Ordinal)).SelectMany(Layout),
        Is.EquivalentTo(Pinned("struct", "field")));

    [Test]
    public void The_exports_and_the_engine_have_the_pinned_constants()
    {
        string[] constants =
        [
            Constant("FO_MAX_DIMENSION", Oracle.MaxDimension),
            Constant("FO_MAX_WIDE_DIMENSION", Oracle.MaxWideDimension),
            Constant("FO_EARTH_RADIUS_KM", Oracle.EarthRadiusKm),
            Constant("FO_NO_ID", -1),
            .. Constants("FO_", s_exports.Single(type => type.Name == "Status")),
            .. Constants("FO_METHOD_", typeof(Method)).Select(line => line.Replace("A_STAR", "ASTAR")),
            .. Constants("FO_INDEX_", typeof(IndexKind)),
            .. Constants("FO_CHECK_", typeof(CheckMode)),
            .. Constants("FO_PROOF_", typeof(RouteProof)),
            .. Constants("FO_PREPARED_", typeof(PreparedState)),
            .. Constants("FO_SHAPE_", typeof(ShapeKind)),
            .. Constants("FO_ITEM_", typeof(MapItemKind)),
            .. Constants("FO_REASON_", typeof(NoRouteReason)),
            .. Constants("FO_SEARCH_", typeof(Searches)),
        ];
        Assert.That(constants, Is.EquivalentTo(Pinned("constant")));
    }

    [Test]
    public void The_PInvoke_file_has_the_whole_pinned_interface()
    {
        string[] declared =
        [
            .. typeof(NativeMethods).GetFields(Statics).Select(field => Constant(field.Name, field.GetValue(null)!)),
            .. from method in typeof(NativeMethods).GetMethods(Statics)
               where method.Name.StartsWith("fo_", StringComparison.Ordinal)
               select $"function {Signature(method.Name, method)}",
            .. from type in s_declarations
               where !type.IsValueType
               select $"callback {Signature(type.Name, type.GetMethod("Invoke")!)}",
            .. s_declarations.Where(type => type.IsValueType).SelectMany(Layout),
        ];
        Assert.That(declared, Is.EquivalentTo(Pinned("constant", "function", "callback", "struct", "field")));
    }

    private static IEnumerable<string> Pinned(params string[] sorts) => File
        .ReadLines(Path.Combine(AppContext.BaseDirectory, "interface.txt"))
        .Where(line => sorts.Contains(line.Split(' ')[0]));

    private static string Constant(string name, object value) =>
        string.Create(CultureInfo.InvariantCulture, $"constant {name} {value}");

    private static IEnumerable<string> Constants(string prefix, Type type) => type.GetFields(Statics)
        .Select(field => Constant(prefix + CName(field.Name).ToUpperInvariant(), field.GetRawConstantValue()!));

    private static string Signature(string name, MethodInfo method)
    {
        var parameters = method.GetParameters().Select(each => $"{Kind(each.ParameterType)} {CName(each.Name!)}");
        return $"{name}({string.Join(", ", parameters)}) {Opaque(method.ReturnType)}";
    }

    private static IEnumerable<string> Layout(Type type) => type
        .GetFields(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance)
        .Select(field =>
            $"field {CName(type)}.{CName(field.Name)} {Opaque(field.FieldType)} {Marshal.OffsetOf(type, field.Name)}")
        .Append($"struct {CName(type)} {Marshal.SizeOf(type)}");

    private static string Kind(Type type) => type.HasElementType ? Opaque(type.GetElementType()!) + "*" : Opaque(type);

    private static string Opaque(Type type) =>
        type.IsPointer || type.IsFunctionPointer || type == typeof(nint) || type == typeof(nuint)
            ? "ptr"
            : s_kinds.GetValueOrDefault(type.IsEnum ? type.GetEnumUnderlyingType() : type) ?? CName(type);

    private static string CName(Type type) => CName(type.Name.Replace("Native", "Fo"));

    private static string CName(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);
}
