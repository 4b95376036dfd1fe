/*
 * context.c
 *    Memory and polling.
 */
#include "check.h"
#include "host.h"

/* Clearing a huge page can take milliseconds, so there must be a poll for each. */
static void
test_large_blocks_are_brought_in_between_polls(void)
{
    const size_t huge_page = (size_t) 2 << 20, pages = 20;
    TestHost host;

    host_open(&host);
    mc_release(&host.context, mc_allocate(&host.context, pages, huge_page));
    CHECK(host.polls >= pages && host.context.work == 0);
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN(test_large_blocks_are_brought_in_between_polls);
    return check_finish();
}
