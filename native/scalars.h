// WebAssembly's scalar types and memory accesses. The kernel's memory holds every type, so accesses may alias.
#include <math.h>
#include <stdint.h>

typedef uint32_t i32;
typedef uint64_t i64;
typedef float f32;
typedef double f64;

#define MEMORY(Type, address) (((struct __attribute__((packed, may_alias)) { Type value; } *)(address))->value)
#define REINTERPRET(From, To, x) (((union { From from; To to; }){.from = (x)}).to)
