/* tx_texel_load_units in a few instructions, for the vector code of the sampler and the judge. */
#ifndef TX_TEXEL_LOADER_H
#define TX_TEXEL_LOADER_H

#include "reference/stages/units.h"

/* The formats that share a way of decoding. */
typedef enum tx_texel_layout {
    TX_LAYOUT_FOUR_BYTES,   /* codes in the order of RGBA */
    TX_LAYOUT_SHORT_WORD,   /* fields of 16 bits in all, which need no adjusting */
    TX_LAYOUT_LONG_WORD,    /* the same in 32 */
    TX_LAYOUT_INTEGERS,     /* any fields of one word */
    TX_LAYOUT_SRGB,         /* the same, with tables for the colours */
    TX_LAYOUT_SMALL_FLOATS, /* fields with five bits of exponent */
    TX_LAYOUT_FLOATS,
    TX_LAYOUT_OTHER,
} tx_texel_layout;

/* Expands to a case of a switch for each layout but the last, which calls `run` with that constant first. */
#define TX_LAYOUT_CASE(layout, run, ...) \
    case layout:                         \
        run(layout, __VA_ARGS__);        \
        break
#define TX_LAYOUT_CASES(...)                             \
    TX_LAYOUT_CASE(TX_LAYOUT_FOUR_BYTES, __VA_ARGS__);   \
    TX_LAYOUT_CASE(TX_LAYOUT_SHORT_WORD, __VA_ARGS__);   \
    TX_LAYOUT_CASE(TX_LAYOUT_LONG_WORD, __VA_ARGS__);    \
    TX_LAYOUT_CASE(TX_LAYOUT_INTEGERS, __VA_ARGS__);     \
    TX_LAYOUT_CASE(TX_LAYOUT_SRGB, __VA_ARGS__);         \
    TX_LAYOUT_CASE(TX_LAYOUT_SMALL_FLOATS, __VA_ARGS__); \
    TX_LAYOUT_CASE(TX_LAYOUT_FLOATS, __VA_ARGS__)

typedef struct tx_texel_loader {
    tx_format format;
    tx_texel_layout layout;
    int32_t bytes;
    uint64_t shift[4], mask[4], sign[4]; /* of each field, once the texel is a word */
    uint64_t widening[4];                /* the shift that makes a small float's fraction a double's */
    double offset[4];                    /* undoes the conversion's bias, and makes an absent alpha 1 */
    /* A number is at least slope * itself + least. That lifts snorm's lowest code, and ASTC's highest. */
    double slope[4], least[4];
    bool lifts, shares_exponent;
    bool in_order;          /* four channels of 8 bits, or any number of halves, in the order of RGBA */
    const double *curve[3]; /* from tx_srgb_table */
    uint32_t top_code[3];
} tx_texel_loader;

tx_texel_loader tx_texel_loader_for(tx_format format);

#endif
