/* Only a read of one level is the driver's own work in OpenCL, so that is all that is written. */
#include "conformance/case/names.h"
#include "conformance/case/paths.h"
#include "reports/reproducer/data.h"
#include "reports/reproducer/program.h"

static const char *const SHAPES[] = {"1d", "2d", "3d", "2d_array", [TX_TEXTURE_1D_ARRAY] = "1d_array"};

static tx_path format_of(const tx_format format)
{
    static const char *const ORDERS[] = {"", "R", "RG", "RGB", "RGBA"};
    static const char *const TYPES[TX_ENCODING_SINT + 1] = {[TX_ENCODING_UNORM] = "UNORM",
                                                            [TX_ENCODING_SNORM] = "SNORM",
                                                            [TX_ENCODING_SRGB] = "UNORM",
                                                            [TX_ENCODING_UINT] = "UNSIGNED",
                                                            [TX_ENCODING_SINT] = "SIGNED"};
    const tx_format_info *const info = tx_format_describe(format);
    const tx_path order = tx_path_format("CL_%s%s", info->encoding == TX_ENCODING_SRGB ? "s" : "",
                                         info->blue_first ? "BGRA" : ORDERS[info->channels]);
    if (info->packed)
        return tx_path_format("%s, CL_UNORM_SHORT_565", order.text);
    if (tx_format_is_float(format))
        return tx_path_format("%s, CL_%sFLOAT", order.text, info->bits[0] == 16 ? "HALF_" : "");
    return tx_path_format("%s, CL_%s_INT%d", order.text, TYPES[info->encoding], info->bits[0]);
}

static void write_kernel(tx_listing *const out)
{
    static const char *const PARTS[] = {".x", ".xy", "", "", [TX_TEXTURE_1D_ARRAY] = ".xy"};
    const tx_texture *const texture = out->test->map.texture;
    const tx_encoding encoding = tx_format_describe(texture->format)->encoding;
    const char *const number = encoding == TX_ENCODING_UINT   ? "uint"
                               : encoding == TX_ENCODING_SINT ? "int"
                                                              : "float";
    tx_listing quoted = tx_begin_string(out, "source");
    tx_line(&quoted,
            "kernel void look_up(read_only image%s_t map, sampler_t sampler, global float4 *coord, global "
            "%s4 *results) {",
            SHAPES[texture->type], number);
    tx_line(&quoted, "size_t i = get_global_id(0);");
    tx_line(&quoted, "results[i] = read_image%.*s(map, sampler, %s%s);", 1 + (*number == 'u'), number,
            out->test->read.operation == TX_OP_FETCH ? "convert_int4_sat_rtn(coord[i])" : "coord[i]",
            PARTS[texture->type]);
    tx_line(&quoted, "}");
    tx_end_string(&quoted);
    tx_blank_line(out);
}

/* A 1D array's layers are its rows. */
static tx_path triple(const tx_stored *const image, const int32_t values[3])
{
    const bool rows = image->type == TX_TEXTURE_1D_ARRAY;
    return tx_path_format("(size_t[]){%d, %d, %d}", values[0], values[rows ? 2 : 1], values[rows ? 1 : 2]);
}

static void new_image(tx_listing *const out, const char *const name, const bool with_texels)
{
    tx_line(out, "cl_mem %s = clCreateImage(context, CL_MEM_READ_ONLY%s, &format, &shape, %s, NULL);", name,
            with_texels ? " | CL_MEM_COPY_HOST_PTR" : "", with_texels ? "(void *)map_0" : "NULL");
    tx_line(out, "need(%s != NULL, \"no such image\");", name);
}

