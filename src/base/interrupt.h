/* The flag by which a user stops a command early. */
#ifndef TN_BASE_INTERRUPT_H
#define TN_BASE_INTERRUPT_H

#include <signal.h>
#include <stdbool.h>

/* `stop` may be NULL. */
static inline bool tn_is_raised(const volatile sig_atomic_t *stop)
{
    return stop && *stop;
}

#endif
