/*
 * sketch.c
 *    The usual search, stopped by its estimate of the bound. Certifying that would prove nothing.
 */
#include "solve/stream/sketch.h"

#include "proof/bounds/single.h"
#include "solve/primal/centering.h"
#include "solve/search/search.h"

/* The search aims at this part of the gap, so that it is stopped before it would certify. */
#define AIMED_PART 0.5

/* One shape is found to this part of the gap. */
#define SINGLE_PART 0.1

/* A search that has ended by other means is followed by so many rounds for its multipliers. */
#define LATE_ROUNDS 24

typedef struct Sketcher
{
    const McStream *stream;
    McShapeSearch *search;
    const McAim *aim;
    uint64_t deadline;
    int64_t record_covered; /* when `covered` was found */
    double covered;
} Sketcher;

/*
 * A search moves each shape to where it holds most middles, which flatters a circle by 1 to 4%. So
 * the placement is counted four times, a quarter of a pixel off each way.
 */
static double
fair_coverage(const Sketcher *sketcher)
{
    const McStream *stream = sketcher->stream;
    const McProblem *problem = sketcher->aim->problem;
    const McLevel *exact = &problem->grid->exact;
    const McSite *sites;
    size_t count = mc_record_sites(sketcher->aim->record, sketcher->aim->m, &sites);
    double sum = 0;

    for (int way = 0; way < 4; way++)
    {
        McVertex move = mc_pixel_middle(&stream->frame, (McAddress){{-(way & 1), -(way >> 1), 0}},
                                        stream->raster.pixels.shift);
        uint64_t *marks = mc_marks_create(problem->grid);

        for (size_t i = 0; i < count; i++)
        {
            McVertex center = {sites[i].center.x + move.x / 2, sites[i].center.y + move.y / 2};

            if (stream->request->shape.kind == MC_CAP && fabs(center.y) > 90)
                center.y = sites[i].center.y;

            McSite site = mc_shape_site(problem->oracle->shape, center);

            sum += (double) mc_scan_mark(mc_problem_scan(problem, exact, &site, MC_INSIDE),
                                         exact->weights, marks);
        }
        mc_release(problem->context, marks);
    }
    return sum / 4;
}

/* The pool, if its multipliers do better than whole weights, which give m times the best shape. */
static const McColumnPool *
useful_pool(const Sketcher *sketcher)
{
    const McColumnPool *pool = mc_search_dual(sketcher->search)->pool;
    double plain = (double) sketcher->aim->m * (double) sketcher->aim->record->covered[1];

    /* A round that was cut short has left no peaks. */
    return pool && pool->rounds > 0 && pool->estimate < plain &&
                   !mc_out_of_work(sketcher->stream->context)
               ? pool
               : NULL;
}

/* In the search's weights, and without the fractions. */
static McSketch
estimate(Sketcher *sketcher)
{
    const McAim *aim = sketcher->aim;
    const McColumnPool *pool = useful_pool(sketcher);
    double single = (double) aim->record->covered[1];

    if (sketcher->record_covered != aim->record->covered[aim->m])
        sketcher->covered = fair_coverage(sketcher);
    sketcher->record_covered = aim->record->covered[aim->m];

    McSketch sketch = {.covered = sketcher->covered,
                       .margin = (double) mc_aim_margin(aim),
                       .bound = pool ? pool->estimate : (double) aim->m * single,
                       .price = single};

    if (pool)
        sketch.price = (double) mc_multipliers_best_price(pool->multipliers, aim->m);
    if (pool && pool->multipliers->level->kind != MC_LEVEL_EXACT)
        sketch.lumps = ldexp(1, -2 * pool->multipliers->level->depth);

    /* What flatters the placement raises the price as much. */
    if (sketch.covered > 0)
        sketch.lumps += fmax((double) sketcher->record_covered / sketch.covered - 1, 0);
    return sketch;
}

