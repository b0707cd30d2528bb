/* The caller's allocator, the cap, and what happens when memory runs out. */
#include "system.h"
#include "workout.h"

#include <stdatomic.h>
#include <string.h>

typedef struct {
    atomic_long allocations, bytes;
    long failing; /* the number of the one allocation to fail, from 1 */
} ledger;

static void *counted_allocate(void *context, size_t bytes, size_t alignment) {
    ledger *books = context;
    void *memory = ++books->allocations == books->failing ? NULL : allocate_aligned(bytes, alignment);
    if (memory)
        books->bytes += bytes;
    return memory;
}

static void counted_free(void *context, void *memory, size_t bytes) {
    ((ledger *)context)->bytes -= bytes;
    free_aligned(memory);
}

static void keep_books(fo_oracle_options *options, ledger *books) {
    options->allocate = counted_allocate;
    options->deallocate = counted_free;
    options->context = books;
}

static void fail_each_allocation(int which, int count, int threads) {
    workout plan = workout_plan(which, count);
    uint64_t states[WORKOUT_MOST_STEPS];
    plan.threads = threads;
    plan.states = states;
    uint64_t expected = run_workout(&plan);
    plan.may_run_out = 1;
    long failing = 0, retries = 0;
    for (ledger books = {0}; books.allocations >= failing;) {
        books = (ledger){.failing = failing += size_or_emulated(1, 3)};
        keep_books(&plan.options, &books);
        uint64_t hash = run_workout(&plan);
        if (hash != expected || books.bytes != 0)
            printf("allocation %ld failed, and %ld bytes leaked\n", failing, (long)books.bytes);
        CHECK(hash == expected && books.bytes == 0);
        retries += plan.retries;
    }
    printf("of %ld allocations, %ld failed and were reported\n", failing - 1, retries);
    CHECK(retries > 25);
}

TEST(each_allocation_may_fail_in_the_plane) { fail_each_allocation(0, 160, 1); }
TEST(each_allocation_may_fail_in_a_small_world) { fail_each_allocation(0, 36, 1); }
TEST(each_allocation_may_fail_in_space_on_two_threads) { fail_each_allocation(1, 160, 2); }
TEST(each_allocation_may_fail_on_the_grid) { fail_each_allocation(2, 160, 1); }
TEST(each_allocation_may_fail_on_the_sphere) { fail_each_allocation(3, 160, 1); }
TEST(each_allocation_may_fail_on_the_cylinder) { fail_each_allocation(6, 160, 1); }

/* Each block touches a forbidden page, at its start or at its end, and is forbidden itself once freed. */
static int guard_the_start;

static size_t whole_pages(size_t bytes) { return (bytes + page_size() - 1) / page_size() * page_size(); }

static void *guarded_allocate(void *context, size_t bytes, size_t alignment) {
    (void)context;
    size_t page = page_size(), inner = whole_pages(bytes);
    CHECK(alignment <= page && bytes % alignment == 0);
    char *block = forbidden_pages(inner + 2 * page);
    allow_pages(block + page, inner);
    char *memory = block + page + (guard_the_start ? 0 : inner - bytes);
    return memset(memory, 0xA5, bytes);
}

static void guarded_free(void *context, void *memory, size_t bytes) {
    (void)context;
    char *first_page = (char *)memory - (uintptr_t)memory % page_size();
    forbid_pages(first_page, whole_pages(bytes));
}

static void *guarded_array(size_t bytes) { return guarded_allocate(NULL, bytes, 1); }

static void guard_each_workout(int count) {
    for (int which = 0; which < WORKOUT_PLANS; which++) {
        workout plan = workout_plan(which, count);
        uint64_t expected = run_workout(&plan);
        plan.options.allocate = guarded_allocate;
        plan.options.deallocate = guarded_free;
        plan.make_array = guarded_array;
        for (guard_the_start = 0; guard_the_start <= 1; guard_the_start++)
            CHECK(run_workout(&plan) == expected);
    }
}

TEST(nothing_is_touched_past_either_end_of_a_block) {
    const int counts[] = {36, 161};
    for (int i = 0; i < COUNT(counts); i++)
        guard_each_workout(counts[i]);
}

TEST(nothing_is_touched_past_either_end_at_more_sizes) {
    const int counts[] = {48, 63, 64, 65, 128, 129, 513};
    for (int i = 0; i < COUNT(counts); i++)
        guard_each_workout(counts[i]);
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
    return allocate_aligned(bytes, alignment);
}

static void plain_free(void *context, void *memory, size_t bytes) { (void)context, (void)bytes, free_aligned(memory); }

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

TEST(a_million_lives_leave_memory_flat) {
    long settled_kb = 0;
    for (int life = 1; life <= 1000000; life++) {
        scene s = fork_scene();
        double distance;
        OK(fo_distance(s.searcher, 0, 2, 1, NULL, &distance));
        close_scene(&s);
        if (life == 100000)
            settled_kb = peak_memory_kb();
    }
    printf("peak %ld KB after 100,000 lives, %ld KB after 1,000,000\n", settled_kb, peak_memory_kb());
    CHECK(peak_memory_kb() - settled_kb < 4096);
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
