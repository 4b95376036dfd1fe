/*
 * report.c
 *    The notices and warnings: that an answer is not proven, or that the input looks mistaken.
 */
#include "postgres.h"

#include <math.h>

#include "access/xact.h"

#include "base/digits.h"
#include "pg/report.h"
#include "shapes/geodesic.h"

/* A ratio is shown to four decimal places. */
#define RATIO_STEPS 10000.0

/* Nobody means a radius or a side of so many degrees. */
#define ABSURD_DEGREES 100

/* A site is far off beyond twice the points' radius and so many of the shape's size. */
#define FAR_SIZES 10

/* The ratio in whole steps, rounded down even where the product rounds up. */
static double
proven_steps(double ratio)
{
    double steps = floor(ratio * RATIO_STEPS);

    if (fma(ratio, RATIO_STEPS, -steps) < 0)
        steps--;
    return Max(0, Min(steps, RATIO_STEPS - 1));
}

void
maxcov_report_certificate(const McProof *proof, double eps)
{
    if (proof->verdict != MC_PROVEN)
        ereport(NOTICE,
                errmsg("the certificate does not prove eps = %s: the ratio that it proves is %.4f",
                       MC_DIGITS(eps), proven_steps(proof->ratio) / RATIO_STEPS),
                errdetail("Its bound is valid, but may be higher than that of maxcov_place."));
}

void
maxcov_report_proof(const McProof *proof, double eps, bool takes_effort, const char *detail)
{
    if (proof->verdict == MC_PROVEN || proof->verdict == MC_NOT_TRIED)
        return;

    static const char *const causes[][2] = {
        [MC_TOO_COARSE] = {"The cells into which the points were merged are too coarse.",
                           "Collect the points with a smaller cell_size"},
        [MC_TOO_CROWDED] =
            {"The bound allows fractions of shapes, and those fit the spacing better than the best "
             "whole shapes found. The search stopped because neither was still improving.",
             "Ease the spacing, give a short list of candidates"},
        [MC_SPACING_IGNORED] = {"The bound of this method ignores the spacing between new shapes.",
                                "Use method 'auto'"},
        [MC_TOO_MANY] =
            {"Sums in pixels do not prove it, and the rows that can matter are too many "
             "to keep.",
             "Add up the weights of equal points first"},
        [MC_TOO_CLOSE] =
            {"Some points are too close to a boundary to tell if a shape can cover them.",
             "Change the shape's size a little, unite any regions that share an edge"},
    };
    bool has_cause = (size_t) proof->verdict < lengthof(causes) && causes[proof->verdict][0];
    const char *cause =
        has_cause ? causes[proof->verdict][0] : "The allowed work ended before the proof.";
    const char *remedy = has_cause      ? causes[proof->verdict][1]
                         : takes_effort ? "Raise effort"
                                        : "Use maxcov_place, which takes an effort argument";
    double steps = proven_steps(proof->ratio);
    const char *larger_eps =
        steps > 0 ? psprintf(", or accept eps = %.4f", (RATIO_STEPS - steps) / RATIO_STEPS) : "";

    ereport(maxcov_require_proof ? ERROR : WARNING,
            errcode(maxcov_require_proof ? ERRCODE_STATEMENT_TOO_COMPLEX : ERRCODE_WARNING),
            errmsg("could not prove eps = %s: the proven ratio to the optimum is %.4f",
                   MC_DIGITS(eps), steps / RATIO_STEPS),
            errdetail("%s%s%s", cause, detail ? " " : "", detail ? detail : ""),
            errhint("%s%s.", remedy, larger_eps));
}

void
maxcov_report_curve(McContext *context, const McCurve *curve, double eps)
{
    const McProof *worst = NULL;

    for (size_t i = 0; i < curve->count; i++)
    {
        const McProof *entry = &curve->entries[i];

        if (entry->verdict != MC_PROVEN && (!worst || entry->ratio < worst->ratio))
            worst = entry;
        mc_work_at(context, i, 2);
    }
    if (worst)
        maxcov_report_proof(worst, eps, true,
                            psprintf("The ratio is the curve's lowest, at m = %lld.",
                                     (long long) (worst - curve->entries) + 1));
}

