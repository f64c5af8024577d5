/* A stream of jobs, served in the order of their coming (Kuehn, section 4).
 *
 *     [arrive] --> waiting --> |admit| --> one job --> |release| --> leaving --> |depart|
 *                                 +--------> seat -------->+
 *
 * In parallel mode there is one seat, for the whole machine. In serial mode each core has one,
 * with a copy of the job. The place `jobs` counts those that wait or run. */
#include <math.h>
#include <stdlib.h>

#include "compile/program.h"
#include "compile/workloads.h"
#include "model/program.h"

/* Jobs use positive priorities. Seats come last, in their order, so that all that ends in an
 * instant has ended when the first free one is taken. */
enum { LEAVING_PRIORITY = 0, FIRST_SEAT_PRIORITY = -1 };

typedef struct {
    tn_builder *b;
    tn_place_id waiting;
    tn_place_id leaving;
    tn_place_id *stations; /* `waiting`, then the seats */
    size_t seats;
} stream;

typedef struct {
    tn_transition_id admit;
    tn_transition_id release;
} seat;

static tn_place_id add_place(tn_builder *b, const char *role, const char *owner)
{
    return tn_new_place(b, TN_LABEL(role, owner, NULL), 0);
}

static void add_queue(stream *s)
{
    s->waiting = s->stations[0] = add_place(s->b, "waiting", NULL);
    s->leaving = add_place(s->b, "leaving", NULL);
}

/* The dispatcher of a processor saves watching each of its seats. */
static seat add_seat(stream *s, const char *owner, tn_dispatcher_id dispatcher)
{
    tn_builder *b = s->b;
    int32_t priority = FIRST_SEAT_PRIORITY - (int32_t)s->seats;
    tn_place_id taken = s->stations[++s->seats] = add_place(b, "seat", owner);
    tn_transition admission = tn_immediate_transition(priority, 1);
    admission.dispatcher = dispatcher;
    admission.rank = (uint32_t)s->seats;
    tn_transition_id admit = tn_new_transition(b, TN_LABEL("admit", owner, NULL), admission);
    tn_takes(b, admit, s->waiting, 1);
    tn_net_add_arc(b->net, admit, TN_INHIBITOR, tn_plain_arc(taken, 1));
    tn_gives(b, admit, taken, 1);

    tn_transition_id release = tn_new_transition(b, TN_LABEL("release", owner, NULL),
                                                 tn_immediate_transition(LEAVING_PRIORITY, 1));
    tn_takes(b, release, taken, 1);
    tn_gives(b, release, s->leaving, 1);
    return (seat){admit, release};
}

static tn_ends add_span(tn_builder *b, seat around, const char *owner)
{
    tn_place_id begun = add_place(b, "begun", owner);
    tn_place_id done = add_place(b, "done", owner);
    tn_gives(b, around.admit, begun, 1);
    tn_takes(b, around.release, done, 1);
    return (tn_ends){begun, done};
}

/* ---- The two modes ---- */

static tn_status seat_program(stream *s, tn_error *err)
{
    TN_TRY(tn_add_cores(s->b, tn_program_copies(s->b->model), err));
    add_queue(s);
    tn_add_program(s->b, add_span(s->b, add_seat(s, NULL, TN_NONE), NULL));
    return TN_OK;
}

static tn_status seat_graph(stream *s, tn_error *err)
{
    tn_builder *b = s->b;
    if (b->job->features & TN_WITH_POLICY)
        return tn_fail(err, TN_EINPUT,
                       "a stream in parallel mode needs its graph allocated beforehand: choose a "
                       "heuristic that plans, such as heft");
    tn_graph_gates gates = {0};
    tn_status status = tn_build_graph(b, &gates, err);
    if (status == TN_OK) {
        add_queue(s);
        seat only = add_seat(s, NULL, TN_NONE);
        for (size_t i = 0; i < gates.sources.count; i++)
            tn_gives(b, only.admit, gates.sources.at[i], 1);
        tn_takes(b, only.release, gates.done, gates.sinks);
    }
    free(gates.sources.at);
    return status;
}

static void seat_serial_jobs(stream *s)
{
    tn_builder *b = s->b;
    const tn_machine *machine = &b->model->machine;
    add_queue(s);
    b->net->failed |= !TN_PUSH(b->net->pools, s->waiting);
    for (tn_processor_id on = 0; on < machine->processors.count; on++) {
        const char *name = tn_name(&machine->names, on);
        for (uint32_t core = 0; core < machine->processors.at[on].cores; core++) {
            seat one = add_seat(s, name, on);
            tn_takes(b, one.admit, on, 1);
            tn_gives(b, one.release, on, 1);
            tn_add_serial_job(b, on, add_span(b, one, name));
        }
    }
}

