#include "formats/nets/foreign_timing.h"

#include <stdio.h>
#include <string.h>

#include "base/number.h"

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static bool is_small(char c)
{
    return c >= 'a' && c <= 'z';
}

/* Words are runs of letters, and a capital after a small letter begins a new one. */
static const char *end_of_word(const char *text)
{
    while (is_capital(*text))
        text++;
    while (is_small(*text))
        text++;
    return text;
}

bool tn_names_timing(const char *name)
{
    static const char *const of_time[] = {
        "time",     "times",      "timed",        "timing",     "rate",      "delay",
        "duration", "latency",    "lambda",       "mean",       "interval",  "eft",
        "lft",      "stochastic", "distribution", "firingrate", "firingtime"};
    static const char *const of_other_things[] = {"x",       "y",        "unit",    "units",
                                                  "stamp",   "label",    "show",    "view",
                                                  "visible", "position", "created", "modified"};
    bool found = false;
    for (const char *end; *name; name = end > name ? end : name + 1) {
        char word[16];
        end = end_of_word(name);
        snprintf(word, sizeof word, "%.*s", (int)(end - name), name);
        if (tn_keyword_index(word, of_other_things, TN_LENGTH(of_other_things)) != TN_NONE)
            return false;
        found |= tn_keyword_index(word, of_time, TN_LENGTH(of_time)) != TN_NONE;
    }
    return found;
}

/* Editors write such a default on every transition of an untimed net. */
static bool says_nothing(const char *value)
{
    return !value[strspn(value, "0. \t\r\n")] || tn_same_keyword(value, "false") ||
           tn_same_keyword(value, "none");
}

typedef struct {
    tn_draft *draft;
    tn_xml *xml;
    const char *tool;
} search;

static tn_status refuse(const search *s, const char *subject)
{
    return tn_fail_at(
        s->draft->err, s->xml->where,
        "the tool '%s' gives timing ('%s') that cannot be read; --timing ignore reads "
        "the net without it, with every rate 1",
        s->tool, subject);
}

static tn_status check_value(const search *s, const char *subject, const char *value)
{
    if (!subject)
        return TN_OK;
    tn_field trimmed = tn_draft_trimmed(s->draft, value, strlen(value), TN_NOWHERE);
    return says_nothing(trimmed.text) ? TN_OK : refuse(s, subject);
}

/* Its own name, or that in <property key="..."> or the like, if it names timing. Otherwise NULL. */
static const char *subject_of(const search *s)
{
    const char *names[] = {s->xml->name, tn_draft_attribute(s->draft, s->xml, "key").text,
                           tn_draft_attribute(s->draft, s->xml, "name").text};
    for (size_t i = 0; i < TN_LENGTH(names); i++)
        if (names[i] && tn_names_timing(names[i]))
            return names[i];
    return NULL;
}

/* Without a text, the value may lie in the attributes of inner elements. */
static tn_status check_content(const search *s, const char *subject)
{
    const char *text;
    TN_TRY(tn_xml_text(s->xml, &text));
    bool is_blank = !*tn_skip_space(text);
    return is_blank && s->xml->inner_attributes > 0 ? refuse(s, subject)
                                                    : check_value(s, subject, text);
}

static tn_status check_element(const search *s)
{
    static const char *const descriptions[] = {"key", "name", "unit", "id"};
    tn_xml *xml = s->xml;
    if (tn_xml_is(xml, "graphics"))
        return TN_OK;
    const char *subject = subject_of(s);
    for (const tn_xml_attribute *a = xml->attributes; a < xml->attributes + xml->attribute_count;
         a++)
        if (tn_keyword_index(a->name, descriptions, TN_LENGTH(descriptions)) == TN_NONE)
            TN_TRY(check_value(s, tn_names_timing(a->name) ? a->name : subject, a->value));
    if (subject)
        return check_content(s, subject);
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);)
        TN_TRY(check_element(s));
    return xml->status;
}

tn_status tn_refuse_timing(tn_draft *draft, tn_xml *xml, const char *tool)
{
    return check_element(&(search){draft, xml, tool});
}
