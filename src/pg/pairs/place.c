/*
 * place.c
 *    The functions that return rows about collected pairs.
 */
#include "postgres.h"

#include "pairs/evaluate.h"
#include "pg/pairs/value.h"
#include "pg/report.h"
#include "pg/rows.h"
#include "pg/value.h"

/* The ids in an array, without its NULLs. */
static const int64_t *
read_sites(const MaxcovCall *call, const char *name, const McPairs *pairs, size_t *count)
{
    MaxcovList list = maxcov_open_list(call->context, maxcov_argument(call, name), name);
    int64_t *ids = MC_NEW(call->context, int64_t, list.length);
    bool reported = false;

    *count = 0;
    for (Datum element; maxcov_next_element(&list, &element);)
    {
        int64_t id = ids[(*count)++] = DatumGetInt64(element);

        if (reported || mc_pairs_find_site(pairs, id) >= 0)
            continue;
        maxcov_report_unknown_site(name, psprintf("%lld", (long long) id), "pair");
        reported = true;
    }
    return ids;
}

/* Returns false if the pairs are NULL. */
static bool
read_request(const MaxcovCall *call, McPairRequest *request)
{
    call->context->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;
    *request = (McPairRequest){.eps = maxcov_read_number(call, "eps")};
    request->effort = maxcov_read_number(call, "effort");
    if (!maxcov_is_given(call, "pairs"))
        return false;
    request->pairs = maxcov_read_pairs(call->context, maxcov_argument(call, "pairs"));
    if (maxcov_is_given(call, "existing"))
        request->existing = read_sites(call, "existing", &request->pairs, &request->existing_count);
    return true;
}

static void
fill_site_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const McPairAnswer *own = answer;
    const McChosen *chosen = &own->sites[number];

    maxcov_put(row, "rank", Int32GetDatum((int32) number + 1));
    maxcov_put(row, "site", Int64GetDatum(chosen->site));
    maxcov_put(row, "cost", Float8GetDatum(chosen->cost));
    maxcov_put(row, "weight", Float8GetDatum(chosen->weight));
    maxcov_put(row, "gain", Float8GetDatum(chosen->gain));
    maxcov_put(row, "covered", Float8GetDatum(chosen->covered));
    maxcov_put_proof(row, &own->proof, own->total_weight);
    maxcov_put(row, "fewest_possible", Int64GetDatum(own->fewest_possible));
    maxcov_put(row, "least_cost", Float8GetDatum(own->least_cost));
}

static MaxcovRows
site_rows(McPairAnswer answer)
{
    return (MaxcovRows){answer.count, fill_site_row,
                        memcpy(palloc(sizeof answer), &answer, sizeof answer)};
}

static MaxcovRows
place(const MaxcovCall *call)
{
    McMethod method = maxcov_read_method(call);
    bool has_m = maxcov_is_given(call, "m"), has_budget = maxcov_is_given(call, "budget");
    McPairRequest request;

    if (!has_m && !has_budget)
        ereport(
            ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("m and budget must not both be null"),
            errhint("Pass m => the most sites, budget => the most that they may cost, or both."));
    if (method == MC_METHOD_SHIFTING)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("method \"shifting\" needs points"),
                errhint("The methods for pairs are \"auto\" and \"greedy\"."));

    int64 m = has_m ? maxcov_read_count(call, "m") : PG_INT64_MAX;
    double budget = has_budget ? maxcov_read_number(call, "budget") : INFINITY;

    if (!read_request(call, &request))
        return (MaxcovRows){0};
    request.greedy = method == MC_METHOD_GREEDY;

    McPairAnswer answer = mc_pairs_place(call->context, &request, m, budget);

    maxcov_report_proof(&answer.proof, request.eps, true, NULL);
    return site_rows(answer);
}

static MaxcovRows
curve(const MaxcovCall *call)
{
    int64 max_m = maxcov_read_count(call, "max_m");
    McPairRequest request;
    size_t demands;

    if (!read_request(call, &request))
        return (MaxcovRows){0};

    double total = mc_pairs_total(call->context, &request.pairs, &demands);

    return maxcov_curve_rows(call->context, mc_pairs_curve(call->context, &request, max_m), max_m,
                             request.eps, total);
}

static MaxcovRows
fewest(const MaxcovCall *call)
{
    double share = maxcov_read_number(call, "share");
    McPairRequest request;

    if (!read_request(call, &request))
        return (MaxcovRows){0};

    McPairAnswer answer = mc_pairs_fewest(call->context, &request, share);

    maxcov_report_count(&answer.proof, request.eps, "sites", answer.count, answer.fewest_possible);
    return site_rows(answer);
}

static MaxcovRows
cheapest(const MaxcovCall *call)
{
    double share = maxcov_read_number(call, "share");
    McPairRequest request;

    if (!read_request(call, &request))
        return (MaxcovRows){0};

    McPairAnswer answer = mc_pairs_cheapest(call->context, &request, share);

    maxcov_report_proof(&answer.proof, request.eps, true,
                        "The ratio is of least_cost to the cost of the sites.");
    return site_rows(answer);
}

typedef struct Evaluation
{
    McPairs pairs;
    McSiteWorth *sites;
    double covered, total_weight;
} Evaluation;

static void
fill_evaluation_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Evaluation *own = answer;
    const McSiteWorth *site = &own->sites[number];

    maxcov_put(row, "site", Int64GetDatum(site->id));
    maxcov_put_if(row, "cost",
                  Float8GetDatum(site->number >= 0 ? own->pairs.costs[site->number] : 0),
                  site->number >= 0);
    maxcov_put(row, "weight", Float8GetDatum(site->weight));
    maxcov_put(row, "sole_weight", Float8GetDatum(site->sole_weight));
    maxcov_put(row, "covered", Float8GetDatum(own->covered));
    maxcov_put(row, "total_weight", Float8GetDatum(own->total_weight));
}

static MaxcovRows
evaluate(const MaxcovCall *call)
{
    if (!maxcov_is_given(call, "pairs") || !maxcov_is_given(call, "sites"))
        return (MaxcovRows){0};
    call->context->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;

    Evaluation *own = palloc(sizeof(Evaluation));
    size_t count, demands;

    own->pairs = maxcov_read_pairs(call->context, maxcov_argument(call, "pairs"));

    const int64_t *ids = read_sites(call, "sites", &own->pairs, &count);

    own->sites = MC_NEW(call->context, McSiteWorth, count);
    own->total_weight = mc_pairs_total(call->context, &own->pairs, &demands);
    own->covered = mc_pairs_evaluate(call->context, &own->pairs, ids, count, own->sites);
    return (MaxcovRows){count, fill_evaluation_row, own};
}

MAXCOV_ENTRY(maxcov_pairs_evaluate, maxcov_next_row(fcinfo, NULL, evaluate))
MAXCOV_ENTRY(maxcov_pairs_place, maxcov_next_row(fcinfo, NULL, place))
MAXCOV_ENTRY(maxcov_pairs_curve, maxcov_next_row(fcinfo, NULL, curve))
MAXCOV_ENTRY(maxcov_pairs_fewest, maxcov_next_row(fcinfo, NULL, fewest))
MAXCOV_ENTRY(maxcov_pairs_cheapest, maxcov_next_row(fcinfo, NULL, cheapest))
