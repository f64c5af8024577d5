/* From a draft to a finished net. */
#ifndef TN_FORMATS_NETS_BUILD_H
#define TN_FORMATS_NETS_BUILD_H

#include "formats/nets/draft.h"

/* If `status` is TN_OK, gives the model its name, parameters and finished net. Always releases the
 * draft, and returns the final status. */
tn_status tn_build_net(tn_draft *draft, tn_status status);

#endif
