using System.Runtime.InteropServices;
using FastOracle.Formats.Input;
using SQLitePCL;
using static SQLitePCL.raw;

namespace FastOracle.Formats.Features;

/// <summary>A SQLite database that is only read. Nothing that it holds is run: it may have no views.</summary>
internal sealed class Sqlite : IDisposable
{
    // SQLITE_DBCONFIG_ENABLE_VIEW.
    private const int EnableViews = 1015;

    private static readonly Lazy<bool> IsLoaded = new(Load);

    private readonly sqlite3 _database;
    private readonly ReadBuffer<byte> _content = new();

    /// <param name="source">The database's bytes.</param>
    /// <param name="path">Its file, if it has one, beside which may lie a log of its latest changes.</param>
    public Sqlite(ByteSource source, string? path)
    {
        if (!IsLoaded.Value)
        {
            throw new PointFileException(
                $"A GeoPackage needs the library {LibraryPath()}, which did not load. {ForeignFormats.ByGdal}");
        }

        // Unless it is told that a file cannot change, SQLite may leave files of its own beside it.
        bool isFile = File.Exists(path) && source.Remaining == new FileInfo(path).Length;
        string name = !isFile ? ":memory:"
            : $"file:{Uri.EscapeDataString(Path.GetFullPath(path!))}?{(HasLog(path!) ? "mode=ro" : "immutable=1")}";
        int status = sqlite3_open_v2(name, out _database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, null);
        try
        {
            Check(status);
            Check(sqlite3_db_config(_database, EnableViews, 0, out _));
            sqlite3_limit(_database, SQLITE_LIMIT_LENGTH, ByteSource.MaxRecordBytes);
            if (!isFile)
            {
                Hold(source);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    /// <summary>Moves to each row of a query's result in turn.</summary>
    public IEnumerable<Row> Query(string query)
    {
        Check(sqlite3_prepare_v2(_database, query, out sqlite3_stmt statement));
        using (statement)
        {
            var row = new Row(statement);
            while (Check(sqlite3_step(statement)) == SQLITE_ROW)
            {
                yield return row;
            }
        }
    }

    public void Dispose()
    {
        _database.Dispose();
        _content.Dispose();
    }

    private static bool HasLog(string path) =>
        new[] { $"{path}-wal", $"{path}-journal" }.Any(log => new FileInfo(log) is { Exists: true, Length: > 0 });

    // The built command has the library under a name of its own, so that installing it replaces no other copy.
    private static string LibraryPath() => Path.GetFullPath(Path.Combine(
        Path.GetDirectoryName(Environment.ProcessPath) ?? "",
        OperatingSystem.IsWindows() ? "fastoracle-sqlite.dll" : "../lib/libfastoracle-sqlite.so"));

    private static bool Load()
    {
        NativeLibrary.SetDllImportResolver(
            typeof(SQLite3Provider_e_sqlite3).Assembly,
            (_, _, _) => NativeLibrary.TryLoad(LibraryPath(), out nint library) ? library : 0);
        try
        {
            SetProvider(new SQLite3Provider_e_sqlite3());
            return true;
        }
        catch (DllNotFoundException)
        {
            return false;
        }
    }

    // SQLite reads the bytes in place, and they stay where they are until both are disposed.
    private unsafe void Hold(ByteSource source)
    {
        // These two bytes say that there is a log beside the file, and in memory there is none.
        const int VersionsAt = 18;
        source.Expect(VersionsAt + 2, "its header");
        for (; !source.Peek(1).IsEmpty; source.Consume(source.Buffered.Length))
        {
            ByteSource.CheckHeld((double)_content.Count + source.Buffered.Length, "A file that is held in memory");
            source.Buffered.CopyTo(_content.Append(source.Buffered.Length));
        }

        _content.Span.Slice(VersionsAt, 2).Fill(1);
        fixed (byte* bytes = _content.Span)
        {
            Check(sqlite3_deserialize(
                _database, "main", (nint)bytes, _content.Count, _content.Count, SQLITE_DESERIALIZE_READONLY));
        }
    }

    private int Check(int status) => status is SQLITE_OK or SQLITE_ROW or SQLITE_DONE
        ? status
        : throw new InvalidDataException($"{sqlite3_errmsg(_database).utf8_to_string()}.");

    /// <summary>The row at which a query stands.</summary>
    internal sealed class Row(sqlite3_stmt statement)
    {
        public string[] Names => [.. Enumerable.Range(0, sqlite3_column_count(statement))
            .Select(column => sqlite3_column_name(statement, column).utf8_to_string())];

        public string this[int column] => TextBytes.Decode(Bytes(column));

        /// <summary>A blob, or any other value as text. Null is empty.</summary>
        public byte[] Bytes(int column) => sqlite3_column_type(statement, column) == SQLITE_FLOAT
            ? TextBytes.Encode(Text.Number(sqlite3_column_double(statement, column)))
            : sqlite3_column_blob(statement, column).ToArray();
    }
}
