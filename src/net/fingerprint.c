#include "net/fingerprint.h"

#include <string.h>

/* Structs go in member by member, because their padding may hold anything. */
#define WORDS(fingerprint, ...) \
    add_words(fingerprint, (uint64_t[]){__VA_ARGS__}, TN_LENGTH(((uint64_t[]){__VA_ARGS__})))

uint64_t tn_fingerprint_word(uint64_t fingerprint, uint64_t word)
{
    return tn_mix(fingerprint + 1) ^ word;
}

uint64_t tn_fingerprint_text(uint64_t fingerprint, const char *text)
{
    size_t size = strlen(text);
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, text + at, size - at < sizeof word ? size - at : sizeof word);
        fingerprint = tn_fingerprint_word(fingerprint, word);
    }
    return tn_fingerprint_word(fingerprint, size);
}

static uint64_t add_words(uint64_t fingerprint, const uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fingerprint = tn_fingerprint_word(fingerprint, words[i]);
    return fingerprint;
}

static uint64_t bits(double number)
{
    uint64_t word;
    memcpy(&word, &number, sizeof word);
    return word;
}

static uint64_t add_laws(uint64_t f, const tn_law *laws, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const tn_law *law = &laws[i];
        f = WORDS(f, law->family, bits(law->cv), bits(law->shape), bits(law->scale));
        for (size_t value = 0; value < law->value_count; value++)
            f = WORDS(f, bits(law->values[value]));
    }
    return WORDS(f, count);
}

static uint64_t add_expr(uint64_t f, tn_expr expr)
{
    for (size_t i = 0; i < expr.count; i++)
        f = WORDS(f, expr.ops[i].code, expr.ops[i].place, bits(expr.ops[i].number));
    return WORDS(f, expr.count);
}

static uint64_t add_transition(uint64_t f, const tn_net *net, tn_transition_id id)
{
    const tn_transition *t = &net->transitions.at[id];
    f = WORDS(f, bits(t->mean), bits(t->rate), bits(t->elapsed), t->rate_expr, t->guard, t->law,
              t->slowdown, t->servers, t->activity, (uint64_t)t->priority, t->dispatcher, t->rank,
              t->behind, t->joins, t->host, t->destination, t->immediate, t->keeps_age, t->on_bus);
    for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
        tn_arcs arcs = tn_net_arcs(net, id, kind);
        for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++)
            f = WORDS(f, kind, arc->place, (uint64_t)arc->weight, arc->expr);
    }
    return f;
}

static uint64_t add_machine(uint64_t f, const tn_net *net)
{
    for (size_t i = 0; i < net->dispatchers.count; i++) {
        tn_dispatcher dispatcher = net->dispatchers.at[i];
        f = WORDS(f, dispatcher.cores, dispatcher.head, dispatcher.tail, dispatcher.passing);
    }
    for (size_t i = 0; i < net->hosts.count; i++)
        f = WORDS(f, bits(net->hosts.at[i].speed), net->hosts.at[i].cores, net->hosts.at[i].shared);
    return WORDS(f, net->platform ? net->platform->fingerprint : 0);
}

uint64_t tn_fingerprint_net(uint64_t fingerprint, const tn_net *net)
{
    uint64_t f = WORDS(fingerprint, net->places.count, net->transitions.count, net->ends_first);
    for (size_t i = 0; i < net->places.count; i++)
        f = WORDS(f, (uint64_t)net->places.at[i].initial, (uint64_t)net->places.at[i].capacity);
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        f = add_transition(f, net, id);
    for (size_t i = 0; i < net->exprs.count; i++)
        f = add_expr(f, net->exprs.at[i]);
    f = add_laws(f, net->laws.at, net->laws.count);
    return add_machine(add_laws(f, net->slowdowns.at, net->slowdowns.count), net);
}
