using System.Reflection;
using System.Runtime.InteropServices;

namespace FastOracle.Fuzz;

/// <summary>
/// Makes an export's arguments from the fuzzer's bytes, by their types and names. It keeps the one rule that no library
/// can check: a pointer is null, or has as much behind it as any count that could be believed.
/// </summary>
internal sealed unsafe class Caller(byte[] input) : IDisposable
{
    private const int MostCount = 200;
    private const int MostDimension = Oracle.MaxDimension + 3;
    private const int ArrayLength = MostCount * 2 * MostDimension;
    private const int BufferBytes = 1 << 16;

    // Small, so that a shape often has the numbers that it needs, and an id often names an item.
    private const int MostShapeNumbers = 11;
    private const int MostMapItems = 5;

    private static readonly string SavedPath = Path.Join(AppContext.BaseDirectory, "fuzzed.oracle");
    private static readonly long[] BadCounts = [-1, long.MinValue, long.MaxValue, 1L << 32];
    private static readonly double[] OddNumbers =
    [
        0, -0.0, -1, 0.1, 90, 180, 360, 5e-324, 1e-160, 1e-140, 1e-50, 1e9, 1e50, 1e150, -1e150, 1e300,
        double.NaN, double.PositiveInfinity,
    ];

    private readonly List<nint> _memory = [];
    private long* _handle;
    private void* _buffer;
    private long _cellCount; // what the call's counts multiply to
    private int _at;

    public List<long> Oracles { get; } = [];

    public List<long> Searchers { get; } = [];

    public List<long> Verdicts { get; } = [];

    public bool IsSpent => _at >= input.Length;

    public byte Next() => IsSpent ? (byte)0 : input[_at++];

    public (List<long> Words, double Real) ArgumentsFor(MethodInfo export)
    {
        (List<long> words, double real) = ([], 0);
        _handle = null;
        _cellCount = 0;
        bool isMapItem = export.DeclaringType!.Name is "MapExports" or "GridExports";
        bool isShape = export.Name == "VerdictsForget"
            || (isMapItem && export.Name.StartsWith("OracleAdd", StringComparison.Ordinal));
        foreach (ParameterInfo parameter in export.GetParameters())
        {
            if (parameter.ParameterType == typeof(double))
            {
                real = Number(Next(), 3);

                // A fill of millions of points would pass for a hang.
                real += parameter.Name == "spacing" && real is > 1e-9 and < 1 ? 1 : 0;
            }
            else if (parameter.Name is "cellCount" or "factorCount")
            {
                words.Add(Next() < 240 ? _cellCount : Next() % MostShapeNumbers);
            }
            else if (parameter.Name == "count" && isShape)
            {
                words.Add(Next() % MostShapeNumbers);
            }
            else if (parameter.Name == "id" && isMapItem && !parameter.ParameterType.IsPointer)
            {
                words.Add((Next() % MostMapItems) - 1);
            }
            else
            {
                words.Add(Word(parameter.ParameterType, parameter.Name!));
            }
        }

        return (words, real);
    }

    public void KeepHandle(string export, int status)
    {
        if (status == 0 && _handle != null)
        {
            (export == "fo_searcher_create" ? Searchers : export == "fo_verdicts_create" ? Verdicts : Oracles)
                .Add(*_handle);
        }
    }

    public void Dispose()
    {
        _memory.ForEach(memory => NativeMemory.Free((void*)memory));
        File.Delete(SavedPath);
    }

    private static double Number(byte choice, double usual) =>
        choice == 0 ? usual : choice < 220 ? choice / 16.0 : OddNumbers[choice % OddNumbers.Length];

    private long Word(Type type, string name)
    {
        byte choice = Next();
        if (type.IsPointer)
        {
            // Each side of many hops is given as ids or as points, and seldom as both.
            bool isNull = choice == byte.MaxValue || (name is "sourcePoints" or "targetPoints" && choice < 200);
            return isNull ? 0 : (long)Pointer(type.GetElementType()!, name, choice);
        }

        List<long> handles = name is "verdicts" or "Verdicts" && choice < 250 ? Verdicts
            : (name == "oracle") == (choice < 250) ? Oracles
            : Searchers;
        return name switch
        {
            "oracle" or "searcher" or "verdicts" or "Verdicts" =>
                handles.Count == 0 || choice == 249 ? choice : handles[^(1 + (choice % handles.Count))],
            "dimension" => choice < 128 ? 2 + (choice % 2) : choice % (MostDimension + 1),
            "capacity" or "bytes" or "numberCapacity" or "cellCapacity" =>
                choice < 200 ? ArrayLength : choice - 201,
            "kind" => choice < 240 ? choice % 5 : choice - 245,
            "axes" => choice < 240 ? 2 : choice % 5,
            "on" or "symmetric" => choice % 2,
            "size" => 8 * (choice % 40),
            "from" or "to" or "id" or "first" =>
                choice < 200 ? (choice + name.Length) % 40 : choice < 250 ? -1 : Bad(choice),
            _ => choice == 0 ? 40 : choice <= MostCount ? choice - 1 : choice < 250 ? choice % 4 : Bad(choice),
        };

        static long Bad(byte choice) => BadCounts[choice % BadCounts.Length];
    }

