// The search that a tile game would write: A* or Dijkstra's over arrays, with eight moves and no corner cutting.
#pragma once
#include <queue>

#include "harness/tile_map.hpp"

class TileAStar {
public:
    std::vector<double> costs; // of each tile
    std::vector<int> parents, reached;

    explicit TileAStar(const TileMap &map) : costs(map.rock.size(), Inf), parents(map.rock.size()), map(map) {}

    double operator()(Pair pair) { return run(map.tileOf[pair.from], map.tileOf[pair.to]); }
    void spreadFrom(uint32_t id) { run(map.tileOf[id], NoTile); }

    // The ids of the largest piece that a few tries find.
    std::vector<uint32_t> mainland(Random &random) {
        std::vector<uint32_t> ids;
        for (int i = 0; i < 8; i++) {
            spreadFrom(random() % map.tileOf.size());
            if (reached.size() <= ids.size())
                continue;
            ids.clear();
            for (int tile : reached)
                ids.push_back(map.idOf[tile]);
        }
        return ids;
    }

private:
    static constexpr int NoTile = -1;
    static constexpr double TieBreak = 1 + 1e-13;

    struct Entry {
        double key, cost;
        int tile;
        bool operator<(const Entry &other) const { return key > other.key; }
    };

    const TileMap &map;

    double octile(int a, int b) const {
        int x = std::abs(a % map.side - b % map.side), y = std::abs(a / map.side - b / map.side);
        return std::max(x, y) + (M_SQRT2 - 1) * std::min(x, y);
    }

    double run(int from, int to) {
        for (int tile : reached)
            costs[tile] = Inf;
        reached = {from};
        costs[from] = 0;
        std::priority_queue<Entry> open;
        for (open.push({0, 0, from}); !open.empty() && open.top().tile != to;) {
            auto [key, cost, tile] = open.top();
            open.pop();
            for (int move = 0; move < 9 && cost == costs[tile]; move++) {
                int across = move % 3 - 1, up = (move / 3 - 1) * map.side, next = tile + across + up;
                if (map.rock[next] || map.rock[tile + across] || map.rock[tile + up])
                    continue;
                double factor = map.factors.empty() ? 1 : (map.factors[tile] + map.factors[next]) / 2;
                double offer = cost + factor * (across && up ? M_SQRT2 : 1);
                if (offer * TieBreak >= costs[next] || next == tile)
                    continue;
                if (costs[next] == Inf)
                    reached.push_back(next);
                costs[next] = offer;
                parents[next] = tile;
                open.push({offer + (to == NoTile ? 0 : octile(next, to) * TieBreak), offer, next});
            }
        }
        return to == NoTile ? Inf : costs[to];
    }
};
