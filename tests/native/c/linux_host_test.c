/* Signals, limits and fork. The runtime starts at the first call, so a test can set the stage before. */
#include "host.h"
#include "system.h"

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

TEST(a_save_past_the_limit_on_file_size_is_an_error_and_no_signal) {
    scene s = random_scene(2000, 2);
    CHECK(signal(SIGXFSZ, SIG_DFL) != SIG_ERR && setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, 4096}) == 0);
    GIVES(FO_IO_ERROR, fo_oracle_save(s.oracle, getenv("SCRATCH_FILE")));
    sigset_t blocked;
    CHECK(pthread_sigmask(SIG_BLOCK, NULL, &blocked) == 0 && !sigismember(&blocked, SIGXFSZ));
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
    /* Small steps while the heap and a new thread's malloc arena compete for the room: a race would show only there. */
    for (rlim_t megabytes = 30; megabytes < 4000; megabytes += megabytes < 320 ? 1 : megabytes / 16) {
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

static scene of_the_first_thread;

static void close_and_exit(void) {
    check_routes(&of_the_first_thread, 1.1, NULL);
    close_scene(&of_the_first_thread);
    exit(0);
}

TEST(the_first_thread_may_call_from_its_destructors) {
    alarm(60);
    of_the_first_thread = fork_scene();
    at_the_very_end_of_this_thread(close_and_exit);
    pthread_exit(NULL);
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
