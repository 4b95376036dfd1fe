/*
 * shifting.c
 *    Why the grids' bounds give one for the whole.
 *
 * A grid's cell owns its points, and its shapes may stick out. Take an optimal placement, charge
 * each covered point to one shape, and give a cut shape to the side that has most of its charge. A
 * shape spans two strips along each axis, so of the L diagonal shifts just one cuts it along each,
 * at a loss of at most half its charge. In the plane the grids' optima therefore add up to at least
 * (L - 1) times the true one; on the Earth, with three axes, to (L - 1.5) times.
 */
#define MC_TRUSTED
#include "proof/bounds/shifting.h"

#include "base/forest.h"
#include "oracle/enumerate.h"

/* No component is this many cells wide. */
#define SIDE_MOST 0x1p32

/* Covers the rounding of each grid's part in the sum of their bounds. */
#define SUM_SAFETY DBL_EPSILON

typedef struct Span
{
    McAddress low, high;
} Span;

static void
find_components(McShifting *shifting, const McProblem *problem)
{
    McGrid *grid = problem->grid;
    McWeighing weighing = mc_problem_weighing(problem, &grid->exact, MC_TOUCH);

    shifting->component_of = mc_forest_create(problem->context, grid->exact.count);
    for (size_t tile = 0; tile < grid->tiles.count; tile++)
        mc_join_neighbors(problem->tree, &weighing, tile, shifting->component_of);
    shifting->component_count =
        mc_forest_number(problem->context, shifting->component_of, grid->exact.count);
}

/* Returns whether any component is wide. */
static bool
mark_wide(McShifting *shifting, const McGrid *grid)
{
    Span *spans = MC_NEW(grid->context, Span, shifting->component_count);
    size_t seen = 0;
    bool any = false;

    shifting->wide = MC_NEW_ZERO(grid->context, bool, shifting->component_count);
    for (size_t cell = 0; cell < grid->active; cell++)
        for (size_t point = grid->exact.starts[cell]; point < grid->exact.starts[cell + 1]; point++)
        {
            McAddress address = grid->cells.addresses[cell];
            uint32_t component = shifting->component_of[point];

            /* Components are numbered in the order of their first points. */
            if (component == seen)
                spans[seen++] = (Span){address, address};
            for (int axis = 0; axis < 3; axis++)
            {
                int64_t low = spans[component].low.at[axis] =
                    MC_MIN(spans[component].low.at[axis], address.at[axis]);
                int64_t high = spans[component].high.at[axis] =
                    MC_MAX(spans[component].high.at[axis], address.at[axis]);

                any |= shifting->wide[component] |= high - low >= shifting->side;
            }
            mc_work_at(grid->context, point, 8);
        }
    mc_release(grid->context, spans);
    return any;
}

static double
loss_of(const McRecord *record)
{
    return record->problem->grid->source.frame->dimensions / 2.0;
}

McShifting *
mc_shifting_create(McRecord *record, double gap)
{
    McShifting *shifting = MC_NEW_ZERO(record->problem->context, McShifting, 1);

    shifting->record = record;
    find_components(shifting, record->problem);
    gap = fmin(gap, 1);
    shifting->side =
        gap > 0 ? (int64_t) fmin(ceil(loss_of(record) * (2 + gap) / gap), SIDE_MOST) : 0;
    if (shifting->side > 0 && !mark_wide(shifting, record->problem->grid))
        shifting->side = 0;
    return shifting;
}

static void
drop_parts(McShifting *shifting)
{
    if (shifting->parts)
        mc_parts_destroy(shifting->parts);
    shifting->parts = NULL;
}

void
mc_shifting_destroy(McShifting *shifting)
{
    McContext *context = shifting->record->problem->context;

    drop_parts(shifting);
    mc_release(context, shifting->component_of);
    mc_release(context, shifting->wide);
    mc_release(context, shifting);
}

double
mc_shifting_kept(const McShifting *shifting)
{
    return 1 - loss_of(shifting->record) / (double) shifting->side;
}

void
mc_shifting_restart(McShifting *shifting, size_t m)
{
    drop_parts(shifting);
    shifting->m = m;
    shifting->shift = 0;
    shifting->bound_sum = 0;
}

/* A part is each narrow component, and each cell's piece of a wide one. */
void
mc_shifting_divide(McShifting *shifting)
{
    const McProblem *problem = shifting->record->problem;
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    uint32_t *part_of = MC_NEW(context, uint32_t, grid->exact.count);
    McCellMap blocks = {0}, pieces = {0};

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        McAddress block = {{0, 0, 0}};

        for (int axis = 0; shifting->side > 0 && axis < grid->source.frame->dimensions; axis++)
        {
            int64_t at = grid->cells.addresses[cell].at[axis] - shifting->shift;

            block.at[axis] = at / shifting->side - (at % shifting->side < 0);
        }

        int64_t number = mc_cell_map_number(context, &blocks, block);

        for (size_t point = grid->exact.starts[cell]; point < grid->exact.starts[cell + 1]; point++)
        {
            uint32_t component = shifting->component_of[point];

            part_of[point] = mc_cell_map_number(
                context, &pieces,
                (McAddress){
                    {component, shifting->side > 0 && shifting->wide[component] ? number : 0, 0}});
            mc_work_at(context, point, 10);
        }
    }

    size_t count = pieces.count;

    mc_cell_map_destroy(context, &blocks);
    mc_cell_map_destroy(context, &pieces);
    shifting->parts = mc_parts_create(problem, part_of, count, shifting->record->most);
}

void
mc_shifting_accept(McShifting *shifting)
{
    McContext *context = shifting->record->problem->context;
    const McParts *parts = shifting->parts;
    double side = (double) shifting->side;

    if (shifting->side == 0)
    {
        mc_note_use(context, MC_COMPONENTS);
        mc_record_cap(shifting->record, parts->m, parts->bound);
        return;
    }
    if (parts->m != shifting->m)
        MC_FAIL_INTERNAL(context, "a grid was solved for %zu shapes, not %zu", parts->m,
                         shifting->m);
    shifting->bound_sum += (double) parts->bound;
    drop_parts(shifting);
    if (++shifting->shift != shifting->side)
        return;

    double bound =
        shifting->bound_sum / side / mc_shifting_kept(shifting) * (1 + SUM_SAFETY * (side + 8));

    mc_note_use(context, MC_SHIFTED_GRIDS);
    mc_record_cap(shifting->record, shifting->m, (int64_t) fmin(bound + 1, (double) MC_HUGE));
}
