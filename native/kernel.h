// What the translated kernel and the add-on around it say to each other.
#include <stdint.h>

/** One export of the kernel. It takes the memory's address and 32-bit integers, and gives its result as a double. */
typedef struct {
  const char *name;
  double (*call)(char *memory, const uint32_t *arguments);
} Export;

/** The translation asserts that no export has more. */
#define MAX_ARGUMENTS 8

/** The last has no name. */
extern const Export kernel_exports[];

/** Ends the present call with an error, as a trap does in WebAssembly. */
__attribute__((noreturn)) void kernel_trap(void);

/** Ends the present call if its thread has been told to stop. */
void kernel_poll(char *memory);

/** A hint for the cache, which never faults. */
#define kernel_prefetch(memory, address) __builtin_prefetch((memory) + (uint32_t)(address))

/** A hint for the system, which may ignore it. */
void kernel_useHugePages(char *memory, uint32_t address, uint32_t bytes);

/** The translation is compiled UNITS times at once. Each time, UNIT says which share of its long functions is defined. */
#define IS_IN_UNIT(number) ((number) % UNITS == UNIT)

/** Declares what one unit defines and the others use. */
#define SHARED extern __attribute__((visibility("hidden")))
