/* FastOracle: the exact shortest route whose every hop is at most a radius, from the points alone.
 * SPDX-License-Identifier: MIT
 *
 * This header is C99 and valid C++. These rules hold for every function:
 *
 * - A negative status is an error, and fo_last_error() says why. A failed change changes nothing.
 * - A handle is a token, never an address: a stale or made-up one gives FO_INVALID_HANDLE.
 * - Any number of threads may share an oracle. A change waits for running calls to end.
 *   A searcher serves one call at a time.
 * - Every struct starts with its own size, so that it can grow. Fill an options struct with its _init function;
 *   set a result's size yourself: `fo_gap gap = {.size = sizeof gap};`. Any `options` may be NULL for the defaults.
 * - A point is `dimension` doubles: on a sphere, latitude then longitude, in degrees. An array may be NULL if
 *   its count is 0, and holds at most 2^31 - 1 numbers (but for the coordinates that make an oracle).
 * - An array that a query hands out is the searcher's, until its next query or its destruction.
 * - A callback must return: no longjmp, no C++ exception. It may query other oracles, and change none.
 */
#ifndef FASTORACLE_H
#define FASTORACLE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Constants ---- */

/* The most coordinates of a point among shapes, and at all. */
#define FO_MAX_DIMENSION 16
#define FO_MAX_WIDE_DIMENSION 4096
#define FO_EARTH_RADIUS_KM 6371.0088
/* In place of an id: an end given by coordinates (from_at, to_at), or no point at all. */
#define FO_NO_ID (-1)

typedef int32_t fo_status;
enum {
    FO_OK = 0,
    FO_UNREACHABLE = 1,        /* there is no route; not an error */
    FO_PAUSED = 2,             /* there is more to do; fo_resume or fo_resume_distances goes on */
    FO_INVALID_ARGUMENT = -1,  /* the message names it */
    FO_INVALID_HANDLE = -2,    /* null, destroyed, of the wrong kind, or a searcher whose oracle is destroyed */
    FO_INVALID_OPERATION = -3, /* a busy searcher, a call from a callback, nothing to resume, an unsafe fork */
    FO_NOT_SUPPORTED = -4,     /* options that cannot work together, or that need a newer library */
    FO_INVALID_DATA = -5,      /* a saved oracle that is cut, damaged or newer than this library */
    FO_OUT_OF_MEMORY = -6,     /* the allocator failed, or memory_limit was reached */
    FO_CANCELLED = -7,         /* by the cancel flag or the progress callback */
    FO_IO_ERROR = -8,          /* a file could not be read or written */
    FO_INTERNAL_ERROR = -9     /* a fault in the library: please report it */
};

/* A method changes the work done, never the distance. The last two serve plain queries in 2 to 4 flat dimensions. */
typedef int32_t fo_method;
enum {
    FO_METHOD_AUTO = 0,
    FO_METHOD_CORRIDOR = 1,
    FO_METHOD_ASTAR = 2,
    FO_METHOD_DIJKSTRA = 3,
    FO_METHOD_WANG_XUE = 4,
    FO_METHOD_PAPER = 5
};

typedef int32_t fo_index_kind;
enum {
    FO_INDEX_AUTO = 0,
    FO_INDEX_TREE = 1,
    FO_INDEX_GRID = 2 /* plain queries alone, in 2 to 4 flat dimensions */
};

/* Which hops a search for a route asks its veto about. The route costs the same either way. */
typedef int32_t fo_check_mode;
enum {
    FO_CHECK_HOP = 0,  /* each that it is about to rely on: the faster where the veto is cheap */
    FO_CHECK_ROUTE = 1 /* only those of the best route so far; not with fewest_hops, max_hops, partial or budget */
};

/* What a resumed query can still say, if the points changed between its slices. */
typedef int32_t fo_route_proof;
enum {
    FO_PROOF_PROVEN = 0, /* the answer is exact */
    FO_PROOF_VALID = 1,  /* the route holds on the present points, but a shorter one may exist */
    FO_PROOF_STALE = 2   /* a hop broke, an end was removed, or "no route" is out of date */
};

typedef int32_t fo_prepared_state;
enum {
    FO_PREPARED_NONE = 0,
    FO_PREPARED_CURRENT = 1,
    FO_PREPARED_BOUNDS_ONLY = 2, /* points were removed since; the bounds still hold */
    FO_PREPARED_DROPPED = 3      /* by a change that may have opened a cheaper way, or by removing over half */
};

/* The form of an obstacle or a zone, and the numbers that give it. Every shape is closed: its edge belongs to it. */
typedef int32_t fo_shape_kind;
enum {
    FO_SHAPE_BALL = 0,    /* a centre, then a radius; on a sphere it is a cap */
    FO_SHAPE_BOX = 1,     /* the low corner, then the high one; not on a sphere */
    FO_SHAPE_POLYGON = 2, /* vertices in the first two axes; a pair of NaN starts another ring; inside is even-odd */
    FO_SHAPE_GRID = 3,    /* an occupancy grid or a cost grid: the low corner, a cell's size, then the counts */
    /* As a GIS draws it: vertices of x, then y. A pair of NaN starts another ring, and a pair of +infinity another
       part; the shape is the union of its parts. On a sphere the longitude comes first, and edges are straight in
       longitude and latitude. */
    FO_SHAPE_GEOMETRY = 4
};

