/*
 * partial.c
 *    A libFuzzer target for the reader of partial aggregate states, which anyone may hand bytes.
 *
 * An input is read as a state to write, followed by changes to make to its bytes. Whatever the
 * reader accepts must merge, be written back as the same bytes, and be solved or refused.
 */
#include "aggregate/partial.h"

#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "host.h"
#include "points/store/stored.h"
#include "solve/engine.h"

/* The bits of an input's first byte. The two lowest give the kind of shape, or none. */
enum
{
    AS_IT_IS = 4,
    SEALED = 8,
    MISALIGNED = 16
};

#define HEAD_BYTES 2

typedef struct State
{
    const uint8_t *input;
    size_t input_size;
    bool intact, accepted;
} State;

static McQuestion
make_question(McContext *context, int kind)
{
    static const McVertex triangle[] = {{0, 0}, {9, 1}, {2, 7}};

    if (kind > MC_POLYGON)
        return (McQuestion){0};

    McSize size = mc_size_create(context, (McKind) kind, kind == MC_POLYGON ? 3 : 1);

    for (size_t i = 0; i < size.count; i++)
        size.lengths[i] = kind == MC_POLYGON ? triangle[i] : (McVertex){5, 5};
    size.rounding = 1e-15;
    mc_size_set_ranges(&size);
    return (McQuestion){true, 2, 0.1, size};
}

static uint8_t *
write_state(McContext *context, McSet *set, const McQuestion *question, size_t *size)
{
    mc_set_settle(context, set);

    size_t points = mc_stored_size(context, set);

    *size = points + mc_partial_block_size(question);

    uint8_t *bytes = MC_NEW(context, uint8_t, *size + 4) + 4;

    mc_stored_write(context, set, !question->asked, bytes);
    mc_partial_write_block(context, question, bytes + points);
    return bytes;
}

/* After the head, three bytes for each row, then three for each change: where, and what to flip. */
static uint8_t *
build(McContext *context, State *state, size_t *size)
{
    const uint8_t *next = state->input + HEAD_BYTES, *end = state->input + state->input_size;
    McQuestion question = make_question(context, state->input[0] % 4);
    McSet set;

    mc_set_init(&set, (McLayout){0});
    for (int rows = state->input[1] % 8; rows >= 0 && end - next >= 3; rows--, next += 3)
    {
        if (mc_set_is_full(&set))
            mc_set_make_room(context, &set);
        mc_set_append(&set, (McPoint){next[0] / 7.0, next[1] / 7.0, next[2]});
    }

    uint8_t *bytes = write_state(context, &set, &question, size);
    size_t points = mc_stored_size(context, &set);

    state->intact = end - next < 3;
    for (; end - next >= 3; next += 3)
        bytes[(size_t) (next[0] << 8 | next[1]) % *size] ^= next[2];
    if (state->input[0] & SEALED)
    {
        mc_stored_seal(context, bytes, points);
        mc_stored_seal(context, bytes + points, *size - points);
    }
    return bytes;
}

static void
read_state(McContext *context, void *argument)
{
    State *state = argument;
    size_t size = state->input_size - 1, lead = state->input[0] & MISALIGNED ? 1 : 4, written;
    const uint8_t *source =
        state->input[0] & AS_IT_IS ? state->input + 1 : build(context, state, &size);

    /* The copy ends where its block does, so that reading past it is caught. */
    uint8_t *bytes = memcpy(MC_NEW(context, uint8_t, lead + size) + lead, source, size);
    McPartial partial = mc_partial_read(context, bytes, size);
    McQuestion question = mc_question_copy(context, &partial.question);
    McStored points = mc_stored_open(context, partial.rows, partial.size);
    McSet set;

    mc_stored_check(context, &points, !question.asked);
    state->accepted = true;
    mc_question_merge(context, &question, &partial.question);
    mc_set_init(&set, points.layout);
    mc_stored_merge(context, &set, &points, !question.asked);

    const uint8_t *again = write_state(context, &set, &question, &written);

    CHECK(written == size && memcmp(again, bytes, size) == 0);
    if (question.size.count == 0 || points.layout.cell_size > 0)
        return;

    McRequest request = {.points = mc_set_view(&set),
                         .shape = mc_size_template(context, &question.size),
                         .eps = question.eps};

    CHECK((int64_t) mc_place(context, &request, question.m).count <= question.m);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size < 1 || (size < HEAD_BYTES + 3 && !(bytes[0] & AS_IT_IS)))
        return 0;

    State state = {.input = bytes, .input_size = size};
    TestHost host;

    host_open(&host);
    if (host_try(&host, read_state, &state) != HOST_RETURNED)
        CHECK_THAT(!state.intact && host.fault != MC_FAULT_INTERNAL &&
                       host.fault != MC_FAULT_MEMORY &&
                       (!state.accepted || host.fault == MC_FAULT_RANGE),
                   "%s", host.message);
    host_close(&host);
    if (check_failures() > 0)
        abort();
    return 0;
}
