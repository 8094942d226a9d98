#include "util/os/process.h"

#include "util/common.h"
#include "util/os/windows/native.h"

#include <io.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define PIPE_BYTES (1 << 16)
#define OUTPUT_BYTES (1 << 20)
#define MOST_ARGUMENTS 8
#define COMMAND_LINE_SIZE 32768

#define ABORTED 0x40000015 /* STATUS_FATAL_APP_EXIT */

/* MinGW 10 lacks it. */
#define JOB_LIST_ATTRIBUTE ProcThreadAttributeValue(13, FALSE, TRUE, FALSE)

/* What the parent holds besides the channels. */
typedef struct belongings {
    HANDLE job, output, notes;
} belongings;

static belongings *belongings_of(const tx_child *const child)
{
    return (belongings *)child->notes; // NOLINT(performance-no-int-to-ptr): it was a pointer
}

static void close_if_open(HANDLE handle)
{
    if (handle && handle != INVALID_HANDLE_VALUE)
        CloseHandle(handle);
}

/* Only a named pipe can be waited for with a deadline. Our end is overlapped, and the child's is not. */
static bool make_pipe(const bool we_read, const DWORD size, HANDLE *const ours, HANDLE *const theirs)
{
    static LONG count;
    const tx_path name =
        tx_path_format("\\\\.\\pipe\\texact-%lu-%ld", GetCurrentProcessId(), InterlockedIncrement(&count));
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    *ours = CreateNamedPipeA(name.text,
                             (we_read ? PIPE_ACCESS_INBOUND : PIPE_ACCESS_OUTBOUND) | FILE_FLAG_OVERLAPPED |
                                 FILE_FLAG_FIRST_PIPE_INSTANCE,
                             PIPE_REJECT_REMOTE_CLIENTS, 1, size, size, 0, NULL);
    *theirs = CreateFileA(
        name.text, we_read ? GENERIC_WRITE | FILE_READ_ATTRIBUTES : GENERIC_READ | FILE_WRITE_ATTRIBUTES, 0,
        &inherited, OPEN_EXISTING, 0, NULL);
    return *ours != INVALID_HANDLE_VALUE && *theirs != INVALID_HANDLE_VALUE;
}

enum { THEIR_INPUT, THEIR_OUTPUT, THEIR_PRINTING, THEIR_NOTES, INHERITED };

typedef struct launch {
    HANDLE to, from;
    HANDLE theirs[INHERITED];
    belongings own;
} launch;

static bool prepare(launch *const self)
{
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    /* The job's handle closes with this process, however that ends, and takes the child and all of its own.
     */
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    self->own.job = CreateJobObjectW(NULL, NULL);
    self->own.notes = self->theirs[THEIR_NOTES] =
        CreateFileMappingW(INVALID_HANDLE_VALUE, &inherited, PAGE_READWRITE, 0, TX_NOTES_SIZE, NULL);
    /* What a driver prints into a full pipe is dropped, so that it never waits for us. */
    DWORD dropping = PIPE_NOWAIT;
    return self->own.job && self->own.notes &&
           SetInformationJobObject(self->own.job, JobObjectExtendedLimitInformation, &limits,
                                   sizeof limits) &&
           make_pipe(false, PIPE_BYTES, &self->to, &self->theirs[THEIR_INPUT]) &&
           make_pipe(true, PIPE_BYTES, &self->from, &self->theirs[THEIR_OUTPUT]) &&
           make_pipe(true, OUTPUT_BYTES, &self->own.output, &self->theirs[THEIR_PRINTING]) &&
           SetNamedPipeHandleState(self->theirs[THEIR_PRINTING], &dropping, NULL, NULL);
}

/* The list keeps a child from inheriting the pipes that another thread is making for its own. */
static HANDLE create_process(launch *const self, const char *const program, const char *const line)
{
    static _Thread_local wchar_t wide_line[COMMAND_LINE_SIZE];
    _Alignas(max_align_t) uint8_t room[256];
    SIZE_T size = sizeof room;
    STARTUPINFOEXW start = {.StartupInfo = {.cb = sizeof start,
                                            .dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = self->theirs[THEIR_INPUT],
                                            .hStdOutput = self->theirs[THEIR_OUTPUT],
                                            .hStdError = self->theirs[THEIR_PRINTING]},
                            .lpAttributeList = (LPPROC_THREAD_ATTRIBUTE_LIST)room};
    if (!MultiByteToWideChar(CP_UTF8, 0, line, -1, wide_line, COMMAND_LINE_SIZE) ||
        !InitializeProcThreadAttributeList(start.lpAttributeList, 2, 0, &size))
        return NULL;
    PROCESS_INFORMATION made = {0};
    /* In a group of its own it never hears Ctrl-C, which is ours to act on. */
    if (UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, self->theirs,
                                  sizeof self->theirs, NULL, NULL) &&
        UpdateProcThreadAttribute(start.lpAttributeList, 0, JOB_LIST_ATTRIBUTE, &self->own.job,
                                  sizeof self->own.job, NULL, NULL) &&
        CreateProcessW(tx_widen(program).text, wide_line, NULL, NULL, TRUE,
                       EXTENDED_STARTUPINFO_PRESENT | CREATE_NEW_PROCESS_GROUP, NULL, NULL,
                       &start.StartupInfo, &made))
        CloseHandle(made.hThread);
    DeleteProcThreadAttributeList(start.lpAttributeList);
    return made.hProcess;
}

