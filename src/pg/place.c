/*
 * place.c
 *    The functions that return rows about collected points, or the points of a query.
 */
#include "postgres.h"

#include "pg/report.h"
#include "pg/request.h"
#include "pg/rows.h"
#include "pg/scan/query.h"

/* A request, and whichever answer it got. */
typedef struct Solved
{
    const MaxcovAdapter *adapter;
    MaxcovRequest request;
    McAnswer answer;
    McCertificate certificate;
    McEvaluation evaluation;
} Solved;

/* NULL if the points are. */
static Solved *
prepare(const MaxcovCall *call)
{
    Solved *solved = palloc0(sizeof(Solved));

    solved->adapter = call->adapter;
    if (maxcov_is_declared(call, "query"))
        solved->request.open_source = maxcov_open_query;
    return maxcov_read_request(call, &solved->request) ? solved : NULL;
}

static void
put_outline(MaxcovRow *row, const Solved *solved, const McOutline *outline)
{
    int32 srid = solved->request.layout.srid;

    maxcov_put(row, "center", solved->adapter->make_center(outline->center, srid));
    maxcov_put(row, "shape",
               solved->adapter->make_shape(&solved->request.engine.shape, outline, srid));
}

static void
fill_shape_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Solved *solved = answer;
    const McPlaced *placed = &solved->answer.shapes[number];
    bool is_listed = placed->candidate >= 0;

    maxcov_put(row, "rank", Int32GetDatum((int32) number + 1));
    put_outline(row, solved, &placed->outline);
    maxcov_put_if(row, "candidate",
                  Int32GetDatum(is_listed ? solved->request.subscripts[placed->candidate] : 0),
                  is_listed);
    maxcov_put(row, "weight", Float8GetDatum(placed->weight));
    maxcov_put(row, "gain", Float8GetDatum(placed->gain));
    maxcov_put(row, "covered", Float8GetDatum(placed->covered));
    maxcov_put_proof(row, &solved->answer.proof, solved->answer.total_weight);
    maxcov_put(row, "fewest_possible", Int64GetDatum(solved->answer.fewest_possible));
}

static MaxcovRows
place(const MaxcovCall *call)
{
    int64 m = maxcov_read_count(call, "m");
    Solved *solved = prepare(call);

    if (!solved)
        return (MaxcovRows){0};
    solved->answer = mc_place(call->context, &solved->request.engine, m);
    maxcov_report_proof(&solved->answer.proof, solved->request.engine.eps, true, NULL);
    return (MaxcovRows){solved->answer.count, fill_shape_row, solved};
}

static MaxcovRows
fewest(const MaxcovCall *call)
{
    double share = maxcov_read_number(call, "share");
    Solved *solved = prepare(call);

    if (!solved)
        return (MaxcovRows){0};
    solved->answer = mc_fewest(call->context, &solved->request.engine, share);
    maxcov_report_count(&solved->answer.proof, solved->request.engine.eps, "shapes",
                        solved->answer.count, solved->answer.fewest_possible);
    return (MaxcovRows){solved->answer.count, fill_shape_row, solved};
}

static MaxcovRows
curve(const MaxcovCall *call)
{
    int64 max_m = maxcov_read_count(call, "max_m");
    MaxcovRequest request = {0};

    if (!maxcov_read_request(call, &request))
        return (MaxcovRows){0};
    return maxcov_curve_rows(call->context, mc_curve(call->context, &request.engine, max_m), max_m,
                             request.engine.eps, request.engine.points.total_weight);
}

static void
fill_certificate_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Solved *solved = answer;
    McPoint point = solved->certificate.points[number];

    maxcov_put(
        row, "p",
        solved->adapter->make_center((McVertex){point.x, point.y}, solved->request.layout.srid));
    maxcov_put(row, "multiplier", Float8GetDatum(point.weight));
    maxcov_put(row, "price", Float8GetDatum(solved->certificate.price));
    maxcov_put(row, "upper_bound", Float8GetDatum(solved->certificate.proof.upper_bound));
}

static MaxcovRows
certificate(const MaxcovCall *call)
{
    int64 m = maxcov_read_count(call, "m");
    Solved *solved = prepare(call);

    if (!solved)
        return (MaxcovRows){0};
    solved->certificate = mc_certificate(call->context, &solved->request.engine, m);
    maxcov_report_certificate(&solved->certificate.proof, solved->request.engine.eps);
    return (MaxcovRows){solved->certificate.count, fill_certificate_row, solved};
}

static void
fill_evaluation_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Solved *solved = answer;
    const McEvaluated *site = &solved->evaluation.sites[number];

    maxcov_put(row, "site", Int32GetDatum(solved->request.subscripts[number]));
    put_outline(row, solved, &site->outline);
    maxcov_put(row, "weight", Float8GetDatum(site->weight));
    maxcov_put(row, "sole_weight", Float8GetDatum(site->sole_weight));
    maxcov_put(row, "covered", Float8GetDatum(solved->evaluation.covered));
    maxcov_put(row, "total_weight", Float8GetDatum(solved->request.engine.points.total_weight));
}

static MaxcovRows
evaluate(const MaxcovCall *call)
{
    Solved *solved = prepare(call);

    if (!solved)
        return (MaxcovRows){0};
    solved->evaluation = mc_evaluate(call->context, &solved->request.engine);
    return (MaxcovRows){solved->request.engine.candidate_count, fill_evaluation_row, solved};
}

MAXCOV_FOR_POINT_TYPES(place, maxcov_next_row, place)
MAXCOV_FOR_POINT_TYPES(fewest, maxcov_next_row, fewest)
MAXCOV_FOR_POINT_TYPES(curve, maxcov_next_row, curve)
MAXCOV_FOR_POINT_TYPES(certificate, maxcov_next_row, certificate)
MAXCOV_FOR_POINT_TYPES(evaluate, maxcov_next_row, evaluate)
