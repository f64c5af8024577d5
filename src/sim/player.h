/* The event loop: it plays a net by the firing rules, on the clock of either engine.
 *
 * A timed transition draws its work when it becomes enabled, and races the others. If it is
 * disabled, even for an instant, it loses that work, unless it keeps its age. If its speed
 * changes, it does what is left at the new speed. It allocates only in tn_player_init. */
#ifndef TN_SIM_PLAYER_H
#define TN_SIM_PLAYER_H

#include "net/enabling.h"
#include "net/question.h"
#include "sim/clock.h"
#include "sim/net_recorder.h"
#include "sim/sojourn.h"
#include "stats/draw.h"

/* Squares of times, summed over any run, must stay finite. */
#define TN_LONGEST_DELAY 1e120

typedef enum {
    TN_PLAYING,
    TN_GOAL_REACHED,
    TN_DEADLOCK, /* nothing is enabled, and that was not the goal */
    TN_TIME_UP
} tn_play_state;

typedef struct {
    enum { TN_IDLE, TN_RUNNING, TN_DUE, TN_PAUSED } phase;
    double speed;     /* while it is running */
    double work_left; /* while it is paused */
    bool has_drawn;
    uint64_t firings;
    tn_rng stream; /* of an immediate transition: for choices in which it stands first */
} tn_activity;

typedef struct {
    tn_play_state outcome;
    double now;
    uint64_t timed_firings;
    tn_enabling enabling;
    tn_sojourns *sojourns;     /* the caller may set it, to have customers followed */
    tn_net_recorder *recorder; /* likewise, to have a job's run recorded */

    /* Private. */
    const tn_net *net;
    const tn_question *question;
    tn_clock *clock;
    tn_activity *activities; /* [transitions] */
    size_t running;
    uint32_t *running_on; /* [hosts]; NULL unless the net may overload them */

    tn_transition_id *ended;   /* [transitions] */
    tn_transition_id *enabled; /* [transitions] */
    double *weights;           /* [transitions] */
    double *slowdowns;         /* [net.slowdowns] */
    uint64_t firings_in_instant;
    double measured;    /* the time since question.since */
    double *token_time; /* [places]; plus marking x measured, the integral of the marking */
    double *rewards;    /* [measures]; the integrals of those with an expression */
    uint32_t *rewarded; /* the numbers of those measures */
    size_t rewarded_count;
} tn_player;

/* Sets arena->failed if memory runs out. */
void tn_player_init(tn_player *player, const tn_net *net, const tn_question *question,
                    tn_clock *clock, tn_arena *arena);

/* Starts a replication with this key, and fires what is immediate. */
tn_status tn_player_begin(tn_player *player, tn_rng_key key, tn_error *err);

/* Plays until there is an outcome, or player->timed_firings has reached `firings`. */
tn_status tn_player_play(tn_player *player, uint64_t firings, tn_error *err);

/* The total of a measure since time 0: the integral of its reward, or its number of firings. */
double tn_player_total(const tn_player *player, size_t measure);

/* Makes the present time 0 and clears the totals, so that a long run keeps its precision. */
tn_status tn_player_rewind(tn_player *player, tn_error *err);

/* What a run that has reached the question's time gives for a measure. */
tn_status tn_player_value_at_time(const tn_player *player, size_t measure, double *value,
                                  tn_error *err);

#endif