static void close_belongings(const belongings *const own)
{
    close_if_open(own->job);
    close_if_open(own->output);
    close_if_open(own->notes);
}

/* `line` is NULL if the launch could not be prepared. */
static tx_status finish_launch(launch *const self, const char *const program, const char *const line,
                               tx_child *const child, tx_error *const error)
{
    belongings *const own = line ? malloc(sizeof *own) : NULL;
    HANDLE process = own ? create_process(self, program, line) : NULL;
    const DWORD cause = GetLastError();
    for (int i = 0; i < THEIR_NOTES; i++)
        close_if_open(self->theirs[i]);
    if (process) {
        *own = self->own;
        *child = (tx_child){(intptr_t)process, (tx_handle)self->to, (tx_handle)self->from, (tx_handle)own};
        return TX_OK;
    }
    free(own);
    close_if_open(self->to);
    close_if_open(self->from);
    close_belongings(&self->own);
    return TX_FAIL(error, TX_IO, "cannot start a worker: %s", tx_native_error_text(cause).text);
}

/* As the C library takes them apart: backslashes count double before a quote. */
static void append_argument(char *const line, const char *const word)
{
    size_t used = strlen(line);
    if (used + 2 * strlen(word) + 4 > COMMAND_LINE_SIZE)
        return;
    line[used++] = '"';
    for (const char *letter = word; *letter; letter++) {
        const char after = letter[strspn(letter, "\\")];
        if (*letter == '"' || (*letter == '\\' && (after == '"' || !after)))
            line[used++] = '\\';
        line[used++] = *letter;
    }
    memcpy(line + used, "\" ", sizeof "\" ");
}

tx_status tx_child_start(tx_child *const child, const char *const flag, const char *const *const arguments,
                         tx_error *const error)
{
    launch self = {0};
    const tx_path program = tx_program_path();
    char line[COMMAND_LINE_SIZE] = "";
    const bool prepared = prepare(&self);
    append_argument(line, program.text);
    append_argument(line, flag);
    append_argument(line, tx_path_format("%lld", (long long)(intptr_t)self.own.notes).text);
    for (size_t i = 0; i < MOST_ARGUMENTS && arguments[i]; i++)
        append_argument(line, arguments[i]);
    return finish_launch(&self, program.text, prepared ? line : NULL, child, error);
}

void tx_children_are_copies(int (*const main)(int argc, char **argv))
{
    (void)main;
}

tx_status tx_child_start_command(tx_child *const child, const char *const command, tx_error *const error)
{
    launch self = {0};
    tx_wide system = {L""};
    GetSystemDirectoryW(system.text, TX_PATH_SIZE);
    const tx_path shell = tx_path_format("%s\\cmd.exe", tx_narrow(system.text).text);
    char line[COMMAND_LINE_SIZE];
    /* /d leaves out the user's start-up commands, and /s takes off just the outer quotes. */
    snprintf(line, sizeof line, "cmd.exe /d /s /c \"%s\"", command);
    return finish_launch(&self, shell.text, prepare(&self) ? line : NULL, child, error);
}

static tx_handle private_copy(const DWORD stream)
{
    HANDLE copy = INVALID_HANDLE_VALUE;
    DuplicateHandle(GetCurrentProcess(), GetStdHandle(stream), GetCurrentProcess(), &copy, 0, FALSE,
                    DUPLICATE_SAME_ACCESS);
    return (tx_handle)copy;
}

void tx_channels_from_standard_streams(tx_handle *const in, tx_handle *const out)
{
    *in = private_copy(STD_INPUT_HANDLE);
    *out = private_copy(STD_OUTPUT_HANDLE);
    FILE *const nothing = fopen("NUL", "rb");
    if (nothing) {
        _dup2(_fileno(nothing), _fileno(stdin));
        fclose(nothing);
    }
    _dup2(_fileno(stderr), _fileno(stdout));
    /* A driver brings a C library of its own, which asks the system for the streams. */
    SetStdHandle(STD_INPUT_HANDLE, tx_native_handle(_get_osfhandle(_fileno(stdin))));
    SetStdHandle(STD_OUTPUT_HANDLE, tx_native_handle(_get_osfhandle(_fileno(stdout))));
}

