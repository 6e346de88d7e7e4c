/* SPDX-License-Identifier: GPL-2.0 */
/* The Unix sockets and the pty through which the emulator is reached. Failures end the program. */
#ifndef SSAM_EMU_ENDPOINT_H
#define SSAM_EMU_ENDPOINT_H

/* Both return a non-blocking descriptor, and remove @path when the program exits. */
int emu_listen(const char *path);
/* Makes @path a link to the pty's other end. */
int emu_open_pty(const char *path);

int emu_connect(const char *path);

#endif /* SSAM_EMU_ENDPOINT_H */
