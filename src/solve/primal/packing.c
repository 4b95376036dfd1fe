/*
 * packing.c
 *    Trying every small lattice on a patch of the points, and the best of each density on all of
 * them.
 *
 * On a raster a shape holds most at a pixel's centre, edge or corner, where a random move never
 * lands. So the lattices' vectors are multiples of half the points' own spacing, if they have one.
 */
#include "solve/primal/packing.h"

#include <stdlib.h>

#include "base/sort.h"
#include "solve/primal/greedy.h"
#include "solve/primal/lattice.h"
#include "solve/common/tuning.h"

/* They are compared on so many points, from at least so many cells. */
#define PATCH_POINTS 512
#define PATCH_CELLS 25

/* Their vectors are multiples of a step of at least this many cells, and the longest is so many
 * steps. */
#define FINEST_STEP 0.04
#define PACKING_PITCH_MOST 64

/* The area for each shape, in cells, goes down from the first by the second, so many times. */
#define PACKING_AREA_MOST 2.3
#define PACKING_AREA_RATIO 0.95
#define PACKING_DENSITIES 30

/* A lattice that covers less of the patch than this is no packing. */
#define PACKING_COVER_LEAST 0.8

/* One shape in so many is placed greedily. */
#define PACKING_REFILL 50

typedef struct Patch
{
    const McField *field;
    McVertex points[PATCH_POINTS];
    size_t count;
    double step[2]; /* of the lattices' coordinates, from the first point */
} Patch;

typedef struct Packing
{
    McLattice lattice;
    size_t covered; /* of the patch */
} Packing;

/* Half the usual distance between neighbouring lines of points, or a multiple if that is too fine.
 */
static double
step_of(McContext *context, const Patch *patch, int axis)
{
    McPair lines[PATCH_POINTS], gaps[PATCH_POINTS];
    size_t count = 0;

    for (size_t i = 0; i < patch->count; i++)
        lines[i] = (McPair){mc_key_of_double(axis ? patch->points[i].y : patch->points[i].x), 0};
    mc_sort_pairs(context, lines, patch->count);
    for (size_t i = 1; i < patch->count; i++)
    {
        double gap = mc_double_of_key(lines[i].key) - mc_double_of_key(lines[i - 1].key);

        gaps[count] = (McPair){mc_key_of_double(gap), 0};
        count += gap > LATTICE_ROUNDING;
    }
    mc_sort_pairs(context, gaps, count);

    double usual = count > 0 ? mc_double_of_key(gaps[count / 2].key) : FINEST_STEP;
    return usual / 2 * ceil(2 * FINEST_STEP / usual);
}

/* The points of the cells around the heaviest; of many, an even sample. */
static void
cut_patch(const McField *field, Patch *patch)
{
    const McGrid *grid = field->problem->grid;
    const uint32_t *starts = grid->exact.starts;
    McPair *order = MC_NEW(grid->context, McPair, grid->active);
    size_t heaviest = 0, count = 0, cells = 0;

    for (size_t cell = 0; cell < grid->active; cell++)
        heaviest = grid->cell_weights[cell] > grid->cell_weights[heaviest] ? cell : heaviest;
    for (size_t cell = 0; cell < grid->active; cell++)
    {
        order[cell] = (McPair){0, cell};
        for (int axis = 0; axis < 3; axis++)
            order[cell].key =
                MC_MAX(order[cell].key, (uint64_t) llabs(grid->cells.addresses[cell].at[axis] -
                                                         grid->cells.addresses[heaviest].at[axis]));
        mc_work_at(grid->context, cell, 10);
    }
    mc_sort_pairs(grid->context, order, grid->active);
    for (; cells < grid->active && (count < PATCH_POINTS || cells < PATCH_CELLS); cells++)
        count += starts[order[cells].value + 1] - starts[order[cells].value];
    *patch = (Patch){.field = field};
    for (size_t i = 0, seen = 0; i < cells; i++)
        for (size_t point = starts[order[i].value]; point < starts[order[i].value + 1]; point++)
            if (seen++ * PATCH_POINTS >= patch->count * count && patch->count < PATCH_POINTS)
                patch->points[patch->count++] = mc_field_place(field, point);
    mc_work(grid->context, count);
    mc_release(grid->context, order);
    patch->step[0] = step_of(grid->context, patch, 0);
    patch->step[1] = step_of(grid->context, patch, 1);
}

