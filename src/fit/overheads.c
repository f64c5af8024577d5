/* Robust regression of log(makespan) on three parameters that cannot be negative, by the method of
 * Gauss and Newton with reweighting. Each parameter is scaled so that at 1 it alone would take a
 * typical makespan. A weak ridge then shares the overhead out where the runs cannot tell. */
#include "fit/overheads.h"

enum { START_UP, PER_TASK, PER_BYTE, PARAMETERS };
enum { MOST_STEPS = 25, MOST_HALVINGS = 6, MOST_SWEEPS = 2000 };

/* The loss is quadratic in errors below this, and linear above: soft L1. */
#define ROBUST_SCALE 0.1
#define RIDGE 3e-3

typedef struct {
    double at[PARAMETERS];
} point;

typedef struct {
    tn_history *history;
    const tn_run_weights *weights;
    double total_weight;
    double ridge;
    point scale;
} problem;

/* The loss near a point. */
typedef struct {
    point origin;
    double loss;
    point gradient;
    point hessian[PARAMETERS];
} quadratic;

static tn_runtime runtime_at(const problem *p, point x)
{
    return (tn_runtime){.start_up = x.at[START_UP] * p->scale.at[START_UP],
                        .per_task = x.at[PER_TASK] * p->scale.at[PER_TASK],
                        .per_byte = x.at[PER_BYTE] * p->scale.at[PER_BYTE]};
}

static double predict(tn_instance *run, tn_runtime runtime, point *slope)
{
    tn_interpolated found =
        tn_interpolate(&run->response, &run->scenario, runtime.per_task, runtime.per_byte);
    *slope = (point){{tn_counts_start_up(run->model), found.by_per_task, found.by_per_byte}};
    return found.makespan + slope->at[START_UP] * runtime.start_up;
}

double tn_makespan_under(tn_instance *run, tn_runtime runtime)
{
    return predict(run, runtime, &(point){0});
}

static void add_run(const problem *p, tn_instance *run, double weight, quadratic *q)
{
    point slope;
    double predicted = predict(run, runtime_at(p, q->origin), &slope);
    double error = log(predicted / run->makespan);
    double softness = hypot(1, error / ROBUST_SCALE);
    q->loss += weight * ROBUST_SCALE * ROBUST_SCALE * (softness - 1);
    for (size_t i = 0; i < PARAMETERS; i++)
        slope.at[i] *= p->scale.at[i] / predicted;
    for (size_t i = 0; i < PARAMETERS; i++) {
        q->gradient.at[i] += weight / softness * error * slope.at[i];
        for (size_t j = 0; j < PARAMETERS; j++)
            q->hessian[i].at[j] += weight / softness * slope.at[i] * slope.at[j];
    }
}

static quadratic expand(const problem *p, point x)
{
    quadratic q = {.origin = x};
    for (size_t i = 0; i < PARAMETERS; i++) {
        q.loss += p->ridge * x.at[i] * x.at[i] / 2;
        q.gradient.at[i] = p->ridge * x.at[i];
        q.hessian[i].at[i] = p->ridge;
    }
    for (size_t i = 0; i < p->history->count; i++)
        if (p->weights->of[i] > 0)
            add_run(p, &p->history->runs[i], p->weights->of[i] / p->total_weight, &q);
    return q;
}

/* By projected coordinate descent. */
static point minimum_of(const quadratic *q)
{
    point x = q->origin;
    double moved = 1;
    for (size_t sweep = 0; sweep < MOST_SWEEPS && moved > 1e-7; sweep++) {
        moved = 0;
        for (size_t i = 0; i < PARAMETERS; i++) {
            double slope = q->gradient.at[i];
            for (size_t j = 0; j < PARAMETERS; j++)
                slope += q->hessian[i].at[j] * (x.at[j] - q->origin.at[j]);
            double next = tn_larger(0, x.at[i] - slope / q->hessian[i].at[i]);
            moved += fabs(next - x.at[i]);
            x.at[i] = next;
        }
    }
    return x;
}

/* Steps towards the minimum, as far as lowers the loss. Returns whether that was worth a step. */
static bool descend(const problem *p, quadratic *here)
{
    point x = minimum_of(here);
    for (size_t halving = 0; halving <= MOST_HALVINGS; halving++) {
        quadratic there = expand(p, x);
        if (there.loss < here->loss) {
            bool gains = there.loss < (1 - 1e-5) * here->loss;
            *here = there;
            return gains;
        }
        for (size_t i = 0; i < PARAMETERS; i++)
            x.at[i] = (x.at[i] + here->origin.at[i]) / 2;
    }
    return false;
}

/* Geometric means, over the runs that have each parameter. */
static point scale_of(const tn_history *history, const tn_run_weights *weights)
{
    point scale = {0};
    for (size_t i = 0; i < PARAMETERS; i++) {
        double logs = 0;
        double total = 0;
        for (size_t r = 0; r < history->count; r++) {
            const tn_instance *run = &history->runs[r];
            point own = {{tn_counts_start_up(run->model) * run->makespan, run->response.per_task,
                          run->response.per_byte}};
            logs += own.at[i] > 0 ? weights->of[r] * log(own.at[i]) : 0;
            total += own.at[i] > 0 ? weights->of[r] : 0;
        }
        scale.at[i] = total > 0 ? exp(logs / total) : 0;
    }
    return scale;
}

tn_runtime tn_fit_overheads(tn_history *history, const tn_run_weights *weights)
{
    problem p = {history, weights, .scale = scale_of(history, weights)};
    double unexplained = 0;
    for (size_t i = 0; i < history->count; i++) {
        const tn_instance *run = &history->runs[i];
        if (weights->of[i] > 0)
            unexplained += weights->of[i] * fmax(0, 1 - run->replay / run->makespan);
        p.total_weight += weights->of[i];
    }
    if (unexplained == 0)
        return (tn_runtime){0};
    p.ridge = RIDGE / tn_effective_count(weights->of, history->count);
    double share = unexplained / p.total_weight / PARAMETERS;
    quadratic here = expand(&p, (point){{share, share, share}});
    for (size_t step = 0; step < MOST_STEPS && descend(&p, &here);)
        step++;
    return runtime_at(&p, here.origin);
}
