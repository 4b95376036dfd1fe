/*
 * digest.c
 *    Adding rows to a digest, and moving it on to a coarser form.
 *
 * A batch is located first and added afterwards, so that its cache misses overlap.
 */
#include "passes/digest.h"

#include <float.h>

#include "base/growth.h"
#include "points/summary.h"

/* A row's lookups, which mostly miss the cache. */
#define ROW_WORK 10

void
mc_digest_init(McDigest *digest, McContext *context, const McPlan *plan)
{
    *digest = (McDigest){.context = context, .plan = plan, .shift = plan->detail.shift};
}

/* Leaves the digest empty, in another form, and returns what it was. */
static McDigest
start_over(McDigest *digest, McForm form)
{
    McDigest old = *digest;

    *digest = (McDigest){old.context, old.plan, form, .shift = old.shift};
    return old;
}

void
mc_digest_release(McDigest *digest)
{
    McDigest old = start_over(digest, digest->form);

    mc_release(old.context, old.rows);
    mc_release(old.context, old.places);
    mc_release(old.context, old.patches);
    mc_release(old.context, old.slots);
    mc_release(old.context, old.patch_rows);
    mc_cell_map_destroy(old.context, &old.addresses);
}

static __attribute__((noinline)) uint32_t
new_patch(McDigest *digest, McAddress address)
{
    McContext *context = digest->context;

    if (digest->count == digest->capacity)
    {
        digest->capacity =
            MC_MIN(2 * digest->capacity + 1, (size_t) digest->plan->detail.patches + MC_BATCH);
        digest->patches = mc_resize(context, digest->patches, digest->capacity, sizeof(McPatch));
        digest->patch_rows =
            mc_resize(context, digest->patch_rows, digest->capacity, sizeof(uint32_t));
    }
    digest->patches[digest->count] = (McPatch){0};
    digest->patch_rows[digest->count++] = 0;
    mc_work(context, sizeof(McPatch));
    return mc_cell_map_add(context, &digest->addresses, address);
}

static inline uint32_t
patch_at(McDigest *digest, McAddress address)
{
    uint32_t number = mc_cell_map_find(&digest->addresses, address);

    return number != MC_NONE ? number : new_patch(digest, address);
}

/* Adds a patch whose pixels are no larger than the digest's. */
static void
fold_patch(McDigest *digest, McAddress from, int shift, const McPatch *patch, uint32_t rows)
{
    int more = digest->shift - shift;
    uint32_t number = patch_at(digest, (McAddress){{from.at[0] >> more, from.at[1] >> more, 0}});
    McPatch *target = &digest->patches[number];

    for (unsigned place = 0; place < MC_PATCH_PIXELS; place++)
    {
        McAddress pixel = mc_pixel_at(from, place);

        target->weights[mc_place_in_patch(pixel.at[0] >> more, pixel.at[1] >> more)] +=
            patch->weights[place];
    }
    digest->patch_rows[number] += rows;
    mc_work(digest->context, 2 * (uint64_t) MC_PATCH_PIXELS);
}

static void
coarsen(McDigest *digest, int shift)
{
    McDigest old = start_over(digest, MC_FORM_PIXELS);

    if (shift > MC_SHIFT_MOST)
        MC_FAIL_INTERNAL(digest->context, "%zu patches are left at the largest shift", old.count);
    digest->shift = shift;
    for (size_t i = 0; i < old.count; i++)
        fold_patch(digest, old.addresses.addresses[i], old.shift, &old.patches[i],
                   old.patch_rows[i]);
    mc_digest_release(&old);
}

/* The least larger shift with few enough patches. Trying it on the addresses alone is quick. */
static int
sufficient_shift(const McDigest *digest)
{
    for (int more = 1;; more++)
    {
        McCellMap map = {0};

        for (size_t i = 0; i < digest->count; i++)
        {
            const int64_t *at = digest->addresses.addresses[i].at;

            (void) mc_cell_map_number(digest->context, &map,
                                      (McAddress){{at[0] >> more, at[1] >> more, 0}});
            mc_work_at(digest->context, i, 20);
        }

        bool few = map.count <= digest->plan->detail.patches;

        mc_cell_map_destroy(digest->context, &map);
        if (few)
            return digest->shift + more;
    }
}

static void
keep_to_most_patches(McDigest *digest)
{
    if (digest->count > digest->plan->detail.patches)
        coarsen(digest, sufficient_shift(digest));
}

