/* Points for tests, and a plain reference to hold the library to. */
#ifndef SCENE_H
#define SCENE_H

#include "check.h"

typedef struct {
    fo_oracle *oracle;
    fo_searcher *searcher;
    double *points;
    int count, dimension;
} scene;

/* Seeded, and uniform in the unit cube. The caller frees them. */
double *random_points(int count, int dimension, uint64_t seed);
scene open_scene(const double *points, int count, int dimension, const fo_oracle_options *options);
scene random_scene(int count, int dimension);
/* Two ways from 0 to 2, and point 6 out of reach. At radius 1.1 the way through 1 is shorter; at 1 it is closed.
 *     3 4 5
 *     0   2    6       with 1 just below the middle */
scene fork_scene(void);
/* Replaces the oracle by a saved and loaded copy. */
void reload_scene(scene *s);
void close_scene(scene *s);

fo_oracle_options oracle_defaults(void);
fo_prepare_options prepare_defaults(void);
fo_query_options query_defaults(void);

double hop(const scene *s, int64_t from, int64_t to);
/* Dijkstra over all pairs of points. The caller frees the result. */
double *reference_distances(const scene *s, int64_t from, double radius);
/* Checks routes from one point against the reference, hop by hop. */
void check_routes(const scene *s, double radius, const fo_query_options *options);

#endif
