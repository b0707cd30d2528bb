using Status = int;

namespace FastOracle.Games;

/// <summary>
/// fastoracle.h, with pointers alone, so that no runtime has to marshal anything. A function that may call back runs in
/// a finally block, so that Mono does not abort its thread in a callback.
/// </summary>
internal static unsafe class NativeMethods
{
    private const string Library = "fastoracle";

    // BEGIN GENERATED unsafe_pinvoke, by native-exports/generate.py
    public const int FO_MAX_DIMENSION = 16;
    public const int FO_MAX_WIDE_DIMENSION = 4096;
    public const double FO_EARTH_RADIUS_KM = 6371.0088;
    public const int FO_NO_ID = -1;
    public const int FO_OK = 0;
    public const int FO_UNREACHABLE = 1;
    public const int FO_PAUSED = 2;
    public const int FO_INVALID_ARGUMENT = -1;
    public const int FO_INVALID_HANDLE = -2;
    public const int FO_INVALID_OPERATION = -3;
    public const int FO_NOT_SUPPORTED = -4;
    public const int FO_INVALID_DATA = -5;
    public const int FO_OUT_OF_MEMORY = -6;
    public const int FO_CANCELLED = -7;
    public const int FO_IO_ERROR = -8;
    public const int FO_INTERNAL_ERROR = -9;
    public const int FO_METHOD_AUTO = 0;
    public const int FO_METHOD_CORRIDOR = 1;
    public const int FO_METHOD_ASTAR = 2;
    public const int FO_METHOD_DIJKSTRA = 3;
    public const int FO_METHOD_WANG_XUE = 4;
    public const int FO_METHOD_PAPER = 5;
    public const int FO_INDEX_AUTO = 0;
    public const int FO_INDEX_TREE = 1;
    public const int FO_INDEX_GRID = 2;
    public const int FO_CHECK_HOP = 0;
    public const int FO_CHECK_ROUTE = 1;
    public const int FO_PROOF_PROVEN = 0;
    public const int FO_PROOF_VALID = 1;
    public const int FO_PROOF_STALE = 2;
    public const int FO_PREPARED_NONE = 0;
    public const int FO_PREPARED_CURRENT = 1;
    public const int FO_PREPARED_BOUNDS_ONLY = 2;
    public const int FO_PREPARED_DROPPED = 3;
    public const int FO_SHAPE_BALL = 0;
    public const int FO_SHAPE_BOX = 1;
    public const int FO_SHAPE_POLYGON = 2;
    public const int FO_SHAPE_GRID = 3;
    public const int FO_SHAPE_GEOMETRY = 4;
    public const int FO_ITEM_OBSTACLE = 0;
    public const int FO_ITEM_ZONE = 1;
    public const int FO_ITEM_LINK = 2;
    public const int FO_REASON_NONE = 0;
    public const int FO_REASON_CUT_OFF = 1;
    public const int FO_REASON_SWITCHED_OFF = 2;
    public const int FO_REASON_INSIDE_SHAPE = 3;
    public const int FO_REASON_LIMIT = 4;
    public const int FO_REASON_TANK = 5;
    public const int FO_SEARCH_NONE = 0;
    public const int FO_SEARCH_TABLE = 1;
    public const int FO_SEARCH_HIERARCHY = 2;
    public const int FO_SEARCH_NEARBY = 4;
    public const int FO_SEARCH_CORRIDOR = 8;
    public const int FO_SEARCH_WAVE = 16;
    public const int FO_SEARCH_BLOCKS = 32;
    public const int FO_SEARCH_LISTED_ROUTE = 64;
    public const int FO_SEARCH_LISTED_FIELD = 128;
    public const int FO_SEARCH_LAZY = 256;
    public const int FO_SEARCH_ROUNDS = 512;
    public const int FO_SEARCH_SHELLS = 1024;
    public const int FO_SEARCH_SHARED_ROWS = 2048;
    public const int FO_SEARCH_PAPER = 4096;
    public const int FO_SEARCH_FLOOD = 8192;
    public const int FO_SEARCH_FUEL = 16384;
    public const int FO_SEARCH_FLOW = 32768;
    public const int FO_SEARCH_TILES = 65536;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int fo_progress_callback(void* context, double fraction);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int fo_allow_hop_callback(void* context, long from, long to, double* from_point, double* to_point);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int fo_allow_point_callback(void* context, long id, double* point);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void* fo_allocate_callback(void* context, nuint bytes, nuint alignment);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void fo_deallocate_callback(void* context, void* memory, nuint bytes);

