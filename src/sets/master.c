/*
 * master.c
 *    Primal-dual steps (Chambolle and Pock) with diagonal step sizes, reflected and drawn back to
 *    the starting point as in Halpern's iteration. Each call restarts that, which is what makes the
 *    method converge linearly.
 *
 * Both matrix products are prefix sums, so a step costs O(points + runs).
 */
#include "sets/master.h"

#include <math.h>

/* Newton's method on a piecewise linear function, from the last price, rarely needs three. */
#define PRICE_ROUNDS 50

/* About how far an amount has to move in one call. Less favours the amounts, and more the bound. */
#define AMOUNT_SCALE 0.5

/* About how far the prices of a column's cliques move in one call, as a part of its load. */
#define CLIQUE_SCALE 0.3

typedef struct Stepper
{
    McMaster *master;
    size_t columns;
    McLimits limits;
    double *costs; /* of each column; NULL if the master has none */

    /* For each point, and one more. */
    double *sums;    /* of weight times fraction, before the point */
    double *changes; /* in the amount over it, from the point before */
    float *fraction_steps;
    double *fraction_anchors;

    /* For each column. */
    double *amount_steps, *amount_anchors, *targets;

    /* If there are cliques: two for each of them, and the sum of their prices for each column. */
    double *clique_steps, *clique_anchors, *charges;
} Stepper;

void
mc_master_release(McMaster *master)
{
    mc_release(master->context, master->lp.weights);
    mc_release(master->context, master->lp.fractions);
    mc_release(master->context, master->lp.amounts);
    mc_release(master->context, master->loads);
}

void
mc_master_add_points(McMaster *master, const int64_t *weights, size_t count)
{
    if (master->point_count + count > master->point_capacity)
    {
        MC_RESERVE(master->context, master->lp.weights, master->point_capacity,
                   master->point_count + count);
        master->lp.fractions = mc_resize(master->context, master->lp.fractions,
                                         master->point_capacity, sizeof(double));
    }
    for (size_t i = 0; i < count; i++)
    {
        master->lp.weights[master->point_count] = (double) weights[i];
        master->lp.fractions[master->point_count++] = 1;
        mc_work_at(master->context, i, 3);
    }
}

void
mc_master_add_columns(McMaster *master, size_t count, double amount)
{
    size_t end = master->matrix->column_count;

    if (end > master->column_capacity)
    {
        MC_RESERVE(master->context, master->lp.amounts, master->column_capacity, end);
        master->loads =
            mc_resize(master->context, master->loads, master->column_capacity, sizeof(double));
    }
    for (size_t j = end - count; j < end; j++)
        master->lp.amounts[j] = amount;
}

McMaster
mc_master_for(const McSets *sets)
{
    McMaster master = {
        .context = sets->context, .matrix = &sets->matrix, .costs = sets->model->costs};

    mc_master_add_points(&master, sets->weights, sets->rows);
    mc_master_add_columns(&master, sets->matrix.column_count, 0);
    return master;
}

static inline double
sum_over(const McMaster *master, size_t j, const double *sums)
{
    const McColumn *column = &master->matrix->columns[j];
    const McRun *runs = master->matrix->runs + column->first_run;
    double sum = 0;

    for (size_t i = 0; i < column->run_count; i++)
        sum += sums[runs[i].end] - sums[runs[i].first];
    mc_work(master->context, 6 + column->run_count);
    return sum;
}

static inline void
spread_over(const McMaster *master, size_t j, double amount, double *changes)
{
    const McColumn *column = &master->matrix->columns[j];
    const McRun *runs = master->matrix->runs + column->first_run;

    for (size_t i = 0; i < column->run_count; i++)
    {
        changes[runs[i].first] += amount;
        changes[runs[i].end] -= amount;
    }
    mc_work(master->context, 6 + column->run_count);
}

/* Prefix sums of the weights, each times a factor. */
static void
accumulate(const McMaster *master, const double *factors, double *sums)
{
    double sum = sums[0] = 0;

    for (size_t i = 0; i < master->point_count; i++)
    {
        sums[i + 1] = sum += master->lp.weights[i] * factors[i];
        mc_work_at(master->context, i, 1);
    }
}

/* A charge is taken to be no less than this, which keeps the fractions moving at prices of 0. */
static double
lightest_weight(const McMaster *master)
{
    double lightest = INFINITY;

    for (size_t i = 0; i < master->point_count; i++)
        lightest = master->lp.weights[i] > 0 ? MC_MIN(lightest, master->lp.weights[i]) : lightest;
    return isinf(lightest) ? 1 : lightest;
}

/*
 * For each point, the fraction at which the average column over it would hold its charge. No
 * multiplier need exceed that charge, so a giant is cut down first, and does not silence its
 * neighbours. `scales` and `counts` start as zeros; the latter is left with the changes in the
 * number of columns.
 */
