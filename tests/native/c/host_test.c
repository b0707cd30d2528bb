/* The library in someone else's process. The runtime starts at the first call, so a test can set the stage before. */
#include "workout.h"

#include <fenv.h>
#include <float.h>
#include <limits.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static uint64_t all_workouts(void) {
    uint64_t hash = 0;
    for (int which = 0; which < WORKOUT_PLANS; which++) {
        workout plan = workout_plan(which, 300);
        plan.threads = 2;
        hash = hash * 31 + run_workout(&plan);
    }
    return hash;
}

/* Enough garbage for several collections. */
static void *churn(void *unused) {
    for (int i = 0; i < 20000; i++) {
        scene s = fork_scene();
        close_scene(&s);
    }
    return unused;
}

static pthread_t start(void *(*run)(void *), void *argument) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, run, argument) == 0);
    return thread;
}

static long process_status(const char *field) {
    char text[4096] = "";
    FILE *file = fopen("/proc/self/status", "r");
    CHECK(file && fread(text, 1, sizeof text - 1, file) > 0 && fclose(file) == 0 && strstr(text, field));
    return atol(strstr(text, field) + strlen(field));
}

static sigjmp_buf recovery;

static void recover(int number) { siglongjmp(recovery, number); }

TEST(the_hosts_signal_handlers_still_run) {
    const int numbers[] = {SIGINT, SIGTERM, SIGCHLD, SIGPIPE, SIGFPE, SIGBUS, SIGSEGV, SIGRTMIN};
    for (int i = 0; i < COUNT(numbers); i++)
        CHECK(sigaction(numbers[i], &(struct sigaction){.sa_handler = recover}, NULL) == 0);
    scene s = fork_scene();
    check_routes(&s, 1.1, NULL);
    for (volatile int i = 0; i < COUNT(numbers); i++)
        if (sigsetjmp(recovery, 1) == 0)
            CHECK(raise(numbers[i]) && !"the handler ran");
    volatile char *forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (sigsetjmp(recovery, 1) == 0)
        CHECK(*forbidden && !"the handler ran");
    check_routes(&s, 1.1, NULL);
}

TEST(only_three_signals_change_their_handling) {
    struct sigaction before[NSIG], after;
    for (int number = 1; number < NSIG; number++)
        sigaction(number, NULL, &before[number]);
    all_workouts();
    scene s = fork_scene();
    OK(fo_oracle_save(s.oracle, getenv("SCRATCH_FILE")));
    for (int number = 1; number < NSIG; number++)
        if (number != SIGSEGV && number != SIGFPE && number != SIGRTMIN && sigaction(number, NULL, &after) == 0)
            CHECK(after.sa_handler == before[number].sa_handler);
}

TEST(a_signal_that_the_host_waits_for_does_not_go_to_the_librarys_thread) {
    CHECK(fo_vector_bits() >= 128);
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &wanted, NULL);
    kill(getpid(), SIGTERM);
    usleep(20000);
    CHECK(sigwaitinfo(&wanted, NULL) == SIGTERM);
}

TEST(the_runtime_takes_one_thread_and_under_two_gigabytes_of_addresses) {
    long before_kb = process_status("VmSize:");
    scene s = fork_scene();
    check_routes(&s, 1.1, NULL);
    CHECK(process_status("VmSize:") - before_kb < 2 << 20 && process_status("Threads:") == 2);
}

static int exit_status(pid_t child) {
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 100 + WTERMSIG(status);
}

TEST(under_any_limit_on_addresses_it_works_or_says_why_not) {
    int worked = 0, refused = 0;
    for (rlim_t megabytes = 30; megabytes < 4000; megabytes += megabytes / 16) {
        pid_t child = fork();
        if (child == 0) {
            CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){megabytes << 20, megabytes << 20}) == 0);
            fo_oracle *oracle;
            if (fo_oracle_create(NULL, 0, 2, NULL, &oracle) == FO_OUT_OF_MEMORY)
                _exit(strstr(fo_last_error(), "address space") && megabytes < 290 ? 3 : 1);
            scene s = random_scene(1000, 2);
            check_routes(&s, 0.05, NULL);
            _exit(0);
        }
        int status = exit_status(child);
        CHECK(status == 0 || status == 3);
        *(status == 0 ? &worked : &refused) += 1;
    }
    CHECK(worked > 0 && refused > 0);
}

TEST(a_forked_child_can_use_the_library_with_threads_and_collections) {
    scene s = random_scene(2000, 2);
    for (int round = 0; round < 6; round++) {
        if (round % 2 == 1)
            pthread_join(start(churn, NULL), NULL);
        if (round > 1)
            OK(fo_oracle_prepare(s.oracle, 0.03 + round / 100.0, NULL));
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            OK(fo_oracle_prepare(s.oracle, 0.04, NULL));
            pthread_t thread = start(churn, NULL);
            churn(NULL);
            pthread_join(thread, NULL);
            check_routes(&s, 0.04, NULL);
            exit(0);
        }
        CHECK(exit_status(child) == 0);
    }
}

