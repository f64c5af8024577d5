/* What the headings of a table of tasks mean, under the names that people give them. */
#ifndef TN_FORMATS_HEADINGS_H
#define TN_FORMATS_HEADINGS_H

#include "base/time_units.h"

typedef enum {
    TN_COLUMN_TASK,
    TN_COLUMN_TIME,
    TN_COLUMN_MIN,
    TN_COLUMN_MODE,
    TN_COLUMN_MAX,
    TN_COLUMN_SD,
    TN_COLUMN_PREDECESSORS,
    TN_COLUMN_SUCCESSORS,
    TN_COLUMN_LAG,
    TN_COLUMN_PARENT,
    TN_COLUMN_LEVEL,
    TN_COLUMN_WBS,
    TN_COLUMN_LINK_TYPE,
    TN_COLUMN_UNIT,
    TN_COLUMN_CV,
    TN_COLUMN_DISTRIBUTION,
    TN_COLUMN_PROCESSOR,
    TN_COLUMN_PRIORITY,
    TN_COLUMN_BYTES,
    TN_COLUMN_KIND,
    TN_COLUMN_CORES,
    TN_COLUMN_MEMORY,
    TN_COLUMN_USES,
    TN_COLUMN_IO_BYTES,
    TN_COLUMN_FAIL,
    TN_COLUMN_RETRIES,
    TN_COLUMN_START,
    TN_COLUMN_FINISH,
    TN_COLUMNS
} tn_column;

/* Such as "time". */
const char *tn_column_name(tn_column column);

static inline bool tn_holds_times(tn_column column)
{
    return (column >= TN_COLUMN_TIME && column <= TN_COLUMN_SD) || column == TN_COLUMN_LAG ||
           column == TN_COLUMN_START || column == TN_COLUMN_FINISH;
}

/* How surely a heading means its column, the surest first. */
typedef enum {
    TN_HEADING_CHOSEN, /* by the user */
    TN_HEADING_USUAL,
    TN_HEADING_LIKELY,
    TN_HEADING_POSSIBLE,
    TN_HEADING_DOUBTFUL /* "cost" for a time; "m" for a mode */
} tn_certainty;

typedef struct {
    tn_column column; /* TN_COLUMNS if it is unknown */
    tn_certainty certainty;
    tn_unit unit;
    double bytes; /* in its unit of size; 1 if it has none */
    bool is_percentage;
    bool has_unknown_unit;
    bool is_numbered; /* as "Pred 2" is one of several */
    bool says_mean;
    bool says_min; /* as "time_min", which beside "time_max" is not in minutes */
} tn_heading;

tn_heading tn_read_heading(const char *text);

#endif
