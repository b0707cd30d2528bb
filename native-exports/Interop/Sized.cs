namespace FastOracle.Native;

/// <summary>An options struct of the header.</summary>
internal interface IOptions<TSelf>
    where TSelf : unmanaged, IOptions<TSelf>
{
    static abstract TSelf Defaults { get; }
}

/// <summary>
/// Reads and writes structs whose first eight bytes are their size, which is the caller's and may differ from ours.
/// Nothing past that size is ever touched.
/// </summary>
internal static unsafe class Sized
{
    // Larger than any struct will grow, so that most uninitialised sizes are caught.
    private const long MaxSize = 1024;

    /// <summary>Fields that the caller lacks take their defaults; fields that we lack must be zero.</summary>
    public static T Read<T>(T* options)
        where T : unmanaged, IOptions<T>
    {
        if (options != null && *(long*)options == sizeof(T))
        {
            return *options;
        }

        T read = T.Defaults;
        if (options != null)
        {
            var given = new Span<byte>(options, Check(*(long*)options, "options->size", "call its _init function"));
            int known = Math.Min(given.Length, sizeof(T));
            if (given[known..].ContainsAnyExcept((byte)0))
            {
                throw new NotSupportedException("options sets a field that this older library does not have.");
            }

            given[..known].CopyTo(new Span<byte>(&read, sizeof(T)));
        }

        return read;
    }

    public static void Initialize<T>(T* options, long size)
        where T : unmanaged, IOptions<T>
    {
        Arguments.Require(options, nameof(options));
        *(long*)options = Check(size, nameof(size), "pass the size of the struct");
        Write(options, T.Defaults);
    }

    /// <summary>Checks a result before the work, so that <see cref="Write"/> cannot fail after it.</summary>
    public static void Require<T>(T* result, string name)
        where T : unmanaged
    {
        Arguments.Require(result, name);
        if (*(long*)result != sizeof(T))
        {
            Check(*(long*)result, $"{name}->size", "set it to the size of the struct");
        }
    }

    /// <summary>Keeps the caller's size, and zeroes the fields that we lack.</summary>
    public static void Write<T>(T* result, T value)
        where T : unmanaged
    {
        long size = *(long*)result;
        *(long*)&value = size;
        var room = new Span<byte>(result, (int)size);
        int known = Math.Min(room.Length, sizeof(T));
        new Span<byte>(&value, known).CopyTo(room);
        room[known..].Clear();
    }

    // No struct is just its size, and 8 is what `sizeof` gives for a pointer to one.
    private static int Check(long size, string name, string remedy) => size is > 8 and <= MaxSize && size % 8 == 0
        ? (int)size
        : throw new ArgumentException($"{name} cannot be {size}: {remedy}.");
}