static bool
is_covered(const McField *field, McLattice lattice, McVertex point)
{
    double radius = field->problem->oracle->shape->radius + LATTICE_ROUNDING, left, right;

    for (int64_t row = mc_floor((point.y - radius - lattice.y) / lattice.rise) + 1;
         lattice.y + (double) row * lattice.rise <= point.y + radius; row++)
    {
        double across = point.x - lattice.x - (double) row * lattice.shift;

        if (!mc_field_chord(field, true,
                            (point.y - lattice.y - (double) row * lattice.rise) *
                                (1 - LATTICE_ROUNDING),
                            &left, &right))
            continue;
        across -= left - 4 * LATTICE_ROUNDING;
        if (across - lattice.pitch * (double) mc_floor(across / lattice.pitch) <=
            right - left + 8 * LATTICE_ROUNDING)
            return true;
    }
    return false;
}

/* Stops as soon as it cannot cover more than the best so far. */
static void
try_lattice(const Patch *patch, McLattice lattice, Packing *best)
{
    size_t missed = 0, i = 0;

    for (; i < patch->count && missed < patch->count - best->covered; i++)
        missed += !is_covered(patch->field, lattice, patch->points[i]);
    mc_work(patch->field->problem->context,
            20 + (uint64_t) ((double) i * (10 + 10 / lattice.rise)));
    if (missed < patch->count - best->covered)
        *best = (Packing){lattice, patch->count - missed};
}

/* The best of those whose cell has an area from `least` up to `most`. */
static Packing
best_of_density(const Patch *patch, double least, double most)
{
    Packing best = {.covered = 0};
    double unit = patch->step[0] * patch->step[1];

    for (int rise = 1; rise * patch->step[1] <= 1.5; rise++)
        for (int pitch = (int) ceil(least / unit / rise);
             pitch * rise * unit < most && pitch <= PACKING_PITCH_MOST; pitch++)
            for (int shift = 0; shift < pitch; shift++)
                for (int offset = 0; offset < 4 && !mc_out_of_work(patch->field->problem->context);
                     offset++)
                    try_lattice(patch,
                                (McLattice){patch->points[0].x + (offset & 1) * patch->step[0],
                                            patch->points[0].y + (offset >> 1) * patch->step[1],
                                            pitch * patch->step[0], shift * patch->step[0],
                                            rise * patch->step[1]},
                                &best);
    return best;
}

/* The lattice's lightest shapes go, and greedy puts some back where they fit best. */
static void
offer(const McAim *aim, const McField *field, McLattice lattice)
{
    double radius = aim->problem->oracle->shape->radius;
    McExtent box = {field->box.low_x - radius, field->box.low_y - radius,
                    field->box.high_x + radius, field->box.high_y + radius};
    McSites sites = mc_lattice_sites(field, lattice, false, box);

    McPlacement placement =
        mc_placement_create(aim->problem, &aim->problem->grid->exact, sites.sites, sites.count);

    mc_placement_trim(&placement, aim->m - aim->m / PACKING_REFILL);
    (void) mc_greedy_fill(&placement, aim->m, MC_HUGE,
                          (McAccuracy){.tolerance = GREEDY_TOLERANCE_MOST});
    if (placement.covered > aim->record->covered[aim->m] && !mc_out_of_work(aim->problem->context))
        (void) mc_record_offer(aim->record, placement.list.sites, placement.list.count);
    mc_placement_release(&placement);
    mc_release(aim->problem->context, sites.sites);
}

void
mc_offer_packings(McPackings *packings, const McAim *aim, uint64_t deadline)
{
    McContext *context = aim->problem->context;
    McField field;
    Patch patch;

    packings->finished = !mc_field_of(aim->problem, &field) || !mc_uses(context, MC_PACKINGS);
    if (packings->finished)
        return;
    cut_patch(&field, &patch);
    do
    {
        double most = PACKING_AREA_MOST * pow(PACKING_AREA_RATIO, packings->densities++);
        Packing packing = best_of_density(&patch, most * PACKING_AREA_RATIO, most);

        if (packing.covered > packings->covered &&
            (double) packing.covered >= PACKING_COVER_LEAST * (double) patch.count)
            offer(aim, &field, packing.lattice);
        packings->covered = MC_MAX(packings->covered, packing.covered);
        packings->finished =
            packings->densities == PACKING_DENSITIES || packings->covered == patch.count;
    } while (!packings->finished && context->work < deadline);
}
