/*
 * finish.c
 *    The exact end of the search, where single precision or subdivision has run out.
 *
 * Lattices and co-circular points put many boundaries through one spot, which no subdivision
 * separates. But in a small enough square every boundary is straight to within the slack, so the
 * centres that cover a point are cut out by half-planes. The best region of such an arrangement
 * has an edge on one of the lines, and a sweep along each line finds it. A square in which some
 * boundary still bends is quartered first. The cost is O(n^2 log n) in the undecided points.
 */
#include "shapes/finish.h"

#include "base/sort.h"

/* Lines this close, in slacks, are one line: it keeps a line from cutting off its own twin. */
#define TWIN_SLACKS 0.01

/* A point that some of the square's centres cover. */
typedef struct Region
{
    size_t first, end; /* its lines that cut the square */
    int64_t weight;
} Region;

typedef struct Arrangement
{
    McSquare square;
    int64_t sure, undecided;
    bool straight;
    uint32_t *list;
    Region *regions;
    size_t count;
    McLine *lines;
    size_t line_count, line_capacity;
} Arrangement;

/* The stretch of a line, from (u, v) in the direction (du, dv), that is still in play. */
typedef struct Stretch
{
    double u, v, du, dv, low, high;
} Stretch;

/* Returns false if no centre of the square covers the spot. */
static bool
add_region(const McPatch *patch, Arrangement *all, uint32_t spot)
{
    const McShape *shape = patch->shape;
    size_t count =
        shape->geometry->lines(shape, &patch->chart, all->square, mc_patch_row(patch, spot),
                               patch->weighing.sense, shape->lines);
    Region region = {all->line_count, all->line_count, mc_patch_weight(patch, spot)};
    bool straight = true;

    mc_work(shape->context, 30 + 5 * count);
    MC_RESERVE(shape->context, all->lines, all->line_capacity, all->line_count + count);
    for (size_t i = 0; i < count; i++)
    {
        McLine line = shape->lines[i];
        double swing = (fabs(line.x) + fabs(line.y)) * all->square.half + line.bend;

        line.limit += MC_SEARCH_SLACKS * line.slack;
        if (line.limit < -swing)
            return false;
        if (line.limit >= swing)
            continue;
        straight &= line.bend <= MC_BEND_SLACKS * line.slack;
        all->lines[region.end++] = line;
    }
    if (region.end == region.first)
    {
        all->sure += region.weight;
        return true;
    }
    all->straight &= straight;
    all->undecided += region.weight;
    all->line_count = region.end;
    all->list[all->count] = spot;
    all->regions[all->count++] = region;
    return true;
}

/* Narrows a stretch to where x * u + y * v <= limit. Returns whether the line runs along it. */
static inline bool
narrow(Stretch *stretch, double x, double y, double limit, double tolerance)
{
    double room = limit - x * stretch->u - y * stretch->v, rate = x * stretch->du + y * stretch->dv;

    if (rate > 0)
        stretch->high = MC_MIN(stretch->high, (room + tolerance) / rate);
    else if (rate < 0)
        stretch->low = MC_MAX(stretch->low, (room + tolerance) / rate);
    else if (room + tolerance < 0)
        stretch->high = -INFINITY;
    return fabs(room) + fabs(rate) < tolerance / 2;
}

/* The part of a line that is in the square and on its own region's boundary. */
static Stretch
stretch_of(const Arrangement *all, const McLine *line)
{
    double square = line->x * line->x + line->y * line->y, half = all->square.half;
    double length = sqrt(square);
    Stretch stretch = {line->x * line->limit / square,
                       line->y * line->limit / square,
                       -line->y / length * half,
                       line->x / length * half,
                       -2,
                       2};

    for (int side = 0; side < 4; side++)
        (void) narrow(&stretch, (side == 0) - (side == 1), (side == 2) - (side == 3), half,
                      TWIN_SLACKS * line->slack);
    return stretch;
}

