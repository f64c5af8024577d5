/* The one net type: a generalized stochastic Petri net with enabling functions.
 *
 * Every model compiles to it, and both engines and the Markov solver run it by the rules in
 * rules.h. Add places, transitions and arcs in any order, then call tn_net_finish. After that the
 * net is read-only, and threads may share it. */
#ifndef TN_NET_NET_H
#define TN_NET_NET_H

#include "base/expr.h"
#include "base/groups.h"
#include "net/platform.h"
#include "stats/law.h"

typedef uint32_t tn_place_id;
typedef uint32_t tn_transition_id;
typedef uint32_t tn_expr_id;       /* an index into net.exprs, or TN_NONE */
typedef uint32_t tn_dispatcher_id; /* an index into net.dispatchers, or TN_NONE */
typedef uint32_t tn_host_id;       /* an index into net.hosts, or TN_NONE */

typedef struct {
    tn_tokens initial;
    tn_tokens capacity; /* a firing that would exceed it is disabled; 0 for none */
} tn_place;

typedef enum { TN_INPUT, TN_OUTPUT, TN_INHIBITOR, TN_ARC_KINDS } tn_arc_kind;

typedef struct {
    tn_place_id place;
    tn_tokens weight;
    tn_expr_id expr; /* where there is one, it gives the weight, in the marking before the firing */
} tn_arc;

#define TN_INFINITE_SERVERS UINT32_MAX

/* A timed transition has `mean` x a draw from its law of work to do, and does it at a speed of
 * rate x min(enabling degree, servers), divided among those that share its host or the bus. A net
 * from a file has means of 1; a task has a rate of 1. */
typedef struct {
    double mean;
    double rate;          /* of an immediate transition, its weight; at 0 it is not enabled */
    double elapsed;       /* its first work is drawn given that so much is already done */
    tn_expr_id rate_expr; /* where there is one, it replaces `rate` */
    tn_expr_id guard;
    uint32_t law;      /* an index into net.laws */
    uint32_t slowdown; /* an index into net.slowdowns, or TN_NONE */
    uint32_t servers;  /* more than one needs the exponential law */
    uint32_t activity; /* its stream of random numbers; TN_NONE for its own number */
    int32_t priority;  /* among immediate transitions, the larger wins */

    tn_dispatcher_id dispatcher; /* of an immediate transition */
    uint32_t rank;               /* among the members of the dispatcher, the smaller wins */

    tn_place_id behind;     /* of a member of a line: says who stands behind it */
    tn_transition_id joins; /* a firing puts this member at the end of its line; or TN_NONE */

    tn_host_id host;        /* where it runs, or where a transfer starts */
    tn_host_id destination; /* where a transfer ends */

    bool immediate;
    bool keeps_age; /* when disabled it keeps the work done; otherwise it draws anew */
    bool on_bus;    /* it shares the net's one bus equally with the others that are enabled */
} tn_transition;

/* Starting points, with no guard, host or dispatcher. The timed one is exponential and has one
 * server. */
tn_transition tn_timed_transition(double mean, double rate);
tn_transition tn_immediate_transition(int32_t priority, double weight);

/* The enabling functions V and Z of Lopez-Benitez and Hyon, for one queue of tasks. Each member has
 * a constant input arc from `cores` (V). A member with concession is enabled only if no member of
 * smaller rank has concession too (Z), so one that does not fit lets later ones pass.
 *
 * A dispatcher with a `head` keeps a line instead: Z holds for the member that joined it first.
 * The line is a list in the marking, so its order is part of the state. The places `head`, `tail`
 * and each member's `behind` hold 1 + a member's id, or 0, and no arc changes them. The last in a
 * line is behind itself, so `behind` is 0 only for a member that may join.
 *
 * A line with `passing` does both: Z holds for the first member with concession, taking those in
 * the line first, and then the others by rank. */
typedef struct {
    tn_place_id cores;
    tn_place_id head; /* or TN_NONE */
    tn_place_id tail;
    bool passing;
} tn_dispatcher;

typedef struct {
    double speed; /* for the SimGrid engine; times already account for it */
    uint32_t cores;
    bool shared; /* it takes any number of activities, which share its cores equally */
} tn_host;

typedef struct {
    tn_transition_id transition;
    tn_arc_kind kind;
    tn_arc arc;
} tn_loose_arc;

