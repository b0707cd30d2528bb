using System.Text;
using System.Xml;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>An element inside a feature.</summary>
/// <param name="Name">Its name, without a prefix.</param>
/// <param name="Parent">Its parent's.</param>
/// <param name="Label">Its "name" attribute, or else its parent's.</param>
/// <param name="Text">Its text, if it holds no elements.</param>
internal sealed record XmlPart(string Name, string Parent, string? Label, string? Text);

/// <summary>Walks XML of any length, within the limits on depth and size. It expands and fetches nothing.</summary>
internal sealed class XmlWalker : IDisposable
{
    private const int MaxDepth = 64;

    private readonly Meter _meter;
    private readonly XmlReader _reader;

    /// <param name="xml">The document.</param>
    /// <param name="isUtf8">Whether it has been made UTF-8, whatever it declares.</param>
    public XmlWalker(Stream xml, bool isUtf8)
    {
        Decoding.AllowCodePages();
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        _meter = new Meter(xml);
        _reader = isUtf8
            ? XmlReader.Create(new StreamReader(_meter, Decoding.Default), settings)
            : XmlReader.Create(_meter, settings);
    }

    /// <summary>The name of this element, without a prefix.</summary>
    public string Name => _reader.LocalName;

    public string? Attribute(string name) => _reader.GetAttribute(name);

    /// <summary>The attribute with this name, whatever its prefix.</summary>
    public string? PrefixedAttribute(string name)
    {
        string? value = null;
        while (_reader.MoveToNextAttribute())
        {
            value = _reader.LocalName == name ? _reader.Value : value;
        }

        _reader.MoveToElement();
        return value;
    }

    public bool NextElement()
    {
        _meter.Restart();
        while (Read())
        {
            if (_reader.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Consumes this element, and lists all that are inside it, each where it ends.</summary>
    public List<XmlPart> Parts() => Consume() is [.. var parts, _] ? parts : [];

    /// <summary>Consumes this element, and gives its text if it holds no elements.</summary>
    public string Content() => Consume() is [.., { Text: string text }] ? text : "";

    public void Dispose()
    {
        _reader.Dispose();
        _meter.Dispose();
    }

    private List<XmlPart> Consume()
    {
        var parts = new List<XmlPart>();
        var open = new Stack<XmlPart>(_reader.IsEmptyElement ? [] : [new XmlPart(Name, "", null, null)]);
        StringBuilder? text = new();
        while (open.Count > 0 && Read())
        {
            if (_reader.NodeType == XmlNodeType.Element)
            {
                open.Push(new XmlPart(Name, open.Peek().Name, Attribute("name") ?? open.Peek().Label, null));
                text = new StringBuilder();
            }
            else if (_reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace)
            {
                text?.Append(_reader.Value);
            }

            if (_reader.NodeType == XmlNodeType.EndElement || _reader.IsEmptyElement)
            {
                parts.Add(open.Pop() with { Text = text?.ToString().Trim() });
                text = null;
            }
        }

        return parts;
    }

    private bool Read() => _reader.Read() && (_reader.Depth <= MaxDepth
        ? true
        : throw new PointFileException($"The XML is nested past the limit of {MaxDepth}."));

    /// <summary>Keeps the runtime's reader from holding an element of any size.</summary>
    private sealed class Meter(Stream inner) : ForwardStream
    {
        private long _count;

        public void Restart() => _count = 0;

        public override int Read(Span<byte> buffer)
        {
            int read = inner.Read(buffer);
            return (_count += read) <= ByteSource.MaxRecordBytes ? read : throw new PointFileException(
                $"An element of the XML is past the limit of {ByteSource.MaxRecordBytes >> 20} MB.");
        }
    }
}
