/*
 * tile_tree.h
 *    The points that a tile reaches, and the tree of squares over its centres.
 *
 * For a square of centres a point is surely covered, surely not, or undecided, and only the
 * undecided go down to its sixteen children. With candidates, a node is a run of them instead, and
 * its children are sixteen shorter runs.
 */
#ifndef MAXCOV_ORACLE_TILE_TREE_H
#define MAXCOV_ORACLE_TILE_TREE_H

#include "oracle/charges.h"
#include "oracle/oracle.h"
#include "points/grid/grid.h"
#include "shapes/projection.h"

/* Squares this deep are as small as single precision can tell apart; 16^8 candidates also fit. */
#define MC_TREE_DEPTH 9

/* Which points to take, and what they weigh. */
typedef struct McWeighing
{
    McGrid *grid;
    const McLevel *level;
    const int64_t *weights;
    const uint32_t *taken; /* NULL, or not 0 for the points to leave out */
    McPredicate predicate;
    bool weightless;           /* keep the points that weigh nothing */
    const McSiteIndex *others; /* NULL, or more sites to keep the spacing from */
    const McCharges *charges;  /* NULL, or what to take off a shape for where its centre is */
} McWeighing;

typedef struct McNode
{
    int depth;
    McSquare square;
    const McSite *candidates; /* NULL for a square */
    size_t candidate_count;
    const uint32_t *list; /* the undecided spots */
    size_t count;
    int64_t sure; /* the weight that every centre covers, rounded up unless the tree is careful */
    bool cut, hemmed; /* some centres may be forbidden: by a region, or by another site */

    /* The cliques that hold some of its centres. Those that hold all are taken off `sure`. */
    const uint32_t *cliques;
    size_t clique_count;
} McNode;

/* A centre in the tree's projection, and its weight. */
typedef struct McPeak
{
    double u, v;
    int64_t weight;
} McPeak;

typedef struct McSplit
{
    McTally tally;
    unsigned lanes; /* a bit for each child that may have an allowed centre of this tile */
    unsigned cut, hemmed, clear; /* likewise; in a clear child every centre is allowed */
    double u[MC_LANES], v[MC_LANES];
    McLaneCharges charges; /* if the node has cliques; they are off `touched` and `middle` too */
} McSplit;

/* What one depth of the tree keeps while its children are visited. */
typedef struct McTier
{
    uint32_t *list;
    uint16_t *bits;
    size_t list_capacity, bit_capacity;
    uint32_t *cliques;
    uint16_t *clique_bits;
    size_t clique_capacity;
} McTier;

/* Zero it and set the first two; its buffers then serve any number of tiles. */
typedef struct McTileTree
{
    const McOracle *oracle;
    const McShape *shape;
    McWeighing weighing;
    McProjection projection;
    McMetric metric;
    McZone zone;
    McSites anchors; /* scratch space */

    McSpot *spots;
    uint32_t *points; /* of the level, for each spot */
    size_t count, capacity;
    int64_t total;

    int shift;        /* a spot's weight is the point's over 2^shift, rounded up */
    int64_t rounding; /* what that can add to one point's weight */
    bool careful;     /* carry the sure weight down exactly */

    McTier tiers[MC_TREE_DEPTH + 1];
    size_t listed;   /* the root's list is always 0, 1, 2 and so on, and is filled this far */
    int32_t *pixels; /* for raster.c */
    size_t pixel_capacity;
} McTileTree;

/* Gathers a tile's points. Returns false if it has none, or no allowed centre. */
extern bool mc_tree_open(McTileTree *tree, const McWeighing *weighing, size_t tile, McNode *root);

/* With all_bits the tally also says which lanes touch each spot, and which middles cover it. */
extern void mc_tree_split(McTileTree *tree, const McNode *node, bool all_bits, McSplit *split);

extern McNode mc_tree_child(McTileTree *tree, const McNode *node, const McSplit *split, int lane);

/* The run of a node's candidates that goes to a child. Returns its length. */
static inline size_t
mc_node_run(const McNode *node, int lane, const McSite **first)
{
    size_t from = (node->candidate_count * (size_t) lane + MC_LANES - 1) / MC_LANES;
    size_t to = (node->candidate_count * (size_t) (lane + 1) + MC_LANES - 1) / MC_LANES;

    *first = node->candidates + from;
    return to - from;
}

/* Whether splitting a square again would tell nothing that the band does not blur. */
static inline bool
mc_tree_is_fine(const McTileTree *tree, const McNode *node)
{
    return node->depth >= MC_TREE_DEPTH || node->square.half < 2 * tree->projection.band;
}

static inline int64_t
mc_tree_weight(const McTileTree *tree, uint32_t spot)
{
    return tree->weighing.weights[tree->points[spot]];
}

/* For the exact level only. */
static inline size_t
mc_tree_row(const McTileTree *tree, uint32_t spot)
{
    return mc_grid_row(tree->weighing.grid, tree->points[spot]);
}

/* A point of a level as a spot, given where its cell's low corner is. */
static inline McSpot
mc_spot_of(const McMetric *metric, const McLevel *level, size_t point, const float corner[3],
           McPredicate predicate)
{
    McSpot spot = {{corner[0] + level->at[0][point], corner[1] + level->at[1][point],
                    level->at[2] ? corner[2] + level->at[2][point] : 0},
                   {metric->size[0], metric->size[1]},
                   0};

    if (level->spread[0])
    {
        spot.size[0] += (float) predicate * level->spread[0][point];
        spot.size[1] += (float) predicate * level->spread[1][point];
    }
    return spot;
}

/* The shift that brings a total, and a unit of rounding for each of its points, into 31 bits. */
static inline int
mc_shift_for(int64_t total)
{
    return MC_MAX(64 - __builtin_clzll((uint64_t) total | 1) - 30, 0);
}

extern void mc_tree_release(McTileTree *tree);

#endif
