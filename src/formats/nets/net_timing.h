/* How to take the times that another tool wrote into a PNML file. */
#ifndef TN_FORMATS_NETS_NET_TIMING_H
#define TN_FORMATS_NETS_NET_TIMING_H

typedef enum {
    TN_TIMING_AS_SUGGESTED, /* by the file */
    TN_TIMING_PROM,
    TN_TIMING_PM4PY,
    TN_TIMING_IGNORED
} tn_net_timing;

#endif
