# SPDX-License-Identifier: MIT
st7920_unit_test(model-test
    SOURCES breach_test.cpp chip_test.cpp font_test.cpp glass_test.cpp pacing_test.cpp
            parallel_test.cpp serial_test.cpp state_test.cpp
    LIBRARIES st7920-model)
# Reading GoogleTest's headers takes longer than compiling any one of these files.
set_target_properties(model-test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
