/* The native engine's clock. */
#ifndef TN_SIM_NATIVE_CLOCK_H
#define TN_SIM_NATIVE_CLOCK_H

#include "sim/clock.h"

/* NULL when memory runs out. It allocates again only when it is reset to a larger net. */
tn_clock *tn_native_clock_create(void);
void tn_native_clock_destroy(tn_clock *clock);

#endif
