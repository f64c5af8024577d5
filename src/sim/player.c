#include "sim/player.h"

#include <math.h>
#include <stdlib.h>

void tn_player_init(tn_player *player, const tn_net *net, const tn_question *question,
                    tn_clock *clock, tn_arena *arena)
{
    size_t transitions = net->transitions.count;
    *player = (tn_player){
        .net = net,
        .question = question,
        .clock = clock,
        .slowdowns = TN_ARRAY(arena, double, net->slowdowns.count),
        .activities = TN_ARRAY(arena, tn_activity, transitions),
        .running_on = net->may_overload_hosts ? TN_ARRAY(arena, uint32_t, net->hosts.count) : NULL,
        .ended = TN_ARRAY(arena, tn_transition_id, transitions),
        .enabled = TN_ARRAY(arena, tn_transition_id, transitions),
        .weights = TN_ARRAY(arena, double, transitions),
        .token_time = TN_ARRAY(arena, double, net->places.count),
        .rewards = TN_ARRAY(arena, double, question->measure_count),
        .rewarded = TN_ARRAY(arena, uint32_t, question->measure_count),
    };
    tn_enabling_init(&player->enabling, net, arena);
    for (uint32_t i = 0; !arena->failed && i < question->measure_count; i++)
        if (question->measures[i].kind == TN_MEASURE_REWARD &&
            (question->horizon != TN_AT_TIME || question->measures[i].accumulates))
            player->rewarded[player->rewarded_count++] = i;
}

/* ---- Firing ---- */

static tn_status test_goal(tn_player *p, tn_error *err)
{
    if (!p->question->goal)
        return TN_OK;
    bool holds;
    TN_TRY(tn_goal_holds(p->question->goal, p->enabling.marking, &holds, err));
    if (holds)
        p->outcome = TN_GOAL_REACHED;
    return TN_OK;
}

static tn_status fire(tn_player *p, tn_transition_id id, tn_error *err)
{
    if (++p->firings_in_instant > TN_MAX_IMMEDIATE_FIRINGS + p->net->transitions.count)
        return tn_fail(err, TN_EINPUT,
                       "a timeless trap: over %d firings without time passing, '%s' among them",
                       TN_MAX_IMMEDIATE_FIRINGS, tn_transition_name(p->net, id));
    TN_TRY(tn_enabling_fire(&p->enabling, id, err));
    for (size_t i = 0; i < p->enabling.change_count; i++)
        p->token_time[p->enabling.changes[i].place] -= p->enabling.changes[i].change * p->measured;
    if (p->sojourns)
        TN_TRY(tn_follow_customers(p->sojourns, p->enabling.changes, p->enabling.change_count,
                                   p->now, err));
    p->activities[id].firings++;
    if (p->recorder)
        tn_record_firing(p->recorder, id, p->enabling.marking);
    return test_goal(p, err);
}

static tn_status choose_immediate(tn_player *p, tn_transition_id *chosen, tn_error *err)
{
    size_t count = tn_enabled_immediates(&p->enabling, p->enabled);
    *chosen = p->enabled[0];
    if (count == 1 && p->net->transitions.at[*chosen].rate_expr == TN_NONE)
        return TN_OK;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        TN_TRY(tn_speed(p->net, p->enabled[i], p->enabling.marking, &p->weights[i], err));
        total += p->weights[i];
    }
    double point = total * tn_rng_uniform(&p->activities[p->enabled[0]].stream);
    for (size_t i = 1; i < count && (point -= p->weights[i - 1]) > 0; i++)
        *chosen = p->enabled[i];
    return TN_OK;
}

static tn_status fire_immediates(tn_player *p, tn_error *err)
{
    while (p->outcome == TN_PLAYING && tn_is_vanishing(&p->enabling)) {
        tn_transition_id id;
        TN_TRY(choose_immediate(p, &id, err));
        TN_TRY(fire(p, id, err));
    }
    return TN_OK;
}

/* ---- Keeping the clock in step with the marking ---- */

static void pause_activity(tn_player *p, tn_transition_id id)
{
    tn_activity *activity = &p->activities[id];
    activity->work_left = p->clock->stop(p->clock, id) * activity->speed;
    activity->phase = TN_PAUSED;
    p->running--;
    if (p->running_on)
        tn_vacate_host(p->net, id, p->running_on);
}

