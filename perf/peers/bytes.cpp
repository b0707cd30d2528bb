// The index's bytes a point, on a million points.
#include "harness/engine.hpp"
#include "harness/tables.hpp"

namespace {

// `flat` holds the same points where straight lines order them as the oracle's metric does.
template <size_t D, size_t F>
void measure(const std::string &name, const Points<D> &points, const Points<F> &flat, double sphereRadius,
             double most) {
    double resident = -residentBytes();
    Engine engine(points, FO_INDEX_AUTO, sphereRadius);
    resident += residentBytes();
    figure(name + ": bytes a point", engine.bytes() / points.size(), atMost(most),
           text("the process grew by %.1f a point", resident / points.size()));
    for (size_t id = 0; id < points.size(); id += points.size() / 10)
        expect(engine.nearest(points[id]) == nearestByScan(flat, flat[id]),
               text("point %zu is not where it was put", id));
}

template <size_t D> void flat() {
    std::string name = text("%zud", D);
    if (!wanted(name))
        return;
    Random random = seeded();
    Points<D> points = uniform<D>(scaled(1e6), random);
    measure(name, points, points, 0, 10 * D + 12);
}

} // namespace

void benchmark() {
    flat<1>();
    flat<2>();
    flat<3>();
    flat<6>();
    flat<16>();
    if (wanted("sphere")) {
        Random random = seeded();
        Points<2> degrees = generatedTowns(scaled(1e6), random);
        measure("sphere", degrees, onTheGlobe(degrees), FO_EARTH_RADIUS_KM, 60);
    }
}