static void upload(tx_listing *const out, const tx_stored *const image, const char *const name)
{
    const tx_layout layout = tx_layout_of(out, image, 0);
    const bool shaped = tx_path_shapes_upload(&image->view->path);
    const bool has_slices = image->type != TX_TEXTURE_1D && image->type != TX_TEXTURE_2D;
    tx_region regions[8];
    const int32_t count = shaped ? tx_regions_of(image, &layout, regions) : 0;
    new_image(out, name, !shaped);
    for (const tx_region *region = regions; region < regions + count; region++) {
        const tx_path place =
            tx_path_format("%s, %s", triple(image, region->origin).text, triple(image, region->size).text);
        const size_t offset = tx_layout_offset(&layout, region->origin);
        if (image->view->path.through_buffer)
            tx_line(out,
                    "TRY(clEnqueueCopyBufferToImage(queue, new_buffer(map_0, sizeof map_0), %s, %zu, %s, 0, "
                    "NULL, NULL));",
                    name, offset, place.text);
        else
            tx_line(out,
                    "TRY(clEnqueueWriteImage(queue, %s, CL_TRUE, %s, %zu, %zu, (const char *)map_0 + %zu, 0, "
                    "NULL, NULL));",
                    name, place.text, layout.row, has_slices ? layout.slice : 0, offset);
    }
}

static void write_image(tx_listing *const out)
{
    const tx_stored image = tx_stored_of(out, 0);
    const int32_t *const size = image.view->levels[0].size;
    const tx_path whole = triple(&image, size);
    tx_line(out, "const cl_image_format format = {%s};", format_of(image.format).text);
    tx_line(out,
            "const cl_image_desc shape = {.image_type = CL_MEM_OBJECT_IMAGE%s, .image_width = %d, "
            ".image_height = %d, .image_%s = %d};",
            tx_upper(SHAPES[image.type]).text, size[0], size[1],
            tx_texture_is_flat_array(image.type) ? "array_size" : "depth", size[2]);
    if (image.view->fill != TX_FILLED_BY_CLEAR)
        upload(out, &image, image.view->fill == TX_FILLED_BY_COPY ? "original" : "map");
    if (image.view->fill != TX_FILLED_BY_UPLOAD)
        new_image(out, "map", false);
    if (image.view->fill == TX_FILLED_BY_COPY)
        tx_line(out,
                "TRY(clEnqueueCopyImage(queue, original, map, (size_t[3]){0}, (size_t[3]){0}, %s, 0, NULL, "
                "NULL));",
                whole.text);
    if (image.view->fill == TX_FILLED_BY_CLEAR)
        tx_line(out, "TRY(clEnqueueFillImage(queue, map, map_0, (size_t[3]){0}, %s, 0, NULL, NULL));",
                whole.text);
}

void tx_write_opencl(tx_listing *const out)
{
    const tx_case *const test = out->test;
    const tx_sampler *const sampler = &test->map.sampler;
    const tx_format results = tx_target_of(test).format;
    const bool fetch = test->read.operation == TX_OP_FETCH;
    const tx_wrap wrap = fetch ? TX_WRAP_CLAMP_TO_EDGE : sampler->wrap[0];
    tx_input inputs[TX_MAX_INPUTS];
    tx_inputs_of(test, inputs);
    write_kernel(out);
    tx_write_checker(out, results);
    tx_paste(out, "opencl.inc", "device");
    tx_begin_main(out);
    tx_line(out, "start(argc > 1 ? argv[1] : \"%s\");", tx_in_string(out->subject->device->renderer).text);
    write_image(out);
    tx_line(out, "cl_sampler sampler = clCreateSampler(context, CL_%s, CL_ADDRESS_%s, CL_FILTER_%s, NULL);",
            fetch || sampler->unnormalized ? "FALSE" : "TRUE",
            wrap == TX_WRAP_CLAMP_TO_BORDER ? "CLAMP" : tx_upper(tx_wrap_names[wrap]).text,
            tx_upper(tx_filter_names[fetch ? TX_FILTER_NEAREST : sampler->mag]).text);
    tx_line(out, "const float coord[][4] = {");
    for (size_t i = 0; i < test->lookup_count; i++)
        tx_line(out, "{%s},", tx_input_value(inputs, &test->lookups[i]).text);
    tx_line(out, "};");
    tx_line(out, "%s pixels[%zu * 4] = {0};", tx_word_type(results), test->lookup_count);
    tx_blank_line(out);
    tx_paste(out, "opencl.inc", "launch");
    tx_end_main(out, results);
}
