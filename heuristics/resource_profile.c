/* A profile is a step function. Its steps lie in sorted blocks, so that a small one is a plain
 * array, and an insertion into a large one moves little. */
#include "heuristics/resource_profile.h"

#include "stats/instant.h"

enum {
    BLOCK = 64,
    PATIENCE = 512,               /* the steps that a search passes before it skips ahead */
    CLASSES_FOR_A_PROCESSOR = 256 /* of like tasks; each walks a whole profile at most once */
};

typedef struct block {
    struct block *next;
    uint32_t count;
    int32_t free[BLOCK];
    double from[BLOCK];
} block;

typedef struct tn_resource_profile {
    block **blocks; /* those past `count` are spare, or NULL */
    uint32_t count; /* 0 for a pool that never holds a task up */
    uint32_t capacity;
    int32_t size;
    double last_start; /* in order; of the launcher, when it is free */
} profile;

typedef struct {
    block *in;
    uint32_t at;
} step;

/* ---- One profile ---- */

static bool advance(step *s)
{
    if (s->at + 1 < s->in->count)
        s->at++;
    else if (s->in->next)
        *s = (step){s->in->next, 0};
    else
        return false;
    return true;
}

static uint32_t block_at(const profile *p, double time)
{
    uint32_t index = 0;
    for (uint32_t count = p->count; count > 1; count -= count / 2)
        index += p->blocks[index + count / 2]->from[0] <= time ? count / 2 : 0;
    return index;
}

/* From the end of the block, where most searches are. */
static step step_at(const profile *p, double time)
{
    time = tn_end_of_instant(time);
    block *in = p->blocks[block_at(p, time)];
    uint32_t at = in->count - 1;
    while (in->from[at] > time)
        at--;
    return (step){in, at};
}

/* Puts an empty block at an index. NULL if memory runs out. */
static block *add_block(profile *p, uint32_t index, tn_arena *arena)
{
    if (p->count == p->capacity) {
        block **longer = TN_ARRAY(arena, block *, 2 * p->capacity + 1);
        if (!longer)
            return NULL;
        for (uint32_t i = 0; i < p->count; i++)
            longer[i] = p->blocks[i];
        p->blocks = longer;
        p->capacity = 2 * p->capacity + 1;
    }
    block *added = p->blocks[p->count] ? p->blocks[p->count] : TN_ARRAY(arena, block, 1);
    if (!added)
        return NULL;
    memmove(p->blocks + index + 1, p->blocks + index, (p->count++ - index) * sizeof(block *));
    return p->blocks[index] = added;
}

/* Keeps room in a block for the two steps of a reservation. */
static void split_if_full(profile *p, block *full, tn_arena *arena)
{
    if (full->count + 2 <= BLOCK)
        return;
    block *added = add_block(p, block_at(p, full->from[0]) + 1, arena);
    if (!added)
        return;
    added->next = full->next;
    added->count = full->count - BLOCK / 2;
    full->next = added;
    full->count = BLOCK / 2;
    memcpy(added->free, full->free + BLOCK / 2, sizeof added->free / 2);
    memcpy(added->from, full->from + BLOCK / 2, sizeof added->from / 2);
}

/* Divides a step at a time within it. False if that is its beginning. */
static bool divide(step s, double time)
{
    if (!tn_is_earlier(s.in->from[s.at], time))
        return false;
    for (uint32_t i = s.in->count++; i > s.at; i--) {
        s.in->free[i] = s.in->free[i - 1];
        s.in->from[i] = s.in->from[i - 1];
    }
    s.in->from[s.at + 1] = time;
    return true;
}

static void take(profile *p, uint32_t amount, double start, double duration, tn_arena *arena)
{
    if (p->count == 0 || duration == 0 || arena->failed)
        return;
    step first = step_at(p, start);
    first.at += divide(first, start);
    step last = first;
    double end = tn_end_of_instant(start + duration);
    for (step next = first; advance(&next) && next.in->from[next.at] <= end; last = next)
        last.in->free[last.at] -= (int32_t)amount;
    if (divide(last, start + duration))
        last.in->free[last.at] -= (int32_t)amount;
    split_if_full(p, first.in, arena);
    split_if_full(p, last.in, arena);
}

/* The first start with room. If it runs out of patience, a time before which there is none. */
static double find_room(const profile *p, uint32_t amount, double start, double duration,
                        int64_t *patience)
{
    if (p->count == 0)
        return start;
    step s = step_at(p, start);
    for (int64_t left = *patience - 1;; left--) {
        bool lacks = s.in->free[s.at] < (int32_t)amount;
        if (!advance(&s))
            return start;
        if (lacks) {
            start = s.in->from[s.at];
            *patience = left;
        }
        if (lacks ? left <= 0 : !tn_is_earlier(s.in->from[s.at], start + duration))
            return start;
    }
}

/* ---- All of a job's ---- */

static profile *launcher_of(const tn_resource_profiles *profiles)
{
    return &profiles->of[profiles->job->pool_count];
}