/* `counts` has the rows behind each point, or is NULL for one each. */
static inline __attribute__((always_inline)) void
add_to_pixels(McDigest *digest, const McSteps *steps, const uint64_t *weights,
              const uint32_t *counts, size_t count)
{
    uint32_t pixels[MC_BATCH];
    int shift = digest->shift;

    if (count == 0)
        return;
    mc_patches_find(&digest->addresses, shift, steps, count, pixels);
    for (size_t i = 0; i < count; i++)
    {
        int64_t x = steps[i][0] >> shift, y = steps[i][1] >> shift;
        uint32_t patch = pixels[i] != MC_NONE ? pixels[i] : patch_at(digest, mc_patch_of(x, y));
        unsigned place = mc_place_in_patch(x, y);

        pixels[i] = patch * MC_PATCH_PIXELS + place;
        __builtin_prefetch(&digest->patches[patch].weights[place], 1);
    }

    McPatch *patches = digest->patches;
    uint32_t *patch_rows = digest->patch_rows;

    for (size_t i = 0; i < count; i++)
    {
        patches[pixels[i] / MC_PATCH_PIXELS].weights[pixels[i] % MC_PATCH_PIXELS] += weights[i];
        patch_rows[pixels[i] / MC_PATCH_PIXELS] += counts ? counts[i] : 1;
    }
    keep_to_most_patches(digest);
}

static inline size_t
home_of(const McDigest *digest, const McPlace *place)
{
    uint64_t x, y;

    memcpy(&x, &place->x, sizeof x);
    memcpy(&y, &place->y, sizeof y);

    uint64_t hash =
        (x ^ x >> 32) * UINT64_C(0x9e3779b97f4a7c15) + (y ^ y >> 32) * UINT64_C(0xc2b2ae3d27d4eb4f);

    return (size_t) (((hash ^ hash >> 32) * UINT64_C(0xbf58476d1ce4e5b9)) >>
                     (64 - digest->slot_bits));
}

/* The slot that has a place's number, or the empty one where that belongs. */
static inline uint32_t *
slot_of(const McDigest *digest, const McPlace *place)
{
    size_t slot = home_of(digest, place);

    while (digest->slots[slot] != MC_NONE && (digest->places[digest->slots[slot]].x != place->x ||
                                              digest->places[digest->slots[slot]].y != place->y))
        slot = (slot + 1) & (((size_t) 1 << digest->slot_bits) - 1);
    return &digest->slots[slot];
}

static void
reserve_places(McDigest *digest, size_t needed)
{
    McContext *context = digest->context;

    MC_RESERVE(context, digest->places, digest->capacity, needed);
    if (digest->slots && 2 * needed <= (size_t) 1 << digest->slot_bits)
        return;
    do
        digest->slot_bits++;
    while (2 * needed > (size_t) 1 << digest->slot_bits);
    mc_release(context, digest->slots);
    digest->slots = MC_NEW(context, uint32_t, (size_t) 1 << digest->slot_bits);
    mc_fill(context, digest->slots, 0xff, sizeof(uint32_t) << digest->slot_bits);
    for (size_t i = 0; i < digest->count; i++)
    {
        *slot_of(digest, &digest->places[i]) = (uint32_t) i;
        mc_work_at(context, i, ROW_WORK);
    }
}

static void
add_to_places(McDigest *digest, const McPlace *places, size_t count)
{
    reserve_places(digest, digest->count + count);
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&digest->slots[home_of(digest, &places[i])], 1);
    for (size_t i = 0; i < count; i++)
    {
        uint32_t *slot = slot_of(digest, &places[i]);

        if (*slot == MC_NONE)
        {
            *slot = (uint32_t) digest->count;
            digest->places[digest->count++] = places[i];
            continue;
        }

        McPlace *own = &digest->places[*slot];

        mc_sum_merge(&own->weight, &places[i].weight);
        own->whole_weight += places[i].whole_weight;
        own->rows += places[i].rows;
    }
    if (digest->count > digest->plan->detail.places)
        mc_digest_reach(digest, MC_FORM_PIXELS);
}

void
mc_digest_add_places(McDigest *digest, const McPlace *places, size_t count)
{
    McSteps steps[MC_BATCH];
    uint64_t weights[MC_BATCH];
    uint32_t counts[MC_BATCH];

    mc_digest_reach(digest, MC_FORM_PLACES);
    mc_work(digest->context, ROW_WORK * count);
    if (digest->form == MC_FORM_PLACES)
    {
        add_to_places(digest, places, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
    {
        steps[i] = mc_steps_of(&digest->plan->lattice, places[i].x, places[i].y);
        weights[i] = places[i].whole_weight;
        counts[i] = (uint32_t) places[i].rows;
    }
    add_to_pixels(digest, steps, weights, counts, count);
}

static void
add_rows_to_places(McDigest *digest, const McPoint *rows, size_t count)
{
    McScaling scaling = mc_scaling_for(digest->plan->scale);
    McPlace places[MC_BATCH];
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        /* Adding zero turns -0 into 0, so that equal numbers have equal hashes. */
        places[kept] = (McPlace){rows[i].x + 0.0, rows[i].y + 0.0, .rows = 1,
                                 .whole_weight = mc_whole_weight(scaling, rows[i].weight)};
        mc_sum_add(&places[kept].weight, rows[i].weight);
        kept += rows[i].weight > 0;
    }
    mc_digest_add_places(digest, places, kept);
}

static void
add_rows_to_pixels(McDigest *digest, const McPoint *rows, size_t count)
{
    const McLattice lattice = digest->plan->lattice;
    McScaling scaling = mc_scaling_for(digest->plan->scale);
    McSteps steps[MC_BATCH];
    uint64_t weights[MC_BATCH];
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        steps[kept] = mc_steps_of(&lattice, rows[i].x, rows[i].y);
        weights[kept] = mc_whole_weight(scaling, rows[i].weight);
        kept += rows[i].weight > 0;
    }
    add_to_pixels(digest, steps, weights, NULL, kept);
}

