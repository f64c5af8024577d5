#include "predict/world.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "stats/rng.h"

enum { MOST = 256 };

static double factor(tn_rng *rng, double sd)
{
    double radius = sqrt(-2 * log(tn_rng_uniform(rng)));
    return exp(sd * radius * cos(2 * M_PI * tn_rng_uniform(rng)));
}

/* Each task takes the core that is free first, and then waits for the launcher. */
static double run(world w, const double *times)
{
    double free_at[MOST] = {0};
    double launch = w.per_task + w.per_byte * w.bytes;
    double launcher = 0;
    double end = 0;
    for (uint32_t task = 0; task < w.width; task++) {
        double *core = free_at;
        for (uint32_t i = 0; i < w.cores; i++)
            core = free_at[i] < *core ? &free_at[i] : core;
        launcher = fmax(launcher, *core) + launch;
        *core = launcher + times[task];
        end = fmax(end, *core);
    }
    return w.start_up + end + launch + times[w.width];
}

static void write_specification(FILE *file, world w)
{
    fprintf(file, "'specification':{'files':[{'id':'in','sizeInBytes':%.0f}],'tasks':[", w.bytes);
    for (uint32_t task = 0; task < w.width; task++)
        fprintf(file, "{'id':'fork_%u','name':'fork_%u','inputFiles':['in'],'parents':[]},", task,
                task);
    fputs("{'id':'join','name':'join','inputFiles':['in'],'parents':[", file);
    for (uint32_t task = 0; task < w.width; task++)
        fprintf(file, "%s'fork_%u'", task ? "," : "", task);
    fputs("]}]}", file);
}

static void write_execution(FILE *file, world w, const double *times, double makespan)
{
    fprintf(file,
            "'execution':{'makespanInSeconds':%.17g,'executedAt':'2026-01-01T00:00:00Z',"
            "'machines':[{'nodeName':'%s','cpu':{'coreCount':%u}}],'tasks':[",
            makespan, w.machine ? w.machine : "box", w.cores);
    for (uint32_t task = 0; task < w.width; task++)
        fprintf(file, "{'id':'fork_%u','runtimeInSeconds':%.17g},", task, times[task]);
    fprintf(file, "{'id':'join','runtimeInSeconds':%.17g}]}", times[w.width]);
}

double record_run(world w, unsigned number)
{
    REQUIRE(w.width < MOST && w.cores <= MOST);
    tn_rng rng = tn_rng_stream(tn_replication_key(14, number), 0);
    double times[MOST] = {0};
    double pace = factor(&rng, w.run_sd);
    for (uint32_t task = 0; task <= w.width; task++)
        times[task] = w.time / (task < w.width ? 1 : 10) * pace * factor(&rng, w.task_sd);
    double makespan = run(w, times) * factor(&rng, w.makespan_sd);

    char *text = NULL;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    REQUIRE(file);
    fputs("{'name':'world','schemaVersion':'1.5','workflow':{", file);
    write_specification(file, w);
    fputc(',', file);
    write_execution(file, w, times, w.makespan > 0 ? w.makespan : makespan);
    fputs("}}", file);
    fclose(file);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    scratch_file(basename(run_path(number)), text);
    free(text);
    return makespan;
}

const char *run_path(unsigned number)
{
    char name[24];
    snprintf(name, sizeof name, "%u.json", number);
    return scratch_path(name);
}

const char *history_of(unsigned first, unsigned count)
{
    static char words[4000];
    size_t length = 0;
    for (unsigned number = first; number < first + count; number++) {
        length += (size_t)snprintf(words + length, sizeof words - length, " --history %s",
                                   run_path(number));
        REQUIRE(length < sizeof words);
    }
    return words;
}

bool has_caveat(const tn_result *forecast, const char *words)
{
    const tn_result *caveats = tn_result_get(forecast, "caveats");
    for (size_t i = 0; i < tn_result_count(caveats); i++)
        if (strstr(tn_result_text(tn_result_at(caveats, i)), words))
            return true;
    return false;
}