static bool
is_near_enough(Sketcher *sketcher, double gap, double loss)
{
    McSketch sketch = estimate(sketcher);
    double paid = (double) sketcher->aim->m * sketch.price;

    return fmin(sketch.bound + fmax(loss - sketch.lumps, 0) * paid,
                (double) sketcher->aim->problem->grid->weight.all) <= (1 + gap) * sketch.covered;
}

/* Cells whose peak is above the price are scaled down to it, as the estimate assumes. */
static float *
list_fractions(const McColumnPool *pool, double price)
{
    const McGrid *grid = pool->problem->grid;
    const McLevel *level = pool->multipliers->level;
    size_t count = grid->source.view->count;
    float *fractions = MC_NEW(grid->context, float, count);

    for (size_t row = 0; row < count; row++)
        fractions[row] = 1;
    for (size_t cell = 0; cell < grid->active; cell++)
    {
        double peak = (double) pool->multipliers->cell_peaks[cell];

        for (size_t point = level->starts[cell]; point < level->starts[cell + 1]; point++)
        {
            size_t end = mc_grid_first(grid, mc_level_first(level, point + 1));
            double fraction = (double) pool->multipliers->values[point] /
                              (double) level->weights[point] * (peak > price ? price / peak : 1);

            for (size_t i = mc_grid_first(grid, mc_level_first(level, point)); i < end; i++)
                fractions[grid->rows.list[i]] = (float) fraction;
            mc_work(grid->context, 10);
        }
    }
    return fractions;
}

static McSketch
search_until_near(Sketcher *sketcher, size_t m, double gap, double loss)
{
    McContext *context = sketcher->stream->context;
    McGoal goal = {.gap = (m == 1 ? SINGLE_PART : AIMED_PART) * gap};
    const McAim *aim = sketcher->aim = mc_search_begin(sketcher->search, m, goal);
    McDual *dual = mc_search_dual(sketcher->search);
    McStatus status = MC_OPEN;

    for (int late = 0; m > 1 && late < LATE_ROUNDS && context->work < sketcher->deadline &&
                       !is_near_enough(sketcher, gap, loss);)
    {
        /* Multipliers start on the sketch that suits the whole gap, whose rounds cost a fifth. */
        McAim wide = *aim;

        wide.goal.gap = gap;
        mc_dual_prepare(dual, &wide);
        if (status == MC_OPEN)
            status = mc_search_run(sketcher->search, m, goal, context->work + 1);
        else
            mc_dual_step(dual, aim);
        late += status != MC_OPEN;
    }

    McSketch sketch = estimate(sketcher);

    if (useful_pool(sketcher))
        sketch.fractions = list_fractions(dual->pool, sketch.price);
    return sketch;
}

McSketch
mc_sketch(McStream *stream, double gap, double loss, uint64_t allowance)
{
    McContext *context = stream->context;
    McInstance instance;
    McAnnealer annealer = {0};
    McSketch sketch = {0};

    mc_instance_open(&instance, context, mc_stream_points(stream),
                     (McScreening){.shapes = stream->m});

    McLevels *levels = mc_levels_create(instance.problem.grid);
    McRecord *record = mc_record_create(&instance.problem,
                                        (size_t) MC_MIN((uint64_t) stream->m, SIZE_MAX), mc_center);
    Sketcher sketcher = {stream, mc_search_create(NULL, record, levels, &annealer),
                         .deadline = context->work + allowance};
    double unit = mc_weight(&instance.terms, 1);

    mc_single_bound_by_tiles(record);
    context->work_limit = sketcher.deadline + allowance; /* for a step that runs very long */
    if (record->most > 0)
        sketch = search_until_near(&sketcher, record->most, gap, loss);
    context->work_limit = UINT64_MAX;
    (void) mc_stream_offer(stream, &instance, record);
    sketch.covered *= unit;
    sketch.margin *= (uint64_t) stream->m > record->most ? 0 : unit;
    sketch.bound *= unit;
    sketch.price *= unit;
    mc_search_destroy(sketcher.search);
    mc_record_destroy(record);
    mc_annealer_release(context, &annealer);
    mc_levels_destroy(levels);
    mc_instance_close(&instance);
    mc_stream_drop_points(stream);
    return sketch;
}
