/* The distributions of <toolspecific tool="StochasticPetriNet">, as ProM and pm4py mean them. */
#ifndef TN_FORMATS_NETS_STOCHASTIC_LAWS_H
#define TN_FORMATS_NETS_STOCHASTIC_LAWS_H

#include "formats/nets/draft.h"

/* Gives a transition its time, or makes it immediate if that time is 0. Sets *is_unsmoothed if
 * measured times stand in for a density that ProM would fit to them. */
tn_status tn_take_stochastic_law(tn_draft *draft, bool is_pm4py, tn_field type, tn_field parameters,
                                 tn_draft_transition *t, bool *is_unsmoothed);

/* Whether only pm4py could have written this. */
bool tn_is_law_of_pm4py(tn_field type, tn_field parameters);

#endif
