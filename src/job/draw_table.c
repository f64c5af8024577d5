#include "job/draw_table.h"

#include "job/sampler.h"

enum { MOST_DRAWS = 1 << 23 };

static bool has_random_law(const tn_graph *graph, tn_task_id task)
{
    tn_list laws = graph->tasks.at[task].laws;
    for (uint32_t i = 0; i < laws.count; i++)
        if (graph->laws.at[laws.first + i].family != TN_DETERMINISTIC)
            return true;
    return false;
}

static bool transfers_are_random(const tn_model *model)
{
    tn_network_kind kind = model->machine.network.kind;
    return kind != TN_NETWORK_NONE && kind != TN_NETWORK_BUS &&
           tn_model_transfer_law(model).family != TN_DETERMINISTIC;
}

bool tn_has_random_times(const tn_model *model)
{
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        if (has_random_law(&model->graph, task))
            return true;
    return transfers_are_random(model) ||
           tn_features_of(model, model->graph.dispatch) &
               (TN_WITH_VISITS | TN_WITH_RETRIES | TN_WITH_SLOWDOWNS);
}

static bool has_rows(const tn_job *job, tn_task_id task)
{
    const tn_job_task *t = &job->tasks[task];
    return has_random_law(job->graph, task) || t->fail > 0 || t->slowdown != TN_NONE ||
           t->elapsed > 0;
}

static void number_rows(tn_draw_table *table, const tn_job *job)
{
    table->rows = TN_ROW_OF_ONES + 1;
    for (tn_task_id task = 0; task < job->task_count; task++) {
        if (has_rows(job, task)) {
            table->first_row[task] = table->rows;
            table->rows += job->graph->tasks.at[task].laws.count;
        }
    }
    for (tn_edge_id edge = 0; edge < job->edge_count && transfers_are_random(job->model); edge++)
        table->first_row[job->task_count + edge] = table->rows++;
}

/* What is left of a running task is no multiple of its mean, but only on a `bus` can that mean
 * change. */
static void draw_row(const tn_sampler *sampler, tn_activity_id activity, const tn_law *law,
                     double *row)
{
    const tn_job *job = sampler->job;
    bool is_running = activity < job->task_count && job->tasks[activity].elapsed > 0;
    double mean = is_running && job->timers[activity].mean > 0 ? job->timers[activity].mean : 1;
    for (size_t lane = 0; lane < sampler->lanes; lane++)
        row[lane] = tn_sample_one(sampler, lane, activity, (tn_timer){mean, law}) / mean;
}

static void draw_wave(const tn_draw_table *table, tn_sampler *sampler, size_t wave)
{
    const tn_job *job = sampler->job;
    size_t width = table->width;
    double *draws = table->draws + wave * table->rows * width;
    tn_sampler_begin(sampler, wave * width, width);
    for (size_t lane = 0; lane < width; lane++)
        draws[lane] = 1;
    for (tn_task_id task = 0; task < job->task_count; task++) {
        size_t row = table->first_row[task];
        for (uint32_t on = 0; row != TN_ROW_OF_ONES && on < job->graph->tasks.at[task].laws.count;
             on++)
            draw_row(sampler, task, tn_task_law(job->model, task, on), draws + (row + on) * width);
    }
    for (tn_activity_id id = job->task_count; id < job->task_count + job->edge_count; id++)
        if (table->first_row[id] != TN_ROW_OF_ONES)
            draw_row(sampler, id, job->timers[id].law, draws + table->first_row[id] * width);
}

tn_draw_table tn_draw_table_create(const tn_job *job, uint64_t seed, uint32_t most_waves,
                                   tn_arena *arena)
{
    tn_draw_table table = {
        .width = 1,
        .waves = 1,
        .first_row = TN_ARRAY(arena, uint32_t, (size_t)job->task_count + job->edge_count)};
    tn_sampler sampler = tn_sampler_create(job, seed, false, arena);
    if (arena->failed)
        return table;
    number_rows(&table, job);
    if (tn_has_random_times(job->model)) {
        uint32_t fit = 1 + MOST_DRAWS / TN_LANES / table.rows;
        table.width = TN_LANES;
        table.waves = fit < most_waves ? fit : most_waves;
    }
    table.draws = TN_ARRAY(arena, double, (size_t)table.waves *table.rows *table.width);
    for (size_t wave = 0; table.draws && wave < table.waves; wave++)
        draw_wave(&table, &sampler, wave);
    return table;
}