    [DllImport(Library)]
    public static extern Status fo_oracle_options_init(fo_oracle_options* options, long size);

    [DllImport(Library)]
    public static extern Status fo_prepare_options_init(fo_prepare_options* options, long size);

    [DllImport(Library)]
    public static extern Status fo_map_options_init(fo_map_options* options, long size);

    [DllImport(Library)]
    public static extern Status fo_fill_options_init(fo_fill_options* options, long size);

    [DllImport(Library)]
    public static extern Status fo_query_options_init(fo_query_options* options, long size);

    [DllImport(Library)]
    public static extern byte* fo_last_error();

    [DllImport(Library)]
    public static extern byte* fo_version();

    [DllImport(Library)]
    public static extern int fo_vector_bits();

    [DllImport(Library)]
    public static extern Status fo_oracle_create(
        double* coordinates, long count, int dimension, fo_oracle_options* options, IntPtr* oracle);

    [DllImport(Library)]
    public static extern Status fo_oracle_create_float(
        float* coordinates, long count, int dimension, fo_oracle_options* options, IntPtr* oracle);

    [DllImport(Library)]
    public static extern Status fo_oracle_destroy(IntPtr oracle);

    [DllImport(Library)]
    public static extern Status fo_oracle_id_bound(IntPtr oracle, long* bound);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_info(IntPtr oracle, fo_oracle_info* info);

    [DllImport(Library)]
    public static extern Status fo_oracle_contains(IntPtr oracle, long id, int* contains);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_point(IntPtr oracle, long id, double* point);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_points(IntPtr oracle, long* ids, double* points, long count);

    [DllImport(Library)]
    public static extern Status fo_oracle_insert(IntPtr oracle, double* point, long* id);

    [DllImport(Library)]
    public static extern Status fo_oracle_remove(IntPtr oracle, long id);

    [DllImport(Library)]
    public static extern Status fo_oracle_move(IntPtr oracle, long id, double* point);

    [DllImport(Library)]
    public static extern Status fo_oracle_insert_many(IntPtr oracle, double* points, long* ids, long count);

    [DllImport(Library)]
    public static extern Status fo_oracle_remove_many(IntPtr oracle, long* ids, long count);

    [DllImport(Library)]
    public static extern Status fo_oracle_move_many(IntPtr oracle, long* ids, double* points, long count);

    [DllImport(Library)]
    public static extern Status fo_oracle_set_costs(IntPtr oracle, long* ids, double* costs, long count);

    [DllImport(Library)]
    public static extern Status fo_oracle_set_ranges(IntPtr oracle, long* ids, double* factors, long count);

    [DllImport(Library)]
    public static extern Status fo_oracle_set_categories(IntPtr oracle, long* ids, uint* masks, long count);

    [DllImport(Library, EntryPoint = "fo_oracle_prepare")]
    private static extern Status bare_fo_oracle_prepare(IntPtr oracle, double radius, fo_prepare_options* options);

