// From reset to `run_image`, which the link names and which does not return.
  .syntax unified
  .thumb

  .equ CPACR, 0xE000ED88
  .equ FPU_FULL_ACCESS, 0xF << 20
  .equ STACK_PAINT, 0xA5A5A5A5

  .section .vectors, "a"
  .word stack_top
  .word reset
  .rept 14
  .word on_fault
  .endr

  .text
  .global reset
  .thumb_func
reset:
  ldr r0, =CPACR
  ldr r1, [r0]
  orr r1, r1, #FPU_FULL_ACCESS
  str r1, [r0]
  dsb
  isb
  // Round to nearest and keep subnormals, as the host does.
  movs r0, #0
  vmsr fpscr, r0

  // What is left of the paint shows how deep the stack has been.
  ldr r0, =stack_limit
  ldr r1, =stack_top
  ldr r2, =STACK_PAINT
1:
  str r2, [r0], #4
  cmp r0, r1
  blo 1b

  ldr r0, =data_start
  ldr r1, =data_in_flash
  ldr r2, =data_end
  subs r2, r2, r0
  bl memcpy

  ldr r0, =bss_start
  movs r1, #0
  ldr r2, =bss_end
  subs r2, r2, r0
  bl memset

  bl run_image

// Ticks stop, so the board's watchdog lets go of the car. An image may have its own.
  .weak on_fault
  .thumb_func
on_fault:
  b .
