/*
 * wire.h
 *    Writing and reading the bytes that carry plans and passes between processes and servers.
 *
 * Doubles are little-endian. Whole numbers take seven bits a byte, lowest first. The bytes may come
 * from anyone, so every read is checked, and fails with MC_FAULT_DAMAGED.
 */
#ifndef MAXCOV_PASSES_WIRE_H
#define MAXCOV_PASSES_WIRE_H

#include "base/bytes.h"
#include "base/sum.h"
#include "passes/pixels.h"

/* The most bytes that one number takes. */
#define MC_NUMBER_BYTES 10

/* Starts as its context and zeros. Release `bytes` when done. */
typedef struct McWriter
{
    McContext *context;
    uint8_t *bytes;
    size_t size, capacity;
} McWriter;

typedef struct McCursor
{
    McContext *context;
    const uint8_t *next, *end;
} McCursor;

/* Room for so many more bytes. The caller adds to `size` what it writes. */
extern uint8_t *mc_write_room(McWriter *writer, size_t bytes);

static inline uint8_t *
mc_put_number(uint8_t *next, uint64_t number)
{
    for (; number >= 128; number >>= 7)
        *next++ = (uint8_t) (number | 128);
    *next++ = (uint8_t) number;
    return next;
}

extern void mc_write_number(McWriter *writer, uint64_t number);
extern void mc_write_signed(McWriter *writer, int64_t number);
extern void mc_write_double(McWriter *writer, double number);
extern void mc_write_vertex(McWriter *writer, McVertex vertex);
extern void mc_write_extent(McWriter *writer, McExtent extent);
extern void mc_write_sum(McWriter *writer, const McSum *sum);
extern void mc_write_patch(McWriter *writer, McAddress patch);

extern void mc_wire_refuse(const McCursor *cursor, const char *complaint) __attribute__((noreturn));

static inline void
mc_wire_require(const McCursor *cursor, bool condition, const char *complaint)
{
    if (!condition)
        mc_wire_refuse(cursor, complaint);
}

/* Fails above `most`. */
static inline uint64_t
mc_read_number(McCursor *cursor, uint64_t most)
{
    uint64_t number = 0, byte = 128;

    for (int shift = 0; byte >= 128; shift += 7)
    {
        mc_wire_require(cursor, cursor->next < cursor->end && shift < 64, "it is cut short");
        byte = *cursor->next++;
        number |= (byte & 127) << shift;
    }
    mc_wire_require(cursor, number <= most, "a number is out of range");
    return number;
}

/* A number of things that follow, each of at least so many bytes. */
extern size_t mc_read_count(McCursor *cursor, size_t bytes_each);

/* From -most - 1 to most. */
extern int64_t mc_read_signed(McCursor *cursor, int64_t most);

/* These fail unless every double is finite. */
extern double mc_read_double(McCursor *cursor);
extern McVertex mc_read_vertex(McCursor *cursor);
extern McExtent mc_read_extent(McCursor *cursor);

/* The address of a patch of pixels of this shift. */
extern McAddress mc_read_patch(McCursor *cursor, int shift);

/* A sum of at most so many terms. */
extern McSum mc_read_sum(McCursor *cursor, uint64_t terms);

#endif
