/* The caller's allocator, the cap, and what happens when memory runs out. */
#include "workout.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct {
    atomic_long allocations, bytes;
    long failing; /* the number of the one allocation to fail, from 1 */
} ledger;

static void *counted_allocate(void *context, size_t bytes, size_t alignment) {
    ledger *books = context;
    void *memory;
    if (++books->allocations == books->failing || posix_memalign(&memory, alignment, bytes) != 0)
        return NULL;
    books->bytes += bytes;
    return memory;
}

static void counted_free(void *context, void *memory, size_t bytes) {
    ((ledger *)context)->bytes -= bytes;
    free(memory);
}

static void keep_books(fo_oracle_options *options, ledger *books) {
    options->allocate = counted_allocate;
    options->deallocate = counted_free;
    options->context = books;
}

static void fail_each_allocation(int which, int threads) {
    workout plan = workout_plan(which, 150);
    plan.threads = threads;
    uint64_t expected = run_workout(&plan);
    plan.may_run_out = 1;
    long failing = 0, retries = 0;
    for (ledger books = {0}; books.allocations >= failing;) {
        books = (ledger){.failing = ++failing};
        keep_books(&plan.options, &books);
        uint64_t hash = run_workout(&plan);
        if (hash != expected || books.bytes != 0)
            printf("allocation %ld failed, and %ld bytes leaked\n", failing, (long)books.bytes);
        CHECK(hash == expected && books.bytes == 0);
        retries += plan.retries;
    }
    printf("%ld allocations failed in turn, and %ld were reported\n", failing - 1, retries);
    CHECK(retries > 25);
}

TEST(each_allocation_may_fail_in_the_plane) { fail_each_allocation(0, 1); }
TEST(each_allocation_may_fail_in_space_on_two_threads) { fail_each_allocation(1, 2); }
TEST(each_allocation_may_fail_on_the_grid) { fail_each_allocation(2, 1); }
TEST(each_allocation_may_fail_on_the_sphere) { fail_each_allocation(3, 1); }

/* Each block touches a forbidden page, at its start or at its end, and is forbidden itself once freed. */
static int guard_the_start;

static size_t whole_pages(size_t bytes) { return (bytes + getpagesize() - 1) / getpagesize() * getpagesize(); }

static void *guarded_allocate(void *context, size_t bytes, size_t alignment) {
    (void)context;
    size_t page = getpagesize(), inner = whole_pages(bytes);
    CHECK(alignment <= page && bytes % alignment == 0);
    char *block = mmap(NULL, inner + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(block != MAP_FAILED && mprotect(block + page, inner, PROT_READ | PROT_WRITE) == 0);
    char *memory = block + page + (guard_the_start ? 0 : inner - bytes);
    return memset(memory, 0xA5, bytes);
}

static void guarded_free(void *context, void *memory, size_t bytes) {
    (void)context;
    char *first_page = (char *)memory - (uintptr_t)memory % getpagesize();
    CHECK(mmap(first_page, whole_pages(bytes), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) !=
          MAP_FAILED);
}

static void *guarded_array(size_t bytes) { return guarded_allocate(NULL, bytes, 1); }

TEST(nothing_is_touched_past_either_end_of_a_block) {
    const int counts[] = {36, 48, 63, 64, 65, 128, 129, 513};
    for (int which = 0; which < WORKOUT_PLANS; which++) {
        for (int i = 0; i < COUNT(counts); i++) {
            workout plan = workout_plan(which, counts[i]);
            uint64_t expected = run_workout(&plan);
            plan.options.allocate = guarded_allocate;
            plan.options.deallocate = guarded_free;
            plan.make_array = guarded_array;
            for (guard_the_start = 0; guard_the_start <= 1; guard_the_start++)
                CHECK(run_workout(&plan) == expected);
        }
    }
}

static int64_t bytes_in_use(fo_oracle *oracle) {
    fo_oracle_info info = {.size = sizeof info};
    OK(fo_oracle_get_info(oracle, &info));
    return info.bytes_in_use;
}

TEST(the_bytes_in_use_are_the_allocators_and_stay_under_the_cap) {
    ledger books = {0};
    fo_oracle_options options = oracle_defaults();
    keep_books(&options, &books);
    options.memory_limit = 1 << 20;
    double *points = random_points(200000, 2, 1);
    fo_oracle *too_large;
    GIVES(FO_OUT_OF_MEMORY, fo_oracle_create(points, 200000, 2, &options, &too_large));
    CHECK(books.bytes == 0);
    scene s = open_scene(points, 1000, 2, &options);
    check_routes(&s, 0.05, NULL);
    CHECK(books.bytes > 0 && bytes_in_use(s.oracle) == books.bytes);
    fo_status status = FO_OK;
    for (int64_t i = 1000, id; i < 200000 && status == FO_OK; i++) {
        status = fo_oracle_insert(s.oracle, points + 2 * i, &id);
        CHECK(books.bytes <= options.memory_limit);
    }
    GIVES(FO_OUT_OF_MEMORY, status);
    close_scene(&s);
    CHECK(books.bytes == 0);
}

static void *misalign(void *context, size_t bytes, size_t alignment) {
    return (char *)counted_allocate(context, bytes + 8, alignment) + 8;
}

static void free_misaligned(void *context, void *memory, size_t bytes) {
    counted_free(context, (char *)memory - 8, bytes + 8);
}

TEST(misaligned_memory_is_handed_back) {
    ledger books = {0};
    fo_oracle_options options = oracle_defaults();
    options.allocate = misalign;
    options.deallocate = free_misaligned;
    options.context = &books;
    fo_oracle *oracle;
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_create((double[]){0, 0}, 1, 2, &options, &oracle));
    CHECK(books.bytes == 0);
}