static void *fork_and_route(void *s) {
    check_routes(s, 1.1, NULL);
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        pthread_join(start(churn, NULL), NULL);
        check_routes(s, 1.1, NULL);
        _exit(0);
    }
    CHECK(exit_status(child) == 0);
    return NULL;
}

TEST(a_forked_child_of_another_thread_works_while_the_first_is_idle) {
    scene s = fork_scene();
    pthread_join(start(fork_and_route, &s), NULL);
}

static atomic_int phase;

static void *stay_busy(void *unused) {
    CHECK(fo_vector_bits() >= 128);
    for (phase = 1; phase == 1;)
        churn(NULL);
    return unused;
}

TEST(a_child_forked_beside_a_busy_thread_is_refused_and_never_hangs) {
    scene s = fork_scene();
    pthread_t thread = start(stay_busy, NULL);
    while (phase == 0)
        usleep(100);
    for (int round = 0; round < 50; round++) {
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            GIVES(FO_INVALID_OPERATION, fo_oracle_remove(s.oracle, 0));
            exit(strstr(fo_last_error(), "forked") ? 0 : 1);
        }
        CHECK(exit_status(child) == 0);
    }
    phase = 2;
    pthread_join(thread, NULL);
    check_routes(&s, 1.1, NULL);
}

static void *ask_once(void *oracle) {
    fo_searcher *searcher;
    double distance;
    OK(fo_searcher_create(oracle, &searcher));
    OK(fo_distance(searcher, 0, 2, 1, NULL, &distance));
    CHECK(distance == 4);
    GIVES(FO_INVALID_ARGUMENT, fo_distance(searcher, 0, 99, 1, NULL, &distance));
    OK(fo_searcher_destroy(searcher));
    return NULL;
}

/* Memory rises and falls with the collector, so the late lows are held to an early reading. */
TEST(thousands_of_short_lived_threads_leave_memory_flat) {
    scene s = fork_scene();
    long early_kb = 0, late_kb = LONG_MAX;
    for (int round = 1; round <= 8000; round++) {
        pthread_t threads[4];
        for (int i = 0; i < 4; i++)
            threads[i] = start(ask_once, s.oracle);
        for (int i = 0; i < 4; i++)
            pthread_join(threads[i], NULL);
        if (round == 2000)
            early_kb = process_status("VmRSS:");
        if (round > 5000 && round % 100 == 0 && process_status("VmRSS:") < late_kb)
            late_kb = process_status("VmRSS:");
    }
    printf("%ld KB after 8,000 threads, %ld KB after 20,000 and more\n", early_kb, late_kb);
    CHECK(late_kb - early_kb < 3072);
}

static void *work_on_skewed_points(void *unused) {
    enum {
        POINTS = 100000
    };
    all_workouts();
    churn(NULL);
    double *points = random_points(POINTS, FO_MAX_DIMENSION, 1), scale = 1e140, distance;
    for (int i = 0; i < POINTS * FO_MAX_DIMENSION; i++)
        points[i] *= scale *= 0.9996;
    scene s = open_scene(points, POINTS, FO_MAX_DIMENSION, NULL);
    GIVES(FO_UNREACHABLE, fo_distance(s.searcher, POINTS / 2, 0, 1, NULL, &distance));
    for (int64_t i = 0, id; i < POINTS; i += 10)
        OK(fo_oracle_insert(s.oracle, points + i * FO_MAX_DIMENSION, &id));
    GIVES(FO_INVALID_ARGUMENT, fo_distance(s.searcher, 0, -1, 1, NULL, &distance));
    return unused;
}

TEST(a_stack_of_256_kb_is_enough) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &attributes, work_on_skewed_points, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

static void flush_denormals_to_zero(void) {
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#else
    __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1 << 24);
#endif
}

static int denormals_are_flushed(void) {
    volatile double least = DBL_MIN;
    return least / 2 == 0;
}

TEST(results_do_not_depend_on_the_hosts_floating_point_mode) {
    uint64_t expected = all_workouts();
    const float tiny[] = {0, 1e-40f};
    const double gap = tiny[1];
    flush_denormals_to_zero();
    CHECK(denormals_are_flushed() && fesetround(FE_UPWARD) == 0);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    CHECK(all_workouts() == expected);
    fo_oracle *oracle;
    fo_searcher *searcher;
    double distance;
    OK(fo_oracle_create_float(tiny, 2, 1, NULL, &oracle));
    OK(fo_searcher_create(oracle, &searcher));
    GIVES(FO_UNREACHABLE, fo_distance(searcher, 0, 1, 0, NULL, &distance));
    OK(fo_distance(searcher, 0, 1, gap, NULL, &distance));
    CHECK(distance == gap && denormals_are_flushed() && fegetround() == FE_UPWARD);
}
