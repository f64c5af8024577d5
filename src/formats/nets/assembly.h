/* What the steps from a draft to a net share. */
#ifndef TN_FORMATS_NETS_ASSEMBLY_H
#define TN_FORMATS_NETS_ASSEMBLY_H

#include "formats/nets/draft.h"

typedef struct {
    tn_law law;
    double mean;
} tn_sampled_law;

typedef struct {
    tn_draft *draft;
    tn_net *net;
    tn_error *err;
    tn_names node_ids;  /* the places, then the transitions, then the references */
    uint32_t *referent; /* [node ids]: the place or transition that each stands for */
    bool *is_whole;     /* [parameters] */
    tn_names sample_ids, slowdown_ids, host_ids, dispatcher_ids;
    tn_sampled_law *samples;
    bool warned_of_law;
} tn_assembly;

/* values.c. An absent field leaves the result as it is. `what` names the field in a message. */

/* Adds a name that must be new. */
tn_status tn_declare(tn_assembly *assembly, tn_names *names, tn_field name, const char *what);
tn_status tn_look_up(tn_assembly *assembly, const tn_names *names, tn_field name, const char *what,
                     uint32_t *number);

/* Sets model->parameters, each after those that it uses. */
tn_status tn_build_parameters(tn_assembly *assembly);

/* That of an integer expression, or of a real one. */
tn_scope tn_scope_of(const tn_assembly *assembly, bool whole);

tn_status tn_build_real(tn_assembly *assembly, tn_field field, const char *what, double *value);
tn_status tn_build_whole(tn_assembly *assembly, tn_field field, const char *what, double least,
                         double greatest, double *value);

/* Sets *value if the field is a constant, and *expr if it depends on the marking. */
tn_status tn_build_function(tn_assembly *assembly, tn_field field, const char *what, bool whole,
                            double *value, tn_expr_id *expr);

/* timing.c */

tn_status tn_build_samples(tn_assembly *assembly);
tn_status tn_build_slowdowns(tn_assembly *assembly);

/* Sets the mean, the law, the slowdown, the work that is done, and the servers. */
tn_status tn_build_timing(tn_assembly *assembly, const tn_draft_transition *from,
                          tn_transition *to);

/* greatspn.c */

/* Gives one server to those transitions that GreatSPN gives one. Call it once all arcs are added.
 */
tn_status tn_limit_servers(tn_assembly *assembly);

/* Sets net->measures. One that cannot be read gets a warning. */
tn_status tn_build_measures(tn_assembly *assembly);

/* policy.c. Call these once all arcs are added. */

tn_status tn_mark_sources(tn_assembly *assembly);

/* Adds the places and transitions with which a race follows the draft's policy. */
tn_status tn_build_policy(tn_assembly *assembly);

/* queues.c */

/* Checks that nothing but the firing rules can write to the places that hold a line. */
tn_status tn_check_queues(tn_assembly *assembly);

#endif
