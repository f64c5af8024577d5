/* Elements and the values of their attributes. */
#include <assert.h>
#include <string.h>

#include "base/number.h"
#include "formats/model_file/reader.h"

static tn_status refuse_attribute(tn_model_reader *reader, const char *name,
                                  const char *const *known, size_t count)
{
    return tn_refuse(reader, "unknown attribute '%s' of <%s>%s%s", name, reader->xml.name,
                     count ? ": use " : "", tn_keyword_choices(known, count).text);
}

tn_status tn_check_attributes(tn_model_reader *reader, const char *const *known)
{
    size_t count = 0;
    while (known[count])
        count++;
    assert(count <= 64);
    uint64_t seen = 0;
    for (size_t i = 0; i < reader->xml.attribute_count; i++) {
        const char *name = reader->xml.attributes[i].name;
        uint32_t index = tn_keyword_index(name, known, count);
        if (index == TN_NONE)
            return refuse_attribute(reader, name, known, count);
        if (seen >> index & 1)
            return tn_refuse(reader, "the attribute '%s' is given twice", known[index]);
        seen |= UINT64_C(1) << index;
    }
    return TN_OK;
}

static tn_status refuse_element(tn_model_reader *reader, const char *parent,
                                const tn_element *children, size_t count)
{
    const char *names[32] = {NULL};
    for (size_t i = 0; i < count; i++)
        names[i] = children[i].name;
    return tn_refuse(reader, "unknown element <%s> in <%s>%s%s", reader->xml.name, parent,
                     count ? ": use " : "", tn_keyword_choices(names, count).text);
}

tn_status tn_read_children(tn_model_reader *reader, const tn_element *children, size_t count)
{
    assert(count <= 32);
    tn_xml *xml = &reader->xml;
    const char *parent = xml->name;
    uint32_t seen = 0;
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        size_t i = 0;
        while (i < count && !tn_xml_is(xml, children[i].name))
            i++;
        if (i == count)
            return refuse_element(reader, parent, children, count);

        if (children[i].once && seen >> i & 1)
            return tn_refuse(reader, "<%s> holds a second <%s>", parent, children[i].name);
        seen |= UINT32_C(1) << i;
        TN_TRY(tn_check_attributes(reader, children[i].attributes));
        TN_TRY(children[i].read(reader));
    }
    return xml->status;
}

tn_status tn_next_word(tn_model_reader *reader, const char **text)
{
    const char *start = tn_skip_space(*text);
    const char *end = start;
    for (ptrdiff_t open = 0; *end && (open > 0 || !tn_is_space(*end)); end++)
        open += (*end == '(' || *end == '[') - (*end == ')' || *end == ']');
    size_t length = (size_t)(end - start);
    if (!TN_RESERVE(reader->word, length + 1))
        return tn_no_memory(reader->err);
    memcpy(reader->word.at, start, length);
    reader->word.at[length] = '\0';
    *text = end;
    return TN_OK;
}

static tn_status evaluate(tn_model_reader *reader, const char *attribute, const char *text,
                          double *value)
{
    tn_scope scope = {.parameters = &reader->model->parameters};
    tn_status status = tn_expr_number(text, &scope, value, reader->err);
    if (status != TN_OK)
        tn_error_explain(reader->err, reader->xml.where, "%s '%s'", attribute, text);
    return status;
}

static tn_status check_amount(tn_model_reader *reader, const char *attribute, double value)
{
    return value < 0 ? tn_refuse(reader, "%s %g is negative", attribute, value) : TN_OK;
}

tn_status tn_get_number(tn_model_reader *reader, const char *attribute, double *value)
{
    const char *text = tn_xml_get(&reader->xml, attribute);
    return text ? evaluate(reader, attribute, text, value) : TN_OK;
}

tn_status tn_get_amount(tn_model_reader *reader, const char *attribute, double *value)
{
    TN_TRY(tn_get_number(reader, attribute, value));
    return check_amount(reader, attribute, *value);
}

tn_status tn_get_count(tn_model_reader *reader, const char *attribute, uint32_t least,
                       uint32_t most, uint32_t *count)
{
    double value = NAN;
    TN_TRY(tn_get_number(reader, attribute, &value));
    if (isnan(value))
        return TN_OK;
    if (value < least || value > most || value != floor(value))
        return tn_refuse(reader, "%s %g must be a whole number from %u to %u", attribute, value,
                         least, most);
    *count = (uint32_t)value;
    return TN_OK;
}

/* "a + b" would be a list of three, of which "+" is no number: so it can only be one expression.
 * "a +b" could be either, and stays a list. */
static bool has_spaced_operator(const char *text)
{
    ptrdiff_t open = 0;
    for (const char *at = text; *at; at++) {
        open += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (open == 0 && tn_is_space(at[1]) && strchr("+-*/^", *at))
            return true;
    }
    return false;
}

tn_status tn_get_amounts(tn_model_reader *reader, const char *attribute, tn_numbers *list)
{
    list->count = 0;
    const char *text = tn_xml_get(&reader->xml, attribute);
    if (!text)
        return TN_OK;
    bool is_single = has_spaced_operator(text);
    do {
        double value;
        if (!is_single)
            TN_TRY(tn_next_word(reader, &text));
        TN_TRY(evaluate(reader, attribute, is_single ? text : reader->word.at, &value));
        TN_TRY(check_amount(reader, attribute, value));
        if (!TN_PUSH(*list, value))
            return tn_no_memory(reader->err);
    } while (!is_single && *tn_skip_space(text));
    return TN_OK;
}

tn_status tn_get_per_processor(tn_model_reader *reader, const char *attribute, tn_numbers *list)
{
    TN_TRY(tn_get_amounts(reader, attribute, list));
    size_t processors = reader->model->machine.processors.count;
    if (list->count > 1 && list->count != processors)
        return tn_refuse(reader, "%s lists %zu numbers, but the machine has %zu processor%s",
                         attribute, list->count, processors, processors == 1 ? "" : "s");
    return TN_OK;
}

tn_status tn_get_keyword(tn_model_reader *reader, const char *attribute,
                         const char *const *keywords, size_t count, uint32_t *index)
{
    const char *text = tn_xml_get(&reader->xml, attribute);
    if (!text)
        return TN_OK;
    const char *rest = text;
    TN_TRY(tn_next_word(reader, &rest));
    *index = tn_keyword_index(reader->word.at, keywords, count);
    if (*index == TN_NONE || *tn_skip_space(rest))
        return tn_refuse(reader, "unknown %s '%s': use %s", attribute, text,
                         tn_keyword_choices(keywords, count).text);
    return TN_OK;
}

tn_status tn_get_flag(tn_model_reader *reader, const char *attribute, bool *flag)
{
    static const char *const words[] = {"false", "true"};
    uint32_t index = *flag;
    TN_TRY(tn_get_keyword(reader, attribute, words, TN_LENGTH(words), &index));
    *flag = index;
    return TN_OK;
}

tn_status tn_get_forward_ref(tn_model_reader *reader, const char *attribute, tn_forward_refs *refs,
                             uint32_t *number)
{
    const char *name;
    TN_TRY(tn_xml_require(&reader->xml, attribute, &name));
    return tn_forward_ref(refs, name, reader->xml.where.line, number, reader->err);
}
