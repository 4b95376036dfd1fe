/*
 * crossover.c
 *    A long search improves some towns and spoils others. Choosing for each town is an allocation
 *    problem with two entries on each profile.
 */
#include "solve/primal/crossover.h"

#include "base/forest.h"
#include "proof/bounds/knapsack.h"

/* By parent. */
typedef struct Cluster
{
    size_t shapes[2];
    int64_t covered[2];
} Cluster;

typedef struct Parents
{
    const McSite *sites[2];
    size_t counts[2];
} Parents;

/* Joins the shapes that share a point, and finds what each adds to its own parent. */
static void
link_shapes(const McProblem *problem, const McLevel *level, const Parents *parents,
            uint32_t *forest, int64_t *gains)
{
    uint32_t *owners = MC_NEW(problem->context, uint32_t, level->count);

    mc_fill(problem->context, owners, 0xff, level->count * sizeof *owners);
    for (uint32_t shape = 0; shape < parents->counts[0] + parents->counts[1]; shape++)
    {
        bool second = shape >= parents->counts[0];
        size_t before = second ? parents->counts[0] : 0;
        const McScan *scan =
            mc_problem_scan(problem, level, &parents->sites[second][shape - before], MC_INSIDE);
        uint32_t joined = MC_NONE;

        MC_EACH_POINT (point, scan, block->inside)
        {
            uint32_t owner = owners[point];

            if (owner == MC_NONE || owner < before)
                gains[shape] += level->weights[point];
            if (owner != MC_NONE && owner != joined)
                mc_forest_join(forest, joined = owner, shape);
            owners[point] = shape;
        }
    }
    mc_release(problem->context, owners);
}

/* Joins the shapes that clash too, so that the child keeps its spacing. A site's candidate holds
 * its number. */
static void
link_clashes(const McSpacing *spacing, const Parents *parents, uint32_t *forest)
{
    McSiteIndex site_index = {.spacing = spacing};
    McSites near = {0};

    for (size_t i = 0; i < parents->counts[0]; i++)
    {
        McSite site = parents->sites[0][i];

        site.candidate = (int64_t) i;
        mc_site_index_add(&site_index, &site);
    }
    for (size_t i = 0; i < parents->counts[1]; i++)
    {
        near.count = 0;
        mc_site_index_near(&site_index, parents->sites[1][i].at, 0, &near);
        for (size_t j = 0; j < near.count; j++)
            if (mc_spacing_clash(spacing, &parents->sites[1][i], &near.sites[j]))
                mc_forest_join(forest, (uint32_t) near.sites[j].candidate,
                               (uint32_t) (parents->counts[0] + i));
    }
    mc_release(spacing->shape->context, near.sites);
    mc_site_index_release(&site_index);
}

/* Overwrites each cluster's shapes[0] with the parent chosen. */
static void
choose(McContext *context, Cluster *clusters, size_t count, size_t shapes, size_t m)
{
    McProfile *profiles = MC_NEW(context, McProfile, count);
    int64_t *values = MC_NEW(context, int64_t, shapes + count), *next = values;
    size_t *counts = MC_NEW(context, size_t, count);

    /* A profile starts from the parent with fewer shapes. */
    for (size_t i = 0; i < count; i++)
    {
        bool fewer = clusters[i].shapes[1] < clusters[i].shapes[0];

        profiles[i] = (McProfile){next, clusters[i].shapes[!fewer] - clusters[i].shapes[fewer]};
        m -= MC_MIN(m, clusters[i].shapes[fewer]);
        for (size_t k = 0; k <= profiles[i].most; k++)
            *next++ = k < profiles[i].most
                          ? 0
                          : MC_MAX(clusters[i].covered[!fewer] - clusters[i].covered[fewer], 0);
    }
    (void) mc_knapsack_solve(context, profiles, count, m, 0, counts);
    for (size_t i = 0; i < count; i++)
    {
        bool fewer = clusters[i].shapes[1] < clusters[i].shapes[0];

        clusters[i].shapes[0] = profiles[i].values[counts[i]] > 0 ? !fewer : fewer;
    }
    mc_release(context, profiles);
    mc_release(context, values);
    mc_release(context, counts);
}

void
mc_crossover(const McProblem *problem, const McLevel *level, const McSite *first,
             size_t first_count, McSites *second, size_t m)
{
    McContext *context = problem->context;
    Parents parents = {{first, second->sites}, {first_count, second->count}};
    size_t shapes = first_count + second->count;
    uint32_t *cluster_of = mc_forest_create(context, shapes);
    int64_t *gains = MC_NEW_ZERO(context, int64_t, shapes);

    link_shapes(problem, level, &parents, cluster_of, gains);
    if (mc_rules_spacing(problem->oracle->allowed.rules))
        link_clashes(mc_rules_spacing(problem->oracle->allowed.rules), &parents, cluster_of);

    size_t count = mc_forest_number(context, cluster_of, shapes);
    Cluster *clusters = MC_NEW_ZERO(context, Cluster, count);
    McSites child = {0};

    for (size_t shape = 0; shape < shapes; shape++)
    {
        clusters[cluster_of[shape]].shapes[shape >= first_count]++;
        clusters[cluster_of[shape]].covered[shape >= first_count] += gains[shape];
    }
    choose(context, clusters, count, shapes, m);
    for (size_t shape = 0; shape < shapes; shape++)
        if (clusters[cluster_of[shape]].shapes[0] == (shape >= first_count))
            mc_sites_add(context, &child,
                         shape < first_count ? &first[shape] : &second->sites[shape - first_count]);
    mc_release(context, second->sites);
    *second = child;
    mc_release(context, cluster_of);
    mc_release(context, gains);
    mc_release(context, clusters);
}
