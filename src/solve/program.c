/*
 * program.c
 *    Primal-dual steps (Chambolle and Pock) with diagonal step sizes, reflected and drawn back to
 *    the starting point as in Halpern's iteration. Each call restarts that, which is what makes the
 *    method converge linearly.
 *
 * Both matrix products are prefix sums, so a step costs O(points + runs).
 */
#include "solve/program.h"

/* Newton's method on a piecewise linear function, from the last price, rarely needs three. */
#define PRICE_ROUNDS 50

/* About how far an amount has to move in one call. Half or twice this does as well. */
#define AMOUNT_SCALE 0.8

typedef struct Stepper
{
    McProgram *program;
    size_t columns;
    double m;

    /* For each point, and one more. */
    double *sums;    /* of weight times share, before the point */
    double *changes; /* in the amount over it, from the point before */
    float *share_steps;
    double *share_anchors;

    /* For each column. */
    double *amount_steps, *amount_anchors, *targets;
} Stepper;

void
mc_program_release(McProgram *program)
{
    mc_release(program->context, program->weights);
    mc_release(program->context, program->shares);
    mc_release(program->context, program->columns);
    mc_release(program->context, program->runs);
    *program = (McProgram){.context = program->context};
}

void
mc_program_add_points(McProgram *program, const int64_t *weights, size_t count)
{
    if (program->point_count + count > program->point_capacity)
    {
        MC_RESERVE(program->context, program->weights, program->point_capacity,
                   program->point_count + count);
        program->shares =
            mc_resize(program->context, program->shares, program->point_capacity, sizeof(double));
    }
    for (size_t i = 0; i < count; i++)
    {
        program->weights[program->point_count] = (double) weights[i];
        program->shares[program->point_count++] = 1;
        mc_work_at(program->context, i, 3);
    }
}

McColumn *
mc_program_add_column(McProgram *program, uint32_t site)
{
    MC_RESERVE(program->context, program->columns, program->column_capacity,
               program->column_count + 1);
    program->columns[program->column_count] =
        (McColumn){.first_run = program->run_count, .site = site};
    return &program->columns[program->column_count++];
}

void
mc_program_add_bits(McProgram *program, size_t first, uint64_t bits)
{
    McColumn *column = &program->columns[program->column_count - 1];
    size_t count = program->run_count;

    if (count + 32 > program->run_capacity)
        MC_RESERVE(program->context, program->runs, program->run_capacity, count + 32);
    while (bits)
    {
        uint64_t carried = bits + (bits & -bits);
        McRun run = {(uint32_t) first + (uint32_t) __builtin_ctzll(bits),
                     (uint32_t) first + (carried ? (uint32_t) __builtin_ctzll(carried) : 64)};

        if (count > column->first_run && program->runs[count - 1].end == run.first)
            program->runs[count - 1].end = run.end;
        else
            program->runs[count++] = run;
        bits &= carried;
    }
    mc_work(program->context, 10 + 3 * (count - program->run_count));
    column->run_count = (uint32_t) (count - column->first_run);
    program->run_count = count;
}

static inline double
sum_over(const McProgram *program, const McColumn *column, const double *sums)
{
    const McRun *runs = program->runs + column->first_run;
    double sum = 0;

    for (size_t i = 0; i < column->run_count; i++)
        sum += sums[runs[i].end] - sums[runs[i].first];
    mc_work(program->context, 6 + column->run_count);
    return sum;
}

static inline void
spread_over(const McProgram *program, const McColumn *column, double amount, double *changes)
{
    const McRun *runs = program->runs + column->first_run;

    for (size_t i = 0; i < column->run_count; i++)
    {
        changes[runs[i].first] += amount;
        changes[runs[i].end] -= amount;
    }
    mc_work(program->context, 6 + column->run_count);
}

/* Prefix sums of the weights, each times a factor. */
static void
accumulate(const McProgram *program, const double *factors, double *sums)
{
    double sum = sums[0] = 0;

    for (size_t i = 0; i < program->point_count; i++)
    {
        sums[i + 1] = sum += program->weights[i] * factors[i];
        mc_work_at(program->context, i, 1);
    }
}