/* An event's value is its region's number, doubled, plus one where the region ends. */
static size_t
list_events(const Arrangement *all, const Stretch *along, bool *swept, McPair *events)
{
    size_t count = 0, ends = all->count;

    for (size_t i = 0; i < all->count; i++)
    {
        Stretch part = *along;

        for (size_t j = all->regions[i].first; j < all->regions[i].end; j++)
        {
            const McLine *line = &all->lines[j];

            swept[j] |= narrow(&part, line->x, line->y, line->limit, TWIN_SLACKS * line->slack);
        }
        if (part.low > part.high)
            continue;
        events[count++] = (McPair){mc_key_of_double(part.low), 2 * i};
        events[ends++] = (McPair){mc_key_of_double(part.high), 2 * i + 1};
    }

    /* The sort is stable, so with the starts in front they win ties. */
    memmove(events + count, events + all->count, count * sizeof *events);
    return 2 * count;
}

static bool
is_open(const McContext *context, const Arrangement *all, const McVisitor *visitor)
{
    return all->sure + all->undecided > visitor->above && context->work < visitor->deadline;
}

static void
sweep_lines(McContext *context, const Arrangement *all, McVisitor *visitor)
{
    McPair *events = MC_NEW(context, McPair, 2 * all->count);
    bool *swept = MC_NEW_ZERO(context, bool, all->line_count);

    for (size_t i = 0; i < all->line_count && is_open(context, all, visitor); i++)
    {
        if (swept[i] || (all->lines[i].x == 0 && all->lines[i].y == 0))
            continue;

        Stretch along = stretch_of(all, &all->lines[i]);
        size_t count = along.low <= along.high ? list_events(all, &along, swept, events) : 0;
        int64_t weight = all->sure;

        mc_sort_pairs(context, events, count);
        mc_work(context, 40 + 6 * all->line_count);
        for (size_t j = 0; j < count; j++)
        {
            bool ends = events[j].value & 1;

            if (ends && !(events[j - 1].value & 1) && weight > visitor->above)
            {
                double at =
                    (mc_double_of_key(events[j - 1].key) + mc_double_of_key(events[j].key)) / 2;

                visitor->visit(visitor, (McPeak){all->square.u + along.u + at * along.du,
                                                 all->square.v + along.v + at * along.dv, weight});
            }
            weight += (ends ? -1 : 1) * all->regions[events[j].value / 2].weight;
        }
    }
    mc_release(context, events);
    mc_release(context, swept);
}

/*
 * Visits the square's middle. Returns whether it covers every region, so that none can do better.
 */
static bool
try_middle(const Arrangement *all, McVisitor *visitor)
{
    McPeak middle = {all->square.u, all->square.v, all->sure};
    size_t covered = 0;

    for (size_t i = 0; i < all->count; i++)
    {
        size_t j = all->regions[i].first;

        while (j < all->regions[i].end && all->lines[j].limit >= all->lines[j].bend)
            j++;
        if (j < all->regions[i].end)
            continue;
        middle.weight += all->regions[i].weight;
        covered++;
    }
    if (middle.weight > visitor->above)
        visitor->visit(visitor, middle);
    return covered == all->count;
}

/* Returns whether one centre was found to cover the node's whole list. */
static bool
finish(const McPatch *patch, const McNode *node, McVisitor *visitor)
{
    McContext *context = patch->shape->context;
    Arrangement all = {.square = node->square,
                       .sure = node->sure,
                       .straight = true,
                       .list = MC_NEW(context, uint32_t, node->count),
                       .regions = MC_NEW(context, Region, node->count)};
    bool reached = true;

    for (size_t i = 0; i < node->count; i++)
        reached &= add_region(patch, &all, node->list[i]);
    mc_work(context, 200);

    bool done = try_middle(&all, visitor);

    if (!done && all.straight)
        sweep_lines(context, &all, visitor);

    /* Bend is at most three half sides, so this ends within some twenty halvings. */
    for (int quarter = 0; !done && !all.straight && quarter < 4 && is_open(context, &all, visitor);
         quarter++)
    {
        double half = all.square.half / 2;
        McNode child = {.square = {all.square.u + (quarter & 1 ? half : -half),
                                   all.square.v + (quarter & 2 ? half : -half), half},
                        .list = all.list,
                        .count = all.count,
                        .sure = all.sure};

        done = finish(patch, &child, visitor);
    }
    mc_release(context, all.list);
    mc_release(context, all.regions);
    mc_release(context, all.lines);
    return done && reached;
}

void
mc_finish(const McPatch *patch, const McNode *node, McVisitor *visitor)
{
    mc_note_use(patch->shape->context, MC_ARRANGEMENT);
    (void) finish(patch, node, visitor);
}
