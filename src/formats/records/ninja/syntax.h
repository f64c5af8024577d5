/* The lines, names, escapes and variables of a build.ninja. */
#ifndef TN_FORMATS_RECORDS_NINJA_SYNTAX_H
#define TN_FORMATS_RECORDS_NINJA_SYNTAX_H

#include "base/names.h"
#include "formats/source.h"

/* The variables of a file and of those that it includes. Start from {0}, but for `outer`. */
typedef struct tn_ninja_scope {
    const struct tn_ninja_scope *outer;
    tn_names names;
    TN_VECTOR(const char *) values;
} tn_ninja_scope;

typedef struct {
    const char *name; /* these two point into the source */
    const char *value;
    size_t name_length;
} tn_ninja_binding;

typedef struct {
    const tn_source *source;
    const char *at;
    tn_ninja_scope *scope;
    TN_VECTOR(tn_ninja_binding) bindings; /* of the present statement; they hide the scope's */
    TN_VECTOR(char) text;                 /* what was read last */
    size_t allowance;                     /* of bytes that variables may still expand to */
    tn_error *err;
} tn_ninja_cursor;

/* Passes blank lines and comments. False at the end of the source. */
bool tn_ninja_find_line(tn_ninja_cursor *cursor);

/* Moves to the start of the next line. */
void tn_ninja_skip_line(tn_ninja_cursor *cursor);

/* Passes a mark, and the spaces after it, if it comes next. */
bool tn_ninja_accept(tn_ninja_cursor *cursor, const char *mark);

/* Fails with "expected ..." at the cursor. */
tn_status tn_ninja_expected(const tn_ninja_cursor *cursor, const char *what);

/* These read into cursor->text. A path is empty where a list of them ends. */
tn_status tn_ninja_read_name(tn_ninja_cursor *cursor, const char *what);
tn_status tn_ninja_read_path(tn_ninja_cursor *cursor);
tn_status tn_ninja_expand(tn_ninja_cursor *cursor, const char *value);

/* Reads the indented lines after the cursor's into its bindings, and sets *end to what follows. */
tn_status tn_ninja_read_bindings(tn_ninja_cursor *cursor, const char **end);

/* The unexpanded value of a binding, or NULL. */
const char *tn_ninja_binding_of(const tn_ninja_cursor *cursor, const char *name);

/* The value of a variable, or NULL. */
const char *tn_ninja_look_up(const tn_ninja_scope *scope, const char *name);

/* Copies the value. `name` is fresh from tn_names_add. False when memory runs out. */
bool tn_ninja_define(tn_ninja_scope *scope, uint32_t name, const char *value, size_t length);

void tn_ninja_scope_free(tn_ninja_scope *scope);

#endif
