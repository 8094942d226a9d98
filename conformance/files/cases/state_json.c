#include "conformance/files/cases/state_json.h"

#include "conformance/files/json/json_out.h"

#define MAX_KEYS 64

bool tx_node_has_fields(const tx_node *const node, const tx_fields *const fields,
                        const char *const other_keys[])
{
    const char *keys[MAX_KEYS] = {0};
    size_t count = 0;
    for (; other_keys[count]; count++)
        keys[count] = other_keys[count];
    for (size_t i = 0; i < fields->count && count + 1 < MAX_KEYS; i++)
        if (!fields->rows[i].own_syntax)
            keys[count++] = fields->rows[i].name;
    return tx_node_is_object(node, keys);
}

static double read_value(const tx_node *const node, const tx_field *const field, const double now)
{
    switch (field->type) {
    case TX_FIELD_CHOICE:
        return tx_get_name(node, field->name, field->choices, (unsigned)now);
    case TX_FIELD_FLAG:
        return tx_get_bool(node, field->name, now != 0);
    case TX_FIELD_INTEGER:
        return tx_get_int(node, field->name, field->least, field->most, (int32_t)now);
    default:
        return tx_get_float(node, field->name, (float)now);
    }
}

void tx_read_fields(const tx_node *const node, const tx_fields *const fields, void *const holder)
{
    for (const tx_field *field = fields->rows; field != fields->rows + fields->count; field++) {
        if (field->own_syntax)
            continue;
        float values[4];
        const size_t listed = field->count > 1 ? tx_get_floats(node, field->name, (size_t)field->count,
                                                               (size_t)field->count, values)
                                               : 0;
        for (size_t i = 0; i < listed; i++)
            tx_field_set(field, holder, (int32_t)i, values[i]);
        if (field->count == 1)
            tx_field_set(field, holder, 0, read_value(node, field, tx_field_get(field, holder, 0)));
    }
}

static json_t *value_json(const tx_field *const field, const double value)
{
    switch (field->type) {
    case TX_FIELD_CHOICE:
        return json_string(field->choices[(size_t)value]);
    case TX_FIELD_FLAG:
        return json_boolean(value != 0);
    case TX_FIELD_INTEGER:
        return json_integer((json_int_t)value);
    default:
        return tx_json_number(value);
    }
}

void tx_write_fields(json_t *const object, const tx_fields *const fields, const void *const holder)
{
    for (const tx_field *field = fields->rows; field != fields->rows + fields->count; field++) {
        if (field->own_syntax || (!field->always_written && tx_field_is_usual(field, holder)))
            continue;
        json_t *const json =
            field->count > 1 ? json_array() : value_json(field, tx_field_get(field, holder, 0));
        for (int32_t i = 0; i < field->count && field->count > 1; i++)
            json_array_append_new(json, value_json(field, tx_field_get(field, holder, i)));
        json_object_set_new(object, field->name, json);
    }
}
