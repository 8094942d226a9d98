/* The standard views of a picture or a texture file, which stand in for a case file. */
#ifndef TX_PICTURE_VIEWS_H
#define TX_PICTURE_VIEWS_H

#include "conformance/files/cases/case_file.h"

#define TX_PICTURE_VIEWS 7

/* By the ending of its name. That includes kinds which are refused, so that the message can name them. */
bool tx_names_picture(const char *path);

/* Gives finished cases, named after the file and the view. On failure there are none. */
tx_status tx_picture_views_read(const char *path, const tx_case_options *options,
                                tx_case out[TX_PICTURE_VIEWS], tx_error *error);

#endif
