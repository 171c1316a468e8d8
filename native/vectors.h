// WebAssembly's vector instructions for a vector of LANES singles, with WebAssembly's results bit for bit.
// A vector is one register where the processor has one that wide, and otherwise several, its parts.
#include <stdint.h>

#if defined(__AVX512F__) && LANES == 16
#include <immintrin.h>
#define PART_LANES 16
#define SQRT(x) _mm512_sqrt_ps(x)
#define NEAREST(x) _mm512_roundscale_ps(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
#define FLOOR(x) _mm512_roundscale_ps(x, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC)
#define LESSER(a, b) _mm512_min_ps(b, a)
#define GREATER(a, b) _mm512_max_ps(b, a)
#define SIGN_BITS(x) _mm512_movepi32_mask((__m512i)(x))
#define ZIP_ORDER(first) ((__m512i)((Words){0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23} + (first)))
#define ZIP_LOW(a, b) _mm512_permutex2var_ps(a, ZIP_ORDER(0), b)
#define ZIP_HIGH(a, b) _mm512_permutex2var_ps(a, ZIP_ORDER(8), b)
#elif defined(__AVX2__)
#include <immintrin.h>
#define PART_LANES 8
#define SQRT(x) _mm256_sqrt_ps(x)
#define NEAREST(x) _mm256_round_ps(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
#define FLOOR(x) _mm256_round_ps(x, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC)
#define LESSER(a, b) _mm256_min_ps(b, a)
#define GREATER(a, b) _mm256_max_ps(b, a)
#define SIGN_BITS(x) _mm256_movemask_ps((__m256)(x))
#define ZIP_LOW(a, b) _mm256_permute2f128_ps(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b), 0x20)
#define ZIP_HIGH(a, b) _mm256_permute2f128_ps(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b), 0x31)
#elif defined(__aarch64__)
#include <arm_neon.h>
#define PART_LANES 4
#define SQRT(x) vsqrtq_f32((float32x4_t)(x))
#define NEAREST(x) vrndnq_f32((float32x4_t)(x))
#define FLOOR(x) vrndmq_f32((float32x4_t)(x))
#define SIGN_BITS(x) vaddvq_u32((uint32x4_t)(((x) >> 31) << (Words){0, 1, 2, 3}))
#else
// Plain C, which lets the tests run every width on any processor.
#define PART_LANES 4
#define EACH_LANE(f, x) (Singles){f((x)[0]), f((x)[1]), f((x)[2]), f((x)[3])}
#define SQRT(x) EACH_LANE(__builtin_sqrtf, x)
#define NEAREST(x) EACH_LANE(__builtin_rintf, x)
#define FLOOR(x) EACH_LANE(__builtin_floorf, x)
#define SIGN_BITS(x) ((x)[0] >> 31 | (x)[1] >> 31 << 1 | (x)[2] >> 31 << 2 | (x)[3] >> 31 << 3)
#endif

#define SELECT(mask, yes, no) (((yes) & (mask)) | ((no) & ~(mask)))

// NEON's own minimum and maximum treat NaN differently from WebAssembly's pmin and pmax.
#ifndef LESSER
#define LESSER(a, b) SELECT((Words)((b) < (a)), (Words)(b), (Words)(a))
#define GREATER(a, b) SELECT((Words)((a) < (b)), (Words)(b), (Words)(a))
#endif

// The first halves of two parts, interleaved, and their second halves.
#ifndef ZIP_LOW
#define ZIP_LOW(a, b) (Singles){(a)[0], (b)[0], (a)[1], (b)[1]}
#define ZIP_HIGH(a, b) (Singles){(a)[2], (b)[2], (a)[3], (b)[3]}
#endif

#define PARTS (LANES / PART_LANES)
#define INLINE static inline __attribute__((always_inline))

typedef uint32_t Words __attribute__((vector_size(4 * PART_LANES)));
typedef float Singles __attribute__((vector_size(4 * PART_LANES)));
typedef Singles StoredSingles __attribute__((may_alias, aligned(4)));

// Its parts are singles, since GCC keeps a sum in two registers if a loop turns it into words and back.
typedef struct {
  Singles parts[PARTS];
} v128;

#define EACH_PART _Pragma("GCC unroll 4") for (int k = 0; k < PARTS; k++)

// Defines an instruction by its result in part k.
#define INSTRUCTION(name, parameters, result)  \
  INLINE v128 name parameters {                \
    v128 out;                                  \
    EACH_PART out.parts[k] = (Singles)(result); \
    return out;                                \
  }

