#include "harness/bench.hpp"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <fstream>
#include <stdexcept>

#include <fastoracle.h>

namespace {

constexpr size_t FewestPoints = 1000;
constexpr int MostFaultsShown = 10;

double scale;
uint64_t seed;
std::string dataFolder, chosenCase, offeredCases;
bool foundCase, fellShort;
int faults;

} // namespace

Random seeded() { return Random(seed); }

size_t scaled(double count) { return std::max(FewestPoints, size_t(count * scale)); }

std::string dataFile(const std::string &name) {
    std::string path = dataFolder + "/" + name;
    return std::ifstream(path) ? path : "";
}

bool wanted(const std::string &name, const std::string &group) {
    bool chosen = chosenCase.empty() || chosenCase == name || chosenCase == group;
    offeredCases += " " + name;
    foundCase |= chosen;
    return chosen;
}

void figure(const std::string &name, double value, Target target, const std::string &detail) {
    bool reached = target.isFloor ? value >= target.bound : value <= target.bound;
    fellShort |= !reached;
    std::printf("  %-58s %9.4g  %s %-6g %-5s  %s\n", name.c_str(), value, target.isFloor ? ">=" : "<=", target.bound,
                reached ? "ok" : "SHORT", detail.c_str());
}

void note(const std::string &name, const std::string &detail) {
    std::printf("  %s: %s\n", name.c_str(), detail.c_str());
}

void expect(bool holds, const std::string &fault) {
    if (!holds && ++faults <= MostFaultsShown)
        note("WRONG", fault);
}

std::string text(const char *format, ...) {
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    return line;
}

std::string duration(double seconds) {
    return seconds >= 0.9995      ? text("%.3g s", seconds)
           : seconds >= 0.9995e-3 ? text("%.3g ms", seconds * 1e3)
                                  : text("%.3g us", seconds * 1e6);
}

std::string megabytes(double bytes) { return text("%.1f MB", bytes / (1 << 20)); }

double residentBytes() {
    malloc_trim(0);
    double size = 0, resident = 0;
    std::ifstream("/proc/self/statm") >> size >> resident;
    return resident * sysconf(_SC_PAGESIZE);
}

int main(int argc, char **argv) try {
    if (argc != 5)
        throw std::invalid_argument("the arguments are SCALE SEED DATA CASE; ./build.sh bench supplies them");
    scale = std::stod(argv[1]);
    seed = std::stoull(argv[2]);
    dataFolder = argv[3];
    chosenCase = argv[4];
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    note("FastOracle", text("%s, %d-bit vectors%s", fo_version(), fo_vector_bits(),
                            scale == 1 ? "" : "; scaled, though the targets are for the full size"));
    benchmark();
    if (!chosenCase.empty() && !foundCase)
        throw std::invalid_argument("there is no case '" + chosenCase +
                                    "'; the cases are:" + (offeredCases.empty() ? " none" : offeredCases));
    if (faults)
        note("WRONG", text("%d in all", faults));
    return faults || fellShort;
} catch (const std::exception &error) {
    std::fprintf(stderr, "bench: %s\n", error.what());
    return 2;
}