static void *call_back_and_allocate(void *context, size_t bytes, size_t alignment) {
    scene *s = context;
    if (s->oracle)
        GIVES(FO_INVALID_OPERATION, fo_oracle_remove(s->oracle, 0));
    return aligned_alloc(alignment, bytes);
}

static void plain_free(void *context, void *memory, size_t bytes) { (void)context, (void)bytes, free(memory); }

TEST(an_allocator_that_calls_back_in_is_refused) {
    scene s = {0};
    fo_oracle_options options = oracle_defaults();
    options.allocate = call_back_and_allocate;
    options.deallocate = plain_free;
    options.context = &s;
    s = open_scene(random_points(100, 2, 1), 100, 2, &options);
    check_routes(&s, 0.2, NULL);
    int64_t ids[5000];
    OK(fo_oracle_insert_many(s.oracle, random_points(5000, 2, 2), ids, 5000));
    OK(fo_searcher_create(s.oracle, &s.searcher));
}

static struct rusage usage(void) {
    struct rusage now;
    getrusage(RUSAGE_SELF, &now);
    return now;
}

TEST(a_million_lives_leave_memory_flat) {
    long settled_kb = 0;
    for (int life = 1; life <= 1000000; life++) {
        scene s = fork_scene();
        double distance;
        OK(fo_distance(s.searcher, 0, 2, 1, NULL, &distance));
        close_scene(&s);
        if (life == 100000)
            settled_kb = usage().ru_maxrss;
    }
    printf("peak %ld KB after 100,000 lives, %ld KB after 1,000,000\n", settled_kb, usage().ru_maxrss);
    CHECK(usage().ru_maxrss - settled_kb < 4096);
}

static int32_t allow_all(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    (void)context, (void)start, (void)end;
    return from != to;
}

static int32_t go_on(void *context, double fraction) { return !context && fraction >= 0; }

static void query_and_change(const scene *s) {
    fo_query_options plain = query_defaults(), rich = query_defaults();
    plain.threads = 1;
    rich.allow_hop = allow_all;
    rich.progress = go_on;
    rich.via = (int64_t[]){4};
    rich.via_count = 1;
    rich.budget = 1;
    fo_route_result route = {.size = sizeof route};
    fo_point_list list = {.size = sizeof list};
    fo_gap gap = {.size = sizeof gap};
    double numbers[8], point[] = {1, 2};
    int64_t id, count, labels[8], ends[] = {0, 2};
    const int64_t *ids;
    OK(fo_oracle_insert(s->oracle, point, &id));
    OK(fo_oracle_move(s->oracle, id, (double[]){1, 3}));
    OK(fo_oracle_remove(s->oracle, id));
    OK(fo_oracle_insert_many(s->oracle, point, &id, 1));
    OK(fo_oracle_move_many(s->oracle, &id, point, 1));
    OK(fo_oracle_set_categories(s->oracle, &id, (uint32_t[]){1}, 1));
    OK(fo_oracle_remove_many(s->oracle, &id, 1));
    OK(fo_distance(s->searcher, 0, 2, 1, NULL, numbers));
    OK(fo_route(s->searcher, 0, 2, 1, &plain, &ids, &count, numbers));
    GIVES(FO_PAUSED, fo_route_detailed(s->searcher, 0, 2, 1, &rich, &route));
    OK(fo_resume(s->searcher, 0, &route));
    OK(fo_route_nearest(s->searcher, ends, 1, ends + 1, 1, 1, NULL, &route));
    OK(fo_connecting_radius(s->searcher, 0, 6, 1, NULL, &gap));
    OK(fo_distances_from(s->searcher, 0, 1, NULL, numbers, 8));
    OK(fo_distances(s->searcher, ends, 1, 1, &plain, numbers));
    OK(fo_matrix(s->searcher, ends, 2, ends, 2, 1, &plain, numbers, labels, 4));
    OK(fo_reach(s->searcher, ends, 2, 1, NULL, &list));
    OK(fo_pieces(s->searcher, 1, NULL, labels, 8, &count));
    OK(fo_nearest(s->searcher, point, 2, &list));
    OK(fo_within(s->searcher, point, 2, &list));
    OK(fo_in_box(s->searcher, point, point, NULL, &list));
}

/* Until its first collection the managed heap only grows, so each page of garbage is a page fault. The smallest
 * object, once a round, would make 117. The errors at the end show that garbage is seen. */
TEST(queries_and_changes_make_no_garbage) {
    CHECK(prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) == 0);
    scene s = fork_scene();
    for (int round = 0; round < 100; round++)
        query_and_change(&s);
    long faults = usage().ru_minflt;
    for (int round = 0; round < 20000; round++)
        query_and_change(&s);
    CHECK(usage().ru_minflt - faults < 20);
    for (int round = 0; round < 5000; round++)
        GIVES(FO_INVALID_HANDLE, fo_oracle_destroy(NULL));
    CHECK(usage().ru_minflt - faults > 100);
}

TEST(too_many_handles_are_refused_and_the_library_recovers) {
    enum {
        MOST = 1 << 22
    };
    scene s = fork_scene();
    fo_oracle **oracles = malloc(sizeof *oracles * MOST);
    int count = 0;
    fo_status status;
    while ((status = fo_oracle_create(NULL, 0, 2, NULL, &oracles[count])) == FO_OK)
        count++;
    printf("%d oracles at once\n", count);
    GIVES(FO_OUT_OF_MEMORY, status);
    while (count > 0)
        OK(fo_oracle_destroy(oracles[--count]));
    close_scene(&s);
    s = fork_scene();
    check_routes(&s, 1.1, NULL);
}
