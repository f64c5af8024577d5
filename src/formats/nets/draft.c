#include "formats/nets/draft.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

tn_field tn_draft_trimmed(tn_draft *draft, const char *text, size_t length, tn_where where)
{
    for (; length > 0 && tn_is_space(*text); length--)
        text++;
    while (length > 0 && tn_is_space(text[length - 1]))
        length--;
    char *copy = TN_ARRAY(&draft->arena, char, length + 1);
    return (tn_field){copy ? memcpy(copy, text, length) : "", where};
}

tn_field tn_draft_format(tn_draft *draft, tn_where where, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = tn_arena_vformat(&draft->arena, format, arguments);
    va_end(arguments);
    return (tn_field){text ? text : "", where};
}

tn_field tn_draft_attribute(tn_draft *draft, const tn_xml *xml, const char *name)
{
    const char *text = tn_xml_get(xml, name);
    if (!text || !*tn_skip_space(text))
        return (tn_field){NULL, xml->where};
    return tn_draft_trimmed(draft, text, strlen(text), xml->where);
}

tn_status tn_draft_require(tn_draft *draft, const tn_xml *xml, const char *name, tn_field *field)
{
    const char *text;
    TN_TRY(tn_xml_require(xml, name, &text));
    *field = tn_draft_attribute(draft, xml, name);
    if (!field->text)
        return tn_fail_at(draft->err, xml->where, "the attribute '%s' is empty", name);
    return TN_OK;
}

tn_status tn_draft_keyword(tn_draft *draft, tn_field field, const char *what,
                           const char *const *keywords, size_t count, uint32_t *index)
{
    if (field.text && (*index = tn_keyword_index(field.text, keywords, count)) == TN_NONE)
        return tn_fail_at(draft->err, field.where, "%s '%s' is not supported: use %s", what,
                          field.text, tn_keyword_choices(keywords, count).text);
    return TN_OK;
}

tn_status tn_draft_flag(tn_draft *draft, tn_field field, const char *what, bool *flag)
{
    static const char *const truths[] = {"false", "true"};
    uint32_t index = *flag;
    TN_TRY(tn_draft_keyword(draft, field, what, truths, TN_LENGTH(truths), &index));
    *flag = index;
    return TN_OK;
}

void tn_draft_free(tn_draft *draft)
{
    free(draft->parameters.at);
    free(draft->places.at);
    free(draft->transitions.at);
    free(draft->arcs.at);
    free(draft->references.at);
    free(draft->samples.at);
    free(draft->slowdowns.at);
    free(draft->hosts.at);
    free(draft->dispatchers.at);
    free(draft->measures.at);
    tn_arena_free(&draft->arena);
}
