// A job's oracle, for the calls in C and in C++.
#pragma once
#include <fastoracle.hpp>

#include "job.hpp"

inline void add_cells(fastoracle::Oracle &oracle, const std::vector<uint8_t> &cells) {
    oracle.add_occupancy_grid({0, 0}, 1, {side_of(cells), side_of(cells)}, cells);
}

inline fastoracle::Oracle oracle_of(const Job &job) {
    constexpr size_t NumbersInPolygon = 12;
    if (job.has("saved"))
        return fastoracle::Oracle::load(job.folder / "saved");
    fastoracle::OracleOptions options;
    options.sphere_radius = job.number("sphere_radius");
    options.periods = job.doubles("periods");
    fastoracle::Oracle oracle(job.points, job.dimension, options);
    Doubles obstacles = job.doubles("obstacles"), zones = job.doubles("zones"), links = job.doubles("links");
    double factor = job.number("factor");
    for (size_t first = 0; first < obstacles.size(); first += NumbersInPolygon)
        oracle.add_obstacle(FO_SHAPE_POLYGON, {&obstacles[first], NumbersInPolygon});
    for (size_t first = 0; first < zones.size(); first += NumbersInPolygon)
        oracle.add_zone(FO_SHAPE_POLYGON, {&zones[first], NumbersInPolygon}, factor);
    for (size_t first = 0; first < links.size(); first += 3)
        oracle.add_link(int64_t(links[first]), int64_t(links[first + 1]), links[first + 2]);
    if (job.has("cells"))
        add_cells(oracle, job.list<uint8_t>("cells"));
    if (Doubles factors = job.doubles("factors"); !factors.empty())
        oracle.add_cost_grid({0, 0}, 1, {side_of(factors), side_of(factors)}, factors);
    Doubles ranges = job.doubles("ranges");
    for (size_t id = 0; id < ranges.size(); id++)
        oracle.set_ranges({int64_t(id)}, {ranges[id]});
    return oracle;
}

// The options that have the same names and types in both.
template <class Options> void read_options(const Job &job, Options &options) {
    options.threads = 1;
    options.neighbors = int64_t(job.number("neighbors", -1));
    options.power = job.number("power", 1);
    options.hop_cost = job.number("hop_cost");
    options.clearance = job.number("clearance");
    options.fewest_hops = job.has("fewest_hops");
    options.tolerance = job.number("tolerance");
    options.limit = job.number("limit", INFINITY);
    options.budget = int64_t(job.number("budget"));
    options.smooth = job.has("smooth");
    options.snap = job.number("snap");
    options.tank = job.number("tank", INFINITY);
}
