#include "sim/simgrid/watchdog.h"

#include <signal.h>
#include <stdbool.h>
#include <sys/time.h>
#include <unistd.h>

#include "sim/simgrid/adapter.h"

enum { PATIENCE_SECONDS = 10, NOT_WAITING = -1 };

static volatile sig_atomic_t waited = NOT_WAITING;

static void tick(int number)
{
    static const char message[] = "SimGrid got no further in 10 s of computing: a profile may have "
                                  "too many events, or a route may run in a circle\n";
    (void)number;
    if (waited == NOT_WAITING || ++waited <= PATIENCE_SECONDS)
        return;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(TN_S4U_GAVE_UP);
}

void tn_watchdog_begin(void)
{
    static bool ticks;
    if (!ticks) {
        sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = tick, .sa_flags = SA_RESTART}, NULL);
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){{1, 0}, {1, 0}}, NULL);
        ticks = true;
    }
    waited = 0;
}

void tn_watchdog_end(void)
{
    waited = NOT_WAITING;
}
