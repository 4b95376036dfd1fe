/*
 * partial.c
 *    Writes and reads the block that ends a partial state, and holds the aggregate's question.
 */
#include "aggregate/partial.h"

#include "points/store/encoding.h"

#define MAGIC "MQ"
#define VERSION 1

/* In place of a kind of shape. */
#define NO_QUESTION 0
#define NO_SHAPE 4

/* Where the block's fields start. Its version and checksum are where a stored value's are. */
enum
{
    AT_KIND = 3, /* McKind + 1 */
    AT_M = 12,
    AT_EPS = 20,
    AT_ROUNDING = 28,
    AT_SPHEROID = 36,
    AT_LENGTHS = 44,
    LENGTH_BYTES = 48, /* x and y, then the range */
    TAIL_BYTES = 8,
    FIXED_BYTES = AT_LENGTHS + TAIL_BYTES
};

static size_t
block_bytes(size_t lengths)
{
    return FIXED_BYTES + lengths * LENGTH_BYTES;
}

size_t
mc_partial_block_size(const McQuestion *question)
{
    return block_bytes(question->size.count);
}

void
mc_partial_write_block(McContext *context, const McQuestion *question, uint8_t *block)
{
    const McSize *size = &question->size;
    uint8_t *next = block + AT_LENGTHS;

    memcpy(block, MAGIC, MC_AT_VERSION);
    block[MC_AT_VERSION] = VERSION;
    block[AT_KIND] = size->count > 0   ? (uint8_t) (size->kind + 1)
                     : question->asked ? NO_SHAPE
                                       : NO_QUESTION;
    mc_put_unsigned(block + AT_M, 8, (uint64_t) question->m);
    mc_put_double(block + AT_EPS, question->eps);
    mc_put_double(block + AT_ROUNDING, size->rounding);
    mc_put_unsigned(block + AT_SPHEROID, 8, size->use_spheroid);
    for (size_t i = 0; i < size->count; i++, next += LENGTH_BYTES)
    {
        mc_put_double(next, size->lengths[i].x);
        mc_put_double(next + 8, size->lengths[i].y);
        mc_put_extent(next + 16, size->ranges[i]);
    }
    mc_put_unsigned(next, TAIL_BYTES, block_bytes(size->count));
    mc_stored_seal(context, block, block_bytes(size->count));
}

static McSize
read_size(McContext *context, const uint8_t *block, size_t count)
{
    mc_state_require(context,
                     block[AT_KIND] - 1 == MC_POLYGON ||
                         (block[AT_KIND] - 1 < MC_POLYGON && count == 1),
                     "its shape is of no known kind");

    McSize size = mc_size_create(context, (McKind) (block[AT_KIND] - 1), count);
    uint64_t use_spheroid = mc_get_unsigned(block + AT_SPHEROID, 8);

    size.use_spheroid = use_spheroid;
    size.rounding = mc_get_double(block + AT_ROUNDING);
    mc_state_require(context, use_spheroid <= 1 && size.rounding >= 0 && isfinite(size.rounding),
                     "its shape is malformed");
    for (size_t i = 0; i < count; i++)
    {
        const uint8_t *next = block + AT_LENGTHS + i * LENGTH_BYTES;
        McExtent range = size.ranges[i] = mc_get_extent(next + 16);

        size.lengths[i] = (McVertex){mc_get_double(next), mc_get_double(next + 8)};
        mc_state_require(context, range.low_x <= range.high_x && range.low_y <= range.high_y,
                         "its shape is malformed");
    }
    (void) mc_size_template(context, &size);
    return size;
}

static McQuestion
read_question(McContext *context, const uint8_t *block, size_t count)
{
    McQuestion question = {block[AT_KIND] != NO_QUESTION,
                           (int64_t) mc_get_unsigned(block + AT_M, 8),
                           mc_get_double(block + AT_EPS),
                           {0}};

    mc_state_require(context, question.m >= 0 && question.eps >= 0 && question.eps < 1,
                     "m or eps is out of range");
    if (question.asked && block[AT_KIND] != NO_SHAPE)
        question.size = read_size(context, block, count);
    else
        for (size_t at = question.asked ? AT_ROUNDING : AT_M; at < AT_LENGTHS; at++)
            mc_state_require(context, block[at] == 0 && count == 0,
                             "it has arguments that do not apply");
    return question;
}

McPartial
mc_partial_read(McContext *context, const uint8_t *bytes, size_t size)
{
    mc_state_require(context, size >= FIXED_BYTES, "it is cut short");

    uint64_t length = mc_get_unsigned(bytes + size - TAIL_BYTES, TAIL_BYTES);

    mc_state_require(context,
                     length >= FIXED_BYTES &&
                         length <= MC_MIN(size, block_bytes(MC_MAX_VERTICES)) &&
                         (length - FIXED_BYTES) % LENGTH_BYTES == 0 &&
                         memcmp(bytes + size - length, MAGIC, MC_AT_VERSION) == 0,
                     "it does not end as one does");

    const uint8_t *block = bytes + size - length;

    if (block[MC_AT_VERSION] != VERSION)
        mc_fail(context, MC_FAULT_DAMAGED, "Install the same version of maxcov on every server.",
                "maxcov aggregate state has the unknown format version %d", block[MC_AT_VERSION]);
    mc_state_require(context,
                     mc_get_unsigned(block + MC_AT_CHECKSUM, 8) ==
                         mc_stored_checksum(context, block, length),
                     "its checksum does not match");
    return (McPartial){bytes, size - length,
                       read_question(context, block, (length - FIXED_BYTES) / LENGTH_BYTES)};
}
