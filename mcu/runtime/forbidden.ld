/* Fails the link if an image holds what the firmware must do without. With no C or C++ library, a
   call to most of these is an undefined reference already; this catches whatever supplies one. */

ASSERT(!(DEFINED(malloc) || DEFINED(calloc) || DEFINED(realloc) || DEFINED(aligned_alloc) ||
         DEFINED(_malloc_r) || DEFINED(sbrk) || DEFINED(_sbrk) ||
         /* operator new and new[]: plain, nothrow and aligned */
         DEFINED(_Znwj) || DEFINED(_Znaj) ||
         DEFINED(_ZnwjRKSt9nothrow_t) || DEFINED(_ZnajRKSt9nothrow_t) ||
         DEFINED(_ZnwjSt11align_val_t) || DEFINED(_ZnajSt11align_val_t)),
       "the firmware must not use the heap")

ASSERT(!(DEFINED(__cxa_throw) || DEFINED(__cxa_allocate_exception) ||
         DEFINED(__gxx_personality_v0) || DEFINED(_Unwind_RaiseException) ||
         DEFINED(__aeabi_unwind_cpp_pr0) || DEFINED(__aeabi_unwind_cpp_pr1)),
       "the firmware must not use exceptions or unwinding")

/* The FPU has single precision only, so each of these is a slow routine of libgcc's. */
ASSERT(!(DEFINED(__aeabi_dadd) || DEFINED(__aeabi_dmul) || DEFINED(__aeabi_ddiv) ||
         DEFINED(__aeabi_dcmpeq) || DEFINED(__aeabi_dcmpun) ||
         DEFINED(__aeabi_f2d) || DEFINED(__aeabi_d2f) ||
         DEFINED(__aeabi_d2iz) || DEFINED(__aeabi_d2uiz)),
       "the firmware must not use doubles")
