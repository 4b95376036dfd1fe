/*
 * sealed.h
 *    Makes the types that hold bounds read-only outside the code that makes them.
 *
 * A file of src/proof that writes to such a type defines MC_TRUSTED before its first include. For
 * every other file the type is const, so the compiler refuses a write. scripts/check-layers
 * refuses the definition outside src/proof.
 */
#ifndef MAXCOV_PROOF_SEALED_H
#define MAXCOV_PROOF_SEALED_H

#ifdef MC_TRUSTED
#define MC_SEALED
#else
#define MC_SEALED const
#endif

#endif
