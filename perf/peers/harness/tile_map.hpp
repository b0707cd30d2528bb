// A map of square tiles, with rock and terrain, and an engine that has a point on each free tile.
#pragma once
#include <memory>

#include "harness/engine.hpp"

struct TileMap {
    static constexpr double Radius = 1.5;

    int side;
    std::vector<uint8_t> rock;   // row by row; the outermost tiles are rock
    std::vector<double> factors; // empty without terrain
    std::vector<int> tileOf;     // of each point
    std::vector<int64_t> idOf;   // of each tile, or FO_NO_ID

    // Noise that is blurred over about so many tiles, in which the highest share is rock.
    TileMap(int side, int grain, double share, Random &random) : side(side), rock(side * side), idOf(side * side) {
        std::vector<double> height = blurred(grain, random), sorted = height;
        std::sort(sorted.begin(), sorted.end());
        double level = share > 0 ? sorted[(1 - share) * sorted.size()] : Inf;
        for (int tile = 0; tile < side * side; tile++) {
            int x = tile % side, y = tile / side;
            rock[tile] = height[tile] > level || std::min(x, y) == 0 || std::max(x, y) == side - 1;
            idOf[tile] = rock[tile] ? FO_NO_ID : int64_t(tileOf.size());
            if (!rock[tile])
                tileOf.push_back(tile);
        }
    }

    // Patches of three kinds of ground.
    void addTerrain(int grain, Random &random) {
        factors = blurred(grain, random);
        std::vector<double> sorted = factors;
        std::sort(sorted.begin(), sorted.end());
        for (double &factor : factors)
            factor = factor < sorted[sorted.size() / 2] ? 1 : factor < sorted[sorted.size() * 4 / 5] ? 1.5 : 3;
    }

    Point<2> centre(int tile) const { return {tile % side + 0.5, tile / side + 0.5}; }

    std::unique_ptr<Engine> engine() const {
        Points<2> points;
        for (int tile : tileOf)
            points.push_back(centre(tile));
        auto engine = std::make_unique<Engine>(points);
        store(*engine);
        return engine;
    }

    // Returns the id of the occupancy grid.
    int64_t store(Engine &engine) const {
        double low[] = {0, 0};
        int64_t counts[] = {side, side}, walls, ground;
        checked(
            fo_oracle_add_occupancy_grid(engine.oracle, 2, low, 1, counts, rock.data(), rock.size(), nullptr, &walls));
        if (!factors.empty())
            checked(fo_oracle_add_cost_grid(engine.oracle, 2, low, 1, counts, factors.data(), factors.size(), nullptr,
                                            &ground));
        return walls;
    }

private:
    std::vector<double> blurred(int grain, Random &random) const {
        int count = side * side;
        std::vector<double> values(count), sums(count);
        for (double &value : values)
            value = unit(random);
        for (int stride : {1, side, 1, side}) {
            for (int tile = 0; tile < count; tile++) {
                sums[tile] = 0;
                for (int i = 0; i < grain; i++)
                    sums[tile] += values[(tile + i * stride) % count];
            }
            values.swap(sums);
        }
        return values;
    }
};
