/* The one table of options, and how each is read. */
#include <stddef.h>

#include "base/number.h"
#include "options/values.h"

#define PARSER(name)                                                                            \
    static tn_status name(tn_options *options, const tn_option *option __attribute__((unused)), \
                          const char *value __attribute__((unused)),                            \
                          tn_error *err __attribute__((unused)))
#define FIELD(type) ((type *)((char *)options + option->field))

enum { MOST_JOBS = 4096 };

const char *const tn_method_names[TN_METHOD_COUNT] = {"mva",           "markov",    "convolution",
                                                      "decomposition", "reduction", "operational",
                                                      "fixed-point",   "ldsc",      "lisc"};

const char *const tn_times_names[TN_TIMES_COUNT] = {"own", "history"};

PARSER(parse_flag)
{
    *FIELD(bool) = true;
    return TN_OK;
}

PARSER(parse_text)
{
    const char *copy = tn_arena_copy(&options->arena, value);
    if (!copy)
        return tn_no_memory(err);
    *FIELD(const char *) = copy;
    return TN_OK;
}

PARSER(parse_another)
{
    return tn_append_text(FIELD(tn_texts), value, &options->arena, err);
}

PARSER(parse_count)
{
    return tn_read_count(value, 1, UINT64_C(1000000000000000), FIELD(uint64_t), err);
}

PARSER(parse_fraction)
{
    return tn_read_fraction(value, FIELD(double), err);
}

PARSER(parse_time)
{
    return tn_read_time(value, FIELD(double), err);
}

/* options/times.c reads these again once the model's unit is known. */
PARSER(parse_duration)
{
    return tn_read_duration(value, NULL, FIELD(double), err);
}

PARSER(parse_times)
{
    return tn_read_durations(value, NULL, &options->arena, FIELD(tn_number_list), err);
}

PARSER(parse_unit)
{
    return tn_unit_parse(value, FIELD(tn_unit), err);
}

PARSER(parse_working_time)
{
    double most = strcmp(option->name, "hours-per-day") == 0   ? 24
                  : strcmp(option->name, "days-per-week") == 0 ? 7
                                                               : 31;
    double number;
    if (!tn_parse_number(value, &number) || number < 1 || number > most)
        return tn_fail(err, TN_EINPUT, "expected a number from 1 to %g", most);
    *FIELD(double) = number;
    return TN_OK;
}

PARSER(parse_levels)
{
    tn_number_list levels;
    TN_TRY(tn_read_numbers(value, &options->arena, &levels, err));
    for (size_t i = 0; i < levels.count; i++)
        if (levels.at[i] == 0 || levels.at[i] >= 1)
            return tn_fail(err, TN_EINPUT, "item %zu: expected a level between 0 and 1", i + 1);
    *FIELD(tn_number_list) = levels;
    return TN_OK;
}

PARSER(parse_setting)
{
    char *name = tn_arena_copy(&options->arena, tn_skip_space(value));
    if (!name)
        return tn_no_memory(err);
    char *equals = strchr(name, '=');
    if (!equals || equals == name)
        return tn_fail(err, TN_EINPUT, "expected NAME=VALUE");
    double number;
    TN_TRY(tn_expr_number(equals + 1, &(tn_scope){0}, &number, err));
    while (tn_is_space(equals[-1]))
        equals--;
    *equals = '\0';
    return tn_parameters_set(&options->overrides, name, number) ? TN_OK : tn_no_memory(err);
}

PARSER(parse_distribution)
{
    tn_law law;
    TN_TRY(tn_law_parse(value, &law, &options->asked_cv, err));
    options->changes.has_law = true;
    options->changes.law = law;
    return TN_OK;
}

PARSER(parse_dispatch)
{
    uint32_t index;
    TN_TRY(tn_read_keyword(value, tn_dispatch_names, TN_DISPATCH_COUNT, &index, err));
    options->changes.has_dispatch = true;
    options->changes.dispatch = (tn_dispatch)index;
    return TN_OK;
}