/* Each job must leave the net as it found it, and no job may fail. */
static tn_status check_features(const tn_builder *b, bool is_serial, tn_error *err)
{
    tn_features once = TN_WITH_RETRY_LIMITS | TN_WITH_SLOWDOWNS | TN_WITH_PROGRESS;
    tn_features honoured = is_serial ? TN_WITH_ANY_MACHINE | TN_WITH_POLICY : ~once;
    return tn_require_features(b->job ? b->job->features : 0, honoured,
                               is_serial ? "a stream in serial mode" : "a stream of jobs", err);
}

static tn_status seat_jobs(stream *s, tn_error *err)
{
    const tn_model *model = s->b->model;
    bool is_serial = model->arrivals.mode == TN_MODE_SERIAL;
    TN_TRY(check_features(s->b, is_serial, err));
    uint64_t seats = is_serial ? tn_core_count(&model->machine) : 1;
    if (is_serial) {
        TN_TRY(tn_check_serial_mode(model, err));
        TN_TRY(tn_add_cores(s->b, seats, err));
    }
    if (!(s->stations = TN_ARRAY(&s->b->net->arena, tn_place_id, seats + 1)))
        return tn_no_memory(err);
    if (!is_serial)
        return model->program ? seat_program(s, err) : seat_graph(s, err);
    seat_serial_jobs(s);
    return TN_OK;
}

/* ---- Measures ---- */

/* Adds a multiple of a measure to the sum. */
static void add_term(tn_builder *b, tn_code *sum, const tn_measure *m, double multiple)
{
    const tn_op tokens[] = {tn_tokens_op(m->subject), tn_number_op(m->factor),
                            tn_operator(TN_OP_MULTIPLY), tn_number_op(m->offset),
                            tn_operator(TN_OP_ADD)};
    const tn_op scale[] = {tn_number_op(multiple), tn_operator(TN_OP_MULTIPLY),
                           tn_operator(TN_OP_ADD)};
    if (m->reward)
        tn_emit(b, sum, m->reward->ops, m->reward->count);
    else
        tn_emit(b, sum, tokens, TN_LENGTH(tokens));
    tn_emit(b, sum, scale, TN_LENGTH(scale));
}

/* From the utilizations, which know what "busy" is under each dispatch. Those of the processors
 * are listed first, in order. */
static void measure_power(tn_builder *b)
{
    static const char prefix[] = "utilization.";
    const tn_machine *machine = &b->model->machine;
    tn_measure power = {.kind = TN_MEASURE_REWARD, .greatest = INFINITY};
    tn_code sum = {0};
    b->net->failed |= !TN_PUSH(sum, tn_number_op(0));
    const tn_measure *m = b->out->measures.at;
    for (size_t on = 0; !b->net->failed && on < machine->processors.count; on++, m++) {
        while (strncmp(m->name, prefix, sizeof prefix - 1) != 0)
            m++;
        const tn_processor *p = &machine->processors.at[on];
        sum.at[0].number += p->cores * p->idle_power;
        add_term(b, &sum, m, p->cores * (p->busy_power - p->idle_power));
    }
    if (!b->net->failed) {
        power.reward = tn_new_code(b, sum.at, sum.count);
        tn_new_measure(b, "power", NULL, power);
    }
    free(sum.at);
}

static void add_measures(const stream *s, tn_place_id jobs, tn_transition_id depart)
{
    tn_builder *b = s->b;
    if (b->how.measured && !b->net->failed && !b->net->arena.failed && !b->scratch.failed &&
        tn_draws_power(&b->model->machine))
        measure_power(b);
    uint32_t throughput = tn_new_measure(b, "throughput", NULL, tn_throughput_of(depart));
    uint32_t queue = tn_new_measure(b, "queue", NULL, tn_tokens_of(jobs));
    tn_measure response = tn_response_of(queue, throughput);
    response.stations = s->stations;
    response.station_count = s->seats + 1;
    tn_new_measure(b, "response", NULL, response);
}

tn_status tn_build_stream(tn_builder *b, tn_error *err)
{
    stream s = {.b = b};
    TN_TRY(seat_jobs(&s, err));

    /* Apart from the numbers of a graph's activities, and from those of transitions. */
    uint32_t activity = TN_NONE / 2;
    const tn_arrivals *arrivals = &b->model->arrivals;
    tn_place_id jobs = add_place(b, "jobs", NULL);
    tn_transition_id arrive =
        tn_new_transition(b, TN_LABEL("arrive", NULL, NULL),
                          tn_activity_of(b, activity, 1 / arrivals->rate, &arrivals->law));
    tn_gives(b, arrive, s.waiting, 1);
    tn_gives(b, arrive, jobs, 1);
    tn_transition_id depart = tn_new_transition(b, TN_LABEL("depart", NULL, NULL),
                                                tn_immediate_transition(LEAVING_PRIORITY, 1));
    tn_takes(b, depart, s.leaving, 1);
    tn_takes(b, depart, jobs, 1);
    add_measures(&s, jobs, depart);
    return TN_OK;
}
