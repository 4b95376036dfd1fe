/*
 * partition.c
 *    A nearly best box in O(n log(1/eps) + 1/eps^2): section 3.2 of the paper.
 *
 * Lines are drawn through points until the weight strictly between neighbouring lines is at most
 * `slab`. Only boxes with a corner on two lines are tried, and each counts just the small cells
 * that it holds whole. Shrinking any box to the lines inside it loses at most four slabs.
 */
#include "oracle/boxes/partition.h"

#include "base/random.h"
#include "base/sort.h"

#include "shapes/plane.h"

typedef struct Mark
{
    double at;
    uint32_t spot;
} Mark;

/* The lines across one axis. Slot 2i + 1 is line i itself; the even slots lie between lines. */
typedef struct Ruling
{
    const McTileTree *tree;
    int64_t slab, heaviest_slab;
    Mark *marks;     /* end up ordered by slot */
    uint32_t *slots; /* of each spot */
    double *lines;
    size_t line_count, line_capacity;
    uint64_t random;
} Ruling;

/* Marks below the pivot, then those at it, then those above. */
typedef struct Cut
{
    size_t below, through;
    int64_t below_weight, through_weight;
} Cut;

static Cut
cut_at(Ruling *ruling, size_t first, size_t end, double pivot)
{
    Mark *marks = ruling->marks;
    Cut cut = {first, first, 0, 0};

    while (cut.through < end)
    {
        Mark mark = marks[cut.through];

        mc_work(ruling->tree->shape->context, 5);
        if (mark.at > pivot)
        {
            marks[cut.through] = marks[--end];
            marks[end] = mark;
            continue;
        }
        cut.through_weight += mc_tree_weight(ruling->tree, mark.spot);
        if (mark.at < pivot)
        {
            cut.below_weight += mc_tree_weight(ruling->tree, mark.spot);
            marks[cut.through] = marks[cut.below];
            marks[cut.below++] = mark;
        }
        cut.through++;
    }
    return cut;
}

/* Cuts at the weighted median, by quickselect. */
static Cut
cut_at_median(Ruling *ruling, size_t first, size_t end, int64_t weight)
{
    for (int64_t passed = 0;;)
    {
        Cut cut = cut_at(ruling, first, end,
                         ruling->marks[first + mc_random(&ruling->random) % (end - first)].at);

        cut.below_weight += passed;
        cut.through_weight += passed;
        if (cut.below_weight > weight / 2 && cut.below > first)
            end = cut.below;
        else if (weight - cut.through_weight > weight / 2 && cut.through < end)
        {
            first = cut.through;
            passed = cut.through_weight;
        }
        else
            return cut;
    }
}

static void
assign_slot(Ruling *ruling, size_t first, size_t end, size_t slot)
{
    for (size_t i = first; i < end; i++)
        ruling->slots[ruling->marks[i].spot] = (uint32_t) slot;
}

/* The paper's Algorithm 2. The weight halves each time, so the depth is below 64. */
static void
draw_lines(Ruling *ruling, size_t first, size_t end, int64_t weight)
{
    if (weight <= ruling->slab || first == end)
    {
        ruling->heaviest_slab = MC_MAX(ruling->heaviest_slab, weight);
        assign_slot(ruling, first, end, 2 * ruling->line_count);
        return;
    }

    Cut cut = cut_at_median(ruling, first, end, weight);

    draw_lines(ruling, first, cut.below, cut.below_weight);
    assign_slot(ruling, cut.below, cut.through, 2 * ruling->line_count + 1);
    MC_RESERVE(ruling->tree->shape->context, ruling->lines, ruling->line_capacity,
               ruling->line_count + 1);
    ruling->lines[ruling->line_count++] = ruling->marks[cut.below].at;
    draw_lines(ruling, cut.through, end, weight - cut.through_weight);
}

static Ruling
rule(const McTileTree *tree, int axis, int64_t slab)
{
    McContext *context = tree->shape->context;
    Ruling ruling = {.tree = tree,
                     .slab = slab,
                     .marks = MC_NEW(context, Mark, tree->count),
                     .slots = MC_NEW(context, uint32_t, tree->count)};

    for (uint32_t spot = 0; spot < tree->count; spot++)
    {
        McVertex offset = mc_plane_offset(tree->shape, &tree->projection, (McSquare){0, 0, 0},
                                          mc_tree_row(tree, spot));

        ruling.marks[spot] = (Mark){axis ? offset.y : offset.x, spot};
        mc_work(context, 10);
    }
    draw_lines(&ruling, 0, tree->count, tree->total);
    return ruling;
}

/* Given the weight in each slot, finds the heaviest span from one line to those within `side`. */
static int64_t
slide(const Ruling *ruling, const int64_t *slots, double side, size_t *best_line)
{
    int64_t sum = 0, best = -1;

    for (size_t line = 0, next = 0; line < ruling->line_count; line++)
    {
        for (; next < ruling->line_count && ruling->lines[next] - ruling->lines[line] <= side;
             next++)
            sum += slots[2 * next] + slots[2 * next + 1];
        sum -= slots[2 * line];
        if (sum > best)
        {
            best = sum;
            *best_line = line;
        }
        sum -= slots[2 * line + 1];
    }
    return best;
}

McPeak
mc_partition(const McTileTree *tree, int64_t slab, int64_t *bound)
{
    McContext *context = tree->shape->context;
    Ruling columns = rule(tree, 0, slab), rows = rule(tree, 1, slab);
    McVertex slack = mc_shape_slack(tree->shape, tree->projection.home);
    double half = tree->shape->radius * (1 + MC_SEARCH_SLACKS * slack.x);
    double half_up = tree->shape->radius * (1 + MC_SEARCH_SLACKS * slack.y);
    int64_t *sums = MC_NEW_ZERO(context, int64_t, 2 * rows.line_count + 1);
    McPeak peak = {0, 0, 0};

    mc_note_use(context, MC_PARTITION);

    /* `sums` holds, by row slot, the marks from `left` up to `right`: one box's columns. */
    for (size_t line = 0, last = 0, left = 0, right = 0;
         line < columns.line_count && rows.line_count > 0; line++)
    {
        const Mark *marks = columns.marks;
        size_t row = 0, before = left + right;

        while (last + 1 < columns.line_count &&
               columns.lines[last + 1] - columns.lines[line] <= 2 * half)
            last++;
        for (; right < tree->count && columns.slots[marks[right].spot] <= 2 * last + 1; right++)
            sums[rows.slots[marks[right].spot]] += mc_tree_weight(tree, marks[right].spot);
        for (; columns.slots[marks[left].spot] <= 2 * line; left++)
            sums[rows.slots[marks[left].spot]] -= mc_tree_weight(tree, marks[left].spot);

        int64_t weight = slide(&rows, sums, 2 * half_up, &row);

        if (weight > peak.weight)
            peak = (McPeak){columns.lines[line] + half, rows.lines[row] + half_up, weight};
        mc_work(context, 3 * rows.line_count + 5 * (left + right - before));
    }
    *bound = MC_MIN(peak.weight + 2 * (columns.heaviest_slab + rows.heaviest_slab), tree->total);
    for (int axis = 0; axis < 2; axis++)
    {
        Ruling *ruling = axis ? &rows : &columns;

        mc_release(context, ruling->marks);
        mc_release(context, ruling->slots);
        mc_release(context, ruling->lines);
    }
    mc_release(context, sums);
    return peak;
}