static tn_status find_heuristic(const tn_options *options, const char *text, const char **name,
                                tn_error *err)
{
    const tn_heuristic *heuristic = NULL;
    if (!tn_same_keyword(text, TN_GIVEN_ALLOCATION))
        TN_TRY(tn_heuristic_find_among(&options->added, text, &heuristic, err));
    *name = heuristic ? heuristic->name : TN_GIVEN_ALLOCATION;
    return TN_OK;
}

PARSER(parse_heuristic)
{
    return find_heuristic(options, value, &options->heuristic, err);
}

PARSER(parse_heuristics)
{
    char *rest = tn_arena_copy(&options->arena, value);
    if (!rest)
        return tn_no_memory(err);
    options->heuristics.count = 0;
    for (const char *word; (word = strtok_r(rest, ", ", &rest));) {
        const char *name;
        TN_TRY(find_heuristic(options, word, &name, err));
        if (tn_keyword_index(name, options->heuristics.at, options->heuristics.count) != TN_NONE)
            return tn_fail(err, TN_EINPUT, "%s is named twice", name);
        TN_TRY(tn_append_text(&options->heuristics, name, &options->arena, err));
    }
    return options->heuristics.count ? TN_OK : tn_fail(err, TN_EINPUT, "expected a list of names");
}

PARSER(parse_build)
{
    return tn_read_count(value, 1, TN_MAX_TASKS, &options->build, err);
}

PARSER(parse_processors)
{
    return tn_read_count(value, 1, TN_MAX_PROCESSORS, &options->processors, err);
}

PARSER(parse_cores)
{
    uint64_t cores;
    TN_TRY(tn_read_count(value, 1, TN_MAX_CORES, &cores, err));
    options->changes.cores = (uint32_t)cores;
    return TN_OK;
}

PARSER(parse_pool)
{
    size_t count = options->changes.pools.count;
    tn_pool_size *longer = TN_ARRAY(&options->arena, tn_pool_size, count + 1);
    char *rest = tn_arena_copy(&options->arena, value);
    if (!longer || !rest)
        return tn_no_memory(err);
    const char *name = tn_trim(strsep(&rest, "="));
    if (!rest || !*name || !*rest)
        return tn_fail(err, TN_EINPUT, "expected NAME=SIZE");
    uint64_t size;
    TN_TRY(tn_read_count(rest, 1, TN_MAX_POOL_SIZE, &size, err));
    for (size_t i = 0; i < count; i++)
        longer[i] = options->changes.pools.at[i];
    longer[count] = (tn_pool_size){name, (uint32_t)size};
    options->changes.pools.at = longer;
    options->changes.pools.count++;
    return TN_OK;
}

PARSER(parse_speeds)
{
    tn_number_list speeds;
    TN_TRY(tn_read_numbers(value, &options->arena, &speeds, err));
    for (size_t i = 0; i < speeds.count; i++)
        if (speeds.at[i] == 0)
            return tn_fail(err, TN_EINPUT, "a speed must be positive");
    options->speeds = speeds;
    return TN_OK;
}

PARSER(parse_network)
{
    uint32_t index;
    TN_TRY(tn_read_keyword(value, tn_network_names, TN_NETWORK_COUNT, &index, err));
    options->changes.has_network = true;
    options->changes.network = (tn_network_kind)index;
    return TN_OK;
}

PARSER(parse_bandwidth)
{
    return tn_read_bytes(value, true, &options->changes.bandwidth, err);
}

PARSER(parse_latency)
{
    TN_TRY(tn_read_duration(value, NULL, &options->changes.latency, err));
    options->changes.has_latency = true;
    return TN_OK;
}

PARSER(parse_mode)
{
    uint32_t index;
    TN_TRY(tn_read_keyword(value, tn_mode_names, TN_MODES, &index, err));
    options->changes.has_mode = true;
    options->changes.mode = (tn_mode)index;
    return TN_OK;
}