typedef int32_t fo_map_item_kind;
enum {
    FO_ITEM_OBSTACLE = 0,
    FO_ITEM_ZONE = 1,
    FO_ITEM_LINK = 2
};

typedef int32_t fo_no_route_reason;
enum {
    FO_REASON_NONE = 0,         /* there is a route, the search is not over, or an end was removed during a pause */
    FO_REASON_CUT_OFF = 1,      /* no chain of hops leads to the end */
    FO_REASON_SWITCHED_OFF = 2, /* the end is switched off */
    FO_REASON_INSIDE_SHAPE = 3, /* the end is in an obstacle or a keep-out shape, or within the clearance of one */
    FO_REASON_LIMIT = 4,        /* no route is within the limit or max_hops; there may be one beyond it */
    FO_REASON_TANK = 5          /* every route within the limit runs dry; see fo_least_tank */
};

/* The bits of `searches` in fo_query_statistics. Every search gives the same distances. */
enum {
    FO_SEARCH_NONE = 0,           /* no search ran: the ends alone settled it */
    FO_SEARCH_TABLE = 1,          /* the table of routes that a small world gets when it is prepared */
    FO_SEARCH_HIERARCHY = 2,      /* the hierarchy of separators that preparing, or a large batch, builds */
    FO_SEARCH_NEARBY = 4,         /* A* over the few dozen points near a route of a few hops */
    FO_SEARCH_CORRIDOR = 8,       /* the points in an ellipsoid around the straight line */
    FO_SEARCH_WAVE = 16,          /* A* without a heap, for points with few neighbours */
    FO_SEARCH_BLOCKS = 32,        /* A* or Dijkstra's search over blocks of points, which serves every option */
    FO_SEARCH_LISTED_ROUTE = 64,  /* A* over a list of hops */
    FO_SEARCH_LISTED_FIELD = 128, /* Dijkstra's search over a list of hops */
    FO_SEARCH_LAZY = 256,         /* A* that asks the veto only about whole routes */
    FO_SEARCH_ROUNDS = 512,       /* Bellman and Ford's rounds, for a limit on hops */
    FO_SEARCH_SHELLS = 1024,      /* shells around one source, among dense points */
    FO_SEARCH_SHARED_ROWS = 2048, /* one pass for sixteen neighbouring rows of a matrix */
    FO_SEARCH_PAPER = 4096,       /* Wang and Xue's method, or the paper's */
    FO_SEARCH_FLOOD = 8192,       /* what can be reached, without lengths, as for pieces */
    FO_SEARCH_FUEL = 16384,       /* the search for a route with a tank */
    FO_SEARCH_FLOW = 32768,       /* the cheapest flow, for disjoint routes */
    FO_SEARCH_TILES = 65536       /* jump point search, for points on tiles */
};

/* ---- Handles and callbacks ---- */

typedef struct fo_oracle fo_oracle;     /* the points and their index; shared by threads */
typedef struct fo_searcher fo_searcher; /* scratch memory for queries; one for each thread */
typedef struct fo_verdicts fo_verdicts; /* a veto's answers, kept from call to call; it serves one call at a time */

/* Called on the calling thread, every few milliseconds of a long call. Return 0 to cancel. */
typedef int32_t (*fo_progress_callback)(void *context, double fraction);

/* Return 0 to veto the hop. It is asked on the calling thread when the search is about to rely on the hop, and in one
 * query at most once about each direction. */
typedef int32_t (*fo_allow_hop_callback)(void *context, int64_t from, int64_t to, const double *from_point,
                                         const double *to_point);

/* Return 0 to veto every hop at a point; links still serve it. It is asked before the first hop there is relied on, and
 * in one query at most once. */
typedef int32_t (*fo_allow_point_callback)(void *context, int64_t id, const double *point);

/* An allocator may be called from any thread, several at once, and must not call the library.
 * It returns NULL on failure. `alignment` is a power of two. */
typedef void *(*fo_allocate_callback)(void *context, size_t bytes, size_t alignment);
typedef void (*fo_deallocate_callback)(void *context, void *memory, size_t bytes);

/* ---- Options. A field's default is 0 or NULL unless its comment gives another. ---- */

typedef struct fo_oracle_options {
    int64_t size;
    double sphere_radius;              /* 0 is flat space; FO_EARTH_RADIUS_KM gives great circles in km */
    fo_index_kind index;               /* which index reports a corridor's points */
    int32_t allow_holes;               /* non-zero: a row with a NaN is a free id, not an error */
    int64_t stride_bytes;              /* from one row of the coordinates to the next; 0 is packed rows */
    int64_t memory_limit;              /* the most bytes for the oracle and its searchers together; 0 is no limit */
    fo_allocate_callback allocate;     /* set both or neither; used until the oracle and its searchers are destroyed */
    fo_deallocate_callback deallocate; /* gets the size that was asked for */
    void *context;                     /* passed to both */
    const double *periods;             /* for each axis: the length after which it wraps round, or 0 */
    const double *weights;             /* for each axis: what its differences are multiplied by */
} fo_oracle_options;

