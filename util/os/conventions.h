/* How each system spells things. */
#ifndef TX_OS_CONVENTIONS_H
#define TX_OS_CONVENTIONS_H

#if defined(_WIN32)
#define TX_ON_WINDOWS 1
#define TX_PATH_SEPARATORS "/\\" /* between the names of a path; all systems take the first */
#define TX_LIST_SEPARATOR ";"    /* between the folders of a search path */
#define TX_MODULE_SUFFIX ".dll"
#else
#define TX_ON_WINDOWS 0
#define TX_PATH_SEPARATORS "/"
#define TX_LIST_SEPARATOR ":"
#define TX_MODULE_SUFFIX ".so"
#endif

#endif
