#include "stats/strata.h"

tn_rng_key tn_rng_key_of(uint64_t seed, uint64_t replication, bool stratified)
{
    uint64_t group_key = tn_replication_key(~seed, replication / TN_STRATA) | 1;
    return (tn_rng_key){tn_replication_key(seed, replication), stratified ? group_key : 0,
                        (uint32_t)(replication % TN_STRATA)};
}

/* In the field of 32 elements, modulo x^5 + x^2 + 1. */
static uint32_t field_product(uint32_t a, uint32_t b)
{
    uint32_t product = 0;
    for (int bit = TN_STRATUM_BITS - 1; bit >= 0; bit--) {
        product = product << 1 ^ (product >> (TN_STRATUM_BITS - 1)) * 0x25;
        product ^= a * (b >> bit & 1);
    }
    return product;
}

tn_rng tn_keyed_stream(tn_rng_key key, uint64_t activity)
{
    tn_rng rng = tn_rng_stream(key.replication, activity);
    if (key.group) {
        /* A random a x member + b takes any two members to any two strata alike. That is all that
         * a variance sees of a random permutation. */
        uint64_t bits = tn_rng_stream(key.group, activity).state;
        uint32_t a = 1 + (uint32_t)(bits >> 32) % (TN_STRATA - 1);
        rng.stratum = 1 + (field_product(a, key.member) ^ (uint32_t)bits % TN_STRATA);
    }
    return rng;
}