    public static Status fo_oracle_prepare(IntPtr oracle, double radius, fo_prepare_options* options)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_oracle_prepare(oracle, radius, options);
        }

        return status;
    }

    [DllImport(Library)]
    public static extern Status fo_oracle_get_prepared(IntPtr oracle, double radius, fo_prepared_info* info);

    [DllImport(Library)]
    public static extern Status fo_oracle_unprepare(IntPtr oracle, double radius);

    [DllImport(Library)]
    public static extern Status fo_oracle_save(IntPtr oracle, byte* path);

    [DllImport(Library)]
    public static extern Status fo_oracle_saved_size(IntPtr oracle, long* bytes);

    [DllImport(Library)]
    public static extern Status fo_oracle_save_buffer(IntPtr oracle, void* buffer, long capacity, long* bytes);

    [DllImport(Library)]
    public static extern Status fo_oracle_load(byte* path, fo_oracle_options* options, IntPtr* oracle);

    [DllImport(Library)]
    public static extern Status fo_oracle_load_buffer(
        void* buffer, long bytes, fo_oracle_options* options, IntPtr* oracle);

    [DllImport(Library)]
    public static extern Status fo_oracle_add_obstacle(
        IntPtr oracle, ShapeKind kind, double* numbers, long count, fo_map_options* options, long* id);

    [DllImport(Library)]
    public static extern Status fo_oracle_add_occupancy_grid(
        IntPtr oracle, int axes, double* low, double cell_size, long* counts, byte* cells, long cell_count,
        fo_map_options* options, long* id);

    [DllImport(Library)]
    public static extern Status fo_oracle_switch_obstacle(IntPtr oracle, long id, int on);

    [DllImport(Library)]
    public static extern Status fo_oracle_remove_obstacle(IntPtr oracle, long id);

    [DllImport(Library)]
    public static extern Status fo_oracle_add_zone(
        IntPtr oracle, ShapeKind kind, double* numbers, long count, double factor, fo_map_options* options, long* id);

    [DllImport(Library)]
    public static extern Status fo_oracle_add_cost_grid(
        IntPtr oracle, int axes, double* low, double cell_size, long* counts, double* factors, long factor_count,
        fo_map_options* options, long* id);

    [DllImport(Library)]
    public static extern Status fo_oracle_remove_zone(IntPtr oracle, long id);

    [DllImport(Library)]
    public static extern Status fo_oracle_set_cells(
        IntPtr oracle, long id, long* low, long* counts, byte* cells, long cell_count);

    [DllImport(Library)]
    public static extern Status fo_oracle_set_factors(
        IntPtr oracle, long id, long* low, long* counts, double* factors, long factor_count);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_grid_axes(IntPtr oracle, long id, int* axis_count);

    [DllImport(Library)]
    public static extern Status fo_oracle_add_link(
        IntPtr oracle, long from, long to, double cost, fo_map_options* options, long* id);

    [DllImport(Library)]
    public static extern Status fo_oracle_switch_link(IntPtr oracle, long id, int on);

    [DllImport(Library)]
    public static extern Status fo_oracle_remove_link(IntPtr oracle, long id);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_map_ids(IntPtr oracle, long* ids, long capacity, long* count);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_map_item(
        IntPtr oracle, long id, double* numbers, long number_capacity, byte* cells, long cell_capacity,
        fo_map_item* item);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_factors(
        IntPtr oracle, long id, double* factors, long capacity, long* count);

    [DllImport(Library, EntryPoint = "fo_fill")]
    private static extern Status bare_fo_fill(
        IntPtr searcher, double* low, double* high, double spacing, fo_fill_options* options, long** ids, long* count);

    public static Status fo_fill(
        IntPtr searcher, double* low, double* high, double spacing, fo_fill_options* options, long** ids, long* count)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_fill(searcher, low, high, spacing, options, ids, count);
        }

        return status;
    }

    [DllImport(Library)]
    public static extern Status fo_searcher_create(IntPtr oracle, IntPtr* searcher);

    [DllImport(Library)]
    public static extern Status fo_searcher_destroy(IntPtr searcher);

    [DllImport(Library)]
    public static extern Status fo_searcher_get_statistics(IntPtr searcher, fo_query_statistics* statistics);

    [DllImport(Library, EntryPoint = "fo_distance")]
    private static extern Status bare_fo_distance(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, double* distance);

    public static Status fo_distance(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, double* distance)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distance(searcher, from, to, radius, options, distance);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_route")]
    private static extern Status bare_fo_route(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, long** ids, long* count,
        double* distance);

    public static Status fo_route(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, long** ids, long* count,
        double* distance)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_route(searcher, from, to, radius, options, ids, count, distance);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_route_detailed")]
    private static extern Status bare_fo_route_detailed(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, fo_route_result* route);

    public static Status fo_route_detailed(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, fo_route_result* route)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_route_detailed(searcher, from, to, radius, options, route);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_route_nearest")]
    private static extern Status bare_fo_route_nearest(
        IntPtr searcher, long* sources, long source_count, long* targets, long target_count, double radius,
        fo_query_options* options, fo_route_result* route);

    public static Status fo_route_nearest(
        IntPtr searcher, long* sources, long source_count, long* targets, long target_count, double radius,
        fo_query_options* options, fo_route_result* route)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_route_nearest(
                searcher, sources, source_count, targets, target_count, radius, options, route);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_resume")]
    private static extern Status bare_fo_resume(IntPtr searcher, long budget, fo_route_result* route);

    public static Status fo_resume(IntPtr searcher, long budget, fo_route_result* route)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_resume(searcher, budget, route);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_connecting_radius")]
    private static extern Status bare_fo_connecting_radius(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, fo_gap* gap);

    public static Status fo_connecting_radius(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, fo_gap* gap)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_connecting_radius(searcher, from, to, radius, options, gap);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_least_tank")]
    private static extern Status bare_fo_least_tank(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, double* tank);

    public static Status fo_least_tank(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, double* tank)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_least_tank(searcher, from, to, radius, options, tank);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_alternatives")]
    private static extern Status bare_fo_alternatives(
        IntPtr searcher, long from, long to, double radius, long count, double* apart, fo_query_options* options,
        fo_route_list* list);

    public static Status fo_alternatives(
        IntPtr searcher, long from, long to, double radius, long count, double* apart, fo_query_options* options,
        fo_route_list* list)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_alternatives(searcher, from, to, radius, count, apart, options, list);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_disjoint_routes")]
    private static extern Status bare_fo_disjoint_routes(
        IntPtr searcher, long from, long to, double radius, long count, fo_query_options* options, fo_route_list* list);

    public static Status fo_disjoint_routes(
        IntPtr searcher, long from, long to, double radius, long count, fo_query_options* options, fo_route_list* list)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_disjoint_routes(searcher, from, to, radius, count, options, list);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_hop_cost")]
    private static extern Status bare_fo_hop_cost(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, double* cost);

    public static Status fo_hop_cost(
        IntPtr searcher, long from, long to, double radius, fo_query_options* options, double* cost)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_hop_cost(searcher, from, to, radius, options, cost);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_hop_cost_at")]
    private static extern Status bare_fo_hop_cost_at(
        IntPtr searcher, double* from, double* to, double radius, fo_query_options* options, double* cost);

    public static Status fo_hop_cost_at(
        IntPtr searcher, double* from, double* to, double radius, fo_query_options* options, double* cost)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_hop_cost_at(searcher, from, to, radius, options, cost);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_hop_costs")]
    private static extern Status bare_fo_hop_costs(
        IntPtr searcher, long* sources, double* source_points, long source_count, long* targets, double* target_points,
        long target_count, double radius, fo_query_options* options, double* costs);

    public static Status fo_hop_costs(
        IntPtr searcher, long* sources, double* source_points, long source_count, long* targets, double* target_points,
        long target_count, double radius, fo_query_options* options, double* costs)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_hop_costs(
                searcher, sources, source_points, source_count, targets, target_points, target_count, radius, options,
                costs);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_distances_from")]
    private static extern Status bare_fo_distances_from(
        IntPtr searcher, long from, double radius, fo_query_options* options, double* distances, long capacity);

    public static Status fo_distances_from(
        IntPtr searcher, long from, double radius, fo_query_options* options, double* distances, long capacity)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distances_from(searcher, from, radius, options, distances, capacity);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_distances_from_detailed")]
    private static extern Status bare_fo_distances_from_detailed(
        IntPtr searcher, long from, double radius, fo_query_options* options, double* distances, long* predecessors,
        long capacity);

    public static Status fo_distances_from_detailed(
        IntPtr searcher, long from, double radius, fo_query_options* options, double* distances, long* predecessors,
        long capacity)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distances_from_detailed(
                searcher, from, radius, options, distances, predecessors, capacity);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_distances_to")]
    private static extern Status bare_fo_distances_to(
        IntPtr searcher, long to, double radius, fo_query_options* options, double* distances, long* next_stops,
        long capacity);

    public static Status fo_distances_to(
        IntPtr searcher, long to, double radius, fo_query_options* options, double* distances, long* next_stops,
        long capacity)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distances_to(searcher, to, radius, options, distances, next_stops, capacity);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_distances_to_nearest")]
    private static extern Status bare_fo_distances_to_nearest(
        IntPtr searcher, long* targets, long target_count, double radius, fo_query_options* options, double* distances,
        long* next_stops, long capacity);

    public static Status fo_distances_to_nearest(
        IntPtr searcher, long* targets, long target_count, double radius, fo_query_options* options, double* distances,
        long* next_stops, long capacity)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distances_to_nearest(
                searcher, targets, target_count, radius, options, distances, next_stops, capacity);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_distances")]
    private static extern Status bare_fo_distances(
        IntPtr searcher, long* pairs, long pair_count, double radius, fo_query_options* options, double* distances);

    public static Status fo_distances(
        IntPtr searcher, long* pairs, long pair_count, double radius, fo_query_options* options, double* distances)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distances(searcher, pairs, pair_count, radius, options, distances);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_matrix")]
    private static extern Status bare_fo_matrix(
        IntPtr searcher, long* sources, long source_count, long* targets, long target_count, double radius,
        fo_query_options* options, double* distances, long* predecessors, long capacity);

    public static Status fo_matrix(
        IntPtr searcher, long* sources, long source_count, long* targets, long target_count, double radius,
        fo_query_options* options, double* distances, long* predecessors, long capacity)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_matrix(
                searcher, sources, source_count, targets, target_count, radius, options, distances, predecessors,
                capacity);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_reach")]
    private static extern Status bare_fo_reach(
        IntPtr searcher, long* sources, long source_count, double radius, fo_query_options* options,
        fo_point_list* list);

    public static Status fo_reach(
        IntPtr searcher, long* sources, long source_count, double radius, fo_query_options* options,
        fo_point_list* list)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_reach(searcher, sources, source_count, radius, options, list);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_pieces")]
    private static extern Status bare_fo_pieces(
        IntPtr searcher, double radius, fo_query_options* options, long* labels, long capacity, long* count);

    public static Status fo_pieces(
        IntPtr searcher, double radius, fo_query_options* options, long* labels, long capacity, long* count)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_pieces(searcher, radius, options, labels, capacity, count);
        }

        return status;
    }

    [DllImport(Library)]
    public static extern Status fo_nearest(IntPtr searcher, double* point, long count, fo_point_list* list);

    [DllImport(Library)]
    public static extern Status fo_within(IntPtr searcher, double* point, double radius, fo_point_list* list);

    [DllImport(Library)]
    public static extern Status fo_in_box(
        IntPtr searcher, double* center, double* half_sizes, double* axes, fo_point_list* list);

    [DllImport(Library, EntryPoint = "fo_hop_length")]
    private static extern Status bare_fo_hop_length(
        IntPtr searcher, long from, long to, fo_query_options* options, double* length);

    public static Status fo_hop_length(IntPtr searcher, long from, long to, fo_query_options* options, double* length)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_hop_length(searcher, from, to, options, length);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_start_distances_from")]
    private static extern Status bare_fo_start_distances_from(
        IntPtr searcher, long from, double radius, fo_query_options* options);

    public static Status fo_start_distances_from(IntPtr searcher, long from, double radius, fo_query_options* options)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_start_distances_from(searcher, from, radius, options);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_start_distances_to")]
    private static extern Status bare_fo_start_distances_to(
        IntPtr searcher, long to, double radius, fo_query_options* options);

    public static Status fo_start_distances_to(IntPtr searcher, long to, double radius, fo_query_options* options)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_start_distances_to(searcher, to, radius, options);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_start_distances_to_nearest")]
    private static extern Status bare_fo_start_distances_to_nearest(
        IntPtr searcher, long* targets, long target_count, double radius, fo_query_options* options);

    public static Status fo_start_distances_to_nearest(
        IntPtr searcher, long* targets, long target_count, double radius, fo_query_options* options)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_start_distances_to_nearest(searcher, targets, target_count, radius, options);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_resume_distances")]
    private static extern Status bare_fo_resume_distances(
        IntPtr searcher, long budget, double* distances, long* stops, long capacity, RouteProof* proof);

    public static Status fo_resume_distances(
        IntPtr searcher, long budget, double* distances, long* stops, long capacity, RouteProof* proof)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_resume_distances(searcher, budget, distances, stops, capacity, proof);
        }

        return status;
    }

    [DllImport(Library)]
    public static extern Status fo_searcher_forget_verdicts(IntPtr searcher);

    [DllImport(Library)]
    public static extern Status fo_searcher_reserve(IntPtr searcher, long bytes);

    [DllImport(Library)]
    public static extern Status fo_oracle_get_axes(IntPtr oracle, double* periods, double* weights);

    [DllImport(Library, EntryPoint = "fo_distances_from_nearest")]
    private static extern Status bare_fo_distances_from_nearest(
        IntPtr searcher, long* sources, long source_count, double radius, fo_query_options* options, double* distances,
        long* predecessors, long* hops, long* nearest, long capacity);

    public static Status fo_distances_from_nearest(
        IntPtr searcher, long* sources, long source_count, double radius, fo_query_options* options, double* distances,
        long* predecessors, long* hops, long* nearest, long capacity)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_distances_from_nearest(
                searcher, sources, source_count, radius, options, distances, predecessors, hops, nearest, capacity);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_connecting_radius_of_sets")]
    private static extern Status bare_fo_connecting_radius_of_sets(
        IntPtr searcher, long* sources, long source_count, long* targets, long target_count, double radius,
        fo_query_options* options, fo_gap* gap);

    public static Status fo_connecting_radius_of_sets(
        IntPtr searcher, long* sources, long source_count, long* targets, long target_count, double radius,
        fo_query_options* options, fo_gap* gap)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_connecting_radius_of_sets(
                searcher, sources, source_count, targets, target_count, radius, options, gap);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_spanning_radii")]
    private static extern Status bare_fo_spanning_radii(
        IntPtr searcher, double* shares, long share_count, fo_query_options* options, double* radii);

    public static Status fo_spanning_radii(
        IntPtr searcher, double* shares, long share_count, fo_query_options* options, double* radii)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_spanning_radii(searcher, shares, share_count, options, radii);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_farthest_points")]
    private static extern Status bare_fo_farthest_points(
        IntPtr searcher, long first, long count, double radius, fo_query_options* options, fo_point_list* list);

    public static Status fo_farthest_points(
        IntPtr searcher, long first, long count, double radius, fo_query_options* options, fo_point_list* list)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_farthest_points(searcher, first, count, radius, options, list);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_hops")]
    private static extern Status bare_fo_hops(
        IntPtr searcher, double radius, fo_query_options* options, fo_point_lists* lists);

    public static Status fo_hops(IntPtr searcher, double radius, fo_query_options* options, fo_point_lists* lists)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_hops(searcher, radius, options, lists);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_nearest_many")]
    private static extern Status bare_fo_nearest_many(
        IntPtr searcher, double* points, long point_count, long count, fo_query_options* options,
        fo_point_lists* lists);

    public static Status fo_nearest_many(
        IntPtr searcher, double* points, long point_count, long count, fo_query_options* options, fo_point_lists* lists)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_nearest_many(searcher, points, point_count, count, options, lists);
        }

        return status;
    }

    [DllImport(Library, EntryPoint = "fo_within_many")]
    private static extern Status bare_fo_within_many(
        IntPtr searcher, double* points, long point_count, double radius, fo_query_options* options,
        fo_point_lists* lists);

    public static Status fo_within_many(
        IntPtr searcher, double* points, long point_count, double radius, fo_query_options* options,
        fo_point_lists* lists)
    {
        int status;
        try { }
        finally
        {
            status = bare_fo_within_many(searcher, points, point_count, radius, options, lists);
        }

        return status;
    }

    [DllImport(Library)]
    public static extern Status fo_verdicts_create(IntPtr oracle, int symmetric, IntPtr* verdicts);

    [DllImport(Library)]
    public static extern Status fo_verdicts_destroy(IntPtr verdicts);

    [DllImport(Library)]
    public static extern Status fo_verdicts_count(IntPtr verdicts, long* count);

    [DllImport(Library)]
    public static extern Status fo_verdicts_forget_all(IntPtr verdicts);

    [DllImport(Library)]
    public static extern Status fo_verdicts_forget(IntPtr verdicts, ShapeKind kind, double* numbers, long count);

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_oracle_options
    {
        public long size;
        public double sphere_radius;
        public IndexKind index;
        public int allow_holes;
        public long stride_bytes;
        public long memory_limit;
        public IntPtr allocate;
        public IntPtr deallocate;
        public void* context;
        public double* periods;
        public double* weights;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_prepare_options
    {
        public long size;
        public long memory_budget;
        public long threads;
        public IntPtr progress;
        public void* context;
        public int* cancel_flag;
        public long keep;
        public long give_way;
        public long neighbors;
        public double clearance;
        public double power;
        public double hop_cost;
        public uint ignore_layers;
        public double* layer_weights;
        public long layer_weight_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_map_options
    {
        public long size;
        public long layer;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_fill_options
    {
        public long size;
        public double clearance;
        public uint ignore_layers;
        public IntPtr progress;
        public void* context;
        public int* cancel_flag;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_query_options
    {
        public long size;
        public Method method;
        public int fewest_hops;
        public double tolerance;
        public double limit;
        public double hop_cost;
        public double first_hop_range;
        public double* from_at;
        public double* to_at;
        public long* via;
        public long via_count;
        public long* avoid;
        public long avoid_count;
        public uint avoid_categories;
        public int partial;
        public double* keep_out_spheres;
        public long keep_out_sphere_count;
        public double* keep_out_boxes;
        public long keep_out_box_count;
        public double clearance;
        public long budget;
        public long threads;
        public double paper_constant;
        public IntPtr allow_hop;
        public IntPtr progress;
        public void* context;
        public int* cancel_flag;
        public double power;
        public double* layer_weights;
        public long layer_weight_count;
        public uint ignore_layers;
        public CheckMode check;
        public long neighbors;
        public long max_hops;
        public IntPtr allow_point;
        public IntPtr verdicts;
        public long smooth;
        public double snap;
        public double tank;
        public long* refill;
        public long refill_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_oracle_info
    {
        public long size;
        public long count;
        public long id_bound;
        public long bytes_in_use;
        public double sphere_radius;
        public int dimension;
        public IndexKind index;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_prepared_info
    {
        public long size;
        public PreparedState state;
        public int landmarks;
        public long pieces;
        public long edges;
        public long bytes;
        public long separators;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_route_result
    {
        public long size;
        public long* ids;
        public long count;
        public double length;
        public double cost;
        public double lower_bound;
        public Status status;
        public RouteProof proof;
        public long* links;
        public long obstacle;
        public NoRouteReason reason;
        public int failed_end;
        public double* fuel;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_route_list
    {
        public long size;
        public fo_route_result** routes;
        public long count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_map_item
    {
        public long size;
        public MapItemKind kind;
        public ShapeKind shape;
        public int layer;
        public int is_on;
        public long number_count;
        public long cell_count;
        public double factor;
        public long from;
        public long to;
        public double cost;
        public long factor_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_point_list
    {
        public long size;
        public long* ids;
        public double* distances;
        public long* predecessors;
        public long count;
        public long* hops;
        public long* sources;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_point_lists
    {
        public long size;
        public long* starts;
        public long* ids;
        public double* distances;
        public long row_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_gap
    {
        public long size;
        public double radius;
        public long from;
        public long to;
        public int misses_by_rounding;
        public int reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct fo_query_statistics
    {
        public long size;
        public Method method;
        public int passes;
        public long points_reported;
        public long points_scanned;
        public long hops_tested;
        public long searches;
    }
    // END GENERATED
}
