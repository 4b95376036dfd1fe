/*
 * check.c
 *    Counts tests and reports their failures.
 */
#include "check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A check in a loop can fail a million times; the first few say all there is to say. */
#define MOST_REPORTS 20

static int passed, failed, failures;
static bool checked;

void
check_count(void)
{
    checked = true;
}

void
check_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;

    checked = true;
    if (++failures > MOST_REPORTS)
        return;
    printf("%s:%d: ", file, line);
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n");
    fflush(stdout);
}

int
check_failures(void)
{
    return failures;
}

void
check_run(const char *name, void (*test)(void))
{
    const char *only = getenv("ONLY");

    if (only && !strstr(name, only))
        return;
    failures = 0;
    checked = false;
    test();

    bool good = checked && failures == 0;

    printf("%s %s%s\n", good ? "ok  " : "FAIL", name, checked ? "" : " checks nothing");
    fflush(stdout);
    *(good ? &passed : &failed) += 1;
}

int
check_finish(void)
{
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

uint64_t
check_setting(const char *name, uint64_t fallback)
{
    const char *text = getenv(name);
    char *end;

    if (!text)
        return fallback;

    uint64_t value = strtoull(text, &end, 10);

    if (end == text || *end)
    {
        fprintf(stderr, "%s must be a whole number, not \"%s\"\n", name, text);
        exit(EXIT_FAILURE);
    }
    return value;
}
