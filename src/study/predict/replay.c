#include "study/predict/replay.h"

#include "fit/scenario.h"

enum { MOST_LOADS = 3 };

static void add_to_load(tn_load_curve *load, double start, double finish, double cores)
{
    double from = start / load->end * TN_LOAD_STEPS;
    double to = finish / load->end * TN_LOAD_STEPS;
    for (size_t step = (size_t)fmax(0, from); step < TN_LOAD_STEPS && (double)step < to; step++)
        load->cores[step] += cores * (fmin(to, (double)step + 1) - fmax(from, (double)step));
}

typedef struct {
    tn_observer observer;
    const tn_graph *graph;
    tn_load_curve *load;
} load_observer;

static void observe(tn_observer *observer, const tn_record *record)
{
    const load_observer *own = (load_observer *)observer;
    own->load->end = record->makespan;
    for (tn_task_id task = 0; task < own->graph->tasks.count; task++)
        add_to_load(own->load, record->tasks[task].start, record->tasks[task].finish,
                    tn_profile_of(own->graph, task).cores);
}

static void draw_replay(tn_scenario *run, const char *name, tn_predict_outcome *outcome)
{
    load_observer own = {{observe}, &run->model.graph, &outcome->loads.at[outcome->loads.count++]};
    own.load->name = name;
    tn_replay(run, &own.observer);
}

static void draw_loads(tn_scenario *run, tn_predict_outcome *outcome)
{
    const tn_model *model = &run->model;
    const double *start = model->recorded.start;
    if (start) {
        tn_load_curve *load = &outcome->loads.at[outcome->loads.count++];
        *load = (tn_load_curve){.name = "recorded", .end = model->recorded.makespan};
        for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
            add_to_load(load, start[task], start[task] + tn_task_work(model, task),
                        tn_profile_of(&model->graph, task).cores);
    }
    draw_replay(run, "replay", outcome);
    run->model.machine.runtime = outcome->fit.overheads;
    draw_replay(run, "with fitted overheads", outcome);
}

tn_status tn_replay_record(const tn_model *job, bool draws, tn_arena *arena,
                           tn_predict_outcome *outcome, tn_error *err)
{
    outcome->replay = NAN;
    if (!job->recorded.tool || job->recorded.state == TN_RUN_UNDER_WAY)
        return TN_OK;
    tn_scenario run;
    tn_status status = tn_scenario_init(&run, job, err);
    if (status == TN_OK) {
        tn_restore_as_recorded(&run);
        status = tn_check_scenario(&run, err);
    }
    if (status == TN_OK) {
        outcome->replay = tn_replay(&run, NULL);
        if (draws && outcome->replay > 0 && job->recorded.makespan > 0 &&
            (outcome->loads.at = TN_ARRAY(arena, tn_load_curve, MOST_LOADS)))
            draw_loads(&run, outcome);
        status = run.arena.failed ? tn_no_memory(err) : TN_OK;
    }
    tn_scenario_free(&run);
    return status;
}
