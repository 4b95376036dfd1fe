/*
 * question.c
 *    Comparing and merging the questions of two rows.
 */
#include "aggregate/question.h"

#include <string.h>

#include "base/digits.h"

#define CHANGE_HINT "Pass a constant, or add the argument to GROUP BY."

static size_t
bytes_of(const McSize *size)
{
    return size->count * (sizeof *size->lengths + sizeof *size->ranges);
}

McSize
mc_size_create(McContext *context, McKind kind, size_t count)
{
    McSize size = {.kind = kind, .count = count};

    size.lengths = mc_allocate(context, 1, bytes_of(&size));
    size.ranges = (McExtent *) (void *) (size.lengths + count);
    return size;
}

void
mc_size_set_ranges(McSize *size)
{
    for (size_t i = 0; i < size->count; i++)
        size->ranges[i] =
            (McExtent){size->lengths[i].x - size->rounding, size->lengths[i].y - size->rounding,
                       size->lengths[i].x + size->rounding, size->lengths[i].y + size->rounding};
}

McTemplate
mc_size_template(McContext *context, const McSize *size)
{
    McTemplate made = {.kind = size->kind};

    if (size->kind == MC_POLYGON)
    {
        made.vertices = size->lengths;
        made.vertex_count = size->count;
        made.rounding = size->rounding;
    }
    else if (size->kind == MC_CIRCLE)
        made.radius = size->lengths->x;
    else
    {
        made.width = size->lengths->x;
        made.height = size->lengths->y;
    }
    mc_template_check(context, &made);
    return made;
}

McQuestion
mc_question_copy(McContext *context, const McQuestion *question)
{
    McQuestion copy = *question;

    if (question->size.count == 0)
        return copy;

    McSize room = mc_size_create(context, question->size.kind, question->size.count);

    copy.size.lengths = memcpy(room.lengths, question->size.lengths, bytes_of(&room));
    copy.size.ranges = room.ranges;
    return copy;
}

/* Written so that a NaN overlaps nothing. */
static bool
sizes_agree(const McSize *size, const McSize *other)
{
    bool agree = size->kind == other->kind && size->count == other->count;

    for (size_t i = 0; agree && i < size->count; i++)
    {
        McExtent a = size->ranges[i], b = other->ranges[i];

        agree = a.low_x <= b.high_x && b.low_x <= a.high_x && a.low_y <= b.high_y &&
                b.low_y <= a.high_y;
    }
    return agree;
}

/* Negative if the first size's first differing length is the smaller, and 0 if none differs. */
static double
compare_lengths(const McSize *size, const McSize *other)
{
    double difference = 0;

    for (size_t i = 0; difference == 0 && i < size->count; i++)
        difference = size->lengths[i].x != other->lengths[i].x
                         ? size->lengths[i].x - other->lengths[i].x
                         : size->lengths[i].y - other->lengths[i].y;
    return difference;
}

static void
merge_sizes(McContext *context, McSize *size, const McSize *other)
{
    double order = compare_lengths(other, size);

    /* It would have been refused as the first row. */
    if (order != 0)
        (void) mc_size_template(context, other);
    if (other->rounding < size->rounding || (other->rounding == size->rounding && order < 0))
    {
        size->rounding = other->rounding;
        memcpy(size->lengths, other->lengths, size->count * sizeof *size->lengths);
    }
    for (size_t i = 0; i < size->count; i++)
    {
        McExtent a = size->ranges[i], b = other->ranges[i];

        size->ranges[i] = (McExtent){MC_MAX(a.low_x, b.low_x), MC_MAX(a.low_y, b.low_y),
                                     MC_MIN(a.high_x, b.high_x), MC_MIN(a.high_y, b.high_y)};
    }
}

void
mc_state_require(McContext *context, bool condition, const char *complaint)
{
    if (!condition)
        mc_fail(context, MC_FAULT_DAMAGED, NULL, "invalid maxcov aggregate state: %s", complaint);
}

/* The smaller value is named first, so that the message does not depend on the plan. */
void
mc_question_merge(McContext *context, McQuestion *question, const McQuestion *other)
{
    mc_state_require(context, question->asked == other->asked, "it belongs to another aggregate");
    if (question->m != other->m)
        mc_fail(context, MC_FAULT_ARGUMENT, CHANGE_HINT,
                "m changes within a group, between %lld and %lld",
                (long long) MC_MIN(question->m, other->m),
                (long long) MC_MAX(question->m, other->m));
    if (question->eps != other->eps)
        mc_fail(context, MC_FAULT_ARGUMENT, CHANGE_HINT,
                "eps changes within a group, between %s and %s",
                MC_DIGITS(MC_MIN(question->eps, other->eps)),
                MC_DIGITS(MC_MAX(question->eps, other->eps)));
    if (!sizes_agree(&question->size, &other->size))
        mc_fail(context, MC_FAULT_ARGUMENT, CHANGE_HINT, "shape changes within a group");
    if (question->size.use_spheroid != other->size.use_spheroid)
        mc_fail(context, MC_FAULT_ARGUMENT, CHANGE_HINT, "use_spheroid changes within a group");
    if (question->size.count > 0)
        merge_sizes(context, &question->size, &other->size);
}
