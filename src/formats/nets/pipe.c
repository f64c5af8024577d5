/* PIPE's lists of tokens, its definitions and its expressions. */
#include <stdlib.h>
#include <string.h>

#include "formats/nets/pnml.h"
#include "formats/nets/words.h"

static tn_field between(tn_pnml *p, const char *start, const char *end, tn_where where)
{
    return tn_draft_trimmed(&p->draft, start, (size_t)(end - start), where);
}

static tn_status use_colour(tn_pnml *p, tn_field colour)
{
    if (p->colour && strcmp(p->colour, colour.text) != 0)
        return tn_fail_at(p->draft.err, colour.where,
                          "tokens '%s' and '%s': colours are not supported", p->colour,
                          colour.text);
    p->colour = colour.text;
    return TN_OK;
}

static const char *end_of_item(const char *text)
{
    for (ptrdiff_t open = 0; *text && (open > 0 || *text != ','); text++)
        open += (*text == '(') - (*text == ')');
    return text;
}

tn_status tn_pipe_tokens(tn_pnml *pnml, tn_field *list)
{
    if (!list->text || !*end_of_item(list->text))
        return TN_OK;
    tn_field tokens = {NULL, list->where};
    for (const char *at = list->text; *at;) {
        const char *comma = end_of_item(at);
        const char *end = *comma ? end_of_item(comma + 1) : comma;
        tn_field colour = between(pnml, at, comma, list->where);
        tn_field amount = between(pnml, comma + (*comma != '\0'), end, list->where);
        bool is_used = strcmp(amount.text, "0") != 0;
        if (!*amount.text || tn_is_digit(*colour.text))
            return tn_fail_at(pnml->draft.err, list->where,
                              "expected a kind of token and its number, not '%s'", list->text);
        if (is_used) {
            TN_TRY(use_colour(pnml, colour));
            tokens = amount;
        }
        at = end + (*end != '\0');
    }
    list->text = tokens.text ? tokens.text : "0";
    return TN_OK;
}

tn_status tn_read_pipe_definition(tn_pnml *pnml)
{
    tn_draft *draft = &pnml->draft;
    tn_draft_parameter parameter = {0};
    bool has_only_name = !tn_xml_get(&pnml->xml, "id") && tn_xml_get(&pnml->xml, "name");
    TN_TRY(tn_draft_require(draft, &pnml->xml, has_only_name ? "name" : "id", &parameter.name));
    TN_TRY(tn_draft_require(draft, &pnml->xml, "expression", &parameter.value));
    const char *name = parameter.name.text;
    const char *value = parameter.value.text;
    if (!tn_is_digit(*name) && !*tn_skip_word(name) && !strchr(value, '#') &&
        !strstr(value, "cap("))
        return TN_DRAFT_ADD(draft, parameters, parameter);
    return TN_PUSH(pnml->formulas, (tn_draft_reference){parameter.name, parameter.value})
               ? TN_OK
               : tn_no_memory(draft->err);
}

static tn_status find_capacity(tn_pnml *p, tn_field id, const char **capacity)
{
    for (size_t i = 0; i < p->draft.places.count; i++) {
        const tn_draft_place *place = &p->draft.places.at[i];
        if (strcmp(place->node.id.text, id.text) == 0) {
            *capacity = place->capacity.text ? place->capacity.text : "0";
            return TN_OK;
        }
    }
    return tn_fail_at(p->draft.err, id.where, "unknown place '%s'", id.text);
}

/* Writes the text up to and with the next cap(P) or #(P,Token), and moves *text past it. Within a
 * list of tokens PIPE writes that comma as '@'. */
static tn_status translate_part(tn_pnml *p, const char **text, tn_where where, FILE *out)
{
    const char *at = *text;
    bool is_capacity = strncmp(at, "cap(", 4) == 0;
    const char *close = is_capacity || strncmp(at, "#(", 2) == 0 ? strchr(at, ')') : NULL;
    if (!close) {
        fputc(*(*text)++, out);
        return TN_OK;
    }
    *text = close + 1;
    if (is_capacity) {
        const char *capacity = "";
        TN_TRY(find_capacity(p, between(p, at + 4, close, where), &capacity));
        fprintf(out, "(%s)", capacity);
        return TN_OK;
    }
    const char *comma = at + strcspn(at, ",@)");
    fprintf(out, "%.*s)", (int)(comma - at), at);
    return comma < close ? use_colour(p, between(p, comma + 1, close, where)) : TN_OK;
}

static tn_status translate(tn_pnml *p, tn_field *field)
{
    for (size_t i = 0; field->text && i < p->formulas.count; i++) {
        if (strcmp(field->text, p->formulas.at[i].id.text) == 0) {
            *field = p->formulas.at[i].target;
            break;
        }
    }
    if (!field->text || !strchr(field->text, '('))
        return TN_OK;
    char *result = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&result, &size);
    if (!out)
        return tn_no_memory(p->draft.err);
    tn_status status = TN_OK;
    for (const char *text = field->text; status == TN_OK && *text;)
        status = translate_part(p, &text, field->where, out);
    p->draft.arena.failed |= ferror(out) != 0;
    if (fclose(out) == 0 && result)
        *field = tn_draft_trimmed(&p->draft, result, size, field->where);
    else
        p->draft.arena.failed = true;
    free(result);
    return status;
}

tn_status tn_pipe_finish(tn_pnml *pnml)
{
    tn_draft *draft = &pnml->draft;
    for (size_t i = 0; i < draft->places.count; i++) {
        tn_field capacity = draft->places.at[i].capacity;
        if (pnml->has_inhibition && capacity.text && strcmp(capacity.text, "0") == 0)
            return tn_fail_at(draft->err, capacity.where,
                              "Storm's capacity of 0 is not supported: leave it out for no limit");
        TN_TRY(translate(pnml, &draft->places.at[i].initial));
    }
    for (size_t i = 0; i < draft->transitions.count; i++)
        TN_TRY(translate(pnml, &draft->transitions.at[i].rate));
    for (size_t i = 0; i < draft->arcs.count; i++)
        TN_TRY(translate(pnml, &draft->arcs.at[i].multiplicity));
    return TN_OK;
}