static void
find_scales(const McMaster *master, size_t columns, double *scales, double *counts, double *sums)
{
    size_t count = master->point_count;
    double *charges = master->costs ? MC_NEW_ZERO(master->context, double, count + 1) : NULL;
    double lightest = lightest_weight(master), price = MC_MAX(master->price, lightest);
    double over = 0, charged = 0, weight = sums[0] = 0;

    for (size_t j = 0; j < columns; j++)
    {
        spread_over(master, j, 1, counts);
        if (charges)
            spread_over(master, j, mc_master_charge(master, master->matrix->columns[j].site),
                        charges);
    }
    for (size_t i = 0; i < count; i++)
    {
        if (charges)
        {
            over += counts[i];
            charged += charges[i];
            price = charges[i] = MC_MAX(charged / MC_MAX(over, 1), lightest);
        }
        sums[i + 1] = sums[i] + MC_MIN(master->lp.weights[i], price);
        mc_work_at(master->context, i, 2);
    }
    for (size_t j = 0; j < columns; j++)
        spread_over(master, j, sum_over(master, j, sums), scales);
    over = 0;
    for (size_t i = 0; i < count; i++)
    {
        price = charges ? charges[i] : price;
        over += counts[i];
        weight += scales[i];
        scales[i] = over > 0.5 && weight > price * over ? price * over / weight : 1;
        if (over > 0.5 && master->lp.weights[i] > price)
            scales[i] *= price / master->lp.weights[i];
        mc_work_at(master->context, i, 3);
    }
    mc_release(master->context, charges);
}

void
mc_master_warm_start(McMaster *master)
{
    size_t points = master->point_count + 1;
    double *scales = MC_NEW_ZERO(master->context, double, 3 * points);

    find_scales(master, master->matrix->column_count, scales, scales + points, scales + 2 * points);
    mc_copy(master->context, master->lp.fractions, scales, master->point_count * sizeof *scales);
    mc_release(master->context, scales);
}

/* Adds a figure for each clique to each of its columns. */
static void
spread_over_cliques(const McMaster *master, const double *figures, double *sums)
{
    const McCliqueRows *rows = master->cliques;

    for (size_t row = 0; row < rows->count; row++)
    {
        for (size_t i = rows->starts[row]; figures[row] != 0 && i < rows->starts[row + 1]; i++)
            sums[rows->columns[i]] += figures[row];
        mc_work(master->context, 4 + (rows->starts[row + 1] - rows->starts[row]) / 2);
    }
}

static void
sum_charges(Stepper *stepper)
{
    memset(stepper->charges, 0, stepper->columns * sizeof(double));
    spread_over_cliques(stepper->master, stepper->master->cliques->prices, stepper->charges);
}

/* A clique is one more row for the rule below. Its scale is its columns' mean load a clique. */
static void
choose_clique_steps(Stepper *stepper)
{
    const McMaster *master = stepper->master;
    const McCliqueRows *rows = master->cliques;
    double *scales = stepper->clique_anchors, *shares = stepper->charges;

    for (size_t row = 0; row < rows->count; row++)
        scales[row] = 1;
    spread_over_cliques(master, scales, shares);
    for (size_t j = 0; j < stepper->columns; j++)
    {
        shares[j] = CLIQUE_SCALE * sum_over(master, j, stepper->sums) / MC_MAX(shares[j], 1);
        stepper->amount_steps[j] = AMOUNT_SCALE / stepper->amount_steps[j];
    }
    for (size_t row = 0; row < rows->count; row++)
    {
        double size = (double) MC_MAX(rows->starts[row + 1] - rows->starts[row], 1);

        scales[row] = rows->prices[row] / size / size;
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            scales[row] += shares[rows->columns[i]] / size;
        stepper->clique_steps[row] = scales[row] / (AMOUNT_SCALE * size);
    }
    spread_over_cliques(master, scales, stepper->amount_steps);
    for (size_t j = 0; j < stepper->columns; j++)
        stepper->amount_steps[j] = AMOUNT_SCALE / stepper->amount_steps[j];
    mc_copy(master->context, stepper->clique_anchors, rows->prices, rows->count * sizeof(double));
    sum_charges(stepper);
}

/*
 * With any positive scales s for the fractions and t for the amounts, steps of s / (t * columns
 * over the point) and t / (sum of weight * s over the column) are stable. They work best when s and
 * t are about as large as the moves that are still to come.
 */
