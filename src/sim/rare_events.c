#include "sim/rare_events.h"

#include <math.h>

#include "model/program.h"
#include "sim/native_clock.h"
#include "stats/rare.h"

enum { PILOT_REPLICATIONS = 16, PILOT_FIRINGS = 1 << 13 };
enum { MEETINGS = 200 }; /* of a rare choice, if one were made at each firing */

typedef struct {
    const tn_model *model;
    const tn_net *net;
    double count;
    double least_speed;
    tn_rare_events *rare;
} survey;

static void note_delay(const survey *s, double delay)
{
    s->rare->delay = fmax(s->rare->delay, delay);
}

/* ---- Tasks ---- */

static double greatest_mean(const survey *s, tn_task_id id)
{
    const tn_graph *graph = &s->model->graph;
    const tn_task *task = &graph->tasks.at[id];
    double mean = 0;
    for (uint32_t i = 0; i < task->means.count; i++)
        mean = fmax(mean, graph->means.at[task->means.first + i]);
    return (task->means.count > 1 ? mean : mean / s->least_speed) + task->away;
}

static void note_certain(const survey *s, double mean, const tn_law *law)
{
    double square = mean * mean * (1 + law->cv * law->cv);
    if (square > s->rare->square) {
        s->rare->mean = mean;
        s->rare->square = square;
    }
}

/* ---- Programs ---- */

typedef struct {
    double time; /* of its tasks one after another, on its longest way */
    double delay;
} part_times;

static part_times survey_task(const survey *s, tn_task_id task, bool is_certain)
{
    const tn_graph *graph = &s->model->graph;
    tn_list laws = graph->tasks.at[task].laws;
    part_times times = {greatest_mean(s, task), 0};
    for (const tn_law *law = graph->laws.at + laws.first; laws.count > 0; law++, laws.count--)
        times.delay = fmax(times.delay, times.time * tn_law_excess(law, s->count));
    if (is_certain && (s->model->machine.unlimited || s->model->machine.processors.count == 1))
        note_certain(s, times.time, &graph->laws.at[laws.first]);
    return times;
}

static part_times survey_part(const survey *s, const tn_part *part, bool is_certain)
{
    if (part->kind == TN_PART_TASK)
        return survey_task(s, part->task, is_certain);
    bool takes_one = part->kind == TN_PART_CHOICE || part->kind == TN_PART_RACE;
    part_times all = {0};
    double first = INFINITY;
    for (const tn_part *m = part->members; m; m = m->next) {
        if (part->kind == TN_PART_CHOICE && m->probability == 0)
            continue;
        part_times one = survey_part(s, m, is_certain && !takes_one);
        if (part->kind == TN_PART_CHOICE && m->probability < 1)
            one.delay += one.time;
        all.time = takes_one ? fmax(all.time, one.time) : all.time + one.time;
        all.delay = fmax(all.delay, one.delay);
        first = fmin(first, one.time + one.delay);
    }
    if (part->kind == TN_PART_RACE)
        return (part_times){fmin(all.time, first), fmin(all.delay, first)};
    if (part->kind == TN_PART_LOOP) {
        all.time *= part->times ? part->times : 1 / (1 - part->again);
        all.delay += !part->times && part->again > 0 ? all.time : 0;
    }
    return all;
}

/* ---- Nets, and the graphs that they run ---- */

/* On a platform a transfer's mean is in bytes, and a rate may depend on the marking. */
static double known_mean(const tn_net *net, const tn_transition *t)
{
    bool is_known = !t->immediate && t->rate > 0 && t->rate_expr == TN_NONE &&
                    !(net->platform && t->destination != TN_NONE);
    return is_known ? t->mean / t->rate : 0;
}

static void note_tail(const survey *s, const tn_transition *t)
{
    double excess = tn_law_excess(&s->net->laws.at[t->law], s->count);
    if (t->slowdown != TN_NONE)
        excess = fmax(excess, tn_law_excess(&s->net->slowdowns.at[t->slowdown], s->count));
    note_delay(s, known_mean(s->net, t) * excess);
}

static void survey_graph(const survey *s, const tn_job *job)
{
    for (size_t id = 0; id < s->net->transitions.count; id++)
        if (!s->net->transitions.at[id].immediate)
            note_tail(s, &s->net->transitions.at[id]);
    if (s->net->slowdowns.count > 0)
        s->rare->stretch = tn_law_excess(&s->net->slowdowns.at[0], s->count);
    for (tn_task_id task = 0; task < s->model->graph.tasks.count; task++) {
        if (tn_profile_of(&s->model->graph, task).fail > 0 && !tn_has_finished(s->model, task))
            note_delay(s, greatest_mean(s, task));
        if (job && !tn_has_started(s->model, task) && !(job->features & TN_WITH_VISITS))
            note_certain(s, job->timers[task].mean, job->timers[task].law);
    }
}