typedef struct fo_prepare_options {
    int64_t size;
    int64_t memory_budget;               /* most bytes; 0 is 512 a point, at least 256 MB; twice that with keep */
    int64_t threads;                     /* the most to use; 0 is all cores */
    fo_progress_callback progress;       /* reports, and may cancel */
    void *context;                       /* passed to progress */
    const volatile int32_t *cancel_flag; /* another thread sets it non-zero to cancel */
    int64_t keep;                        /* non-zero: changes of points and of the map repair it, and do not drop it */
    int64_t give_way;                    /* non-zero: changes do not wait for it, and may drop it; on one thread */
    int64_t neighbors;                   /* for the queries that have these, and not with keep; default -1, for none */
    double clearance;                    /* for the queries that have this clearance */
    double power;                        /* for the queries that have this power; default 1 */
    double hop_cost;                     /* for the queries that have this cost of a hop */
    uint32_t ignore_layers;              /* for the queries that ignore these layers */
    const double *layer_weights;         /* for the queries that have these weights */
    int64_t layer_weight_count;          /* how many weights */
} fo_prepare_options;

typedef struct fo_map_options {
    int64_t size;
    int64_t layer; /* from 0 to 31; a query can ignore a layer, or weigh its zones */
} fo_map_options;

typedef struct fo_fill_options {
    int64_t size;
    double clearance;                    /* the points are for the queries that have this clearance */
    uint32_t ignore_layers;              /* the layers whose obstacles do not count, such as doors: bit n is layer n */
    fo_progress_callback progress;       /* reports, and may cancel */
    void *context;                       /* passed to progress */
    const volatile int32_t *cancel_flag; /* another thread sets it non-zero to cancel */
} fo_fill_options;

/* While a query is paused, its callbacks, context and cancel_flag must stay valid. */
typedef struct fo_query_options {
    int64_t size;
    fo_method method;                    /* changes the work done, never the distance */
    int32_t fewest_hops;                 /* non-zero: the cheapest with the fewest hops; no limit or tolerance */
    double tolerance;                    /* accept a route within 1 + tolerance of the best, if limit is infinite */
    double limit;                        /* the highest acceptable cost; default +infinity, and 0 is a limit */
    double hop_cost;                     /* added for each hop */
    double first_hop_range;              /* scales the radius of the first hop; default 1 */
    const double *from_at;               /* start at this point, stored or not; pass FO_NO_ID as `from` */
    const double *to_at;                 /* end at this point, stored or not; pass FO_NO_ID as `to` */
    const int64_t *via;                  /* waypoints, in order */
    int64_t via_count;                   /* how many ids */
    const int64_t *avoid;                /* points switched off: a route may leave one, and never arrives at one */
    int64_t avoid_count;                 /* how many ids */
    uint32_t avoid_categories;           /* switches off each point whose categories share a bit with these */
    int32_t partial;                     /* non-zero: without a route, give the one that ends nearest the target */
    const double *keep_out_spheres;      /* no hop may touch these: rows of a centre, then a radius */
    int64_t keep_out_sphere_count;       /* how many rows */
    const double *keep_out_boxes;        /* nor these: rows of the lowest corner, then the highest; not on a sphere */
    int64_t keep_out_box_count;          /* how many rows */
    double clearance;                    /* how far hops stay from obstacles and keep-out shapes */
    int64_t budget;                      /* pause after scanning about this many points; 0 is never */
    int64_t threads;                     /* the most to use, for many distances or hops; 0 is all cores */
    double paper_constant;               /* the constant c' of the paper's method; 0 is the paper's own */
    fo_allow_hop_callback allow_hop;     /* the veto */
    fo_progress_callback progress;       /* reports, and may cancel */
    void *context;                       /* passed to every callback */
    const volatile int32_t *cancel_flag; /* another thread sets it non-zero to cancel */
    double power;                        /* a hop costs its length to this power, from 1 to 1000; default 1 */
    const double *layer_weights;         /* for layer 0, 1...: multiplies its zones' extra cost; 1 beyond the list */
    int64_t layer_weight_count;          /* how many weights */
    uint32_t ignore_layers;              /* the map's layers that do not count: bit n stands for layer n */
    fo_check_mode check;                 /* whether the veto is asked about each hop, or the best route's alone */
    int64_t neighbors;                   /* a hop must lead to one of so many nearest of an end; default -1, for any */
    int64_t max_hops;                    /* the cheapest route of at most so many hops; default -1, for any number */
    fo_allow_point_callback allow_point; /* the veto on points */
    fo_verdicts *verdicts;               /* keeps the veto's answers, so that it is never asked the same again */
    int64_t smooth;                      /* non-zero: pull the route taut, with legs that may exceed the radius */
    double snap;                         /* a free end with no hop becomes the nearest usable point within this */
    double tank;                         /* the most that hops may cost between two refills; default +infinity */
    const int64_t *refill;               /* a stop at one of these points fills the tank, which starts full */
    int64_t refill_count;                /* how many ids */
} fo_query_options;

/* Each fills in the defaults: `fo_query_options_init(&options, sizeof options)`. */
fo_status fo_oracle_options_init(fo_oracle_options *options, int64_t size);
fo_status fo_prepare_options_init(fo_prepare_options *options, int64_t size);
fo_status fo_map_options_init(fo_map_options *options, int64_t size);
fo_status fo_fill_options_init(fo_fill_options *options, int64_t size);
fo_status fo_query_options_init(fo_query_options *options, int64_t size);

