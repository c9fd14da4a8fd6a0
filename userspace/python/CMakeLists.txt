# SPDX-License-Identifier: MIT
# A copy of the package that loads this build's library. mk/tools.mk installs the package.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     st7920/*.py st7920/py.typed)
foreach(module IN LISTS modules)
    configure_file(${module} ${module} COPYONLY)
endforeach()
file(CREATE_LINK ../../lib/libst7920.so.1 "${CMAKE_CURRENT_BINARY_DIR}/st7920/libst7920.so.1"
     SYMBOLIC)
