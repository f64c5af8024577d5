#include "analytic/markov/solver.h"

const char *tn_solver_name(const tn_solver *solver)
{
    if (solver->used & TN_AGGREGATION)
        return "multilevel aggregation";
    if (solver->used & TN_GAUSS_SEIDEL)
        return "Gauss-Seidel";
    if (solver->used & TN_OVERRELAXATION)
        return "over-relaxation";
    return solver->used & TN_ELIMINATION ? "GTH elimination" : "substitution";
}

tn_status tn_no_room(size_t states, tn_error *err)
{
    return tn_fail(err, TN_ELIMIT,
                   "solving for %zu states would pass the memory limit; try `tasknet simulate`",
                   states);
}