#define WORDS(v) ((Words)(v).parts[k])
#define SINGLES(v) ((v).parts[k])

INSTRUCTION(v128_load, (const char *address), ((const StoredSingles *)address)[k])
INSTRUCTION(v128_not, (v128 a), ~WORDS(a))
INSTRUCTION(v128_and, (v128 a, v128 b), WORDS(a) & WORDS(b))
INSTRUCTION(v128_andnot, (v128 a, v128 b), WORDS(a) & ~WORDS(b))
INSTRUCTION(v128_or, (v128 a, v128 b), WORDS(a) | WORDS(b))
INSTRUCTION(v128_xor, (v128 a, v128 b), WORDS(a) ^ WORDS(b))
INSTRUCTION(v128_bitselect, (v128 yes, v128 no, v128 mask), SELECT(WORDS(mask), WORDS(yes), WORDS(no)))

INSTRUCTION(i32x4_splat, (uint32_t word), (Words){0} + word)
INSTRUCTION(i32x4_add, (v128 a, v128 b), WORDS(a) + WORDS(b))
INSTRUCTION(i32x4_mul, (v128 a, v128 b), WORDS(a) * WORDS(b))
INSTRUCTION(i32x4_shl, (v128 a, uint32_t count), WORDS(a) << (count & 31))
INSTRUCTION(i32x4_shr_u, (v128 a, uint32_t count), WORDS(a) >> (count & 31))

// Subtracting zero keeps the sign of −0, where adding it would not.
INSTRUCTION(f32x4_splat, (float value), value - (Singles){0})
INSTRUCTION(f32x4_add, (v128 a, v128 b), SINGLES(a) + SINGLES(b))
INSTRUCTION(f32x4_sub, (v128 a, v128 b), SINGLES(a) - SINGLES(b))
INSTRUCTION(f32x4_mul, (v128 a, v128 b), SINGLES(a) * SINGLES(b))
INSTRUCTION(f32x4_div, (v128 a, v128 b), SINGLES(a) / SINGLES(b))
INSTRUCTION(f32x4_lt, (v128 a, v128 b), SINGLES(a) < SINGLES(b))
INSTRUCTION(f32x4_pmin, (v128 a, v128 b), LESSER(SINGLES(a), SINGLES(b)))
INSTRUCTION(f32x4_pmax, (v128 a, v128 b), GREATER(SINGLES(a), SINGLES(b)))
INSTRUCTION(f32x4_abs, (v128 a), WORDS(a) & 0x7fffffff)
INSTRUCTION(f32x4_sqrt, (v128 a), SQRT(SINGLES(a)))
INSTRUCTION(f32x4_nearest, (v128 a), NEAREST(SINGLES(a)))
INSTRUCTION(f32x4_floor, (v128 a), FLOOR(SINGLES(a)))

INLINE void v128_store(char *address, v128 a) { EACH_PART((StoredSingles *)address)[k] = SINGLES(a); }

INLINE uint32_t i32x4_bitmask(v128 a) {
  uint32_t bits = 0;
  EACH_PART bits |= (uint32_t)SIGN_BITS(WORDS(a)) << (k * PART_LANES);
  return bits;
}

#define EACH_ROW(row, count) _Pragma("GCC unroll 16") for (int row = 0; row < (count); row++)

// For assembly/math/transpose.ts. It takes one tile of parts at a time, which log2(PART_LANES) rounds of interleaving turn.
static void kernel_transpose(char *memory, uint32_t targets, uint32_t offset, uint32_t from, uint32_t step) {
  for (int down = 0; down < PARTS; down++) {
    for (int across = 0; across < PARTS; across++) {
      Singles tile[PART_LANES], zipped[PART_LANES];
      EACH_ROW(row, PART_LANES) tile[row] = ((StoredSingles *)(memory + from + (down * PART_LANES + row) * step))[across];
      EACH_ROW(round, __builtin_ctz(PART_LANES)) {
        EACH_ROW(row, PART_LANES / 2) {
          zipped[2 * row] = ZIP_LOW(tile[row], tile[row + PART_LANES / 2]);
          zipped[2 * row + 1] = ZIP_HIGH(tile[row], tile[row + PART_LANES / 2]);
        }
        EACH_ROW(row, PART_LANES) tile[row] = zipped[row];
      }
      EACH_ROW(row, PART_LANES) {
        uint32_t target = MEMORY(i32, memory + targets + 4 * (across * PART_LANES + row));
        ((StoredSingles *)(memory + target + offset))[down] = tile[row];
      }
    }
  }
}
