/* Where a writer writes. Writers expect the C locale. */
#ifndef TN_REPORT_PAGE_H
#define TN_REPORT_PAGE_H

#include "report/result.h"

typedef struct tn_page tn_page;
typedef struct tn_table tn_table;

/* One that sets the hook begins its own struct with this one. */
struct tn_page {
    FILE *stream;
    bool failed; /* memory ran out */
    /* Optional: takes each table, which is then not printed as text. */
    void (*take_table)(tn_page *page, const tn_table *table);
};

typedef void tn_writer(tn_page *page, const tn_result *result);

#endif
