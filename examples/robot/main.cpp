// A lazy roadmap planner. A two-joint arm reaches past two posts: the points are pairs of joint angles, and the costly
// collision check runs only on the motions that the search is about to rely on.
//
//     cmake -S . -B build -DCMAKE_PREFIX_PATH=/where/fastoracle/is && cmake --build build && build/robot
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdio>
#include <fastoracle.hpp>
#include <random>

using Position = std::complex<double>;

static bool link_hits_a_post(Position from, Position to) {
    for (Position post : {Position(1.2, 1.2), Position(-0.4, 1.7)}) {
        double along = std::clamp(((post - from) / (to - from)).real(), 0.0, 1.0);
        if (std::abs(from + along * (to - from) - post) < 0.25)
            return true;
    }
    return false;
}

static bool collides(double shoulder, double elbow) {
    Position joint = std::polar(1.0, shoulder), hand = joint + std::polar(1.0, shoulder + elbow);
    return link_hits_a_post(0, joint) || link_hits_a_post(joint, hand);
}

static bool motion_is_free(const double *from, const double *to) {
    for (int step = 0; step <= 16; step++)
        if (collides(from[0] + (to[0] - from[0]) * step / 16, from[1] + (to[1] - from[1]) * step / 16))
            return false;
    return true;
}

int main() {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> angle(-3, 3);
    std::vector<double> poses;
    while (poses.size() < 2 * 100000)
        if (double shoulder = angle(random), elbow = angle(random); !collides(shoulder, elbow))
            poses.insert(poses.end(), {shoulder, elbow});

    fastoracle::Oracle roadmap(poses, 2);
    fastoracle::Searcher searcher(roadmap);
    long checked = 0, vetoed = 0;
    fastoracle::QueryOptions options;
    options.allow_hop = [&](fastoracle::Id, fastoracle::Id, const double *from, const double *to) {
        bool is_free = motion_is_free(from, to);
        checked++;
        vetoed += !is_free;
        return is_free;
    };

    // The start and the goal need not be on the roadmap.
    auto route = searcher.route(fastoracle::Place::at({0, 0}), fastoracle::Place::at({2.8, 0}), 0.1, options);
    if (!route) {
        std::puts("No path");
        return 1;
    }
    std::printf("Path of %zu poses, %.2f radians long; %ld motions checked, %ld vetoed\n", route.ids.size(),
                route.length, checked, vetoed);
}