static void
choose_steps(Stepper *stepper)
{
    const McMaster *master = stepper->master;
    double *scales = stepper->fraction_anchors, over = 0;

    find_scales(master, stepper->columns, scales, stepper->changes, stepper->sums);
    accumulate(master, scales, stepper->sums);
    for (size_t j = 0; j < stepper->columns; j++)
    {
        double scaled = sum_over(master, j, stepper->sums);

        stepper->amount_steps[j] = AMOUNT_SCALE / MC_MAX(scaled, 1);
        stepper->amount_anchors[j] = master->lp.amounts[j];
    }
    for (size_t i = 0; i < master->point_count; i++)
    {
        over += stepper->changes[i];
        stepper->changes[i] = 0;
        stepper->fraction_steps[i] = (float) (scales[i] / (AMOUNT_SCALE * MC_MAX(over, 0.5)));
        stepper->fraction_anchors[i] = master->lp.fractions[i];
        mc_work_at(master->context, i, 3);
    }
    accumulate(master, master->lp.fractions, stepper->sums);
    if (master->cliques)
        choose_clique_steps(stepper);
}

/*
 * The price at which the amounts, max(0, target - step * price * size), have sizes that add up to
 * the limit. With no sizes, each is 1.
 */
static inline double
find_price(const Stepper *stepper, const double *sizes, double limit, double price)
{
    for (int round = 0; round < PRICE_ROUNDS; round++)
    {
        double targets = 0, steps = 0;

        for (size_t j = 0; j < stepper->columns; j++)
        {
            double size = sizes ? sizes[j] : 1;
            double active =
                stepper->targets[j] > stepper->amount_steps[j] * price * size ? size : 0;

            targets += active * stepper->targets[j];
            steps += active * stepper->amount_steps[j] * size;
        }
        mc_work(stepper->master->context, stepper->columns);

        double next = steps > 0 ? MC_MAX((targets - limit) / steps, 0) : 0;

        if (fabs(next - price) * steps <= 1e-9 * limit && (steps > 0 || price == 0))
            return next;
        price = next;
    }
    return price;
}

/* Takes a price, times each size, off the targets. */
static void
charge(Stepper *stepper, const double *sizes, double price)
{
    for (size_t j = 0; price != 0 && j < stepper->columns; j++)
        stepper->targets[j] -= stepper->amount_steps[j] * price * (sizes ? sizes[j] : 1);
}

/* Each price is found with the other as it was. From step to step, both then settle. */
static void
find_prices(Stepper *stepper)
{
    McMaster *master = stepper->master;
    McLimits limits = stepper->limits;

    if (stepper->costs)
    {
        charge(stepper, NULL, master->price);
        if (!master->fixed_prices)
            master->cost_price = limits.budget < MC_HUGE
                                     ? find_price(stepper, stepper->costs, (double) limits.budget,
                                                  master->cost_price)
                                     : 0;
        charge(stepper, stepper->costs, master->cost_price);
        charge(stepper, NULL, -master->price);
    }
    if (!master->fixed_prices)
        master->price = limits.m < SIZE_MAX / 2
                            ? find_price(stepper, NULL, (double) limits.m, master->price)
                            : 0;
}

/* `pull` is the anchor's part in the next iterate; a negative one gives the plain step. */
static void
step_amounts(Stepper *stepper, double pull)
{
    McMaster *master = stepper->master;

    for (size_t j = 0; j < stepper->columns; j++)
        stepper->targets[j] =
            master->lp.amounts[j] + stepper->amount_steps[j] * sum_over(master, j, stepper->sums);
    charge(stepper, stepper->charges, master->cliques ? 1 : 0);
    find_prices(stepper);
    for (size_t j = 0; j < stepper->columns; j++)
    {
        double plain = MC_MAX(stepper->targets[j] - stepper->amount_steps[j] * master->price, 0);
        double reflected = 2 * plain - master->lp.amounts[j];

        stepper->targets[j] = reflected;
        if (reflected != 0)
            spread_over(master, j, reflected, stepper->changes);
        master->lp.amounts[j] =
            pull < 0 ? plain : reflected + pull * (stepper->amount_anchors[j] - reflected);
    }
}

/* Returns the last sum. Only one addition in four waits for those before it. */
static inline double
running_sums(double *terms, size_t count, double sum)
{
    size_t i = 0;

    for (; i + 4 <= count; i += 4)
    {
        double two = terms[i] + terms[i + 1], three = two + terms[i + 2];

        terms[i] += sum;
        terms[i + 1] = sum + two;
        terms[i + 2] = sum + three;
        terms[i + 3] = sum += three + terms[i + 3];
    }
    for (; i < count; i++)
        terms[i] = sum += terms[i];
    return sum;
}

/* The parts of the plain step, the old fraction and its anchor in the next fraction. */
typedef struct Mixture
{
    double plain, old, anchor;
} Mixture;

