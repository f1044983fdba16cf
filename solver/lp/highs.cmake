# Settings for the build of HiGHS, which .cargo/config.toml hands to CMake. Its hundreds of
# files share large headers, so compiling them in batches is several times faster.
include_guard(GLOBAL)
set(CMAKE_UNITY_BUILD ON CACHE BOOL "")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 36 CACHE STRING "")
if(CMAKE_HOST_WIN32)
    return()
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "")

# The solvers, files and analyses that a solve never reaches are compiled without optimisation.
# They go last in the library, so that the linker takes the optimised copy of a shared template.
function(leave_unused_parts_unoptimised)
    if(NOT TARGET highs)
        return()
    endif()
    set(unused "^(ipm/hipo/|pdlp/|qpsolver/|presolve/ICrash|io/(File|HM|L)|lp_data/Highs(Iis|Ranging)).*\\.(cc|cpp)$")
    get_target_property(hot highs SOURCES)
    get_target_property(folder highs SOURCE_DIR)
    list(TRANSFORM hot REPLACE "^${folder}/" "")
    set(cold ${hot})
    list(FILTER hot EXCLUDE REGEX "${unused}")
    list(FILTER cold INCLUDE REGEX "${unused}")
    list(TRANSFORM cold PREPEND "${folder}/")

    # The names that these bring into scope clash with those of the files that would follow them.
    list(REMOVE_ITEM hot HighsExternalDeps.cpp HighsExternalApi.cpp)
    list(APPEND hot HighsExternalApi.cpp HighsExternalDeps.cpp)

    add_library(unused OBJECT ${cold})
    set_source_files_properties(${cold} PROPERTIES UNITY_GROUP unused)
    set_target_properties(unused PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD_MODE GROUP)
    target_include_directories(unused PRIVATE $<TARGET_PROPERTY:highs,INCLUDE_DIRECTORIES>)
    target_compile_definitions(unused PRIVATE $<TARGET_PROPERTY:highs,COMPILE_DEFINITIONS>)
    target_compile_options(unused PRIVATE $<TARGET_PROPERTY:highs,COMPILE_OPTIONS> -O0)
    set_property(TARGET highs PROPERTY SOURCES ${hot} $<TARGET_OBJECTS:unused>)
endfunction()

if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
    cmake_language(DEFER CALL leave_unused_parts_unoptimised)
endif()
