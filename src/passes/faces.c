/*
 * faces.c
 *    Finding the shapes over each row.
 *
 * The frame is cut into buckets, and each bucket's slot in a table lists the sites that may reach
 * it. Buckets that share a slot only make its list longer. As in oracle/scan.c, the metric decides
 * a row that is clear of a site's boundary, and the outline decides the rest.
 */
#include "passes/faces.h"

#include "shapes/covers.h"
#include "shapes/kinds.h"

/* Buckets along a cell. Finer ones shorten the lists, until the table leaves the cache. */
#define FINE_BUCKETS 8
#define COARSE_BUCKETS 2
#define FINE_SITES_MOST 4096

/* A site where rounding is over so many cells covers nothing: mc_shape_create() refuses such rows.
 */
#define NOISE_MOST 0.5

typedef struct Site
{
    double at[3], band;
} Site;

typedef struct McSiteFinder
{
    McView batch; /* what the shape takes for its points */
    McShape *shape;
    McLine *lines;
    Site *sites; /* the existing ones first */
    McOutline *outlines;
    size_t count;

    double buckets_a_cell;
    uint32_t slot_mask;
    uint32_t *starts, *lists; /* each slot's sites, in order */
} McSiteFinder;

uint32_t
mc_faces_child(McFaces *faces, uint32_t parent, uint32_t shape)
{
    size_t count = faces->tree.count;
    uint32_t face =
        mc_cell_map_number(faces->context, &faces->tree, (McAddress){{parent, shape, 0}});

    if (face == count)
    {
        MC_RESERVE(faces->context, faces->sums, faces->capacity, count + 1);
        faces->sums[face] = (McSum){0};
        mc_work(faces->context, 30);
    }
    return face;
}

/* The faces of one shape alone come next after the roots, so that most rows need no lookup. */
void
mc_faces_init(McFaces *faces, McContext *context, const McPlan *plan)
{
    *faces = (McFaces){.context = context, .plan = plan};
    for (uint32_t root = 0; root < MC_FACE_ROOTS; root++)
        (void) mc_faces_child(faces, MC_NONE, root);
    for (uint32_t shape = 0; shape < plan->outline_count; shape++)
        (void) mc_faces_child(faces, MC_FACE_UNCOVERED, shape);
}

/*
 * The bits of this sum never fall as the coordinate rises, and near any site they rise by one or
 * two a bucket. That is all that the lists rely on.
 */
static inline int64_t
bucket_of(const McSiteFinder *finder, double at)
{
    double sum = at * finder->buckets_a_cell + 0x1.8p52;
    int64_t bits;

    memcpy(&bits, &sum, sizeof bits);
    return bits;
}

static inline uint32_t
slot_of(const McSiteFinder *finder, int64_t x, int64_t y, int64_t z)
{
    return ((uint32_t) x + (uint32_t) y * 0x9e3779b1U + (uint32_t) z * 0x85ebca6bU) &
           finder->slot_mask;
}

/* Counts a site in its slots, or once `lists` is there enters it. `last` stops it coming twice. */
static void
enter_site(McContext *context, McSiteFinder *finder, uint32_t number, uint32_t *last)
{
    const McShape *shape = finder->shape;
    const Site *site = &finder->sites[number];
    int64_t low[3] = {0, 0, 0}, high[3] = {0, 0, 0};

    if (!(mc_frame_noise(&shape->frame, finder->outlines[number].center) <= NOISE_MOST))
        return;

    /* A cell is wider than all that a shape near the origin covers. Farther out it is rounded more.
     */
    double reach = 0.5 + mc_shape_leeway(shape, finder->outlines[number].center);

    for (int axis = 0; axis < shape->frame.dimensions; axis++)
    {
        low[axis] = bucket_of(finder, site->at[axis] - reach);
        high[axis] = bucket_of(finder, site->at[axis] + reach);
    }
    for (int64_t z = low[2]; z <= high[2]; z++)
        for (int64_t y = low[1]; y <= high[1]; y++)
            for (int64_t x = low[0]; x <= high[0]; x++)
            {
                uint32_t slot = slot_of(finder, x, y, z);

                if (last[slot] != number && finder->lists)
                    finder->lists[--finder->starts[slot]] = number;
                else if (last[slot] != number)
                    finder->starts[slot]++;
                last[slot] = number;
                mc_work(context, 5);
            }
}

