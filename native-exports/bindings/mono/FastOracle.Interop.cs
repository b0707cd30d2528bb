// FastOracle's C interface, for hosts that cannot load .NET 10, such as Unity and Mono. Add this one file to a
// project. It needs no unsafe code. The names are those of fastoracle.h, which documents them.
// SPDX-License-Identifier: MIT
using System;
using System.Runtime.InteropServices;
using System.Text;

#pragma warning disable IDE0161 // Older compilers have no file-scoped namespaces.

namespace FastOracle.Interop
{
    internal sealed class FastOracleException : ExternalException
    {
        public FastOracleException(int status, string message)
            : base(message, status)
        {
        }
    }

    internal static class NativeMethods
    {
        private const string Library = "fastoracle";

        // A function that may call back runs in a finally block, so that Mono does not abort its thread in a callback.

        // BEGIN GENERATED safe_pinvoke, by native-exports/generate.py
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

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        public delegate int fo_progress_callback(IntPtr context, double fraction);

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        public delegate int fo_allow_hop_callback(
            IntPtr context, long from, long to, IntPtr from_point, IntPtr to_point);

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        public delegate int fo_allow_point_callback(IntPtr context, long id, IntPtr point);

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        public delegate IntPtr fo_allocate_callback(IntPtr context, IntPtr bytes, IntPtr alignment);

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        public delegate void fo_deallocate_callback(IntPtr context, IntPtr memory, IntPtr bytes);

        [DllImport(Library)]
        public static extern int fo_oracle_options_init(out fo_oracle_options options, long size);

        [DllImport(Library)]
        public static extern int fo_prepare_options_init(out fo_prepare_options options, long size);

        [DllImport(Library)]
        public static extern int fo_map_options_init(out fo_map_options options, long size);

        [DllImport(Library)]
        public static extern int fo_query_options_init(out fo_query_options options, long size);

        [DllImport(Library)]
        public static extern IntPtr fo_last_error();

        [DllImport(Library)]
        public static extern IntPtr fo_version();

        [DllImport(Library)]
        public static extern int fo_vector_bits();

        [DllImport(Library)]
        public static extern int fo_oracle_create(
            double[] coordinates, long count, int dimension, ref fo_oracle_options options, out IntPtr oracle);

        [DllImport(Library)]
        public static extern int fo_oracle_create_float(
            float[] coordinates, long count, int dimension, ref fo_oracle_options options, out IntPtr oracle);

        [DllImport(Library)]
        public static extern int fo_oracle_destroy(IntPtr oracle);

        [DllImport(Library)]
        public static extern int fo_oracle_id_bound(IntPtr oracle, out long bound);

        [DllImport(Library)]
        public static extern int fo_oracle_get_info(IntPtr oracle, ref fo_oracle_info info);

        [DllImport(Library)]
        public static extern int fo_oracle_contains(IntPtr oracle, long id, out int contains);

        [DllImport(Library)]
        public static extern int fo_oracle_get_point(IntPtr oracle, long id, [In, Out] double[] point);

        [DllImport(Library)]
        public static extern int fo_oracle_insert(IntPtr oracle, double[] point, out long id);

        [DllImport(Library)]
        public static extern int fo_oracle_remove(IntPtr oracle, long id);

        [DllImport(Library)]
        public static extern int fo_oracle_move(IntPtr oracle, long id, double[] point);

        [DllImport(Library)]
        public static extern int fo_oracle_insert_many(
            IntPtr oracle, double[] points, [In, Out] long[] ids, long count);

        [DllImport(Library)]
        public static extern int fo_oracle_remove_many(IntPtr oracle, long[] ids, long count);

        [DllImport(Library)]
        public static extern int fo_oracle_move_many(IntPtr oracle, long[] ids, double[] points, long count);

        [DllImport(Library)]
        public static extern int fo_oracle_set_costs(IntPtr oracle, long[] ids, double[] costs, long count);

        [DllImport(Library)]
        public static extern int fo_oracle_set_ranges(IntPtr oracle, long[] ids, double[] factors, long count);

        [DllImport(Library)]
        public static extern int fo_oracle_set_categories(IntPtr oracle, long[] ids, uint[] masks, long count);

        [DllImport(Library, EntryPoint = "fo_oracle_prepare")]
        private static extern int bare_fo_oracle_prepare(IntPtr oracle, double radius, ref fo_prepare_options options);

        public static int fo_oracle_prepare(IntPtr oracle, double radius, ref fo_prepare_options options)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_oracle_prepare(oracle, radius, ref options);
            }

