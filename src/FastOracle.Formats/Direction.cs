namespace FastOracle.Formats;

/// <summary>A vector from the globe's centre, for drawing. Lengths in results come from the engine.</summary>
internal readonly record struct Direction(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Direction Of(double latitude, double longitude)
    {
        (double sinLatitude, double cosLatitude) = double.SinCosPi(latitude / 180);
        (double sinLongitude, double cosLongitude) = double.SinCosPi(longitude / 180);
        return new Direction(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }

    /// <summary>The middle of the arc between two latitudes and longitudes. Between antipodes any will do.</summary>
    public static double[] Halfway(double[] from, double[] to) =>
        Of(from[0], from[1]) + Of(to[0], to[1]) is { Length: > 1e-9 } sum
            ? sum.ToDegrees()
            : [0, Math.IEEERemainder(from[1] + 90, 360)];

    public static Direction operator +(Direction a, Direction b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Direction operator *(Direction a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    public double Dot(Direction other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>Latitude and longitude, in degrees.</summary>
    public double[] ToDegrees() =>
        [double.RadiansToDegrees(Math.Atan2(Z, double.Hypot(X, Y))), double.RadiansToDegrees(Math.Atan2(Y, X))];
}
