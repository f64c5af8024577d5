/* Sharers all advance at one speed, so a share has a virtual time V, and an activity ends when V
 * has grown by its work. Let dV be the change of V at a fixed time. An event that comes dt later
 *
 *     adds  speed_loss x dt  to dV from then on, and meets  dV + speed x dt.
 *
 * An activity's end meets what its beginning met, plus the change of its work. The pass below is
 * the adjoint of these linear equations. */
#include "job/criticality.h"

typedef struct {
    double later; /* the derivative of the makespan by dV */
    double tied;  /* what ends of this instant add to it; they all meet the same dV */
} share_weights;

static double pass_end(const tn_event *event, double weight, share_weights *share)
{
    double by_work = (weight + event->speed_loss * share->later) / event->speed;
    share->tied -= by_work;
    if (!event->is_tied)
        *share = (share_weights){share->later + share->tied, 0};
    return by_work;
}

static double pass_beginning(const tn_event *event, double by_work, share_weights *share)
{
    double by_time = event->speed_loss * share->later + event->speed * by_work;
    share->later += by_work;
    return by_time;
}

static bool has_sharing(const tn_event_log *log)
{
    for (size_t id = 0; id < log->events.count; id++)
        if (log->events.at[id].speed_loss != 0)
            return true;
    return false;
}

void tn_differentiate(const tn_event_log *log, double *weights)
{
    share_weights *shares = (share_weights *)(weights + log->events.count);
    bool splits = has_sharing(log);
    size_t end = log->causes.count;
    for (size_t id = log->events.count; id-- > 0; end = log->events.at[id].first_cause) {
        const tn_event *event = &log->events.at[id];
        double weight = weights[id];
        if (splits && event->share != TN_NONE && event->is_end)
            weight = weights[id] = pass_end(event, weight, &shares[event->share]);
        else if (splits && event->share != TN_NONE)
            weight = pass_beginning(event, weight, &shares[event->share]);
        for (size_t i = event->first_cause; weight != 0 && i < end; i++) {
            double *cause = &weights[log->causes.at[i]];
            *cause = splits ? *cause + weight / (double)(end - event->first_cause) : 1;
        }
    }
}
