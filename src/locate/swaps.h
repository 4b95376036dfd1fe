/*
 * swaps.h
 *    Choosing sites for a service: greedily, and then by annealing swaps of one site for another.
 */
#ifndef MAXCOV_LOCATE_SWAPS_H
#define MAXCOV_LOCATE_SWAPS_H

#include "locate/service.h"

typedef struct McSwaps
{
    McService *service;
    uint64_t random;

    const double *biases;  /* NULL, or for each site a factor on its gain, for greedy */
    const uint32_t *order; /* NULL, or all the sites, with the most promising first */
    double cost_price;     /* of a unit of the budget */
    double worth;          /* about what one site is worth; temperatures are parts of it */
    double missing_price;  /* of weight that must be served, as annealing left it; 0 at first */

    /* If not NULL, this is told of each new state that keeps the rules. */
    void (*visit)(void *data);
    void *data;
} McSwaps;

/* Opens more sites for as long as that pays and the resource rows allow. */
extern void mc_open_greedily(McSwaps *swaps);

/* Cools from a temperature for so much work, and ends at the best sites that it has seen. */
extern void mc_anneal_swaps(McSwaps *swaps, double heat, uint64_t work);

/* What the service's sites cost as a plan, if their demands may be split. */
extern double mc_service_plan_cost(const McService *service);

#endif
