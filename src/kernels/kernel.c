#include "kernels/kernel.h"

bool tn_kernel_applies(const tn_kernel *kernel, const tn_job *job)
{
    return !(job->features & ~kernel->honours) && (!kernel->suits || kernel->suits(job));
}

const tn_kernel *tn_choose_kernel(const tn_job *job, bool must_record)
{
    static const tn_kernel *const fastest_first[] = {&tn_max_plus_kernel, &tn_tableau_kernel,
                                                     &tn_dispatch_kernel, &tn_general_kernel};
    for (size_t i = 0; i < TN_LENGTH(fastest_first); i++)
        if ((fastest_first[i]->records || !must_record) && tn_kernel_applies(fastest_first[i], job))
            return fastest_first[i];
    return NULL;
}
