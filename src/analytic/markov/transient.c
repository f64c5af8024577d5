#include "analytic/markov/transient.h"

#include "analytic/markov/squaring.h"
#include "analytic/markov/uniformization.h"

tn_status tn_transient(const tn_chain *chain, const tn_classes *classes, double time,
                       tn_solver *solver, double *distribution, double *spent, const char **method,
                       tn_error *err)
{
    double ticks = time * tn_tick_rate(chain);
    double reach = tn_poisson_reach(ticks);
    bool squares = tn_squaring_suits(chain, ticks, solver->spare_bytes);
    bool in_reach = squares || reach <= tn_tick_limit(chain);
    double work = squares ? tn_squaring_work(chain, ticks) : ticks * tn_tick_work(chain);
    if (!in_reach || (ticks > 1e4 && work > TN_TRIAL_WORK)) {
        *method = "uniformization to the steady state";
        tn_status status =
            tn_uniformize_to_limit(chain, classes, time, solver, distribution, spent, err);
        if (status == TN_OK || !in_reach)
            return status;
    }
    if (squares) {
        *method = "matrix squaring";
        return tn_transient_by_squaring(chain, time, solver, distribution, spent)
                   ? TN_OK
                   : tn_no_memory(err);
    }
    *method = "uniformization";
    solver->iterations += (size_t)reach;
    solver->accuracy += reach * tn_tick_error(chain);
    return tn_uniformize(chain, time, distribution, spent) ? TN_OK : tn_no_memory(err);
}