/* A function of its own, since the compiler heeds `restrict` only in parameters. */
static __attribute__((noinline)) void
move_fractions(const Stepper *stepper, Mixture of, size_t first, size_t end,
               double *restrict fractions, double *restrict amounts, double *restrict terms)
{
    const double *weights = stepper->master->lp.weights, *anchors = stepper->fraction_anchors;
    const float *steps = stepper->fraction_steps;

    for (size_t i = first; i < end; i++)
    {
        double plain = fractions[i] + steps[i] * (1 - amounts[i]);

        plain = MC_MIN(plain, 1);
        plain = (plain + fabs(plain)) / 2;
        fractions[i] = of.plain * plain + of.old * fractions[i] + of.anchor * anchors[i];
        amounts[i] = 0;
        terms[i] = weights[i] * fractions[i];
    }
}

static void
step_fractions(Stepper *stepper, double pull)
{
    const McMaster *master = stepper->master;
    Mixture of = pull < 0 ? (Mixture){1, 0, 0} : (Mixture){2 * (1 - pull), pull - 1, pull};
    double over = 0, sum = 0;

    for (size_t first = 0; first < master->point_count; first += 1024)
    {
        size_t end = MC_MIN(first + 1024, master->point_count);

        over = running_sums(stepper->changes + first, end - first, over);
        move_fractions(stepper, of, first, end, master->lp.fractions, stepper->changes,
                       stepper->sums + 1);
        sum = running_sums(stepper->sums + first + 1, end - first, sum);
        mc_work(master->context, 3 * (end - first));
    }
}

/* The targets hold the reflected amounts. */
static void
step_cliques(Stepper *stepper, double pull)
{
    McCliqueRows *rows = stepper->master->cliques;

    for (size_t row = 0; row < rows->count; row++)
    {
        double excess = -1;

        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            excess += stepper->targets[rows->columns[i]];

        double plain = MC_MAX(rows->prices[row] + stepper->clique_steps[row] * excess, 0);
        double reflected = 2 * plain - rows->prices[row];

        rows->prices[row] =
            pull < 0 ? plain : reflected + pull * (stepper->clique_anchors[row] - reflected);
        mc_work(stepper->master->context, 6 + rows->starts[row + 1] - rows->starts[row]);
    }
    sum_charges(stepper);
}

static void
take_stock(Stepper *stepper)
{
    McMaster *master = stepper->master;
    double over = 0, unspent = master->price * (double) stepper->limits.m +
                               master->cost_price * (double) stepper->limits.budget;

    for (size_t j = 0; j < stepper->columns; j++)
    {
        unspent -=
            master->lp.amounts[j] * mc_master_charge(master, master->matrix->columns[j].site);
        master->loads[j] =
            sum_over(master, j, stepper->sums) - (master->cliques ? stepper->charges[j] : 0);
        if (master->lp.amounts[j] > 0)
            spread_over(master, j, master->lp.amounts[j], stepper->changes);
    }
    master->lp.value = master->fixed_prices ? unspent : 0;
    for (size_t i = 0; i < master->point_count; i++)
    {
        over += stepper->changes[i];
        master->lp.value += master->lp.weights[i] * MC_MIN(over, 1);
        mc_work_at(master->context, i, 2);
    }
}

void
mc_master_iterate(McMaster *master, size_t columns, McLimits limits, int steps)
{
    McContext *context = master->context;
    size_t points = master->point_count + 1;
    size_t cliques = master->cliques ? master->cliques->count : 0;
    double *block = MC_NEW_ZERO(
        context, double, 3 * (points + columns) + (master->cliques ? 2 * cliques + columns : 0));
    double *rest = block + 3 * (points + columns);
    Stepper stepper = {master,
                       columns,
                       limits,
                       master->costs ? MC_NEW(context, double, columns) : NULL,
                       block,
                       block + points,
                       MC_NEW(context, float, points),
                       block + 2 * points,
                       block + 3 * points,
                       block + 3 * points + columns,
                       block + 3 * points + 2 * columns,
                       rest,
                       rest + cliques,
                       rest + 2 * cliques};

    for (size_t j = 0; stepper.costs && j < columns; j++)
        stepper.costs[j] = (double) master->costs[master->matrix->columns[j].site];
    choose_steps(&stepper);
    for (int step = 0; step < steps; step++)
    {
        double pull = step + 1 < steps ? 1.0 / (step + 2) : -1;

        step_amounts(&stepper, pull);
        step_fractions(&stepper, pull);
        if (master->cliques)
            step_cliques(&stepper, pull);
        mc_work(context, 50 + 3 * columns + points % 1024);
    }
    take_stock(&stepper);
    mc_release(context, block);
    mc_release(context, stepper.costs);
    mc_release(context, stepper.fraction_steps);
}

static void
improve(void *master, size_t columns, McLimits limits, int steps)
{
    mc_master_iterate(master, columns, limits, steps);
}

McGuide
mc_master_guide(McMaster *master)
{
    return (McGuide){&master->lp, improve, master};
}
