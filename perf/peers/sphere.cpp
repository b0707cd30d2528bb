// Routes between cities on the sphere, against the same points in flat 3-D.
#include "harness/race.hpp"
#include "harness/tables.hpp"

namespace {

constexpr double Diameter = 2 * FO_EARTH_RADIUS_KM;

double arcOf(double chord) { return Diameter * std::asin(std::min(1.0, chord / Diameter)); }

void measure(const std::string &name, double arc, size_t pairCount) {
    if (!wanted(name))
        return;
    Random random = seeded();
    std::string path = dataFile("cities.csv");
    Points<2> degrees = path.empty() ? generatedTowns(scaled(135000), random) : readDegrees(path);
    Points<3> points = onTheGlobe(degrees);
    double chord = Diameter * std::sin(arc / Diameter);
    Cloud<3> cloud(points);
    Pairs pairs = pairsAmong(pairCount, mainland(cloud, Edges(cloud, chord)), random);

    Engine sphere(degrees, FO_INDEX_AUTO, FO_EARTH_RADIUS_KM), flat(points);
    std::vector<Run> runs = takeTurns(pairs, {sphere.routes(arc), flat.routes(chord)});
    verify(flat, cloud, points, chord, pairs);
    AStar<3> peer(cloud);
    for (size_t i = 0; i < 20; i++) {
        double truth = peer.withCosts(chord, pairs[i], arcOf, arcOf), got = runs[0].answers[i];
        expect(std::fabs(got - truth) <= 1e-6, text("on the sphere, %.17g km is not %.17g km", got, truth));
    }
    figure(name + ": time on the sphere over flat 3-D", runs[0].seconds / runs[1].seconds, atMost(1.5),
           against(runs[0].seconds, runs[1].seconds) +
               (path.empty() ? "; generated towns, as --data has no cities.csv" : ""));
}

} // namespace

void benchmark() {
    measure("30km", 30, 1000);
    measure("150km", 150, 300);
}
