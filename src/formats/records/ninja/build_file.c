#include "formats/records/ninja/build_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/records/files.h"
#include "formats/records/ninja/syntax.h"

enum { DEEPEST_INCLUDE = 32, MOST_FILES = 100000, FREE_EXPANSION = 64 << 20, MOST_EXPANSION = 16 };

enum { POOL, RESTAT, GENERATOR, DYNDEP, SETTINGS };

static const char *const setting_names[SETTINGS] = {"pool", "restat", "generator", "dyndep"};

typedef struct {
    tn_ninja_file *file;
    tn_model *model;
    const tn_listener *listener;
    tn_error *err;
    tn_ninja_cursor cursor;
    size_t depth;
    size_t bytes;        /* of all files so far */
    tn_names dyndeps;    /* files to read at the end */
    bool reads_dyndeps;  /* a build line then adds to the statement that has its output */
    const char *missing; /* the first file that is not there */
    size_t missing_count;
} parser;

/* As ninja does on Windows, so that a log's paths match those of a build file from there. */
static void make_canonical(char *path)
{
    for (char *slash = path; (slash = strchr(slash, '\\'));)
        *slash = '/';
    char *root = path + (*path == '/');
    char *end = root;
    size_t named = 0; /* parts that ".." can take back */
    for (const char *part = root; *part; part += *part == '/') {
        size_t length = strcspn(part, "/");
        bool goes_up = length == 2 && strncmp(part, "..", 2) == 0;
        if (goes_up && named > 0) {
            while (end > root && *--end != '/')
                continue;
            named--;
        } else if (length > 1 || (length == 1 && *part != '.')) {
            if (end > root)
                *end++ = '/';
            end = (char *)memmove(end, part, length) + length;
            named += !goes_up;
        }
        part += length;
    }
    if (end == path && *path)
        *end++ = '.';
    *end = '\0';
}

uint32_t tn_ninja_path(tn_ninja_file *file, char *path)
{
    make_canonical(path);
    uint32_t number = tn_names_add(&file->paths, path);
    return number != file->producers.count || TN_PUSH(file->producers, TN_NONE) ? number : TN_NONE;
}

/* TN_NONE at the end of a list. */
static tn_status read_path(parser *p, uint32_t *path)
{
    *path = TN_NONE;
    TN_TRY(tn_ninja_read_path(&p->cursor));
    if (p->cursor.text.count == 0)
        return TN_OK;
    *path = tn_ninja_path(p->file, p->cursor.text.at);
    return *path == TN_NONE ? tn_no_memory(p->err) : TN_OK;
}

static tn_status expect_line_end(const parser *p)
{
    return strchr("\r\n", *p->cursor.at) ? TN_OK
                                         : tn_ninja_expected(&p->cursor, "the end of the line");
}

/* Of two statements with one output, the first counts. */
static tn_status read_outputs(parser *p, uint32_t statement)
{
    for (uint32_t path;;) {
        TN_TRY(read_path(p, &path));
        if (path == TN_NONE)
            return TN_OK;
        if (p->file->producers.at[path] != TN_NONE || statement == TN_NONE)
            continue;
        p->file->producers.at[path] = statement;
        if (p->file->statements.at[statement].output == TN_NONE)
            p->file->statements.at[statement].output = path;
    }
}

static tn_status read_inputs(parser *p, uint32_t statement, bool is_order_only)
{
    for (uint32_t path;;) {
        TN_TRY(read_path(p, &path));
        if (path == TN_NONE)
            return TN_OK;
        if (p->file->inputs.count == TN_MAX_EDGES)
            return tn_limit_at(p->err, tn_at(p->file->file, 0), "more than %d inputs",
                               TN_MAX_EDGES);
        if (statement != TN_NONE &&
            !TN_PUSH(p->file->inputs, (tn_ninja_input){statement, path, is_order_only}))
            return tn_no_memory(p->err);
    }
}

/* A rule's settings are kept, unexpanded, as variables whose names no file can write. */
typedef struct {
    char text[600];
} setting_key;

