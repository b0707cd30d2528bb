/* The one POSIX function that the Python extension calls, for the monotonic clock. Windows's C library lacks it. */
#include <time.h>
#include <windows.h>

int clock_gettime(clockid_t clock, struct timespec *now) {
    (void)clock;
    ULONGLONG milliseconds = GetTickCount64();
    now->tv_sec = (time_t)(milliseconds / 1000);
    now->tv_nsec = (long)(milliseconds % 1000 * 1000000);
    return 0;
}
