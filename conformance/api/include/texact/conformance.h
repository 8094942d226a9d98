/* The whole of libtexact-conformance, which includes the reference. */
#ifndef TEXACT_CONFORMANCE_H
#define TEXACT_CONFORMANCE_H

#include <texact/catalogue.h>
#include <texact/judge.h>

#endif