PARSER(parse_engine)
{
    uint32_t index;
    TN_TRY(tn_read_keyword(value, tn_engine_names, TN_ENGINE_COUNT, &index, err));
    options->engine = (tn_engine)index;
    return TN_OK;
}

PARSER(parse_seed)
{
    return tn_read_count(value, 0, UINT64_MAX, &options->seed, err);
}

PARSER(parse_jobs)
{
    return tn_read_count(value, 1, MOST_JOBS, &options->jobs, err);
}

PARSER(parse_vectors)
{
    static const char *const names[TN_INSTRUCTION_SETS] = {"portable", "avx2", "avx512"};
    uint32_t index;
    TN_TRY(tn_read_keyword(value, names, TN_INSTRUCTION_SETS, &index, err));
    if (index > tn_best_instruction_set())
        return tn_fail(err, TN_EINPUT, "this processor lacks these instructions");
    options->instructions = (tn_instruction_set)index;
    return TN_OK;
}

PARSER(parse_simgrid_setting)
{
    const char *earlier = options->platform.settings ? options->platform.settings : "";
    if (!strchr(value, ':'))
        return tn_fail(err, TN_EINPUT, "expected KEY:VALUE, such as network/model:CM02");
    const char *both = tn_arena_format(&options->arena, "%s %s", earlier, value);
    if (!both)
        return tn_no_memory(err);
    options->platform.settings = both;
    return TN_OK;
}

PARSER(parse_reference_speed)
{
    return tn_read_flops(value, &options->platform.reference_speed, err);
}

PARSER(parse_horizon)
{
    double time;
    if (tn_read_duration(value, NULL, &time, err) != TN_OK || time == 0)
        return tn_fail(err, TN_EINPUT, "expected a positive number, or a time such as 1h30m");
    options->time = time;
    return TN_OK;
}

PARSER(parse_source_of_times)
{
    uint32_t index;
    TN_TRY(tn_read_keyword(value, tn_times_names, TN_TIMES_COUNT, &index, err));
    options->times = (tn_times)index;
    return TN_OK;
}

PARSER(parse_timing)
{
    static const char *const names[] = {"prom", "pm4py", "ignore"};
    uint32_t index;
    TN_TRY(tn_read_keyword(value, names, TN_LENGTH(names), &index, err));
    options->timing = (tn_net_timing)(TN_TIMING_PROM + index);
    return TN_OK;
}

PARSER(parse_objective)
{
    return tn_objective_parse(value, &options->objective, err);
}

PARSER(parse_method)
{
    uint32_t index;
    TN_TRY(tn_read_keyword(value, tn_method_names, TN_METHOD_COUNT, &index, err));
    options->method = (tn_method_id)index;
    return TN_OK;
}

PARSER(parse_memory)
{
    return tn_read_bytes(value, false, FIELD(double), err);
}

PARSER(parse_format)
{
    tn_format format = strcmp(option->name, "json") == 0 ? TN_FORMAT_JSON : TN_FORMAT_CSV;
    if (options->format != TN_FORMAT_TEXT && options->format != format)
        return tn_fail(err, TN_EINPUT, "give --json or --csv, not both");
    options->format = format;
    return TN_OK;
}

#define AT(member) offsetof(tn_options, member), sizeof(((tn_options *)NULL)->member)
#define SIMULATING "simulate compare optimize validate sweep "
#define ANSWERING "simulate solve validate sweep "
#define SOLVING "solve validate sweep "
#define ALLOCATING "info schedule optimize convert " ANSWERING
#define UNFITTED "compare " ALLOCATING
#define ALL "predict " UNFITTED
#define ANY TN_ANY_WORKLOAD
#define GRAPHS TN_HAS_GRAPH
#define JOBS TN_HAS_JOB
#define TASKS TN_HAS_TASKS
#define CHAINS TN_HAS_CHAINS

