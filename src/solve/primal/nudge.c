/*
 * nudge.c
 *    Only the points near the boundary, and under no other shape, can change a shape's worth. They
 *    are gathered once and weighed against several rounds of sixteen trial centres.
 */
#include "solve/primal/nudge.h"

#include "base/random.h"

/* More rounds spread the cost of gathering, but the neighbours stand still meanwhile. */
#define NUDGE_ROUNDS 3

/* Each round's steps against the last's: the first explores, and the others home in. */
#define NUDGE_SHRINK 0.4

/* Now and then a shape looks this far for candidates, in cells, in case none is near. */
#define FAR_REACH 0.9F

/* Of a tile's candidates, about this many are looked at in one step. */
#define CANDIDATES_A_TILE 96

void
mc_nudger_start(McNudger *nudger, const McOracle *oracle, uint64_t seed)
{
    *nudger = (McNudger){.oracle = oracle, .shape = oracle->shape, .random = seed};
    for (int i = 0; i < MC_DRAWS + MC_LANES; i++)
    {
        double x, y;

        do
        {
            x = 2 * mc_random_fraction(&nudger->random) - 1;
            y = 2 * mc_random_fraction(&nudger->random) - 1;
        } while (x * x + y * y > 1);
        nudger->moves[0][i] = (float) x;
        nudger->moves[1][i] = (float) y;
        nudger->noise[i] = -logf(-logf((float) (0.999 * mc_random_fraction(&nudger->random))));
    }
    mc_work(oracle->context, 30 * (uint64_t) MC_DRAWS);
}

float
mc_nudger_reach(McNudger *nudger, float wanted)
{
    if (!mc_allowed_is_list(&nudger->oracle->allowed))
        return wanted;
    return mc_random(&nudger->random) % 4 ? wanted : FAR_REACH;
}

/* Returns the shift of the spots' weights. */
static int
gather(McNudger *nudger, const McWeighing *weighing, const McMetric *metric, const McScan *scan,
       const McSite *site)
{
    const McLevel level = *weighing->level;
    size_t count = 0, near = 0;
    int64_t most = 0;

    for (size_t i = 0; i < scan->count; i++)
        if (i == 0 || scan->blocks[i].cell != scan->blocks[i - 1].cell)
            most += weighing->grid->cell_weights[scan->blocks[i].cell];
    if (64 * scan->count > nudger->capacity)
        MC_RESERVE(nudger->shape->context, nudger->spots, nudger->capacity, 64 * scan->count);

    int shift = mc_shift_for(most);
    McSpot *spots = nudger->spots;

    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock block = scan->blocks[i];
        float corner[3];

        for (int axis = 0; axis < 3; axis++)
            corner[axis] = (float) ((double) weighing->grid->cells.addresses[block.cell].at[axis] -
                                    site->at[axis]);
        for (uint64_t bits = block.near; bits; bits &= bits - 1, near++)
        {
            int bit = __builtin_ctzll(bits);
            size_t point = block.first + (size_t) bit;

            spots[count] = mc_spot_of(metric, &level, point, corner, MC_INSIDE);
            spots[count].weight = (int32_t) (weighing->weights[point] >> shift);
            count += weighing->taken[point] == (block.inside >> bit & 1);
        }
    }
    nudger->count = count;
    mc_work(nudger->shape->context, 3 * near + 10 * scan->count);
    return shift;
}

typedef struct Trial
{
    McNudger *nudger;
    McMetric metric;
    McProjection projection;
    float temperature; /* in the spots' weights */
} Trial;

static bool
is_allowed(const Trial *trial, double u, double v)
{
    const McNudger *nudger = trial->nudger;

    if (!nudger->zone.cut && nudger->zone.obstacles.count == 0)
        return true;

    McSite site = mc_projection_site(nudger->shape, &trial->projection, u, v);

    return mc_zone_admits(&nudger->zone, nudger->oracle->allowed.rules, &site);
}

/* Returns the lane of the best noisy weight among the first `count`; given their places, of those
 * allowed. */
static int
draw_lane(const Trial *trial, const McLanes *lanes, int count, const double *u, const double *v)
{
    McNudger *nudger = trial->nudger;
    const float *noise = nudger->noise + mc_random(&nudger->random) % MC_DRAWS;
    int32_t weights[MC_LANES];
    float scores[MC_LANES];

    nudger->oracle->kernels->weigh(&trial->metric, nudger->spots, nudger->count, lanes,
                                   trial->projection.band, weights);
    mc_work(nudger->shape->context, 60 + nudger->count * (1 + trial->metric.edge_work));
    for (int lane = 0; lane < MC_LANES; lane++)
        scores[lane] = (float) (weights[lane] - weights[0]) + trial->temperature * noise[lane];
    for (;;)
    {
        float most = -INFINITY;
        int best = 0;

        for (int lane = 0; lane < count; lane++)
        {
            best = scores[lane] > most ? lane : best;
            most = MC_MAX(most, scores[lane]);
        }
        if (best == 0 || !u || is_allowed(trial, u[best], v[best]))
            return best;
        scores[best] = -INFINITY;
    }
}

