namespace FastOracle.Native;

internal unsafe partial struct NativeQueryOptions : IOptions<NativeQueryOptions>
{
    public readonly QueryOptions ToOptions(int dimension, Callbacks callbacks)
    {
        callbacks.Bind(Context, Progress, AllowHop, AllowPoint);
        return new QueryOptions
        {
            // BEGIN GENERATED export_options(fo_query_options), by native-exports/generate.py
            Method = Method,
            FewestHops = FewestHops != 0,
            Tolerance = Tolerance,
            Limit = Limit,
            HopCost = HopCost,
            FirstHopRange = FirstHopRange,
            AvoidCategories = AvoidCategories,
            Partial = Partial != 0,
            Clearance = Clearance,
            Budget = Budget,
            Threads = int.CreateSaturating(Threads),
            PaperConstant = PaperConstant,
            Power = Power,
            IgnoreLayers = IgnoreLayers,
            Check = Check,
            Neighbors = Neighbors,
            MaxHops = MaxHops,
            Smooth = Smooth != 0,
            Snap = Snap,
            Tank = Tank,
            // END GENERATED
            Via = Arguments.Array(Via, ViaCount, "options->via"),
            Avoid = Arguments.Array(Avoid, AvoidCount, "options->avoid"),
            Refill = Arguments.Array(Refill, RefillCount, "options->refill"),
            KeepOutSpheres =
                Arguments.Rows(KeepOutSpheres, KeepOutSphereCount, dimension + 1, "options->keep_out_spheres"),
            KeepOutBoxes = Arguments.Rows(KeepOutBoxes, KeepOutBoxCount, 2 * dimension, "options->keep_out_boxes"),
            LayerWeights = Arguments.Array(LayerWeights, LayerWeightCount, "options->layer_weights"),
            AllowHop = callbacks.AllowHop,
            AllowPoint = callbacks.AllowPoint,
            Verdicts = Verdicts == 0 ? null : VerdictsHandle.Find((nuint)Verdicts),
            Progress = callbacks.Progress,
            CancelFlag = CancelFlag,
        };
    }
}
