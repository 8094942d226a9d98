//@ device
#define TRY(call) need((call) == CL_SUCCESS, #call)

static cl_context context;
static cl_command_queue queue;

/* Takes the device that has `wanted` in its name, or else the first. */
static void start(const char *wanted)
{
    cl_platform_id platforms[16];
    cl_device_id devices[64], device;
    cl_uint platform_count = 0, count = 0;
    char name[256];
    TRY(clGetPlatformIDs(16, platforms, &platform_count));
    for (cl_uint i = 0, more; i < platform_count && i < 16; i++)
        if (clGetDeviceIDs(platforms[i], CL_DEVICE_TYPE_ALL, 4, devices + count, &more) == CL_SUCCESS)
            count += more < 4 ? more : 4;
    need(count, "no OpenCL device");
    do
        TRY(clGetDeviceInfo(device = devices[--count], CL_DEVICE_NAME, sizeof name, name, NULL));
    while (count && !strstr(name, wanted));
    puts(name);
    context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
    queue = context ? clCreateCommandQueue(context, device, 0, NULL) : NULL;
    need(queue != NULL, "no queue");
}

static cl_mem new_buffer(const void *bytes, size_t size)
{
    return clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, size, (void *)bytes, NULL);
}

//@ launch
    cl_mem inputs = new_buffer(coord, sizeof coord), results = new_buffer(pixels, sizeof pixels);
    cl_program program = clCreateProgramWithSource(context, 1, &source, NULL, NULL);
    TRY(clBuildProgram(program, 0, NULL, NULL, NULL, NULL));
    cl_kernel kernel = clCreateKernel(program, "look_up", NULL);
    TRY(clSetKernelArg(kernel, 0, sizeof map, &map));
    TRY(clSetKernelArg(kernel, 1, sizeof sampler, &sampler));
    TRY(clSetKernelArg(kernel, 2, sizeof inputs, &inputs));
    TRY(clSetKernelArg(kernel, 3, sizeof results, &results));
    TRY(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &(size_t){sizeof coord / sizeof *coord}, NULL, 0, NULL, NULL));
    TRY(clEnqueueReadBuffer(queue, results, CL_TRUE, 0, sizeof pixels, pixels, 0, NULL, NULL));
