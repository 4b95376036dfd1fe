/*
 * scan.h
 *    Which points of a level a shape covers.
 */
#ifndef MAXCOV_ORACLE_SCAN_H
#define MAXCOV_ORACLE_SCAN_H

#include "oracle/oracle.h"
#include "points/grid/grid.h"
#include "shapes/covers.h"

/* A bit for each of up to 64 consecutive points of one cell. */
typedef struct McBlock
{
    uint32_t first, cell;
    uint64_t inside;
    uint64_t near; /* within the rule's skin of the boundary, on either side */
} McBlock;

/* All zero is empty. Release `blocks` when done. Those of cells that are active are in order. */
typedef struct McScan
{
    McBlock *blocks;
    size_t count, capacity;
} McScan;

typedef struct McRule
{
    McPredicate predicate;
    float skin;
    bool inactive;            /* look into inactive cells too; for the exact level only */
    const McOutline *outline; /* decides the undecided points; NULL for the site's own rule */
} McRule;

/*
 * Exact on the exact level. On a merged level the undecided points count as inside, so touching fat
 * points gives a superset.
 */
extern void mc_scan(const McOracle *oracle, McGrid *grid, const McLevel *level, const McSite *site,
                    McRule rule, McScan *scan);

/* How many points are inside. */
static inline size_t
mc_scan_size(const McScan *scan)
{
    size_t size = 0;

    for (size_t i = 0; i < scan->count; i++)
        size += (size_t) __builtin_popcountll(scan->blocks[i].inside);
    return size;
}

/* The weight of the points first + i, for each bit i. */
static inline int64_t
mc_block_weight(const int64_t *weights, size_t first, uint64_t bits)
{
    int64_t weight = 0;

    if (bits == UINT64_MAX)
        for (size_t i = 0; i < 64; i++)
            weight += weights[first + i];
    else
        for (; bits; bits &= bits - 1)
            weight += weights[first + (size_t) __builtin_ctzll(bits)];
    return weight;
}

/* A bit for each exact point, inactive ones too. Release it when done. */
static inline uint64_t *
mc_marks_create(const McGrid *grid)
{
    return MC_NEW_ZERO(grid->context, uint64_t, grid->exact.starts[grid->cells.count] / 64 + 2);
}

/* The block's points that are inside and not marked. */
static inline uint64_t
mc_block_unmarked(const McBlock *block, const uint64_t *marks)
{
    const uint64_t *words = marks + block->first / 64;
    unsigned shift = block->first % 64;

    return block->inside & ~(words[0] >> shift | words[1] << 1 << (63 - shift));
}

static inline void
mc_block_mark(const McBlock *block, uint64_t *marks)
{
    uint64_t *words = marks + block->first / 64;
    unsigned shift = block->first % 64;

    words[0] |= block->inside << shift;
    words[1] |= block->inside >> 1 >> (63 - shift);
}

/* Marks the points that are inside, and returns the weight of those that were not marked yet. */
static inline int64_t
mc_scan_mark(const McScan *scan, const int64_t *weights, uint64_t *marks)
{
    int64_t weight = 0;

    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];

        weight += mc_block_weight(weights, block->first, mc_block_unmarked(block, marks));
        mc_block_mark(block, marks);
    }
    return weight;
}

/* Runs the next statement for each point whose bit is set in `bits`, an expression in `block`. */
#define MC_EACH_POINT(point, scan, bits)                                                           \
    for (const McBlock *block = (scan)->blocks, *end_ = block ? block + (scan)->count : NULL;      \
         block != end_; block++)                                                                   \
        for (uint64_t bits_ = (bits), point;                                                       \
             bits_ && ((point) = block->first + (uint64_t) __builtin_ctzll(bits_), true);          \
             bits_ &= bits_ - 1)

#endif