static void draw_work(tn_player *p, tn_transition_id id)
{
    const tn_transition *t = &p->net->transitions.at[id];
    tn_activity *activity = &p->activities[id];
    double mean = t->slowdown == TN_NONE ? t->mean : t->mean * p->slowdowns[t->slowdown];
    activity->work_left = tn_draw_time(&p->net->laws.at[t->law], mean,
                                       activity->has_drawn ? 0 : t->elapsed, &activity->stream);
    activity->has_drawn = true;
    if (p->recorder)
        tn_record_beginning(p->recorder, id);
}

static tn_status run_activity(tn_player *p, tn_transition_id id, tn_error *err)
{
    const tn_transition *t = &p->net->transitions.at[id];
    tn_activity *activity = &p->activities[id];
    double speed = t->rate;
    if (tn_speed_varies(t))
        TN_TRY(tn_speed(p->net, id, p->enabling.marking, &speed, err));
    if (activity->phase == TN_RUNNING && speed == activity->speed)
        return TN_OK;

    if (activity->phase == TN_RUNNING)
        pause_activity(p, id);
    else if (activity->phase == TN_IDLE)
        draw_work(p, id);
    double delay = activity->work_left / speed;
    if (!(delay <= TN_LONGEST_DELAY))
        return tn_fail(err, TN_ELIMIT, "transition '%s' would take longer than %g",
                       tn_transition_name(p->net, id), TN_LONGEST_DELAY);
    if (p->running_on)
        TN_TRY(tn_occupy_host(p->net, id, p->running_on, err));
    p->clock->start(p->clock, id, delay);
    activity->speed = speed;
    activity->phase = TN_RUNNING;
    p->running++;
    return TN_OK;
}

static void interrupt(tn_player *p, tn_transition_id id)
{
    tn_activity *activity = &p->activities[id];
    if (activity->phase == TN_RUNNING)
        pause_activity(p, id);
    else if (activity->phase == TN_DUE)
        *activity = (tn_activity){TN_PAUSED, 0, 0, true, activity->firings, activity->stream};
    if (!p->net->transitions.at[id].keeps_age)
        activity->phase = TN_IDLE;
}

/* Call it in a tangible marking, with nothing left that is due. */
static tn_status update_clock(tn_player *p, tn_error *err)
{
    tn_enabling *enabling = &p->enabling;
    /* All stops come first, so that no host ever runs more than it has cores. */
    for (size_t i = 0; i < enabling->touched_count; i++)
        if (enabling->flags[enabling->touched[i]] & TN_INTERRUPTED)
            interrupt(p, enabling->touched[i]);
    for (size_t i = 0; i < enabling->touched_count; i++) {
        tn_transition_id id = enabling->touched[i];
        enabling->flags[id] &= TN_CONCESSION;
        if (enabling->flags[id])
            TN_TRY(run_activity(p, id, err));
    }
    enabling->touched_count = 0;
    if (p->running == 0) {
        bool wanted = p->question->horizon == TN_UNTIL_GOAL && !p->question->goal;
        p->outcome = wanted ? TN_GOAL_REACHED : TN_DEADLOCK;
    }
    return TN_OK;
}

/* ---- One instant after another ---- */

static int by_number(const void *left, const void *right)
{
    const tn_transition_id *a = left;
    const tn_transition_id *b = right;
    return (*a > *b) - (*a < *b);
}

static tn_status pass_time(tn_player *p, double until, tn_error *err)
{
    double measured = until > p->question->since ? until - p->question->since : 0;
    for (size_t i = 0; i < p->rewarded_count; i++) {
        double rate;
        TN_TRY(tn_reward_rate(&p->question->measures[p->rewarded[i]], p->enabling.marking, &rate,
                              err));
        p->rewards[p->rewarded[i]] += rate * (measured - p->measured);
    }
    if (until > p->now)
        p->firings_in_instant = 0;
    p->now = until;
    p->measured = measured;
    if (p->recorder)
        tn_recorder_advance(&p->recorder->recorder, until);
    return TN_OK;
}

/* Those that are due fire in the net's order, unless an earlier one has disabled them. */
static tn_status fire_ended(tn_player *p, size_t count, tn_error *err)
{
    if (count > 1)
        qsort(p->ended, count, sizeof *p->ended, by_number);
    for (size_t i = 0; i < count; i++)
        p->activities[p->ended[i]].phase = TN_DUE;
    p->running -= count;
    for (size_t i = 0; p->running_on && i < count; i++)
        tn_vacate_host(p->net, p->ended[i], p->running_on);
    for (size_t i = 0; i < count && p->outcome == TN_PLAYING; i++) {
        tn_transition_id id = p->ended[i];
        if (p->enabling.flags[id] & TN_INTERRUPTED)
            continue;
        p->activities[id].phase = TN_IDLE;
        p->timed_firings++;
        TN_TRY(fire(p, id, err));
        if (!p->net->ends_first)
            TN_TRY(fire_immediates(p, err));
    }
    return TN_OK;
}

