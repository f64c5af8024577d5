/* The making of a tn_passage. */
#ifndef TN_ANALYTIC_MARKOV_PASSAGE_H
#define TN_ANALYTIC_MARKOV_PASSAGE_H

#include "analytic/markov/space.h"

/* Takes the chain away from the space. `duration` is the mean time until a closed class is entered,
 * and `reached` the probability that it is a goal. NULL when memory runs out. */
tn_passage *tn_passage_create(tn_space *space, const tn_classes *classes, double duration,
                              double reached, size_t spare_bytes);
void tn_passage_destroy(tn_passage *passage);

#endif
