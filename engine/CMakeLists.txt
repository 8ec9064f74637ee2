find_library(FLINT_LIBRARY flint REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
# Arb is a library of its own beside FLINT 2.9, and part of FLINT 3.
find_library(ARB_LIBRARY NAMES flint-arb arb)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cc)
list(FILTER sources EXCLUDE REGEX "_(avx2|avx512)\\.cc$")
add_library(roadmap_engine STATIC ${sources})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Only these files use the wider instructions, and they are called only if the processor has them.
  target_sources(roadmap_engine PRIVATE
    arithmetic/vector_kernels_avx2.cc arithmetic/vector_kernels_avx512.cc
    homotopy/tracking_kernel_avx2.cc homotopy/tracking_kernel_avx512.cc
    robot/sweep_kernel_avx2.cc robot/sweep_kernel_avx512.cc)
  set_source_files_properties(arithmetic/vector_kernels_avx2.cc robot/sweep_kernel_avx2.cc
    PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(arithmetic/vector_kernels_avx512.cc robot/sweep_kernel_avx512.cc
    PROPERTIES COMPILE_OPTIONS -mavx512f)
  set_source_files_properties(homotopy/tracking_kernel_avx2.cc PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(homotopy/tracking_kernel_avx512.cc PROPERTIES COMPILE_OPTIONS -mavx512f)
endif()
# Double-double arithmetic needs each operation rounded as written.
target_compile_options(roadmap_engine PRIVATE -ffp-contract=off)
roadmap_compile_by_folder(roadmap_engine)
target_include_directories(roadmap_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(roadmap_engine PUBLIC cxx_std_20)
if(ROADMAP_SANITIZE)
  target_compile_options(roadmap_engine PRIVATE -O1 -fsanitize=fuzzer-no-link)
endif()
target_link_libraries(roadmap_engine
  PUBLIC $<$<BOOL:${ARB_LIBRARY}>:${ARB_LIBRARY}> ${FLINT_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY} Threads::Threads
  PRIVATE OpenSSL::Crypto $<BUILD_INTERFACE:roadmap_flags>)
add_library(roadmap::engine ALIAS roadmap_engine)
