/*
 * merged.c
 *    Points merged by cell: what is covered, and the bound, must hold for the original rows.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audit.h"
#include "cells.h"
#include "check.h"
#include "instance.h"
#include "recount.h"

/* The points are on a lattice that is coarser than this cell size. */
#define DUPLICATES_ONLY (1.0 / 2048)

static Coverable coverable;

static McProof
judge_merged(const Instance *instance, double cell_size)
{
    McRequest request = instance->request;
    McView rows = request.points;
    Cells cells;

    coverable_find(&coverable, &request, OPTIMUM_TIE);
    request.points = merge_into_cells(rows, cell_size, &cells);

    McAnswer answer = ask_place(&request, instance->m);

    audit_shapes(&request, rows, &answer);
    audit_proof(&request, rows, answer.proof, optimum(&coverable, instance->m));
    free(answer.shapes);
    return answer.proof;
}

/* From a small part of a shape to several shapes wide. */
static double
draw_cell_size(Instance *instance)
{
    static const double sizes[] = {0.05, 0.125, 0.3, 0.5, 1, 4};

    return RANDOM_ELEMENT(&instance->random, sizes);
}

static void
planar_cells(Instance *instance)
{
    instance->request.method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_GREEDY);
    draw_sites(instance);
    draw_offset(instance);
    judge_merged(instance, draw_cell_size(instance));
}

static void
cells_by_any_path(Instance *instance)
{
    draw_forced(instance);
    instance->request.effort = 0.002;
    planar_cells(instance);
}

static void
cells_of_degrees(Instance *instance)
{
    draw_sites(instance);
    draw_earth(instance, random_integer(&instance->random, 0, 1));

    /* The engine refuses cells that are thousands of kilometres wide. */
    judge_merged(instance,
                 fmin(draw_cell_size(instance) * instance->request.shape.radius / 1e5, 8));
}

static void
cells_that_merge_only_duplicates_lose_nothing(Instance *instance)
{
    draw_sites(instance);
    CHECK(judge_merged(instance, DUPLICATES_ONLY).verdict == MC_PROVEN);
}

/* No figure of an evaluation is above the original rows', and without merging each is theirs. */
static void
judge_evaluation(Instance *instance, double cell_size)
{
    McRequest request = instance->request;
    McView rows = request.points;
    McVertex centers[4];
    bool taken[OPTIMUM_MOST_POINTS];
    Cells cells;
    double covered = 0;

    request.candidates = centers;
    request.candidate_count = MC_MIN(rows.count, 4);
    for (size_t i = 0; i < request.candidate_count; i++)
        centers[i] = (McVertex){rows.points[i].x + 1.0 / 1024, rows.points[i].y};
    request.points = merge_into_cells(rows, cell_size, &cells);

    McEvaluation found = ask_evaluate(&request);

    for (size_t i = 0; i < request.candidate_count; i++)
    {
        McEvaluated site = found.sites[i];

        memset(taken, false, sizeof taken);
        for (size_t other = 0; other < request.candidate_count; other++)
        {
            if (other == i)
                covered += recount_gain(&request.shape, &site.outline, rows, taken);
            else
                recount_take(&request.shape, &found.sites[other].outline, rows, taken);
        }

        double sole = recount_gain(&request.shape, &site.outline, rows, taken);

        CHECK(at_most(site.weight, recount_gain(&request.shape, &site.outline, rows, NULL)));
        CHECK_THAT(at_most(site.sole_weight, sole), "the sole weight is %g, but the rows' is %g",
                   site.sole_weight, sole);
        CHECK(cell_size != DUPLICATES_ONLY || at_most(sole, site.sole_weight));
    }
    CHECK(at_most(found.covered, covered) && found.covered <= rows.total_weight);
    free(found.sites);
}

static void
evaluating_cells(Instance *instance)
{
    judge_evaluation(instance, DUPLICATES_ONLY);
    judge_evaluation(instance, draw_cell_size(instance));
}

static void
evaluating_cells_of_degrees(Instance *instance)
{
    draw_earth(instance, random_integer(&instance->random, 0, 1));
    judge_evaluation(instance,
                     fmin(draw_cell_size(instance) * instance->request.shape.radius / 1e5, 8));
}

int
main(void)
{
    RUN_PROPERTY(planar_cells, 200);
    RUN_PROPERTY(cells_by_any_path, 100);
    RUN_PROPERTY(cells_of_degrees, 50);
    RUN_PROPERTY(cells_that_merge_only_duplicates_lose_nothing, 50);
    RUN_PROPERTY(evaluating_cells, 500);
    RUN_PROPERTY(evaluating_cells_of_degrees, 200);
    return check_finish();
}
