/*
 * exchange.c
 *    Writing a pass, and merging one in.
 *
 * The weights of pixels are most of the bytes. They are written without the low bits that are zero
 * in all of them, so whole weights take a byte or two a pixel.
 */
#include "passes/exchange.h"

#include "points/summary.h"

#define ROW_BYTES 24
#define FACE_BYTES_LEAST 5

/* Weights that share their count of low zeros. */
#define RUN_MOST 4096

static void
write_weights(McWriter *writer, const uint64_t *weights, size_t count)
{
    uint64_t bits = 0;

    for (size_t i = 0; i < count; i++)
        bits |= weights[i];

    int zeros = bits ? __builtin_ctzll(bits) : 64;
    uint8_t *start = mc_write_room(writer, 1 + count * MC_NUMBER_BYTES), *next = start;

    *next++ = (uint8_t) zeros;
    for (size_t i = 0; bits && i < count; i++)
        next = mc_put_number(next, weights[i] >> zeros);
    writer->size += (size_t) (next - start);
}

static void
add_weights(McCursor *cursor, uint64_t *weights, size_t count)
{
    uint64_t zeros = mc_read_number(cursor, 64);
    McCursor own = *cursor;

    for (size_t i = 0; zeros < 64 && i < count; i++)
        weights[i] += mc_read_number(&own, UINT64_MAX) << zeros;
    *cursor = own;
    mc_work(cursor->context, 3 * count);
}

static void
write_faces(McWriter *writer, const McFaces *faces)
{
    size_t fixed = MC_FACE_ROOTS + faces->plan->outline_count;

    mc_write_number(writer, faces->tree.count);
    for (size_t face = 0; face < faces->tree.count; face++)
    {
        if (face >= fixed)
        {
            mc_write_number(writer, mc_face_parent(faces, face));
            mc_write_number(writer, mc_face_shape(faces, face));
        }
        mc_write_sum(writer, &faces->sums[face]);
    }
}

/* Every pass has the faces of no shape and of one. It numbers the others as it meets them. */
static void
merge_faces(McFaces *faces, McCursor *cursor, uint64_t rows)
{
    size_t shapes = faces->plan->outline_count, fixed = MC_FACE_ROOTS + shapes;
    size_t count = mc_read_count(cursor, FACE_BYTES_LEAST);

    mc_wire_require(cursor, count >= fixed && (shapes > 0 || count == fixed),
                    "its faces are not those of its plan");

    uint32_t *own = MC_NEW(faces->context, uint32_t, count);

    for (size_t face = 0; face < count; face++)
    {
        own[face] = (uint32_t) face;
        if (face >= fixed)
        {
            uint32_t parent = own[mc_read_number(cursor, face - 1)];
            uint32_t shape = (uint32_t) mc_read_number(cursor, shapes - 1);

            mc_wire_require(cursor, parent < MC_FACE_ROOTS || mc_face_shape(faces, parent) < shape,
                            "a face's shapes are out of order");
            own[face] = mc_faces_child(faces, parent, shape);
        }

        McSum sum = mc_read_sum(cursor, rows);

        mc_sum_merge(&faces->sums[own[face]], &sum);
    }
    mc_release(faces->context, own);
}

static void
write_digest(McWriter *writer, const McDigest *digest)
{
    mc_write_number(writer, digest->form);
    mc_write_number(writer, (uint64_t) digest->shift);
    mc_write_number(writer, digest->count);
    if (digest->form == MC_FORM_ROWS)
        (void) mc_write_room(writer, digest->count * ROW_BYTES);
    for (size_t i = 0; i < digest->count; i++)
        if (digest->form == MC_FORM_ROWS)
        {
            mc_write_vertex(writer, (McVertex){digest->rows[i].x, digest->rows[i].y});
            mc_write_double(writer, digest->rows[i].weight);
        }
        else if (digest->form == MC_FORM_PLACES)
        {
            const McPlace *place = &digest->places[i];

            mc_write_vertex(writer, (McVertex){place->x, place->y});
            mc_write_number(writer, place->rows);
            mc_write_number(writer, place->whole_weight);
            mc_write_sum(writer, &place->weight);
        }
        else
        {
            mc_write_patch(writer, digest->addresses.addresses[i]);
            mc_write_number(writer, digest->patch_rows[i]);
            write_weights(writer, digest->patches[i].weights, MC_PATCH_PIXELS);
        }
}

