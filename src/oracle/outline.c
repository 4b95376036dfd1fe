/*
 * outline.c
 *    Only the points near a site's boundary are read in the user's coordinates.
 */
#include "oracle/outline.h"

#include "base/sort.h"

void
mc_rim_add(const McShape *shape, McRim *rim, size_t row)
{
    const McView *view = shape->view;
    bool corners = view->extents && shape->frame.dimensions == 2;

    MC_RESERVE(shape->context, rim->vertices, rim->capacity, rim->count + 4);
    for (int corner = 0; corner < (corners ? 4 : 1); corner++)
        rim->vertices[rim->count++] = corners
                                          ? mc_extent_corner(&view->extents[row], corner)
                                          : (McVertex){view->points[row].x, view->points[row].y};
    mc_work(shape->context, 20);
}

/* Rows in inactive cells come in the order of the input, which must not show in an answer. */
void
mc_rim_sort(const McGrid *grid, const McScan *scan, McRim *rim)
{
    McContext *context = grid->context;
    size_t active = 0;

    while (active < scan->count && scan->blocks[active].cell < grid->active)
        active++;
    if (active == scan->count)
        return;

    McPair *pairs = MC_NEW(context, McPair, rim->count);

    for (size_t i = 0; i < rim->count; i++)
        pairs[i] =
            (McPair){mc_key_of_double(rim->vertices[i].y), mc_key_of_double(rim->vertices[i].x)};
    mc_sort_pairs(context, pairs, rim->count);
    for (size_t i = 0; i < rim->count; i++)
        pairs[i] = (McPair){pairs[i].value, pairs[i].key};
    mc_sort_pairs(context, pairs, rim->count);
    for (size_t i = 0; i < rim->count; i++)
        rim->vertices[i] =
            (McVertex){mc_double_of_key(pairs[i].key), mc_double_of_key(pairs[i].value)};
    mc_release(context, pairs);
}

void
mc_scan_claims(const McOracle *oracle, McGrid *grid, const McSite *site, McScan *scan)
{
    /* A candidate claims just what it covers. Otherwise the two can differ within the band. */
    float skin = site->candidate < 0 ? 2 * mc_shape_outline_band(oracle->shape, site->center) : 0;

    mc_scan(oracle, grid, &grid->exact, site, (McRule){MC_INSIDE, skin, true, NULL}, scan);
}

McOutline
mc_outline(const McOracle *oracle, McGrid *grid, const McSite *site, McScan *scan)
{
    const McShape *shape = oracle->shape;
    McRim rim = {0};

    MC_EACH_POINT (point, scan, block->inside & block->near)
        mc_rim_add(shape, &rim, mc_grid_row(grid, point));
    mc_rim_sort(grid, scan, &rim);

    McOutline outline = shape->geometry->outline(shape, site->center, rim.vertices, rim.count);

    mc_release(shape->context, rim.vertices);
    for (size_t i = 0; i < scan->count; i++)
    {
        McBlock *block = &scan->blocks[i];
        uint64_t claimed = block->inside;

        block->inside &= ~block->near;
        for (uint64_t bits = block->near; bits; bits &= bits - 1)
        {
            size_t row = mc_grid_row(grid, block->first + (size_t) __builtin_ctzll(bits));

            if (mc_shape_covers(shape, &outline, row, MC_INSIDE, oracle->lines))
                block->inside |= bits & -bits;
        }
        block->near = claimed & ~block->inside;
    }
    return outline;
}

McSite
mc_site_towards(const McShape *shape, const McSite *site, size_t row)
{
    McVertex to = {shape->view->points[row].x, shape->view->points[row].y};
    double part = 4 * mc_shape_outline_band(shape, site->center) / shape->thickness;

    return part >= 1 ? mc_shape_site(shape, to) : mc_site_between(shape, site, to, part);
}
