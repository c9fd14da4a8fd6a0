# SPDX-License-Identifier: MIT
st7920_unit_test(core-test
    SOURCES changes.cpp rig.cpp search.cpp wire.cpp
            chip_test.cpp convert_test.cpp encoding_test.cpp geometry_test.cpp parallel_test.cpp
            plan_test.cpp readback_test.cpp request_test.cpp screen_test.cpp serial_test.cpp
            terminal_test.cpp timing_test.cpp traffic_test.cpp
    LIBRARIES st7920-core st7920-model)
# Reading GoogleTest's headers takes longer than compiling any one of these files.
set_target_properties(core-test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# These carry every byte of 10,000 recoveries. Optimising the tests would cost more than it saves.
set_source_files_properties(wire.cpp search.cpp PROPERTIES COMPILE_OPTIONS -O2)
