using Godot;

namespace GodotSample;

/// <summary>Draws the path of a drone that flies between beacons, round a wall, to a target that moves.</summary>
public partial class Main : Node3D
{
    private const int Beacons = 5000;
    private const long Start = Beacons;
    private const long Target = Beacons + 1;

    private readonly RadiusAStar3D _beacons = new(radius: 6);
    private readonly ImmediateMesh _line = new();
    private readonly PhysicsRayQueryParameters3D _ray = new();
    private double _seconds;

    public override void _Ready()
    {
        var random = new RandomNumberGenerator { Seed = 1 };
        for (int id = 0; id < Beacons; id++)
        {
            Vector3 position = new(random.RandfRange(-50, 50), random.RandfRange(0, 10), random.RandfRange(-50, 50));
            _beacons.AddPoint(id, position);
        }

        _beacons.AddPoint(Start, new Vector3(-45, 5, 0));
        _beacons.CanConnect = IsClear;
        var unshaded = new StandardMaterial3D { ShadingMode = BaseMaterial3D.ShadingModeEnum.Unshaded };
        AddChild(new MeshInstance3D { Mesh = _line, MaterialOverride = unshaded });
    }

    // Rays may be cast only during a physics step.
    public override void _PhysicsProcess(double delta)
    {
        _seconds += delta;
        _beacons.AddPoint(Target, new Vector3(45, 5, 45 * (float)Mathf.Sin(_seconds / 2)));
        Vector3[] path = _beacons.GetPointPath(Start, Target, allowPartialPath: true);
        _line.ClearSurfaces();
        if (path.Length < 2)
        {
            return;
        }

        _line.SurfaceBegin(Mesh.PrimitiveType.LineStrip);
        foreach (Vector3 stop in path)
        {
            _line.SurfaceAddVertex(stop);
        }

        _line.SurfaceEnd();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _beacons.Dispose();
        }

        base.Dispose(disposing);
    }

    private bool IsClear(Vector3 from, Vector3 to)
    {
        _ray.From = from;
        _ray.To = to;
        return GetWorld3D().DirectSpaceState.IntersectRay(_ray).Count == 0;
    }
}
