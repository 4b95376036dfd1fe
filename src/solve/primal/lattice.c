/*
 * lattice.c
 *    On the Earth the projection is gnomonic. It only ever shrinks on its way to the ground, so a
 * cover stays one.
 */
#include "solve/primal/lattice.h"

#include "solve/common/tuning.h"

/* On the Earth, nor if a point is so far round that its cosine from the middle is under this. */
#define FIELD_HEIGHT_LEAST 0.9

McVertex
mc_field_place(const McField *field, size_t point)
{
    const McGrid *grid = field->problem->grid;
    const McFrame *frame = grid->source.frame;
    const McProjection *projection = &field->projection;
    McPoint row = grid->source.view->points[mc_grid_row(grid, point)];
    double at[3];

    mc_frame_map(frame, (McVertex){row.x, row.y}, at);
    if (frame->dimensions == 2)
        return (McVertex){at[0] - projection->anchor[0], at[1] - projection->anchor[1]};
    at[2] -= frame->middle_z;

    double height = mc_dot(at, projection->origin) / mc_dot(projection->origin, projection->origin);

    return height > FIELD_HEIGHT_LEAST ? (McVertex){mc_dot(at, projection->across[0]) / height,
                                                    mc_dot(at, projection->across[1]) / height}
                                       : (McVertex){INFINITY, INFINITY};
}

bool
mc_field_of(const McProblem *problem, McField *field)
{
    const McGrid *grid = problem->grid;
    const McShape *shape = problem->oracle->shape;

    if (mc_allowed_is_list(&problem->oracle->allowed) || grid->exact.count == 0)
        return false;

    McPoint middle = grid->source.view->points[mc_grid_row(grid, grid->exact.count / 2)];
    McSite site = mc_shape_site(shape, (McVertex){middle.x, middle.y});
    McExtent box = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    *field = (McField){problem, mc_projection_of_site(shape, &site), box};
    for (size_t point = 0; point < grid->exact.count; point++)
    {
        McVertex place = mc_field_place(field, point);

        box = (McExtent){MC_MIN(box.low_x, place.x), MC_MIN(box.low_y, place.y),
                         MC_MAX(box.high_x, place.x), MC_MAX(box.high_y, place.y)};
        mc_work_at(problem->context, point, 20);
    }
    field->box = box;
    return (box.high_x - box.low_x + 1) * (box.high_y - box.low_y + 1) <=
           FIELD_EMPTINESS * (double) grid->active;
}

bool
mc_field_chord(const McField *field, bool transposed, double x, double *low, double *high)
{
    const McShape *shape = field->problem->oracle->shape;
    const McMetric *metric = &shape->metric;

    if (metric->gauge != MC_GAUGE_POLYGON)
    {
        double across = metric->size[transposed];

        *high = metric->gauge == MC_GAUGE_BOX ? metric->size[!transposed]
                                              : sqrt(fmax(across * across - x * x, 0));
        *low = -*high;
        return fabs(x) <= across * (1 + LATTICE_ROUNDING);
    }
    *low = -1;
    *high = 1;
    for (size_t i = 0; i < metric->edge_count; i++)
    {
        McEdge edge = metric->edges[i];
        double up = transposed ? edge.x : edge.y,
               rest = edge.limit - (transposed ? edge.y : edge.x) * x;

        if (up > 0)
            *high = fmin(*high, rest / up);
        else if (up < 0)
            *low = fmax(*low, rest / up);
        else if (rest < -LATTICE_ROUNDING)
            return false;
    }
    mc_work(shape->context, 5 * metric->edge_count);
    return *low <= *high + LATTICE_ROUNDING;
}

McSites
mc_lattice_sites(const McField *field, McLattice lattice, bool transposed, McExtent box)
{
    const McShape *shape = field->problem->oracle->shape;
    McSites sites = {0};

    for (int64_t row = mc_floor((box.low_y - lattice.y) / lattice.rise) + 1;
         lattice.y + (double) row * lattice.rise <= box.high_y; row++)
    {
        double y = lattice.y + (double) row * lattice.rise,
               start = lattice.x + (double) row * lattice.shift;

        for (int64_t column = mc_floor((box.low_x - start) / lattice.pitch) + 1;
             start + (double) column * lattice.pitch <= box.high_x; column++)
        {
            double x = start + (double) column * lattice.pitch;
            McSite site = mc_projection_site(shape, &field->projection, transposed ? y : x,
                                             transposed ? x : y);

            mc_sites_add(shape->context, &sites, &site);
            mc_work(shape->context, 100);
        }
        mc_work(shape->context, 20);
    }
    return sites;
}
