// Routes against A* in Boost.Graph, over compressed rows and over nanoflann. Cases: engine, prepared, or a row.
#include "harness/field.hpp"
#include "harness/tables.hpp"
#include "rivals/landmarks.hpp"

namespace {

struct Row {
    const char *name, *group;
    size_t queries;
    double floor;
};

template <size_t D> void measure(const Row &row, const Points<D> &points, double radius, Random &random) {
    std::string name = row.name;
    Field<D> field(points, radius);
    Engine engine(points);
    std::vector<Query> queries = field.queries;
    std::optional<LandmarkAStar<D>> landmarks;
    std::string prepared;
    if (row.group == std::string("prepared")) {
        prepared =
            ", prepared in " + duration(timed([&] { checked(fo_oracle_prepare(engine.oracle, radius, nullptr)); }));
        if (field.edges) {
            landmarks.emplace(field.cloud, *field.edges, field.ends);
            queries.push_back([&](Pair pair) { return landmarks->run(pair); });
        }
    }
    queries.push_back(engine.routes(radius));

    Pairs pairs = pairsAmong(row.queries, field.ends, random);
    std::vector<Run> runs = race(pairs, queries);
    for (Pair pair : pairs)
        expectValid(engine.route(pair, radius), points, radius, pair);

    double ours = runs.back().seconds;
    std::string graph =
        field.edges ? megabytes(field.edges->bytes()) + " in " + duration(field.edgeSeconds) : "too large";
    note(name, text("%zu points, %.0f neighbours each; FastOracle %s in %s%s; the peers' graph %s", points.size(),
                    field.degree, megabytes(engine.bytes()).c_str(), duration(engine.buildSeconds).c_str(),
                    prepared.c_str(), graph.c_str()));
    figure(name + ": speed over the fastest peer's", field.fastest(runs) / ours, atLeast(row.floor),
           duration(ours) + " against " + field.times(runs));
    if (landmarks) {
        double theirs = runs[field.queries.size()].seconds;
        figure(name + ": speed over A* with 16 landmarks", theirs / ours, atLeast(1), against(ours, theirs));
    }
}

// The degree is the mean number of neighbours that uniform points would have.
template <size_t D> void generated(const Row &row, Points<D> shape(size_t, Random &), double count, double degree) {
    if (!wanted(row.name, row.group))
        return;
    Random random = seeded();
    measure(row, shape(scaled(count), random), radiusFor(degree, scaled(count), D), random);
}

void real(const Row &row, const std::string &file, Points<3> read(const std::string &), double radius) {
    if (!wanted(row.name, row.group))
        return;
    Random random = seeded();
    if (std::string path = dataFile(file); !path.empty())
        measure(row, read(path), radius, random);
    else
        note(row.name, "skipped; give --data a folder that holds " + file);
}

Points<3> cities(const std::string &path) { return onTheGlobe(readDegrees(path)); }
Points<3> stars(const std::string &path) { return readColumns<3>(path, {"x", "y", "z"}); }

} // namespace

void benchmark() {
    generated({"sparse", "engine", 60, 4.5}, uniform<2>, 1e6, 12);
    generated({"log-degree", "engine", 100, 7.5}, uniform<2>, 1e6, 56);
    generated({"dense", "engine", 1000, 35}, uniform<2>, 250000, 500);
    generated({"very-dense", "engine", 500, 400}, uniform<2>, 1e6, 10000);
    generated({"small", "engine", 5000, 4}, uniform<2>, 10000, 30);
    generated({"sparse-3d", "engine", 50, 3}, uniform<3>, 1e6, 12);
    generated({"log-degree-3d", "engine", 150, 3}, uniform<3>, 1e6, 60);
    generated({"dense-3d", "engine", 500, 15}, uniform<3>, 500000, 400);
    generated({"clusters", "engine", 60, 4.5}, clusters<2>, 500000, 30);
    generated({"walls", "engine", 15, 4}, walls<2>, 500000, 30);
    generated({"lattice", "engine", 50, 2.5}, lattice<2>, 1e6, 7.5);
    real({"cities", "engine", 200, 4}, "cities.csv", cities, 30);
    real({"cities-wide", "engine", 60, 7}, "cities.csv", cities, 150);
    real({"stars", "engine", 500, 7}, "stars.csv", stars, 15);
    generated({"very-sparse-prep", "prepared", 60, 90}, uniform<2>, 1e6, 7);
    generated({"sparse-prep", "prepared", 60, 60}, uniform<2>, 1e6, 12);
    generated({"sparse-3d-prep", "prepared", 50, 12}, uniform<3>, 1e6, 12);
    generated({"six-d-prep", "prepared", 500, 1.3}, uniform<6>, 100000, 60);
    generated({"clusters-prep", "prepared", 60, 13}, clusters<2>, 500000, 30);
    generated({"walls-prep", "prepared", 15, 16}, walls<2>, 500000, 30);
    generated({"lattice-prep", "prepared", 50, 45}, lattice<2>, 1e6, 7.5);
    real({"cities-prep", "prepared", 200, 24}, "cities.csv", cities, 30);
    real({"stars-prep", "prepared", 500, 11}, "stars.csv", stars, 15);
}
