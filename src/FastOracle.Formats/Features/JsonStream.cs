using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>Walks JSON of any length a token at a time, and hands over chosen values whole.</summary>
internal sealed partial class JsonStream(ByteSource source)
{
    public const int MaxDepth = 64;

    /// <summary>What stands for a bare NaN: an empty object, with a blank in it that no writer would choose.</summary>
    public const string NaN = "{\t}";

    private JsonReaderState _state = new(new JsonReaderOptions
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MaxDepth,
    });

    /// <summary>The name of the property that <see cref="Next"/> last met.</summary>
    public string PropertyName { get; private set; } = "";

    /// <summary>Consumes a token. It is None at the end.</summary>
    public JsonTokenType Next() => Leniently(static json => json.ReadToken());

    /// <summary>Consumes a value. At the end of an array it consumes that, and returns null.</summary>
    public JsonElement? NextValue() => Leniently(static json => json.ReadValue());

    // Strings and comments are matched only to pass over them.
    [GeneratedRegex("""(?s)"(?>[^"\\]+|\\.)*"?|//[^\r\n]*|/\*.*?(?:\*/|\z)|NaN|Infinity|\x1E""")]
    private static partial Regex Foreign();

    private T Leniently<T>(Func<JsonStream, T> read)
    {
        while (true)
        {
            try
            {
                return read(this);
            }
            catch (JsonException)
            {
                if (!Repair())
                {
                    throw;
                }
            }
        }
    }

    // Overwrites with JSON of the same length what Python writes for NaN and infinity, and the separator of RFC 8142.
    private bool Repair()
    {
        Span<byte> bytes = source.Peek(source.Buffered.Length + "Infinity".Length);
        bool repaired = false;
        foreach (ValueMatch match in Foreign().EnumerateMatches(Encoding.Latin1.GetString(bytes)))
        {
            string valid = (char)bytes[match.Index] switch { 'N' => NaN, 'I' => "1e999999", '\x1E' => " ", _ => "" };
            repaired |= Encoding.Latin1.GetBytes(valid, bytes[match.Index..]) > 0;
        }

        return repaired;
    }

    private JsonTokenType ReadToken()
    {
        for (; ; source.Extend())
        {
            var reader = new Utf8JsonReader(source.Buffered, source.Drained, _state);
            if (reader.Read())
            {
                PropertyName = reader.TokenType == JsonTokenType.PropertyName ? reader.GetString()! : PropertyName;
                Advance(reader);
                return reader.TokenType;
            }

            if (source.Drained)
            {
                return JsonTokenType.None;
            }
        }
    }

    private JsonElement? ReadValue()
    {
        for (; ; source.Extend())
        {
            var reader = new Utf8JsonReader(source.Buffered, source.Drained, _state);
            JsonElement? value = null;
            if (reader.Read()
                && (reader.TokenType == JsonTokenType.EndArray || JsonElement.TryParseValue(ref reader, out value)))
            {
                Advance(reader);
                return value;
            }

            if (source.Drained)
            {
                throw new PointFileException("The JSON is cut short.");
            }
        }
    }

    private void Advance(in Utf8JsonReader reader)
    {
        source.Line += source.Buffered[..(int)reader.BytesConsumed].Count((byte)'\n');
        source.Consume((int)reader.BytesConsumed);
        _state = reader.CurrentState;
    }
}
