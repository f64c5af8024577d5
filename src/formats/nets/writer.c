#include "formats/nets/writer.h"

#include <stdlib.h>
#include <string.h>

#include "formats/nets/words.h"

/* The words of GreatSPN's grammar, and its names for tokens, each between spaces. */
static const char reserved[] =
    " True False Infinite clock Act PROB_TA in CN Card Subclass All when ever Min Max Mod Pow Fract"
    " Factorial Abs Sin Cos Tan Asin Acos Atan Exp Log Sqrt Ceil Floor Round Binomial If FromList"
    " FromTable FromTimeTable Call FBA ordered unordered circular enum agent is and or not"
    " E A X F G U EX EF EG AX AF AG possibly impossibly invariantly en bounds deadlock ndeadlock"
    " initial has_deadlock quasi_liveness stable_marking liveness onesafe"
    " x I R Uniform Triangular Erlang TruncatedExp Pareto"
    " MUL DIV ADD SUB AND OR NOT HAT IMPLY BIIMPLY POSTINCR POSTDECR COMMA COLON SEMICOLON TWODOTS"
    " EQUAL NOT_EQUAL LESS GREATER LESS_EQ GREATER_EQ SHARP TRUE FALSE INFINITY CLOCK ACT CONTAINS"
    " WHITESPACES ID INT REAL ";

static bool is_reserved(const char *name)
{
    size_t length = strlen(name);
    for (const char *word = reserved + 1; *word; word = strchr(word, ' ') + 1)
        if (strncmp(word, name, length) == 0 && word[length] == ' ')
            return true;
    return false;
}

char *tn_plain_name(const char *text, const char *suffix)
{
    char *name;
    bool needs_prefix = !*text || tn_is_digit(*text) || is_reserved(text);
    if (asprintf(&name, "%s%s%s", needs_prefix ? "_" : "", text, suffix) < 0)
        return NULL;
    for (char *c = name; *c; c++)
        if (!tn_is_ascii_word_character(*c))
            *c = '_';
    return name;
}

/* A changed name must not take one that a later node can keep. */
static bool is_free(const tn_net_writer *writer, const char *id, const char *name)
{
    return tn_names_find(&writer->ids, id) == TN_NONE &&
           (strcmp(id, name) == 0 ||
            (tn_names_find(&writer->net->place_names, id) == TN_NONE &&
             tn_names_find(&writer->net->transition_names, id) == TN_NONE));
}

static bool add_id(tn_net_writer *writer, const char *name)
{
    char *id = tn_plain_name(name, "");
    for (size_t number = writer->ids.list.count; id && !is_free(writer, id, name); number++) {
        char suffix[32];
        snprintf(suffix, sizeof suffix, "_%zu", number);
        free(id);
        id = tn_plain_name(name, suffix);
    }
    bool added = id && tn_names_add(&writer->ids, id) != TN_NONE;
    free(id);
    return added;
}

tn_status tn_net_writer_open(tn_net_writer *writer)
{
    const tn_net *net = writer->net;
    if (net->place_names.list.count != net->places.count ||
        net->transition_names.list.count != net->transitions.count)
        return tn_fail(writer->err, TN_EINPUT, "a net without names cannot be written");
    writer->printer.places = &net->place_names;
    bool added = true;
    for (tn_place_id id = 0; added && id < net->places.count; id++)
        added = add_id(writer, tn_place_name(net, id));
    for (tn_transition_id id = 0; added && id < net->transitions.count; id++)
        added = add_id(writer, tn_transition_name(net, id));
    return added ? TN_OK : tn_no_memory(writer->err);
}

tn_status tn_net_writer_close(tn_net_writer *writer, tn_status status)
{
    if (writer->printer.failed)
        status = tn_no_memory(writer->err);
    if (status == TN_OK && ferror(writer->stream))
        status = tn_fail(writer->err, TN_EIO, "the net could not be written");
    tn_printer_free(&writer->printer);
    tn_names_free(&writer->ids);
    return status;
}

const char *tn_value_text(tn_net_writer *writer, tn_expr_id expr, double constant, tn_syntax syntax)
{
    tn_op number = tn_number_op(constant);
    return tn_print(&writer->printer,
                    expr == TN_NONE ? &(tn_expr){&number, 1} : &writer->net->exprs.at[expr],
                    syntax);
}
