/* The two methods that reduce a job's structure. */
#include "study/methods/programs.h"

#include "analytic/programs/convolution.h"
#include "study/methods/method.h"

static tn_status check(const tn_subject *subject, tn_error *why)
{
    const tn_options *options = subject->options;
    if (options->time > 0 || options->until || options->measures.count > 0 || options->details)
        return tn_fail(why, TN_EINPUT,
                       "it works on whole jobs, and cannot answer --time, --until, --measure or "
                       "--details");
    tn_jobs jobs = tn_jobs_of(subject);
    return tn_check_jobs(&jobs, why);
}

static tn_status convolve(const tn_subject *subject, tn_answer *answer, tn_error *err)
{
    tn_jobs jobs = tn_jobs_of(subject);
    return tn_solve_jobs(&jobs, tn_convolve, answer, err);
}

static tn_status reduce(const tn_subject *subject, tn_answer *answer, tn_error *err)
{
    tn_jobs jobs = tn_jobs_of(subject);
    return tn_solve_jobs(&jobs, tn_reduce, answer, err);
}

#define JOBS (TN_ONLY(TN_GRAPH) | TN_ONLY(TN_PROGRAM))

const tn_method tn_convolution_method = {"convolution", JOBS, check, convolve};
const tn_method tn_reduction_method = {"reduction", JOBS, check, reduce};
