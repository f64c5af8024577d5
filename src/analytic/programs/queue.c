/* One formula serves all queues. Its wait lies between those of M/D/n and M/M/n as the service's
 * squared cv lies between 0 and 1, and is then corrected for the arrivals. With one server and
 * Poisson arrivals that is Pollaczek and Khintchine's formula (Kuehn, eq. 14b). Waits below are in
 * units of the mean service time, and `load` is the mean number of busy servers. */
#include "analytic/programs/queue.h"

#include <complex.h>
#include <math.h>

#define NO_WAIT 1e-17

/* Means that differ by less than this share differ by rounding. */
#define SAME_MEAN 1e-11

/* Erlang's C formula, through the recursion for his B. */
static double exponential_wait(uint64_t servers, double load)
{
    double blocking = 1;
    for (uint64_t k = 1; k <= servers && blocking > 1e-300; k++)
        blocking = load * blocking / ((double)k + load * blocking);
    double n = (double)servers;
    return blocking / (1 - load / n * (1 - blocking)) / (n - load);
}

/* The root in the unit disc of z = turn exp(utilization (z - 1)), by Newton's method. */
static double complex root_for(double complex turn, double utilization)
{
    double complex z = 0;
    double complex step = 1;
    for (int i = 0; i < 100 && cabs(step) > 1e-14; i++) {
        double complex image = turn * cexp(utilization * (z - 1));
        step = (z - image) / (1 - utilization * image);
        z -= step;
    }
    return z;
}

/* Crommelin's solution. At a light load its terms cancel, to rounding that the M/M/n wait bounds.
 */
static double constant_wait(uint64_t servers, double load, double bound)
{
    double n = (double)servers;
    double waiting = (load * load - n * (n - 1)) / (2 * (n - load));
    for (uint64_t k = 1; k < servers; k++)
        waiting += creal(1 / (1 - root_for(cexp(2 * M_PI * I * (double)k / n), load / n)));
    return fmax(bound / 2, fmin(bound, waiting / load));
}

/* Kraemer and Langenbach-Belz's factor on the wait under Poisson arrivals. */
static double arrival_factor(double gap_scov, double service_scov, double utilization)
{
    double both = gap_scov + service_scov;
    if (both == 0)
        return 0;
    double exponent = gap_scov <= 1 ? 2 * (1 - gap_scov) * (1 - gap_scov) / (3 * utilization * both)
                                    : (gap_scov - 1) / (gap_scov + 4 * service_scov);
    return both / (1 + service_scov) * exp(-(1 - utilization) * exponent);
}

double tn_queue_response(const tn_queue *queue, double rate)
{
    double load = rate * queue->service.mean;
    double utilization = load / (double)queue->servers;
    if (utilization >= 1)
        return INFINITY;
    double scov = tn_scov(queue->service);
    double longer = exponential_wait(queue->servers, load);
    if (longer < NO_WAIT)
        return queue->service.mean;
    double wait = scov * longer + (1 - scov) * constant_wait(queue->servers, load, longer);
    return queue->service.mean *
           (1 + wait * arrival_factor(tn_scov(queue->gap), scov, utilization));
}

tn_queue_formula tn_queue_formula_for(const tn_queue *queue)
{
    bool is_constant = queue->service.variance == 0;
    if (is_constant && queue->gap.variance == 0)
        return (tn_queue_formula){"D/D/n", true};
    if (!tn_is_exponential(queue->gap))
        return (tn_queue_formula){queue->servers == 1
                                      ? "GI/G/1 by Kraemer and Langenbach-Belz's approximation"
                                      : "GI/G/n by interpolation between M/D/n and M/M/n, with "
                                        "Kraemer and Langenbach-Belz's factor",
                                  false};
    if (queue->servers == 1)
        return (tn_queue_formula){"M/G/1", true};
    if (is_constant || tn_is_exponential(queue->service))
        return (tn_queue_formula){is_constant ? "M/D/n" : "M/M/n", true};
    return (tn_queue_formula){"M/G/n by interpolation between M/D/n and M/M/n", false};
}

double tn_queue_crossing(const tn_queue *first, const tn_queue *second)
{
    double low = 0;
    double high = tn_queue_capacity(first);
    if (!(first->service.mean * (1 + SAME_MEAN) < second->service.mean &&
          high * (1 + SAME_MEAN) < tn_queue_capacity(second)))
        return NAN;
    while (high - low > 1e-14 * high) {
        double rate = (low + high) / 2;
        if (tn_queue_response(first, rate) < tn_queue_response(second, rate))
            low = rate;
        else
            high = rate;
    }
    return high;
}