/* ---- Results. The caller sets `size`. ---- */

typedef struct fo_oracle_info {
    int64_t size;
    int64_t count;        /* the live points */
    int64_t id_bound;     /* every id is below it */
    int64_t bytes_in_use; /* its searchers' included */
    double sphere_radius; /* 0 is flat space */
    int32_t dimension;    /* numbers in a point */
    fo_index_kind index;  /* the one in use */
} fo_oracle_info;

typedef struct fo_prepared_info {
    int64_t size;
    fo_prepared_state state; /* what changes have left of it */
    int32_t landmarks;       /* how many give lower bounds */
    int64_t pieces;          /* connected pieces at the radius */
    int64_t edges;           /* hops that are stored */
    int64_t bytes;           /* the memory it takes */
    int64_t separators;      /* the nodes of its hierarchy; 0 if it has none */
} fo_prepared_info;

typedef struct fo_route_result {
    int64_t size;
    const int64_t *ids;        /* the stops; the partial route with FO_PAUSED, or FO_UNREACHABLE and `partial` */
    int64_t count;             /* how many; an end given by coordinates is among them, as FO_NO_ID */
    double length;             /* of `ids`; +infinity if there are none */
    double cost;               /* of its hops and stops: the length, unless there are costs or a power */
    double lower_bound;        /* the route that was asked for costs no less */
    fo_status status;          /* as returned: FO_OK, FO_UNREACHABLE or FO_PAUSED */
    fo_route_proof proof;      /* FO_PROOF_PROVEN unless the points changed during a pause */
    const int64_t *links;      /* for each of the count - 1 hops: the id of the link that it takes, or FO_NO_ID */
    int64_t obstacle;          /* with FO_REASON_INSIDE_SHAPE, the oracle's obstacle if it is one; else FO_NO_ID */
    fo_no_route_reason reason; /* why there is no route */
    int32_t failed_end;        /* the end it is about: 0 the source, then each waypoint, last the target; or -1 */
    const double *fuel;        /* for each stop: what is left on arrival, before any refill; NULL without a tank */
} fo_route_result;

typedef struct fo_route_list {
    int64_t size;
    const fo_route_result **routes; /* the cheapest first; all that they point to is the searcher's too */
    int64_t count;                  /* how many */
} fo_route_list;

typedef struct fo_map_item {
    int64_t size;
    fo_map_item_kind kind; /* which of the three it is */
    fo_shape_kind shape;   /* of an obstacle or a zone */
    int32_t layer;         /* from 0 to 31 */
    int32_t is_on;         /* non-zero: it is switched on, as a zone always is */
    int64_t number_count;  /* the numbers of the shape, as they were given */
    int64_t cell_count;    /* of an occupancy grid */
    double factor;         /* of a zone that is no grid; otherwise 1 */
    int64_t from;          /* the point that a link leaves; otherwise FO_NO_ID */
    int64_t to;            /* and the one that it arrives at */
    double cost;           /* of a link; otherwise 0 */
    int64_t factor_count;  /* of a cost grid; fo_oracle_get_factors gives them */
} fo_map_item;

typedef struct fo_point_list {
    int64_t size;
    const int64_t *ids;          /* the points */
    const double *distances;     /* one for each; NULL from fo_in_box */
    const int64_t *predecessors; /* from fo_reach alone: the stop before each, FO_NO_ID at a source */
    int64_t count;               /* how many */
    const int64_t *hops;         /* from fo_reach alone: the number of hops to each */
    const int64_t *sources;      /* from fo_reach alone: the source at which that route starts */
} fo_point_list;

/* A list of points for each of some rows, laid out as a compressed sparse row matrix. */
typedef struct fo_point_lists {
    int64_t size;
    const int64_t *starts;   /* where each row starts in the next two, and then where the last one ends */
    const int64_t *ids;      /* row after row */
    const double *distances; /* one for each; from fo_hops, what the hop costs */
    int64_t row_count;       /* how many rows */
} fo_point_lists;

typedef struct fo_gap {
    int64_t size;
    double radius;              /* the least that connects the ends; +infinity if none does */
    int64_t from;               /* the hop that forces it starts here */
    int64_t to;                 /* and ends here */
    int32_t misses_by_rounding; /* non-zero: the radius given misses by rounding alone */
    int32_t reserved;           /* 0 */
} fo_gap;

typedef struct fo_query_statistics {
    int64_t size;
    fo_method method;        /* the one that answered; FO_METHOD_AUTO if no search was needed */
    int32_t passes;          /* searches started: one for each corridor, and one for the whole graph */
    int64_t points_reported; /* by the index */
    int64_t points_scanned;  /* whose neighbours were sought */
    int64_t hops_tested;     /* pairs held against the radius */
    int64_t searches;        /* an FO_SEARCH_ bit for each that ran, whether it answered or gave way to another */
} fo_query_statistics;

/* ---- The library ---- */

/* This thread's last failure, as a UTF-8 sentence; "" if none. It lasts until the thread's next failure, or end. */
const char *fo_last_error(void);
/* "major.minor.patch". */
const char *fo_version(void);
/* The width of the vectors in use: 128, 256 or 512. */
int32_t fo_vector_bits(void);

