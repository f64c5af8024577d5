/* The ids of a table's rows, and the lists that name them. */
#ifndef TN_FORMATS_WORKFLOWS_TABLE_IDS_H
#define TN_FORMATS_WORKFLOWS_TABLE_IDS_H

#include "formats/workflows/table/table.h"

/* Start from {0}. A lack of memory sets arena.failed. */
typedef struct {
    tn_names names;
    TN_VECTOR(uint32_t) rows;        /* [names]: the first with each */
    tn_names folded;                 /* the same in lower case, once that is needed */
    TN_VECTOR(uint32_t) folded_rows; /* TN_NONE where there are several */
    size_t row_count;                /* if lists name rows by their numbers instead; else 0 */

    TN_VECTOR(tn_reference) references;
    size_t unknown; /* of those */
    tn_arena arena;
} tn_row_ids;

/* False if it is there already. */
bool tn_add_row_id(tn_row_ids *ids, const char *id, uint32_t row);

/* Adds a reference for each item of a row's list. They last as long as the arena. */
void tn_read_id_list(tn_row_ids *ids, uint32_t row, const char *text);

void tn_row_ids_free(tn_row_ids *ids);

/* The type of link that a text starts with, such as "FS"; or NULL. */
const char *tn_link_type_at(const char *text);

#endif
