/*
 * check.h
 *    The harness of the engine's test programs.
 *
 *        int
 *        main(void)
 *        {
 *            RUN(test_something);
 *            return check_finish();
 *        }
 *
 * Each .c file in this folder that has no header of its own is a program. It is linked with those
 * that have one, and with the engine.
 */
#ifndef MAXCOV_TEST_CHECK_H
#define MAXCOV_TEST_CHECK_H

#include <stdbool.h>
#include <stdint.h>

/* A false condition fails the running test, which goes on. Both yield the condition. */
#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
#define CHECK_THAT(condition, ...)                                                                 \
    check_yield((condition) ? check_hold() : (check_fail(__FILE__, __LINE__, __VA_ARGS__), false))

/* Runs void test(void), unless $ONLY is set and not part of its name. It must check something. */
#define RUN(test) check_run(#test, test)

extern void check_run(const char *name, void (*test)(void));

/* Prints "N passed, N failed" and returns the exit status. */
extern int check_finish(void);

/* How many checks have failed in the running test. */
extern int check_failures(void);

/* The number in an environment variable, or the fallback if it is not set. */
extern uint64_t check_setting(const char *name, uint64_t fallback);

/* The rest is for the macros. */
extern void check_count(void);
extern void check_fail(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool
check_hold(void)
{
    check_count();
    return true;
}

static inline bool
check_yield(bool condition)
{
    return condition;
}

#endif