typedef struct {
    TN_VECTOR(tn_place) places;
    TN_VECTOR(tn_transition) transitions;
    TN_VECTOR(tn_dispatcher) dispatchers;
    TN_VECTOR(tn_host) hosts;
    TN_VECTOR(tn_law) laws; /* the first is the exponential one */
    TN_VECTOR(tn_expr) exprs;

    /* Factors on the means of transitions, drawn once in a replication by tn_draw_slowdowns. */
    TN_VECTOR(tn_law) slowdowns;

    /* Borrowed, or NULL. On a platform a transfer's work is its bytes, and SimGrid alone knows how
     * long that takes. */
    const tn_platform *platform;

    /* Places that only count: each holds enough whenever a transition has its other inputs, so no
     * transition need watch it. */
    TN_VECTOR(tn_place_id) counters;

    /* Places that many members of a dispatcher take from. It watches them in their stead, as it
     * does `cores`, which changes nothing but the speed. */
    TN_VECTOR(tn_place_id) pools;

    /* Those that its file asks for, in the net's arena. */
    const struct tn_measure *measures;
    size_t measure_count;

    /* Both are empty in a net that is only to be simulated: naming is most of compiling. */
    tn_names place_names;
    tn_names transition_names;

    /* All timed transitions that are due at one instant fire before any immediate one, as in a
     * task graph. Otherwise immediate transitions fire after each of them. */
    bool ends_first;

    /* It comes from a file, so a run must check that a host which is not shared has a core for each
     * of its enabled transitions. A compiler sees to that. */
    bool may_overload_hosts;

    TN_VECTOR(tn_loose_arc) loose_arcs; /* until tn_net_finish, which sets the rest */
    uint32_t *first_arc;                /* [transitions x TN_ARC_KINDS + 1] */
    tn_arc *arcs;
    bool *is_counter; /* [places] */
    bool *is_pool;    /* [places] */
    bool has_needs;   /* a member of a dispatcher may not fit though it has a free core */
    bool has_capacities;
    bool has_lines;

    tn_arena arena; /* holds the code of the expressions; builders may add to it */
    bool failed;    /* memory ran out while building; tn_net_finish reports it */
} tn_net;

/* NULL when memory runs out. */
tn_net *tn_net_create(void);
void tn_net_destroy(tn_net *net);

/* These return the new id. When memory runs out they set net->failed, so a builder need not check
 * each call, as long as it does not look ids up. A name is NULL or one that the net does not have
 * yet; name all places and transitions, or none. */
tn_place_id tn_net_add_place(tn_net *net, const char *name, tn_place place);
tn_transition_id tn_net_add_transition(tn_net *net, const char *name, tn_transition transition);
tn_dispatcher_id tn_net_add_dispatcher(tn_net *net, tn_place_id cores);
tn_dispatcher_id tn_net_add_line(tn_net *net, tn_dispatcher line);
tn_host_id tn_net_add_host(tn_net *net, tn_host host);
uint32_t tn_net_add_law(tn_net *net, const tn_law *law);      /* empirical values stay borrowed */
tn_expr_id tn_net_add_expr(tn_net *net, const tn_expr *expr); /* its code stays borrowed */
void tn_net_add_arc(tn_net *net, tn_transition_id transition, tn_arc_kind kind, tn_arc arc);

static inline tn_arc tn_plain_arc(tn_place_id place, tn_tokens weight)
{
    return (tn_arc){place, weight, TN_NONE};
}

/* Sorts the arcs, joins parallel ones, and checks what the comments above require. An error gives
 * the cause alone. O(places + transitions + arcs log degree). */
tn_status tn_net_finish(tn_net *net, tn_error *err);

typedef struct {
    const tn_arc *begin;
    const tn_arc *end;
} tn_arcs;

/* Sorted by place, with at most one arc for each. */
static inline tn_arcs tn_net_arcs(const tn_net *net, tn_transition_id transition, tn_arc_kind kind)
{
    const uint32_t *first = &net->first_arc[(size_t)transition * TN_ARC_KINDS + kind];
    return (tn_arcs){net->arcs + first[0], net->arcs + first[1]};
}

static inline size_t tn_arc_count(const tn_net *net, tn_transition_id transition, tn_arc_kind kind)
{
    tn_arcs arcs = tn_net_arcs(net, transition, kind);
    return (size_t)(arcs.end - arcs.begin);
}

/* NULL if there is none. */
static inline const tn_arc *tn_find_arc(const tn_net *net, tn_transition_id transition,
                                        tn_arc_kind kind, tn_place_id place)
{
    tn_arcs arcs = tn_net_arcs(net, transition, kind);
    for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++)
        if (arc->place == place)
            return arc;
    return NULL;
}

static inline bool tn_stands_in_line(const tn_net *net, const tn_transition *transition)
{
    return transition->dispatcher != TN_NONE &&
           net->dispatchers.at[transition->dispatcher].head != TN_NONE;
}

/* "unnamed" in a net without names. */
const char *tn_place_name(const tn_net *net, tn_place_id place);
const char *tn_transition_name(const tn_net *net, tn_transition_id transition);

#endif
