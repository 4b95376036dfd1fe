/*
 * charges.c
 *    Filing the cliques that have a price, and measuring them against a node's children.
 */
#include "oracle/charges.h"

#define TOTAL_MOST ((int64_t) 1 << 61)

/* Bands that cover the rounding of a lane, of an anchor, and of the test for a clash. */
#define BANDS 4

McCharges *
mc_charges_create(const McSpacing *spacing, const McClique *cliques, const double *prices,
                  size_t count, double margin)
{
    McContext *context = spacing->shape->context;
    McCharges *charges = MC_NEW(context, McCharges, 1);

    *charges = (McCharges){.strips = mc_strips_of(spacing),
                           .cliques = MC_NEW(context, McClique, count),
                           .prices = MC_NEW(context, int64_t, count),
                           .anchors = {.spacing = spacing},
                           .margin = margin};
    for (size_t i = 0; i < count; i++)
    {
        McClique clique = mc_clique_around(&charges->strips, cliques[i].anchor.center);

        if (!(prices[i] >= 1))
            continue;
        for (size_t strip = 0; strip < MC_STRIPS; strip++)
            if (!isfinite(clique.middles[strip] = cliques[i].middles[strip]))
                MC_FAIL_INTERNAL(context, "a clique of centres is not finite");

        int64_t price = (int64_t) fmin(prices[i], (double) TOTAL_MOST);

        clique.anchor.candidate = (int64_t) charges->count;
        mc_site_index_add(&charges->anchors, &clique.anchor);
        charges->cliques[charges->count] = clique;
        charges->prices[charges->count] = MC_MIN(price, TOTAL_MOST - charges->total);
        charges->total += charges->prices[charges->count++];
    }
    return charges;
}

void
mc_charges_destroy(McCharges *charges)
{
    if (!charges)
        return;

    McContext *context = charges->strips.spacing->shape->context;

    mc_site_index_release(&charges->anchors);
    mc_release(context, charges->cliques);
    mc_release(context, charges->prices);
    mc_release(context, charges);
}

static McPlaces
places_of(const McProjection *projection, const McLanes *lanes)
{
    McPlaces places = {.spread = 0};

    for (int axis = 0; axis < 3; axis++)
    {
        double low = INFINITY, high = -INFINITY;

        for (int lane = 0; lane < MC_LANES; lane++)
        {
            places.at[axis][lane] = projection->anchor[axis] + lanes->at[axis][lane];
            low = MC_MIN(low, lanes->at[axis][lane]);
            high = MC_MAX(high, lanes->at[axis][lane]);
        }
        places.middle[axis] = projection->anchor[axis] + (low + high) / 2;
        places.spread += (high - low) * (high - low) / 4;
    }
    places.spread = sqrt(places.spread) + projection->band;
    return places;
}

void
mc_charge_lanes(const McCharges *charges, const uint32_t *list, size_t count,
                const McProjection *projection, const McLanes *lanes, bool squares,
                McLaneCharges *sums, uint16_t *undecided)
{
    /* Unless the shape is round, a square's reach is its half side. */
    double widening = squares && !charges->strips.spacing->shape->frame.round ? 1.4143 : 1;
    double reach[MC_LANES], depths[MC_LANES];
    McPlaces places = places_of(projection, lanes);

    *sums = (McLaneCharges){0};
    for (int lane = 0; lane < MC_LANES; lane++)
        reach[lane] = widening * lanes->reach[lane] + BANDS * projection->band;
    for (size_t i = 0; i < count; i++)
    {
        int64_t price = charges->prices[list[i]];
        unsigned crossed = 0;

        mc_clique_depths(&charges->strips, &charges->cliques[list[i]], &places, depths);
        for (int lane = 0; lane < MC_LANES; lane++)
        {
            bool sure = depths[lane] >= reach[lane];

            sums->sure[lane] += price & -(int64_t) sure;
            sums->middle[lane] += price & -(int64_t) (sure | (depths[lane] >= charges->margin));
            crossed |= (unsigned) (!sure & (depths[lane] + reach[lane] >= charges->margin)) << lane;
        }
        undecided[i] = (uint16_t) crossed;
    }
}
