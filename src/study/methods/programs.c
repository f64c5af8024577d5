/* The two methods that reduce a job's structure. */
#include "study/methods/programs.h"

#include "analytic/programs/convolution.h"
#include "study/methods/method.h"

static tn_status check(const tn_prepared_model *prepared, tn_error *why)
{
    const tn_options *options = prepared->options;
    if (options->time > 0 || options->until || options->measures.count > 0 || options->details)
        return tn_fail(why, TN_EINPUT,
                       "it works on whole jobs, and cannot answer --time, --until, --measure or "
                       "--details");
    tn_program_problem problem = tn_program_problem_of(prepared);
    return tn_check_program_problem(&problem, why);
}

static tn_status convolve(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    tn_program_problem problem = tn_program_problem_of(prepared);
    return tn_solve_program_problem(&problem, tn_convolve, answer, err);
}

static tn_status reduce(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    tn_program_problem problem = tn_program_problem_of(prepared);
    return tn_solve_program_problem(&problem, tn_reduce, answer, err);
}

const tn_method tn_convolution_method = {TN_HAS_JOB, check, convolve,
                                         .honours = TN_FORMULA_FEATURES};
const tn_method tn_reduction_method = {TN_HAS_JOB, check, reduce, .honours = TN_FORMULA_FEATURES};
