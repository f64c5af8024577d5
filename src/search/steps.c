#include "search/steps.h"

/* ---- Running a wave ---- */

typedef struct {
    const tn_lists *lists;
    const float *draws;
    float *finish;
    float *times;
} wave;

TN_INLINE float later(float a, float b)
{
    return a > b ? a : b;
}

TN_INLINE void wait_for(const wave *w, const tn_list_input *in, uint32_t count,
                        float *restrict ready, size_t width)
{
#pragma omp simd
    for (size_t lane = 0; lane < width; lane++)
        ready[lane] = 0;
    for (const tn_list_input *end = in + count; in < end; in++) {
        const float *sent = w->finish + in->slot * width;
        const float *draw = w->draws + in->row * width;
        float mean = in->mean;
#pragma omp simd
        for (size_t lane = 0; lane < width; lane++)
            ready[lane] = later(ready[lane], sent[lane] + mean * draw[lane]);
    }
}

/* The task takes the core that is free first, and the cores stay sorted by when they are free. */
TN_INLINE void take_core(float *restrict free_at, uint32_t cores, const float *restrict finish,
                         size_t width)
{
    memcpy(free_at, finish, width * sizeof *finish);
    for (uint32_t core = 1; core < cores; core++, free_at += width) {
#pragma omp simd
        for (size_t lane = 0; lane < width; lane++) {
            float a = free_at[lane];
            float b = free_at[width + lane];
            free_at[lane] = a < b ? a : b;
            free_at[width + lane] = later(a, b);
        }
    }
}

TN_INLINE void run_steps(const wave *w, size_t width)
{
    const tn_lists *l = w->lists;
    const tn_list_input *in = l->inputs;
    memset(l->cores, 0, l->row_count * width * sizeof *l->cores);
    for (const tn_list_step *s = l->steps + l->from, *end = l->steps + l->layout->tasks; s < end;
         s++) {
        _Alignas(64) float start[TN_WAVE];
        wait_for(w, in, s->inputs, start, width);
        in += s->inputs;
        float *rows = l->cores + s->rows.first * width;
        if (s->rows.count > 0) {
            const float *first_free = rows + (s->rows.count > 1) * width;
#pragma omp simd
            for (size_t lane = 0; lane < width; lane++)
                start[lane] = rows[lane] = later(start[lane], later(rows[lane], first_free[lane]));
        }
        float *finish = w->finish + s->slot * width;
        const float *draw = w->draws + s->row * width;
        float mean = s->mean;
#pragma omp simd
        for (size_t lane = 0; lane < width; lane++)
            finish[lane] = start[lane] + mean * draw[lane];
        if (s->rows.count > 1)
            take_core(rows + width, s->rows.count - 1, finish, width);
    }
    wait_for(w, in, l->ends, w->times, width);
}

TN_INLINE void run_wide(const wave *w)
{
    run_steps(w, TN_WAVE);
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run_wide, const wave);

static wave wave_at(const tn_lists *l, size_t index)
{
    const tn_draws *luck = &l->court->luck;
    size_t drawn = (l->judge.first_wave + index) % luck->waves;
    return (wave){l, luck->draws + drawn * luck->rows * luck->width,
                  l->finish + index * 2 * l->kept.tasks * luck->width, NULL};
}

tn_status tn_lists_time(tn_judge *judge, uint32_t index, float *times, tn_error *err)
{
    (void)err;
    const tn_lists *l = (const tn_lists *)judge;
    wave w = wave_at(l, index);
    w.times = times;
    if (l->court->luck.width == 1)
        run_steps(&w, 1);
    else
        variants[l->court->instructions](&w);
    return TN_OK;
}

/* ---- What a wave shows ---- */

static tn_task_id last_to_arrive(const wave *w, const tn_list_input *in, uint32_t count,
                                 uint32_t lane)
{
    size_t width = w->lists->court->luck.width;
    tn_task_id task = TN_NONE;
    float latest = -1;
    for (const tn_list_input *end = in + count; in < end; in++) {
        float time =
            w->finish[in->slot * width + lane] + in->mean * w->draws[in->row * width + lane];
        task = time > latest ? in->slot / 2 : task;
        latest = later(latest, time);
    }
    return task;
}

uint32_t tn_lists_critical_path(const tn_lists *lists, uint32_t lane, tn_task_id *path)
{
    wave w = wave_at(lists, 0);
    uint32_t length = 0;
    uint32_t position = lists->layout->tasks;
    for (uint32_t count = lists->ends; count > 0; count = lists->steps[position].inputs) {
        path[length] =
            last_to_arrive(&w, lists->inputs + lists->first_input[position], count, lane);
        position = lists->layout->position[path[length++]];
    }
    return length;
}

/* Rounding must not put it before a parent, or before the task ahead of it in its list. */
static double mean_start(const tn_lists *l, const wave *w, uint32_t position)
{
    size_t width = l->court->luck.width;
    const tn_list_step *s = &l->steps[position];
    double start = 0;
    for (size_t lane = 0; lane < width; lane++)
        start += w->finish[s->slot * width + lane] - s->mean * w->draws[s->row * width + lane];
    for (uint32_t i = l->first_input[position]; i < l->first_input[position + 1]; i++)
        start = tn_larger(start, l->start[l->inputs[i].slot / 2]);
    tn_task_id ahead = l->last[l->layout->processor[s->slot / 2]];
    return ahead == TN_NONE ? start : tn_larger(start, l->start[ahead]);
}

void tn_lists_sort(tn_lists *lists, tn_layout *sorted)
{
    const tn_layout *layout = lists->layout;
    wave w = wave_at(lists, 0);
    for (uint32_t position = 0; position < layout->tasks; position++) {
        tn_task_id task = layout->order[position];
        lists->start[task] = mean_start(lists, &w, position);
        lists->last[layout->processor[task]] = task;
        sorted->processor[task] = layout->processor[task];
        tn_heap_push(&lists->heap, position, lists->start[task]);
    }
    tn_lists_forget_last(lists);
    for (uint32_t position = 0; position < layout->tasks; position++)
        tn_layout_place(sorted, layout->order[tn_heap_pop(&lists->heap).item], position);
}