static void
list_sites(McContext *context, McSiteFinder *finder)
{
    int dimensions = finder->shape->frame.dimensions;
    size_t slots = 1;
    uint64_t entries = 0;

    finder->buckets_a_cell =
        dimensions == 2 && finder->count <= FINE_SITES_MOST ? FINE_BUCKETS : COARSE_BUCKETS;
    while ((double) slots < 2 * (double) finder->count * pow(finder->buckets_a_cell, dimensions) &&
           slots < (size_t) 1 << 28)
        slots *= 2;
    finder->slot_mask = (uint32_t) slots - 1;
    finder->starts = MC_NEW_ZERO(context, uint32_t, slots + 1);

    uint32_t *last = MC_NEW(context, uint32_t, slots);

    mc_fill(context, last, 0xff, slots * sizeof *last);
    for (size_t i = 0; i < finder->count; i++)
        enter_site(context, finder, (uint32_t) i, last);
    for (size_t slot = 0; slot <= slots; slot++)
    {
        finder->starts[slot] = (uint32_t) (entries += finder->starts[slot]);
        mc_work_at(context, slot, 1);
    }
    if (entries > UINT32_MAX)
        mc_fail(context, MC_FAULT_SIZE, NULL, "%zu shapes are too many to recount", finder->count);
    finder->lists = MC_NEW(context, uint32_t, (size_t) entries);
    mc_fill(context, last, 0xff, slots * sizeof *last);
    for (size_t i = finder->count; i > 0; i--)
        enter_site(context, finder, (uint32_t) i - 1, last);
    mc_release(context, last);
}

static McSiteFinder *
create_finder(McContext *context, const McPlan *plan)
{
    McSiteFinder *finder = MC_NEW_ZERO(context, McSiteFinder, 1);
    McShape *shape = finder->shape = mc_shape_create(context, &plan->shape, &finder->batch, true);

    finder->count = plan->existing_count + plan->outline_count;
    finder->lines = MC_NEW(context, McLine, mc_most_lines(&plan->shape));
    finder->sites = MC_NEW(context, Site, finder->count);
    finder->outlines = MC_NEW(context, McOutline, finder->count);
    for (size_t i = 0; i < finder->count; i++)
    {
        McOutline *outline = &finder->outlines[i];

        *outline = i < plan->existing_count
                       ? shape->geometry->outline(shape, plan->existing[i], NULL, 0)
                       : plan->outlines[i - plan->existing_count];
        mc_frame_map(&shape->frame, outline->center, finder->sites[i].at);
        finder->sites[i].band = mc_shape_outline_band(shape, outline->center);
        mc_work(context, 100);
    }
    list_sites(context, finder);
    return finder;
}

/* A row on its way through its slot's list. */
typedef struct Walker
{
    uint32_t row, next, end;
} Walker;

/*
 * Tries each walker's next site. Whether a site covers a row cannot be predicted, so the common
 * cases take no branch. Returns how many walkers have more sites to try.
 */
static inline __attribute__((always_inline)) size_t
walk(McFaces *faces, const McMetric *metric, const double (*at)[3], Walker *walkers, size_t count,
     uint32_t *found)
{
    const McSiteFinder *finder = faces->finder;
    const uint32_t *lists = finder->lists, existing = (uint32_t) faces->plan->existing_count;
    const Site *sites = finder->sites;
    uint32_t later_rows[MC_BATCH], later_shapes[MC_BATCH];
    size_t left = 0, later = 0;

    for (size_t k = 0; k < count; k++)
    {
        Walker walker = walkers[k];
        uint32_t number = lists[walker.next++], face = found[walker.row];
        const Site *site = &sites[number];
        const double *own = at[walker.row];
        double gap =
            mc_metric_gap(metric, own[0] - site->at[0], own[1] - site->at[1], own[2] - site->at[2]);
        bool inside = gap < 0;

        if (__builtin_expect(fabs(gap) <= site->band, 0))
            inside = mc_shape_covers(finder->shape, &finder->outlines[number], walker.row,
                                     MC_INSIDE, finder->lines);

        uint32_t alone = number < existing ? MC_FACE_EXISTING : MC_FACE_ROOTS + number - existing;

        found[walker.row] = face | (alone & -(uint32_t) (inside & (face == MC_FACE_UNCOVERED)));
        later_rows[later] = walker.row;
        later_shapes[later] = number - existing;
        later += inside & (face != MC_FACE_UNCOVERED) & (number >= existing);
        walkers[left] = walker;
        left += walker.next < walker.end;
    }
    for (size_t k = 0; k < later; k++)
        found[later_rows[k]] = mc_faces_child(faces, found[later_rows[k]], later_shapes[k]);
    mc_work(faces->context, count * (5 + metric->edge_count));
    return left;
}

