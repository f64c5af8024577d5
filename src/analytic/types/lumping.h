/* The submodels of Mainkar and Trivedi, section 6. Each keeps a band of neighbouring priorities,
 * and lumps the types above it into one, and those below it into another. */
#ifndef TN_ANALYTIC_TYPES_LUMPING_H
#define TN_ANALYTIC_TYPES_LUMPING_H

#include "model/types.h"

/* The ranks from `first` up to, not including, `end`. */
typedef struct {
    uint32_t first;
    uint32_t end;
} tn_band;

/* Its bands hold each type once. It lives in an arena. */
typedef struct {
    const tn_model *model;
    uint32_t *rank; /* [types] */
    tn_band *bands;
    size_t band_count;
    tn_tokens lump_buffer; /* a lump has the waiting places of its types, but at most these */
} tn_lumping;

static inline bool tn_keeps(const tn_lumping *lumping, tn_band band, tn_task_id type)
{
    return band.first <= lumping->rank[type] && lumping->rank[type] < band.end;
}

/* Whether some submodel needs a throughput that this one gives. */
bool tn_band_feeds_back(const tn_lumping *lumping, tn_band band);

/* The waiting places of the lump of these ranks; 0 if there are none. */
tn_tokens tn_lump_buffer(const tn_lumping *lumping, tn_band lump);

/* The submodel of a band, where the types have these throughputs. Kept types keep their names. It
 * borrows the machine: release it, even after a failure, with tn_submodel_free. */
tn_status tn_submodel_init(tn_model *submodel, const tn_lumping *lumping, tn_band band,
                           const double *throughput, tn_error *err);
void tn_submodel_free(tn_model *submodel);

#endif
