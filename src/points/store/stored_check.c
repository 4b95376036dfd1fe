/*
 * stored_check.c
 *    Validating stored bytes, which may come from anyone.
 *
 * The checksum catches accidents. The rest assumes that it has been forged, and establishes all
 * that merging and solving rely on, and that equal sets have equal bytes.
 */
#include "points/store/encoding.h"
#include "points/store/order.h"

/* The place of the largest double's leading bit. */
#define HIGHEST_PLACE 65

static inline void
require(McContext *context, bool condition, const char *complaint)
{
    if (!condition)
        mc_fail(context, MC_FAULT_DAMAGED, NULL, "invalid maxcov_points value: %s", complaint);
}

static inline bool
is_negative_zero(double value)
{
    return value == 0 && signbit(value);
}

static inline bool
is_valid_place(McSpace space, double x, double y)
{
    return mc_space_holds(space, x, y) && !is_negative_zero(x) && !is_negative_zero(y);
}

/* Whether `rows` weights could have left the sum like this; if so, merging cannot wrap it. */
static bool
is_valid_sum(const McSum *sum, uint64_t rows)
{
    const uint64_t *digits = sum->digits;

    if (MC_MAX(digits[0], MC_MAX(digits[1], digits[2])) > rows * UINT32_MAX)
        return false;
    if (sum->place == 0)
        return (digits[0] | digits[1] | digits[2]) == 0 && !sum->inexact;
    if (sum->place == 1)
        return (digits[0] | digits[1]) != 0 && digits[2] == 0 && !sum->inexact;
    return sum->place <= HIGHEST_PLACE && digits[0] != 0;
}

static McSummary
read_summary(McContext *context, McSpace space, const uint8_t *bytes)
{
    McSummary summary = mc_get_summary(bytes);
    McExtent extent = summary.extent;

    require(context,
            is_valid_place(space, extent.low_x, extent.low_y) &&
                is_valid_place(space, extent.high_x, extent.high_y) &&
                extent.low_x <= extent.high_x && extent.low_y <= extent.high_y,
            "an extent is out of range");
    require(context,
            summary.rows > 0 && mc_get_unsigned(bytes + MC_AT_INEXACT, 2) <= 1 &&
                is_valid_sum(&summary.weight, summary.rows),
            "a sum of weights is malformed");
    return summary;
}

static McLayout
read_layout(McContext *context, const uint8_t *bytes)
{
    uint8_t space = bytes[MC_AT_SPACE];
    uint64_t srid = mc_get_unsigned(bytes + MC_AT_SRID, 4);
    double cell_size = mc_get_double(bytes + MC_AT_CELL_SIZE);

    require(context, space <= MC_SPACE_GEOGRAPHY, "the type of its points is unknown");
    require(context, srid <= (space == MC_SPACE_PLAIN ? 0 : INT32_MAX), "its SRID is out of range");
    require(context, isfinite(cell_size) && !signbit(cell_size), "its cell size is out of range");
    return (McLayout){(McSpace) space, (int32_t) srid, cell_size};
}

McStored
mc_stored_open(McContext *context, const uint8_t *bytes, size_t size)
{
    require(context, size > MC_AT_VERSION && memcmp(bytes, MC_STORED_MAGIC, MC_AT_VERSION) == 0,
            "it does not start as one does");
    if (bytes[MC_AT_VERSION] != MC_STORED_VERSION)
        mc_fail(context, MC_FAULT_DAMAGED, "It may have been written by a newer maxcov.",
                "maxcov_points value has the unknown format version %d", bytes[MC_AT_VERSION]);
    require(context, size >= MC_STORED_HEADER_BYTES, "its header is cut short");

    McStored stored = {.bytes = bytes, .size = size, .layout = read_layout(context, bytes)};
    uint64_t count = mc_get_unsigned(bytes + MC_AT_COUNT, 4);

    require(context,
            count > 0 && size <= MC_VALUE_MAX_BYTES &&
                size == MC_STORED_HEADER_BYTES + count * mc_record_bytes(&stored.layout),
            "its length does not match its count of points");
    stored.count = (size_t) count;
    stored.total = read_summary(context, stored.layout.space, bytes + MC_AT_TOTAL);
    require(context, isfinite(mc_summary_weight_above(&stored.total)),
            "its total weight overflows");
    return stored;
}

static McSummary
check_points(McContext *context, const McStored *stored, bool ordered)
{
    McSummary total = MC_EMPTY_SUMMARY;
    McPoint previous = {-INFINITY, 0, 0};

    for (size_t i = 0; i < stored->count; i++)
    {
        McPoint point = mc_get_point(mc_record_at(stored, i));

        require(context,
                is_valid_place(stored->layout.space, point.x, point.y) && isfinite(point.weight) &&
                    !signbit(point.weight),
                "a point or weight is out of range");
        require(context, !ordered || !mc_point_precedes(&point, &previous),
                "its points are out of order");
        mc_summary_add(&total, point);
        previous = point;
        mc_work_at(context, i, 10);
    }
    return total;
}

static McSummary
check_cells(McContext *context, const McStored *stored)
{
    const McLayout *layout = &stored->layout;
    McSummary total = MC_EMPTY_SUMMARY;
    McCellKey previous = {-INFINITY, 0};

    for (size_t i = 0; i < stored->count; i++)
    {
        McSummary cell = read_summary(context, layout->space, mc_record_at(stored, i));
        McCellKey low = mc_layout_cell(layout, cell.extent.low_x, cell.extent.low_y);
        McCellKey high = mc_layout_cell(layout, cell.extent.high_x, cell.extent.high_y);

        require(context,
                isfinite(low.row) && isfinite(low.column) && low.row == high.row &&
                    low.column == high.column,
                "an extent leaves its cell");
        require(context,
                low.row > previous.row || (low.row == previous.row && low.column > previous.column),
                "its cells are out of order");
        require(context, total.rows + cell.rows <= MC_MAX_ROWS, "it has too many rows");
        mc_summary_merge(&total, &cell);
        previous = low;
        mc_work_at(context, i, 50);
    }
    return total;
}

void
mc_stored_check(McContext *context, const McStored *stored, bool ordered)
{
    require(context,
            mc_get_unsigned(stored->bytes + MC_AT_CHECKSUM, 8) ==
                mc_stored_checksum(context, stored->bytes, stored->size),
            "its checksum does not match");

    McSummary total = stored->layout.cell_size > 0 ? check_cells(context, stored)
                                                   : check_points(context, stored, ordered);
    uint8_t expected[MC_STORED_CELL_BYTES];

    mc_put_summary(expected, &total);
    require(context, memcmp(expected, stored->bytes + MC_AT_TOTAL, sizeof expected) == 0,
            "its totals do not match its points");
}