static setting_key key_of(const char *rule, size_t setting)
{
    setting_key key;
    snprintf(key.text, sizeof key.text, "%s %s", setting_names[setting], rule);
    return key;
}

/* Leaves its value in the cursor's text. */
static tn_status find_setting(parser *p, const char *rule, size_t setting)
{
    tn_ninja_cursor *cursor = &p->cursor;
    char variable[16];
    snprintf(variable, sizeof variable, "$%s", setting_names[setting]);
    const char *of_rule = tn_ninja_look_up(cursor->scope, key_of(rule, setting).text);
    bool is_own = tn_ninja_binding_of(cursor, setting_names[setting]);
    return tn_ninja_expand(cursor, of_rule && !is_own ? of_rule : variable);
}

static tn_status apply_settings(parser *p, tn_ninja_statement *statement)
{
    const char *rule = tn_name(&p->file->rules, statement->rule);
    statement->is_phony = strcmp(rule, "phony") == 0;
    TN_TRY(find_setting(p, rule, POOL));
    statement->pool = tn_names_find(&p->file->pools, p->cursor.text.at);
    TN_TRY(find_setting(p, rule, RESTAT));
    statement->restat = p->cursor.text.count > 0;
    TN_TRY(find_setting(p, rule, GENERATOR));
    statement->is_generator = p->cursor.text.count > 0;
    TN_TRY(find_setting(p, rule, DYNDEP));
    if (p->cursor.text.count > 0 && tn_names_add(&p->dyndeps, p->cursor.text.at) == TN_NONE)
        return tn_no_memory(p->err);
    return TN_OK;
}

/* Reads up to the colon. The statement is TN_NONE if the line is to be ignored. */
static tn_status begin_statement(parser *p, uint32_t *statement)
{
    tn_ninja_file *file = p->file;
    if (strchr(":|\r\n", *p->cursor.at))
        return tn_ninja_expected(&p->cursor, "an output");
    if (p->reads_dyndeps) {
        uint32_t path;
        TN_TRY(read_path(p, &path));
        *statement = path == TN_NONE ? TN_NONE : file->producers.at[path];
    } else {
        *statement = (uint32_t)file->statements.count;
        if (!TN_PUSH(file->statements, (tn_ninja_statement){.output = TN_NONE}))
            return tn_no_memory(p->err);
    }
    TN_TRY(read_outputs(p, *statement));
    if (tn_ninja_accept(&p->cursor, "|"))
        TN_TRY(read_outputs(p, *statement));
    if (!p->reads_dyndeps && file->statements.at[*statement].output == TN_NONE) {
        file->statements.count--;
        *statement = TN_NONE;
    }
    return tn_ninja_accept(&p->cursor, ":") ? TN_OK
                                            : tn_ninja_expected(&p->cursor, "':' and a rule");
}

static tn_status parse_build(parser *p)
{
    tn_ninja_cursor *cursor = &p->cursor;
    if (*cursor->at == '|') /* all its outputs are implicit */
        tn_ninja_accept(cursor, "|");
    uint32_t statement = TN_NONE;
    TN_TRY(begin_statement(p, &statement));
    TN_TRY(tn_ninja_read_name(cursor, "a rule"));
    if (statement != TN_NONE && !p->reads_dyndeps) {
        tn_ninja_statement *own = &p->file->statements.at[statement];
        own->rule = tn_names_add(&p->file->rules, cursor->text.at);
        TN_TRY(own->rule == TN_NONE ? tn_no_memory(p->err) : apply_settings(p, own));
    }
    TN_TRY(read_inputs(p, statement, false));
    for (;;) {
        if (tn_ninja_accept(cursor, "|@")) /* validations, for which nothing waits */
            TN_TRY(read_inputs(p, TN_NONE, false));
        else if (tn_ninja_accept(cursor, "||"))
            TN_TRY(read_inputs(p, statement, true));
        else if (tn_ninja_accept(cursor, "|"))
            TN_TRY(read_inputs(p, statement, false));
        else
            return expect_line_end(p);
    }
}