/*
 * The price, or if that is less, the lightest weight: it keeps the shares moving at a price of 0.
 */
static double
reference_price(const McProgram *program)
{
    double lightest = INFINITY;

    for (size_t i = 0; i < program->point_count; i++)
        lightest = program->weights[i] > 0 ? MC_MIN(lightest, program->weights[i]) : lightest;
    return isinf(lightest) ? 1 : MC_MAX(program->price, lightest);
}

/*
 * For each point, the share at which the average column over it would ask the price. No point need
 * ask more than the price, so a giant is cut down first, and does not silence its neighbours.
 * `scales` and `counts` start as zeros; the latter is left with the changes in the number of
 * columns.
 */
static void
find_scales(const McProgram *program, size_t columns, double *scales, double *counts, double *sums)
{
    size_t count = program->point_count;
    double price = reference_price(program), over = 0, weight = sums[0] = 0;

    for (size_t i = 0; i < count; i++)
    {
        sums[i + 1] = sums[i] + MC_MIN(program->weights[i], price);
        mc_work_at(program->context, i, 2);
    }
    for (size_t j = 0; j < columns; j++)
    {
        spread_over(program, &program->columns[j], sum_over(program, &program->columns[j], sums),
                    scales);
        spread_over(program, &program->columns[j], 1, counts);
    }
    for (size_t i = 0; i < count; i++)
    {
        over += counts[i];
        weight += scales[i];
        scales[i] = over > 0.5 && weight > price * over ? price * over / weight : 1;
        if (over > 0.5 && program->weights[i] > price)
            scales[i] *= price / program->weights[i];
        mc_work_at(program->context, i, 3);
    }
}

void
mc_program_guess_shares(McProgram *program)
{
    size_t points = program->point_count + 1;
    double *scales = MC_NEW_ZERO(program->context, double, 3 * points);

    find_scales(program, program->column_count, scales, scales + points, scales + 2 * points);
    mc_copy(program->context, program->shares, scales, program->point_count * sizeof *scales);
    mc_release(program->context, scales);
}

/*
 * With any positive scales s for the shares and t for the amounts, steps of s / (t * columns over
 * the point) and t / (sum of weight * s over the column) are stable. They work best when s and t
 * are about as large as the moves that are still to come.
 */
static void
choose_steps(Stepper *stepper)
{
    const McProgram *program = stepper->program;
    double *scales = stepper->share_anchors, over = 0;

    find_scales(program, stepper->columns, scales, stepper->changes, stepper->sums);
    accumulate(program, scales, stepper->sums);
    for (size_t j = 0; j < stepper->columns; j++)
    {
        double scaled = sum_over(program, &program->columns[j], stepper->sums);

        stepper->amount_steps[j] = AMOUNT_SCALE / MC_MAX(scaled, 1);
        stepper->amount_anchors[j] = program->columns[j].amount;
    }
    for (size_t i = 0; i < program->point_count; i++)
    {
        over += stepper->changes[i];
        stepper->changes[i] = 0;
        stepper->share_steps[i] = (float) (scales[i] / (AMOUNT_SCALE * MC_MAX(over, 0.5)));
        stepper->share_anchors[i] = program->shares[i];
        mc_work_at(program->context, i, 3);
    }
    accumulate(program, program->shares, stepper->sums);
}

/* The price at which the amounts, max(0, target - step * price), add up to m. */
static double
find_price(const Stepper *stepper, double price)
{
    for (int round = 0; round < PRICE_ROUNDS; round++)
    {
        double targets = 0, steps = 0;

        for (size_t j = 0; j < stepper->columns; j++)
        {
            double active = stepper->targets[j] > stepper->amount_steps[j] * price;

            targets += active * stepper->targets[j];
            steps += active * stepper->amount_steps[j];
        }
        mc_work(stepper->program->context, stepper->columns);

        double next = steps > 0 ? MC_MAX((targets - stepper->m) / steps, 0) : 0;

        if (fabs(next - price) * steps <= 1e-9 * stepper->m && (steps > 0 || price == 0))
            return next;
        price = next;
    }
    return price;
}

