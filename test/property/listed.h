/*
 * listed.h
 *    Small random problems about pairs, and their exact answers by trying every choice.
 */
#ifndef MAXCOV_TEST_PROPERTY_LISTED_H
#define MAXCOV_TEST_PROPERTY_LISTED_H

#include "random.h"
#include "solve/engine.h"

#define LISTED_SITES 13
#define LISTED_DEMANDS 24

/* A site's id is LISTED_ID(its number), and likewise a demand's. */
#define LISTED_ID(number) (((int64_t) (number) -5) * INT64_C(1000000007000))

typedef struct Listed
{
    int sites, demands;
    double weights[LISTED_SITES + 1][LISTED_DEMANDS]; /* -1 for no pair; the last is for no site */
    double costs[LISTED_SITES];
    unsigned open; /* a bit for each existing site */
    int64_t existing[LISTED_SITES];
    McPairRequest request; /* without its pairs */
} Listed;

extern void listed_draw(Listed *listed, Random *random);

/* Collects its rows in a random order, some of them twice, and checks the result. */
extern McPairs listed_collect(const Listed *listed, McContext *context, Random *random);

/* For a bit for each site, what those and the existing ones cover, and what they cost. */
extern double listed_worth(const Listed *listed, unsigned sites);
extern double listed_cost(const Listed *listed, unsigned sites);
extern double listed_total(const Listed *listed);

#endif
