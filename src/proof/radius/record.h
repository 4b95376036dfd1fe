/*
 * record.h
 *    The smallest radius known to be enough for m circles, and the largest known not to be.
 *
 * Anyone may offer centres, since the record measures for itself the radius that they need. A lower
 * bound comes from a record for circles of that radius, whose bound for m falls short of the share.
 */
#ifndef MAXCOV_PROOF_RADIUS_RECORD_H
#define MAXCOV_PROOF_RADIUS_RECORD_H

#include "proof/instance.h"
#include "proof/record.h"
#include "shapes/distance/voronoi.h"

/* A smaller eps counts as this. */
#define MC_RADIUS_EPS_LEAST 1e-6

/* Centres, each with its index among the request's candidates, or -1. */
typedef struct McCenters
{
    McVertex *places; /* the existing ones follow them */
    int64_t *candidates;
    size_t count;
} McCenters;

/* What the last offer came to. Anyone may change it, and the next offer starts afresh. */
typedef struct McTrial
{
    McCenters centers;
    McVoronoi voronoi; /* only the rows within the radius have owners */
} McTrial;

typedef MC_SEALED struct McRadiusRecord
{
    McContext *context;
    const McRequest *request; /* its shape is a circle, whose radius is ignored */
    size_t m;
    double share;

    double smallest, largest; /* the radii, other than 0, that circles can have at these points */
    McShape *shape;           /* of about the points' size, for the rules */
    McRules *rules;
    McTrial *trial;

    /* At a share of 1: some of the rows, each with the weight 1. What fails those fails them all.
     */
    McView core;
    size_t core_capacities[2];

    McCenters best;
    double radius; /* that those need; infinite at first */
    double spread; /* the mean for the cells that are then near a rim */
    double least;
} McRadiusRecord;

typedef struct McRadiusAnswer
{
    McAnswer circles; /* its proof has the ratio of the two radii, and the total as its bound */
    double radius, least_radius;
} McRadiusAnswer;

/* Checks the request. */
extern McRadiusRecord *mc_radius_record_create(McContext *context, const McRequest *request,
                                               int64_t m, double share);
extern void mc_radius_record_destroy(McRadiusRecord *record);

/* Whether the regions allow a centre. */
extern bool mc_radius_admits(const McRadiusRecord *record, McVertex center);

/*
 * Returns the radius that at most m centres need, and keeps them if that is a record. Only a site's
 * centre and candidate are read. Centres that the regions forbid are left out.
 */
extern double mc_radius_offer(McRadiusRecord *record, const McSite *sites, size_t count);

/* The row must have weight, and the share must be 1. Views of the core are no longer valid. */
extern void mc_radius_add_to_core(McRadiusRecord *record, size_t row);

/*
 * Makes a record for some radius keep the fewest circles that cover the share. Cells that existing
 * circles only touch count as covered, unless the instance has kept them.
 */
extern void mc_radius_require(const McRadiusRecord *record, McInstance *instance,
                              McRecord *circles);

/*
 * Raises the lower bound to the instance's radius, if its record shows that m circles fall short.
 * The instance is of all the points, or of the core.

 */
extern void mc_radius_conclude(McRadiusRecord *record, const McInstance *instance,
                               const McRecord *circles);

/* In answer.c. There must be a radius. Rows are ranked as mc_answer() ranks them. */
extern McRadiusAnswer mc_radius_answer(McRadiusRecord *record);

#endif
