/*
 * techniques.h
 *    The paths through the engine that only some inputs take.
 *
 * The statistics count the uses of each. Tests force those that wait for a large input, so that an
 * exact solver can judge them on a small one, and fail if any is never used. The ablation in
 * bench/ switches the optional ones off in turn, to see what each is worth.
 */
#ifndef MAXCOV_BASE_TECHNIQUES_H
#define MAXCOV_BASE_TECHNIQUES_H

/* The constant, the name, and whether the engine can do without it. */
#define MC_EACH_TECHNIQUE(X)                                                                       \
    X(MC_PASSES, "passes over the rows", true)                                                     \
    X(MC_SUBPIXELS, "subpixels", false)                                                            \
    X(MC_SLIDING_SUMS, "sliding sums", true)                                                       \
    X(MC_SELECTION, "rows left out of a pass", false)                                              \
    X(MC_LAZY_ROWS, "rows listed late", true)                                                      \
    X(MC_DOMINATED_TILES, "dominated tiles", true)                                                 \
    X(MC_PRUNED_TILES, "pruned tiles", true)                                                       \
    X(MC_RESTART, "restart without pruning", false)                                                \
    X(MC_UNREACHABLE_ROWS, "unreachable rows", false)                                              \
    X(MC_SKETCHES, "sketches", true)                                                               \
    X(MC_FAT_POINTS, "fat points", true)                                                           \
    X(MC_FAT_SINGLE, "fat points for one shape", true)                                             \
    X(MC_BLOCK_EXTENTS, "extents of blocks", true)                                                 \
    X(MC_RASTER, "raster", true)                                                                   \
    X(MC_SECTORS, "a polygon's sides by direction", true)                                          \
    X(MC_OPTIMISM, "discounted search", true)                                                      \
    X(MC_ARRANGEMENT, "arrangement", false)                                                        \
    X(MC_TWO_SIDED_SWEEP, "two-sided sweep", true)                                                 \
    X(MC_BORDER_SWEEP, "border sweep", false)                                                      \
    X(MC_DISPLACEMENT, "displacement", true)                                                       \
    X(MC_MAKING_ROOM, "making room", true)                                                         \
    X(MC_CAUTIOUS_GREEDY, "greedy clear of edges", false)                                          \
    X(MC_CLIQUES, "cliques of candidates", true)                                                   \
    X(MC_CLIQUE_ROWS, "cliques of centres as rows", true)                                          \
    X(MC_BOX_SWEEP, "box sweep", false)                                                            \
    X(MC_PARTITION, "box partition", false)                                                        \
    X(MC_MISSED_CLAIMS, "missed claims", false)                                                    \
    X(MC_HULL_FILTER, "hull filter in centring", true)                                             \
    X(MC_ANNEALING, "annealing", true)                                                             \
    X(MC_ROUNDING, "rounding", true)                                                               \
    X(MC_EXCHANGE, "exchange", true)                                                               \
    X(MC_CROSSOVER, "crossover", true)                                                             \
    X(MC_GAIN_BOUNDS, "gain bounds", true)                                                         \
    X(MC_COLUMN_GENERATION, "column generation", false)                                            \
    X(MC_WARM_START, "first multipliers", true)                                                    \
    X(MC_COLUMN_DROPPING, "dropping idle columns", true)                                           \
    X(MC_LIFTED_MULTIPLIERS, "multipliers from a sketch", false)                                   \
    X(MC_ROUTINE_PASS, "routine certifying", true)                                                 \
    X(MC_REPAIR, "repair", true)                                                                   \
    X(MC_REDUCED_COST_FIXING, "reduced-cost fixing", true)                                         \
    X(MC_BRANCHING, "branching", false)                                                            \
    X(MC_SET_PRESOLVE, "presolve of listed sets", false)                                           \
    X(MC_INTERCHANGE, "annealing of listed sets", true)                                            \
    X(MC_STRESS, "stress on demands", true)                                                        \
    X(MC_REGIONS, "annealing by regions", true)                                                    \
    X(MC_ROW_WEIGHTING, "row weighting", true)                                                     \
    X(MC_CANDIDATE_LIST, "candidates as listed sets", true)                                        \
    X(MC_SHAPE_ROW_WEIGHTING, "row weighting with shapes", true)                                   \
    X(MC_PACKINGS, "lattice packings", true)                                                       \
    X(MC_TILINGS, "tilings", true)                                                                 \
    X(MC_COVER_BOUND, "set-cover bound", false)                                                    \
    X(MC_RADIUS_SAMPLE, "radius from a sample", true)                                              \
    X(MC_RADIUS_CORE, "core of hard points", true)                                                 \
    X(MC_CARRIED_CENTERS, "centres carried between radii", true)                                   \
    X(MC_COMPONENTS, "components", true)                                                           \
    X(MC_SEEDING, "seeding the parts", true)                                                       \
    X(MC_SHIFTED_GRIDS, "shifted grids", true)                                                     \
    X(MC_KNAPSACK_PROGRAM, "knapsack program", false)                                              \
    X(MC_TRIPS_AS_PAIRS, "trips as pairs", true)                                                   \
    X(MC_SITE_SWAPS, "annealing of sites for trips", true)                                         \
    X(MC_SITE_FIXING, "fixing of sites for trips", true)                                           \
    X(MC_WHOLE_KNAPSACK, "knapsack of whole demands", true)                                        \
    X(MC_LEAST_COUNT, "least count for the capacity", true)                                        \
    X(MC_TRIP_BRANCHING, "branching for trips", false)

#define MC_TECHNIQUE_CONSTANT(constant, name, optional) constant,

typedef enum McTechnique
{
    MC_EACH_TECHNIQUE(MC_TECHNIQUE_CONSTANT) MC_TECHNIQUE_COUNT
} McTechnique;

#endif
