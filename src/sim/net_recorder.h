/* Reports the firings of a job's net to a recorder, whose stores are the net's places. */
#ifndef TN_SIM_NET_RECORDER_H
#define TN_SIM_NET_RECORDER_H

#include "compile/compile.h"

typedef struct {
    tn_recorder recorder;
    const tn_compiled *compiled;
    tn_event_id *began; /* [transitions] */
} tn_net_recorder;

/* Sets arena->failed if memory runs out. Release `recorder` with tn_recorder_free. */
void tn_net_recorder_init(tn_net_recorder *r, const tn_compiled *compiled, tn_arena *arena);

/* A timed transition has become enabled. In a job's net it stays so until it fires. */
void tn_record_beginning(tn_net_recorder *r, tn_transition_id id);

/* `marking` is that after the firing. */
void tn_record_firing(tn_net_recorder *r, tn_transition_id id, const tn_tokens *marking);

#endif