static tn_status settle(tn_player *p, tn_error *err)
{
    TN_TRY(fire_immediates(p, err));
    return p->outcome == TN_PLAYING ? update_clock(p, err) : TN_OK;
}

tn_status tn_player_play(tn_player *player, uint64_t firings, tn_error *err)
{
    double horizon = player->question->horizon == TN_AT_TIME ? player->question->time : INFINITY;
    while (player->outcome == TN_PLAYING && player->timed_firings < firings) {
        double next;
        size_t count = player->clock->advance(player->clock, horizon, &next, player->ended);
        if (count == 0) {
            player->outcome = TN_TIME_UP;
            return pass_time(player, horizon, err);
        }
        TN_TRY(pass_time(player, next, err));
        TN_TRY(fire_ended(player, count, err));
        TN_TRY(settle(player, err));
    }
    return TN_OK;
}

/* ---- Beginning, and beginning again ---- */

static tn_status restart_time(tn_player *p, tn_error *err)
{
    p->now = p->measured = 0;
    memset(p->token_time, 0, p->net->places.count * sizeof *p->token_time);
    memset(p->rewards, 0, p->question->measure_count * sizeof *p->rewards);
    return p->clock->reset(p->clock, p->net, err);
}

tn_status tn_player_begin(tn_player *player, tn_rng_key key, tn_error *err)
{
    const tn_net *net = player->net;
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        player->activities[id] =
            (tn_activity){.stream = tn_keyed_stream(key, net->transitions.at[id].activity)};

    player->outcome = TN_PLAYING;
    player->timed_firings = player->firings_in_instant = 0;
    player->running = 0;
    if (player->running_on)
        memset(player->running_on, 0, net->hosts.count * sizeof *player->running_on);
    tn_draw_slowdowns(net->slowdowns.at, net->slowdowns.count, key, player->slowdowns);
    if (player->recorder)
        tn_recorder_begin(&player->recorder->recorder);
    tn_enabling_reset(&player->enabling);
    TN_TRY(restart_time(player, err));
    TN_TRY(test_goal(player, err));
    return settle(player, err);
}

tn_status tn_player_rewind(tn_player *player, tn_error *err)
{
    size_t count = 0;
    for (tn_transition_id id = 0; id < player->net->transitions.count; id++) {
        player->activities[id].firings = 0;
        if (player->activities[id].phase == TN_RUNNING) {
            pause_activity(player, id);
            player->enabled[count++] = id;
        }
    }
    TN_TRY(restart_time(player, err));
    for (size_t i = 0; i < count; i++)
        TN_TRY(run_activity(player, player->enabled[i], err));
    return TN_OK;
}

double tn_player_total(const tn_player *player, size_t measure)
{
    const tn_measure *m = &player->question->measures[measure];
    if (m->kind == TN_MEASURE_RATIO)
        return tn_player_total(player, m->subject);
    if (m->kind == TN_MEASURE_THROUGHPUT)
        return (double)player->activities[m->subject].firings;
    if (m->kind == TN_MEASURE_REWARD) {
        double total = player->rewards[measure];
        for (const tn_impulse *i = m->impulses; i < m->impulses + m->impulse_count; i++)
            total += i->amount * (double)player->activities[i->transition].firings;
        return total;
    }
    double rate = m->offset + m->factor * player->enabling.marking[m->subject];
    return rate * player->measured + m->factor * player->token_time[m->subject];
}

tn_status tn_player_value_at_time(const tn_player *player, size_t measure, double *value,
                                  tn_error *err)
{
    const tn_measure *m = &player->question->measures[measure];
    double time = player->question->time;
    TN_TRY(tn_reward_rate(m, player->enabling.marking, value, err));
    if (m->accumulates) /* a deadlock stops the run, but not the reward */
        *value = tn_player_total(player, measure) + *value * (time - player->measured);
    else if (m->kind == TN_MEASURE_THROUGHPUT || m->impulse_count > 0)
        *value += tn_player_total(player, measure) / time;
    return TN_OK;
}
