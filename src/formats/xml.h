/* A cursor that walks an XML text once, element by element, and builds no tree:
 *
 *     for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);)
 *         TN_TRY(read_child(xml));
 *     return xml->status;
 *
 * Names are matched without their namespace and in any letter case. No DTD or entity is loaded. */
#ifndef TN_FORMATS_XML_H
#define TN_FORMATS_XML_H

#include "base/memory.h"
#include "formats/source.h"

enum { TN_XML_MAX_DEPTH = 200 };

typedef struct {
    const char *name;
    const char *value;
} tn_xml_attribute;

typedef struct {
    /* The element last entered. Its name lasts; its attributes do until the cursor moves. */
    const char *name;
    const tn_xml_attribute *attributes; /* without those of a namespace, such as xsi: */
    size_t attribute_count;
    tn_where where;
    size_t depth;            /* 1 for the root */
    size_t inner_attributes; /* those that tn_xml_text last passed over */

    bool refuses_text; /* if set, passing over any text but white space is an error */
    tn_status status;  /* of the walk, which ends at the first failure */
    tn_error *err;
    struct tn_xml_parser *parser;
} tn_xml;

/* Enters the root element. Call tn_xml_close, even after a failure. */
tn_status tn_xml_open(tn_xml *xml, const tn_source *source, tn_error *err);
void tn_xml_close(tn_xml *xml);

/* Enters the next child of the open element at `depth`, passing over what is left of the last one.
 * False at that element's end, and on failure. The root ends only if the rest is well-formed. */
bool tn_xml_next_child(tn_xml *xml, size_t depth);

/* Reads to the end of the element just entered. Its text lasts until the next call. */
tn_status tn_xml_text(tn_xml *xml, const char **text);

bool tn_xml_is(const tn_xml *xml, const char *name);

/* The value of an attribute, or NULL. */
const char *tn_xml_get(const tn_xml *xml, const char *attribute);

/* The value of an attribute that must be there. */
tn_status tn_xml_require(const tn_xml *xml, const char *attribute, const char **value);

#endif