/* The demand on a processor changes as tasks move. */
static bool may_hold_up(const tn_job *job, const tn_pool *pool)
{
    bool is_local = pool->kind == TN_POOL_CORES || pool->kind == TN_POOL_MEMORY;
    return tn_is_contended(pool) ||
           (is_local && job->processor_count > 1 && !job->model->machine.unlimited);
}

tn_resource_profiles tn_resource_profiles_create(const tn_job *job, tn_arena *arena)
{
    size_t processors = job->model->machine.unlimited ? 1 : job->processor_count;
    size_t classes = CLASSES_FOR_A_PROCESSOR * processors;
    classes = classes < job->task_count ? classes : job->task_count;
    tn_resource_profiles profiles = {job, TN_ARRAY(arena, profile, job->pool_count + 1),
                                     TN_ARRAY(arena, double, classes), (uint32_t)classes, arena};
    for (uint32_t id = 0; id <= job->pool_count && !arena->failed; id++) {
        bool is_launcher = id == job->pool_count;
        profiles.of[id].size = is_launcher ? 1 : (int32_t)job->pools[id].size;
        if (is_launcher ? job->features & TN_WITH_LAUNCHER : may_hold_up(job, &job->pools[id]))
            add_block(&profiles.of[id], 0, arena);
    }
    if (!arena->failed)
        tn_resource_profiles_clear(&profiles);
    return profiles;
}

void tn_resource_profiles_clear(tn_resource_profiles *profiles)
{
    memset(profiles->resume_at, 0, profiles->classes * sizeof *profiles->resume_at);
    for (profile *p = profiles->of; p <= launcher_of(profiles); p++) {
        p->last_start = 0;
        if (p->count == 0)
            continue;
        block *first = p->blocks[0];
        p->count = first->count = 1;
        first->next = NULL;
        first->free[0] = p->size;
    }
}

/* Goes round the pools until all have room from one start, or its patience is at an end. */
static double find_common_room(const tn_resource_profiles *profiles, tn_task_id task, double start,
                               double duration, int64_t *patience)
{
    const tn_job_task *t = &profiles->job->tasks[task];
    const tn_need *needs = profiles->job->needs + t->needs.first;
    uint32_t count = t->needs.count + (t->launch > 0);
    for (uint32_t i = 0, agreed = 0; agreed<count && * patience> 0;) {
        double room = i < t->needs.count
                          ? find_room(&profiles->of[needs[i].pool], needs[i].amount, start,
                                      duration, patience)
                          : find_room(launcher_of(profiles), 1, start, t->launch, patience);
        agreed = room > start ? 1 : agreed + 1;
        start = room;
        i = i + 1 < count ? i + 1 : 0;
    }
    return start;
}

/* Tasks are alike if their needs and durations are within a factor of two. */
static uint32_t class_of(const tn_resource_profiles *profiles, tn_task_id task, double duration)
{
    uint64_t key = (uint64_t)(duration > 0 ? ilogb(duration) : 0);
    TN_EACH_NEED (need, profiles->job, task)
        key = tn_mix(key) + ((uint64_t)need->pool << 8) + (uint64_t)__builtin_clz(need->amount);
    return (uint32_t)(tn_mix(key) % profiles->classes);
}

double tn_first_fit(const tn_resource_profiles *profiles, tn_task_id task, double ready,
                    double duration)
{
    int64_t patience = PATIENCE;
    double start = find_common_room(profiles, task, ready, duration, &patience);
    if (patience > 0)
        return start;
    double *resume_at = &profiles->resume_at[class_of(profiles, task, duration)];
    patience = INT64_MAX;
    start = tn_larger(start, *resume_at);
    return *resume_at = find_common_room(profiles, task, start, duration, &patience);
}

static void take_needs(tn_resource_profiles *profiles, tn_task_id task, double start,
                       double duration)
{
    TN_EACH_NEED (need, profiles->job, task)
        take(&profiles->of[need->pool], need->amount, start, duration, profiles->arena);
}

void tn_reserve(tn_resource_profiles *profiles, tn_task_id task, double start, double duration)
{
    take_needs(profiles, task, start, duration);
    take(launcher_of(profiles), 1, start, profiles->job->tasks[task].launch, profiles->arena);
}

/* From its last start on, a pool only gets freer. */
tn_reservation tn_reserve_in_order(tn_resource_profiles *profiles, tn_task_id task, double ready,
                                   double duration)
{
    const tn_job *job = profiles->job;
    double start = ready;
    TN_EACH_NEED (need, job, task) {
        const profile *p = &profiles->of[need->pool];
        start =
            find_room(p, need->amount, tn_larger(start, p->last_start), 0, &(int64_t){INT64_MAX});
    }
    TN_EACH_NEED (need, job, task)
        profiles->of[need->pool].last_start = start;
    double launched = start;
    if (job->tasks[task].launch > 0) {
        launched = tn_larger(start, launcher_of(profiles)->last_start);
        launcher_of(profiles)->last_start = launched + job->tasks[task].launch;
    }
    take_needs(profiles, task, start, launched - start + duration);
    return (tn_reservation){start, launched + duration};
}
