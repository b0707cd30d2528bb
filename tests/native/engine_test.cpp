// The C++ wrapper as a game engine compiles it: without exceptions or RTTI, and after that engine's macros.
#include "c/check.h"

#include <cstring>

// From Unreal, <windows.h>, Apple's <AssertMacros.h>, Xlib and Qt. None of them may be expanded, or be lost.
#define check(condition) ])
#define verify(condition) ])
#define ensure(condition) ])
#define require(condition, label) ])
#define min(a, b) ])
#define max(a, b) ])
#define near ])
#define far ])
#define small ])
#define interface ])
#define Status ])
#define None ])
#define slots ])

#include <fastoracle.hpp>

#if !defined(check) || !defined(min) || !defined(max)
#error The header took a macro away.
#endif

using namespace fastoracle;
using Ids = std::vector<Id>;
using Numbers = std::vector<double>;

// From 0 to 2 at radius 1.1, the short way is through 1 and the long way through 3, 4 and 5. Point 6 is far off.
static Oracle fork_oracle() { return *Oracle::create({0, 0, 1, -0.25, 2, 0, 0, 1, 1, 1, 2, 1, 6, 0}, 2); }

static bool gives(const Result<void> &result, fo_status status, const char *words) {
    return !result && !result.has_value() && result.error().status == status && strstr(result.error().what(), words);
}

TEST(without_exceptions_each_query_gives_its_value) {
    Oracle oracle = fork_oracle();
    Searcher searcher = *Searcher::create(oracle);
    CHECK(searcher.route(0, 2, 1.1)->ids == Ids{0, 1, 2} && *searcher.distance(Place::at({-1, 0}), 2, 1) == 5);
    CHECK(searcher.route(0, 6, 1).has_value() && searcher.route(0, 6, 1)->status == FO_UNREACHABLE);
    CHECK(searcher.connecting_radius(0, 6)->radius == 4 && searcher.pieces(1)->count == 3);
    CHECK(*searcher.matrix({0, 3}, {2}, 1) == Numbers{4, 3} && searcher.nearest({5, 0}, 1)->ids == Ids{6});
    CHECK(*oracle.insert({4, 0}) == 7 && oracle.remove(1) && !*oracle.contains(1) && oracle.prepare(2));
    CHECK(Oracle::load_buffer(*oracle.save_buffer())->get_info()->count == 7);
}

TEST(without_exceptions_a_lambda_serves_a_paused_query) {
    Oracle oracle = fork_oracle();
    Searcher searcher = *Searcher::create(oracle);
    QueryOptions options;
    options.allow_hop = [closed = Ids{1}](Id, Id to, auto, auto) { return to != closed[0]; };
    options.budget = 1;
    Result<Route> route = searcher.route(0, 2, 1.1, options);
    options = {};
    CHECK(route->status == FO_PAUSED && searcher.resume(0)->ids == Ids{0, 3, 4, 5, 2});
}

TEST(without_exceptions_verdicts_and_analysis_give_their_values) {
    Oracle oracle = fork_oracle();
    Searcher searcher = *Searcher::create(oracle);
    Verdicts verdicts = *Verdicts::create(oracle);
    QueryOptions options;
    options.allow_point = [](Id id, const double *) { return id != 1; };
    options.check = FO_CHECK_ROUTE;
    options.verdicts = &verdicts;
    CHECK(*searcher.distance(0, 2, 1.1, options) == 4 && *verdicts.count() == 6 && verdicts.forget_all());
    CHECK(gives(verdicts.forget(FO_SHAPE_BALL, {0, 0}), FO_INVALID_ARGUMENT, "ball"));
    CHECK(searcher.hops(1)->ids.size() == 8 && gives(searcher.hops(-1), FO_INVALID_ARGUMENT, "radius"));
    CHECK(gives(searcher.nearest_many({1, 2, 3}, 1), FO_INVALID_ARGUMENT, "whole rows"));
    OracleOptions ring;
    ring.periods = {8};
    CHECK(gives(Oracle::create({0, 0}, 2, ring), FO_INVALID_ARGUMENT, "length"));
}

TEST(without_exceptions_an_error_is_a_value_and_changes_nothing) {
    CHECK(gives(Oracle::create({0, 0, 1}, 2), FO_INVALID_ARGUMENT, "whole rows"));
    CHECK(gives(Oracle::create({0, 0}, 0), FO_INVALID_ARGUMENT, "whole rows"));
    CHECK(gives(Oracle::load("no-such-folder/saved"), FO_IO_ERROR, "no-such-folder"));
    Oracle oracle = fork_oracle();
    Searcher searcher = *Searcher::create(oracle);
    std::vector<char> before = *oracle.save_buffer();
    CHECK(gives(oracle.insert({1}), FO_INVALID_ARGUMENT, "length"));
    CHECK(gives(oracle.insert_many({1, 2, 3}), FO_INVALID_ARGUMENT, "whole rows"));
    CHECK(gives(oracle.move(0, {1}), FO_INVALID_ARGUMENT, "length"));
    CHECK(gives(oracle.set_costs({0, 1}, {1}), FO_INVALID_ARGUMENT, "length"));
    CHECK(gives(oracle.remove(99), FO_INVALID_ARGUMENT, "99"));
    CHECK(gives(oracle.add_link(0, 1, -1), FO_INVALID_ARGUMENT, "cost") && oracle.get_map_ids()->empty());
    CHECK(gives(oracle.get_map_item(99), FO_INVALID_ARGUMENT, "99"));
    PrepareOptions preparing;
    preparing.progress = [](double) { return false; };
    CHECK(gives(oracle.prepare(1, preparing), FO_CANCELLED, "cancel"));
    CHECK(*oracle.save_buffer() == before);

    CHECK(gives(searcher.route(0, 2, -1), FO_INVALID_ARGUMENT, "radius"));
    CHECK(gives(searcher.route(Place::at({1}), 2, 1), FO_INVALID_ARGUMENT, "length"));
    CHECK(gives(searcher.distances({0, 1, 2}, 1), FO_INVALID_ARGUMENT, "whole rows"));
    CHECK(gives(searcher.in_box({0, 0}, {1}), FO_INVALID_ARGUMENT, "length"));
    CHECK(gives(searcher.resume(0), FO_INVALID_OPERATION, "paused"));
    std::vector<double> field;
    CHECK(gives(searcher.resume_distances(0, field), FO_INVALID_OPERATION, "paused"));
    CHECK(gives(searcher.start_distances_from(0, -1), FO_INVALID_ARGUMENT, "radius"));
    CHECK(gives(searcher.reserve(-1), FO_INVALID_ARGUMENT, "bytes"));
    CHECK(searcher.start_distances_from(0, 1) && searcher.forget_verdicts());
    CHECK(*searcher.resume_distances(0, field) == FO_PROOF_PROVEN && field[0] == 0);
    oracle = fork_oracle();
    CHECK(gives(searcher.distances_from(0, 1), FO_INVALID_HANDLE, "oracle"));
}
