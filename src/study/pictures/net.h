/* The net of a page. */
#ifndef TN_STUDY_PICTURES_NET_H
#define TN_STUDY_PICTURES_NET_H

#include "report/pictures.h"

/* A net is drawn if it has no more places and transitions than this, together. */
enum { TN_MOST_DRAWN_NET = 60 };

/* Whether its net may be that small, and so is worth the names that a drawing needs. */
static inline bool tn_may_draw_net(const tn_model *model)
{
    return model->graph.tasks.count <= TN_MOST_DRAWN_NET;
}

/* It has no nodes for a net that is large or has no names. May set arena->failed. */
tn_diagram tn_net_diagram(const tn_net *net, tn_arena *arena);

#endif
