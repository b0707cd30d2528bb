// The sweep's runner for C, C++ and their peer: native C|C++|peer. sweep.py describes what it reads and prints.
#include <cstdio>
#include <ctime>
#include <iostream>

#include "job.hpp"

constexpr double SecondsOfRepeats = 0.05;

static double processor_seconds() {
    timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return double(now.tv_sec) + 1e-9 * double(now.tv_nsec);
}

void measure(const Job &job, const Calls &calls) {
    if (auto call = calls.find(job.call); call != calls.end()) {
        double best = INFINITY, total = 0, first = 0;
        for (int run = 0; total < SecondsOfRepeats; run++) {
            double started = processor_seconds(), answer = call->second(), seconds = processor_seconds() - started;
            first = run ? first : answer;
            best = std::min(best, seconds);
            total += run ? seconds : 0;
        }
        std::printf("%.17g %.17g", best, first);
    }
    std::cout << std::endl;
}

int main(int count, char **arguments) {
    auto run = std::map<std::string, void (*)(const Job &)>{{"C", in_c}, {"C++", in_cpp}, {"peer", in_peer}}.at(
        arguments[count - 1]);
    for (std::string call, folder; std::cin >> call >> std::ws && std::getline(std::cin, folder);)
        run(Job{call, folder});
}
