/*
 * easing.c
 *    Part of the way to the best centre will usually do. Failing that, the site slides along a
 * border.
 */
#include "solve/primal/easing.h"

/* Projections onto the sides that points are outside. An exact fit takes one or two. */
#define TIGHTENING_ROUNDS 8

/* The steps towards a forbidden centre: half of the way, and then each a quarter of the last. */
#define APPROACHES 8

/* In cells, how far a site slides along a border; the part of that in a short slide; and the most
 * edges. */
#define SLIDING_REACH 1e-3
#define SLIDING_SHORT 0.02
#define SLIDING_EDGES 16

/* The nearest site that has the rows inside it, where they may be a few slacks outside. */
static McSite
tighten(const McEasing *easing, const McSite *site)
{
    const McShape *shape = easing->oracle->shape;
    McProjection projection = mc_projection_of_site(shape, site);
    double u = 0, v = 0;
    bool moved = true;

    for (int round = 0; moved && round < TIGHTENING_ROUNDS; round++)
    {
        moved = false;
        for (size_t i = 0; i < easing->count; i++)
        {
            size_t lines =
                shape->geometry->lines(shape, &projection, (McSquare){0, 0, projection.band},
                                       easing->rows[i], MC_INSIDE, easing->oracle->lines);

            for (const McLine *line = easing->oracle->lines; line < easing->oracle->lines + lines;
                 line++)
            {
                double excess = line->x * u + line->y * v - line->limit;
                double norm = line->x * line->x + line->y * line->y;

                if (excess <= line->slack / 2 || norm == 0)
                    continue;
                u -= excess / norm * line->x;
                v -= excess / norm * line->y;
                moved = true;
            }
            mc_work(shape->context, 30 + 5 * lines);
        }
    }
    return u == 0 && v == 0 ? *site : mc_projection_site(shape, &projection, u, v);
}

/* In cells: how far inside the shape the outermost row is. */
static double
margin_of(const McEasing *easing, const McSite *site)
{
    const McShape *shape = easing->oracle->shape;
    McProjection projection = mc_projection_of_site(shape, site);
    double least = INFINITY;

    for (size_t i = 0; i < easing->count; i++)
    {
        size_t lines = shape->geometry->lines(shape, &projection, (McSquare){0, 0, 0},
                                              easing->rows[i], MC_INSIDE, easing->oracle->lines);

        for (size_t j = 0; j < lines; j++)
            least = MC_MIN(least, easing->oracle->lines[j].limit);
        mc_work(shape->context, 30 + 5 * lines);
    }
    return least;
}

/* On each edge nearby it tries the ends and the place nearest to the best centre, and a short way
 * to each. */
static McSite
slide(const McEasing *easing, McSite site, const McSite *best)
{
    const McShape *shape = easing->oracle->shape;
    McRules *rules = easing->oracle->allowed.rules;
    McProjection projection = mc_projection_of_site(shape, &site);
    McSegments border = {0};
    double aim[3], margin = margin_of(easing, &site);

    for (int axis = 0; axis < 3; axis++)
        aim[axis] = best->at[axis] - site.at[axis];
    if (shape->frame.dimensions == 3)
        memcpy(aim,
               (double[3]){mc_dot(aim, projection.across[0]), mc_dot(aim, projection.across[1]), 0},
               sizeof aim);
    (void) mc_region_rule_segments(&rules->regions, &projection, (McSquare){0, 0, SLIDING_REACH},
                                   SLIDING_EDGES, &border);
    for (size_t i = 0; i < border.count; i++)
    {
        McSegment edge = border.segments[i];
        double square = edge.du * edge.du + edge.dv * edge.dv;
        double nearest =
            square > 0 ? ((aim[0] - edge.u) * edge.du + (aim[1] - edge.v) * edge.dv) / square : 0;
        double along[] = {fmin(fmax(nearest, 0), 1), 0, 1};

        for (int trial = 0; trial < 6; trial++)
        {
            double part = trial < 3 ? 1 : SLIDING_SHORT;
            McSite moved =
                mc_projection_site(shape, &projection, part * (edge.u + along[trial % 3] * edge.du),
                                   part * (edge.v + along[trial % 3] * edge.dv));
            double own = mc_rules_pull(rules, &moved, easing->others) ? margin_of(easing, &moved)
                                                                      : -INFINITY;

            site = own > margin ? moved : site;
            margin = MC_MAX(margin, own);
        }
    }
    mc_release(shape->context, border.segments);
    return site;
}

McSite
mc_ease(const McEasing *easing, const McSite *site, const McSite *best)
{
    McRules *rules = easing->oracle->allowed.rules;

    /* Part of the way is not enough for points that fit the shape exactly. */
    McSite tight = tighten(easing, site);

    if (!mc_rules_pull(rules, &tight, easing->others))
        tight = *site;
    for (int step = 0; step < APPROACHES; step++)
    {
        McSite trial =
            mc_site_between(easing->oracle->shape, &tight, best->center, ldexp(0.5, -2 * step));

        if (mc_rules_admit(rules, &trial, easing->others))
            return trial;
    }
    return slide(easing, tight, best);
}
