/*
 * site_index.c
 *    A list for each bucket. Buckets are wider than the spacing, so a few are enough to look in.
 */
#include "rules/site_index.h"

#include <float.h>

#include "points/grid/grid.h"

/* In cells. With a wider spacing, all sites share one bucket. */
#define REACH_MOST 0x1p60

/* A site too far out for the frame goes in a bucket at its edge. */
static McAddress
bucket_of(const McSiteIndex *index, const double at[3], double shift)
{
    McAddress address = {{0, 0, 0}};

    if (index->spacing->reach > REACH_MOST)
        return address;
    for (int axis = 0; axis < index->spacing->shape->frame.dimensions; axis++)
        address.at[axis] =
            mc_floor(fmin(fmax((at[axis] + shift) / (index->spacing->reach + 1), -0x1p61), 0x1p61));
    return address;
}

void
mc_site_index_add(McSiteIndex *index, const McSite *site)
{
    if (!index->spacing)
        return;

    McContext *context = index->spacing->shape->context;
    size_t known = index->buckets.count;
    uint32_t bucket = mc_cell_map_number(context, &index->buckets, bucket_of(index, site->at, 0));
    uint32_t number = index->spare ? index->spare : (uint32_t) ++index->count;

    MC_RESERVE(context, index->heads, index->head_capacity, index->buckets.count);
    MC_RESERVE(context, index->members, index->capacity, index->count + 1);
    if (index->spare)
        index->spare = index->members[number].next;
    index->members[number] = (McMember){*site, bucket < known ? index->heads[bucket] : 0};
    index->heads[bucket] = number;
    mc_work(context, 60);
}

void
mc_site_index_remove(McSiteIndex *index, const McSite *site)
{
    if (!index->spacing)
        return;

    McContext *context = index->spacing->shape->context;
    uint32_t bucket = mc_cell_map_find(&index->buckets, bucket_of(index, site->at, 0)), none = 0;

    for (uint32_t *link = bucket == MC_NONE ? &none : &index->heads[bucket]; *link;
         link = &index->members[*link].next)
    {
        uint32_t number = *link;
        McMember *member = &index->members[number];

        mc_work(context, 10);
        if (member->site.center.x != site->center.x || member->site.center.y != site->center.y)
            continue;
        *link = member->next;
        member->next = index->spare;
        index->spare = number;
        return;
    }
    MC_FAIL_INTERNAL(context, "a site that is removed was never placed");
}

void
mc_site_index_near(const McSiteIndex *index, const double at[3], double extra, McSites *list)
{
    if (!index || index->count == 0)
        return;

    const McShape *shape = index->spacing->shape;

    /* The last term is for the rounding of the frame, which the shape's size allows for too. */
    double reach = index->spacing->reach * (1 + 1e-6) + extra +
                   16 * DBL_EPSILON * (fabs(at[0]) + fabs(at[1]) + shape->frame.equatorial);
    McAddress low = bucket_of(index, at, -reach), high = bucket_of(index, at, reach), address;

    MC_EACH_ADDRESS (address, low, high)
    {
        uint32_t bucket = mc_cell_map_find(&index->buckets, address);

        mc_work(shape->context, 15);
        for (uint32_t next = bucket == MC_NONE ? 0 : index->heads[bucket]; next;
             next = index->members[next].next)
        {
            const McSite *site = &index->members[next].site;

            if (!(fabs(site->at[0] - at[0]) > reach || fabs(site->at[1] - at[1]) > reach ||
                  fabs(site->at[2] - at[2]) > reach))
                mc_sites_add(shape->context, list, site);
            mc_work(shape->context, 5);
        }
    }
}

void
mc_site_index_release(McSiteIndex *index)
{
    if (!index->spacing)
        return;

    McContext *context = index->spacing->shape->context;

    mc_cell_map_destroy(context, &index->buckets);
    mc_release(context, index->heads);
    mc_release(context, index->members);
}
