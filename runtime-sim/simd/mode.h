// Names the namespace into which the executor's definition is being compiled. FACET_MODE_BEGIN opens it.
//
// The interpreter is compiled for every host, and with Clang on x86-64 also for two kinds of wider vectors. Those get
// their instructions from an attribute and not from a flag, which would also give them to the inline functions of other
// headers, and so to hosts without them.
#pragma once

#if defined(FACET_STAGED)
#define FACET_MODE staged
#elif defined(FACET_AVX512)
#define FACET_MODE avx512
#define FACET_VECTOR_BYTES 64
#define FACET_TARGET "avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2"
#elif defined(FACET_AVX2)
#define FACET_MODE avx2
#define FACET_VECTOR_BYTES 32
#define FACET_TARGET "avx2,bmi,bmi2"
#else
#define FACET_MODE direct
#define FACET_VECTOR_BYTES 16
#endif

// clang-format off
#ifdef FACET_TARGET
#define FACET_PRAGMA(text) _Pragma(#text)
#define FACET_PUSH_TARGET(name) FACET_PRAGMA(clang attribute push(__attribute__((target(name))), apply_to = function))
#define FACET_MODE_BEGIN FACET_PUSH_TARGET(FACET_TARGET) namespace facet::sim::FACET_MODE {
#define FACET_MODE_END } _Pragma("clang attribute pop")
#else
#define FACET_MODE_BEGIN namespace facet::sim::FACET_MODE {
#define FACET_MODE_END }
#endif
// clang-format on
