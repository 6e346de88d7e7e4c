/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_UTIL_H
#define SSAM_UTIL_H

#include <sys/param.h> /* MIN() and MAX() */

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

#endif /* SSAM_UTIL_H */
