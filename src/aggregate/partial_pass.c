/*
 * partial_pass.c
 *    The bytes around a plan and a pass.
 */
#include "aggregate/partial_pass.h"

void
mc_brief_write(McWriter *writer, McLayout layout, const McPlan *plan)
{
    mc_write_number(writer, layout.space);
    mc_write_signed(writer, layout.srid);
    mc_plan_write(writer, plan);
}

void
mc_partial_pass_open(McPartialPass *partial, McContext *context, McCursor brief)
{
    partial->brief_size = (size_t) (brief.end - brief.next);
    partial->brief = MC_NEW(context, uint8_t, partial->brief_size);
    mc_copy(context, partial->brief, brief.next, partial->brief_size);
    brief.context = context;
    partial->layout = (McLayout){.space = (McSpace) mc_read_number(&brief, MC_SPACE_GEOGRAPHY)};
    partial->layout.srid = (int32_t) mc_read_signed(&brief, INT32_MAX);
    partial->plan = mc_plan_read(&brief);
    mc_wire_require(&brief, brief.next == brief.end, "it goes on past its end");
    mc_wire_require(&brief,
                    (partial->plan.shape.kind == MC_CAP) ==
                        (partial->layout.space == MC_SPACE_GEOGRAPHY),
                    "its shape does not suit its points");
    mc_pass_init(&partial->pass, context, &partial->plan);
}

void
mc_partial_pass_release(McPartialPass *partial)
{
    McContext *context = partial->pass.context;

    mc_pass_release(&partial->pass);
    mc_plan_release(context, &partial->plan);
    mc_release(context, partial->brief);
}

void
mc_partial_pass_check_brief(const McPartialPass *partial, McCursor brief)
{
    mc_wire_require(&brief,
                    (size_t) (brief.end - brief.next) == partial->brief_size &&
                        memcmp(brief.next, partial->brief, partial->brief_size) == 0,
                    "its plan changes within a group");
}

void
mc_partial_pass_write(McWriter *writer, const McPartialPass *partial)
{
    mc_write_number(writer, partial->brief_size);
    mc_copy(writer->context, mc_write_room(writer, partial->brief_size), partial->brief,
            partial->brief_size);
    writer->size += partial->brief_size;
    mc_pass_write(writer, &partial->pass);
}

McCursor
mc_partial_pass_brief(McCursor *state)
{
    size_t size = mc_read_count(state, 1);

    state->next += size;
    return (McCursor){state->context, state->next - size, state->next};
}