            return status;
        }

        [DllImport(Library)]
        public static extern int fo_oracle_get_prepared(IntPtr oracle, double radius, ref fo_prepared_info info);

        [DllImport(Library)]
        public static extern int fo_oracle_unprepare(IntPtr oracle, double radius);

        [DllImport(Library)]
        public static extern int fo_oracle_save(IntPtr oracle, byte[] path);

        [DllImport(Library)]
        public static extern int fo_oracle_saved_size(IntPtr oracle, out long bytes);

        [DllImport(Library)]
        public static extern int fo_oracle_save_buffer(
            IntPtr oracle, [In, Out] byte[] buffer, long capacity, out long bytes);

        [DllImport(Library)]
        public static extern int fo_oracle_load(byte[] path, ref fo_oracle_options options, out IntPtr oracle);

        [DllImport(Library)]
        public static extern int fo_oracle_load_buffer(
            byte[] buffer, long bytes, ref fo_oracle_options options, out IntPtr oracle);

        [DllImport(Library)]
        public static extern int fo_oracle_add_obstacle(
            IntPtr oracle, int kind, double[] numbers, long count, ref fo_map_options options, out long id);

        [DllImport(Library)]
        public static extern int fo_oracle_add_occupancy_grid(
            IntPtr oracle, int axes, double[] low, double cell_size, long[] counts, byte[] cells, long cell_count,
            ref fo_map_options options, out long id);

        [DllImport(Library)]
        public static extern int fo_oracle_switch_obstacle(IntPtr oracle, long id, int on);

        [DllImport(Library)]
        public static extern int fo_oracle_remove_obstacle(IntPtr oracle, long id);

        [DllImport(Library)]
        public static extern int fo_oracle_add_zone(
            IntPtr oracle, int kind, double[] numbers, long count, double factor, ref fo_map_options options,
            out long id);

        [DllImport(Library)]
        public static extern int fo_oracle_remove_zone(IntPtr oracle, long id);

        [DllImport(Library)]
        public static extern int fo_oracle_add_link(
            IntPtr oracle, long from, long to, double cost, ref fo_map_options options, out long id);

        [DllImport(Library)]
        public static extern int fo_oracle_switch_link(IntPtr oracle, long id, int on);

        [DllImport(Library)]
        public static extern int fo_oracle_remove_link(IntPtr oracle, long id);

        [DllImport(Library)]
        public static extern int fo_oracle_get_map_ids(
            IntPtr oracle, [In, Out] long[] ids, long capacity, out long count);

        [DllImport(Library)]
        public static extern int fo_oracle_get_map_item(
            IntPtr oracle, long id, [In, Out] double[] numbers, long number_capacity, [In, Out] byte[] cells,
            long cell_capacity, ref fo_map_item item);

        [DllImport(Library)]
        public static extern int fo_searcher_create(IntPtr oracle, out IntPtr searcher);

        [DllImport(Library)]
        public static extern int fo_searcher_destroy(IntPtr searcher);

        [DllImport(Library)]
        public static extern int fo_searcher_get_statistics(IntPtr searcher, ref fo_query_statistics statistics);

        [DllImport(Library, EntryPoint = "fo_distance")]
        private static extern int bare_fo_distance(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, out double distance);

        public static int fo_distance(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, out double distance)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distance(searcher, from, to, radius, ref options, out distance);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_route")]
        private static extern int bare_fo_route(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, out IntPtr ids,
            out long count, out double distance);

        public static int fo_route(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, out IntPtr ids,
            out long count, out double distance)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_route(searcher, from, to, radius, ref options, out ids, out count, out distance);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_route_detailed")]
        private static extern int bare_fo_route_detailed(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options,
            ref fo_route_result route);

        public static int fo_route_detailed(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, ref fo_route_result route)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_route_detailed(searcher, from, to, radius, ref options, ref route);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_route_nearest")]
        private static extern int bare_fo_route_nearest(
            IntPtr searcher, long[] sources, long source_count, long[] targets, long target_count, double radius,
            ref fo_query_options options, ref fo_route_result route);

        public static int fo_route_nearest(
            IntPtr searcher, long[] sources, long source_count, long[] targets, long target_count, double radius,
            ref fo_query_options options, ref fo_route_result route)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_route_nearest(
                    searcher, sources, source_count, targets, target_count, radius, ref options, ref route);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_resume")]
        private static extern int bare_fo_resume(IntPtr searcher, long budget, ref fo_route_result route);

        public static int fo_resume(IntPtr searcher, long budget, ref fo_route_result route)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_resume(searcher, budget, ref route);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_connecting_radius")]
        private static extern int bare_fo_connecting_radius(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, ref fo_gap gap);

        public static int fo_connecting_radius(
            IntPtr searcher, long from, long to, double radius, ref fo_query_options options, ref fo_gap gap)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_connecting_radius(searcher, from, to, radius, ref options, ref gap);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_distances_from")]
        private static extern int bare_fo_distances_from(
            IntPtr searcher, long from, double radius, ref fo_query_options options, [In, Out] double[] distances,
            long capacity);

        public static int fo_distances_from(
            IntPtr searcher, long from, double radius, ref fo_query_options options, [In, Out] double[] distances,
            long capacity)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distances_from(searcher, from, radius, ref options, distances, capacity);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_distances_from_detailed")]
        private static extern int bare_fo_distances_from_detailed(
            IntPtr searcher, long from, double radius, ref fo_query_options options, [In, Out] double[] distances,
            [In, Out] long[] predecessors, long capacity);

        public static int fo_distances_from_detailed(
            IntPtr searcher, long from, double radius, ref fo_query_options options, [In, Out] double[] distances,
            [In, Out] long[] predecessors, long capacity)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distances_from_detailed(
                    searcher, from, radius, ref options, distances, predecessors, capacity);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_distances_to")]
        private static extern int bare_fo_distances_to(
            IntPtr searcher, long to, double radius, ref fo_query_options options, [In, Out] double[] distances,
            [In, Out] long[] next_stops, long capacity);

        public static int fo_distances_to(
            IntPtr searcher, long to, double radius, ref fo_query_options options, [In, Out] double[] distances,
            [In, Out] long[] next_stops, long capacity)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distances_to(searcher, to, radius, ref options, distances, next_stops, capacity);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_distances_to_nearest")]
        private static extern int bare_fo_distances_to_nearest(
            IntPtr searcher, long[] targets, long target_count, double radius, ref fo_query_options options,
            [In, Out] double[] distances, [In, Out] long[] next_stops, long capacity);

        public static int fo_distances_to_nearest(
            IntPtr searcher, long[] targets, long target_count, double radius, ref fo_query_options options,
            [In, Out] double[] distances, [In, Out] long[] next_stops, long capacity)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distances_to_nearest(
                    searcher, targets, target_count, radius, ref options, distances, next_stops, capacity);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_distances")]
        private static extern int bare_fo_distances(
            IntPtr searcher, long[] pairs, long pair_count, double radius, ref fo_query_options options,
            [In, Out] double[] distances);

        public static int fo_distances(
            IntPtr searcher, long[] pairs, long pair_count, double radius, ref fo_query_options options,
            [In, Out] double[] distances)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distances(searcher, pairs, pair_count, radius, ref options, distances);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_matrix")]
        private static extern int bare_fo_matrix(
            IntPtr searcher, long[] sources, long source_count, long[] targets, long target_count, double radius,
            ref fo_query_options options, [In, Out] double[] distances, [In, Out] long[] predecessors, long capacity);

        public static int fo_matrix(
            IntPtr searcher, long[] sources, long source_count, long[] targets, long target_count, double radius,
            ref fo_query_options options, [In, Out] double[] distances, [In, Out] long[] predecessors, long capacity)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_matrix(
                    searcher, sources, source_count, targets, target_count, radius, ref options, distances,
                    predecessors, capacity);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_reach")]
        private static extern int bare_fo_reach(
            IntPtr searcher, long[] sources, long source_count, double radius, ref fo_query_options options,
            ref fo_point_list list);

        public static int fo_reach(
            IntPtr searcher, long[] sources, long source_count, double radius, ref fo_query_options options,
            ref fo_point_list list)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_reach(searcher, sources, source_count, radius, ref options, ref list);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_pieces")]
        private static extern int bare_fo_pieces(
            IntPtr searcher, double radius, ref fo_query_options options, [In, Out] long[] labels, long capacity,
            out long count);

        public static int fo_pieces(
            IntPtr searcher, double radius, ref fo_query_options options, [In, Out] long[] labels, long capacity,
            out long count)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_pieces(searcher, radius, ref options, labels, capacity, out count);
            }

            return status;
        }

        [DllImport(Library)]
        public static extern int fo_nearest(IntPtr searcher, double[] point, long count, ref fo_point_list list);

        [DllImport(Library)]
        public static extern int fo_within(IntPtr searcher, double[] point, double radius, ref fo_point_list list);

        [DllImport(Library)]
        public static extern int fo_in_box(
            IntPtr searcher, double[] center, double[] half_sizes, double[] axes, ref fo_point_list list);

        [DllImport(Library, EntryPoint = "fo_hop_length")]
        private static extern int bare_fo_hop_length(
            IntPtr searcher, long from, long to, ref fo_query_options options, out double length);

        public static int fo_hop_length(
            IntPtr searcher, long from, long to, ref fo_query_options options, out double length)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_hop_length(searcher, from, to, ref options, out length);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_start_distances_from")]
        private static extern int bare_fo_start_distances_from(
            IntPtr searcher, long from, double radius, ref fo_query_options options);

        public static int fo_start_distances_from(
            IntPtr searcher, long from, double radius, ref fo_query_options options)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_start_distances_from(searcher, from, radius, ref options);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_start_distances_to")]
        private static extern int bare_fo_start_distances_to(
            IntPtr searcher, long to, double radius, ref fo_query_options options);

        public static int fo_start_distances_to(IntPtr searcher, long to, double radius, ref fo_query_options options)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_start_distances_to(searcher, to, radius, ref options);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_start_distances_to_nearest")]
        private static extern int bare_fo_start_distances_to_nearest(
            IntPtr searcher, long[] targets, long target_count, double radius, ref fo_query_options options);

        public static int fo_start_distances_to_nearest(
            IntPtr searcher, long[] targets, long target_count, double radius, ref fo_query_options options)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_start_distances_to_nearest(searcher, targets, target_count, radius, ref options);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_resume_distances")]
        private static extern int bare_fo_resume_distances(
            IntPtr searcher, long budget, [In, Out] double[] distances, [In, Out] long[] stops, long capacity,
            out int proof);

        public static int fo_resume_distances(
            IntPtr searcher, long budget, [In, Out] double[] distances, [In, Out] long[] stops, long capacity,
            out int proof)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_resume_distances(searcher, budget, distances, stops, capacity, out proof);
            }

            return status;
        }

        [DllImport(Library)]
        public static extern int fo_searcher_forget_verdicts(IntPtr searcher);

        [DllImport(Library)]
        public static extern int fo_searcher_reserve(IntPtr searcher, long bytes);

        [DllImport(Library)]
        public static extern int fo_oracle_get_axes(
            IntPtr oracle, [In, Out] double[] periods, [In, Out] double[] weights);

        [DllImport(Library, EntryPoint = "fo_distances_from_nearest")]
        private static extern int bare_fo_distances_from_nearest(
            IntPtr searcher, long[] sources, long source_count, double radius, ref fo_query_options options,
            [In, Out] double[] distances, [In, Out] long[] predecessors, [In, Out] long[] hops,
            [In, Out] long[] nearest, long capacity);

        public static int fo_distances_from_nearest(
            IntPtr searcher, long[] sources, long source_count, double radius, ref fo_query_options options,
            [In, Out] double[] distances, [In, Out] long[] predecessors, [In, Out] long[] hops,
            [In, Out] long[] nearest, long capacity)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_distances_from_nearest(
                    searcher, sources, source_count, radius, ref options, distances, predecessors, hops, nearest,
                    capacity);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_connecting_radius_of_sets")]
        private static extern int bare_fo_connecting_radius_of_sets(
            IntPtr searcher, long[] sources, long source_count, long[] targets, long target_count, double radius,
            ref fo_query_options options, ref fo_gap gap);

        public static int fo_connecting_radius_of_sets(
            IntPtr searcher, long[] sources, long source_count, long[] targets, long target_count, double radius,
            ref fo_query_options options, ref fo_gap gap)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_connecting_radius_of_sets(
                    searcher, sources, source_count, targets, target_count, radius, ref options, ref gap);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_farthest_points")]
        private static extern int bare_fo_farthest_points(
            IntPtr searcher, long first, long count, double radius, ref fo_query_options options,
            ref fo_point_list list);

        public static int fo_farthest_points(
            IntPtr searcher, long first, long count, double radius, ref fo_query_options options,
            ref fo_point_list list)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_farthest_points(searcher, first, count, radius, ref options, ref list);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_hops")]
        private static extern int bare_fo_hops(
            IntPtr searcher, double radius, ref fo_query_options options, ref fo_point_lists lists);

        public static int fo_hops(
            IntPtr searcher, double radius, ref fo_query_options options, ref fo_point_lists lists)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_hops(searcher, radius, ref options, ref lists);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_nearest_many")]
        private static extern int bare_fo_nearest_many(
            IntPtr searcher, double[] points, long point_count, long count, ref fo_query_options options,
            ref fo_point_lists lists);

        public static int fo_nearest_many(
            IntPtr searcher, double[] points, long point_count, long count, ref fo_query_options options,
            ref fo_point_lists lists)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_nearest_many(searcher, points, point_count, count, ref options, ref lists);
            }

            return status;
        }

        [DllImport(Library, EntryPoint = "fo_within_many")]
        private static extern int bare_fo_within_many(
            IntPtr searcher, double[] points, long point_count, double radius, ref fo_query_options options,
            ref fo_point_lists lists);

        public static int fo_within_many(
            IntPtr searcher, double[] points, long point_count, double radius, ref fo_query_options options,
            ref fo_point_lists lists)
        {
            int status;
            try { }
            finally
            {
                status = bare_fo_within_many(searcher, points, point_count, radius, ref options, ref lists);
            }

            return status;
        }

        [DllImport(Library)]
        public static extern int fo_verdicts_create(IntPtr oracle, int symmetric, out IntPtr verdicts);

        [DllImport(Library)]
        public static extern int fo_verdicts_destroy(IntPtr verdicts);

        [DllImport(Library)]
        public static extern int fo_verdicts_count(IntPtr verdicts, out long count);

        [DllImport(Library)]
        public static extern int fo_verdicts_forget_all(IntPtr verdicts);

        [DllImport(Library)]
        public static extern int fo_verdicts_forget(IntPtr verdicts, int kind, double[] numbers, long count);

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_oracle_options
        {
            public long size;
            public double sphere_radius;
            public int index;
            public int allow_holes;
            public long stride_bytes;
            public long memory_limit;
            public IntPtr allocate;
            public IntPtr deallocate;
            public IntPtr context;
            public IntPtr periods;
            public IntPtr weights;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_prepare_options
        {
            public long size;
            public long memory_budget;
            public long threads;
            public IntPtr progress;
            public IntPtr context;
            public IntPtr cancel_flag;
            public long keep;
            public long give_way;
            public long neighbors;
            public double clearance;
            public double power;
            public double hop_cost;
            public uint ignore_layers;
            public IntPtr layer_weights;
            public long layer_weight_count;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_map_options
        {
            public long size;
            public long layer;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_query_options
        {
            public long size;
            public int method;
            public int fewest_hops;
            public double tolerance;
            public double limit;
            public double hop_cost;
            public double first_hop_range;
            public IntPtr from_at;
            public IntPtr to_at;
            public IntPtr via;
            public long via_count;
            public IntPtr avoid;
            public long avoid_count;
            public uint avoid_categories;
            public int partial;
            public IntPtr keep_out_spheres;
            public long keep_out_sphere_count;
            public IntPtr keep_out_boxes;
            public long keep_out_box_count;
            public double clearance;
            public long budget;
            public long threads;
            public double paper_constant;
            public IntPtr allow_hop;
            public IntPtr progress;
            public IntPtr context;
            public IntPtr cancel_flag;
            public double power;
            public IntPtr layer_weights;
            public long layer_weight_count;
            public uint ignore_layers;
            public int check;
            public long neighbors;
            public long max_hops;
            public IntPtr allow_point;
            public IntPtr verdicts;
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
            public int index;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_prepared_info
        {
            public long size;
            public int state;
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
            public IntPtr ids;
            public long count;
            public double length;
            public double cost;
            public double lower_bound;
            public int status;
            public int proof;
            public IntPtr links;
            public long obstacle;
            public int reason;
            public int failed_end;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_map_item
        {
            public long size;
            public int kind;
            public int shape;
            public int layer;
            public int is_on;
            public long number_count;
            public long cell_count;
            public double factor;
            public long from;
            public long to;
            public double cost;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_point_list
        {
            public long size;
            public IntPtr ids;
            public IntPtr distances;
            public IntPtr predecessors;
            public long count;
            public IntPtr hops;
            public IntPtr sources;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct fo_point_lists
        {
            public long size;
            public IntPtr starts;
            public IntPtr ids;
            public IntPtr distances;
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
            public int method;
            public int passes;
            public long points_reported;
            public long points_scanned;
            public long hops_tested;
            public long searches;
        }
        // END GENERATED

        /// <summary>Returns the status, or throws an error with the status as its ErrorCode.</summary>
        public static int Check(int status)
        {
            if (status < 0)
            {
                throw new FastOracleException(status, FromUtf8(fo_last_error()));
            }

            return status;
        }

        /// <summary>A path as the library takes it.</summary>
        public static byte[] ToUtf8(string text)
        {
            return Encoding.UTF8.GetBytes(text + "\0");
        }

        /// <summary>Reads what fo_last_error or fo_version returns.</summary>
        public static string FromUtf8(IntPtr text)
        {
            int length = 0;
            while (Marshal.ReadByte(text, length) != 0)
            {
                length++;
            }

            var bytes = new byte[length];
            Marshal.Copy(text, bytes, 0, length);
            return Encoding.UTF8.GetString(bytes);
        }
    }
}