/* clang-format off */
static const tn_option table[] = {
    {"size", "N", "Graph", "generate ",
     "tiles on a side (lu, cholesky), points (fft), parallel tasks (fork-join), leaves "
     "(divide-and-conquer), steps (stencil) or tasks (layered)", parse_count, AT(recipe.size), GRAPHS},
    {"width", "N", "Graph", "generate ",
     "cells of a stencil (default: the size), or tasks in a layer (default: its square root)",
     parse_count, AT(recipe.width), GRAPHS},
    {"parents", "N", "Graph", "generate ",
     "of each task, in the layer before (default: 3)", parse_count, AT(recipe.parents), GRAPHS},
    {"heterogeneity", "H", "Graph", "generate ",
     "below 2: on each processor, a task's mean has a random factor between 1 - H/2 and 1 + H/2",
     parse_time, AT(recipe.heterogeneity), GRAPHS},
    {"ccr", "RATIO", "Graph", "generate ",
     "the average transfer's time over the average task's; implies p2p (default: 0)",
     parse_time, AT(recipe.ccr), GRAPHS},

    {"history", "RUN...", "Forecast", "predict ",
     "records of earlier runs (default: the job's own, and the other builds in its log)",
     parse_another, AT(history), GRAPHS},
    {"times", "own|history", "Forecast", "predict ",
     "the tasks' means: the job's own where it has them (default), or those of the same task or "
     "kind in the history", parse_source_of_times, AT(times), GRAPHS},

    {"set", "NAME=VALUE", "Model", ALL,
     "give a parameter a value; may be repeated", parse_setting, AT(overrides), ANY},
    {"page", "NAME", "Model", "info convert " ANSWERING,
     "which net to read, of a file that holds several", parse_text, AT(page), TN_HAS_NET},
    {"timing", "TOOL", "Model", "info convert " ANSWERING,
     "prom or pm4py: whose rules a PNML file's times follow (default: as the file suggests); "
     "ignore: pass over other tools' times, for rate 1", parse_timing, AT(timing), TN_HAS_NET},
    {"distribution", "NAME[:CV]", "Model", "generate " UNFITTED,
     "replace the distribution of every time and keep the means: exponential, deterministic, "
     "normal, uniform, lognormal, gamma, erlang, weibull, two-moment, pert or triangular; the last "
     "two also take proportions, as in pert:1:2:6", parse_distribution, AT(changes.law), TASKS},
    {"calibrate", "RUN...", "Model", UNFITTED,
     "give each kind of task the times that it took in these recorded runs", parse_another, AT(runs), GRAPHS},
    {"columns", "NAME=HEADING,...", "Model", ALL,
     "which columns of a table hold what, as in task=CODE,time=DIAS; without a header, their numbers",
     parse_another, AT(columns), GRAPHS},
    {"time-unit", "UNIT", "Model", ALL,
     "s, min, h, days, ...: of times that have none, and what a table's other times are converted to",
     parse_unit, AT(unit), ANY},
    {"hours-per-day", "N", "Model", ALL,
     "where days meet shorter units (default: 24)", parse_working_time, AT(working_time.hours_per_day), ANY},
    {"days-per-week", "N", "Model", ALL,
     "where weeks meet other units", parse_working_time, AT(working_time.days_per_week), ANY},
    {"days-per-month", "N", "Model", ALL,
     "where months meet other units", parse_working_time, AT(working_time.days_per_month), ANY},
    {"graph", "FILE", "Model", ALL,
     "a record's build.ninja or manifest.json, or for Snakemake under way the log of a whole run "
     "(default: the one beside it)", parse_text, AT(graph), GRAPHS},
    {"build", "N", "Model", ALL,
     "of those in ninja's log (default: one that is under way, else the largest)",
     parse_build, AT(build), GRAPHS},
    {"dispatch", "RULE", "Model", ALL,
     "priority: a free core takes the best ready task; in-order: it waits for the next in its list; "
     "first-come: it takes the one that has been ready longest; time-shared: all ready tasks take turns",
     parse_dispatch, AT(changes.dispatch), GRAPHS},
    {"mode", "MODE", "Model", UNFITTED,
     "of a stream. parallel: one job at a time has all processors; serial: each job has one",
     parse_mode, AT(changes.mode), JOBS},
    {"heuristic", "NAME", "Model", "predict " ALLOCATING,
     "how to allocate: seetf, mft, ltf, mdtf, hnf, wl, round-robin, heft, cpop, peft, sheft, etf, "
     "dls, min-min, max-min, sufferage, mct, olb or online (default: as the file does, else heft)",
     parse_heuristic, AT(heuristic), GRAPHS},
    {"heuristics", "A,B,...", "Model", "compare ",
     "which to compare; 'file' is the model's own allocation (default: all heuristics)",
     parse_heuristics, AT(heuristics), GRAPHS},
    {"schedule", "GANTT.csv", "Model", UNFITTED,
     "take the allocation from a table of task, processor and start", parse_text, AT(schedule), GRAPHS},
    {"progress", "FILE.csv", "Model", ALL,
     "the job is under way: a table of task, start and finish, which is blank for a running task; "
     "or the log that ninja or Snakemake is writing",
     parse_text, AT(progress), GRAPHS},
    {"now", "T", "Model", ALL,
     "the time since the job's start (default: the latest in the progress)", parse_duration, AT(now), GRAPHS},

    {"processors", "N", "Machine", "generate " ALL,
     "N processors of speed 1", parse_processors, AT(processors), TASKS},
    {"speeds", "S1,S2,...", "Machine", "generate " ALL,
     "a processor of each speed", parse_speeds, AT(speeds), TASKS},
    {"cores", "N", "Machine", ALL,
     "one processor with N cores, as for make -j N", parse_cores, AT(changes.cores), TASKS},
    {"memory", "SIZE", "Machine", ALL,
     "of each processor, such as 64GB", parse_memory, AT(changes.memory), GRAPHS},
    {"pool", "NAME=SIZE", "Machine", ALL,
     "the size of a pool that tasks use; may be repeated", parse_pool, AT(changes.pools), GRAPHS},
    {"network", "KIND", "Machine", "generate " ALL,
     "none, p2p, bus or shared-bus", parse_network, AT(changes.network), GRAPHS},
    {"bandwidth", "RATE", "Machine", ALL,
     "between any two processors, such as 125MB/s; implies p2p", parse_bandwidth, AT(changes.bandwidth), GRAPHS},
    {"latency", "T", "Machine", ALL,
     "a fixed time for each transfer; implies p2p", parse_latency, AT(changes.latency), GRAPHS},
    {"stage", NULL, "Machine", UNFITTED,
     "tasks also take the time to move the inputs that no task writes, and the final outputs",
     parse_flag, AT(changes.stages), GRAPHS},
    {"platform", "FILE.xml", "Machine", UNFITTED,
     "a SimGrid platform, with its hosts, routes and network model", parse_text, AT(platform.path), GRAPHS},
    {"hosts", "N|A,B*,...", "Machine", UNFITTED,
     "use the platform's first N hosts, or those with these names or patterns",
     parse_text, AT(platform.hosts), GRAPHS},
    {"cfg", "KEY:VALUE", "Machine", UNFITTED,
     "a setting for SimGrid on a platform; may be repeated", parse_simgrid_setting, AT(platform.settings), GRAPHS},
    {"reference-speed", "FLOPS", "Machine", "generate " ALL,
     "what speed 1 is, for a platform's hosts and DOT's sizes (default: 1Gf)",
     parse_reference_speed, AT(platform.reference_speed), GRAPHS},

    {"engine", "NAME", "Run", "predict " SIMULATING,
     "simgrid, or native, which gives the same samples far faster (default: simgrid, and native "
     "for a net)", parse_engine, AT(engine), ANY},
    {"replications", "N", "Run", "predict " SIMULATING,
     "stop at this count; with --precision, at the latest", parse_count, AT(replications), ANY},
    {"precision", "P%", "Run", "predict " SIMULATING,
     "stop when the mean is known this well (default: 1%, and at least 1,000 replications)",
     parse_fraction, AT(precision), ANY},
    {"events", "N", "Run", "simulate validate sweep ",
     "timed firings: the length of a long run (default: until the precision is reached, at most "
     "67 million), or the most in a replication (default: 10 million)", parse_count, AT(events), ANY},
    {"confidence", "LEVEL", "Run", "predict " SIMULATING,
     "of all intervals (default: 0.95)", parse_fraction, AT(confidence), ANY},
    {"variance-reduction", NULL, "Run", "simulate sweep ",
     "stratify the draws and use a control variate: a narrower interval for the mean",
     parse_flag, AT(reduces_variance), ANY},
    {"seed", "S", "Run", "generate " ALL,
     "of the random numbers (default: 1)", parse_seed, AT(seed), ANY},
    {"jobs", "N", "Run", ALL,
     "cores to use; the output does not depend on it (default: all)", parse_jobs, AT(jobs), ANY},
    {"alone", NULL, "Run", "generate " ALL,
     "under mpirun or srun, do not join the other ranks: each runs its own command",
     parse_flag, AT(alone), ANY},
    {"vectors", "SET", "Run", SIMULATING,
     "portable, avx2 or avx512; nor does it depend on this (default: the widest)",
     parse_vectors, AT(instructions), ANY},

    {"at", "T1,T2,...", "Question", "predict compare optimize " ANSWERING,
     "the times at which to give the CDF", parse_times, AT(at), ANY},
    {"quantiles", "P1,P2,...", "Question", "predict compare optimize " ANSWERING,
     "further levels at which to give quantiles, such as 0.8,0.999", parse_levels, AT(quantiles), ANY},
    {"deadline", "T", "Question", "predict compare optimize " ANSWERING,
     "give the probability of finishing by this time, such as 90 or 2h", parse_duration, AT(deadline), ANY},
    {"details", NULL, "Question", ANSWERING,
     "each task's mean start and finish, and how often it is critical", parse_flag, AT(details), GRAPHS},
    {"measure", "NAME=P{...}", "Question", ANSWERING,
     "P{condition}, E{expression} or X{transition}, such as 'busy=P{#queue>0}'; their totals "
     "C{expression} and N{transition}; a sum of these; or D{#place}, a distribution; may be repeated",
     parse_another, AT(measures), ANY},
    {"time", "T", "Question", ANSWERING,
     "give the measures at this time, not in the long run", parse_horizon, AT(time), ANY},
    {"until", "CONDITION", "Question", ANSWERING,
     "give the time until a condition holds, such as '#failed>0', or until 'deadlock'",
     parse_text, AT(until), ANY},
    {"vary", "NAME=VALUES", "Question", "sweep ",
     "a parameter, or cores, processors, memory, pool.NAME, bandwidth, latency, hosts, network, "
     "dispatch, mode, heuristic, distribution or method, with 1,2,4 or FIRST:LAST:STEP; may be repeated", parse_another, AT(vary), ANY},
    {"states", NULL, "Question", "info ",
     "count the tangible states", parse_flag, AT(states), ANY},

    {"objective", "WHAT", "Search", "optimize ",
     "mean, a percentile such as p95, or deadline: the chance of meeting --deadline (default: mean)",
     parse_objective, AT(objective), GRAPHS},
    {"budget", "N", "Search", "optimize ",
     "the most allocations to try (default: by the size of the graph, at most 600,000)",
     parse_count, AT(budget), GRAPHS},

    {"method", "NAME", "Solver", SOLVING,
     "markov, convolution, decomposition, operational, reduction, fixed-point, mva, ldsc or lisc "
     "(default: solve takes the most accurate that fits, validate all that apply)",
     parse_method, AT(method), ANY},
    {"groups", "A,B/C,D", "Solver", SOLVING,
     "the types that each submodel of fixed-point keeps (default: as many as fit)",
     parse_text, AT(groups), TN_HAS_TYPES},
    {"population-factor", "N", "Solver", "solve sweep ",
     "predict for so many times the population", parse_count, AT(population_factor), CHAINS},
    {"faster", "DEVICE[=FACTOR]", "Solver", "solve sweep ",
     "predict with a resource, or the 'bottleneck', so much faster (default: 2)",
     parse_text, AT(faster), CHAINS},
    {"no-check", NULL, "Solver", "solve sweep ",
     "do not measure an approximate method's error by a short simulation",
     parse_flag, AT(skips_check), ANY},
    {"max-states", "N", "Solver", "info " SOLVING,
     "refuse a larger Markov chain (default: 16 million; fewer for a large net)", parse_count, AT(max_states), ANY},
    {"max-memory", "SIZE", "Solver", "info " SOLVING,
     "refuse a chain that needs more (default: 4GiB, or half the machine's)", parse_memory, AT(max_memory), ANY},
    {"tolerance", "P%", "Solver", "validate ",
     "fail an approximate method that is further off (default: only show its error)",
     parse_fraction, AT(tolerance), ANY},

    {"json", NULL, "Output", ALL, "print JSON", parse_format, AT(format), ANY},
    {"csv", NULL, "Output", ALL, "print CSV", parse_format, AT(format), ANY},
    {"cdf", "FILE.csv", "Output", "predict simulate compare solve validate ",
     "write the CDF with its confidence band", parse_text, AT(cdf), ANY},
    {"plot", "FILE.svg", "Output", "predict simulate compare solve validate schedule sweep optimize ",
     "draw the CDFs, the Gantt chart or the curves", parse_text, AT(plot), ANY},
    {"report", "FILE.html", "Output", "predict info simulate compare solve validate schedule sweep optimize ",
     "write one self-contained page with the answer, plots and tables", parse_text, AT(report), ANY},
    {"trace", "FILE.json", "Output", "simulate schedule ",
     "write one replication in the Chrome trace format, for Perfetto", parse_text, AT(trace), ANY},
    {"samples", "FILE", "Output", "simulate validate ",
     "write each replication's completion time", parse_text, AT(samples), ANY},
    {"output", "FILE", "Output", "predict schedule optimize convert generate ",
     "the file to write: of schedule and optimize, the model with its allocation; of "
     "predict, the fitted model", parse_text, AT(output), ANY},
    {"to", "FORMAT", "Output", "convert generate ",
     "model, dot or wfformat for a task graph; pnml, pnpro or net-dot for a net (default: by the "
     "end of the file's name)", parse_text, AT(to), ANY},
};
/* clang-format on */

const tn_option *tn_option_at(size_t index)
{
    return index < TN_LENGTH(table) ? &table[index] : NULL;
}

const tn_option *tn_option_find(const char *name)
{
    const tn_option *option;
    for (size_t i = 0; (option = tn_option_at(i)); i++)
        if (strcmp(option->name, name) == 0)
            break;
    return option;
}

const char *tn_option_name(const tn_option *option)
{
    return option->name;
}

const char *tn_option_argument(const tn_option *option)
{
    return option->argument;
}

const char *tn_option_group(const tn_option *option)
{
    return option->group;
}

const char *tn_option_help(const tn_option *option)
{
    return option->help;
}

bool tn_option_applies(const tn_option *option, const char *command)
{
    size_t length = strlen(command);
    for (const char *word = option->commands; *word; word = strchr(word, ' ') + 1)
        if (strncmp(word, command, length) == 0 && word[length] == ' ')
            return true;
    return false;
}

bool tn_command_stops(const char *command)
{
    static const char *const stopping[] = {"simulate", "compare", "optimize", "sweep"};
    return tn_keyword_index(command, stopping, TN_LENGTH(stopping)) != TN_NONE;
}
