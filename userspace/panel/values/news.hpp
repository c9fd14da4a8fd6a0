// SPDX-License-Identifier: MIT
// One descriptor that tells the loop when a command or a thread has something for it.
#pragma once

namespace st7920::panel::news {

/// Readable while there is news. Call it before any thread or command starts.
int descriptor();
/// Output on this one is news too, until it is closed.
void watch(int source);
/// Any thread may call this.
void announce();
/// Call it before looking at what has come.
void forget();

}  // namespace st7920::panel::news
