using System.Text.Json;

namespace FastOracle.Formats.Input;

/// <summary>Walks JSON of any length a token at a time, and hands over chosen values whole.</summary>
internal sealed class JsonStream(ByteSource source)
{
    public const int MaxDepth = 64;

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
    public JsonTokenType Next()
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

    /// <summary>Consumes a value. At the end of an array it consumes that, and returns null.</summary>
    public JsonElement? NextValue()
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
