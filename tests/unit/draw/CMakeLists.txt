# SPDX-License-Identifier: MIT
st7920_unit_test(draw-test
    SOURCES encoding_test.cpp glyph_art_test.cpp picture_test.cpp text_test.cpp
    LIBRARIES st7920-objects
)
