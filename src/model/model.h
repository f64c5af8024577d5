/* What the user described: a machine and a workload. */
#ifndef TN_MODEL_MODEL_H
#define TN_MODEL_MODEL_H

#include <math.h>

#include "base/expr.h"
#include "base/time_units.h"
#include "model/graph.h"
#include "model/machine.h"
#include "model/recorded_run.h"
#include "model/workload.h"
#include "net/net.h"

/* Squares of times, summed over any run, must stay finite. */
#define TN_LONGEST_TIME 1e100

typedef enum { TN_MODE_PARALLEL, TN_MODE_SERIAL, TN_MODES } tn_mode;

extern const char *const tn_mode_names[TN_MODES];

/* They make a graph or a program into a stream of jobs. */
typedef struct {
    double rate; /* 0 for one job */
    tn_law law;  /* of the time between arrivals */
    tn_mode mode;
} tn_arrivals;

/* How far a task of a job under way has come. A time that is yet to come is NaN. */
typedef struct {
    double start;
    double finish;
    tn_processor_id on; /* of one that is running; otherwise it may be TN_NONE */
} tn_task_progress;

/* Parents of a task that has started have finished, and those that are running fit together. */
typedef struct {
    double now;
    tn_task_progress *tasks; /* [tasks], in the model's arena; NULL for a job that has not begun */
} tn_progress;

/* What a column of a table was taken for. */
typedef struct {
    const char *meaning; /* such as "time" */
    const char *heading;
} tn_used_column;

typedef struct tn_program tn_program;
typedef struct tn_types tn_types;
typedef struct tn_chains tn_chains;
typedef struct tn_model tn_model;

struct tn_model {
    const char *file;                   /* for messages */
    TN_VECTOR(const char *) companions; /* other files that it led to; no output may replace one */
    const char *name;                   /* the file's own name for the model; may be NULL */
    const char *format;                 /* such as "WfFormat 1.5" */
    uint64_t fingerprint;               /* of the file's text */
    tn_unit unit;                       /* of all its times */
    tn_working_time working_time;
    const tn_used_column *columns; /* of a table; in the arena */
    size_t column_count;
    tn_parameters parameters; /* with the values that were used */
    tn_machine machine;
    tn_workload workload; /* says which of the following it has; they live in its arenas */
    tn_graph graph;       /* a program and types keep the names and times of their tasks here too */
    tn_program *program;
    tn_types *types;
    tn_chains *chains;
    tn_arrivals arrivals;
    tn_progress progress;
    tn_recorded_run recorded;
    tn_net *net; /* of a file that holds a net and no more; the machine and graph are then empty */
    tn_arena arena;
};

/* Where each task runs, and which of two ready tasks goes first. */
typedef struct {
    tn_processor_id *processor; /* [tasks] */
    double *priority;           /* [tasks]; the larger wins, then the earlier task */
} tn_allocation;

/* Sets arena->failed if memory runs out. */
tn_allocation tn_allocation_create(size_t tasks, tn_arena *arena);

/* An empty model with exponential times. Release it with tn_model_free, even after a failure. */
tn_status tn_model_init(tn_model *model, const char *file, tn_error *err);
void tn_model_free(tn_model *model);

/* Its own name, or else that of its file. */
const char *tn_model_name(const tn_model *model);

static inline bool tn_model_has(const tn_model *model, tn_trait trait)
{
    return tn_workload_has(model->workload, trait);
}

/* Such as "a task graph". */
static inline const char *tn_model_description(const tn_model *model)
{
    return tn_workloads[model->workload].description;
}

/* Whether it is one job that ends, rather than a system that runs on. */
static inline bool tn_has_one_job(const tn_model *model)
{
    return tn_model_has(model, TN_HAS_JOB) && model->arrivals.rate == 0;
}

static inline bool tn_has_started(const tn_model *model, tn_task_id task)
{
    return model->progress.tasks && !isnan(model->progress.tasks[task].start);
}

static inline bool tn_has_finished(const tn_model *model, tn_task_id task)
{
    return model->progress.tasks && !isnan(model->progress.tasks[task].finish);
}

/* A task's mean time at a processor itself. */
static inline double tn_task_demand(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    tn_list means = model->graph.tasks.at[task].means;
    if (means.count > 1)
        return model->graph.means.at[means.first + on];
    return model->graph.means.at[means.first] / model->machine.processors.at[on].speed;
}

/* A task's mean time on a processor, with the resources that it visits but without waiting. */
static inline double tn_task_mean(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    return tn_task_demand(model, task, on) + model->graph.tasks.at[task].away;
}

static inline const tn_law *tn_task_law(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    tn_list laws = model->graph.tasks.at[task].laws;
    return &model->graph.laws.at[laws.first + (laws.count > 1 ? on : 0)];
}

/* The mean time of an edge's transfer, alone on the network. */
static inline double tn_transfer_mean(const tn_model *model, const tn_edge *edge,
                                      tn_processor_id from, tn_processor_id to)
{
    return tn_transfer_time(&model->machine, from, to, edge->packets);
}

/* How long, on average, a task holds its core when each task t is on processor on[t]: on a `bus`,
 * its transfers count too. */
double tn_task_occupation(const tn_model *model, const tn_processor_id *on, tn_task_id task);

/* A task's mean at speed 1; where it has one for each processor, their average. */
double tn_task_work(const tn_model *model, tn_task_id task);

/* Whether its file gives no time for any task that takes some. */
bool tn_lacks_times(const tn_model *model);

/* Whether a task's time has the same distribution on two processors. */
bool tn_runs_alike(const tn_model *model, tn_task_id task, tn_processor_id a, tn_processor_id b);

/* The network's own law; else exponential where the graph's is; else constant. */
tn_law tn_model_transfer_law(const tn_model *model);

typedef struct {
    const char *name;
    uint32_t size;
} tn_pool_size;

/* What a user changes from outside the file. Start from {0}: nothing. */
typedef struct {
    size_t processors;    /* a new machine of this many, or 0 */
    const double *speeds; /* [processors], or NULL for speed 1 */
    uint32_t cores;       /* one processor with this many, or 0 */
    double memory;        /* of each processor, or 0 */
    struct {
        const tn_pool_size *at; /* of two with one name, the later holds */
        size_t count;
    } pools;
    bool has_latency;
    double latency;
    bool stages; /* tasks also take the time to move their external bytes */
    bool has_network;
    tn_network_kind network;
    double bandwidth; /* bytes in a unit of time, or 0 */
    bool has_dispatch;
    tn_dispatch dispatch;
    bool has_law;
    tn_law law;
    bool has_mode;
    tn_mode mode;
} tn_changes;

/* Empties the machine of processors and links, for so many others. If that is another number, it
 * forgets the allocation too, and fails if tasks have a time for each processor. */
tn_status tn_model_drop_processors(tn_model *model, size_t count, const tn_listener *listener,
                                   tn_error *err);

/* Applies the changes to a model that a reader has finished, gives a model without processors one
 * for each task, and checks the whole. Call it once. */
tn_status tn_model_complete(tn_model *model, const tn_changes *changes, const tn_listener *listener,
                            tn_error *err);

#endif