void
maxcov_report_count(const McProof *proof, double eps, const char *things, size_t count, int64 least)
{
    if (proof->verdict == MC_COUNT_OPEN)
        ereport(NOTICE,
                errmsg("found %zu %s, and proved that at least %lld are needed", count, things,
                       (long long) least),
                errdetail("The two counts are more than eps = %s apart.", MC_DIGITS(eps)),
                errhint("More effort may bring them closer."));
    else
        maxcov_report_proof(proof, eps, true,
                            psprintf("It found %zu %s, and at least %lld are needed.", count,
                                     things, (long long) least));
}

bool
maxcov_is_first_in_statement(int64 *last)
{
    int64 before = *last;

    *last = GetCurrentStatementStartTimestamp();
    return *last != before;
}

/* A polygon's is its longer side as a box. */
static double
size_of(const McTemplate *shape)
{
    if (shape->kind != MC_POLYGON)
        return shape->kind == MC_BOX ? Max(shape->width, shape->height) : shape->radius;

    McExtent box = mc_extent_of(shape->vertices, shape->vertex_count);

    return Max(box.high_x - box.low_x, box.high_y - box.low_y);
}

/* Either coordinate may be the latitude, and longitudes may run from 0 to 360. */
static bool
looks_like_degrees(McExtent points)
{
    double x = Max(-points.low_x, points.high_x), y = Max(-points.low_y, points.high_y);

    return Min(x, y) <= 90 && Max(x, y) <= 360 && Min(points.low_x, points.low_y) >= -180 &&
           (points.low_x < points.high_x || points.low_y < points.high_y);
}

void
maxcov_report_degrees(const McTemplate *shape, McExtent points, int32 srid)
{
    static int64 last;

    if (srid == 0 && size_of(shape) >= ABSURD_DEGREES && looks_like_degrees(points) &&
        maxcov_is_first_in_statement(&last))
        ereport(
            NOTICE,
            errmsg("the coordinates look like degrees, and the shape's size of %s is in the "
                   "same unit",
                   MC_DIGITS(size_of(shape))),
            errhint("For metres, collect ST_MakePoint(longitude, latitude)::geography, with the "
                    "extension maxcov_postgis."));
}

static double
distance_between(const McTemplate *shape, McVertex a, McVertex b)
{
    McSpheroid sphere = {shape->equatorial_radius, shape->equatorial_radius};

    return shape->kind == MC_CAP ? mc_geodesic_distance(sphere, a, b, NULL)
                                 : hypot(a.x - b.x, a.y - b.y);
}

void
maxcov_report_far_sites(McContext *context, const McRequest *request, McExtent points,
                        const int32 *subscripts)
{
    static int64 last;
    const McTemplate *shape = &request->shape;
    McVertex middle = {points.low_x / 2 + points.high_x / 2, points.low_y / 2 + points.high_y / 2};
    double radius = Max(distance_between(shape, middle, mc_extent_corner(&points, 0)),
                        distance_between(shape, middle, mc_extent_corner(&points, 3)));
    double far = 2 * radius + FAR_SIZES * size_of(shape);

    for (size_t i = 0; i < request->existing_count; i++)
    {
        McVertex site = request->existing[i];

        mc_work(context, 200);
        if (distance_between(shape, middle, site) > far && maxcov_is_first_in_statement(&last))
            ereport(NOTICE,
                    errmsg("existing[%d] covers nothing, and is far from all the points",
                           subscripts[i]),
                    errdetail("It is at (%s,%s), and the points are around (%g,%g).",
                              MC_DIGITS(site.x), MC_DIGITS(site.y), middle.x, middle.y),
                    errhint("Check the order, the signs and the unit of its coordinates."));
    }
}

void
maxcov_report_unknown_site(const char *argument, const char *id, const char *row)
{
    static int64 last;

    if (maxcov_is_first_in_statement(&last))
        ereport(
            NOTICE, errmsg("site %s is in no %s", id, row),
            errdetail("It is listed in %s, and counts for nothing. There may be more such sites.",
                      argument));
}