static tn_status parse_rule(parser *p)
{
    tn_ninja_scope *scope = p->cursor.scope;
    TN_TRY(tn_ninja_read_name(&p->cursor, "the name of a rule"));
    for (size_t setting = 0; setting < SETTINGS; setting++) {
        setting_key key = key_of(p->cursor.text.at, setting);
        const char *value = tn_ninja_binding_of(&p->cursor, setting_names[setting]);
        if (!value && !tn_ninja_look_up(scope, key.text))
            continue;
        tn_ninja_cursor line = {.at = value ? value : ""};
        const char *start = line.at;
        tn_ninja_skip_line(&line);
        if (!tn_ninja_define(scope, tn_names_add(&scope->names, key.text), start,
                             (size_t)(line.at - start)))
            return tn_no_memory(p->err);
    }
    return expect_line_end(p);
}

static bool add_pool(tn_ninja_file *file, const char *name, uint32_t depth)
{
    uint32_t pool = tn_names_add(&file->pools, name);
    return pool < file->depths.count || (pool != TN_NONE && TN_PUSH(file->depths, depth));
}

static tn_status parse_pool(parser *p)
{
    double depth;
    TN_TRY(tn_ninja_expand(&p->cursor, "$depth"));
    if (!tn_parse_number(p->cursor.text.at, &depth) || depth < 0)
        return tn_ninja_expected(&p->cursor, "a pool's depth of 0 or more on the next line");
    TN_TRY(tn_ninja_read_name(&p->cursor, "the name of a pool"));
    if (!add_pool(p->file, p->cursor.text.at, (uint32_t)fmin(depth, TN_MAX_POOL_SIZE)))
        return tn_no_memory(p->err);
    return expect_line_end(p);
}

static tn_status parse_default(parser *p)
{
    for (uint32_t path;;) {
        TN_TRY(read_path(p, &path));
        if (path == TN_NONE)
            return expect_line_end(p);
        if (!TN_PUSH(p->file->defaults, path))
            return tn_no_memory(p->err);
    }
}

static tn_status parse_source(parser *p, const tn_source *source);

/* ninja runs in the folder of the first file, and so paths start there. */
static tn_status parse_other_file(parser *p, char *name)
{
    make_canonical(name);
    const char *path = tn_path_beside(p->file->file, name, &p->file->arena);
    if (path && !tn_is_file(path)) {
        p->missing = p->missing_count++ ? p->missing : path;
        return TN_OK;
    }
    if (p->depth == DEEPEST_INCLUDE || p->model->companions.count >= MOST_FILES ||
        p->bytes > TN_MAX_SOURCE_BYTES)
        return tn_limit_at(p->err, tn_source_where(p->cursor.source, p->cursor.at),
                           "files include others more than %d deep, or are more than %d, or have "
                           "more than %d MiB",
                           DEEPEST_INCLUDE, MOST_FILES, TN_MAX_SOURCE_BYTES >> 20);
    tn_source source;
    tn_status status = tn_read_companion(p->model, path, p->listener, &source, p->err);
    bool is_empty = status == TN_EINPUT && source.text && !*tn_skip_space(source.text) &&
                    strlen(source.text) == source.size;
    if (status == TN_OK)
        status = parse_source(p, &source);
    tn_source_free(&source);
    return is_empty ? TN_OK : status;
}

static tn_status parse_include(parser *p)
{
    TN_TRY(tn_ninja_read_path(&p->cursor));
    if (p->cursor.text.count == 0)
        return tn_ninja_expected(&p->cursor, "the name of a file");
    TN_TRY(expect_line_end(p));
    return parse_other_file(p, p->cursor.text.at);
}

static tn_status parse_subninja(parser *p)
{
    tn_ninja_scope *outer = p->cursor.scope;
    tn_ninja_scope inner = {.outer = outer};
    p->cursor.scope = &inner;
    tn_status status = parse_include(p);
    p->cursor.scope = outer;
    tn_ninja_scope_free(&inner);
    return status;
}

