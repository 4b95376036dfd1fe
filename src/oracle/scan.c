/*
 * scan.c
 *    The kernels sort a cell's points into inside, outside and undecided; the exact tests settle
 *    the last. In a dense cell, only the blocks that the boundary may cross are opened.
 */
#include "oracle/scan.h"

#include "points/grid/build.h"
#include "points/grid/coarse.h"

typedef struct Scanner
{
    const McShape *shape;
    const McKernels *kernels;
    McGrid *grid;
    const McLevel *level;
    const McSite *site;
    McRule rule;
    McMetric metric;
    McProbe probe;
    McLine *lines;
} Scanner;

static uint64_t
settle(const Scanner *scanner, size_t first, uint64_t undecided)
{
    const McShape *shape = scanner->shape;
    McRule rule = scanner->rule;
    uint64_t inside = 0;

    if (scanner->level->kind != MC_LEVEL_EXACT)
        return undecided;
    for (; undecided; undecided &= undecided - 1)
    {
        size_t row = mc_grid_row(scanner->grid, first + (size_t) __builtin_ctzll(undecided));

        if (rule.outline ? mc_shape_covers(shape, rule.outline, row, rule.predicate, scanner->lines)
                         : mc_shape_claims(shape, scanner->site->center, row, rule.predicate,
                                           scanner->lines))
            inside |= undecided & -undecided;
    }
    return inside;
}

/* A bit for each of up to 64 blocks. The points of the others are outside, and none is near. */
typedef struct Screening
{
    uint64_t reached; /* some points may be inside or near */
    uint64_t deep;    /* all are inside, and none is near */
} Screening;

/* Takes the blocks for fat points. The margin covers their rounding, and then their points' own. */
static Screening
screen_blocks(const Scanner *scanner, size_t first, size_t count)
{
    const McLevel *blocks = scanner->level->blocks;
    McMetric metric = mc_metric_with_spreads(scanner->metric);
    McProbe probe = scanner->probe;

    probe.band = probe.skin + 4 * probe.band;
    probe.spread_sign = MC_TOUCH;

    McSorting outer = scanner->kernels->sort(&metric, blocks, first, count, &probe);

    probe.spread_sign = MC_INSIDE;
    mc_note_use(scanner->grid->context, MC_BLOCK_EXTENTS);
    mc_work(scanner->grid->context, 20 + count * (1 + metric.edge_work));
    return (Screening){outer.inside | outer.undecided,
                       scanner->kernels->sort(&metric, blocks, first, count, &probe).inside};
}

static inline void
scan_block(const Scanner *scanner, uint32_t cell, size_t first, bool deep, McScan *scan)
{
    size_t count = MC_MIN(64, scanner->level->starts[cell + 1] - first);
    McSorting sorting = deep ? (McSorting){UINT64_MAX >> (64 - count), 0, 0}
                             : scanner->kernels->sort(&scanner->metric, scanner->level, first,
                                                      count, &scanner->probe);

    if (sorting.undecided)
        sorting.inside |= settle(scanner, first, sorting.undecided);
    if (sorting.inside | sorting.near)
        scan->blocks[scan->count++] =
            (McBlock){(uint32_t) first, cell, sorting.inside, sorting.near};

    /* The caller will visit the points that are marked. */
    mc_work(scanner->grid->context, 15 + (count * (2 + scanner->metric.edge_work)) / 4);
}

static void
scan_cell(Scanner *scanner, uint32_t cell, McScan *scan)
{
    McGrid *grid = scanner->grid;

    if (cell == MC_NONE || (cell >= grid->active && !scanner->rule.inactive))
        return;
    if (!grid->opened[cell])
        mc_grid_open(grid, cell);

    size_t first = scanner->level->starts[cell], end = scanner->level->starts[cell + 1];
    size_t needed = scan->count + (end - first) / 64 + 1;

    if (needed > scan->capacity)
        MC_RESERVE(grid->context, scan->blocks, scan->capacity, needed);
    for (int axis = 0; axis < 3; axis++)
        scanner->probe.center[axis] =
            (float) (scanner->site->at[axis] - (double) grid->cells.addresses[cell].at[axis]);

    const McLevel *blocks = scanner->level->blocks;

    if (!blocks || cell >= grid->active ||
        !mc_wants(grid->context, MC_BLOCK_EXTENTS, end - first >= MC_BLOCKED_CELL))
    {
        for (; first < end; first += 64)
            scan_block(scanner, cell, first, false, scan);
        return;
    }
    for (size_t block = blocks->starts[cell]; block < blocks->starts[cell + 1]; block += 64)
    {
        Screening found =
            screen_blocks(scanner, block, MC_MIN(64, blocks->starts[cell + 1] - block));

        for (uint64_t bits = found.reached; bits; bits &= bits - 1)
            scan_block(scanner, cell, blocks->members[block + (size_t) __builtin_ctzll(bits)],
                       found.deep & bits & -bits, scan);
    }
}

void
mc_scan(const McOracle *oracle, McGrid *grid, const McLevel *level, const McSite *site, McRule rule,
        McScan *scan)
{
    const McShape *shape = oracle->shape;
    Scanner scanner = {shape,
                       oracle->kernels,
                       grid,
                       level,
                       site,
                       rule,
                       mc_shape_metric(shape, level),
                       {.spread_sign = (float) rule.predicate, .skin = rule.skin},
                       oracle->lines};
    McOutline given;
    McAddress low, high, address;

    scanner.probe.band = rule.outline ? mc_shape_outline_band(shape, site->center)
                                      : mc_shape_band(shape, site->center);
    if (!rule.outline && site->candidate >= 0)
    {
        given = shape->geometry->outline(shape, site->center, NULL, 0);
        scanner.rule.outline = &given;
    }
    scan->count = 0;
    mc_work(grid->context, 20 * (uint64_t) grid->tiles.corners);
    mc_address_range(&shape->frame, site->at, 0, 0.5 + rule.skin, &low, &high);
    MC_EACH_ADDRESS (address, low, high)
        mc_cell_map_prefetch(&grid->cells, address);
    MC_EACH_ADDRESS (address, low, high)
        scan_cell(&scanner, mc_cell_map_find(&grid->cells, address), scan);
}