static void
merge_rows(McDigest *digest, McCursor *cursor, size_t count)
{
    McPoint rows[MC_BATCH];

    for (size_t i = 0; i < count; i++)
    {
        McVertex place = mc_read_vertex(cursor);

        rows[i] = (McPoint){place.x, place.y, mc_read_double(cursor)};
        mc_wire_require(cursor, rows[i].weight >= 0, "a weight is negative");
        rows[i].weight += 0.0;
    }
    mc_digest_add(digest, rows, count);
}

static void
merge_places(McDigest *digest, McCursor *cursor, size_t count, uint64_t rows)
{
    McPlace places[MC_BATCH];

    for (size_t i = 0; i < count; i++)
    {
        McVertex place = mc_read_vertex(cursor);

        places[i] = (McPlace){place.x + 0.0, place.y + 0.0, .rows = mc_read_number(cursor, rows)};
        places[i].whole_weight = mc_read_number(cursor, UINT64_MAX);
        places[i].weight = mc_read_sum(cursor, places[i].rows);
    }
    mc_digest_add_places(digest, places, count);
}

static void
merge_patch(McDigest *digest, McCursor *cursor, int shift, uint64_t rows)
{
    McAddress address = mc_read_patch(cursor, shift);
    uint32_t own_rows = (uint32_t) mc_read_number(cursor, rows);
    McPatch patch = {0};

    add_weights(cursor, patch.weights, MC_PATCH_PIXELS);
    mc_digest_add_patch(digest, address, shift, &patch, own_rows);
}

static void
merge_digest(McDigest *digest, McCursor *cursor, uint64_t rows)
{
    McForm form = (McForm) mc_read_number(cursor, MC_FORM_PIXELS);
    int shift = (int) mc_read_number(cursor, MC_SHIFT_MOST);
    size_t count = (size_t) mc_read_number(cursor, rows);

    mc_wire_require(cursor, shift >= digest->plan->detail.shift, "its pixels are too small");
    mc_digest_reach(digest, form);
    for (size_t i = 0; form == MC_FORM_PIXELS && i < count; i++)
        merge_patch(digest, cursor, shift, rows);
    for (size_t first = 0; form != MC_FORM_PIXELS && first < count; first += MC_BATCH)
        if (form == MC_FORM_ROWS)
            merge_rows(digest, cursor, MC_MIN(MC_BATCH, count - first));
        else
            merge_places(digest, cursor, MC_MIN(MC_BATCH, count - first), rows);
}

void
mc_pass_write(McWriter *writer, const McPass *pass)
{
    bool has_extent = pass->extent.low_x <= pass->extent.high_x;
    size_t subpixels = pass->subpixels ? mc_plan_subpixels(pass->plan) : 0;

    mc_write_number(writer, pass->signature.rows);
    mc_write_number(writer, pass->signature.hash);
    mc_write_number(writer, has_extent);
    if (has_extent)
        mc_write_extent(writer, pass->extent);
    mc_write_sum(writer, &pass->remaining);
    write_faces(writer, &pass->faces);
    if (!pass->plan->split)
    {
        write_digest(writer, &pass->digest);
        return;
    }
    mc_write_number(writer, subpixels);
    for (size_t first = 0; first < subpixels; first += RUN_MOST)
        write_weights(writer, pass->subpixels + first, MC_MIN(RUN_MOST, subpixels - first));
}

static void
merge_subpixels(McPass *pass, McCursor *cursor)
{
    size_t count = (size_t) mc_read_number(cursor, MC_SUBPIXELS_MOST);

    mc_wire_require(cursor, count == 0 || count == mc_plan_subpixels(pass->plan),
                    "its subpixels are not those of its plan");
    for (size_t first = 0; first < count; first += RUN_MOST)
        add_weights(cursor, mc_pass_subpixels(pass) + first, MC_MIN(RUN_MOST, count - first));
}

void
mc_pass_merge(McPass *pass, McCursor *cursor)
{
    uint64_t rows = mc_read_number(cursor, MC_MAX_ROWS);

    mc_pass_count(pass, (McSignature){rows, mc_read_number(cursor, UINT64_MAX)});
    if (mc_read_number(cursor, 1))
    {
        McExtent extent = mc_read_extent(cursor);

        mc_extent_include(&pass->extent, mc_extent_corner(&extent, 0));
        mc_extent_include(&pass->extent, mc_extent_corner(&extent, 3));
    }

    McSum remaining = mc_read_sum(cursor, rows);

    mc_sum_merge(&pass->remaining, &remaining);
    merge_faces(&pass->faces, cursor, rows);
    if (pass->plan->split)
        merge_subpixels(pass, cursor);
    else
        merge_digest(&pass->digest, cursor, rows);
    mc_wire_require(cursor, cursor->next == cursor->end, "it goes on past its end");
}
