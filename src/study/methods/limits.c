#include <unistd.h>

#include "study/methods/method.h"

/* A state costs more in a larger net, so there the default is lower, and a refusal stays quick. */
enum { DEFAULT_MAX_STATES = 16000000, DEFAULT_STATES_TIMES_PLACES = 1500000000 };

tn_markov_limits tn_limits_of(const tn_prepared_model *prepared)
{
    const tn_options *options = prepared->options;
    double half_of_memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 2;
    double usual = half_of_memory > 0 && half_of_memory < 0x1p32 ? half_of_memory : 0x1p32;
    double bytes = options->max_memory > 0 ? options->max_memory : usual;
    size_t states = DEFAULT_STATES_TIMES_PLACES / (prepared->experiment.net->places.count + 1);
    states = states < DEFAULT_MAX_STATES ? states : DEFAULT_MAX_STATES;
    return (tn_markov_limits){
        .max_states = options->max_states ? (size_t)options->max_states : states,
        .max_bytes = bytes < (double)PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX,
        .threads = tn_options_run_settings(options, prepared->model).workers,
        .listener = &options->listener};
}
