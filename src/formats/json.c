#include "formats/json.h"

#include "base/names.h"
#include "base/number.h"

static void skip_space(tn_json *json)
{
    for (; tn_is_space(*json->text); json->text++)
        json->where.line += *json->text == '\n';
}

/* Moves past the next `separator` that is in no string, array or object, to the value after it.
 * Jansson has vouched for the text, and the caller for that separator. */
static void skip_past(tn_json *json, char separator)
{
    const char *at = json->text;
    for (size_t depth = 0; depth > 0 || *at != separator; at++) {
        if (*at == '"')
            for (at++; *at != '"'; at++)
                at += *at == '\\';
        depth += *at == '[' || *at == '{';
        depth -= *at == ']' || *at == '}';
        json->where.line += *at == '\n';
    }
    json->text = at + 1;
    skip_space(json);
}

tn_status tn_json_parse(const tn_source *source, tn_json *root, tn_error *err)
{
    json_error_t error;
    tn_locale saved = tn_locale_enter_c();
    json_t *value = json_loadb(source->text, source->size,
                               JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    tn_locale_leave(saved);
    *root = (tn_json){.value = value, .key = "", .text = source->text, .where = {source->file, 1}};
    skip_space(root);
    if (value)
        return TN_OK;
    /* Jansson leaves most failed allocations undescribed. */
    if (!error.text[0] || json_error_code(&error) == json_error_out_of_memory)
        return tn_no_memory(err);
    tn_where where = {source->file, error.line > 0 ? (size_t)error.line : 0};
    if (json_error_code(&error) == json_error_null_character)
        return tn_fail_at(err, where, "a string cannot hold the character \\u0000");
    return tn_fail_at(err, where, "malformed JSON: %s", error.text);
}

tn_json tn_json_find(tn_json object, const char *key)
{
    tn_json member = {.key = key, .text = object.text, .where = object.where};
    size_t before = 0;
    const char *name;
    json_t *value;
    /* Jansson keeps members in the order of the text. */
    json_object_foreach (object.value, name, value) {
        if (tn_same_keyword(name, key) && !json_is_null(value)) {
            member.value = value;
            member.text++;
            while (before-- > 0)
                skip_past(&member, ',');
            skip_past(&member, ':');
            break;
        }
        before++;
    }
    return member;
}

tn_status tn_json_expect(tn_json json, json_type type, tn_error *err)
{
    static const char *const types[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array", [JSON_STRING] = "a string",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number",  [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null",
    };
    if (!json.value)
        return tn_fail_at(err, json.where, "this object needs \"%s\"", json.key);
    if (json_typeof(json.value) != type)
        return tn_fail_at(err, json.where, "%s\"%s\" must be %s, not %s",
                          json.array ? "an item of " : "", json.key, types[type],
                          types[json_typeof(json.value)]);
    return TN_OK;
}

tn_status tn_json_get(tn_json object, const char *key, json_type type, tn_json *member,
                      tn_error *err)
{
    *member = tn_json_find(object, key);
    return member->value ? tn_json_expect(*member, type, err) : TN_OK;
}

tn_status tn_json_require(tn_json object, const char *key, json_type type, tn_json *member,
                          tn_error *err)
{
    *member = tn_json_find(object, key);
    return tn_json_expect(*member, type, err);
}

tn_json tn_json_first(tn_json array)
{
    tn_json item = {
        json_array_get(array.value, 0), array.key, array.text, array.where, array.value, 0};
    if (item.value) {
        item.text++;
        skip_space(&item);
    }
    return item;
}

tn_json tn_json_next(tn_json item)
{
    item.value = json_array_get(item.array, ++item.index);
    if (item.value)
        skip_past(&item, ',');
    return item;
}