static inline __attribute__((always_inline)) void
find_faces(McFaces *faces, const McMetric metric, const McPoint *rows, size_t count,
           uint32_t *found)
{
    const McSiteFinder finder = *faces->finder;
    const McFrame frame = finder.shape->frame;
    bool flat = metric.gauge != MC_GAUGE_BALL;
    double at[MC_BATCH][3];
    uint32_t slots[MC_BATCH];
    Walker walkers[MC_BATCH];
    size_t walking = 0;

    for (size_t i = 0; i < count; i++)
    {
        if (flat)
            mc_frame_map_plane(&frame, (McVertex){rows[i].x, rows[i].y}, at[i]);
        else
            mc_frame_map_earth(&frame, (McVertex){rows[i].x, rows[i].y}, at[i]);

        slots[i] = slot_of(&finder, bucket_of(&finder, at[i][0]), bucket_of(&finder, at[i][1]),
                           flat ? 0 : bucket_of(&finder, at[i][2]));
        __builtin_prefetch(&finder.starts[slots[i]]);
    }
    for (size_t i = 0; i < count; i++)
    {
        Walker walker = {(uint32_t) i, finder.starts[slots[i]], finder.starts[slots[i] + 1]};

        __builtin_prefetch(&finder.lists[walker.next]);
        found[i] = MC_FACE_UNCOVERED;
        walkers[walking] = walker;
        walking += walker.next < walker.end;
    }
    mc_work(faces->context, count * (flat ? 5 : 50));
    while (walking > 0)
        walking = walk(faces, &metric, (const double(*)[3]) at, walkers, walking, found);
}

const McPoint *
mc_faces_add(McFaces *faces, const McPoint *rows, size_t *count, McPoint *spare)
{
    const McPlan *plan = faces->plan;
    uint32_t found[MC_BATCH];
    uint16_t covered[MC_BATCH];
    size_t hits = 0, left = 0;

    if (plan->existing_count + plan->outline_count == 0)
        return rows;
    if (!faces->finder)
        faces->finder = create_finder(faces->context, plan);
    faces->finder->batch.points = rows;

    const McMetric *metric = &faces->finder->shape->metric;

    /* With a constant gauge, the commonest shape's tests fold away. */
    if (metric->gauge == MC_GAUGE_DISK)
        find_faces(faces, (McMetric){MC_GAUGE_DISK, .size = {metric->size[0]}}, rows, *count,
                   found);
    else
        find_faces(faces, *metric, rows, *count, found);
    for (size_t i = 0; i < *count; i++)
    {
        covered[hits] = (uint16_t) i;
        hits += found[i] != MC_FACE_UNCOVERED;
    }
    for (size_t k = 0; k < hits; k++)
        mc_sum_add(&faces->sums[found[covered[k]]], rows[covered[k]].weight);
    if (plan->existing_count == 0)
        return rows;
    for (size_t i = 0; i < *count; i++)
    {
        spare[left] = rows[i];
        left += !mc_face_is_built(faces, found[i]);
    }
    *count = left;
    return spare;
}

void
mc_faces_release(McFaces *faces)
{
    McContext *context = faces->context;
    McSiteFinder *finder = faces->finder;

    if (finder)
    {
        mc_shape_destroy(finder->shape);
        mc_release(context, finder->lines);
        mc_release(context, finder->sites);
        mc_release(context, finder->outlines);
        mc_release(context, finder->starts);
        mc_release(context, finder->lists);
        mc_release(context, finder);
    }
    mc_cell_map_destroy(context, &faces->tree);
    mc_release(context, faces->sums);
}
