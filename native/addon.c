// The Node-API add-on around the translated kernel. It is compiled for any processor of its architecture, so that it can
// always be loaded and asked whether the kernel's instructions are there.
#define NAPI_VERSION 8
#include <node_api.h>
#include <setjmp.h>
#include <sys/mman.h>

#include "kernel.h"

static _Thread_local napi_env present_env;
static _Thread_local jmp_buf present_call;

void kernel_trap(void) { longjmp(present_call, 1); }

void kernel_useHugePages(char *memory, uint32_t address, uint32_t bytes) {
#ifdef MADV_HUGEPAGE
  // The memory starts on a page, and 64 kB is a whole number of pages on every system.
  madvise(memory + (address & ~0xffffu), bytes & ~0xffffu, MADV_HUGEPAGE);
#endif
}

void kernel_poll(char *memory) {
  // Node-API refuses this call once the worker is being terminated.
  napi_value value;
  napi_get_undefined(present_env, &value);
  if (napi_coerce_to_bool(present_env, value, &value) != napi_ok) kernel_trap();
}

/** Its first argument is a view of the whole memory, and the others are the export's. */
static napi_value call_export(napi_env env, napi_callback_info info) {
  size_t count = 1 + MAX_ARGUMENTS;
  napi_value values[1 + MAX_ARGUMENTS], result;
  void *export, *memory;
  uint32_t arguments[MAX_ARGUMENTS] = {0};
  napi_get_cb_info(env, info, &count, values, NULL, &export);
  if (napi_get_typedarray_info(env, values[0], NULL, NULL, &memory, NULL, NULL) != napi_ok) {
    napi_throw_type_error(env, NULL, "The native kernel needs a view of its memory.");
    return NULL;
  }
  for (size_t index = 1; index < count && index <= MAX_ARGUMENTS; index++)
    napi_get_value_uint32(env, values[index], &arguments[index - 1]);
  present_env = env;
  if (setjmp(present_call)) {
    napi_throw_error(env, NULL, "The native kernel stopped before its end.");
    return NULL;
  }
  napi_create_double(env, ((const Export *)export)->call(memory, arguments), &result);
  return result;
}

NAPI_MODULE_INIT() {
  // The build defines IS_SUPPORTED as the test for its instructions. Without them the add-on exports nothing.
  if (!(IS_SUPPORTED)) return exports;
  for (const Export *export = kernel_exports; export->name; export++) {
    napi_value function;
    napi_create_function(env, export->name, NAPI_AUTO_LENGTH, call_export, (void *)export, &function);
    napi_set_named_property(env, exports, export->name, function);
  }
  return exports;
}
