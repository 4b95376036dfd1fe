/*
 * crowd.c
 *    A list for each bucket. Buckets are wider than the spacing, so a few are enough to look in.
 */
#include "rules/crowd.h"

#include <float.h>

#include "points/grid/grid.h"

/* A site too far out for the frame goes in a bucket at its edge. */
static McAddress
bucket_of(const McCrowd *crowd, const double at[3], double shift)
{
    McAddress address = {{0, 0, 0}};

    for (int axis = 0; axis < crowd->spacing->shape->frame.dimensions; axis++)
        address.at[axis] =
            mc_floor(fmin(fmax((at[axis] + shift) / (crowd->spacing->reach + 1), -0x1p61), 0x1p61));
    return address;
}

void
mc_crowd_add(McCrowd *crowd, const McSite *site)
{
    if (!crowd->spacing)
        return;

    McContext *context = crowd->spacing->shape->context;
    size_t known = crowd->buckets.count;
    uint32_t bucket = mc_cell_map_number(context, &crowd->buckets, bucket_of(crowd, site->at, 0));
    uint32_t number = crowd->spare ? crowd->spare : (uint32_t) ++crowd->count;

    MC_RESERVE(context, crowd->heads, crowd->head_capacity, crowd->buckets.count);
    MC_RESERVE(context, crowd->members, crowd->capacity, crowd->count + 1);
    if (crowd->spare)
        crowd->spare = crowd->members[number].next;
    crowd->members[number] = (McMember){*site, bucket < known ? crowd->heads[bucket] : 0};
    crowd->heads[bucket] = number;
    mc_work(context, 60);
}

void
mc_crowd_remove(McCrowd *crowd, const McSite *site)
{
    if (!crowd->spacing)
        return;

    McContext *context = crowd->spacing->shape->context;
    uint32_t bucket = mc_cell_map_find(&crowd->buckets, bucket_of(crowd, site->at, 0)), none = 0;

    for (uint32_t *link = bucket == MC_NONE ? &none : &crowd->heads[bucket]; *link;
         link = &crowd->members[*link].next)
    {
        uint32_t number = *link;
        McMember *member = &crowd->members[number];

        mc_work(context, 10);
        if (member->site.center.x != site->center.x || member->site.center.y != site->center.y)
            continue;
        *link = member->next;
        member->next = crowd->spare;
        crowd->spare = number;
        return;
    }
    MC_FAIL_INTERNAL(context, "a site that is removed was never placed");
}

void
mc_crowd_near(const McCrowd *crowd, const double at[3], double extra, McSites *list)
{
    if (!crowd || crowd->count == 0)
        return;

    const McShape *shape = crowd->spacing->shape;

    /* The last term is for the rounding of the frame, which the shape's size allows for too. */
    double reach = crowd->spacing->reach * (1 + 1e-6) + extra +
                   16 * DBL_EPSILON * (fabs(at[0]) + fabs(at[1]) + shape->frame.equatorial);
    McAddress low = bucket_of(crowd, at, -reach), high = bucket_of(crowd, at, reach), address;

    MC_EACH_ADDRESS (address, low, high)
    {
        uint32_t bucket = mc_cell_map_find(&crowd->buckets, address);

        mc_work(shape->context, 15);
        for (uint32_t next = bucket == MC_NONE ? 0 : crowd->heads[bucket]; next;
             next = crowd->members[next].next)
        {
            const McSite *site = &crowd->members[next].site;

            if (!(fabs(site->at[0] - at[0]) > reach || fabs(site->at[1] - at[1]) > reach ||
                  fabs(site->at[2] - at[2]) > reach))
                mc_sites_add(shape->context, list, site);
            mc_work(shape->context, 5);
        }
    }
}

void
mc_crowd_release(McCrowd *crowd)
{
    if (!crowd->spacing)
        return;

    McContext *context = crowd->spacing->shape->context;

    mc_cell_map_destroy(context, &crowd->buckets);
    mc_release(context, crowd->heads);
    mc_release(context, crowd->members);
}
