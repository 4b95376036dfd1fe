/*
 * model.h
 *    A listed problem, apart from its demands: what is sought, and which sites may be chosen.
 *
 * Every limit on the sites is a resource row, least <= the sum of what the chosen sites use <=
 * most. The first row counts them and the second adds up their costs. Any number of rows may
 * follow, such as quotas and cliques. The demands come as sets (sets.h) or as trips
 * (proof/trips/instance.h).
 */
#ifndef MAXCOV_PROOF_LISTED_MODEL_H
#define MAXCOV_PROOF_LISTED_MODEL_H

#include "proof/record.h"

typedef enum McSense
{
    MC_MAXIMIZE,
    MC_MINIMIZE
} McSense;

/* How much of the demands an answer has to serve. */
typedef enum McRequirement
{
    MC_REQUIRE_NOTHING,
    MC_REQUIRE_TARGET,
    MC_REQUIRE_ALL
} McRequirement;

typedef struct McResource
{
    const uint32_t *sites; /* those that use it; NULL in the first two rows, which have all */
    size_t count;
    const int64_t *uses; /* by site, and not negative; NULL if each uses 1 */
    int64_t least, most; /* MC_HUGE is no limit */
} McResource;

enum
{
    MC_COUNT_ROW,
    MC_COST_ROW,
    MC_FURTHER_ROWS
};

/* A `most` for each of the first two rows: searches try many. SIZE_MAX and MC_HUGE are no limit. */
typedef struct McLimits
{
    size_t m;
    int64_t budget;
} McLimits;

#define MC_NO_LIMITS ((McLimits){SIZE_MAX, MC_HUGE})

/* Two sites that clash are a row with a most of 1. There are too many to list; see cliques.h. */
typedef struct McClashes
{
    bool (*test)(const void *data, uint32_t first, uint32_t second);
    const void *data;
} McClashes;

typedef MC_SEALED struct McModel
{
    McContext *context;
    size_t site_count;

    McObjective objective;
    McSense sense; /* of the figure that the user reads */
    double offset; /* the part of that figure which no choice of sites changes */
    McRequirement requirement;
    int64_t target; /* the weight that is required */

    MC_SEALED McResource *resources;
    size_t resource_count, resource_capacity;
    McClashes clashes;        /* if its test is not NULL. Only branching heeds them */
    MC_SEALED int64_t *costs; /* the uses of the cost row */
    int64_t cost_divisor;

    /* The further rows of each site, or NULL if there are none. */
    MC_SEALED size_t *row_starts;
    MC_SEALED uint32_t *rows;
} McModel;

/* Seeks the most weight, with no limits. Complete it, and then call mc_model_seal(). */
extern McModel *mc_model_create(McContext *context);
extern void mc_model_destroy(McModel *model);

#ifdef MC_TRUSTED
/* The model keeps its own copy of the row's sites. */
extern void mc_model_add_row(McModel *model, McResource row);
extern void mc_model_seal(McModel *model, size_t site_count);
#endif

static inline int64_t
mc_use(const McResource *row, uint32_t site)
{
    return row->uses ? row->uses[site] : 1;
}

static inline int64_t
mc_site_cost(const McModel *model, uint32_t site)
{
    return model->costs ? model->costs[site] : 1;
}

/* The model's own limits, with no more than m sites. A limit that allows every site is none. */
static inline McLimits
mc_model_limits(const McModel *model, size_t m)
{
    uint64_t most = MC_MIN((uint64_t) m, (uint64_t) model->resources[MC_COUNT_ROW].most);

    return (McLimits){most < model->site_count ? (size_t) most : SIZE_MAX,
                      model->resources[MC_COST_ROW].most};
}

/* The limits that let the objective spend this much. */
static inline McLimits
mc_limits_spending(const McModel *model, int64_t spend)
{
    return model->objective == MC_LEAST_COST ? (McLimits){SIZE_MAX, spend}
                                             : (McLimits){(size_t) spend, MC_HUGE};
}

/* What some sites leave of each row. A row with no limits is not counted. */
typedef struct McUsage
{
    const McModel *model;
    McResource *left;
} McUsage;

/* For no sites, within these limits and the model's. */
extern McUsage mc_usage_create(const McModel *model, McLimits limits);
extern void mc_usage_release(McUsage *usage);

/* Whether one more site would keep within every row's most. */
extern bool mc_usage_fits(const McUsage *usage, uint32_t site);

/* Takes a site in, or out again. */
extern void mc_usage_change(McUsage *usage, uint32_t site, bool taking);

static inline McLimits
mc_usage_limits(const McUsage *usage)
{
    int64_t m = usage->left[MC_COUNT_ROW].most;

    return (McLimits){m < MC_HUGE ? (size_t) m : SIZE_MAX, usage->left[MC_COST_ROW].most};
}

/* Runs the next statement with `row` as the number of each row that has the site. */
#define MC_EACH_ROW(row, model, site)                                                              \
    for (size_t at_ = 0, (row); ((row) = mc_row_at(model, site, at_)) != SIZE_MAX; at_++)

static inline size_t
mc_row_at(const McModel *model, uint32_t site, size_t at)
{
    if (at < MC_FURTHER_ROWS)
        return at;
    at -= MC_FURTHER_ROWS;
    return model->rows && model->row_starts[site] + at < model->row_starts[site + 1]
               ? model->rows[model->row_starts[site] + at]
               : SIZE_MAX;
}

#endif
