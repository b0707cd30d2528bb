// A job as sweep.py writes it: a folder with a file of doubles for each entry.
#pragma once
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <string>
#include <vector>

using Doubles = std::vector<double>;
using Ids = std::vector<int64_t>;

struct Job {
    std::string call;
    std::filesystem::path folder;
    Doubles points = doubles("points"), places = doubles("places");
    Ids sources = list<int64_t>("sources"), targets = list<int64_t>("targets");
    int32_t dimension = int32_t(number("dimension"));
    int64_t count = int64_t(number("count")), point_count = int64_t(points.size()) / dimension;
    double radius = number("radius"), share = number("share");

    bool has(const char *name) const { return exists(folder / name); }

    Doubles doubles(const char *name) const {
        Doubles values(has(name) ? file_size(folder / name) / sizeof(double) : 0);
        std::ifstream(folder / name, std::ios::binary)
            .read(reinterpret_cast<char *>(values.data()), std::streamsize(values.size() * sizeof(double)));
        return values;
    }

    template <class T> std::vector<T> list(const char *name) const {
        Doubles values = doubles(name);
        return std::vector<T>(values.begin(), values.end());
    }

    double number(const char *name, double otherwise = 0) const { return has(name) ? doubles(name)[0] : otherwise; }
    const double *point(int64_t id) const { return &points[id * dimension]; }
    const double *place(size_t end) const { return &places[end * dimension]; }

    Ids pairs() const {
        Ids both;
        for (size_t end = 0; end < sources.size(); end++)
            both.insert(both.end(), {sources[end], targets[end]});
        return both;
    }

    // The sum of the finite answers for each of the ends.
    template <class F> double for_each_end(F answer) const {
        double sum = 0;
        for (size_t end = 0; end < sources.size(); end++)
            if (double value = double(answer(end)); std::isfinite(value))
                sum += value;
        return sum;
    }
};

inline double finite_sum(const Doubles &values) {
    double sum = 0;
    for (double value : values)
        sum += std::isfinite(value) ? value : 0;
    return sum;
}

// Grids are square.
template <class T> int64_t side_of(const std::vector<T> &cells) { return std::llround(std::sqrt(cells.size())); }

inline bool allows(int64_t from, int64_t to) { return (from + to) % 4 != 0; }

// Each gives the job's answer.
using Calls = std::map<std::string, std::function<double()>>;

// Times the job's call, and prints a line with its best seconds and its first answer; an empty one if there is none.
void measure(const Job &job, const Calls &calls);

void in_c(const Job &job);
void in_cpp(const Job &job);
void in_peer(const Job &job);
