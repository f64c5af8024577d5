#include "formats/records/ninja/syntax.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { LONGEST_NAME = 511 };

/* The length of a line's end, or 0. */
static size_t newline_at(const char *text)
{
    return *text == '\n' ? 1 : *text == '\r' && text[1] == '\n' ? 2 : 0;
}

static const char *skip_blanks(const char *text)
{
    for (;;) {
        text += strspn(text, " \t");
        if (*text != '$' || newline_at(text + 1) == 0)
            return text;
        text += 1 + newline_at(text + 1);
    }
}

static size_t name_length(const char *text, bool takes_dots)
{
    size_t length = 0;
    for (char c; (c = text[length]) > 0; length++)
        if (!tn_is_name_character(c) && c != '-' && !(takes_dots && c == '.'))
            break;
    return length;
}

bool tn_ninja_find_line(tn_ninja_cursor *cursor)
{
    for (;;) {
        const char *first = cursor->at + strspn(cursor->at, " \t\r");
        if (*first != '#' && *first != '\n')
            return *first != '\0';
        cursor->at = strchrnul(first, '\n');
        cursor->at += *cursor->at == '\n';
    }
}

void tn_ninja_skip_line(tn_ninja_cursor *cursor)
{
    const char *at = cursor->at;
    while (*(at += strcspn(at, "$\n")) == '$')
        at += newline_at(at + 1) > 0 ? 1 + newline_at(at + 1) : at[1] == '$' ? 2 : 1;
    cursor->at = at + (*at == '\n');
}

bool tn_ninja_accept(tn_ninja_cursor *cursor, const char *mark)
{
    if (strncmp(cursor->at, mark, strlen(mark)) != 0)
        return false;
    cursor->at = skip_blanks(cursor->at + strlen(mark));
    return true;
}

tn_status tn_ninja_expected(const tn_ninja_cursor *cursor, const char *what)
{
    return tn_fail_at(cursor->err, tn_source_where(cursor->source, cursor->at), "expected %s",
                      what);
}

static tn_status spend(tn_ninja_cursor *cursor, size_t amount)
{
    if (amount > cursor->allowance)
        return tn_limit_at(cursor->err, tn_source_where(cursor->source, cursor->at),
                           "the variables expand to far more than the size of the file");
    cursor->allowance -= amount;
    return TN_OK;
}

static tn_status append(tn_ninja_cursor *cursor, const char *text, size_t length)
{
    TN_TRY(spend(cursor, length));
    if (!TN_RESERVE(cursor->text, length + 1))
        return tn_no_memory(cursor->err);
    memcpy(cursor->text.at + cursor->text.count, text, length);
    cursor->text.count += length;
    cursor->text.at[cursor->text.count] = '\0';
    return TN_OK;
}

tn_status tn_ninja_read_name(tn_ninja_cursor *cursor, const char *what)
{
    size_t length = name_length(cursor->at, true);
    if (length == 0)
        return tn_ninja_expected(cursor, what);
    cursor->text.count = 0;
    TN_TRY(append(cursor, cursor->at, length));
    cursor->at = skip_blanks(cursor->at + length);
    return TN_OK;
}

static tn_status append_expanded(tn_ninja_cursor *cursor, const char **text, const char *stops,
                                 bool sees_bindings);

static tn_status append_variable(tn_ninja_cursor *cursor, const char *start, size_t length,
                                 bool sees_bindings)
{
    char name[LONGEST_NAME + 1];
    if (length > LONGEST_NAME)
        return tn_ninja_expected(cursor, "a variable's name of at most 511 bytes");
    *(char *)mempcpy(name, start, length) = '\0';
    TN_TRY(spend(cursor, length + cursor->bindings.count));
    const char *value = sees_bindings ? tn_ninja_binding_of(cursor, name) : NULL;
    if (value)
        return append_expanded(cursor, &value, "$\r\n", false);
    value = tn_ninja_look_up(cursor->scope, name);
    return value ? append(cursor, value, strlen(value)) : TN_OK;
}

