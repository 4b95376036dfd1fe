/*
 * sweep.c
 *    The exact best box (Imai and Asano; Nandy and Bhattacharya).
 *
 * The centres that cover a point form a rectangle. A line sweeps across u, and a segment tree over
 * the rectangles' lower v sides keeps the heaviest place on it.
 */
#include "oracle/boxes/sweep.h"

#include "base/sort.h"

/* Holds differences between neighbouring places, so the heaviest place is the best prefix. */
typedef struct Branch
{
    int64_t sum, best;
} Branch;

typedef struct Rectangle
{
    uint32_t from, to; /* its first place, and the one after its last */
    int64_t weight;
} Rectangle;

static void
add(Branch *segments, size_t leaves, size_t place, int64_t weight)
{
    size_t at = leaves + place;

    segments[at].best = segments[at].sum += weight;
    for (at /= 2; at > 0; at /= 2)
    {
        Branch left = segments[2 * at], right = segments[2 * at + 1];

        segments[at] = (Branch){left.sum + right.sum, MC_MAX(left.best, left.sum + right.best)};
    }
}

static size_t
heaviest_place(const Branch *segments, size_t leaves)
{
    size_t at = 1;

    while (at < leaves)
        at = 2 * at + (segments[2 * at].best != segments[at].best);
    return at - leaves;
}

/*
 * Writes each rectangle's sides as events, valued twice its number, plus one for an upper side.
 * Lower sides come first, so a stable sort opens before it closes. Returns the rectangles.
 */
static size_t
list_sides(const McTileTree *tree, const McNode *node, Rectangle *rectangles, McPair *sides[2])
{
    const McShape *shape = tree->shape;
    size_t count = 0;

    for (size_t i = 0; i < node->count; i++)
    {
        double reach[4];

        (void) shape->geometry->lines(shape, &tree->projection, node->square,
                                      mc_tree_row(tree, node->list[i]), tree->weighing.predicate,
                                      tree->oracle->lines);
        for (int side = 0; side < 4; side++)
            reach[side] = fmin(tree->oracle->lines[side].limit +
                                   MC_SEARCH_SLACKS * tree->oracle->lines[side].slack,
                               node->square.half);
        mc_work(shape->context, 50);
        if (-reach[0] > reach[1] || -reach[2] > reach[3])
            continue;
        for (size_t axis = 0; axis < 2; axis++)
        {
            sides[axis][count] = (McPair){mc_key_of_double(-reach[2 * axis]), 2 * count};
            sides[axis][node->count + count] =
                (McPair){mc_key_of_double(reach[2 * axis + 1]), 2 * count + 1};
        }
        rectangles[count++].weight = mc_tree_weight(tree, node->list[i]);
    }
    for (size_t axis = 0; axis < 2; axis++)
    {
        memmove(sides[axis] + count, sides[axis] + node->count, count * sizeof(McPair));
        mc_sort_pairs(shape->context, sides[axis], 2 * count);
    }
    return count;
}

/* A place is a gap between an opening side and the closing one right after it. */
static size_t
number_places(const McPair *sides, size_t count, Rectangle *rectangles, double *places)
{
    uint32_t place_count = 0;

    for (size_t i = 0; i < 2 * count; i++)
    {
        Rectangle *rectangle = &rectangles[sides[i].value / 2];

        if (!(sides[i].value & 1))
        {
            rectangle->from = place_count;
            continue;
        }
        if (!(sides[i - 1].value & 1))
            places[place_count++] =
                (mc_double_of_key(sides[i - 1].key) + mc_double_of_key(sides[i].key)) / 2;
        rectangle->to = place_count;
    }
    return place_count;
}

McPeak
mc_sweep(const McTileTree *tree, const McNode *node)
{
    McContext *context = tree->shape->context;
    Rectangle *rectangles = MC_NEW(context, Rectangle, node->count);
    McPair *sides[2] = {MC_NEW(context, McPair, 2 * node->count),
                        MC_NEW(context, McPair, 2 * node->count)};
    double *places = MC_NEW(context, double, node->count);
    size_t count = list_sides(tree, node, rectangles, sides);
    size_t place_count = number_places(sides[1], count, rectangles, places), leaves = 1, height = 1;
    McPeak peak = {0, 0, 0};

    mc_note_use(context, MC_BOX_SWEEP);
    for (; leaves <= place_count; leaves *= 2)
        height++;
    mc_release(context, sides[1]);

    Branch *segments = MC_NEW_ZERO(context, Branch, 2 * leaves);

    for (size_t i = 0; i < 2 * count; i++)
    {
        const Rectangle *rectangle = &rectangles[sides[0][i].value / 2];
        bool closes = sides[0][i].value & 1;

        if (closes && segments[1].best > peak.weight)
            peak = (McPeak){
                (mc_double_of_key(sides[0][i - 1].key) + mc_double_of_key(sides[0][i].key)) / 2,
                places[heaviest_place(segments, leaves)], segments[1].best};
        add(segments, leaves, rectangle->from, closes ? -rectangle->weight : rectangle->weight);
        add(segments, leaves, rectangle->to, closes ? rectangle->weight : -rectangle->weight);
        mc_work(context, 4 * height);
    }
    mc_release(context, rectangles);
    mc_release(context, sides[0]);
    mc_release(context, places);
    mc_release(context, segments);
    return (McPeak){node->square.u + peak.u, node->square.v + peak.v, node->sure + peak.weight};
}
