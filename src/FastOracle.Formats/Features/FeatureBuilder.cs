using FastOracle.Formats.Georeferencing;
using FastOracle.Formats.Input;
using NetTopologySuite.Geometries;

namespace FastOracle.Formats.Features;

/// <summary>Where the readers of map formats put their features: a geometry each, and properties beside it.</summary>
internal sealed class FeatureBuilder
{
    private readonly PointBuilder _builder;
    private readonly string[] _fields;
    private readonly double[] _record;
    private readonly HashSet<string> _unseen;
    private ReferenceSystem? _system;
    private Func<string, byte[]?> _property = _ => null;
    private Func<IEnumerable<string>> _names = () => [];
    private string[]? _firstNames;
    private double _firstHeight = double.NaN;
    private bool _heightsDiffer;

    /// <param name="builder">Takes the points.</param>
    /// <param name="format">The format's name.</param>
    /// <param name="system">The reference system, if the file names one.</param>
    /// <param name="onEarth">Whether the points are longitude and latitude if it does not.</param>
    public FeatureBuilder(PointBuilder builder, string format, ReferenceSystem? system, bool onEarth)
    {
        ReadOptions options = builder.Options;
        (_builder, _system) = (builder, system);
        Georeference.Check(system, options);
        bool namesXy = options.Columns?.Any(name => name is "x" or "y" or "z" or "X" or "Y" or "Z") == true;
        onEarth = system is null ? onEarth && !namesXy : system.InDegrees == true;
        string[] axes = onEarth && !namesXy ? ["longitude", "latitude", "altitude"] : ["x", "y", "z"];
        _unseen = [.. options.ClaimedColumns, .. options.Conditions.Select(condition => condition.Column)];
        _fields = [.. axes, .. _unseen];
        _record = new double[_fields.Length];
        builder.Start(format, axes, Georeference.Choose(axes, options, onEarth, dimension: 2), false, [.. _unseen]);
        builder.PlaceWord = "Feature";
        builder.Cell = field => _property(_fields[field]);
        builder.Properties = () => _names().Select(name => (name, TextBytes.Decode(_property(name))));
    }

    /// <summary>The number of this feature, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Takes a reference system that the file names after its features.</summary>
    public void SetLateSystem(ReferenceSystem system)
    {
        _system = system;
        if (system.InDegrees != true && _builder.Points.OnEarth && _builder.Options.OnEarth is null)
        {
            _builder.LeaveEarth();
        }
    }

    /// <summary>Starts a feature. If this is false, the feature has been reported as bad.</summary>
    /// <param name="property">Gives a property's text, or null if the feature has none of that name.</param>
    /// <param name="names">Lists its properties.</param>
    public bool Begin(Func<string, byte[]?> property, Func<IEnumerable<string>> names)
    {
        (_property, _names) = (property, names);
        Number++;
        if (_unseen.Count > 0)
        {
            _unseen.RemoveWhere(name => property(name) is not null);
            _firstNames ??= [.. names()];
        }

        foreach (int field in _builder.Values)
        {
            ReadOnlySpan<byte> text = property(_fields[field]);
            _record[field] = _builder.DefaultOf(field);
            if (!text.IsEmpty && !Numbers.TryParse(text, out _record[field]))
            {
                AddBad($"{Text.Quote(text)} is not a number.");
                return false;
            }
        }

        return true;
    }

    /// <summary>Starts a feature whose properties are listed. A name is found in any case.</summary>
    public bool Begin(List<(string Name, string Text)> properties) => Begin(
        name => Axes.Matches(properties.ConvertAll(property => property.Name), name) is [int at, ..]
            ? TextBytes.Encode(properties[at].Text)
            : null,
        () => properties.Select(property => property.Name).Distinct());

    /// <summary>Adds a position. Its z is NaN if it has none, and all of it is if the point is empty.</summary>
    public void Add(double x, double y, double z)
    {
        (_record[0], _record[1], _record[2]) = (x, y, z);
        _firstHeight = double.IsNaN(_firstHeight) ? z : _firstHeight;
        _heightsDiffer |= Math.Abs(z - _firstHeight) > 0;
        if (double.IsNaN(x) && double.IsNaN(y))
        {
            AddEmpty();
        }
        else
        {
            _builder.Add(_record, Number);
        }
    }

    /// <summary>Adds a position from the texts of its numbers.</summary>
    public void Add(string[] numbers)
    {
        double[] position = [double.NaN, double.NaN, double.NaN];
        if (numbers.Length is 2 or 3 && numbers.Index().All(number =>
            Numbers.TryParse(TextBytes.Encode(number.Item.Trim()), out position[number.Index])))
        {
            Add(position[0], position[1], position[2]);
        }
        else
        {
            AddBad($"{Text.Quote(string.Join(',', numbers))} is not a position.");
        }
    }

    public void Add(NetTopologySuite.Geometries.Geometry? geometry, bool isUnreadable = false)
    {
        if (isUnreadable)
        {
            AddBad("its geometry is damaged, or is not a point.");
        }
        else if (geometry is null || geometry.IsEmpty)
        {
            AddEmpty();
        }
        else if (geometry is Point or MultiPoint)
        {
            Array.ForEach(geometry.Coordinates, position => Add(position.X, position.Y, position.Z));
        }
        else if (geometry.OgcGeometryType == OgcGeometryType.GeometryCollection)
        {
            Array.ForEach(((GeometryCollection)geometry).Geometries, part => Add(part));
        }
        else
        {
            AddOtherShape(geometry.GeometryType);
        }
    }

    public void AddEmpty() => _builder.AddEmpty(Number);

    public void AddBad(string problem) => _builder.AddBad(Number, -1, problem);

    public void AddOtherShape(string type) => AddBad($"its geometry is a {Text.Quote(type)}, not a point.");

    public void Finish()
    {
        if (_unseen.Count > 0 && Number > 0)
        {
            throw new PointFileException($"No feature has the property {Text.Quote(_unseen.First())}." +
                (_firstNames is [_, ..] ? $" The first has {Text.List(_firstNames.Select(n => Text.Quote(n)))}." : ""));
        }

        Georeference.Apply(_system, _builder);
        bool isFlat = !_builder.Points.OnEarth && _system?.InDegrees != true;
        if (isFlat && _heightsDiffer && _builder.Options.Columns is null)
        {
            throw new PointFileException(
                "The points have heights. Give --columns x,y,z to use them, or --columns x,y to leave them out.");
        }

        if (_system?.InDegrees is null)
        {
            Georeference.DoubtFlatness(_builder, longitude: 0, _system is null
                ? "The file names no reference system."
                : $"The reference system {Text.Quote(_system.Name)} is not known.");
        }
    }
}
