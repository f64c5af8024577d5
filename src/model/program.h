/* A structured program, after Kuehn, section 2.2. Its tasks are those of the model's graph, in the
 * order of the file. */
#ifndef TN_MODEL_PROGRAM_H
#define TN_MODEL_PROGRAM_H

#include "model/model.h"

enum { TN_MAX_NESTING = 100, TN_MAX_ROUNDS = 1000000000 };

typedef enum {
    TN_PART_TASK,
    TN_PART_SERIES,
    TN_PART_PARALLEL,
    TN_PART_RACE,
    TN_PART_CHOICE,
    TN_PART_LOOP /* its members are a series */
} tn_part_kind;

typedef struct tn_part tn_part;

struct tn_part {
    tn_part_kind kind;
    tn_task_id task;
    uint32_t times;     /* of a loop: its rounds, or 0 if `again` decides */
    double again;       /* of a loop: the probability of another round */
    double probability; /* of a member of a choice */
    uint32_t width;     /* the most tasks that can be ready at once */
    uint32_t member_count;
    tn_part *members; /* the first; all but a task have one */
    tn_part *next;
};

struct tn_program {
    tn_part whole; /* a series */
};

static inline bool tn_part_forks(const tn_part *part)
{
    return part->kind == TN_PART_PARALLEL || part->kind == TN_PART_RACE;
}

/* Sets `width` and `member_count`, once the members have theirs. */
void tn_part_finish(tn_part *part);

/* Whether each job can have one core to itself. The error gives the cause alone. */
tn_status tn_check_serial_mode(const tn_model *model, tn_error *err);

#endif