/* `*text` is just after a $, and moves past what that begins. */
static tn_status append_escape(tn_ninja_cursor *cursor, const char **text, bool sees_bindings)
{
    const char *at = *text;
    if (newline_at(at) > 0) {
        at += newline_at(at);
        *text = at + strspn(at, " \t");
        return spend(cursor, (size_t)(*text - at) + 1);
    }
    if (*at && strchr("$ :^", *at)) {
        ++*text;
        return append(cursor, *at == '^' ? "\n" : at, 1);
    }
    bool has_braces = *at == '{';
    size_t length = name_length(at += has_braces, has_braces);
    if (length == 0 || (has_braces && at[length] != '}'))
        return tn_ninja_expected(cursor, "a variable after '$'; the sign itself is written '$$'");
    *text = at + length + has_braces;
    return append_variable(cursor, at, length, sees_bindings);
}

static tn_status append_expanded(tn_ninja_cursor *cursor, const char **text, const char *stops,
                                 bool sees_bindings)
{
    for (;;) {
        size_t length = strcspn(*text, stops);
        TN_TRY(append(cursor, *text, length));
        *text += length;
        if (**text != '$')
            return TN_OK;
        ++*text;
        TN_TRY(append_escape(cursor, text, sees_bindings));
    }
}

tn_status tn_ninja_read_path(tn_ninja_cursor *cursor)
{
    const char *start = cursor->at;
    const char *end = start;
    cursor->text.count = 0;
    TN_TRY(append_expanded(cursor, &end, "$ :|\r\n", true));
    if (cursor->text.count == 0 && end > start)
        return tn_ninja_expected(cursor, "a path, but its variables are empty");
    cursor->at = skip_blanks(end);
    return TN_OK;
}

tn_status tn_ninja_expand(tn_ninja_cursor *cursor, const char *value)
{
    cursor->text.count = 0;
    return append_expanded(cursor, &value, "$\r\n", true);
}

tn_status tn_ninja_read_bindings(tn_ninja_cursor *cursor, const char **end)
{
    const char *start = cursor->at;
    cursor->bindings.count = 0;
    for (tn_ninja_skip_line(cursor); tn_ninja_find_line(cursor) && strchr(" \t", *cursor->at);
         tn_ninja_skip_line(cursor)) {
        tn_ninja_binding binding = {.name = skip_blanks(cursor->at)};
        binding.name_length = name_length(binding.name, true);
        cursor->at = skip_blanks(binding.name + binding.name_length);
        if (binding.name_length == 0 || !tn_ninja_accept(cursor, "="))
            return tn_ninja_expected(cursor, "NAME = VALUE on an indented line");
        binding.value = cursor->at;
        if (!TN_PUSH(cursor->bindings, binding))
            return tn_no_memory(cursor->err);
    }
    *end = cursor->at;
    cursor->at = start;
    return TN_OK;
}

const char *tn_ninja_binding_of(const tn_ninja_cursor *cursor, const char *name)
{
    size_t length = strlen(name);
    for (size_t i = cursor->bindings.count; i-- > 0;) {
        const tn_ninja_binding *binding = &cursor->bindings.at[i];
        if (binding->name_length == length && memcmp(binding->name, name, length) == 0)
            return binding->value;
    }
    return NULL;
}

const char *tn_ninja_look_up(const tn_ninja_scope *scope, const char *name)
{
    for (; scope; scope = scope->outer) {
        uint32_t number = tn_names_find(&scope->names, name);
        if (number < scope->values.count)
            return scope->values.at[number];
    }
    return NULL;
}

bool tn_ninja_define(tn_ninja_scope *scope, uint32_t name, const char *value, size_t length)
{
    char *copy = name == TN_NONE ? NULL : TN_ARRAY(&scope->names.text, char, length + 1);
    if (!copy || (name == scope->values.count && !TN_PUSH(scope->values, NULL)))
        return false;
    scope->values.at[name] = memcpy(copy, value, length);
    return true;
}

void tn_ninja_scope_free(tn_ninja_scope *scope)
{
    tn_names_free(&scope->names);
    free(scope->values.at);
}
