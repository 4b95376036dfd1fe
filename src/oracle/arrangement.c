/*
 * arrangement.c
 *    The exact end of the search, where single precision or subdivision has run out.
 *
 * Lattices and co-circular points put many boundaries through one spot, which no subdivision
 * separates. But in a small enough square every boundary is straight to within the slack, so the
 * centres that cover a point are cut out by half-planes. The best region of such an arrangement
 * has an edge on one of the lines, and a sweep along each line finds it. A square in which some
 * boundary still bends is quartered first. The cost is O(n^2 log n) in the undecided points.
 *
 * Two tangent circles stay close for a long way, and quartering would follow them all along it. So
 * a few bent boundaries are also swept twice, as lines just inside them and as lines just outside.
 * If the inner lines leave every set that the outer ones do, the bend makes no difference.
 *
 * Where a border cuts the square, a face is all allowed, all forbidden, or meets the border. So the
 * border's edges are swept too. Part of an edge may be forbidden by another polygon, and then its
 * crossings with the other edges are tried.
 */
#include "oracle/arrangement.h"

#include "base/sort.h"

/* A square with more of a region's edges is quartered, down to this half side. */
#define FEW_EDGES 12
#define EDGES_HALF_LEAST 1e-8

/* Lines this close, in slacks, are one line: it keeps a line from cutting off its own twin. */
#define TWIN_SLACKS 0.01

/* The subsets of so many regions are the bits of one word. */
_Static_assert(MC_FEW_UNDECIDED <= 6, "too many subsets");

/* A point that some of the square's centres cover. */
typedef struct Region
{
    size_t first, end; /* its lines that cut the square */
    int64_t weight;
} Region;

