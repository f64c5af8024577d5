/* With far more cores than jobs nothing waits, so the response time is the service time. Work that
 * grew with the cores would take these tests minutes. */
#include "commands.h"

#define MACHINE "<machine><processor id='P' cores='1e4'/></machine>"
#define TYPE "<type id='a' mean='1' buffer='2' arrival-rate='1'/></types>"

TEST(idle_cores, of_a_stream)
{
    const char *path =
        model_with(MACHINE "<arrivals rate='0.5' mode='serial'/><program "
                           "distribution='gamma' cv='0.5'><task id='a' mean='1'/></program>");
    CHECK_NEAR(number(answer_to("solve %s", path), "measures/response/mean"), 1, 1e-9);
}

TEST(idle_cores, of_task_types)
{
    const char *path = model_with(MACHINE "<types>" TYPE);
    CHECK_NEAR(number(answer_to("solve %s", path), "measures/response/mean"), 1, 1e-9);
    CHECK_AGREES(answer_to("simulate %s --engine native", path), "measures/response", 1);
    path = model_with(MACHINE "<types preemptive='true'>" TYPE);
    CHECK_AGREES(answer_to("simulate %s --engine native", path), "measures/response", 1);
}
