# SPDX-License-Identifier: MIT
target_sources(st7920-ctl PRIVATE drawing_options.cpp glyph.cpp image.cpp pattern.cpp text.cpp)