/* Lane 0 stays. All the steps together are within reach. */
static bool
wander(const Trial *trial, float reach, McSite *site)
{
    McNudger *nudger = trial->nudger;
    double u[MC_LANES] = {0}, v[MC_LANES] = {0},
           step = reach / MC_PROJECTION_STRETCH * (1 - NUDGE_SHRINK);
    McLanes lanes;

    for (int round = 0; round < NUDGE_ROUNDS; round++)
    {
        size_t from = mc_random(&nudger->random) % MC_DRAWS;

        for (size_t lane = 1; lane < MC_LANES; lane++)
        {
            u[lane] = u[0] + step * nudger->moves[0][from + lane];
            v[lane] = v[0] + step * nudger->moves[1][from + lane];
        }
        mc_projection_lanes(nudger->shape, &trial->projection, u, v, &lanes);

        int lane = draw_lane(trial, &lanes, MC_LANES, u, v);

        u[0] = u[lane];
        v[0] = v[lane];
        step *= NUDGE_SHRINK;
    }
    if (u[0] == 0 && v[0] == 0)
        return false;
    *site = mc_projection_site(nudger->shape, &trial->projection, u[0], v[0]);
    return true;
}

/* The candidates waiting to be weighed. The first is the best so far. */
typedef struct Queue
{
    McLanes lanes;
    const McSite *sites[MC_LANES];
    int count;
} Queue;

static void
run_queue(const Trial *trial, Queue *queue)
{
    int lane = draw_lane(trial, &queue->lanes, queue->count, NULL, NULL);

    for (int axis = 0; axis < 3; axis++)
        queue->lanes.at[axis][0] = queue->lanes.at[axis][lane];
    queue->sites[0] = queue->sites[lane];
    queue->count = 1;
}

static void
queue_tile(const Trial *trial, McAddress tile, float reach, Queue *queue)
{
    const McSite *sites;
    size_t count = mc_allowed_in_tile(&trial->nudger->oracle->allowed, tile, &sites);
    size_t stride = 1 + (size_t) ((float) count * MC_MIN(8 * reach * reach, 1) / CANDIDATES_A_TILE);

    for (size_t i = mc_random(&trial->nudger->random) % stride; i < count; i += stride)
    {
        double offset[3];

        for (int axis = 0; axis < 3; axis++)
            offset[axis] = sites[i].at[axis] - trial->projection.anchor[axis];
        if (mc_dot(offset, offset) > reach * reach ||
            !mc_zone_admits(&trial->nudger->zone, trial->nudger->oracle->allowed.rules, &sites[i]))
            continue;
        for (int axis = 0; axis < 3; axis++)
            queue->lanes.at[axis][queue->count] = (float) offset[axis];
        queue->sites[queue->count++] = &sites[i];
        if (queue->count == MC_LANES)
            run_queue(trial, queue);
    }
    mc_work(trial->nudger->shape->context, 20 + 2 * count / stride);
}

static bool
hop(const Trial *trial, float reach, McSite *site)
{
    Queue queue = {.sites = {site}, .count = 1};
    McAddress low, high, tile;

    mc_address_range(&trial->nudger->shape->frame, site->at, 0.5, reach, &low, &high);
    MC_EACH_ADDRESS (tile, low, high)
        queue_tile(trial, tile, reach, &queue);
    if (queue.count > 1)
        run_queue(trial, &queue);
    if (queue.sites[0]->candidate == site->candidate)
        return false;
    *site = *queue.sites[0];
    return true;
}

bool
mc_nudge(McNudger *nudger, const McWeighing *weighing, const McScan *scan, McNudge nudge,
         McSite *site)
{
    const McShape *shape = nudger->shape;
    Trial trial = {nudger, mc_shape_metric(shape, weighing->level),
                   mc_projection_of_site(shape, site), 0};

    (void) mc_zone_open(&nudger->zone, nudger->oracle->allowed.rules, &trial.projection,
                        nudge.reach, weighing->others);
    trial.temperature =
        (float) (nudge.temperature /
                 (double) ((int64_t) 1 << gather(nudger, weighing, &trial.metric, scan, site)));
    return mc_allowed_is_list(&nudger->oracle->allowed) ? hop(&trial, nudge.reach, site)
                                                        : wander(&trial, nudge.reach, site);
}
