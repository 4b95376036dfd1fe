/*
 * question.c
 *    Figures are whole, decimal or neither, since the engine counts each kind in its own way.
 */
#include "question.h"

#include "check.h"

#define ROUNDING 1e-9

static const char *
name_of(const void *names, bool is_site, int32_t number)
{
    (void) names;
    (void) number;
    return is_site ? "\"site\"" : "\"demand\"";
}

static bool
sometimes(Random *random)
{
    return random_integer(random, 0, 9) < 3;
}

static double
draw_unit(Random *random)
{
    const double units[] = {1, 1, 1, 0.1, 25, 1 / 3.0, 0.7071067811865476};

    return RANDOM_ELEMENT(random, units);
}

static void
draw_trips(Question *question, Random *random, double unit)
{
    McTrips *trips = &question->request.trips;
    bool plane = random_integer(random, 0, 1), sparse = sometimes(random);
    double x[QUESTION_SITES], y[QUESTION_SITES];

    for (int site = 0; site < trips->site_count; site++)
    {
        x[site] = random_real(random, 0, 30);
        y[site] = random_real(random, 0, 30);
    }
    for (int demand = 0; demand < trips->demand_count; demand++)
    {
        double u = random_real(random, 0, 30), v = random_real(random, 0, 30);
        int first = trips->trip_count;

        for (int site = 0; site < trips->site_count; site++)
        {
            double distance = unit * (plane ? floor(hypot(x[site] - u, y[site] - v))
                                            : random_integer(random, 0, 29));
            int at = trips->trip_count;

            if (sparse && random_integer(random, 0, 1))
                continue;
            for (trips->trip_count++; at > first && question->distances[at - 1] > distance; at--)
            {
                question->distances[at] = question->distances[at - 1];
                question->sites[at] = question->sites[at - 1];
            }
            question->distances[at] = distance;
            question->sites[at] = site;
        }
        question->ends[demand] = trips->trip_count;
    }
}

static void
draw_quotas(Question *question, Random *random)
{
    McLocationRequest *request = &question->request;

    request->quota_count = sometimes(random) ? random_integer(random, 1, QUESTION_QUOTAS) : 0;
    for (int i = 0; i < request->quota_count; i++)
    {
        McQuota *quota = &question->quotas[i];
        int least = random_integer(random, 0, 2);

        *quota = (McQuota){"\"quota\"", question->members[i], 0, least,
                           sometimes(random) ? INT32_MAX : least + random_integer(random, 0, 2)};
        for (int site = 0; site < request->trips.site_count; site++)
            if (random_integer(random, 0, 1))
                question->members[i][quota->count++] = site;
    }
}

void
question_draw(Question *question, Random *random, int sites, int demands, bool capacities)
{
    McLocationRequest *request = &question->request;
    McLocationGoal goal = (McLocationGoal) random_integer(random, 0, MC_GOAL_CHEAPEST);
    bool travels = goal == MC_GOAL_MEDIAN || goal == MC_GOAL_TOTAL_COST;
    bool limited = goal == MC_GOAL_COVERAGE || goal == MC_GOAL_MEDIAN || goal == MC_GOAL_CENTER;
    double length = draw_unit(random), mass = draw_unit(random), money = draw_unit(random);
    const int heaviest[] = {1, 9, 999};
    int most = RANDOM_ELEMENT(random, heaviest), total = 0;
    bool existing = sometimes(random);

    *request = (McLocationRequest){
        .trips = {random_integer(random, 2, sites), random_integer(random, 3, demands), 0,
                  question->weights, question->ends, question->sites, question->distances},
        .goal = goal,
        .costs = question->costs,
        .capacities = capacities ? question->capacities : NULL,
        .existing = question->existing,
        .quotas = question->quotas,
        .split = !capacities || random_integer(random, 0, 1),
        .times = 1,
        .effort = 1,
        .name_of = name_of};
    draw_trips(question, random, length);
    for (int demand = 0; demand < request->trips.demand_count; demand++)
    {
        int weight = random_integer(random, most == 1, most);

        question->weights[demand] = mass * weight;
        total += weight;
    }
    for (int site = 0; site < request->trips.site_count; site++)
    {
        question->costs[site] =
            money * random_integer(random, 0, 8) * (goal == MC_GOAL_TOTAL_COST ? most : 1);
        question->existing[site] = existing && random_integer(random, 0, 3) == 0;
        question->capacities[site] = random_integer(random, 0, 9)
                                         ? mass * ceil(total * random_real(random, 0.1, 0.7))
                                         : INFINITY;
    }
    request->m = limited ? random_integer(random, 0, 6) : INT64_MAX;
    request->budget =
        limited && sometimes(random) ? money * random_integer(random, 3, 15) : INFINITY;
    request->m = isfinite(request->budget) && sometimes(random) ? INT64_MAX : request->m;
    request->within = (!travels && goal != MC_GOAL_CENTER) || sometimes(random)
                          ? length * random_integer(random, 8, 24)
                          : INFINITY;
    request->penalty =
        travels && sometimes(random) ? length * random_integer(random, 5, 40) : INFINITY;
    request->share = !travels && goal != MC_GOAL_COVERAGE && sometimes(random)
                         ? random_integer(random, 8, 15) / 16.0
                         : 1;
    if (!capacities && goal == MC_GOAL_COVERAGE && sometimes(random))
        request->busy = random_real(random, 0.1, 0.8);
    else if (!capacities && !travels && sometimes(random))
        request->times = random_integer(random, 2, 3);
    draw_quotas(question, random);
}

