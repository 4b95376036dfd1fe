/*
 * plan.c
 *    A plan as bytes, in the format of docs/format.md.
 */
#include "passes/plan.h"

#include <math.h>

#define PLAN_VERSION 1

#define VERTEX_BYTES 16
#define OUTLINE_BYTES 64
#define PATCH_BYTES_LEAST 3

McScaling
mc_scaling_for(int scale)
{
    return (McScaling){ldexp(1, scale / 2), ldexp(1, scale - scale / 2)};
}

static void
write_vertices(McWriter *writer, const McVertex *vertices, size_t count)
{
    mc_write_number(writer, count);
    for (size_t i = 0; i < count; i++)
        mc_write_vertex(writer, vertices[i]);
}

static const McVertex *
read_vertices(McCursor *cursor, size_t *count)
{
    *count = mc_read_count(cursor, VERTEX_BYTES);

    McVertex *vertices = MC_NEW(cursor->context, McVertex, *count);

    for (size_t i = 0; i < *count; i++)
        vertices[i] = mc_read_vertex(cursor);
    return vertices;
}

static void
write_shapes(McWriter *writer, const McPlan *plan)
{
    const McTemplate *shape = &plan->shape;

    mc_write_number(writer, shape->kind);
    mc_write_vertex(writer, (McVertex){shape->width, shape->height});
    mc_write_vertex(writer, (McVertex){shape->radius, shape->rounding});
    mc_write_vertex(writer, (McVertex){shape->equatorial_radius, shape->polar_radius});
    write_vertices(writer, shape->vertices, shape->vertex_count);
    write_vertices(writer, plan->existing, plan->existing_count);
    mc_write_number(writer, plan->outline_count);
    for (size_t i = 0; i < plan->outline_count; i++)
    {
        const McOutline *outline = &plan->outlines[i];

        mc_write_vertex(writer, outline->center);
        mc_write_extent(writer, outline->box);
        mc_write_vertex(writer, (McVertex){outline->radius, outline->scale});
    }
}

static void
read_shapes(McCursor *cursor, McPlan *plan)
{
    McTemplate *shape = &plan->shape;

    shape->kind = (McKind) mc_read_number(cursor, MC_CAP);
    shape->width = mc_read_double(cursor);
    shape->height = mc_read_double(cursor);
    shape->radius = mc_read_double(cursor);
    shape->rounding = mc_read_double(cursor);
    shape->equatorial_radius = mc_read_double(cursor);
    shape->polar_radius = mc_read_double(cursor);
    shape->vertices = read_vertices(cursor, &shape->vertex_count);
    mc_wire_require(cursor, shape->rounding >= 0, "a number is out of range");
    mc_template_check(cursor->context, shape);
    plan->existing = read_vertices(cursor, &plan->existing_count);
    plan->outline_count = mc_read_count(cursor, OUTLINE_BYTES);

    McOutline *outlines = MC_NEW(cursor->context, McOutline, plan->outline_count);

    plan->outlines = outlines;
    for (size_t i = 0; i < plan->outline_count; i++)
    {
        outlines[i].center = mc_read_vertex(cursor);
        outlines[i].box = mc_read_extent(cursor);
        outlines[i].radius = mc_read_double(cursor);
        outlines[i].scale = mc_read_double(cursor);
    }
}

static void
write_selection(McWriter *writer, const McPixelSet *set)
{
    mc_write_number(writer, (uint64_t) set->shift);
    mc_write_number(writer, set->patches.count);
    for (size_t i = 0; i < set->patches.count; i++)
    {
        mc_write_patch(writer, set->patches.addresses[i]);
        mc_write_number(writer, ~set->members[i].bits); /* most are full */
    }
}

static void
read_selection(McCursor *cursor, McPixelSet *set)
{
    set->shift = (int) mc_read_number(cursor, MC_SHIFT_MOST);

    size_t count = mc_read_count(cursor, PATCH_BYTES_LEAST);

    mc_wire_require(cursor, count <= MC_PATCHES_MOST, "it has too many patches");
    for (size_t i = 0; i < count; i++)
    {
        McAddress patch = mc_read_patch(cursor, set->shift);

        mc_wire_require(cursor, mc_cell_map_find(&set->patches, patch) == MC_NONE,
                        "a patch is listed twice");
        mc_pixel_set_add(cursor->context, set, patch, ~mc_read_number(cursor, UINT64_MAX));
    }
}

void
mc_plan_write(McWriter *writer, const McPlan *plan)
{
    mc_write_number(writer, PLAN_VERSION);
    mc_write_number(writer, plan->surveys);
    mc_write_number(writer, plan->hashes);
    for (int i = 0; i < 4; i++)
        mc_write_double(writer, plan->lattice.forward[i / 2][i % 2]);
    mc_write_signed(writer, plan->scale);
    mc_write_number(writer, plan->selects);
    write_selection(writer, &plan->selection);
    mc_write_number(writer, (uint64_t) plan->split);
    mc_write_number(writer, plan->detail.rows);
    mc_write_number(writer, plan->detail.places);
    mc_write_number(writer, plan->detail.patches);
    mc_write_number(writer, (uint64_t) plan->detail.shift);
    write_shapes(writer, plan);
}

McPlan
mc_plan_read(McCursor *cursor)
{
    McPlan plan = {0};

    mc_wire_require(cursor, mc_read_number(cursor, UINT64_MAX) == PLAN_VERSION,
                    "it is from another version of maxcov");
    plan.surveys = mc_read_number(cursor, 1);
    plan.hashes = mc_read_number(cursor, 1);
    for (int i = 0; i < 4; i++)
        plan.lattice.forward[i / 2][i % 2] = mc_read_double(cursor);
    plan.scale = (int) mc_read_signed(cursor, MC_SCALE_MOST);
    plan.selects = mc_read_number(cursor, 1);
    read_selection(cursor, &plan.selection);
    plan.split = (int) mc_read_number(cursor, MC_SPLIT_MOST);
    plan.detail.rows = mc_read_number(cursor, UINT32_MAX);
    plan.detail.places = mc_read_number(cursor, INT32_MAX / 2);
    plan.detail.patches = mc_read_number(cursor, MC_PATCHES_MOST);
    plan.detail.shift = (int) mc_read_number(cursor, MC_SHIFT_MOST);
    mc_wire_require(cursor, plan.split || plan.detail.patches >= MC_PATCHES_LEAST,
                    "it allows too few patches");
    mc_wire_require(cursor,
                    plan.selection.count == 0 ||
                        (plan.split <= plan.selection.shift &&
                         plan.selection.count <= MC_SUBPIXELS_MOST >> 2 * plan.split),
                    "its pixels cannot be split so finely");
    read_shapes(cursor, &plan);
    return plan;
}

void
mc_plan_release(McContext *context, McPlan *plan)
{
    mc_pixel_set_release(context, &plan->selection);
    mc_release(context, (void *) plan->shape.vertices);
    mc_release(context, (void *) plan->existing);
    mc_release(context, (void *) plan->outlines);
}
