// A* as a game would write it: the level is baked into compressed rows, and each hop knows the door that it passes.
#pragma once
#include <utility>

#include "harness/level.hpp"
#include "rivals/astar.hpp"

class BakedAStar {
public:
    Cloud<2> cloud;
    Edges edges; // with costs for lengths; the teleporters are not among them
    std::vector<char> isShut;

    explicit BakedAStar(const Level &level)
        : cloud(level.points), edges(cloud, level.radius, ClearOf{cloud, level}), isShut(level.doors.size() + 1),
          search(cloud), doorOf(edges.head.size(), level.doors.size()), hasTeleporter(level.points.size()) {
        for (uint32_t u = 0; u < cloud.points.size(); u++)
            bake(level, u);
        for (Teleporter link : level.teleporters) {
            teleporters.push_back({cloud.rank[link.from], cloud.rank[link.to], link.cost});
            hasTeleporter[cloud.rank[link.from]] = true;
        }
    }

    double run(Pair pair) {
        if (teleporters.empty())
            return isShut.size() == 1 ? search.overEdges(edges, pair) : run(pair, search.straightTo(pair.to));
        auto straight = search.straightTo(pair.to);
        findShortCuts(straight);
        return run(pair, [&](uint32_t v) {
            double bound = straight(v);
            for (const ShortCut &cut : shortCuts) {
                if (cut.rest >= bound)
                    break;
                bound = std::min(bound, apart(cloud.points[v], cut.entrance) + cut.rest);
            }
            return bound;
        });
    }

private:
    // Whether a hop misses the walls. It is asked about each point's hops in a run.
    struct ClearOf {
        const Cloud<2> &cloud;
        const Level &level;
        uint32_t last = UINT32_MAX;
        std::vector<Rectangle> near{};

        bool operator()(uint32_t u, uint32_t v) {
            if (std::exchange(last, u) != u) {
                near.clear();
                for (const Rectangle &wall : level.walls)
                    if (wall.isWithin(level.radius, cloud.points[u]))
                        near.push_back(wall);
            }
            return std::none_of(near.begin(), near.end(),
                                [&](const Rectangle &wall) { return wall.touches(cloud.points[u], cloud.points[v]); });
        }
    };

    // A teleporter's entrance, and a lower bound on the way to the target through it.
    struct ShortCut {
        Point<2> entrance;
        double rest;
    };

    AStar<2> search;
    std::vector<uint16_t> doorOf; // for each hop; the last door stands for none, and is never shut
    std::vector<bool> hasTeleporter;
    std::vector<Teleporter> teleporters;
    std::vector<ShortCut> shortCuts;

    void bake(const Level &level, uint32_t u) {
        const Point<2> &from = cloud.points[u];
        for (size_t e = edges.first[u]; e < edges.first[u + 1]; e++)
            for (const Swamp &swamp : level.swamps)
                edges.length[e] += (swamp.factor - 1) * swamp.lengthIn(from, cloud.points[edges.head[e]]);
        for (size_t door = 0; door < level.doors.size(); door++)
            if (level.doors[door].isWithin(level.radius, from))
                for (size_t e = edges.first[u]; e < edges.first[u + 1]; e++)
                    if (level.doors[door].touches(from, cloud.points[edges.head[e]]))
                        doorOf[e] = door;
    }

    // Bellman and Ford among the teleporters, with straight lines between them. The cheapest comes first.
    template <class Straight> void findShortCuts(Straight straight) {
        shortCuts.clear();
        for (Teleporter link : teleporters)
            shortCuts.push_back({cloud.points[link.from], link.cost + straight(link.to)});
        for (bool improved = true; std::exchange(improved, false);) {
            for (size_t i = 0; i < teleporters.size(); i++) {
                for (const ShortCut &next : shortCuts) {
                    double rest =
                        teleporters[i].cost + apart(cloud.points[teleporters[i].to], next.entrance) + next.rest;
                    if (rest < shortCuts[i].rest)
                        shortCuts[i].rest = rest, improved = true;
                }
            }
        }
        std::sort(shortCuts.begin(), shortCuts.end(), [](auto &a, auto &b) { return a.rest < b.rest; });
    }

    template <class Bound> double run(Pair pair, Bound bound) {
        auto scan = [this](uint32_t u, auto relax) {
            for (size_t e = edges.first[u]; e < edges.first[u + 1]; e++)
                if (!isShut[doorOf[e]])
                    relax(edges.head[e], edges.length[e]);
            if (hasTeleporter[u])
                for (Teleporter link : teleporters)
                    if (link.from == u)
                        relax(link.to, link.cost);
        };
        return search.run(pair, scan, bound);
    }
};
