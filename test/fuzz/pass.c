/*
 * pass.c
 *    A libFuzzer target for the plans and the states of passes, which anyone may hand to
 * maxcov_pass.
 *
 * An input is read as a plan and some rows, followed by changes to make to the bytes of their
 * state. Whatever the readers accept must take more rows, be written again, and be accepted again.
 */
#include <stdlib.h>
#include <string.h>

#include "aggregate/partial_pass.h"
#include "check.h"
#include "host.h"
#include "proof/stream/ranking.h"

/* The bits of an input's first byte. The two lowest give the kind of shape. */
enum
{
    AS_IT_IS = 4,
    SELECTS = 8,
    SPLITS = 16,
    SURVEYS = 32,
    HAS_EXISTING = 64,
    HAS_OUTLINES = 128
};

#define HEAD_BYTES 3
#define ROWS_MOST 24

typedef struct State
{
    const uint8_t *input;
    size_t input_size;
    McPoint rows[ROWS_MOST];
    size_t count;
    bool intact;
} State;

static McCursor
cursor_of(const McWriter *writer)
{
    return (McCursor){writer->context, writer->bytes, writer->bytes + writer->size};
}

static McWriter
write_brief(McContext *context, const uint8_t *head)
{
    static const McVertex triangle[] = {{0, 0}, {9, 1}, {2, 7}}, existing = {3, 3};
    static const McOutline outlines[] = {{{8, 8}, {5, 5, 11, 11}, 3, 1},
                                         {{10, 9}, {7, 6, 13, 12}, 3, 1}};
    McKind kind = (McKind) (head[0] % 4);
    McPlan plan = {.surveys = head[0] & SURVEYS,
                   .hashes = true,
                   .lattice = {{{1 / 6.0, 0}, {0, 1 / 6.0}}},
                   .scale = 20,
                   .selects = head[0] & (SELECTS | SPLITS),
                   .selection = {.shift = 15},
                   .split = head[0] & SPLITS ? 1 : 0,
                   .detail = {head[2] % 16, head[2] / 16, MC_PATCHES_LEAST, 12},
                   .shape = {kind, 6, 6, kind == MC_CAP ? 3e5 : 3, triangle, 3,
                             .equatorial_radius = 6378137, .polar_radius = 6356752},
                   .existing = &existing,
                   .existing_count = head[0] & HAS_EXISTING ? 1 : 0,
                   .outlines = outlines,
                   .outline_count = head[0] & HAS_OUTLINES ? 2 : 0};
    McWriter brief = {.context = context};

    if (plan.selects)
        mc_pixel_set_add(context, &plan.selection, (McAddress){{0, 0, 0}}, 0x0f0f3f0e);
    mc_brief_write(
        &brief, (McLayout){.space = kind == MC_CAP ? MC_SPACE_GEOGRAPHY : MC_SPACE_PLAIN}, &plan);
    return brief;
}

/* After the head, three bytes for each row, then three for each change: where, and what to flip. */
static McWriter
build(McContext *context, State *state)
{
    const uint8_t *next = state->input + HEAD_BYTES, *end = state->input + state->input_size;
    McWriter brief = write_brief(context, state->input), writer = {.context = context};
    McPartialPass partial;

    for (; state->count < state->input[1] % ROWS_MOST && end - next >= 3; next += 3)
        state->rows[state->count++] = (McPoint){next[0] / 11.0, next[1] / 11.0, next[2] / 3.0};
    mc_partial_pass_open(&partial, context, cursor_of(&brief));
    mc_pass_add(&partial.pass, state->rows, state->count);
    mc_partial_pass_write(&writer, &partial);
    state->intact = end - next < 3;
    for (; end - next >= 3; next += 3)
        writer.bytes[(size_t) (next[0] << 8 | next[1]) % writer.size] ^= next[2];
    return writer;
}

static void
read_into(McPartialPass *partial, McCursor cursor)
{
    mc_partial_pass_open(partial, cursor.context, mc_partial_pass_brief(&cursor));
    mc_pass_merge(&partial->pass, &cursor);
}

/* What the leader does with a finished pass. */
static void
finish(McPass *pass)
{
    McPlaced *shapes = MC_NEW_ZERO(pass->context, McPlaced, pass->plan->outline_count);
    McSum added;

    CHECK(mc_rank_shapes(&pass->faces, shapes, 0, 1, &added).count <= pass->plan->outline_count);
    if (pass->digest.form == MC_FORM_PIXELS)
        CHECK(mc_digest_take_raster(&pass->digest).pixels.patches.count <=
              pass->plan->detail.patches);
    else
        CHECK(mc_digest_take_view(&pass->digest).total_weight >= 0);
}

static void
read_state(McContext *context, void *argument)
{
    State *state = argument;
    McWriter source = state->input[0] & AS_IT_IS ? (McWriter){context, (uint8_t *) state->input + 1,
                                                              state->input_size - 1, 0}
                                                 : build(context, state);
    McWriter again = {.context = context};
    McPartialPass first, second;

    /* The copy ends where its block does, so that reading past it is caught. */
    uint8_t *bytes = memcpy(MC_NEW(context, uint8_t, source.size), source.bytes, source.size);

    read_into(&first, (McCursor){context, bytes, bytes + source.size});
    mc_partial_pass_write(&again, &first);
    if (state->intact)
        CHECK(again.size == source.size && memcmp(again.bytes, bytes, again.size) == 0);
    read_into(&second, cursor_of(&again));
    mc_pass_add(&second.pass, state->rows, state->count);
    finish(&second.pass);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size < HEAD_BYTES)
        return 0;

    State state = {.input = bytes, .input_size = size};
    TestHost host;

    host_open(&host);
    host.context.memory_limit = (size_t) 16 << 20;
    if (host_try(&host, read_state, &state) != HOST_RETURNED)
        CHECK_THAT(!state.intact && host.fault != MC_FAULT_INTERNAL, "%s", host.message);
    host_close(&host);
    if (check_failures() > 0)
        abort();
    return 0;
}
