/*
 * catalog.h
 *    Every set of points that one shape can cover and that is worth covering.
 */
#ifndef MAXCOV_SOLVE_CATALOG_H
#define MAXCOV_SOLVE_CATALOG_H

#include "solve/problem.h"
#include "solve/program.h"

/* A program over the exact points. No column is a subset of another. */
typedef struct McCatalog
{
    McProgram program;
    McSites sites;
} McCatalog;

/*
 * Lists the sets that weigh more than `floor`, in a weighing of the exact level. Returns false, and
 * nothing to release, if that takes more than `allowance` work or the memory that goes with it.
 */
extern bool mc_catalog_create(McProblem *problem, const McWeighing *weighing, int64_t floor,
                              uint64_t allowance, McCatalog *catalog);

extern void mc_catalog_release(McCatalog *catalog);

#endif
