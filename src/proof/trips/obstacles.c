/*
 * obstacles.c
 *    Each check is a count in whole sizes, so it is exact.
 */
#define MC_TRUSTED
#include "proof/trips/obstacles.h"

#include "base/digits.h"

/* A message names so many demands. */
#define NAMES_MOST 3

#define WEIGHT(instance, size) MC_DIGITS(mc_figure_of_count((instance)->counting, size))

/* Settles the record, and with `refusing` fails with a hint and a message. */
#define OBSTRUCT(record, refusing, ...)                                                            \
    ((refusing) ? mc_fail((record)->record.context, MC_FAULT_ARGUMENT, __VA_ARGS__)                \
                : mc_trip_raise_least(record, INFINITY))

static const char *
name_of(const McTripInstance *instance, size_t demand)
{
    return instance->request->name_of(instance->request->names, false, (int32_t) demand);
}

static void
check_quota(McTripRecord *record, bool refusing, int32_t number)
{
    const McModel *model = record->instance->model;
    const McQuota *quota = &record->instance->request->quotas[number];
    const McResource *row = &model->resources[MC_FURTHER_ROWS + (size_t) number];

    if (quota->least > MC_MIN(quota->count, quota->most))
        OBSTRUCT(record, refusing, NULL, "quota %s asks for %d open sites, but can have only %d",
                 quota->name, quota->least, MC_MIN(quota->count, quota->most));
    else if (row->most < 0)
        OBSTRUCT(record, refusing, "List the sites that may close as ordinary ones.",
                 "quota %s allows %d open sites, but has %zu existing ones", quota->name,
                 quota->most, (size_t) quota->count - row->count);
    else if (row->least > model->resources[MC_COUNT_ROW].most)
        OBSTRUCT(record, refusing, NULL, "quota %s needs %lld new sites, but m is %lld",
                 quota->name, (long long) row->least,
                 (long long) model->resources[MC_COUNT_ROW].most);
}

static int32_t
count_trips(const McTripInstance *instance, size_t demand)
{
    int32_t count = 0;

    MC_EACH_TRIP(trip, instance, demand)
    count += mc_trip_fits(instance, demand, trip);
    mc_work_on_trips(instance, demand);
    return count;
}

static void
check_reach(McTripRecord *record, bool refusing)
{
    const McTripInstance *instance = record->instance;
    const char *hint = instance->travels
                           ? "Give a penalty for unserved demand, or add trips or sites."
                           : "Ask for a smaller share, or add trips or sites.";
    int32_t times = instance->request->times;
    int64_t stranded = 0;
    size_t heaviest = 0;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
        if (instance->sizes[demand] > 0 && count_trips(instance, demand) < times)
        {
            heaviest = stranded == 0 || instance->sizes[demand] > instance->sizes[heaviest]
                           ? demand
                           : heaviest;
            stranded += instance->sizes[demand];
        }
    if (stranded <= instance->spare)
        return;
    if (instance->spare > 0)
        OBSTRUCT(record, refusing, hint,
                 "no sites serve the share asked for: the most is %.9g, since demands such as %s "
                 "cannot be served",
                 floor(1e9 * (double) (instance->total - stranded) / (double) instance->total) /
                     1e9,
                 name_of(instance, heaviest));
    else if (instance->ends[heaviest] == mc_first_trip(&instance->trips, (int32_t) heaviest))
        OBSTRUCT(record, refusing, hint, "demand %s has no site in its reach",
                 name_of(instance, heaviest));
    else if (instance->whole)
        OBSTRUCT(record, refusing, "Allow split demand, or raise the capacities.",
                 "demand %s, of weight %s, fits no site in its reach", name_of(instance, heaviest),
                 MC_DIGITS(instance->trips.weights[heaviest]));
    else
        OBSTRUCT(record, refusing, hint, "demand %s needs %d sites, but has only %d in its reach",
                 name_of(instance, heaviest), times, count_trips(instance, heaviest));
}

static void
check_capacity(McTripRecord *record, bool refusing)
{
    const McTripInstance *instance = record->instance;
    int64_t sites, missing = mc_capacity_shortfall(instance, &sites);

    if (missing > 0)
        OBSTRUCT(record, refusing, "Allow more sites, or raise the capacities.",
                 "the total capacity falls short by %s: the sites that may be open hold at most "
                 "%s, and %s must be served",
                 WEIGHT(instance, missing), WEIGHT(instance, instance->model->target - missing),
                 WEIGHT(instance, instance->model->target));
}

void
mc_check_obstacles(McTripRecord *record, bool refusing)
{
    for (int32_t i = 0; i < record->instance->request->quota_count; i++)
        check_quota(record, refusing, i);
    if (record->instance->model->target > 0)
        check_reach(record, refusing);
    if (record->instance->capacities)
        check_capacity(record, refusing);
}

void
mc_check_bottleneck(McTripRecord *record, const bool *demands, bool refusing)
{
    const McTripInstance *instance = record->instance;
    bool *reached = MC_NEW_ZERO(instance->context, bool, instance->site_count);
    int64_t size = 0, capacity = 0;
    char names[256] = "";
    size_t count = 0;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        mc_work_on_trips(instance, demand);
        if (!demands[demand] || instance->sizes[demand] == 0)
            continue;
        size += instance->sizes[demand];
        if (refusing && count++ < NAMES_MOST)
            (void) snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                            count > 1 ? ", " : "", name_of(instance, demand));
        MC_EACH_TRIP(trip, instance, demand)
        reached[instance->trips.sites[trip]] |= mc_trip_fits(instance, demand, trip);
    }
    for (size_t site = 0; site < instance->site_count; site++)
        capacity = mc_add_times(capacity, reached[site], instance->capacities[site]);
    mc_release(instance->context, reached);
    if (size - capacity > instance->spare)
        OBSTRUCT(record, refusing, "Raise the capacities near them, or allow longer trips.",
                 "%zu %s can reach too little capacity, %s for a weight of %s: %s%s", count,
                 count > 1 ? "demands" : "demand", WEIGHT(instance, capacity),
                 WEIGHT(instance, size), names, count > NAMES_MOST ? " and others" : "");
}

void
mc_refuse_trips(const McTripRecord *record)
{
    const McTripInstance *instance = record->instance;
    const McModel *model = instance->model;
    bool counted = model->resources[MC_COUNT_ROW].most != MC_HUGE;
    bool limits[] = {counted, model->costs != NULL, instance->request->quota_count != 0,
                     instance->capacities != NULL};
    const char *const words[] = {"m", "the budget", "the quotas", "the capacities"};
    const char *duty = model->target == 0    ? "keeps"
                       : instance->spare > 0 ? "serves the share asked for within"
                                             : "serves every demand within";
    char list[64] = "";
    int left = limits[0] + limits[1] + limits[2] + limits[3];

    for (int i = 0; i < 4; i++)
        if (limits[i] && left--)
            (void) snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", words[i],
                            left > 1    ? ", "
                            : left == 1 ? " and "
                                        : "");
    if (mc_trip_is_settled(record))
        mc_fail(instance->context, MC_FAULT_ARGUMENT, "Relax one of these limits.",
                "no choice of sites %s %s", duty, list);
    mc_fail(instance->context, MC_FAULT_SIZE,
            "There may still be one. Raise effort, or relax a limit.",
            "no choice of sites was found that %s %s", duty, list);
}