/* ---- Oracles ---- */

/* Copies `count` rows of `dimension` numbers, each finite and at most 1e150 in size. Ids are row numbers, from 0. */
fo_status fo_oracle_create(const double *coordinates, int64_t count, int32_t dimension,
                           const fo_oracle_options *options, fo_oracle **oracle);
fo_status fo_oracle_create_float(const float *coordinates, int64_t count, int32_t dimension,
                                 const fo_oracle_options *options, fo_oracle **oracle);
/* Its searchers then refuse queries, and must still be destroyed. */
fo_status fo_oracle_destroy(fo_oracle *oracle);

/* Every id is below *bound. */
fo_status fo_oracle_id_bound(fo_oracle *oracle, int64_t *bound);
fo_status fo_oracle_get_info(fo_oracle *oracle, fo_oracle_info *info);
/* *contains is 1 if a point has this id, else 0. */
fo_status fo_oracle_contains(fo_oracle *oracle, int64_t id, int32_t *contains);
/* Writes `dimension` doubles. */
fo_status fo_oracle_get_point(fo_oracle *oracle, int64_t id, double *point);
/* Writes a row for each id, and a row of NaN for FO_NO_ID or a free id. If `ids` is NULL, they run from 0. */
fo_status fo_oracle_get_points(fo_oracle *oracle, const int64_t *ids, double *points, int64_t count);

/* A point keeps its id until it is removed. An insert takes the lowest free id,
 * so ids stay dense enough to index the caller's arrays. */
fo_status fo_oracle_insert(fo_oracle *oracle, const double *point, int64_t *id);
fo_status fo_oracle_remove(fo_oracle *oracle, int64_t id);
fo_status fo_oracle_move(fo_oracle *oracle, int64_t id, const double *point);
/* The same for `count` points, in packed rows: all of them, or none. */
fo_status fo_oracle_insert_many(fo_oracle *oracle, const double *points, int64_t *ids, int64_t count);
fo_status fo_oracle_remove_many(fo_oracle *oracle, const int64_t *ids, int64_t count);
fo_status fo_oracle_move_many(fo_oracle *oracle, const int64_t *ids, const double *points, int64_t count);

/* A cost is paid at each stop between a route's ends. It is never negative, and 0 by default. */
fo_status fo_oracle_set_costs(fo_oracle *oracle, const int64_t *ids, const double *costs, int64_t count);
/* A factor scales the radius of the hops that leave its point. It is 1 by default. */
fo_status fo_oracle_set_ranges(fo_oracle *oracle, const int64_t *ids, const double *factors, int64_t count);
/* A mask is held against a query's avoid_categories. It is 0 by default. */
fo_status fo_oracle_set_categories(fo_oracle *oracle, const int64_t *ids, const uint32_t *masks, int64_t count);

/* Optional: spends time and memory now so that queries at this radius run faster. With give_way, fo_oracle_destroy
 * ends it early, and it gives FO_INVALID_HANDLE. Each mix of neighbors, clearance, power, hop_cost and layers is
 * prepared apart. fo_oracle_get_prepared reports the latest at a radius, and fo_oracle_unprepare forgets them all. */
fo_status fo_oracle_prepare(fo_oracle *oracle, double radius, const fo_prepare_options *options);
fo_status fo_oracle_get_prepared(fo_oracle *oracle, double radius, fo_prepared_info *info);
fo_status fo_oracle_unprepare(fo_oracle *oracle, double radius);

/* Saves the points, the map and the prepared radii. A file is replaced whole, or not at all. Paths are UTF-8. */
fo_status fo_oracle_save(fo_oracle *oracle, const char *path);
fo_status fo_oracle_saved_size(fo_oracle *oracle, int64_t *bytes);
fo_status fo_oracle_save_buffer(fo_oracle *oracle, void *buffer, int64_t capacity, int64_t *bytes);
/* Of the options, only memory_limit and the allocator apply. */
fo_status fo_oracle_load(const char *path, const fo_oracle_options *options, fo_oracle **oracle);
fo_status fo_oracle_load_buffer(const void *buffer, int64_t bytes, const fo_oracle_options *options,
                                fo_oracle **oracle);

/* ---- The map: obstacles, zones and links. They apply to every search, and are saved with the points. They share one
 * run of ids, apart from those of the points, and no id is given out twice. ---- */

/* No hop may touch an obstacle that is on, as a new one is. `count` is how many numbers there are. */
fo_status fo_oracle_add_obstacle(fo_oracle *oracle, fo_shape_kind kind, const double *numbers, int64_t count,
                                 const fo_map_options *options, int64_t *id);
/* One obstacle of square or cubic cells, along the first 2 or 3 `axes` of flat points. `low` is the first cell's low
 * corner, and `counts` has the cells along each axis. A cell is occupied unless it is 0. The first axis runs fastest.
 */
fo_status fo_oracle_add_occupancy_grid(fo_oracle *oracle, int32_t axes, const double *low, double cell_size,
                                       const int64_t *counts, const uint8_t *cells, int64_t cell_count,
                                       const fo_map_options *options, int64_t *id);
