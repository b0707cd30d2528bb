// Real points from CSV files, and the Earth.
#pragma once
#include <fstream>
#include <stdexcept>

#include <fastoracle.h>

#include "harness/points.hpp"

// Commas inside quotes do not split. A cell cannot span lines.
inline std::vector<std::string> cellsOf(const std::string &line) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (char c : line) {
        if (c == '"')
            quoted = !quoted;
        else if (c == ',' && !quoted)
            cells.emplace_back();
        else if (c != '\r')
            cells.back() += c;
    }
    return cells;
}

template <size_t D> Points<D> readColumns(const std::string &path, const std::array<std::string, D> &names) {
    std::ifstream file(path);
    std::string line;
    std::getline(file, line);
    std::vector<std::string> header = cellsOf(line);
    std::array<size_t, D> columns;
    for (size_t k = 0; k < D; k++) {
        columns[k] = std::find(header.begin(), header.end(), names[k]) - header.begin();
        if (columns[k] == header.size())
            throw std::runtime_error(path + " has no column '" + names[k] + "'");
    }
    Points<D> points;
    while (std::getline(file, line)) {
        std::vector<std::string> cells = cellsOf(line);
        cells.resize(header.size());
        Point<D> &point = points.emplace_back();
        for (size_t k = 0; k < D; k++) {
            const char *cell = cells[columns[k]].c_str();
            char *end;
            point[k] = std::strtod(cell, &end);
            if (end == cell || *end || !std::isfinite(point[k]))
                throw std::runtime_error(
                    text("%s, line %zu: '%s' is not a number", path.c_str(), points.size() + 1, cell));
        }
    }
    if (points.empty())
        throw std::runtime_error(path + " has no points");
    return points;
}

inline Points<2> readDegrees(const std::string &path) { return readColumns<2>(path, {"latitude", "longitude"}); }

// Latitudes and longitudes as points in space, in km.
inline Points<3> onTheGlobe(const Points<2> &degrees) {
    Points<3> points;
    for (auto [latitude, longitude] : degrees) {
        double up = latitude * M_PI / 180, east = longitude * M_PI / 180, ring = FO_EARTH_RADIUS_KM * std::cos(up);
        points.push_back({ring * std::cos(east), ring * std::sin(east), FO_EARTH_RADIUS_KM * std::sin(up)});
    }
    return points;
}

// Clustered latitudes and longitudes over an area like Europe's.
inline Points<2> generatedTowns(size_t count, Random &random) {
    Points<2> degrees = clusters<2>(count, random);
    for (Point<2> &point : degrees)
        point = {35 + 25 * point[0], 40 * point[1] - 10};
    return degrees;
}
