/* Making, changing, preparing, saving and loading oracles. */
#include "scene.h"
#include "system.h"

#include <math.h>
#include <string.h>

static fo_oracle_info info_of(fo_oracle *oracle) {
    fo_oracle_info info = {.size = sizeof info};
    OK(fo_oracle_get_info(oracle, &info));
    return info;
}

static fo_prepared_info prepared(fo_oracle *oracle, double radius) {
    fo_prepared_info info = {.size = sizeof info};
    OK(fo_oracle_get_prepared(oracle, radius, &info));
    return info;
}

static int is_at(fo_oracle *oracle, int64_t id, double x, double y) {
    double point[2];
    OK(fo_oracle_get_point(oracle, id, point));
    return point[0] == x && point[1] == y;
}

TEST(the_library_has_the_expected_version_and_width) {
    const char *version = getenv("EXPECTED_VERSION"), *bits = getenv("EXPECTED_VECTOR_BITS");
    CHECK(version && strcmp(fo_version(), version) == 0);
    CHECK(bits && fo_vector_bits() == atoi(bits));
    CHECK(strcmp(fo_last_error(), "") == 0);
}

TEST(floats_are_read_from_an_array_of_structs) {
    struct __attribute__((packed)) unit {
        char team;
        float x, y;
    } units[] = {{1, 0.1f, 2}, {2, NAN, 0}, {3, 5, 6}};
    fo_oracle_options options = oracle_defaults();
    options.stride_bytes = sizeof *units;
    const void *first = (char *)units + offsetof(struct unit, x);
    fo_oracle *oracle;
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_create_float(first, 3, 2, &options, &oracle));
    CHECK(oracle == NULL);
    options.allow_holes = 1;
    options.index = FO_INDEX_TREE;
    OK(fo_oracle_create_float(first, 3, 2, &options, &oracle));
    fo_oracle_info info = info_of(oracle);
    CHECK(info.count == 2 && info.id_bound == 3 && info.dimension == 2 && info.index == FO_INDEX_TREE);
    CHECK(info.sphere_radius == 0 && is_at(oracle, 0, 0.1f, 2) && is_at(oracle, 2, 5, 6));
    int32_t contains;
    OK(fo_oracle_contains(oracle, 1, &contains));
    CHECK(contains == 0);
    OK(fo_oracle_contains(oracle, 2, &contains));
    CHECK(contains == 1);
}

TEST(an_empty_oracle_grows_and_reuses_ids) {
    fo_oracle *oracle;
    OK(fo_oracle_create(NULL, 0, 2, NULL, &oracle));
    int64_t ids[3], id, bound;
    OK(fo_oracle_insert_many(oracle, (double[]){0, 0, 1, 1, 2, 2}, ids, 3));
    CHECK(ids[0] == 0 && ids[1] == 1 && ids[2] == 2);
    OK(fo_oracle_remove(oracle, 1));
    OK(fo_oracle_insert(oracle, (double[]){7, 8}, &id));
    CHECK(id == 1 && is_at(oracle, 1, 7, 8));
    OK(fo_oracle_move(oracle, 1, (double[]){9, 10}));
    OK(fo_oracle_move_many(oracle, (int64_t[]){2, 0}, (double[]){3, 4, 5, 6}, 2));
    CHECK(is_at(oracle, 0, 5, 6) && is_at(oracle, 1, 9, 10) && is_at(oracle, 2, 3, 4));
    OK(fo_oracle_id_bound(oracle, &bound));
    CHECK(bound == 3);
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_remove_many(oracle, (int64_t[]){0, 99}, 2));
    CHECK(info_of(oracle).count == 3);
    OK(fo_oracle_remove_many(oracle, ids, 3));
    CHECK(info_of(oracle).count == 0);
}

