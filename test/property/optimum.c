/*
 * optimum.c
 *    Candidate enumeration and integer programming.
 *
 * The centres from which a convex shape covers a given set form a convex region. Unless the set is
 * one place, that region has a corner, where the boundary passes through two points or twice
 * through one. Trying all such centres therefore finds every largest set.
 */
#include "optimum.h"

#include <glpk.h>
#include <math.h>
#include <stdlib.h>

#include "recount.h"

/* The flattening changes no distance by more than this fraction. */
#define SPHEROID_MARGIN 0.01

#define MOST_EDGES 16

/* The side of an edge on which dot(normal, offset from the centre) is at most 1. */
typedef struct Edges
{
    Vector normals[MOST_EDGES];
    size_t count;
} Edges;

static uint64_t
bit(size_t index)
{
    return UINT64_C(1) << index;
}

static void
add_set(Coverable *coverable, uint64_t set)
{
    size_t kept = 0;

    set &= ~coverable->existing;
    for (size_t i = 0; i < coverable->count; i++)
        if ((set & ~coverable->sets[i]) == 0)
            return;
    for (size_t i = 0; i < coverable->count; i++)
        if (coverable->sets[i] & ~set)
            coverable->sets[kept++] = coverable->sets[i];
    if (kept == OPTIMUM_MOST_SETS)
        abort();
    coverable->sets[kept] = set;
    coverable->count = kept + 1;
}

static McVertex
place_of(McView points, size_t index)
{
    return (McVertex){points.points[index].x, points.points[index].y};
}

static uint64_t
set_at(const McRequest *request, McVertex center)
{
    McOutline outline = outline_at(&request->shape, center);
    uint64_t set = 0;

    for (size_t i = 0; i < request->points.count; i++)
        if (outline_contains(&request->shape, &outline, place_of(request->points, i)))
            set |= bit(i);
    return set;
}

static Edges
edges_of(const McTemplate *shape)
{
    long double x = 2.0L / shape->width, y = 2.0L / shape->height;
    Edges edges = {.count = 0};

    if (shape->kind == MC_BOX)
        return (Edges){{{x, 0, 0}, {-x, 0, 0}, {0, y, 0}, {0, -y, 0}}, 4};
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        Vector from = polygon_corner(shape, i);
        Vector to = polygon_corner(shape, (i + 1) % shape->vertex_count);
        long double area = vector_cross(from, to).z;

        if (from.x != to.x || from.y != to.y)
            edges.normals[edges.count++] =
                (Vector){(to.y - from.y) / area, (from.x - to.x) / area, 0};
    }
    return edges;
}

static bool
within_edges(const Edges *edges, Vector offset, double slack)
{
    for (size_t i = 0; i < edges->count; i++)
        if (vector_dot(edges->normals[i], offset) > 1.0L + slack)
            return false;
    return true;
}

/* Puts one edge through the origin and another through `other`, in every way. */
static void
add_polygons(Coverable *coverable, const Edges *edges, const Vector *offsets, Vector other,
             double slack)
{
    for (size_t pair = 0; pair < edges->count * edges->count; pair++)
    {
        Vector u = edges->normals[pair / edges->count], v = edges->normals[pair % edges->count];
        long double determinant = vector_cross(u, v).z, level = vector_dot(v, other) - 1;

        if (fabsl(determinant) < 1e-9)
            continue;

        Vector center = {(-v.y - u.y * level) / determinant, (u.x * level + v.x) / determinant, 0};
        uint64_t set = 0;

        if (!within_edges(edges, vector_mix(1, other, -1, center), slack))
            continue;
        for (size_t i = 0; i < coverable->points.count; i++)
            if (within_edges(edges, vector_mix(1, offsets[i], -1, center), slack))
                set |= bit(i);
        add_set(coverable, set);
    }
}

/* Adds the points within `radius` of a centre, in the plane or in space. */
static void
add_ball(Coverable *coverable, const Vector *points, Vector center, long double radius)
{
    uint64_t set = 0;

    for (size_t i = 0; i < coverable->points.count; i++)
    {
        Vector offset = vector_mix(1, points[i], -1, center);

        if (vector_dot(offset, offset) <= radius * radius)
            set |= bit(i);
    }
    add_set(coverable, set);
}

/* The circle through the origin and `other` on its left; the other way round comes later. */
static void
add_circle(Coverable *coverable, long double radius, const Vector *offsets, Vector other,
           double slack)
{
    long double square = vector_dot(other, other);
    long double rise = square > 0 ? sqrtl(fmaxl(0, radius * radius / square - 0.25L)) : 0;

    add_ball(coverable, offsets, vector_mix(0.5L, other, rise, (Vector){-other.y, other.x, 0}),
             radius * (1.0L + slack));
}

