/*
 * instance.h
 *    Small random problems, rich in the ties that break geometric code.
 *
 * Coordinates are multiples of 1/1024, so that they can be moved far away without rounding.
 */
#ifndef MAXCOV_TEST_INSTANCE_H
#define MAXCOV_TEST_INSTANCE_H

#include "optimum.h"
#include "random.h"

#define MOST_SITES 24

/* The request points into the instance, which therefore cannot be copied. */
typedef struct Instance
{
    Random random; /* for any further choices */
    McRequest request;
    int64_t m;

    McPoint points[OPTIMUM_MOST_POINTS];
    McVertex vertices[8], existing[MOST_SITES], candidates[MOST_SITES];
} Instance;

/*
 * Runs a test that calls `property` on `count` times $TIMES instances, or on $COUNT, with seeds
 * from $SEED. Each has points near the origin, a planar shape, m, eps and infinite effort. The
 * first that fails a check or crashes is printed, and ends the test.
 */
#define RUN_PROPERTY(property, count) run_property(#property, property, count)
extern void run_property(const char *name, void (*property)(Instance *instance), uint64_t count);

extern void print_instance(const Instance *instance);

/* Each of these draws again, or adds, one part of an instance. */
extern void draw_points(Instance *instance, int most);
extern void draw_shape(Instance *instance, McKind kind);
extern void draw_existing(Instance *instance);
extern void draw_candidates(Instance *instance);
extern void draw_sites(Instance *instance);  /* existing, candidates, both or neither */
extern void draw_offset(Instance *instance); /* often moves it far away, or adds an outlier */

/* Makes the ask_ functions force about half of the techniques, until the next instance. */
extern void draw_forced(Instance *instance);

/* Makes the request ask about these points. */
extern void use_points(Instance *instance, const McPoint *points, size_t count);

/* Applies a map to the instance's points, existing sites and candidates. */
extern void move_instance(Instance *instance, McVertex (*map)(McVertex place, const void *data),
                          const void *data);

/* Wraps it around longitude 0, latitude 0, with circles of 1 m to 2,000 km. */
extern void draw_earth(Instance *instance, bool flattened);

#endif
