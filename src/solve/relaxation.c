/*
 * relaxation.c
 *    The pool of columns: seeding it, pricing for new ones and dropping the idle.
 */
#include "solve/relaxation.h"

#include "base/heap.h"

/*
 * Each round admits at most this many columns a shape, the most asked first, or this many in all.
 */
#define ADMITTED_A_SHAPE 6
#define ADMITTED_LEAST 64

/* Steps in a round: few while the pool changes fast, then one more each round. */
#define STEPS_LEAST 20
#define STEPS_MOST 200

/* An unused column is dropped once it is asked this share, and a tolerance, less than the price. */
#define IDLE_MARGIN 0.005

/* Repairs in one tile and pass. More are seldom called for. */
#define REPAIRS 4

/* Pricing on a sketch starts hasty, and takes more care each round: see McQuery. */
#define FIRST_HOPE 0.3
#define HOPE_A_ROUND 0.05

/* A round repairs the shapes that exceed the price by this part of its tolerance. */
#define FLOOR_PART 0.6

typedef struct Collector
{
    McPricing pricing;
    McContext *context;
    McSites sites;
    McHeap heap;
} Collector;

static McRelaxation *
create_empty(McProblem *problem, const McLevel *level)
{
    McContext *context = problem->context;
    McRelaxation *relaxation = MC_NEW(context, McRelaxation, 1);

    *relaxation = (McRelaxation){.problem = problem,
                                 .asking = mc_asking_create(problem, level),
                                 .program = {.context = context},
                                 .offsets = MC_NEW(context, uint32_t, problem->grid->awake),
                                 .estimate = INFINITY};
    mc_fill(context, relaxation->offsets, 0xff, problem->grid->awake * sizeof(uint32_t));
    return relaxation;
}

void
mc_relaxation_destroy(McRelaxation *relaxation)
{
    McContext *context = relaxation->problem->context;

    mc_asking_release(&relaxation->asking);
    mc_program_release(&relaxation->program);
    mc_release(context, relaxation->offsets);
    mc_release(context, relaxation->sites.sites);
    mc_release(context, relaxation);
}

void
mc_relaxation_add(McRelaxation *relaxation, const McSite *site)
{
    McProgram *program = &relaxation->program;
    const McLevel *level = relaxation->asking.level;
    const McScan *scan = mc_problem_scan(relaxation->problem, level, site, MC_TOUCH);

    (void) mc_program_add_column(program, (uint32_t) relaxation->sites.count);
    mc_sites_add(program->context, &relaxation->sites, site);
    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];
        size_t start = level->starts[block->cell];

        if (relaxation->offsets[block->cell] == MC_NONE)
        {
            relaxation->offsets[block->cell] = (uint32_t) program->point_count;
            mc_program_add_points(program, level->weights + start,
                                  level->starts[block->cell + 1] - start);
        }
        mc_program_add_bits(program, relaxation->offsets[block->cell] + (block->first - start),
                            block->inside);
    }
}

McRelaxation *
mc_relaxation_create(McProblem *problem, const McLevel *level, const McSite *sites, size_t count,
                     int64_t price)
{
    McRelaxation *relaxation = create_empty(problem, level);

    for (size_t i = 0; i < count; i++)
    {
        mc_relaxation_add(relaxation, &sites[i]);
        relaxation->program.columns[i].amount = 1;
    }
    relaxation->program.price = (double) price;
    if (mc_uses(problem->context, MC_WARM_START))
        mc_program_guess_shares(&relaxation->program);
    return relaxation;
}

static void
ask_shares(const McRelaxation *relaxation, McAsking *asking)
{
    for (uint32_t cell = 0; cell < relaxation->problem->grid->awake; cell++)
    {
        if (relaxation->offsets[cell] != MC_NONE)
            mc_asking_set(asking, cell, relaxation->asking.level,
                          relaxation->program.shares + relaxation->offsets[cell]);
        else if (asking->cell_asked[cell] != relaxation->problem->grid->cell_weights[cell])
            mc_asking_set(asking, cell, relaxation->asking.level, NULL);
        mc_work_at(relaxation->problem->context, cell, 2);
    }
}

McAsking
mc_relaxation_asking(const McRelaxation *relaxation, const McLevel *level)
{
    McAsking asking = mc_asking_create(relaxation->problem, level);

    ask_shares(relaxation, &asking);
    return asking;
}