    private void* Pointer(Type type, string name, byte choice)
    {
        if (name == "buffer")
        {
            return _buffer = _buffer == null ? Take(BufferBytes) : _buffer;
        }

        if (type.Name.StartsWith("Native", StringComparison.Ordinal))
        {
            return Struct(type, name == "options", choice);
        }

        var items = (long*)Take(ArrayLength * sizeof(long));
        _handle = type == typeof(nuint) ? items : _handle;
        if (name == "path")
        {
            Bytes(SavedPath).CopyTo(new Span<byte>(items, ArrayLength));
        }
        else if (name == "counts")
        {
            (items[0], items[1], items[2]) = (1 + (choice % 3), choice < 200 ? 2 : choice - 202, 1);
            _cellCount = items[0] * items[1];
        }
        else if (name is "shares" or "factors" && choice < 200)
        {
            new Span<double>(items, ArrayLength).Fill(name == "shares" ? 1.0 / (1 + choice) : 1 + (choice / 16.0));
        }
        else if (name is "low" or "high" && choice < 100)
        {
            // The first cell of a block, or a corner of a small box.
            new Span<double>(items, ArrayLength).Fill(name == "low" ? 0 : choice % 16);
        }
        else if (type == typeof(double) || type == typeof(float))
        {
            Fill(items, type == typeof(float), choice);
        }
        else
        {
            for (int i = 0; i < 2 * MostCount; i++)
            {
                items[i] = (i + choice) % (choice < 100 ? 40 : MostCount);
            }
        }

        return items;
    }

    // Small whole numbers, which pile up and tie; the first few are the fuzzer's own, and so is their scale.
    private void Fill(long* items, bool isFloat, byte choice)
    {
        double scale = choice < 100 ? 1 : Number(Next(), 1);
        uint state = choice;
        for (int i = 0; i < ArrayLength; i++)
        {
            state = (state * 1664525) + 1013904223;
            double value = i < choice % 5 ? Number(Next(), 0) : scale * (state >> 28);
            _ = isFloat ? ((float*)items)[i] = (float)value : ((double*)items)[i] = value;
        }
    }

    // Options start from their defaults, and the fuzzer then picks a few fields to set.
    private byte* Struct(Type type, bool isOptions, byte choice)
    {
        byte* memory = (byte*)Take(1024);
        FieldInfo[] fields = type.GetFields(BindingFlags.Public | BindingFlags.Instance)[1..];
        void Set<T>(string field, T value) where T : unmanaged
        {
            if (fields.Any(own => own.Name == field))
            {
                *(T*)(memory + Marshal.OffsetOf(type, field)) = value;
            }
        }

        object? defaults = type.GetProperty("Defaults")?.GetValue(null);
        foreach (FieldInfo field in fields.Where(field => defaults is not null && field.FieldType == typeof(double)))
        {
            Set(field.Name, (double)field.GetValue(defaults)!);
        }

        if (defaults is not null)
        {
            Set("Neighbors", -1L);
            Set("MaxHops", -1L);
        }

        *(long*)memory = choice < 245 ? Marshal.SizeOf(type) : 4 * Next();
        Set("Allocate", Host.Callback("Allocate"));
        Set("Deallocate", Host.Callback("Deallocate"));
        for (int left = isOptions ? choice % 6 : 0; left > 0; left--)
        {
            FieldInfo field = fields[Next() % fields.Length];
            (Type kind, string name) = (field.FieldType, field.Name);
            if (kind == typeof(double))
            {
                Set(name, Number(Next(), name == "Tank" ? 8 : 1));
            }
            else if (kind.IsFunctionPointer)
            {
                Set(name, Host.Callback(name));
            }
            else if (kind.IsPointer)
            {
                Set(name, Word(kind, name));
                Set($"{name.TrimEnd('s').Replace("Boxe", "Box", StringComparison.Ordinal)}Count", Next() % 4L);
            }
            else if (kind == typeof(nint))
            {
                // Verdicts are refused without a veto.
                Set(name, Word(kind, name));
                Set("AllowHop", Host.Callback("AllowHop"));
            }
            else if (kind != typeof(long))
            {
                Set(name, Next() % 7);
            }
            else
            {
                Set(name, name switch
                {
                    "Threads" => (Next() % 4) - 1,
                    "Neighbors" or "MaxHops" => (Next() % 12) - 2,
                    "Layer" => (Next() % 34) - 1,
                    "StrideBytes" => Next() - 1,
                    "MemoryLimit" or "MemoryBudget" => (Next() - 1) * 1000,
                    _ => Word(kind, name),
                });
            }
        }

        return memory;
    }

    private void* Take(int bytes)
    {
        _memory.Add((nint)NativeMemory.AllocZeroed((nuint)bytes));
        return (void*)_memory[^1];
    }
}
