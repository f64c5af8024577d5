/* One job between two places, for the compilers of programs and of streams. A token in `from`
 * starts it, and it ends with a token in `to` and all else as it was at first. Both use positive
 * priorities only, and need the processors of tn_add_cores. */
#ifndef TN_COMPILE_PROGRAM_H
#define TN_COMPILE_PROGRAM_H

#include "compile/builder.h"

typedef struct {
    tn_place_id from;
    tn_place_id to;
} tn_ends;

/* Adds the processors to an empty net, for tasks that hold a core, if the net can have so many
 * copies of each task. Place, dispatcher and host p are those of processor p. */
tn_status tn_add_cores(tn_builder *b, uint64_t copies, tn_error *err);

/* The copies of each task that tn_add_program makes. */
uint32_t tn_program_copies(const tn_model *model);

/* A program whose tasks take the first free processor. */
void tn_add_program(tn_builder *b, tn_ends span);

/* A program or a graph, on one core that the job already holds. */
void tn_add_serial_job(tn_builder *b, tn_processor_id on, tn_ends span);

#endif
