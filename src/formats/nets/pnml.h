/* What the parts of the PNML reader share. One walk serves every dialect: ISO's labels hold a
 * <text>, and PIPE's and Storm's a <value>. */
#ifndef TN_FORMATS_NETS_PNML_H
#define TN_FORMATS_NETS_PNML_H

#include "formats/nets/draft.h"

enum { TN_STOCHASTIC_KEYS = 8 };

/* What ProM or pm4py says of a transition, or of the net. */
typedef struct {
    tn_field properties[TN_STOCHASTIC_KEYS];
    bool is_invisible;
    bool has_own_timing; /* ours, or PIPE's */
} tn_annotation;

typedef struct {
    tn_xml xml;
    tn_draft draft;
    bool has_values;     /* PIPE's or Storm's labels */
    bool has_inhibition; /* Storm's spelling */
    bool has_extension;  /* our <toolspecific> */
    bool warned_of_weight;
    tn_field unread_tool; /* the first whose words on a transition are passed over */

    bool has_annotations; /* ProM's or pm4py's times or weights */
    bool is_unlike_pm4py; /* in the way that they are written */
    bool is_pm4py;        /* they are read by its rules */
    tn_annotation of_net;
    TN_VECTOR(tn_annotation) annotations; /* [transitions] */

    const char *colour;                     /* the one kind of token in use, once it is known */
    TN_VECTOR(tn_draft_reference) formulas; /* PIPE's definitions that are no parameters */
} tn_pnml;

/* The element that holds a <toolspecific>. All are NULL for a net or a page. */
typedef struct {
    tn_draft_place *place;
    tn_draft_transition *transition;
    tn_draft_arc *arc;
    tn_annotation *annotation; /* of the transition */
    bool is_described;         /* by our <toolspecific>, which then replaces the labels */
} tn_pnml_owner;

/* Fails at the line of the element in hand. */
#define tn_pnml_refuse(pnml, ...) tn_fail_at((pnml)->draft.err, (pnml)->xml.where, __VA_ARGS__)

/* extension.c */

/* Reads the <toolspecific tool="tasknet"> in hand. */
tn_status tn_read_extension(tn_pnml *pnml, tn_pnml_owner *owner);

/* stochastic.c */

/* Reads the <toolspecific tool="StochasticPetriNet"> in hand. */
tn_status tn_read_annotation(tn_pnml *pnml, tn_annotation *annotation);

/* Once all is read, gives each transition its time and its weight. */
tn_status tn_stochastic_finish(tn_pnml *pnml);

/* pipe.c */

/* Turns "Default,3" into "3". A list with a second kind of token in use is refused. */
tn_status tn_pipe_tokens(tn_pnml *pnml, tn_field *list);

tn_status tn_read_pipe_definition(tn_pnml *pnml);

/* Once all is read, rewrites PIPE's expressions in the syntax of expr.h. */
tn_status tn_pipe_finish(tn_pnml *pnml);

#endif
