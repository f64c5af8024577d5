#include "kernels/kernel.h"

const tn_kernel *tn_choose_kernel(const tn_shape *shape)
{
    static const tn_kernel *const fastest_first[] = {&tn_max_plus_kernel, &tn_tableau_kernel,
                                                     &tn_dispatch_kernel};
    for (size_t i = 0; i < TN_LENGTH(fastest_first); i++)
        if (fastest_first[i]->applies(shape))
            return fastest_first[i];
    return NULL;
}
