/*
 * service.h
 *    What some open sites cost the demands, kept up to date while a search opens and closes them.
 *
 * There are three kinds: the nearest site serves (nearest.c), the number of sites in reach is what
 * counts (counts.c), or capacities make it a flow (flow.c). Their figures only guide the search.
 */
#ifndef MAXCOV_LOCATE_SERVICE_H
#define MAXCOV_LOCATE_SERVICE_H

#include "proof/trips/plan.h"

#define MC_NO_SITE_NUMBER UINT32_MAX
#define MC_RIVALS_MOST 16

typedef struct McService McService;

typedef struct McServiceKind
{
    /* Starts afresh from `open`. */
    void (*reset)(McService *service);

    /* Opens one site and closes another. Either may be MC_NO_SITE_NUMBER. */
    void (*swap)(McService *service, uint32_t in, uint32_t out);

    /* Takes the last swap back. NULL if the figures below are exact, so that none has to be. */
    void (*undo)(McService *service);

    /* At most what opening a site would save. Lists the open sites that it would take demand from.
     */
    double (*consider)(McService *service, uint32_t in);

    /* At least what closing a site would then cost. */
    double (*loss)(McService *service, uint32_t out);

    void (*release)(McService *service);
} McServiceKind;

/* The first member of each kind's own state. */
struct McService
{
    const McServiceKind *kind;
    const McTripInstance *instance;
    bool *open;

    /* With travel: that and the price of the unserved weight. Without: the unserved weight. */
    double cost, unserved_price;
    int64_t unserved; /* its size */

    uint32_t rivals[MC_RIVALS_MOST];
    size_t rival_count;
    uint64_t random;
};

/* These start with the existing sites. The instance must have its index. */
extern McService *mc_nearest_create(const McTripInstance *instance);
extern McService *mc_counts_create(const McTripInstance *instance);

/* For a kind's own use: a zeroed block of this size that starts with a service. */
extern McService *mc_service_create(const McServiceKind *kind, const McTripInstance *instance,
                                    size_t size);
extern void mc_service_destroy(McService *service);

/* Changes the open sites to these. */
extern void mc_service_set(McService *service, const bool *open);

/* Lists a rival, if it is a new site that is not listed yet, and there is room. */
static inline void
mc_service_add_rival(McService *service, uint32_t site)
{
    for (size_t i = 0; i < service->rival_count; i++)
        if (service->rivals[i] == site)
            return;
    if (service->rival_count < MC_RIVALS_MOST && !service->instance->request->existing[site])
        service->rivals[service->rival_count++] = site;
}

#endif