/* To switch one off, or remove it, drops the radii that were prepared while it was on, unless they are kept. */
fo_status fo_oracle_switch_obstacle(fo_oracle *oracle, int64_t id, int32_t on);
fo_status fo_oracle_remove_obstacle(fo_oracle *oracle, int64_t id);

/* A hop costs `factor - 1` times the part of its length in the zone, on top of its length. `factor` is at least 1. */
fo_status fo_oracle_add_zone(fo_oracle *oracle, fo_shape_kind kind, const double *numbers, int64_t count, double factor,
                             const fo_map_options *options, int64_t *id);
/* One zone with a factor for each cell, laid out as an occupancy grid is. */
fo_status fo_oracle_add_cost_grid(fo_oracle *oracle, int32_t axes, const double *low, double cell_size,
                                  const int64_t *counts, const double *factors, int64_t factor_count,
                                  const fo_map_options *options, int64_t *id);
fo_status fo_oracle_remove_zone(fo_oracle *oracle, int64_t id);

/* Each overwrites a block of a grid's cells, in a time that goes by the block. `low` and `counts` are in cells, one
 * number for each of its axes. Both serve either kind of grid: a cell is a factor, or is occupied unless it is 0.
 * If a cell becomes free or cheaper, the radii that were prepared with the grid are dropped, unless they are kept. */
fo_status fo_oracle_set_cells(fo_oracle *oracle, int64_t id, const int64_t *low, const int64_t *counts,
                              const uint8_t *cells, int64_t cell_count);
fo_status fo_oracle_set_factors(fo_oracle *oracle, int64_t id, const int64_t *low, const int64_t *counts,
                                const double *factors, int64_t factor_count);
/* How many axes a grid has: 2 or 3. */
fo_status fo_oracle_get_grid_axes(fo_oracle *oracle, int64_t id, int32_t *axis_count);

/* A one-way hop that costs `cost` in place of a length. The radius, ranges, shapes and the veto do not apply to it. It
 * goes when either point is removed. */
fo_status fo_oracle_add_link(fo_oracle *oracle, int64_t from, int64_t to, double cost, const fo_map_options *options,
                             int64_t *id);
fo_status fo_oracle_switch_link(fo_oracle *oracle, int64_t id, int32_t on);
fo_status fo_oracle_remove_link(fo_oracle *oracle, int64_t id);

/* These three write as much as there is room for, and tell how much there is: ask first with a capacity of 0. */
fo_status fo_oracle_get_map_ids(fo_oracle *oracle, int64_t *ids, int64_t capacity, int64_t *count);
fo_status fo_oracle_get_map_item(fo_oracle *oracle, int64_t id, double *numbers, int64_t number_capacity,
                                 uint8_t *cells, int64_t cell_capacity, fo_map_item *item);
fo_status fo_oracle_get_factors(fo_oracle *oracle, int64_t id, double *factors, int64_t capacity, int64_t *count);

/* Inserts points into the searcher's oracle, over the free space of the box from `low` to `high`. They are at most
 * `spacing` apart in the open, with more at corners and in narrow passages, and suit a radius of twice the spacing.
 * The searcher only holds *ids, as it does a query's arrays. */
fo_status fo_fill(fo_searcher *searcher, const double *low, const double *high, double spacing,
                  const fo_fill_options *options, const int64_t **ids, int64_t *count);

/* ---- Searchers ---- */

fo_status fo_searcher_create(fo_oracle *oracle, fo_searcher **searcher);
fo_status fo_searcher_destroy(fo_searcher *searcher);
/* The work that its last query did. */
fo_status fo_searcher_get_statistics(fo_searcher *searcher, fo_query_statistics *statistics);

/* ---- Routes. A hop is allowed if its length is <= radius. Where there are costs, a "distance" is the cost. ---- */

/* With FO_UNREACHABLE, *distance is +infinity. It refuses `budget` and `partial`, which need a route. */
fo_status fo_distance(fo_searcher *searcher, int64_t from, int64_t to, double radius, const fo_query_options *options,
                      double *distance);
/* *ids runs from `from` to `to`. Unless the status is FO_OK, *distance is +infinity. */
fo_status fo_route(fo_searcher *searcher, int64_t from, int64_t to, double radius, const fo_query_options *options,
                   const int64_t **ids, int64_t *count, double *distance);
/* The same query, with all that is known of the route. */
fo_status fo_route_detailed(fo_searcher *searcher, int64_t from, int64_t to, double radius,
                            const fo_query_options *options, fo_route_result *route);
/* The best route from any source to any target. With from_at, the one source is FO_NO_ID. It refuses via, partial and
 * to_at. */
fo_status fo_route_nearest(fo_searcher *searcher, const int64_t *sources, int64_t source_count, const int64_t *targets,
                           int64_t target_count, double radius, const fo_query_options *options,
                           fo_route_result *route);
/* Goes on after FO_PAUSED; a budget of 0 runs to the end. A paused query holds no lock. Any other query or look-up on
 * its searcher abandons it, but for fo_hop_length. */
fo_status fo_resume(fo_searcher *searcher, int64_t budget, fo_route_result *route);
/* The least radius that gives a route. `radius` is the one that failed, or 0. FO_UNREACHABLE if none connects. */
fo_status fo_connecting_radius(fo_searcher *searcher, int64_t from, int64_t to, double radius,
                               const fo_query_options *options, fo_gap *gap);
