// Boost.Geometry's R-tree, with the engine's interface for changes. It is packed at the start.
#pragma once
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/geometries/adapted/std_array.hpp>
#include <boost/geometry/index/rtree.hpp>

#include "harness/points.hpp"

BOOST_GEOMETRY_REGISTER_STD_ARRAY_CS(boost::geometry::cs::cartesian)

template <size_t D> class RTree {
public:
    RTree(const Points<D> &start, size_t capacity) : points(start), tree(entries(start)) { points.reserve(capacity); }

    // Ids are never reused.
    int64_t insert(const Point<D> &point) {
        tree.insert({point, uint32_t(points.size())});
        points.push_back(point);
        return points.size() - 1;
    }
    void remove(uint32_t id) { tree.remove(Entry{points[id], id}); }
    void move(uint32_t id, const Point<D> &point) {
        remove(id);
        points[id] = point;
        tree.insert({point, id});
    }

    int64_t count() const { return tree.size(); }
    int64_t nearest(const Point<D> &place) const {
        Entry found{};
        tree.query(boost::geometry::index::nearest(place, 1), &found);
        return found.second;
    }

private:
    using Entry = std::pair<Point<D>, uint32_t>;

    static std::vector<Entry> entries(const Points<D> &points) {
        std::vector<Entry> all;
        for (const Point<D> &point : points)
            all.emplace_back(point, all.size());
        return all;
    }

    Points<D> points;
    boost::geometry::index::rtree<Entry, boost::geometry::index::quadratic<16>> tree;
};
