// What every benchmark shares: its settings, a clock, and the lines that it prints.
#pragma once
#include <chrono>
#include <cstddef>
#include <random>
#include <string>

// Each benchmark defines this, and main calls it.
void benchmark();

using Random = std::mt19937_64;

// A generator in the state that --seed gives.
Random seeded();
// A number of points, times --scale.
size_t scaled(double count);
// The path of a file under --data, or "" if it is not there.
std::string dataFile(const std::string &name);
// Whether the user asked for this case, for its group, or for no case in particular.
bool wanted(const std::string &name, const std::string &group = "");

struct Target {
    double bound;
    bool isFloor;
};
inline Target atLeast(double bound) { return {bound, true}; }
inline Target atMost(double bound) { return {bound, false}; }

// Prints a figure, its target, "ok" or "SHORT", and what it was worked out from.
void figure(const std::string &name, double value, Target target, const std::string &detail);
// Prints something that has no target.
void note(const std::string &name, const std::string &detail);
// Prints "WRONG" and fails the run, unless the claim holds.
void expect(bool holds, const std::string &fault);

[[gnu::format(printf, 1, 2)]] std::string text(const char *format, ...);
// Such as "1.25 ms".
std::string duration(double seconds);
std::string megabytes(double bytes);
double residentBytes();

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start = Clock::now();
};

template <class Work> double timed(Work work) {
    Stopwatch watch;
    work();
    return watch.seconds();
}