TEST(a_prepared_radius_stays_exact_and_tells_its_state) {
    scene s = random_scene(300, 2);
    CHECK(prepared(s.oracle, 0.08).state == FO_PREPARED_NONE);
    OK(fo_oracle_prepare(s.oracle, 0.08, NULL));
    int64_t labels[300], pieces;
    OK(fo_pieces(s.searcher, 0.08, NULL, labels, 300, &pieces));
    fo_prepared_info info = prepared(s.oracle, 0.08);
    CHECK(info.state == FO_PREPARED_CURRENT && info.pieces == pieces && info.bytes > 0);
    check_routes(&s, 0.08, NULL);
    OK(fo_oracle_remove(s.oracle, --s.count));
    CHECK(prepared(s.oracle, 0.08).state == FO_PREPARED_BOUNDS_ONLY);
    check_routes(&s, 0.08, NULL);
    s.points[0] = 0.5;
    OK(fo_oracle_move(s.oracle, 0, s.points));
    CHECK(prepared(s.oracle, 0.08).state == FO_PREPARED_DROPPED);
    check_routes(&s, 0.08, NULL);
    OK(fo_oracle_unprepare(s.oracle, 0.08));
    CHECK(prepared(s.oracle, 0.08).state == FO_PREPARED_NONE);
}

TEST(a_kept_radius_is_repaired) {
    scene s = random_scene(300, 2);
    fo_prepare_options options;
    OK(fo_prepare_options_init(&options, sizeof options));
    options.keep = 1;
    OK(fo_oracle_prepare(s.oracle, 0.08, &options));
    s.points[0] = 0.5;
    OK(fo_oracle_move(s.oracle, 0, s.points));
    CHECK(prepared(s.oracle, 0.08).state == FO_PREPARED_CURRENT);
    check_routes(&s, 0.08, NULL);
}

static void check_loaded(scene s, fo_oracle *loaded) {
    s.oracle = loaded;
    OK(fo_searcher_create(loaded, &s.searcher));
    CHECK(prepared(loaded, 0.08).state == FO_PREPARED_CURRENT);
    check_routes(&s, 0.08, NULL);
}

TEST(an_oracle_survives_a_buffer) {
    scene s = random_scene(300, 2);
    OK(fo_oracle_prepare(s.oracle, 0.08, NULL));
    int64_t size, written;
    OK(fo_oracle_saved_size(s.oracle, &size));
    char *saved = malloc(size);
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_save_buffer(s.oracle, saved, size - 1, &written));
    OK(fo_oracle_save_buffer(s.oracle, saved, size, &written));
    CHECK(written == size);
    fo_oracle *loaded;
    OK(fo_oracle_load_buffer(saved, size, NULL, &loaded));
    check_loaded(s, loaded);
    for (int64_t cut = 0; cut < size; cut = 2 * cut + 1)
        GIVES(FO_INVALID_DATA, fo_oracle_load_buffer(saved, cut, NULL, &loaded));
    saved[size / 2] ^= 1;
    GIVES(FO_INVALID_DATA, fo_oracle_load_buffer(saved, size, NULL, &loaded));
}

TEST(an_oracle_survives_a_file) {
    scene s = random_scene(300, 2);
    OK(fo_oracle_prepare(s.oracle, 0.08, NULL));
    char folder[200], path[sizeof folder + 20];
    snprintf(folder, sizeof folder, "%s.folder", getenv("SCRATCH_FILE"));
    make_folder(folder);
    const char *name = "S\xC3\xA3o Paulo";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    OK(fo_oracle_save(s.oracle, path));
    fo_oracle *loaded;
    OK(fo_oracle_load(path, NULL, &loaded));
    check_loaded(s, loaded);
    remove_file(path);
    remove_folder(folder);
    GIVES(FO_IO_ERROR, fo_oracle_save(s.oracle, path));
    GIVES(FO_IO_ERROR, fo_oracle_load(path, NULL, &loaded));
    CHECK(strstr(fo_last_error(), name));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_load("\xFF", NULL, &loaded));
}
