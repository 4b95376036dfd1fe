/*
 * techniques.h
 *    The paths through the engine that only some inputs take.
 *
 * The context counts the uses of each. Tests force those that wait for a large input, so that an
 * exact solver can judge them on a small one, and fail if any is never used.
 */
#ifndef MAXCOV_BASE_TECHNIQUES_H
#define MAXCOV_BASE_TECHNIQUES_H

#define MC_EACH_TECHNIQUE(X)                                                                       \
    X(MC_CELL_WINDOW, "cell window")                                                               \
    X(MC_DOMINATED_TILES, "dominated tiles")                                                       \
    X(MC_GUESSED_TILES, "guessed tiles")                                                           \
    X(MC_RESTART, "restart after a wrong guess")                                                   \
    X(MC_UNREACHABLE_ROWS, "unreachable rows")                                                     \
    X(MC_SKETCHES, "sketches")                                                                     \
    X(MC_FAT_POINTS, "fat points")                                                                 \
    X(MC_RASTER, "raster")                                                                         \
    X(MC_ARRANGEMENT, "arrangement")                                                               \
    X(MC_BOX_SWEEP, "box sweep")                                                                   \
    X(MC_PARTITION, "box partition")                                                               \
    X(MC_MISSED_CLAIMS, "missed claims")                                                           \
    X(MC_COLUMN_GENERATION, "column generation")                                                   \
    X(MC_LIFTED_MULTIPLIERS, "multipliers from a sketch")                                          \
    X(MC_REPAIR, "repair")                                                                         \
    X(MC_REDUCED_COST_FIXING, "reduced-cost fixing")                                               \
    X(MC_BRANCHING, "branching")                                                                   \
    X(MC_COMPONENTS, "components")                                                                 \
    X(MC_SHIFTED_GRIDS, "shifted grids")                                                           \
    X(MC_KNAPSACK_PROGRAM, "knapsack program")

#define MC_TECHNIQUE_CONSTANT(constant, name) constant,

typedef enum McTechnique
{
    MC_EACH_TECHNIQUE(MC_TECHNIQUE_CONSTANT) MC_TECHNIQUE_COUNT
} McTechnique;

#endif