double
question_duty(const McLocationRequest *request)
{
    double total = 0;

    for (int demand = 0; demand < request->trips.demand_count; demand++)
        total += request->trips.weights[demand];
    return request->goal == MC_GOAL_COVERAGE || isfinite(request->penalty) ? 0
                                                                           : request->share * total;
}

static bool
at_most(double low, double high)
{
    return low <= high + ROUNDING * fabs(high);
}

static bool
is_near(double first, double second)
{
    return at_most(first, second) && at_most(second, first);
}

static bool
is_listed(const McLocationRequest *request, McAssignment row)
{
    const McTrips *trips = &request->trips;

    for (int trip = mc_first_trip(trips, row.demand); trip < trips->ends[row.demand]; trip++)
        if (trips->sites[trip] == row.site)
            return trips->distances[trip] == row.distance &&
                   row.distance <= fmin(request->within, request->penalty);
    return false;
}

/* Without capacities: the travel if each demand goes to its nearest open sites, and what they
 * serve. */
static double
nearest_travel(const McLocationRequest *request, const bool *open, double reach, double *served)
{
    const McTrips *trips = &request->trips;
    double travel = 0;

    for (int demand = 0; demand < trips->demand_count; demand++)
    {
        double parts = 0, length = 0;
        int count = 0;

        for (int trip = mc_first_trip(trips, demand); trip < trips->ends[demand]; trip++)
            if (open[trips->sites[trip]] && trips->distances[trip] <= reach)
            {
                double part = request->busy > 0
                                  ? (1 - request->busy) * pow(request->busy, count)
                                  : (count < request->times) / (double) request->times;

                parts += part;
                length += part * trips->distances[trip];
                count++;
            }
        *served += count >= request->times ? parts * trips->weights[demand] : 0;
        travel += count >= request->times ? length * trips->weights[demand] : 0;
    }
    return travel;
}

/* Returns what the new sites cost, and sets their number. */
static double
audit_sites(const McLocationRequest *request, const bool *open, const double *loads, int *count)
{
    double paid = 0;

    for (int site = 0; site < request->trips.site_count; site++)
    {
        CHECK(open[site] >= request->existing[site]);
        CHECK(!request->capacities || at_most(loads[site], request->capacities[site]));
        *count += open[site] && !request->existing[site];
        paid += open[site] && !request->existing[site] ? request->costs[site] : 0;
    }
    CHECK(*count <= request->m && at_most(paid, request->budget));
    for (int i = 0; i < request->quota_count; i++)
    {
        int within = 0;

        for (int j = 0; j < request->quotas[i].count; j++)
            within += open[request->quotas[i].sites[j]];
        CHECK(request->quotas[i].least <= within && within <= request->quotas[i].most);
    }
    return paid;
}

void
question_audit(const McLocationRequest *request, const McLocation *location)
{
    double loads[QUESTION_SITES] = {0}, sums[QUESTION_DEMANDS] = {0};
    double served = 0, travel = 0, unserved = 0, longest = 0, nearest = 0;
    bool open[QUESTION_SITES] = {0};
    int count = 0;

    for (int64_t i = 0; i < location->count; i++)
    {
        McAssignment row = location->rows[i];

        if (row.site != MC_NOBODY)
            open[row.site] = true;
        if (row.demand == MC_NOBODY)
            continue;
        CHECK(row.amount > 0 &&
              (request->split || row.amount == request->trips.weights[row.demand]));
        sums[row.demand] += row.amount;
        unserved += row.site == MC_NOBODY ? row.amount : 0;
        if (row.site == MC_NOBODY || !CHECK(is_listed(request, row)))
            continue;
        loads[row.site] += row.amount;
        served += row.amount;
        travel += row.amount * row.distance;
        longest = fmax(longest, row.distance);
    }
    for (int demand = 0; demand < request->trips.demand_count; demand++)
        CHECK(is_near(sums[demand], request->trips.weights[demand]));
    CHECK(at_most(question_duty(request), served));

    double paid = audit_sites(request, open, loads, &count);
    double charged = travel + (isfinite(request->penalty) ? request->penalty * unserved : 0);
    double objectives[] = {served, charged, charged + paid, longest, count, paid};
    double reach =
        fmin(request->within, request->goal == MC_GOAL_CENTER ? longest : request->penalty);
    double low = request->goal == MC_GOAL_COVERAGE ? location->objective : location->bound;
    double high = request->goal == MC_GOAL_COVERAGE ? location->bound : location->objective;

    CHECK_THAT(is_near(location->objective, objectives[request->goal]),
               "%.17g is reported for %.17g", location->objective, objectives[request->goal]);
    CHECK(low <= high &&
          (location->verdict != MC_PROVEN || at_most((1 - request->eps) * high, low)));
    if (!request->capacities)
        CHECK(is_near(nearest_travel(request, open, reach, &nearest), travel) &&
              is_near(nearest, served));
}
