// Ships among 130,000 points on the Earth, round coasts of 50,000 vertices, with hops of any length.
#include <complex>

#include "harness/race.hpp"

namespace {

constexpr double EarthRadius = 6371.0088;

// Each job is held against the routes with hops of 1,000 km.
constexpr double UsualHop = 1000, MostSlowdown = 5;

// A ring in longitude and latitude, whose distance from its centre is noise with a 1/f spectrum.
class Coast {
public:
    Coast(Point<2> middle, Point<2> halves, size_t vertices, Random &random)
        : centre(middle), size(halves), reaches(vertices) {
        for (size_t waves = 4; 2 * waves <= vertices; waves += 1 + waves / 8) {
            double height = std::sqrt(1.0 + waves / 8) / (waves + 3.0);
            std::complex<double> wave = std::polar(0.5 * height, 2 * M_PI * unit(random));
            std::complex<double> turn = std::polar(1.0, 2 * M_PI * waves / vertices);
            for (double &reach : reaches)
                reach += wave.real(), wave *= turn;
        }
        for (double &reach : reaches)
            reach = std::exp(reach);
    }

    bool holds(const Point<2> &place) const {
        std::complex<double> at((place[1] - centre[0]) / size[0], (place[0] - centre[1]) / size[1]);
        size_t vertex = std::lround((std::arg(at) / (2 * M_PI) + 1) * reaches.size()) % reaches.size();
        return std::abs(at) < reaches[vertex];
    }

    // It is followed by a pair of the separator: NaN before a hole, and infinity before another part.
    void appendTo(std::vector<double> &numbers, double separator) const {
        for (size_t i = 0; i < reaches.size(); i++) {
            std::complex<double> at = std::polar(reaches[i], 2 * M_PI * i / reaches.size());
            numbers.insert(numbers.end(), {centre[0] + size[0] * at.real(), centre[1] + size[1] * at.imag()});
        }
        numbers.insert(numbers.end(), 2, separator);
    }

private:
    Point<2> centre, size;
    std::vector<double> reaches;
};

// Points 0 and 1 are in the ocean on either side of the continent, point 2 is in its inland sea, and 3 and 4 are off
// its western and its eastern coast.
struct World {
    Points<2> points{{0, -110}, {0, 110}, {0, 0}, {0, 0}, {0, 0}};
    std::vector<double> land;

    World(size_t islands, bool keepsPointsOnLand) {
        Random random = seeded();
        Coast continent({0, 0}, {60, 45}, scaled(45000), random), sea({0, 0}, {16, 12}, scaled(5000), random);
        continent.appendTo(land, NAN);
        sea.appendTo(land, Inf);
        for (size_t i = 0; i < islands; i++) {
            Point<2> centre{340 * unit(random) - 170, (random() % 2 ? 1 : -1) * (5 + 65 * unit(random))};
            double size = 0.2 + 2 * std::pow(unit(random), 4);
            Coast(centre, {size, size}, 24, random).appendTo(land, Inf);
        }
        for (int side : {3, 4})
            for (double east = 110; !continent.holds({0, (side == 3 ? -1 : 1) * (east - 3)}); east--)
                points[side] = {0, side == 3 ? -east : east};
        for (size_t i = 0; i < scaled(130000); i++) {
            Point<2> place{std::asin(2 * unit(random) - 1) * 180 / M_PI, 360 * unit(random) - 180};
            if (keepsPointsOnLand || !continent.holds(place) || sea.holds(place))
                points.push_back(place);
        }
    }
};

// A route must be allowed hop by hop, and a longer radius can only shorten it.
double cost(Engine &engine, Pair pair, double radius, double longest) {
    fo_route_result route = engine.route(pair, radius);
    std::vector<int64_t> ids(route.ids, route.ids + route.count);
    double total = ids.empty() ? Inf : 0;
    for (size_t i = 1; i < ids.size(); i++) {
        double hop;
        checked(fo_hop_cost(engine.searcher, ids[i - 1], ids[i], radius, nullptr, &hop));
        total += hop;
    }
    expect(agree(total, route.cost) && total <= longest, text("the route with hops of %g km is broken", radius));
    return total;
}

void sail(const std::string &name, size_t islands, bool keepsPointsOnLand) {
    if (!wanted(name))
        return;
    World world(islands, keepsPointsOnLand);
    Engine engine(world.points, FO_INDEX_AUTO, EarthRadius);
    engine.addObstacle(FO_SHAPE_GEOMETRY, world.land);
    double usual = 0;
    auto report = [&](const std::string &job, double seconds) {
        figure(name + ", " + job + ": time over 1,000 km", seconds / usual, atMost(MostSlowdown),
               against(seconds, usual));
    };

    double round = Inf, past = Inf;
    for (double radius : {UsualHop, 2000.0, 5000.0, 10000.0, Inf}) {
        double seconds = std::max(timed([&] {
                                      past = cost(engine, {0, 1}, radius, past);
                                  }),
                                  timed([&] {
                                      round = cost(engine, {3, 4}, radius, round);
                                  }));
        expect(round < Inf && past < Inf, "there is no way round");
        if (radius == UsualHop)
            usual = seconds;
        else
            report(text("hops of %g km", radius), seconds);
    }
    for (double radius : {200.0, 5000.0, Inf})
        report(text("no route at %g km", radius), timed([&] {
                   expect(cost(engine, {0, 2}, radius, Inf) == Inf, "the inland sea was reached");
               }));
    fo_gap gap{};
    gap.size = sizeof gap;
    report("no radius connects",
           timed([&] { checked(fo_connecting_radius(engine.searcher, 0, 2, 200, nullptr, &gap)); }));
    expect(gap.radius == Inf, "a radius reaches the inland sea");
}

} // namespace

void benchmark() {
    sail("continent", 0, false);
    sail("points-on-land", 0, true);
    sail("islands", 1000, true);
}
