// A map in the format of ROS's map_server: an image, and a YAML file that says where it lies and what its greys mean.
#pragma once
#include <stb_image.h>
#include <yaml-cpp/yaml.h>

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <vector>

class RosMap {
public:
    double resolution;   // metres a cell
    double left, bottom; // of the image, in metres
    int columns, rows;
    std::vector<uint8_t> occupied; // 1 unless a cell is known to be free; from the bottom row up

    explicit RosMap(const std::filesystem::path &path) try {
        YAML::Node yaml = YAML::LoadFile(path.string());
        for (const char *key : {"image", "resolution", "origin", "negate", "free_thresh"})
            if (!yaml[key])
                throw std::runtime_error(std::string("it has no '") + key + "'");
        resolution = yaml["resolution"].as<double>();
        auto origin = yaml["origin"].as<std::vector<double>>();
        if (!(resolution > 0))
            throw std::runtime_error("its resolution must be above 0");
        if (origin.size() != 3 || origin[2] != 0)
            throw std::runtime_error("its origin must be [x, y, 0]: this example does not turn maps");
        auto mode = yaml["mode"].as<std::string>("trinary");
        if (mode != "trinary" && mode != "scale")
            throw std::runtime_error("this example does not read the mode '" + mode + "'");
        left = origin[0];
        bottom = origin[1];
        bool negate = yaml["negate"].as<bool>(yaml["negate"].as<int>(0) != 0);
        read_image(path.parent_path() / yaml["image"].as<std::string>(), negate, yaml["free_thresh"].as<double>(),
                   mode == "trinary");
    } catch (const std::exception &error) {
        throw std::runtime_error("Cannot read the map " + path.string() + ": " + error.what());
    }

    // Whether a disc touches free cells alone. Unknown cells are not free, nor is anything off the map.
    bool is_free(double x, double y, double radius) const {
        double u = (x - left) / resolution, v = (y - bottom) / resolution, reach = radius / resolution;
        if (!(u >= reach && u + reach < columns && v >= reach && v + reach < rows))
            return false;
        for (int row = int(v - reach); row <= int(v + reach); row++)
            for (int column = int(u - reach); column <= int(u + reach); column++)
                if (occupied[size_t(row) * columns + column] && std::hypot(gap(u, column), gap(v, row)) <= reach)
                    return false;
        return true;
    }

private:
    static double gap(double at, int cell) { return std::fmax(0, std::fmax(cell - at, at - (cell + 1))); }

    void read_image(const std::filesystem::path &path, bool negate, double free_threshold, bool is_trinary) {
        constexpr int Unknown = 205; // as map_saver writes it, whatever the thresholds say
        std::unique_ptr<stbi_uc, void (*)(void *)> pixels(
            stbi_load(path.string().c_str(), &columns, &rows, nullptr, STBI_rgb_alpha), stbi_image_free);
        if (!pixels)
            throw std::runtime_error(path.string() + ": " + stbi_failure_reason());
        for (size_t i = 0; i < size_t(columns) * rows; i++) {
            size_t row_from_top = rows - 1 - i / columns;
            const stbi_uc *pixel = pixels.get() + STBI_rgb_alpha * (row_from_top * columns + i % columns);
            double grey = (pixel[0] + pixel[1] + pixel[2]) / 3.0;
            bool is_unknown = pixel[3] < 255 || (is_trinary && grey == Unknown);
            occupied.push_back(is_unknown || !((negate ? grey : 255 - grey) / 255 < free_threshold));
        }
    }
};
