/*
 * scan.c
 *    The kernels sort a cell's points into inside, outside and doubtful; the exact tests settle
 *    the last.
 */
#include "oracle/scan.h"

#include "points/grid/build.h"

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
} Scanner;

static uint64_t
settle(const Scanner *scanner, size_t first, uint64_t doubtful)
{
    const McShape *shape = scanner->shape;
    McRule rule = scanner->rule;
    uint64_t inside = 0;

    if (scanner->level->kind != MC_LEVEL_EXACT)
        return doubtful;
    for (; doubtful; doubtful &= doubtful - 1)
    {
        size_t row = mc_grid_row(scanner->grid, first + (size_t) __builtin_ctzll(doubtful));

        if (rule.outline ? mc_shape_covers(shape, rule.outline, row, rule.sense)
                         : mc_shape_claims(shape, scanner->site->center, row, rule.sense))
            inside |= doubtful & -doubtful;
    }
    return inside;
}

static void
scan_cell(Scanner *scanner, McAddress address, McScan *scan)
{
    McGrid *grid = scanner->grid;
    uint32_t cell = mc_cell_map_find(&grid->cells, address);

    if (cell == MC_NONE || (cell >= grid->active && !scanner->rule.inactive))
        return;
    if (!grid->opened[cell])
        mc_grid_open(grid, cell);

    size_t first = scanner->level->starts[cell], end = scanner->level->starts[cell + 1];
    size_t needed = scan->count + (end - first) / 64 + 1;

    if (needed > scan->capacity)
        MC_RESERVE(grid->context, scan->blocks, scan->capacity, needed);
    for (int axis = 0; axis < 3; axis++)
        scanner->probe.center[axis] = (float) (scanner->site->at[axis] - (double) address.at[axis]);
    for (; first < end; first += 64)
    {
        size_t count = MC_MIN(64, end - first);
        McSorting sorting =
            scanner->kernels->sort(&scanner->metric, scanner->level, first, count, &scanner->probe);

        if (sorting.doubtful)
            sorting.inside |= settle(scanner, first, sorting.doubtful);
        scan->blocks[scan->count] = (McBlock){(uint32_t) first, cell, sorting.inside, sorting.near};
        scan->count += (sorting.inside | sorting.near) != 0;

        /* The caller will visit the points that are marked. */
        mc_work(grid->context, 15 + (count * (2 + scanner->metric.edge_work)) / 4);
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
                       {.sense = (float) rule.sense, .skin = rule.skin}};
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
        scan_cell(&scanner, address, scan);
}
