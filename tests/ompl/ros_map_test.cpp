// The robot example's reader of maps. Run it in an empty folder.
#define STB_IMAGE_IMPLEMENTATION
#include "../../examples/robot/ros_map.hpp"

#include <fstream>

static bool is_free(const std::string &image, const std::string &mode) {
    std::ofstream("map.pnm") << image;
    std::ofstream("map.yaml") << "{image: map.pnm, resolution: 1, origin: [0, 0, 0], negate: 0, free_thresh: 0.25, "
                              << mode << "}";
    return RosMap("map.yaml").is_free(0.5, 0.5, 0.1);
}

int main() {
    const std::string grey = "P5 1 1 255\n", colour = "P6 1 1 255\n";
    bool unknown_is_not_free = !is_free(grey + char(205), "") && !is_free(grey + char(205), "mode: trinary");
    bool others_go_by_the_threshold = is_free(grey + char(204), "") && is_free(grey + char(205), "mode: scale");
    bool colours_are_averaged = !is_free(colour + "\xff\xff\x01", "");
    return unknown_is_not_free && others_go_by_the_threshold && colours_are_averaged ? 0 : 1;
}