static LONG WINAPI end_at_once(EXCEPTION_POINTERS *const exception)
{
    TerminateProcess(GetCurrentProcess(), exception->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

static void end_aborted(const int number)
{
    (void)number;
    // NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): Windows calls it as any other function
    TerminateProcess(GetCurrentProcess(), ABORTED);
}

static BOOL WINAPI ignore_break(const DWORD event)
{
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

bool tx_child_attach(const char *const argument, tx_handle *const in, tx_handle *const out,
                     void **const notes)
{
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
    SetUnhandledExceptionFilter(end_at_once);
    signal(SIGABRT, end_aborted);
    _set_error_mode(_OUT_TO_STDERR);
    SetConsoleCtrlHandler(ignore_break, TRUE);
    tx_channels_from_standard_streams(in, out);
    *notes =
        MapViewOfFile(tx_native_handle(strtoll(argument, NULL, 10)), FILE_MAP_WRITE, 0, 0, TX_NOTES_SIZE);
    return *notes != NULL;
}

bool tx_child_read_notes(const tx_child *const child, void *const notes, const size_t size)
{
    const void *const view =
        child->id ? MapViewOfFile(belongings_of(child)->notes, FILE_MAP_READ, 0, 0, TX_NOTES_SIZE) : NULL;
    if (!view)
        return false;
    memcpy(notes, view, size);
    return UnmapViewOfFile(view);
}

tx_bytes tx_child_take_output(const tx_child *const child)
{
    HANDLE output = belongings_of(child)->output;
    DWORD waiting = 0;
    PeekNamedPipe(output, NULL, 0, NULL, &waiting, NULL);
    const size_t size = waiting < OUTPUT_BYTES ? waiting : OUTPUT_BYTES;
    uint8_t *const text = size ? malloc(size) : NULL;
    const bool taken = text && tx_channel_receive((tx_handle)output, text, size, TX_NO_DEADLINE) == TX_OK;
    return (tx_bytes){text, taken ? size : 0};
}

void tx_child_end_input(tx_child *const child)
{
    tx_handle_close(child->to);
    child->to = TX_NO_HANDLE;
}

static tx_child_ending ending_of(const DWORD code)
{
    static const struct {
        DWORD code;
        const char *name;
    } NAMES[] = {{EXCEPTION_ACCESS_VIOLATION, "Access violation"},
                 {EXCEPTION_ILLEGAL_INSTRUCTION, "Illegal instruction"},
                 {EXCEPTION_INT_DIVIDE_BY_ZERO, "Division by zero"},
                 {EXCEPTION_STACK_OVERFLOW, "Stack overflow"},
                 {EXCEPTION_BREAKPOINT, "Breakpoint"},
                 {0xc0000374, "Heap corruption"},
                 {0xc0000409, "Aborted"},
                 {0xe06d7363, "C++ exception"},
                 {ABORTED, "Aborted"}};
    /* An exception's code has its severity in the top two bits. */
    tx_child_ending ending = {.crashed = code >> 30 != 0};
    snprintf(ending.text, sizeof ending.text,
             ending.crashed ? "died of exception 0x%08lx" : "exited with status %lu", code);
    for (size_t i = 0; i < TX_COUNT(NAMES); i++)
        if (NAMES[i].code == code)
            snprintf(ending.text, sizeof ending.text, "died of exception 0x%08lx (%s)", code, NAMES[i].name);
    return ending;
}

tx_child_ending tx_child_stop(tx_child *const child, const double grace)
{
    HANDLE process = tx_native_handle(child->id);
    tx_child_end_input(child);
    tx_handle_close(child->from);
    DWORD code = 0;
    if (WaitForSingleObject(process, (DWORD)(1000 * grace)) == WAIT_OBJECT_0) {
        GetExitCodeProcess(process, &code);
    } else {
        TerminateJobObject(belongings_of(child)->job, EXIT_FAILURE);
        /* A process stuck in a kernel driver may never end, and must not hold up the run. */
        WaitForSingleObject(process, 2000);
    }
    return ending_of(code);
}

void tx_child_release(tx_child *const child)
{
    CloseHandle(tx_native_handle(child->id));
    close_belongings(belongings_of(child));
    free(belongings_of(child));
    *child = (tx_child){0};
}
