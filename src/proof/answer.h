/*
 * answer.h
 *    The rows of an answer.
 */
#ifndef MAXCOV_PROOF_ANSWER_H
#define MAXCOV_PROOF_ANSWER_H

#include "proof/verdict.h"

/* The record's placement for m shapes, recounted from the rows themselves, with its proof. */
extern McAnswer mc_answer(McInstance *instance, const McRecord *record, size_t m);

#endif
