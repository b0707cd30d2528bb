namespace FastOracle.Native;

/// <summary>The header's <c>fo_query_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeQueryOptions : IOptions<NativeQueryOptions>
{
    public long Size;
    public Method Method;
    public int FewestHops;
    public double Tolerance;
    public double Limit;
    public double HopCost;
    public double FirstHopRange;
    public double* FromAt;
    public double* ToAt;
    public long* Via;
    public long ViaCount;
    public long* Avoid;
    public long AvoidCount;
    public uint AvoidCategories;
    public int Partial;
    public double* KeepOutSpheres;
    public long KeepOutSphereCount;
    public double* KeepOutBoxes;
    public long KeepOutBoxCount;
    public double Clearance;
    public long Budget;
    public long Threads;
    public double PaperConstant;
    public delegate* unmanaged<void*, long, long, double*, double*, int> AllowHop;
    public delegate* unmanaged<void*, double, int> Progress;
    public void* Context;
    public int* CancelFlag;

    public static NativeQueryOptions Defaults => new() { Limit = double.PositiveInfinity, FirstHopRange = 1 };

    public readonly QueryOptions ToOptions(int dimension, Callbacks callbacks)
    {
        callbacks.Bind(Context, Progress, AllowHop);
        return new QueryOptions
        {
            Method = Method,
            FewestHops = FewestHops != 0,
            Tolerance = Tolerance,
            Limit = Limit,
            HopCost = HopCost,
            FirstHopRange = FirstHopRange,
            Via = Arguments.Array(Via, ViaCount, "options->via"),
            Avoid = Arguments.Array(Avoid, AvoidCount, "options->avoid"),
            AvoidCategories = AvoidCategories,
            Partial = Partial != 0,
            KeepOutSpheres =
                Arguments.Rows(KeepOutSpheres, KeepOutSphereCount, dimension + 1, "options->keep_out_spheres"),
            KeepOutBoxes = Arguments.Rows(KeepOutBoxes, KeepOutBoxCount, 2 * dimension, "options->keep_out_boxes"),
            Clearance = Clearance,
            Budget = Budget,
            Threads = int.CreateSaturating(Threads),
            PaperConstant = PaperConstant,
            AllowHop = callbacks.AllowHop,
            Progress = callbacks.Progress,
            CancelFlag = CancelFlag,
        };
    }
}
