namespace FastOracle.Formats.Georeferencing;

/// <summary>The units of a reference system's axes, each null if it has no such axis or does not say.</summary>
/// <param name="Angle">The radians in a unit of longitude and latitude.</param>
/// <param name="Length">The metres in a unit of flat x and y.</param>
/// <param name="Height">The metres in a unit of z.</param>
internal readonly record struct SystemUnits(double? Angle, double? Length, double? Height)
{
    public const double Degree = Math.PI / 180;
    public const double Foot = 0.3048;
    public const double SurveyFoot = 1200.0 / 3937;

    /// <summary>Allows for rounding, and for the two kinds of foot, whose names files mix up.</summary>
    public static bool Agree(double one, double other) => Math.Abs((one / other) - 1) <= 1e-5;
}
