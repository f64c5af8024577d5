/* Forward references: names that a file may use before it declares them. Start from {0}. */
#ifndef TN_FORMATS_FORWARD_REFS_H
#define TN_FORMATS_FORWARD_REFS_H

#include "base/error.h"
#include "base/names.h"

typedef struct {
    tn_names names;
    TN_VECTOR(uint32_t) lines; /* of the first use of each */
    uint32_t *resolved;        /* each one's number among the declared names */
} tn_forward_refs;

/* Gives a name the number that stands for it until all are declared. */
tn_status tn_forward_ref(tn_forward_refs *refs, const char *name, size_t line, uint32_t *number,
                         tn_error *err);

/* Sets `resolved`. Fails on the first name that was never declared as a `kind`, such as "task". */
tn_status tn_forward_refs_resolve(tn_forward_refs *refs, const tn_names *declared, const char *kind,
                                  const char *file, tn_error *err);

void tn_forward_refs_free(tn_forward_refs *refs);

#endif
