/*
 * digits.h
 *    Printing a user's number in a message, with enough digits to tell it from any other.
 */
#ifndef MAXCOV_BASE_DIGITS_H
#define MAXCOV_BASE_DIGITS_H

#include <stdio.h>
#include <stdlib.h>

typedef struct McDigits
{
    char text[32];
} McDigits;

/* As %g, but with more than six digits if it takes more to read the same number back. */
static inline McDigits
mc_digits(double value)
{
    McDigits digits;
    int count = 6;

    do
        (void) snprintf(digits.text, sizeof digits.text, "%.*g", count, value);
    while (count++ < 17 && strtod(digits.text, NULL) != value);
    return digits;
}

/* An argument for %s. It lasts until the end of the call that it is passed to. */
#define MC_DIGITS(value) (mc_digits(value).text)

#endif