static void
find_planar(Coverable *coverable, const McTemplate *shape, double slack)
{
    McView view = coverable->points;
    Edges edges = shape->kind == MC_CIRCLE ? (Edges){.count = 0} : edges_of(shape);
    Vector offsets[OPTIMUM_MOST_POINTS];

    /* Measured from one of the points, a far offset of them all costs no precision. */
    for (size_t origin = 0; origin < view.count; origin++)
    {
        for (size_t i = 0; i < view.count; i++)
            offsets[i] = (Vector){(long double) view.points[i].x - view.points[origin].x,
                                  (long double) view.points[i].y - view.points[origin].y, 0};
        for (size_t i = 0; i < view.count; i++)
            if (shape->kind == MC_CIRCLE)
                add_circle(coverable, shape->radius, offsets, offsets[i], slack);
            else if (i >= origin)
                add_polygons(coverable, &edges, offsets, offsets[i], slack);
    }
}

/* A cap of the unit sphere is the part of it inside a ball. */
static void
find_caps(Coverable *coverable, long double angle, double slack)
{
    size_t count = coverable->points.count;
    long double chord = 2 * sinl(angle / 2);
    Vector points[OPTIMUM_MOST_POINTS];

    for (size_t i = 0; i < count; i++)
        points[i] = vector_of_place(place_of(coverable->points, i));
    for (size_t pair = 0; pair < count * count; pair++)
    {
        Vector u = points[pair / count], v = points[pair % count];
        Vector half = vector_mix(0.5L, v, -0.5L, u), middle = vector_mix(0.5L, u, 0.5L, v);
        long double half_square = vector_dot(half, half), sine = sinl(angle);
        Vector center = u;

        if (half_square > sine * sine)
            continue;
        if (half_square > 0)
            center = vector_mix(cosl(angle) / (1 - half_square), middle,
                                sqrtl(sine * sine / half_square - 1) / (1 - half_square),
                                vector_cross(middle, half));

        /* The vectors' own rounding does not shrink with the cap. */
        add_ball(coverable, points, center, chord * (1.0L + slack) + 1e-16L);
    }
}

void
coverable_find(Coverable *coverable, const McRequest *request, double slack)
{
    const McTemplate *shape = &request->shape;

    if (request->points.count > OPTIMUM_MOST_POINTS || shape->vertex_count > MOST_EDGES)
        abort();
    coverable->points = request->points;
    coverable->existing = 0;
    coverable->count = 0;
    coverable->complete = true;
    for (size_t i = 0; i < request->existing_count; i++)
        coverable->existing |= set_at(request, request->existing[i]);

    if (request->candidates)
        for (size_t i = 0; i < request->candidate_count; i++)
            add_set(coverable, set_at(request, request->candidates[i]));
    else if (shape->kind == MC_CAP)
    {
        long double angle = (long double) shape->radius / shape->equatorial_radius;

        coverable->complete = shape->polar_radius == shape->equatorial_radius;
        find_caps(coverable, coverable->complete ? angle : angle * (1 - SPHEROID_MARGIN), slack);
    }
    else
        find_planar(coverable, shape, slack);
}

/* Columns: whether each set is chosen, then whether each point is covered. GLPK counts from 1. */
static glp_prob *
integer_program(const Coverable *coverable, int64_t m)
{
    static int columns[OPTIMUM_MOST_SETS + 2];
    static double values[OPTIMUM_MOST_SETS + 2];
    int sets = (int) coverable->count, points = (int) coverable->points.count;
    glp_prob *program = glp_create_prob();

    glp_set_obj_dir(program, GLP_MAX);
    glp_add_cols(program, sets + points);
    glp_add_rows(program, points + 1);
    for (int set = 1; set <= sets; set++)
    {
        glp_set_col_kind(program, set, GLP_BV);
        columns[set] = set;
        values[set] = 1;
    }
    glp_set_mat_row(program, points + 1, sets, columns, values);
    glp_set_row_bnds(program, points + 1, GLP_UP, 0, (double) m);

    for (int point = 1; point <= points; point++)
    {
        int length = 0;

        for (int set = 1; set <= sets; set++)
            if (coverable->sets[set - 1] & bit((size_t) point - 1))
                columns[++length] = set;
        columns[++length] = sets + point;
        values[length] = -1;
        glp_set_mat_row(program, point, length, columns, values);
        values[length] = 1;
        glp_set_row_bnds(program, point, GLP_LO, 0, 0);
        glp_set_col_bnds(program, sets + point, GLP_DB, 0, 1);
        glp_set_obj_coef(program, sets + point, coverable->points.points[point - 1].weight);
    }
    return program;
}

double
optimum(const Coverable *coverable, int64_t m)
{
    uint64_t covered = coverable->existing;
    long double weight = 0;

    if (coverable->count > 0)
    {
        glp_prob *program = integer_program(coverable, m);
        glp_iocp settings;

        glp_init_iocp(&settings);
        settings.presolve = GLP_ON;
        settings.msg_lev = GLP_MSG_OFF;
        settings.tol_obj = 1e-12;
        if (glp_intopt(program, &settings) != 0 || glp_mip_status(program) != GLP_OPT)
            abort();
        for (size_t set = 0; set < coverable->count; set++)
            if (glp_mip_col_val(program, (int) set + 1) > 0.5)
                covered |= coverable->sets[set];
        glp_delete_prob(program);
    }
    for (size_t i = 0; i < coverable->points.count; i++)
        weight += covered & bit(i) ? coverable->points.points[i].weight : 0;
    return (double) weight;
}
