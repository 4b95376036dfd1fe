/*
 * matrix.c
 *    Building a matrix, a column at a time.
 */
#include "proof/listed/matrix.h"

void
mc_matrix_release(McMatrix *matrix)
{
    mc_release(matrix->context, matrix->columns);
    mc_release(matrix->context, matrix->runs);
}

void
mc_matrix_add_column(McMatrix *matrix, uint32_t site)
{
    MC_RESERVE(matrix->context, matrix->runs, matrix->run_capacity, matrix->run_count);
    MC_RESERVE(matrix->context, matrix->columns, matrix->column_capacity, matrix->column_count + 1);
    matrix->columns[matrix->column_count++] =
        (McColumn){.first_run = matrix->run_count, .site = site};
}

void
mc_matrix_add_bits(McMatrix *matrix, size_t first, uint64_t bits)
{
    McColumn *column = &matrix->columns[matrix->column_count - 1];
    size_t count = matrix->run_count;

    if (count + 32 > matrix->run_capacity)
        MC_RESERVE(matrix->context, matrix->runs, matrix->run_capacity, count + 32);
    while (bits)
    {
        uint64_t carried = bits + (bits & -bits);
        McRun run = {(uint32_t) first + (uint32_t) __builtin_ctzll(bits),
                     (uint32_t) first + (carried ? (uint32_t) __builtin_ctzll(carried) : 64)};

        if (count > column->first_run && matrix->runs[count - 1].end == run.first)
            matrix->runs[count - 1].end = run.end;
        else
            matrix->runs[count++] = run;
        bits &= carried;
    }
    mc_work(matrix->context, 10 + 3 * (count - matrix->run_count));
    column->run_count = (uint32_t) (count - column->first_run);
    matrix->run_count = count;
}
