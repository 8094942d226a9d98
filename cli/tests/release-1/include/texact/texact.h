/* The whole reference library. It computes; it does no I/O and starts no threads. */
#ifndef TEXACT_TEXACT_H
#define TEXACT_TEXACT_H

#include <texact/geometry.h>
#include <texact/pyramid.h>
#include <texact/sampler.h>
#include <texact/scene.h>
#include <texact/tier.h>

#endif
