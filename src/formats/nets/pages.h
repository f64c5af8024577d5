/* The choice among the nets of a PNML or PNPRO file. */
#ifndef TN_FORMATS_NETS_PAGES_H
#define TN_FORMATS_NETS_PAGES_H

#include "formats/nets/draft.h"

typedef struct {
    size_t position;  /* among the file's elements of its kind, from 0 */
    const char *name; /* in the draft's arena; "" if it has none */
} tn_page_choice;

/* Finds the net that --page names, or else the only one that has places. `element` is what holds a
 * net: it stands in the root, or in a <module> there. */
tn_status tn_choose_page(tn_draft *draft, const tn_source *source, const char *element,
                         tn_page_choice *choice);

#endif
