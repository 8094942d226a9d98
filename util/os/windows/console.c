/* The console and the desktop. */
#include "util/os/system.h"
#include "util/os/windows/native.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#define FLUSH_MILLISECONDS 20

/* Windows gives a program five seconds when its console closes. */
#define CLOSING_MILLISECONDS 4500

static struct {
    UINT code_page;
    DWORD mode;
    bool has_mode;
} before;

/* The console outlasts us, and the shell expects it as it was. */
static void restore_console(void)
{
    fflush(NULL);
    SetConsoleOutputCP(before.code_page);
    if (before.has_mode)
        SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), before.mode);
}

static bool is_console(const DWORD stream)
{
    return GetConsoleMode(GetStdHandle(stream), &(DWORD){0});
}

static DWORD WINAPI keep_flushing(void *const unused)
{
    (void)unused;
    for (;;) {
        Sleep(FLUSH_MILLISECONDS);
        fflush(stderr);
        fflush(stdout);
    }
    return 0;
}

/* The C library cannot buffer by lines, and without a buffer it writes byte by byte, which is slow and cuts
 * UTF-8 letters apart. */
static void buffer_console(void)
{
    const bool output = is_console(STD_OUTPUT_HANDLE), errors = is_console(STD_ERROR_HANDLE);
    if (output)
        setvbuf(stdout, NULL, _IOFBF, 1 << 16);
    setvbuf(stderr, NULL, errors ? _IOFBF : _IONBF, 1 << 16);
    if (output || errors)
        CloseHandle(CreateThread(NULL, 0, keep_flushing, NULL, 0, NULL));
}

void tx_system_prepare(void)
{
    /* Files and pipes get the same bytes as on any other system. */
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOOPENFILEERRORBOX);
    before.code_page = GetConsoleOutputCP();
    before.has_mode = GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &before.mode);
    SetConsoleOutputCP(CP_UTF8);
    if (before.has_mode)
        SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE),
                       before.mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    buffer_console();
    atexit(restore_console);
}

void tx_exit_at_once(const int status)
{
    restore_console();
    TerminateProcess(GetCurrentProcess(), (UINT)status);
    _Exit(status);
}

static atomic_int caught_signal;

static BOOL WINAPI note_event(const DWORD event)
{
    const bool by_key = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
    int none = 0;
    if (!atomic_compare_exchange_strong(&caught_signal, &none, by_key ? SIGINT : SIGTERM))
        tx_exit_at_once(128 + caught_signal);
    /* The process ends when this returns, so the run gets the time to save its results. */
    if (!by_key)
        Sleep(CLOSING_MILLISECONDS);
    return TRUE;
}

void tx_catch_interrupts(void)
{
    SetConsoleCtrlHandler(note_event, TRUE);
}

int tx_interrupt_signal(void)
{
    return caught_signal;
}

bool tx_stderr_is_terminal(void)
{
    DWORD mode;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) &&
           (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* PowerShell hands over the whole path, which names the user, and will not run a bare name from its folder.
 */
tx_path tx_program_word(const char *const first_argument)
{
    (void)first_argument;
    const tx_path program = tx_program_path();
    const tx_file_identity own = tx_file_identity_of(program.text);
    const char *const name = tx_path_name(program.text);
    if (strcmp(tx_file_identity_of(name).text, own.text) == 0)
        return tx_path_format(".\\%s", name);
    tx_wide found = {L""};
    SearchPathW(_wgetenv(L"PATH"), tx_widen(name).text, NULL, TX_PATH_SIZE, found.text, NULL);
    const bool on_path = strcmp(tx_file_identity_of(tx_narrow(found.text).text).text, own.text) == 0;
    return on_path ? tx_path_format("%s", name) : program;
}

bool tx_started_from_desktop(void)
{
    DWORD processes[2];
    return is_console(STD_INPUT_HANDLE) && GetConsoleProcessList(processes, 2) == 1;
}

bool tx_open_document(const char *const path)
{
    /* Only a result above 32 is no error code. */
    return (intptr_t)ShellExecuteW(NULL, L"open", tx_native_path(path).text, NULL, NULL, SW_SHOWNORMAL) > 32;
}
