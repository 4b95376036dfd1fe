/*
 * pass.c
 *    Handing each batch of rows to the sums that the plan asks for.
 */
#include "passes/pass.h"

#include "points/summary.h"

void
mc_pass_init(McPass *pass, McContext *context, const McPlan *plan)
{
    *pass = (McPass){.context = context, .plan = plan, .extent = MC_NO_EXTENT};
    mc_faces_init(&pass->faces, context, plan);
    mc_digest_init(&pass->digest, context, plan);
}

void
mc_pass_release(McPass *pass)
{
    mc_faces_release(&pass->faces);
    mc_digest_release(&pass->digest);
    mc_release(pass->context, pass->subpixels);
}

void
mc_pass_count(McPass *pass, McSignature signature)
{
    if (signature.rows > MC_MAX_ROWS - pass->signature.rows)
        mc_fail(pass->context, MC_FAULT_SIZE, "Add up the weights of equal points first.",
                "cannot read more than %u rows", MC_MAX_ROWS);
    pass->signature.rows += signature.rows;
    pass->signature.hash += signature.hash;
}

uint64_t *
mc_pass_subpixels(McPass *pass)
{
    if (!pass->subpixels)
        pass->subpixels = MC_NEW_ZERO(pass->context, uint64_t, mc_plan_subpixels(pass->plan));
    return pass->subpixels;
}

/* With either argument fixed, no two values of the other give the same result. */
static inline uint64_t
mix(uint64_t hash, double number)
{
    uint64_t bits;

    memcpy(&bits, &number, sizeof bits);
    hash ^= bits;
    return (hash ^ hash >> 32) * UINT64_C(0xbf58476d1ce4e5b9);
}

/* A change to one number of one row always changes it, and any other almost always does. */
static uint64_t
hash_of(const McPoint *rows, size_t count)
{
    uint64_t sum = 0;

    for (size_t i = 0; i < count; i++)
    {
        /* Adding zero turns -0 into 0. A query may give either for the same group. */
        uint64_t hash = mix(mix(mix(1, rows[i].weight + 0.0), rows[i].x + 0.0), rows[i].y + 0.0);

        sum += hash ^ hash >> 29;
    }
    return sum;
}

static void
widen_extent(McPass *pass, const McPoint *rows, size_t count)
{
    McExtent extent = pass->extent;

    for (size_t i = 0; i < count; i++)
        if (rows[i].weight > 0)
            mc_extent_include(&extent, (McVertex){rows[i].x, rows[i].y});
    pass->extent = extent;
}

static void
add_remaining(McPass *pass, const McPoint *rows, size_t count)
{
    McSum sum = pass->remaining;

    for (size_t i = 0; i < count; i++)
        mc_sum_add(&sum, rows[i].weight);
    pass->remaining = sum;
}

/* Adds the rows that are in the plan's selection to the digest, or to their subpixels. */
static void
add_selected(McPass *pass, const McPoint *rows, size_t count)
{
    const McPlan *plan = pass->plan;
    const McLattice lattice = plan->lattice;
    McSteps steps[MC_BATCH];
    uint16_t indices[MC_BATCH];
    uint32_t numbers[MC_BATCH];

    for (size_t i = 0; i < count; i++)
        steps[i] = mc_steps_of(&lattice, rows[i].x, rows[i].y);
    mc_work(pass->context, 10 * count);
    count = mc_pixel_set_find(&plan->selection, steps, count, indices, numbers);
    if (!plan->split)
    {
        McPoint selected[MC_BATCH];

        for (size_t k = 0; k < count; k++)
            selected[k] = rows[indices[k]];
        mc_digest_add(&pass->digest, selected, count);
        return;
    }

    uint64_t *subpixels = mc_pass_subpixels(pass);
    McScaling scaling = mc_scaling_for(plan->scale);
    int split = plan->split, shift = plan->selection.shift - split;
    int64_t last = (1 << split) - 1;

    for (size_t k = 0; k < count; k++)
    {
        McSteps own = steps[indices[k]] >> shift & last;

        numbers[k] = (numbers[k] << split | (uint32_t) own[1]) << split | (uint32_t) own[0];
        __builtin_prefetch(&subpixels[numbers[k]], 1);
    }
    for (size_t k = 0; k < count; k++)
        subpixels[numbers[k]] += mc_whole_weight(scaling, rows[indices[k]].weight);
}

static void
add_batch(McPass *pass, const McPoint *rows, size_t count)
{
    const McPlan *plan = pass->plan;
    McPoint spare[MC_BATCH];

    mc_pass_count(pass, (McSignature){count, plan->hashes ? hash_of(rows, count) : 0});
    mc_work(pass->context, 5 * count);
    if (plan->surveys)
        widen_extent(pass, rows, count);
    rows = mc_faces_add(&pass->faces, rows, &count, spare);
    if (plan->surveys)
        add_remaining(pass, rows, count);
    if (!plan->selects && !plan->split)
        mc_digest_add(&pass->digest, rows, count);
    else if (plan->selection.count > 0)
        add_selected(pass, rows, count);
}

void
mc_pass_add(McPass *pass, const McPoint *rows, size_t count)
{
    for (size_t first = 0; first < count; first += MC_BATCH)
        add_batch(pass, rows + first, MC_MIN(MC_BATCH, count - first));
}

static void
scan_view(McRowSource *source, McPass *pass)
{
    mc_pass_add(pass, source->view->points, source->view->count);
}

McRowSource
mc_source_of_view(const McView *view)
{
    return (McRowSource){.scan = scan_view, .view = view};
}
