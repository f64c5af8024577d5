/* 64-bit hashes, by which processes tell that they hold the same data. Each function extends a
 * fingerprint, which starts as 0. They catch accidents, and are not cryptographic. */
#ifndef TN_NET_FINGERPRINT_H
#define TN_NET_FINGERPRINT_H

#include "net/net.h"

uint64_t tn_fingerprint_word(uint64_t fingerprint, uint64_t word);
uint64_t tn_fingerprint_text(uint64_t fingerprint, const char *text);

/* Of all that decides how a finished net runs, and so not of its names. O(net). */
uint64_t tn_fingerprint_net(uint64_t fingerprint, const tn_net *net);

#endif
