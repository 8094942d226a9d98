#include "reports/comparison/grid.h"
#include "util/embedded.h"

#define PAGE_BYTES ((size_t)22 << 20)

/* JSON has '<' only inside strings, where its escape means the same and cannot end the script element. */
static int write_escaped(const char *const text, const size_t size, void *const stream)
{
    for (size_t done = 0; done < size;) {
        const char *const bracket = memchr(text + done, '<', size - done);
        const size_t run = bracket ? (size_t)(bracket - text) - done : size - done;
        fwrite(text + done, 1, run, stream);
        if (bracket)
            fputs("\\u003c", stream);
        done += run + 1;
    }
    return 0;
}

/* The members of an object from tx_page_add_images, whose megabytes of text need no escapes. */
static void print_members(FILE *const stream, json_t *const object)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        json_t *const value = json_object_iter_value(at);
        fprintf(stream, "%s\"%s\":", at == json_object_iter(object) ? "" : ",", json_object_iter_key(at));
        if (json_is_object(value)) {
            fputc('{', stream);
            print_members(stream, value);
            fputc('}', stream);
        } else if (json_is_string(value)) {
            fprintf(stream, "\"%s\"", json_string_value(value));
        } else {
            json_dumpf(value, stream, JSON_ENCODE_ANY);
        }
    }
}

typedef struct page_parts {
    json_t *data, *images;
} page_parts;

static void print_data(FILE *const stream, const page_parts *const parts)
{
    fputc('{', stream);
    json_dump_callback(parts->data, write_escaped, stream,
                       JSON_COMPACT | JSON_EMBED | JSON_REAL_PRECISION(6));
    fputc(',', stream);
    print_members(stream, parts->images);
    fputc('}', stream);
}

/* Fills each {{name}} of the template: "data" with the JSON, any other with that file. */
static void print_page(FILE *const stream, const void *const parts)
{
    const char *rest = tx_embedded_find(tx_report_files, "page.html")->data;
    for (const char *mark = strstr(rest, "{{"); mark; mark = strstr(rest, "{{")) {
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(mark + 2, "}"), mark + 2);
        fwrite(rest, 1, (size_t)(mark - rest), stream);
        if (strcmp(name, "data") == 0)
            print_data(stream, parts);
        else
            fputs(tx_embedded_find(tx_report_files, name)->data, stream);
        rest = mark + strlen(name) + 4;
    }
    fputs(rest, stream);
}

static tx_status write_page(const tx_guard *const guard, const tx_grid *const grid, const char *const path,
                            tx_error *const error)
{
    const page_parts parts = {tx_page_data(grid), json_object()};
    const size_t used = json_dumpb(parts.data, NULL, 0, JSON_COMPACT | JSON_REAL_PRECISION(6));
    tx_status status = parts.data && parts.images
                           ? tx_page_add_images(grid, parts.data, used < PAGE_BYTES ? PAGE_BYTES - used : 0,
                                                parts.images, error)
                           : TX_OUT_OF_MEMORY(error);
    if (status == TX_OK)
        status = tx_output_print(guard, path, print_page, &parts, error);
    json_decref(parts.data);
    json_decref(parts.images);
    return status;
}

tx_status tx_report_write(const tx_guard *const guard, const tx_report_request *const request,
                          const char *const path, tx_error *const error)
{
    const bool page = tx_path_ends_with(path, ".html") || tx_path_ends_with(path, ".htm"),
               markdown = tx_path_ends_with(path, ".md");
    if (!page && !markdown && !tx_path_ends_with(path, ".csv"))
        return TX_FAIL(error, TX_INVALID, "%s: end the name with .html, .md or .csv", path);
    tx_grid grid;
    tx_status status = tx_grid_create(request, &grid, error);
    if (status == TX_OK)
        status = page ? write_page(guard, &grid, path, error)
                      : tx_output_print(guard, path, markdown ? tx_grid_print_markdown : tx_grid_print_csv,
                                        &grid, error);
    tx_grid_destroy(&grid);
    return status;
}
