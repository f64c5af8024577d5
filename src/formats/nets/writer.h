/* What the writers of nets share. */
#ifndef TN_FORMATS_NETS_WRITER_H
#define TN_FORMATS_NETS_WRITER_H

#include <stdio.h>

#include "formats/nets/print.h"
#include "net/net.h"

/* Start with the first three fields. */
typedef struct {
    const tn_net *net;
    FILE *stream;
    tn_error *err;
    tn_printer printer;
    /* The places, then the transitions: distinct names of ASCII letters, digits and _ that suit
     * both GreatSPN and XML's ids. A name that is one already stays as it is. */
    tn_names ids;
} tn_net_writer;

/* Sets the ids. The printer then uses the net's own names. */
tn_status tn_net_writer_open(tn_net_writer *writer);

/* Releases the writer, and returns `status` or any failure of memory or of the stream. */
tn_status tn_net_writer_close(tn_net_writer *writer, tn_status status);

static inline const char *tn_place_id_text(const tn_net_writer *writer, tn_place_id place)
{
    return tn_name(&writer->ids, place);
}

static inline const char *tn_transition_id_text(const tn_net_writer *writer, tn_transition_id id)
{
    return tn_name(&writer->ids, (uint32_t)writer->net->places.count + id);
}

/* An expression of the net, or where there is none, `constant`. It lasts until the next call. */
const char *tn_value_text(tn_net_writer *writer, tn_expr_id expr, double constant,
                          tn_syntax syntax);

/* Text with each character that GreatSPN refuses in a name replaced. The caller frees it; NULL if
 * memory runs out. `suffix` is added as it is. */
char *tn_plain_name(const char *text, const char *suffix);

#endif