enum { FIRED = 1, OUTRUN = 2 }; /* in some replication; it began, and never ended */

/* A replication that fails here fails in the run too, which reports it. */
static void play_pilot(const tn_experiment *experiment, uint64_t seed, tn_clock *clock,
                       uint8_t *seen, tn_arena *arena)
{
    tn_player player;
    tn_player_init(&player, experiment->net, experiment->question, clock, arena);
    for (uint64_t i = 0; !arena->failed && i < PILOT_REPLICATIONS; i++) {
        tn_status status = tn_player_begin(&player, tn_rng_key_of(seed, i, false), NULL);
        if (status == TN_OK)
            status = tn_player_play(&player, PILOT_FIRINGS, NULL);
        arena->failed |= status == TN_ENOMEM;
        for (size_t id = 0; id < experiment->net->transitions.count; id++) {
            const tn_activity *activity = &player.activities[id];
            seen[id] |= activity->firings > 0 ? FIRED : activity->has_drawn ? OUTRUN : 0;
        }
    }
}

/* A transition that gets outrun delays nothing, however slow it is. One that never fired may lead
 * to those that never began, or back to the start. */
static tn_status survey_net(const survey *s, const tn_experiment *experiment, uint64_t seed,
                            tn_error *err)
{
    tn_arena arena = {0};
    uint8_t *seen = TN_ARRAY(&arena, uint8_t, s->net->transitions.count);
    tn_clock *clock = tn_native_clock_create();
    if (clock && seen && !s->net->platform)
        play_pilot(experiment, seed, clock, seen, &arena);
    bool failed = !clock || arena.failed;
    for (size_t id = 0; !failed && id < s->net->transitions.count; id++) {
        const tn_transition *t = &s->net->transitions.at[id];
        if (!t->immediate && !(seen[id] & OUTRUN))
            note_tail(s, t);
        if (!seen[id])
            note_delay(s, known_mean(s->net, t));
        if (!(seen[id] & FIRED))
            s->rare->stretch = 1;
    }
    tn_native_clock_destroy(clock);
    tn_arena_free(&arena);
    return failed ? tn_no_memory(err) : TN_OK;
}

/* A compiler gives weights only to a choice. In a net from a file, any two may draw lots. */
static bool has_chance(const tn_net *net, bool is_compiled)
{
    size_t immediates = 0;
    for (size_t id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (t->immediate ? t->rate != 1 || t->rate_expr != TN_NONE
                         : net->laws.at[t->law].cv > 0 || t->slowdown != TN_NONE)
            return true;
        immediates += t->immediate;
    }
    return immediates > 1 && !is_compiled;
}

tn_status tn_find_rare_events(const tn_experiment *experiment, uint64_t seed, double count,
                              tn_rare_events *rare, tn_error *err)
{
    const tn_model *model = experiment->model;
    *rare = (tn_rare_events){
        .has_chance = has_chance(experiment->net, model && !tn_model_has(model, TN_HAS_NET))};
    if (experiment->question->horizon != TN_UNTIL_GOAL)
        return TN_OK;
    survey s = {model, experiment->net, count, INFINITY, rare};
    if (!model || !tn_model_has(model, TN_HAS_JOB) || experiment->question->goal)
        return rare->has_chance ? survey_net(&s, experiment, seed, err) : TN_OK;

    for (size_t i = 0; i < model->machine.processors.count; i++)
        s.least_speed = fmin(s.least_speed, model->machine.processors.at[i].speed);
    if (tn_model_has(model, TN_HAS_PROGRAM))
        note_delay(&s, survey_part(&s, &model->program->whole, true).delay);
    else
        survey_graph(&s, experiment->compiled && !experiment->allocate ? experiment->compiled->job
                                                                       : NULL);
    return TN_OK;
}

/* ---- Long runs ---- */

/* A wait grows with the second moment of the times ahead of it. */
static double firings_for_tail(const tn_law *law)
{
    double firings = 1;
    while (firings < 1e18 &&
           firings * (1 + law->cv * law->cv) < 1e4 * pow(tn_law_excess(law, firings), 2))
        firings *= 2;
    return firings;
}

double tn_firings_for_rare_events(const tn_net *net)
{
    double lightest = INFINITY;
    double heaviest = 0;
    double firings = 0;
    for (const tn_transition *t = net->transitions.at;
         t < net->transitions.at + net->transitions.count; t++) {
        if (t->immediate && t->rate > 0 && t->rate_expr == TN_NONE) {
            lightest = fmin(lightest, t->rate);
            heaviest = fmax(heaviest, t->rate);
        }
    }
    for (size_t i = 0; i < net->laws.count; i++)
        firings = fmax(firings, firings_for_tail(&net->laws.at[i]));
    return fmax(firings, heaviest > lightest ? MEETINGS * heaviest / lightest : 0);
}
