// A round robot plans on a map in ROS's format. A cart is then pushed into its way, and taken away again. Each time
// the robot plans again, and checks only what the cart may have changed and what the new route needs.
//
//     sudo apt-get install libyaml-cpp-dev libstb-dev
//     cmake -S . -B build -DCMAKE_PREFIX_PATH=/where/fastoracle/is && cmake --build build
//     build/robot office.yaml -4.5 -2.5 5 -0.5
#include <cstdio>
#include <fastoracle.hpp>
#include <random>

#include "ros_map.hpp"

// In metres.
constexpr double RobotRadius = 0.2, CartRadius = 0.5, LongestHop = 0.4;
// This gives a sample some 30 neighbours.
constexpr double SamplesPerSquareMetre = 60;

struct Position {
    double x, y;
};

struct Scene {
    RosMap map;
    Position cart;

    bool is_free(double x, double y) const {
        return std::hypot(x - cart.x, y - cart.y) > RobotRadius + CartRadius && map.is_free(x, y, RobotRadius);
    }

    // It looks at every half cell between the ends, which the veto on points has seen.
    bool is_free(const double *from, const double *to) const {
        int steps = int(std::ceil(2 * std::hypot(to[0] - from[0], to[1] - from[1]) / map.resolution));
        for (int i = 1; i < steps; i++)
            if (!is_free((from[0] * (steps - i) + to[0] * i) / steps, (from[1] * (steps - i) + to[1] * i) / steps))
                return false;
        return true;
    }
};

// All over the map, walls included: a sample is checked only when a route is about to use it.
static std::vector<double> samples(const RosMap &map) {
    double width = map.columns * map.resolution, height = map.rows * map.resolution;
    std::mt19937 random(1);
    std::uniform_real_distribution<double> x(map.left, map.left + width), y(map.bottom, map.bottom + height);
    std::vector<double> points;
    for (long i = 0; i < SamplesPerSquareMetre * width * height; i++)
        points.insert(points.end(), {x(random), y(random)});
    return points;
}

static double metres(const char *word) {
    char *end;
    double value = std::strtod(word, &end);
    if (end == word || *end)
        throw std::runtime_error(std::string("'") + word + "' is not a number");
    return value;
}

int main(int argc, char **argv) try {
    if (argc != 6)
        throw std::runtime_error("usage: robot MAP.yaml FROM_X FROM_Y TO_X TO_Y");
    RosMap map(argv[1]);
    Position parked{map.left, map.bottom};
    Scene scene{map, parked};

    // Verdicts are about stored points, so the ends are stored too.
    fastoracle::Oracle roadmap(samples(map), 2);
    fastoracle::Id start = roadmap.insert({metres(argv[2]), metres(argv[3])});
    fastoracle::Id goal = roadmap.insert({metres(argv[4]), metres(argv[5])});
    fastoracle::Searcher searcher(roadmap);
    fastoracle::Verdicts verdicts(roadmap, /* symmetric: */ true);

    long points_checked = 0, motions_checked = 0;
    fastoracle::QueryOptions options;
    options.check = FO_CHECK_ROUTE;
    options.verdicts = &verdicts;
    options.allow_point = [&](fastoracle::Id, const double *point) {
        points_checked++;
        return scene.is_free(point[0], point[1]);
    };
    options.allow_hop = [&](fastoracle::Id, fastoracle::Id, const double *from, const double *to) {
        motions_checked++;
        return scene.is_free(from, to);
    };

    auto plan = [&](const char *occasion) {
        points_checked = motions_checked = 0;
        fastoracle::Route route = searcher.route(start, goal, LongestHop, options);
        route ? std::printf("%s: %.2f m", occasion, route.length) : std::printf("%s: no route", occasion);
        std::printf(", after checking %ld points and %ld motions\n", points_checked, motions_checked);
        return route;
    };
    // The cart matters wherever the robot's centre would come within both their radii of its own.
    auto move_cart = [&](Position to) {
        for (Position place : {scene.cart, to})
            verdicts.forget(FO_SHAPE_BALL, {place.x, place.y, CartRadius + RobotRadius});
        scene.cart = to;
    };

    fastoracle::Route route = plan("At first");
    if (!route)
        return 1;
    std::vector<double> halfway = roadmap.get_point(route.ids[route.ids.size() / 2]);
    move_cart({halfway[0], halfway[1]});
    plan("With the cart in the way");
    move_cart(parked);
    plan("With the cart gone");
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
