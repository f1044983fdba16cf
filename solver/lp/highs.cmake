# Settings for the build of HiGHS, which .cargo/config.toml hands to CMake. Its hundreds of
# files share large headers, so compiling them in batches is several times faster.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 24 CACHE STRING "")
if(NOT CMAKE_HOST_WIN32)
    set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "")
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "")
endif()
