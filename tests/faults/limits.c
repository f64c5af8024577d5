/* Chains that are plainly too large are refused before they are explored. */
#include "commands.h"

/* Exploring would meet the limit on memory first, which has another message. */
#define SOLVE "solve %s --method markov --max-states 1e8 --max-memory 1MB"

TEST(limits, phases_rounds_and_spawn_counters_count_as_states)
{
    CHECK_REFUSED(
        TN_ELIMIT, "more than 100000000 states", SOLVE,
        model_with("<graph distribution='erlang' cv='1e-6'><task id='a' mean='1'/></graph>"));
    CHECK_REFUSED(TN_ELIMIT, "more than 100000000 states", SOLVE,
                  model_with("<program><loop times='1e5'><loop times='1e4'><task id='a' mean='1'/>"
                             "</loop></loop></program>"));
    CHECK_REFUSED(TN_ELIMIT, "more than 100000000 states", SOLVE " --processors 1",
                  model_with("<types><type id='A' mean='1' buffer='1' arrival-rate='1'>"
                             "<spawns type='A' every='1e9'/></type></types>"));
}
