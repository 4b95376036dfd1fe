/*
 * charges.h
 *    Prices on cliques of centres, which the search takes off what a shape holds.
 *
 * A clique is a resource row: it has room for one centre. So a placement pays each charge at most
 * once, and a bound may add up the charges and take them off the shapes. Any charges will do, and
 * so will leaving one off a shape, which the search does wherever it is not sure.
 */
#ifndef MAXCOV_ORACLE_CHARGES_H
#define MAXCOV_ORACLE_CHARGES_H

#include "rules/clique.h"
#include "rules/site_index.h"

typedef struct McCharges
{
    McStrips strips;
    McClique *cliques;
    int64_t *prices, total;
    size_t count;
    McSiteIndex anchors; /* a site's candidate holds its clique's number */
    double margin;       /* in cells: the search charges every centre that is this far inside */
} McCharges;

/*
 * Takes only the centre of each clique's anchor and its middles on trust, since any will do. Prices
 * are cut so that their total is at most 2^61.
 */
extern McCharges *mc_charges_create(const McSpacing *spacing, const McClique *cliques,
                                    const double *prices, size_t count, double margin);

/* Accepts NULL. */
extern void mc_charges_destroy(McCharges *charges);

/* What some cliques come to in each lane. */
typedef struct McLaneCharges
{
    int64_t sure[MC_LANES];   /* that every centre pays */
    int64_t middle[MC_LANES]; /* that the middle one does */
} McLaneCharges;

/* For each listed clique, `undecided` gets a bit for the lanes that its edge may cross. */
extern void mc_charge_lanes(const McCharges *charges, const uint32_t *list, size_t count,
                            const McProjection *projection, const McLanes *lanes, bool squares,
                            McLaneCharges *sums, uint16_t *undecided);

#endif
