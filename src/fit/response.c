#include "fit/response.h"

/* Node 0 is 0. The others rise by the root of 2 from this power of 2, and the last cell goes on. */
enum { FIRST_POWER = -11 };

static double node_at(size_t index)
{
    return index == 0 ? 0 : exp2(FIRST_POWER + ((double)index - 1) / 2);
}

typedef struct {
    size_t node;  /* at its lower end */
    double width; /* infinite along an axis that the run lacks */
    double share; /* of the width, up to the point */
} cell;

static cell locate(double value, double unit)
{
    if (unit == 0)
        return (cell){0, INFINITY, 0};
    double place = floor(2 * (log2(value / unit) - FIRST_POWER)) + 1;
    size_t node = (size_t)fmin(fmax(place, 0), TN_RESPONSE_NODES - 2);
    double width = (node_at(node + 1) - node_at(node)) * unit;
    return (cell){node, width, (value - node_at(node) * unit) / width};
}

static double makespan_at(tn_response *response, tn_scenario *run, size_t i, size_t j)
{
    double *makespan = &response->makespans[i][response->per_byte > 0 ? j : 0];
    if (*makespan == 0) {
        tn_runtime *runtime = &run->model.machine.runtime;
        runtime->per_task = node_at(i) * response->per_task;
        runtime->per_byte = node_at(j) * response->per_byte;
        *makespan = tn_replay(run, NULL);
        runtime->per_task = runtime->per_byte = 0;
    }
    return *makespan;
}

tn_interpolated tn_interpolate(tn_response *response, tn_scenario *run, double per_task,
                               double per_byte)
{
    cell x = locate(per_task, response->per_task);
    cell y = locate(per_byte, response->per_byte);
    double corner = makespan_at(response, run, x.node, y.node);
    double along_x = makespan_at(response, run, x.node + 1, y.node) - corner;
    double along_y = makespan_at(response, run, x.node, y.node + 1) - corner;
    double twist = makespan_at(response, run, x.node + 1, y.node + 1) - corner - along_x - along_y;
    double makespan = corner + along_x * x.share + along_y * y.share + twist * x.share * y.share;
    return (tn_interpolated){fmax(makespan, corner / 2), (along_x + twist * y.share) / x.width,
                             (along_y + twist * x.share) / y.width};
}