typedef struct Arrangement
{
    const McTileTree *tree;
    bool cut;
    bool refused, whole; /* a peak was forbidden; one that was not covers every point */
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
add_region(const McTileTree *tree, Arrangement *all, uint32_t spot)
{
    const McShape *shape = tree->shape;
    size_t count =
        shape->geometry->lines(shape, &tree->projection, all->square, mc_tree_row(tree, spot),
                               tree->weighing.predicate, tree->oracle->lines);
    Region region = {all->line_count, all->line_count, mc_tree_weight(tree, spot)};
    bool straight = true;

    mc_work(shape->context, 30 + 5 * count);
    MC_RESERVE(shape->context, all->lines, all->line_capacity, all->line_count + count);
    for (size_t i = 0; i < count; i++)
    {
        McLine line = tree->oracle->lines[i];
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

/* With few regions, a bit for the subset that has these bits. */
static inline uint64_t
bit_of_set(uint64_t regions)
{
    return UINT64_C(1) << regions % 64;
}

/* The place is from the square's middle. */
static void
visit(Arrangement *all, McVisitor *visitor, double u, double v, int64_t weight)
{
    McPeak peak = {all->square.u + u, all->square.v + v, weight};

    if (all->cut &&
        mc_region_rule_judge(&all->tree->oracle->allowed.rules->regions, &all->tree->projection,
                             (McSquare){peak.u, peak.v, 0}) == MC_BEYOND)
    {
        all->refused = true;
        return;
    }
    all->whole |= weight == all->sure + all->undecided;
    visitor->visit(visitor, peak);
}

/* Finds the local peaks that are above the visitor's weight, and returns the bits of their sets. */
static uint64_t
sweep_events(Arrangement *all, const Stretch *along, McPair *events, size_t count,
             McVisitor *visitor, bool visiting)
{
    McContext *context = all->tree->shape->context;
    int64_t weight = all->sure;
    uint64_t sets = 0, regions = 0;

    mc_sort_pairs(context, events, count);
    mc_work(context, 40 + 6 * all->line_count);
    for (size_t j = 0; j < count; j++)
    {
        bool ends = events[j].value & 1;

        if (ends && !(events[j - 1].value & 1) && weight > visitor->above)
        {
            double at = (mc_double_of_key(events[j - 1].key) + mc_double_of_key(events[j].key)) / 2;

            sets |= bit_of_set(regions);
            if (visiting)
                visit(all, visitor, along->u + at * along->du, along->v + at * along->dv, weight);
        }
        weight += (ends ? -1 : 1) * all->regions[events[j].value / 2].weight;
        regions ^= UINT64_C(1) << events[j].value / 2 % 64;
    }
    return sets;
}

/* Room for the sweeps of one square. */
typedef struct Sweep
{
    McPair *events;
    bool *swept;
} Sweep;

static void
sweep_segment(Arrangement *all, McSegment segment, double low, double high, Sweep sweep,
              McVisitor *visitor)
{
    Stretch along = {segment.u, segment.v, segment.du, segment.dv, low, high};
    size_t count = list_events(all, &along, sweep.swept, sweep.events);

    (void) sweep_events(all, &along, sweep.events, count, visitor, true);
    if (count == 0 && all->sure > visitor->above)
        visit(all, visitor, along.u + (low + high) / 2 * along.du,
              along.v + (low + high) / 2 * along.dv, all->sure);
}

static void
sweep_border(McContext *context, Arrangement *all, const McSegments *border, McVisitor *visitor)
{
    Sweep sweep = {MC_NEW(context, McPair, 2 * all->count),
                   MC_NEW_ZERO(context, bool, all->line_count)};

    mc_note_use(context, MC_BORDER_SWEEP);
    for (size_t i = 0; i < border->count && !all->whole && is_open(context, all, visitor); i++)
    {
        McSegment own = border->segments[i];

        all->refused = false;
        sweep_segment(all, own, 0, 1, sweep, visitor);
        for (int end = 0; end < 2 && all->refused; end++)
            sweep_segment(all, own, end, end, sweep, visitor);
        for (size_t j = 0; j < border->count && all->refused && is_open(context, all, visitor); j++)
        {
            McSegment other = border->segments[j];
            double turn = own.du * other.dv - own.dv * other.du;
            double at = ((other.u - own.u) * other.dv - (other.v - own.v) * other.du) / turn;

            if (turn != 0 && at > 0 && at < 1)
                sweep_segment(all, own, at, at, sweep, visitor);

            /* An edge that runs along this one changes what is allowed where it ends. */
            for (int end = 0; end < 2; end++)
                sweep_segment(all, other, end, end, sweep, visitor);
        }
    }
    mc_release(context, sweep.events);
    mc_release(context, sweep.swept);
}

/* Returns the bits of the sets at the peaks. */
static uint64_t
sweep_lines(McContext *context, Arrangement *all, McVisitor *visitor, bool visiting)
{
    uint64_t sets = 0;
    McPair *events = MC_NEW(context, McPair, 2 * all->count);
    bool *swept = MC_NEW_ZERO(context, bool, all->line_count);

    for (size_t i = 0; i < all->line_count && is_open(context, all, visitor); i++)
    {
        if (swept[i] || (all->lines[i].x == 0 && all->lines[i].y == 0))
            continue;

        Stretch along = stretch_of(all, &all->lines[i]);
        size_t count = along.low <= along.high ? list_events(all, &along, swept, events) : 0;

        sets |= sweep_events(all, &along, events, count, visitor, visiting);
    }
    mc_release(context, events);
    mc_release(context, swept);
    return sets;
}

/* The weight at the square's middle, with each line moved out by `bends` times its bend. */
static int64_t
weigh_middle(const Arrangement *all, double bends, uint64_t *regions, bool *whole)
{
    int64_t weight = all->sure;

    *regions = 0;
    *whole = true;
    for (size_t i = 0; i < all->count; i++)
    {
        size_t j = all->regions[i].first;

        while (j < all->regions[i].end && all->lines[j].limit + bends * all->lines[j].bend >= 0)
            j++;
        *whole &= j == all->regions[i].end;
        if (j < all->regions[i].end)
            continue;
        weight += all->regions[i].weight;
        *regions |= UINT64_C(1) << i % 64;
    }
    return weight;
}

static void
move_lines(Arrangement *all, double bends)
{
    for (size_t i = 0; i < all->line_count; i++)
        all->lines[i].limit += bends * all->lines[i].bend;
}

/*
 * Visits what the inner lines leave. Returns whether that, with the set already visited at the
 * middle, holds all that the outer lines leave.
 */
static bool
sweep_both_sides(McContext *context, Arrangement *all, McVisitor *visitor, uint64_t middle)
{
    uint64_t inner = bit_of_set(middle), outer;
    bool whole;

    move_lines(all, -1);
    inner |= sweep_lines(context, all, visitor, true);
    move_lines(all, 2);
    outer = sweep_lines(context, all, visitor, false);
    if (weigh_middle(all, 0, &middle, &whole) > visitor->above)
        outer |= bit_of_set(middle);
    for (; inner; inner &= inner - 1)
        for (uint64_t sets = outer; sets; sets &= sets - 1)
            if ((__builtin_ctzll(sets) & ~__builtin_ctzll(inner)) == 0)
                outer &= ~(sets & -sets);
    return outer == 0;
}

/* Returns false if the square has to be quartered first. */
static bool
solve_cut_square(McContext *context, Arrangement *all, McVisitor *visitor)
{
    const McTileTree *tree = all->tree;
    bool small = all->square.half < fmax(EDGES_HALF_LEAST, tree->projection.band / 1024);
    McSegments border = {0};
    bool simple = all->straight &&
                  mc_region_rule_segments(&tree->oracle->allowed.rules->regions, &tree->projection,
                                          all->square, small ? SIZE_MAX : FEW_EDGES, &border);

    if (simple)
    {
        (void) sweep_lines(context, all, visitor, true);
        sweep_border(context, all, &border, visitor);
    }
    mc_release(context, border.segments);
    return simple;
}

/* Returns whether one centre was found to cover the node's whole list. */
static bool
solve_square(const McTileTree *tree, const McNode *node, McVisitor *visitor)
{
    McContext *context = tree->shape->context;
    McSide side = node->cut ? mc_region_rule_judge(&tree->oracle->allowed.rules->regions,
                                                   &tree->projection, node->square)
                            : MC_WITHIN;

    if (side == MC_BEYOND)
        return false;

    Arrangement all = {.tree = tree,
                       .cut = side == MC_BORDER,
                       .square = node->square,
                       .sure = node->sure,
                       .straight = true,
                       .list = MC_NEW(context, uint32_t, node->count),
                       .regions = MC_NEW(context, Region, node->count)};
    bool reached = true;

    for (size_t i = 0; i < node->count; i++)
        reached &= add_region(tree, &all, node->list[i]);
    mc_work(context, 200);

    uint64_t regions;
    bool done;
    int64_t middle = weigh_middle(&all, -1, &regions, &done);
    bool settled;

    if (middle > visitor->above)
        visit(&all, visitor, 0, 0, middle);
    if (all.cut)
    {
        settled = all.whole || !is_open(context, &all, visitor) ||
                  solve_cut_square(context, &all, visitor);
        done = all.whole;
    }
    else
    {
        if (!done && all.straight)
            (void) sweep_lines(context, &all, visitor, true);
        settled = done || all.straight ||
                  (all.count <= MC_FEW_UNDECIDED && mc_uses(context, MC_TWO_SIDED_SWEEP) &&
                   sweep_both_sides(context, &all, visitor, regions));
    }

    /* Bend is at most three half sides, so this ends within some twenty halvings. */
    for (int quarter = 0; !done && !settled && quarter < 4 && is_open(context, &all, visitor);
         quarter++)
    {
        double half = all.square.half / 2;
        McNode child = {.square = {all.square.u + (quarter & 1 ? half : -half),
                                   all.square.v + (quarter & 2 ? half : -half), half},
                        .list = all.list,
                        .count = all.count,
                        .sure = all.sure,
                        .cut = all.cut};

        done = solve_square(tree, &child, visitor);
    }
    mc_release(context, all.list);
    mc_release(context, all.regions);
    mc_release(context, all.lines);
    return done && reached;
}

void
mc_arrangement_visit(const McTileTree *tree, const McNode *node, McVisitor *visitor)
{
    mc_note_use(tree->shape->context, MC_ARRANGEMENT);
    (void) solve_square(tree, node, visitor);
}
