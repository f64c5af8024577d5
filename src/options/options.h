/* The options, parsed. The table of them is in table.c. */
#ifndef TN_OPTIONS_OPTIONS_H
#define TN_OPTIONS_OPTIONS_H

#include "formats/nets/net_timing.h"
#include "heuristics/heuristic.h"
#include "model/generate.h"
#include "search/objective.h"
#include "sim/experiment.h"
#include "tasknet/options.h"

/* The name under which the model's own allocation stands among the heuristics. */
#define TN_GIVEN_ALLOCATION "file"

/* The analytic methods. The most accurate come first. */
typedef enum {
    TN_METHOD_MVA,
    TN_METHOD_MARKOV,
    TN_METHOD_CONVOLUTION,
    TN_METHOD_DECOMPOSITION,
    TN_METHOD_REDUCTION,
    TN_METHOD_OPERATIONAL,
    TN_METHOD_FIXED_POINT,
    TN_METHOD_LDSC,
    TN_METHOD_LISC,
    TN_METHOD_COUNT
} tn_method_id;

extern const char *const tn_method_names[TN_METHOD_COUNT];

/* Where a forecast takes its tasks' means from. */
typedef enum { TN_OWN_TIMES, TN_HISTORY_TIMES, TN_TIMES_COUNT } tn_times;

extern const char *const tn_times_names[TN_TIMES_COUNT];

typedef struct {
    const double *at;
    size_t count;
} tn_number_list;

typedef struct {
    const char *const *at;
    size_t count;
} tn_texts;

typedef struct {
    const tn_option *option;
    const char *value; /* "" if it takes none */
} tn_given_option;

typedef struct {
    const tn_given_option *at;
    size_t count;
} tn_given_options;

/* A number that was not given is 0, unless its default is noted. */
struct tn_options {
    /* Model and machine */
    tn_parameters overrides;
    tn_changes changes;
    double asked_cv;
    uint64_t processors;
    tn_number_list speeds;
    tn_platform_request platform;
    tn_recipe recipe; /* its processors, speeds and seed are not set */
    tn_texts runs;
    tn_texts columns;
    tn_unit unit;
    tn_working_time working_time;
    const char *graph;
    uint64_t build;
    const char *page;
    tn_net_timing timing;
    const char *schedule;
    const char *progress;
    double now; /* NaN */
    const char *heuristic;
    tn_texts heuristics;
    tn_heuristic_list added; /* by tn_options_add_heuristic */

    /* Run */
    tn_engine engine; /* TN_ENGINE_COUNT: by the kind of model */
    uint64_t replications;
    uint64_t events;
    double precision;
    double confidence; /* 0.95 */
    uint64_t seed;     /* 1 */
    uint64_t jobs;
    bool reduces_variance;
    bool alone;
    tn_team team;
    const volatile sig_atomic_t *stop;
    tn_instruction_set instructions; /* TN_INSTRUCTION_SETS: the best */

    /* Question */
    tn_number_list at;
    tn_number_list quantiles;
    double deadline; /* NaN */
    bool details;
    tn_texts measures;
    double time;
    const char *until;
    tn_texts vary;

    /* Forecast */
    tn_texts history;
    tn_times times;

    /* Search */
    tn_objective objective;
    uint64_t budget;

    /* Solver */
    bool skips_check;
    tn_method_id method; /* TN_METHOD_COUNT: none is chosen */
    const char *groups;
    uint64_t population_factor;
    const char *faster;
    bool states;
    uint64_t max_states;
    double max_memory;
    double tolerance;

    /* Output */
    tn_format format;
    const char *cdf;
    const char *samples;
    const char *output;
    const char *to;
    const char *plot;
    const char *report;
    const char *trace;
    tn_listener listener;

    tn_given_options given; /* each that was set, in turn */
    const char *command;    /* of a copy by tn_options_for; else NULL */
    tn_arena arena;
};

/* `options` itself, or the defaults if it is NULL. */
const tn_options *tn_options_or_defaults(const tn_options *options);

/* A copy, which borrows from `options`, without those that mean nothing to a command. */
tn_options tn_options_for(const tn_options *options, const char *command);

/* A copy to set further options in, which must not outlive `options`. NULL without memory. */
tn_options *tn_options_derive(const tn_options *options);

/* Fails if an option was given that means nothing for this kind of model. */
tn_status tn_options_check(const tn_options *options, const tn_model *model, tn_error *err);

/* Whether they ask for points of a CDF. */
bool tn_wants_cdf(const tn_options *options);

tn_run_settings tn_options_run_settings(const tn_options *options, const tn_model *model);

typedef tn_status tn_option_parser(tn_options *options, const tn_option *option, const char *value,
                                   tn_error *err);

struct tn_option {
    const char *name;
    const char *argument;
    const char *group;
    const char *commands; /* their names, each followed by a space */
    const char *help;
    tn_option_parser *parse; /* its error gives the cause alone */
    size_t field;            /* the offset and the size of what it sets in tn_options */
    size_t size;
    tn_trait needs; /* of a workload, to mean something for it */
};

#endif