/* The least tank that gives a route with options->refill, whatever options->tank and limit are. Passed back as the
 * tank, it gives one. With FO_UNREACHABLE, none does, and *tank is +infinity. */
fo_status fo_least_tank(fo_searcher *searcher, int64_t from, int64_t to, double radius, const fo_query_options *options,
                        double *tank);

/* ---- Several routes: at most `count`, or none and FO_UNREACHABLE. These refuse via, tank, partial, budget, smooth,
 * fewest_hops and max_hops. ---- */

/* The best route, and others that go another way. Each is the cheapest that is made of two best routes, to a point and
 * on from it, that has no stop twice, and whose point is at least *apart from every stop of the routes before it. If
 * `apart` is NULL, it is a tenth of the best route's length. options->limit bounds each cost. */
fo_status fo_alternatives(fo_searcher *searcher, int64_t from, int64_t to, double radius, int64_t count,
                          const double *apart, const fo_query_options *options, fo_route_list *list);
/* Routes that share no stop but their ends: as many as there can be, at the least total cost. It refuses a limit. */
fo_status fo_disjoint_routes(fo_searcher *searcher, int64_t from, int64_t to, double radius, int64_t count,
                             const fo_query_options *options, fo_route_list *list);

/* ---- Single hops: what a route of just that hop costs, or +infinity if it is not allowed. With an infinite radius
 * that is a line of sight. Between two ids a link counts as a hop. These refuse via, partial, budget, smooth and
 * snap. ---- */

/* With FO_UNREACHABLE, *cost is +infinity. */
fo_status fo_hop_cost(fo_searcher *searcher, int64_t from, int64_t to, double radius, const fo_query_options *options,
                      double *cost);
/* The same between two places, which needs no options, and is quickest without them. */
fo_status fo_hop_cost_at(fo_searcher *searcher, const double *from, const double *to, double radius,
                         const fo_query_options *options, double *cost);
/* Writes a cost for each hop. Give each side as ids or as rows of places, and NULL for the other. The counts are equal,
 * or else a side has just one end, which serves every hop. */
fo_status fo_hop_costs(fo_searcher *searcher, const int64_t *sources, const double *source_points, int64_t source_count,
                       const int64_t *targets, const double *target_points, int64_t target_count, double radius,
                       const fo_query_options *options, double *costs);

/* ---- Many distances: +infinity where there is no route. `predecessors` and `next_stops` may be NULL.
 * These refuse via, partial and budget. Only the first two take from_at, and only the third to_at. ---- */

/* distances[id] for every id, removed ones too. `capacity` is at least the id bound. */
fo_status fo_distances_from(fo_searcher *searcher, int64_t from, double radius, const fo_query_options *options,
                            double *distances, int64_t capacity);
/* The same, and predecessors[id]: the stop before id, or FO_NO_ID. */
fo_status fo_distances_from_detailed(fo_searcher *searcher, int64_t from, double radius,
                                     const fo_query_options *options, double *distances, int64_t *predecessors,
                                     int64_t capacity);
/* From every id to one end, as for a flow field; it differs from the other way where hops are one-way. next_stops[id]
 * is the stop after id, or FO_NO_ID. It refuses a first_hop_range. */
fo_status fo_distances_to(fo_searcher *searcher, int64_t to, double radius, const fo_query_options *options,
                          double *distances, int64_t *next_stops, int64_t capacity);
/* The same, to the nearest of some targets. */
fo_status fo_distances_to_nearest(fo_searcher *searcher, const int64_t *targets, int64_t target_count, double radius,
                                  const fo_query_options *options, double *distances, int64_t *next_stops,
                                  int64_t capacity);
/* `pairs` is from, to, from, to... Writes `pair_count` distances. */
fo_status fo_distances(fo_searcher *searcher, const int64_t *pairs, int64_t pair_count, double radius,
                       const fo_query_options *options, double *distances);
/* A row for each source, a column for each target. `capacity` is at least source_count * target_count. */
fo_status fo_matrix(fo_searcher *searcher, const int64_t *sources, int64_t source_count, const int64_t *targets,
                    int64_t target_count, double radius, const fo_query_options *options, double *distances,
                    int64_t *predecessors, int64_t capacity);
/* Every point within options->limit of the nearest source, nearest first. */
fo_status fo_reach(fo_searcher *searcher, const int64_t *sources, int64_t source_count, double radius,
                   const fo_query_options *options, fo_point_list *list);
/* Labels the connected pieces from 0, in order of lowest id; -1 at an id that is free or switched off. `capacity` is at
 * least the id bound. It refuses what makes hops one-way: ranges, and a veto without symmetric verdicts. */
fo_status fo_pieces(fo_searcher *searcher, double radius, const fo_query_options *options, int64_t *labels,
                    int64_t capacity, int64_t *count);

/* ---- What the index knows, by straight lines or great circles ---- */

/* The `count` nearest points, nearest first. */
fo_status fo_nearest(fo_searcher *searcher, const double *point, int64_t count, fo_point_list *list);
fo_status fo_within(fo_searcher *searcher, const double *point, double radius, fo_point_list *list);
/* `axes` is `dimension` orthonormal rows, or NULL for an upright box. Not on a sphere. */
fo_status fo_in_box(fo_searcher *searcher, const double *center, const double *half_sizes, const double *axes,
                    fo_point_list *list);