static tn_status parse_variable(parser *p)
{
    tn_ninja_cursor *cursor = &p->cursor;
    if (!tn_ninja_accept(cursor, "="))
        return tn_ninja_expected(cursor, "a statement of ninja's, or NAME = VALUE");
    uint32_t name = tn_names_add(&cursor->scope->names, cursor->text.at);
    TN_TRY(tn_ninja_expand(cursor, cursor->at));
    return tn_ninja_define(cursor->scope, name, cursor->text.at, cursor->text.count)
               ? TN_OK
               : tn_no_memory(p->err);
}

static tn_status parse_statement(parser *p)
{
    static const struct {
        const char *keyword;
        tn_status (*parse)(parser *);
    } statements[] = {{"build", parse_build},     {"rule", parse_rule},
                      {"pool", parse_pool},       {"default", parse_default},
                      {"include", parse_include}, {"subninja", parse_subninja}};
    TN_TRY(tn_ninja_read_name(&p->cursor, "a statement of ninja's"));
    for (size_t i = 0; i < TN_LENGTH(statements); i++)
        if (strcmp(p->cursor.text.at, statements[i].keyword) == 0)
            return statements[i].parse(p);
    return parse_variable(p);
}

static tn_status parse_source(parser *p, const tn_source *source)
{
    tn_ninja_cursor *cursor = &p->cursor;
    tn_ninja_cursor outer = *cursor;
    cursor->source = source;
    cursor->at = source->text;
    cursor->allowance += MOST_EXPANSION * source->size;
    p->bytes += source->size;
    p->depth++;
    while (tn_ninja_find_line(cursor)) {
        const char *next;
        TN_TRY(tn_ninja_read_bindings(cursor, &next));
        TN_TRY(parse_statement(p));
        cursor->at = next;
    }
    p->depth--;
    cursor->source = outer.source;
    cursor->at = outer.at;
    return TN_OK;
}

static tn_status parse_all(parser *p, const tn_source *source)
{
    tn_ninja_file *file = p->file;
    if (!add_pool(file, "console", 1))
        return tn_no_memory(p->err);
    TN_TRY(parse_source(p, source));
    const char *build_dir = tn_ninja_look_up(p->cursor.scope, "builddir");
    file->build_dir = build_dir && *build_dir ? tn_arena_copy(&file->arena, build_dir) : NULL;
    p->reads_dyndeps = true;
    for (uint32_t i = 0; i < p->dyndeps.list.count; i++) {
        char *name = tn_arena_copy(&file->arena, tn_name(&p->dyndeps, i));
        TN_TRY(name ? parse_other_file(p, name) : tn_no_memory(p->err));
    }
    if (p->missing)
        tn_warn(p->listener, tn_at(file->file, 0),
                "files that it names are not there, so edges or pools may be missing: '%s' (%zu in "
                "all)",
                p->missing, p->missing_count);
    return file->arena.failed ? tn_no_memory(p->err) : TN_OK;
}

tn_status tn_parse_ninja_file(tn_ninja_file *file, const tn_source *source, tn_model *model,
                              const tn_listener *listener, tn_error *err)
{
    tn_ninja_scope scope = {0};
    parser p = {file, model, listener, err,
                .cursor = {source, source->text, &scope, .allowance = FREE_EXPANSION, .err = err}};
    file->file = source->file;
    tn_status status = parse_all(&p, source);
    tn_ninja_scope_free(&scope);
    tn_names_free(&p.dyndeps);
    free(p.cursor.bindings.at);
    free(p.cursor.text.at);
    return status;
}

void tn_ninja_file_free(tn_ninja_file *file)
{
    free(file->statements.at);
    free(file->inputs.at);
    free(file->defaults.at);
    tn_names_free(&file->paths);
    free(file->producers.at);
    tn_names_free(&file->rules);
    tn_names_free(&file->pools);
    free(file->depths.at);
    tn_arena_free(&file->arena);
}