void
mc_digest_add(McDigest *digest, const McPoint *rows, size_t count)
{
    mc_work(digest->context, ROW_WORK * count);
    if (digest->form == MC_FORM_ROWS && digest->count + count > digest->plan->detail.rows)
        mc_digest_reach(digest, MC_FORM_PLACES);
    if (digest->form == MC_FORM_PIXELS)
        add_rows_to_pixels(digest, rows, count);
    else if (digest->form == MC_FORM_PLACES)
        add_rows_to_places(digest, rows, count);
    else if (count > 0)
    {
        digest->rows = mc_grow_within_limit(digest->context, digest->rows, &digest->capacity,
                                            digest->count + count, sizeof(McPoint));
        for (size_t i = 0; i < count; i++)
            digest->rows[digest->count++] =
                (McPoint){rows[i].x + 0.0, rows[i].y + 0.0, rows[i].weight + 0.0};
    }
}

void
mc_digest_add_patch(McDigest *digest, McAddress address, int shift, const McPatch *patch,
                    uint32_t rows)
{
    mc_digest_reach(digest, MC_FORM_PIXELS);
    if (shift > digest->shift)
        coarsen(digest, shift);
    fold_patch(digest, address, shift, patch, rows);
    keep_to_most_patches(digest);
}

void
mc_digest_reach(McDigest *digest, McForm form)
{
    if (digest->form >= form)
        return;

    McDigest old = start_over(digest, form);

    for (size_t first = 0; first < old.count; first += MC_BATCH)
        if (old.form == MC_FORM_ROWS)
            mc_digest_add(digest, old.rows + first, MC_MIN(MC_BATCH, old.count - first));
        else
            mc_digest_add_places(digest, old.places + first, MC_MIN(MC_BATCH, old.count - first));
    mc_digest_release(&old);
}

McView
mc_digest_take_view(McDigest *digest)
{
    McContext *context = digest->context;
    McPoint *points = mc_resize(context, digest->rows, digest->count, sizeof(McPoint));
    size_t count = digest->count;
    McSum total = {0};

    for (size_t i = 0; i < count; i++)
    {
        const McPlace *place = digest->form == MC_FORM_PLACES ? &digest->places[i] : NULL;

        if (place)
            points[i] = (McPoint){place->x, place->y,
                                  fmin(mc_summary_weight_above(&(McSummary){.weight = place->weight,
                                                                            .rows = place->rows}),
                                       DBL_MAX)};
        mc_sum_add(&total, points[i].weight);
        mc_work_at(context, i, 5);
    }
    digest->rows = NULL;
    mc_digest_release(digest);
    return (McView){
        .count = count, .points = points, .total_weight = fmin(mc_sum_value(&total), DBL_MAX)};
}

McRaster
mc_digest_take_raster(McDigest *digest)
{
    McContext *context = digest->context;
    McRaster raster = {.pixels = {.shift = digest->shift},
                       .scale = digest->plan->scale,
                       .rows = MC_NEW(context, uint32_t, digest->count)};
    uint32_t *order = mc_cell_map_order(context, &digest->addresses);

    for (size_t i = 0; i < digest->count; i++)
    {
        uint64_t bits = 0;

        for (unsigned place = 0; place < MC_PATCH_PIXELS; place++)
            bits |= (uint64_t) (digest->patches[order[i]].weights[place] != 0) << place;
        mc_pixel_set_add(context, &raster.pixels, digest->addresses.addresses[order[i]], bits);
        raster.rows[i] = digest->patch_rows[order[i]];
    }
    raster.weights = MC_NEW(context, int64_t, raster.pixels.count);
    MC_EACH_PIXEL (patch, place, pixel, &raster.pixels)
    {
        raster.weights[pixel] = (int64_t) digest->patches[order[patch]].weights[place];
        mc_work_at(context, pixel, 2);
    }
    mc_release(context, order);
    mc_digest_release(digest);
    return raster;
}
