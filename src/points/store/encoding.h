/*
 * encoding.h
 *    The fields and records of the stored format, for its reader and its writer.
 *
 * Numbers are little-endian, and may lie at any address.
 */
#ifndef MAXCOV_POINTS_STORE_ENCODING_H
#define MAXCOV_POINTS_STORE_ENCODING_H

#include "points/store/stored.h"

#define MC_STORED_MAGIC "MC"

/* Where the header's fields start. */
enum
{
    MC_AT_VERSION = 2,
    MC_AT_SPACE = 3,
    MC_AT_CHECKSUM = 4,
    MC_AT_SRID = 12,
    MC_AT_COUNT = 16,
    MC_AT_CELL_SIZE = 20,
    MC_AT_TOTAL = 28
};

/* Where a summary's fields start, after its extent. */
enum
{
    MC_AT_DIGITS = 32,
    MC_AT_PLACE = 56,
    MC_AT_INEXACT = 58,
    MC_AT_ROWS = 60
};

static inline McPoint
mc_get_point(const uint8_t *bytes)
{
    return (McPoint){mc_get_double(bytes), mc_get_double(bytes + 8), mc_get_double(bytes + 16)};
}

static inline void
mc_put_point(uint8_t *bytes, McPoint point)
{
    mc_put_double(bytes, point.x);
    mc_put_double(bytes + 8, point.y);
    mc_put_double(bytes + 16, point.weight);
}

static inline McExtent
mc_get_extent(const uint8_t *bytes)
{
    return (McExtent){mc_get_double(bytes), mc_get_double(bytes + 8), mc_get_double(bytes + 16),
                      mc_get_double(bytes + 24)};
}

static inline void
mc_put_extent(uint8_t *bytes, McExtent extent)
{
    mc_put_double(bytes, extent.low_x);
    mc_put_double(bytes + 8, extent.low_y);
    mc_put_double(bytes + 16, extent.high_x);
    mc_put_double(bytes + 24, extent.high_y);
}

static inline McSummary
mc_get_summary(const uint8_t *bytes)
{
    McSummary summary = {.extent = mc_get_extent(bytes)};

    for (size_t i = 0; i < 3; i++)
        summary.weight.digits[i] = mc_get_unsigned(bytes + MC_AT_DIGITS + 8 * i, 8);
    summary.weight.place = (uint16_t) mc_get_unsigned(bytes + MC_AT_PLACE, 2);
    summary.weight.inexact = mc_get_unsigned(bytes + MC_AT_INEXACT, 2) != 0;
    summary.rows = mc_get_unsigned(bytes + MC_AT_ROWS, 4);
    return summary;
}

static inline void
mc_put_summary(uint8_t *bytes, const McSummary *summary)
{
    mc_put_extent(bytes, summary->extent);
    for (size_t i = 0; i < 3; i++)
        mc_put_unsigned(bytes + MC_AT_DIGITS + 8 * i, 8, summary->weight.digits[i]);
    mc_put_unsigned(bytes + MC_AT_PLACE, 2, summary->weight.place);
    mc_put_unsigned(bytes + MC_AT_INEXACT, 2, summary->weight.inexact);
    mc_put_unsigned(bytes + MC_AT_ROWS, 4, summary->rows);
}

static inline size_t
mc_record_bytes(const McLayout *layout)
{
    return layout->cell_size > 0 ? MC_STORED_CELL_BYTES : MC_STORED_POINT_BYTES;
}

static inline const uint8_t *
mc_record_at(const McStored *stored, size_t index)
{
    return stored->bytes + MC_STORED_HEADER_BYTES + index * mc_record_bytes(&stored->layout);
}

/* Of all the bytes but the checksum's own. A change within one 8-byte word always changes it. */
extern uint64_t mc_stored_checksum(McContext *context, const uint8_t *bytes, size_t size);

#endif