McRelaxation *
mc_relaxation_refine(McRelaxation *old, const McLevel *level)
{
    McRelaxation *relaxation = create_empty(old->problem, level);
    McProgram *program = &relaxation->program;

    for (size_t j = 0; j < old->sites.count; j++)
    {
        mc_relaxation_add(relaxation, &old->sites.sites[j]);
        program->columns[j].amount = old->program.columns[j].amount;
    }
    program->price = old->program.price;
    ask_shares(old, &relaxation->asking);
    mc_relaxation_destroy(old);

    const int64_t *asked = mc_asking_weighing(&relaxation->asking).weights;

    for (size_t cell = 0; cell < relaxation->problem->grid->awake; cell++)
        for (size_t point = level->starts[cell];
             relaxation->offsets[cell] != MC_NONE && point < level->starts[cell + 1]; point++)
        {
            program->shares[relaxation->offsets[cell] + point - level->starts[cell]] =
                (double) asked[point] / (double) level->weights[point];
            mc_work_at(program->context, point, 3);
        }
    return relaxation;
}

static void
drop_idle(McRelaxation *relaxation, double tolerance)
{
    McProgram *program = &relaxation->program;
    size_t kept = 0, runs = 0;

    for (size_t j = 0; j < program->column_count; j++)
    {
        McColumn column = program->columns[j];

        if (column.amount == 0 && column.asked <= program->price * (1 - IDLE_MARGIN - tolerance))
            continue;
        for (size_t i = 0; i < column.run_count; i++)
            program->runs[runs + i] = program->runs[column.first_run + i];
        relaxation->sites.sites[kept] = relaxation->sites.sites[j];
        column.first_run = runs;
        column.site = (uint32_t) kept;
        program->columns[kept++] = column;
        runs += column.run_count;
        mc_work(program->context, 10 + column.run_count);
    }
    relaxation->sites.count = program->column_count = kept;
    program->run_count = runs;
}

static int64_t
above_price(const McRelaxation *relaxation, double share)
{
    return (int64_t) fmin(relaxation->program.price * (1 + share), (double) MC_HUGE);
}

static void
collect(McPricing *pricing, const McFound *found)
{
    Collector *collector = (Collector *) pricing;

    mc_heap_push(collector->context, &collector->heap, found->weight, collector->sites.count);
    mc_sites_add(collector->context, &collector->sites, &found->site);
}

static bool
price_and_admit(McRelaxation *relaxation, McAsking *asking, McQuery query)
{
    McContext *context = relaxation->problem->context;
    const McProgram *program = &relaxation->program;
    Collector collector = {.pricing = {above_price(relaxation, 0), query, collect, REPAIRS},
                           .context = context};
    double shapes = 0;

    for (size_t j = 0; j < program->column_count; j++)
        shapes += program->columns[j].amount;

    bool finished = mc_asking_price(asking, &collector.pricing);

    for (size_t room = ADMITTED_LEAST + ADMITTED_A_SHAPE * (size_t) shapes;
         room > 0 && collector.heap.count > 0; room--)
        mc_relaxation_add(relaxation,
                          &collector.sites.sites[mc_heap_pop(context, &collector.heap).number]);
    mc_release(context, collector.sites.sites);
    mc_release(context, collector.heap.entries);
    return finished;
}

void
mc_relaxation_round(McRelaxation *relaxation, McLedger *ledger, size_t m, double tolerance)
{
    McProgram *program = &relaxation->program;

    mc_program_iterate(program, program->column_count, (double) m,
                       MC_MIN(STEPS_LEAST + relaxation->rounds, STEPS_MOST));
    if (mc_uses(program->context, MC_COLUMN_DROPPING))
        drop_idle(relaxation, tolerance);
    ask_shares(relaxation, &relaxation->asking);

    bool exact = relaxation->asking.level->kind == MC_LEVEL_EXACT;
    double hope = exact && relaxation->rounds > 0
                      ? 0
                      : fmin(FIRST_HOPE + HOPE_A_ROUND * relaxation->rounds, 1);
    McQuery query = {.floor = above_price(relaxation, FLOOR_PART * tolerance),
                     .tolerance = tolerance,
                     .hope = hope};

    if (price_and_admit(relaxation, &relaxation->asking, query))
        relaxation->estimate =
            (double) mc_asking_bound(&relaxation->asking, m, hope == 0 ? ledger : NULL);
    mc_note_use(program->context, MC_COLUMN_GENERATION);
    relaxation->rounds++;
}

bool
mc_relaxation_certify(McRelaxation *relaxation, McAsking *asking, double tolerance)
{
    return price_and_admit(
        relaxation, asking,
        (McQuery){.floor = above_price(relaxation, tolerance), .tolerance = tolerance});
}