/* `pull` is the anchor's part in the next iterate; a negative one gives the plain step. */
static void
step_amounts(Stepper *stepper, double pull)
{
    McProgram *program = stepper->program;

    for (size_t j = 0; j < stepper->columns; j++)
        stepper->targets[j] =
            program->columns[j].amount +
            stepper->amount_steps[j] * sum_over(program, &program->columns[j], stepper->sums);
    program->price = find_price(stepper, program->price);
    for (size_t j = 0; j < stepper->columns; j++)
    {
        McColumn *column = &program->columns[j];
        double plain = MC_MAX(stepper->targets[j] - stepper->amount_steps[j] * program->price, 0);
        double reflected = 2 * plain - column->amount;

        if (reflected != 0)
            spread_over(program, column, reflected, stepper->changes);
        column->amount =
            pull < 0 ? plain : reflected + pull * (stepper->amount_anchors[j] - reflected);
    }
}

static void
step_shares(Stepper *stepper, double pull)
{
    const McProgram *program = stepper->program;
    double *restrict shares = program->shares, *restrict changes = stepper->changes,
                     *restrict sums = stepper->sums;
    const double *restrict weights = program->weights, *restrict anchors = stepper->share_anchors;
    const float *restrict steps = stepper->share_steps;
    double of_plain = pull < 0 ? 1 : 2 * (1 - pull), of_old = pull < 0 ? 0 : pull - 1,
           of_anchor = MC_MAX(pull, 0);
    double over = 0, sum = 0;

    for (size_t first = 0; first < program->point_count; first += 1024)
    {
        size_t end = MC_MIN(first + 1024, program->point_count);

        for (size_t i = first; i < end; i++)
            changes[i] = over += changes[i];
        for (size_t i = first; i < end; i++)
        {
            double plain = shares[i] + steps[i] * (1 - changes[i]);

            plain = plain > 0 ? plain : 0;
            plain = plain < 1 ? plain : 1;
            shares[i] = of_plain * plain + of_old * shares[i] + of_anchor * anchors[i];
            changes[i] = 0;
        }
        for (size_t i = first; i < end; i++)
            sums[i + 1] = sum += weights[i] * shares[i];
        mc_work(program->context, 3 * (end - first));
    }
}

static void
take_stock(Stepper *stepper)
{
    McProgram *program = stepper->program;
    double over = 0;

    for (size_t j = 0; j < stepper->columns; j++)
    {
        McColumn *column = &program->columns[j];

        column->asked = sum_over(program, column, stepper->sums);
        if (column->amount > 0)
            spread_over(program, column, column->amount, stepper->changes);
    }
    program->primal = program->unasked = 0;
    for (size_t i = 0; i < program->point_count; i++)
    {
        over += stepper->changes[i];
        program->primal += program->weights[i] * MC_MIN(over, 1);
        program->unasked += program->weights[i] * (1 - program->shares[i]);
        mc_work_at(program->context, i, 2);
    }
}

void
mc_program_iterate(McProgram *program, size_t columns, double m, int steps)
{
    McContext *context = program->context;
    size_t points = program->point_count + 1;
    double *room = MC_NEW_ZERO(context, double, 3 * (points + columns));
    Stepper stepper = {program,
                       columns,
                       m,
                       room,
                       room + points,
                       MC_NEW(context, float, points),
                       room + 2 * points,
                       room + 3 * points,
                       room + 3 * points + columns,
                       room + 3 * points + 2 * columns};

    choose_steps(&stepper);
    for (int step = 0; step < steps; step++)
    {
        double pull = step + 1 < steps ? 1.0 / (step + 2) : -1;

        step_amounts(&stepper, pull);
        step_shares(&stepper, pull);
        mc_work(context, 50 + 3 * columns + points % 1024);
    }
    take_stock(&stepper);
    mc_release(context, room);
    mc_release(context, stepper.share_steps);
}