/* Of the options, only from_at and to_at apply. */
fo_status fo_hop_length(fo_searcher *searcher, int64_t from, int64_t to, const fo_query_options *options,
                        double *length);

/* ---- Work in frames ---- */

/* Each takes what its namesake above does, and gives FO_PAUSED: fo_resume_distances does the work. */
fo_status fo_start_distances_from(fo_searcher *searcher, int64_t from, double radius, const fo_query_options *options);
fo_status fo_start_distances_to(fo_searcher *searcher, int64_t to, double radius, const fo_query_options *options);
fo_status fo_start_distances_to_nearest(fo_searcher *searcher, const int64_t *targets, int64_t target_count,
                                        double radius, const fo_query_options *options);
/* Does one slice, as fo_resume does. Pass the same arrays each time; `capacity` is at least the id bound at the start.
 * `stops` gets the predecessors or the next stops, and may be NULL. It gives FO_PAUSED until the arrays are whole, and
 * then FO_OK, with *proof FO_PROOF_PROVEN, or FO_PROOF_STALE if anything changed meanwhile. */
fo_status fo_resume_distances(fo_searcher *searcher, int64_t budget, double *distances, int64_t *stops,
                              int64_t capacity, fo_route_proof *proof);
/* Tells a paused query that its veto's answers may have changed. Later slices ask again about each hop that they need,
 * and the result is not FO_PROOF_PROVEN. The query stays paused. */
fo_status fo_searcher_forget_verdicts(fo_searcher *searcher);
/* Gives back all of the searcher's scratch memory, and then takes `bytes` ahead: queries allocate only beyond those.
 * It abandons a paused query, and frees the arrays that the last query handed out. */
fo_status fo_searcher_reserve(fo_searcher *searcher, int64_t bytes);

/* ---- For analysis. These refuse via, partial and budget. ---- */

/* Writes `dimension` periods, 0 where an axis does not wrap, and as many weights. */
fo_status fo_oracle_get_axes(fo_oracle *oracle, double *periods, double *weights);
/* From the nearest of some sources to every id; or with no sources, from from_at. hops[id] is the number of hops of
 * that route and nearest[id] its source, or -1. Any array but `distances` may be NULL. */
fo_status fo_distances_from_nearest(fo_searcher *searcher, const int64_t *sources, int64_t source_count, double radius,
                                    const fo_query_options *options, double *distances, int64_t *predecessors,
                                    int64_t *hops, int64_t *nearest, int64_t capacity);
/* The least radius that gives a route from any source to any target. It, fo_farthest_points and fo_hops refuse
 * first_hop_range, fewest_hops and max_hops. */
fo_status fo_connecting_radius_of_sets(fo_searcher *searcher, const int64_t *sources, int64_t source_count,
                                       const int64_t *targets, int64_t target_count, double radius,
                                       const fo_query_options *options, fo_gap *gap);
/* For each share, above 0 and at most 1: the least radius at which one of fo_pieces' pieces holds that share of the
 * points that are switched on, or +infinity if none does. */
fo_status fo_spanning_radii(fo_searcher *searcher, const double *shares, int64_t share_count,
                            const fo_query_options *options, double *radii);
/* Picks `count` points from `first` on, each the farthest along routes from those before. The list is in that order,
 * with each point's distance when it was picked. */
fo_status fo_farthest_points(fo_searcher *searcher, int64_t first, int64_t count, double radius,
                             const fo_query_options *options, fo_point_list *list);
/* The graph: a row for each id, with the ids that it can hop or link to, in no set order. Costs of stops are left out.
 */
fo_status fo_hops(fo_searcher *searcher, double radius, const fo_query_options *options, fo_point_lists *lists);
/* fo_nearest and fo_within for `point_count` places in packed rows. Of the options, only threads, progress and
 * cancel_flag apply. */
fo_status fo_nearest_many(fo_searcher *searcher, const double *points, int64_t point_count, int64_t count,
                          const fo_query_options *options, fo_point_lists *lists);
fo_status fo_within_many(fo_searcher *searcher, const double *points, int64_t point_count, double radius,
                         const fo_query_options *options, fo_point_lists *lists);

/* ---- Verdicts: the answers of one veto about stored points. Those about a point that has moved or gone are forgotten
 * by themselves. Their memory counts against the oracle's limit. ---- */

/* If `symmetric` is non-zero, the veto must say the same about a hop in both directions: one answer serves both. */
fo_status fo_verdicts_create(fo_oracle *oracle, int32_t symmetric, fo_verdicts **verdicts);
fo_status fo_verdicts_destroy(fo_verdicts *verdicts);
fo_status fo_verdicts_count(fo_verdicts *verdicts, int64_t *count);
fo_status fo_verdicts_forget_all(fo_verdicts *verdicts);
/* Forgets the answers about the hops and points that touch a shape, given as for fo_oracle_add_obstacle. With periods,
 * weights or over 16 axes, it forgets those whose boxes meet the shape's box. */
fo_status fo_verdicts_forget(fo_verdicts *verdicts, fo_shape_kind kind, const double *numbers, int64_t count);

#ifdef __cplusplus
}
#endif

#endif
