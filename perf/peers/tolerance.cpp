// Routes within 1% of the shortest, against the fastest peer's exact ones.
#include "harness/field.hpp"

void benchmark() {
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random);
    double radius = radiusFor(56, points.size(), 2);
    Field<2> field(points, radius);
    Engine engine(points);
    fo_query_options options = queryOptions();
    options.tolerance = 0.01;

    std::vector<Query> queries = field.queries;
    queries.push_back(engine.routes(radius, &options));
    Pairs pairs = pairsAmong(100, field.ends, random);
    std::vector<Run> runs = takeTurns(pairs, queries);

    constexpr double Rounding = 1 + 1e-11;
    double worst = 0;
    for (size_t i = 0; i < pairs.size(); i++) {
        fo_route_result route = engine.route(pairs[i], radius, &options);
        double truth = runs[0].answers[i];
        expectValid(route, points, radius, pairs[i]);
        expectAgree(pairs[i], runs.back().answers[i], route.length);
        expect(route.lower_bound <= truth * Rounding &&
                   route.length <= (1 + options.tolerance) * route.lower_bound * Rounding,
               text("the bound %.17g does not prove %.17g; the best is %.17g", route.lower_bound, route.length, truth));
        worst = std::max(worst, route.length / truth - 1);
    }
    double ours = runs.back().seconds;
    figure("within 1%: speed over the fastest exact peer's", field.fastest(runs) / ours, atLeast(40),
           duration(ours) + " against " + field.times(runs) + text("; at worst %.2f%% longer", 100 * worst));
}
