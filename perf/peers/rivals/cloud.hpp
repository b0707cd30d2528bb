// nanoflann's k-d tree over a private copy of the points, which are then renumbered in tree order for locality.
#pragma once
#include <nanoflann.hpp>

#include "harness/points.hpp"

template <size_t D> class Cloud {
public:
    Points<D> points;
    std::vector<uint32_t> rank; // the caller's id -> the position in `points`
    double buildSeconds;        // nanoflann's alone, without the copy and the renumbering

    explicit Cloud(const Points<D> &input)
        : points(input), rank(input.size()), tree(D, *this, nanoflann::KDTreeSingleIndexAdaptorParams(16)) {
        buildSeconds = sinceCopy.seconds();
#if NANOFLANN_VERSION >= 0x150
        auto &order = tree.vAcc_;
#else
        auto &order = tree.vAcc;
#endif
        for (uint32_t i = 0; i < input.size(); i++) {
            points[i] = input[order[i]];
            rank[order[i]] = i;
            order[i] = i;
        }
    }

    // Calls visit(v, squared distance) for every position v within `radius` of position u, the boundary included.
    template <class Visit> void around(uint32_t u, double radius, Visit visit) const {
        Sink<Visit> sink{radius * radius, radius * radius * (1 + 1e-12), visit};
        tree.findNeighbors(sink, points[u].data(), {});
    }

    double meanDegree(double radius) const {
        constexpr size_t Samples = 1000;
        double found = 0;
        for (size_t i = 0; i < Samples; i++)
            around(i * points.size() / Samples, radius, [&](uint32_t, double) { found++; });
        return found / Samples - 1;
    }

    size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(size_t i, size_t axis) const { return points[i][axis]; }
    template <class Box> bool kdtree_get_bbox(Box &) const { return false; }

private:
    template <class Visit> struct Sink {
        double limit, bound;
        Visit &visit;
        double worstDist() const { return bound; }
        bool full() const { return true; }
        void sort() {}
        bool addPoint(double squared, uint32_t v) {
            if (squared <= limit)
                visit(v, squared);
            return true;
        }
    };

    Stopwatch sinceCopy;
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, int(D), uint32_t> tree;
};
