/* The first Ctrl-C asks a command for what it has so far; a second one ends the program. */
#include <sys/mman.h>

#include "cli.h"

static volatile sig_atomic_t *asked;

static void note_interrupt(int number)
{
    (void)number;
    *asked = 1;
}

void stop_at_interrupt(tn_options *options)
{
    /* In shared memory, so that a long run in a SimGrid worker sees it too. */
    void *page =
        mmap(NULL, sizeof *asked, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (page == MAP_FAILED)
        return;
    asked = page;
    tn_options_stop_when(options, asked);
    sigaction(SIGINT,
              &(struct sigaction){.sa_handler = note_interrupt,
                                  .sa_flags = (int)(SA_RESTART | SA_RESETHAND)},
              NULL);
}

bool was_interrupted(void)
{
    return asked && *asked;
}
